"""A site as one solid: its elements and materials, the links that a problem asks for, and its path under load."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property

import meshio
import numpy as np
from scipy import linalg, sparse

from cases.arrays import Array, Indices
from cases.errors import NoSolutionError
from cases.group.springs import Spring, Springs
from cases.parts.loads import NamedLoad
from cases.parts.strength import strength_at
from fem.assembly import one_thread
from fem.axisymmetric.constraints import spreading
from fem.axisymmetric.materials import Elastic
from fem.axisymmetric.plasticity import Plastic
from fem.axisymmetric.soils import soil_of
from fem.solid.balance import Actions, Balance, State
from fem.solid.elements import POINTS, Wedges
from fem.solid.equations import equations
from fem.solid.faces import Spots
from fem.solid.links import Bearings, Curves, Link
from fem.solid.material import Materials
from fem.solid.meshing import GROUND, site_mesh
from fem.solid.piles import Piles, rigid_modes, turned
from fem.solid.shaft import Shaft, ShaftLaw
from fem.solid.site import Site
from meshes.grid import CUSHION, FIRST_LAYER, PILE, RAFT
from meshes.wedges import BOTTOM, TOP

_STUCK, _PRESSED = 200.0, 5.0
"""A joint that has not slipped has this many times G/r. The ground round a pile has about G/(4r), so the joint adds
about 0.1% to its movement. A stiffer one slows the search for a balance."""
FIXED = 1e3
"""A support or a joint with a cap is this many times as stiff as a length of one radius of the pile."""
ACROSS, FRICTION, UNDER_BASES, BASES, OTHERS = range(5)
"""The order of the links."""


def _materials(site: Site, model: Solid) -> tuple[Materials, Array]:
    """Those of every point, and the stresses at rest. A layer's strength is that at the middle of each wedge."""
    mesh, case = model.mesh, site.case
    middles = (mesh.depths[1:] + mesh.depths[:-1]) / 2
    pile = np.where(mesh.regions == PILE, mesh.plan.pile[mesh.triangle], 0)
    kinds, which = np.unique(np.column_stack([mesh.regions, mesh.level, pile]), axis=0, return_inverse=True)
    materials, at_rest = dict[int, Elastic | Plastic](), np.zeros(len(kinds))
    for key, (region, level, number) in enumerate(kinds.tolist()):
        if region == PILE:
            materials[key] = Elastic(site.moduli[number, np.searchsorted(site.joints, middles[level])], site.poisson)
        elif region == RAFT and site.raft:
            materials[key] = Elastic(site.raft.modulus or 0.0, site.raft.poisson)
        elif region == CUSHION and site.cushion:
            materials[key] = site.cushion[1]
        else:
            strength = strength_at(case, region - FIRST_LAYER, middles[level])
            materials[key], at_rest[key] = (
                soil_of(case, region - FIRST_LAYER, strength),
                strength.at_rest if strength else 1.0,
            )
    which = which.ravel().repeat(POINTS)
    vertical = case.effective_stress(model.wedges.positions[:, 2]) * (at_rest[which] > 0)
    return Materials(materials, which), -np.pad(
        np.column_stack([at_rest[which] * vertical] * 2 + [vertical]), ((0, 0), (0, 3))
    )


