"""`fe-solid` for a pile group: its piles under a cap or a raft, as one solid."""

from collections.abc import Callable
from functools import cache
from itertools import product
from typing import Any

import numpy as np
from scipy import sparse

from cases.arrays import Array
from cases.errors import OutOfScopeError
from cases.group.cap import moments
from cases.group.case import NEEDS_SPRINGS, PileGroup
from cases.group.frame.piles import from_the_fills
from cases.group.raft_cap import RaftCap
from cases.group.springs import Spring, in_parallel
from cases.parts.loads import NamedLoad, as_load, check_load
from cases.parts.rafts.quantities import pile_values
from cases.results.drag import drag_and_neutral_depth, drag_results
from cases.results.solution import Solution
from fem.solid.balance import Actions, State
from fem.solid.elements import POINTS
from fem.solid.links import Bearings, Link
from fem.solid.mirrors import Mirrors, Pattern, vectors
from fem.solid.model import FIXED, OTHERS, Solid
from fem.solid.rafts import SolidRaft, load_pattern, shape_patterns
from fem.solid.site import Fill, Site, fills_of
from meshes.grid import PILE
from meshes.wedges import TOP


def unsuited(case: PileGroup) -> str | None:
    """Why the solid cannot take a case, or None."""
    if case.group.is_raked:
        return "is for vertical piles, and the case has group.rakes"
    if case.pile.base_diameter:
        return "meshes straight piles, and this one has a bell"
    return None if case.has_springs else NEEDS_SPRINGS


def _on_the_cap(case: PileGroup, load: float) -> Array:
    """The forces on the cap's six movements."""
    sideways = load.sideways if isinstance(load, NamedLoad) and case.bends else (0.0, 0.0, 0.0)
    return np.array([*sideways[:2], load, *(moments(load) + load * np.array(case.group.eccentricity)), sideways[2]])


def mirrors_under(case: PileGroup, load: float) -> Mirrors:
    """Those of the piles, the raft and the ground's movement that a load keeps."""
    points, forces = case.pile_points, _on_the_cap(case, load)
    patterns: list[Pattern] = [(points, each) for each in (case.lengths, case.diameters, case.statics.shares)]
    patterns += vectors(case.group.push) if case.surcharges or case.horizontal_movement else []
    patterns += [fill.pattern for fill in _fills(case)]
    if case.raft:
        patterns += [*shape_patterns(case.raft_load(load)), load_pattern(case.raft_load(load))]
    return Mirrors() if forces[5] else Mirrors.of(patterns + vectors(forces[:2], forces[3:5]))


def _fills(case: PileGroup) -> list[Fill]:
    return fills_of(case, case.group.push, from_the_fills(case, np.zeros((1, 2)))[0])


def _sizes(case: PileGroup) -> list[PileGroup]:
    """The case with every pile of each one's size."""
    return list(map(cache(case.of_size), case.lengths.tolist(), case.diameters.tolist()))


def site_of(case: PileGroup, *loads: float) -> Site:
    """A solid pile has the real one's EA or, where it bends, its EI."""
    if why := unsuited(case):
        raise OutOfScopeError(f"it {why}")
    mirrors, radii, piles = Mirrors(True, True, True), case.diameters / 2, [size.pile for size in _sizes(case)]
    for load in (*case.loads, *loads):
        mirrors &= mirrors_under(case, load)
    given = np.array(
        [4 * pile.rigidity / (pile.circle / 2) ** 2 if case.bends else pile.axial_stiffness for pile in piles]
    )
    return Site(
        case,
        mirrors,
        case.pile_points,
        radii,
        case.lengths,
        (given / (np.pi * radii**2))[:, None],
        case.pile.poisson,
        case.rigid_base,
        free_length=case.group.free_length,
        bends=case.bends,
        dragged=bool(case.soil_movement or case.surcharges),
        raft=case.raft,
        fills=_fills(case),
        marks=case.main_boundaries(0)[1:-1].tolist() if case.soil_movement else (),
    )


class GroupSolid:
    """Each shaft and each base has the slip that its law adds to that of elastic ground, and its law's limit."""

    def __init__(self, site: Site, grade: float, progress: Callable[[float], None] = lambda share: None) -> None:
        case = site.case
        assert isinstance(case, PileGroup)
        self.case, self.solid, self.progress, self.sizes = case, Solid(site, grade), progress, _sizes(case)
        solid, self._springs = self.solid, cache(lambda size: size.springs(local=True))
        links = solid.pile_links(self._shaft_law, lambda pile: self._springs(self.sizes[pile])[1])
        self.raft, self.is_rigid = SolidRaft(solid) if case.raft else None, case.group.cap == "rigid"
        if self.raft and case.raft and self.is_rigid:
            links.append(self.raft.contact(case.raft.bearing_limit))
        if self.raft and case.raft_bends:
            seated = solid.ends.areas * FIXED * site.moduli.max() / site.radii.min()
            links += [Bearings(solid.between(solid.ends, solid.surface), seated), self.raft.held_in_plan()]
        elif self.is_rigid:
            held = range(6) if case.fixed_heads else range(3) if case.bends else [2]
            links.append(solid.heads_in_cap(solid.fixed(held)))
        links += self._axial_stiffness()
        solid.join(links, cap_moves=True, renewed=self._with_p_delta(links) if case.bends else None)

    def _shaft_law(self, pile: int, top: float, bottom: float) -> Spring:
        size = self.sizes[pile]
        shares = np.diff(size.strata()[0].clip(top, bottom)) / (bottom - top)
        return in_parallel(zip(shares.tolist(), self._springs(size)[0], strict=True))

    def _axial_stiffness(self) -> list[Link]:
        """A solid with a tube's EI has too much EA. The difference acts on the mean strain of its sections."""
        site, piles, links = self.solid.site, self.solid.piles, list[Link]()
        for index, pile in enumerate(piles.solved):
            lacking = self.sizes[pile].pile.axial_stiffness - site.moduli[pile, 0] * np.pi * site.radii[pile] ** 2
            if abs(lacking) > 1e-6 * self.sizes[pile].pile.axial_stiffness:
                _, lengths, strains = piles.slopes(index, 2)
                links.append(Bearings(strains, lacking * lengths * piles.share[index]))
        return links

    def _with_p_delta(self, links: list[Link]) -> Callable[[Array], list[Link]]:
        """Compression N takes ∫ N (du/dz)² dz/2 off the energy. N is the mean of the stress in each level of wedges."""
        solid, mesh, piles = self.solid, self.solid.mesh, self.solid.piles
        slopes, weights = [], []
        for (index, pile), direction in product(enumerate(piles.solved), (0, 1)):
            depths, lengths, rates = piles.slopes(index, direction)
            of_solid = solid.site.moduli[pile, 0] * np.pi * solid.site.radii[pile] ** 2
            points = np.flatnonzero(((mesh.plan.pile[mesh.triangle] == pile) & (mesh.regions == PILE)).repeat(POINTS))
            levels = mesh.level[points // POINTS]
            areas = (
                solid.wedges.volumes[points]
                / np.diff(mesh.depths)[levels]
                * self.sizes[pile].pile.axial_stiffness
                / of_solid
            )
            by_level = sparse.csr_array((areas, (levels, points)), (len(mesh.depths), len(solid.initial)))
            slopes.append(rates)
            weights.append(sparse.diags_array(lengths) @ by_level[mesh.depths.searchsorted(depths) - 1])
        operator, tension = sparse.vstack(slopes, "csr"), sparse.vstack(weights, "csr")
        return lambda stresses: [*links, Bearings(operator, tension @ stresses[:, 2])]

    def _p_delta_moments(self, state: State, depths: Array, axial: Array) -> Array:
        """∫ N du from each depth to the toe, as (pile, depth, direction)."""
        found = np.zeros((*axial.shape, 2))
        for pile, direction in product(range(len(axial)), (0, 1)):
            at, lengths, slopes = self.solid.piles.slopes(pile, direction)
            parts = np.interp(at, depths, axial[pile]) * (slopes @ state.displacement) * lengths
            ends, above = depths[0] + np.append(0, lengths.cumsum()), np.append(0, parts.cumsum())
            found[pile, :, direction] = above[-1] - np.interp(depths, ends, above)
        return found

    def _flexible_raft(self, load: float) -> tuple[Array, float]:
        """The forces of a raft with no stiffness, which statics gives, and their sum on the soil."""
        solid, cap = self.solid, self.case.cap()
        assert self.raft is not None and isinstance(cap, RaftCap)
        soil = self.raft.soil
        on_heads, on_soil = cap.flexible_loads(
            load, solid.site.mirrors.everywhere(soil.points), np.tile(soil.areas, solid.images)
        )
        return self._on_heads(on_heads) + on_soil[: len(soil.areas)] @ solid.face(
            soil, solid.surface, TOP
        ), on_soil.sum()

    def _on_heads(self, loads: Array) -> Array:
        piles = self.solid.piles
        return np.asarray((loads[piles.solved] * piles.share) @ piles.heads[2::6])

    def _actions(self, load: float) -> Actions:
        case, solid = self.case, self.solid
        if self.raft:
            forces = self.raft.forces(case.raft_load(load)) if self.is_rigid else self._flexible_raft(load)[0]
        elif self.is_rigid:
            forces = np.append(np.zeros(solid.wedges.size), _on_the_cap(case, load) / solid.images)
        else:
            forces = self._on_heads(load * case.statics.shares)
        rows = np.array(case.horizontal_movement.rows if case.horizontal_movement else [(0.0, 0.0)]).T

        def movement(depth: Array) -> Array:
            sideways = np.interp(depth + case.pile.head_depth, *rows)
            return np.column_stack([np.outer(sideways, case.group.push), case.ground_settlement(depth)])

        return Actions(forces + solid.fills(), solid.moving(movement))

    def _of_the_raft(self, load: float, state: State, heads: Array) -> dict[str, Any]:
        case, solid, raft = self.case, self.solid, self.raft
        assert raft is not None and case.raft is not None
        standing = case.raft_load(load)
        if self.is_rigid:
            on_soil, values = (
                float(solid.images * state.taken(OTHERS).sum()),
                raft.values(state, standing, state.taken(OTHERS)),
            )
        else:
            over = case.raft.quadrature(*case.raft.lines(np.array([16, 16])))
            weighed, settled = case.raft.modes(over.points).T * over.areas, raft.ground(state, over.points)
            plane = np.linalg.solve(weighed @ case.raft.modes(over.points), weighed @ settled).astype(float)
            values = case.raft.settlement_values(plane, raft.ground(state, case.raft.stations), heads, settled)
            on_soil = self._flexible_raft(load)[1]
        return values | case.raft.ground_values(
            standing.total, on_soil, case.diameters, raft.ground(state, case.raft.beside)
        )

    def _of_the_frame(self, state: State, forces: Array) -> dict[str, Any]:
        """A turn that no pile resists is unknown."""
        movement, modes = state.displacement[self.solid.cap], self.solid.cap_modes
        known = np.diag(modes @ modes.T + np.eye(6) - self.solid.symmetric @ self.solid.symmetric.T) > 1e-6
        names = "sway_x", "sway_y", "settlement", "tilt_x", "tilt_y", "twist"
        shears, bending = np.hypot(forces[..., 0], forces[..., 1]), np.hypot(forces[..., 3], forces[..., 4])
        return {
            name: float(value) if is_known else None
            for name, value, is_known in zip(names, movement, known, strict=True)
        } | {
            "sway": float(np.hypot(*movement[:2])),
            "pile_shears": shears[:, 0],
            "pile_moments": bending[:, 0],
            "largest_shears": shears.max(axis=1),
            "largest_moments": bending.max(axis=1),
            "max_pile_shear": float(shears.max()),
            "max_pile_moment": float(bending.max()),
        }

    def solve(self, load: float, *, field: bool = False) -> Solution:
        """The answer at one load on the cap."""
        case, solid, piles = self.case, self.solid, self.solid.piles
        check_load(load) if case.bends else case.cap().require(load)
        state = solid.solve(load, self._actions(load), self.progress)
        depths, forces = solid.inner_forces(state)
        if case.bends:
            forces[..., 3:5] += self._p_delta_moments(state, depths, forces[..., 2])
        forces, tables = piles.of_all(forces), dict[str, Any]()
        loads, heads = forces[:, 0, 2], piles.of_all((piles.heads @ state.displacement).reshape(-1, 6))[:, 2]
        if case.raft:
            values = self._of_the_raft(load, state, heads) | pile_values(loads, heads)
        else:
            values = case.statics.values(loads, heads) | (self._of_the_frame(state, forces) if case.bends else {})
        if case.soil_movement or case.surcharges:
            drags, neutral = np.transpose([drag_and_neutral_depth(depths, axial) for axial in forces[..., 2]])
            dragged, tables = drag_results(drags, neutral, lambda pile: (depths, forces[pile, :, 2]))
            values |= dragged
        return Solution(
            as_load(load), values, {}, tables, list(solid.notes(state)), mesh=solid.field(state) if field else None
        )