class Solid:
    """The unknowns are (ux, uy, uz) of each node, and then the six movements of a `cap` about the plan's origin.

    A problem calls `join` with its links, and then `solve`. Forces are those on the sector alone.
    """

    def __init__(self, site: Site, grade: float) -> None:
        self.site, self.mesh, self.images = site, site_mesh(site, grade), len(site.mirrors.images)
        self.numbered, self.wedges = equations(site, self.mesh), Wedges(self.mesh)
        self.size, self.cap = self.wedges.size + 6, slice(self.wedges.size, None)
        self.materials, self.initial = _materials(site, self)
        self.piles = Piles(site, self.mesh, self.size)
        self.shaft, self.surface = Shaft(self.piles), int(self.mesh.depths.searchsorted(0.0))
        self.ends = Spots.over(self.mesh, self.mesh.plan.pile >= 0)
        self.end_piles = self.piles.solved.searchsorted(self.mesh.plan.pile[self.ends.triangles])

    def face(self, spots: Spots, level: Indices | int, face: int, direction: int = 2) -> sparse.csr_array:
        return spots.on(self.mesh, level, face, direction, self.size)

    def of_cap(self, modes: Array) -> sparse.csr_array:
        """Rows that read the cap's six movements, with these weights."""
        return sparse.hstack([sparse.csr_array((len(modes), self.wedges.size)), sparse.csr_array(modes)], "csr")

    def stuck(self, wedges: Indices) -> Array:
        """The stiffness per area of a joint that holds on to these wedges of the ground."""
        return np.asarray(_STUCK * self.materials.shear[POINTS * wedges] / self.site.radii.min())

    def pressed(self, wedges: Indices) -> Array:
        """The same for one that presses on them, where they are stiffer than in shear, and a thin cushion more so."""
        radius = self.site.radii.min()
        return np.asarray(_PRESSED * self.stuck(wedges) * max(radius / (self.site.cushion or [radius])[0], 1.0))

    def between(self, spots: Spots, level: Indices | int, direction: int = 2) -> sparse.csr_array:
        """How far the wedges above a level move past those at it. Where either is missing, it stands still."""
        return self.face(spots, level - 1, BOTTOM, direction) - self.face(spots, level, TOP, direction)

    def pile_links(self, shaft_law: ShaftLaw, base_law: Callable[[int], Spring]) -> list[Link]:
        """No gap opens round a shaft. The soil under a base keeps its shape, and its mean slips by the pile's law."""
        shaft, ends, piles, tips = self.shaft, self.ends, self.piles, self.piles.tips[self.end_piles]
        under = np.pad(self.mesh.element, ((0, 0), (0, 1)), constant_values=-1)[ends.triangles, tips]
        on_base = FIXED * self.site.moduli.max() / self.site.radii.min()
        stiffness = ends.areas * np.where(under >= 0, self.pressed(under), on_base)
        of_pile = sparse.csr_array((np.ones(len(tips)), (np.arange(len(tips)), self.end_piles)))
        along_x, along_y, down = (self.between(ends, tips, direction) for direction in range(3))
        means = sparse.diags_array(1 / (ends.areas @ of_pile)) @ of_pile.T @ sparse.diags_array(ends.areas) @ down
        laws = map(Spring.in_series, map(base_law, piles.solved), piles.share / (stiffness @ of_pile))
        return [
            Bearings(shaft.across, shaft.areas * self.pressed(shaft.soil)),
            shaft.friction(shaft_law, self.stuck(shaft.soil)),
            Bearings(sparse.vstack([along_x, along_y, down - of_pile @ means], "csr"), np.tile(stiffness, 3)),
            Curves(means.tocsr(), Springs(list(laws), np.arange(len(piles.solved))), piles.share),
        ]

    def fixed(self, movements: Sequence[int]) -> Array:
        """As (pile, 6), the stiffness that holds these movements of a section."""
        radii, moduli = self.piles.radii[:, None], self.site.moduli[self.piles.solved].max(axis=1, keepdims=True)
        stiffness = FIXED * moduli * radii ** np.array([1, 1, 1, 3, 3, 3]) * self.piles.share[:, None]
        return np.asarray(stiffness * np.isin(np.arange(6), movements))

    def heads_in_cap(self, stiffness: Array) -> Bearings:
        """Springs between each head's six movements and the cap's there."""
        modes = np.concatenate(
            [rigid_modes(self.piles.centres), np.tile(np.eye(6)[3:], (len(stiffness), 1, 1))], axis=1
        )
        used = np.flatnonzero(stiffness)
        return Bearings((self.piles.heads - self.of_cap(modes.reshape(-1, 6)))[used], stiffness.ravel()[used])

    @cached_property
    def symmetric(self) -> Array:
        """The columns are the cap's movements that the mirrors allow."""
        return np.asarray(linalg.orth(turned(self.site.mirrors.images).mean(axis=0)))

    def join(
        self, links: Sequence[Link], cap_moves: bool, renewed: Callable[[Array], Sequence[Link]] | None = None
    ) -> None:
        """A cap that moves has those of the allowed movements that some link resists."""
        felt = sparse.vstack([link.operator[:, self.cap] for link in links]).toarray() @ self.symmetric
        self.cap_modes = self.symmetric @ linalg.orth(felt.T @ felt * cap_moves, 1e-9)
        spread = sparse.block_diag([spreading(self.numbered.numbers.ravel()), sparse.csr_array(self.cap_modes)], "csr")
        self.balance = Balance(self.wedges, self.materials, self.numbered, spread, self.initial, links, renewed)
        self._last: tuple[float, State] = 0.0, self.balance.rest

    def fills(self) -> Array:
        """The forces of the site's fills on the soil."""
        forces = np.zeros(self.size)
        for fill, corners in [(each, strip) for each in self.site.fills for strip in each.strips()]:
            spots = Spots.within(self.mesh, self.mesh.plan.pile < 0, corners)
            forces += (spots.areas * fill.pressure(spots.points)) @ self.face(spots, self.surface, TOP)
        return forces

    def moving(self, movement: Callable[[Array], Array]) -> Array:
        """The ground's own movement (x, y, z) at each depth, on every unknown."""
        moved = movement(self.mesh.points[:, 2]) * (self.mesh.node_body == GROUND)[:, None]
        return np.append(moved, np.zeros(6))

    def solve(self, load: float, actions: Actions, progress: Callable[[float], None]) -> State:
        """A higher plain load goes on from the last. Raises `NoSolutionError` with the last load carried."""
        before, last = self._last
        if isinstance(load, NamedLoad) or isinstance(before, NamedLoad) or not 0 < before < load:
            before, last = 0.0, self.balance.rest
        try:
            with one_thread():
                state = self.balance.reach(actions, last, before and before / load, progress)
        except np.linalg.LinAlgError:
            raise NoSolutionError("the solid is unstable: a pile buckles, or nothing holds a part of it") from None
        except NoSolutionError as error:
            share = error.limit or 0.0
            raise NoSolutionError(
                f"the solid gives way, and carries only about {share:.0%} of this load", share * load
            ) from None
        self._last = load, state
        return state

    def inner_forces(self, state: State, on_toes: Array | float = 0.0) -> tuple[Array, Array]:
        """Depths, and the six forces at each in each solved pile. `on_toes` is what any supports take there."""
        under = state.taken(UNDER_BASES).reshape(3, -1).T
        toes = np.outer(state.taken(BASES) / self.piles.share, np.eye(6)[2]) + on_toes
        np.add.at(toes, self.end_piles, self.piles.spread(self.ends.points, self.end_piles, under))
        return self.shaft.inner_forces(np.append(state.taken(ACROSS), state.taken(FRICTION)), toes)

    def field(self, state: State) -> meshio.Mesh:
        """The sector's wedges, with the means of their points at the nodes."""
        mesh = self.mesh
        counts = np.bincount(mesh.nodes.ravel())

        def at_nodes(values: Array) -> Array:
            return np.bincount(mesh.nodes.ravel(), values.reshape(-1, POINTS).mean(axis=1).repeat(18)) / counts

        moved = (state.displacement + state.actions.moved)[: self.wedges.size].reshape(-1, 3)
        fields = {"displacement": moved, "vertical_stress": at_nodes((self.initial - state.stresses)[:, 2])}
        if self.materials.zones:
            fields["strength_used"] = at_nodes(self.materials.mobilised(state.stresses).clip(0, 1))
            fields["plastic_strain"] = at_nodes(state.plastic)
        site, framed = self.site, (np.abs(mesh.plan.middles) - self.site.frame).max(axis=1) < 0
        return mesh.mesh(
            framed[mesh.triangle] & (mesh.depths[mesh.level + 1] < site.lengths.max() + 0.8 * site.near), **fields
        )

    def notes(self, state: State) -> Iterator[str]:
        count = self.balance.spread.shape[1]
        yield f"The solid is {self.site.mirrors.part} of the site, with {count:,} unknowns."
        if self.materials.zones:
            volume = self.images * self.wedges.volumes @ (state.plastic > 0)
            yield (
                f"About {float(f'{volume:.2g}'):,g} m³ of the ground has yielded."
                if volume
                else "No ground has yielded."
            )
