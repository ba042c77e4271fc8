"""`fe-1d` for composite ground: a pile bar and a soil bar, joined along their length by nonlinear springs."""

from collections.abc import Sequence
from functools import partial
from itertools import pairwise

import numpy as np

from cases.arrays import Array
from cases.composite.case import CompositeGround
from cases.errors import NoSolutionError
from cases.parts.case import check_load
from cases.results.depths import locate
from cases.results.solution import Solution
from fem.assembly import assemble_matrix, assemble_vector, solve_banded
from fem.composite.neutral import neutral_depth
from fem.composite.springs import CoreTracker, ElasticCore, decay_rates, mobilised, shaft_laws
from fem.composite.substratum import compression_below
from fem.newton import Linearised, newton, raise_load
from meshes.line import line_mesh

Cores = Sequence[tuple[slice, ElasticCore]]

# An element's unknowns are the settlements (pile, soil) at its top and then at its bottom.
_PILE, _SOIL = np.array([1.0, 0, -1, 0]), np.array([0, 1.0, 0, -1])
_SLIP = np.array([[1.0, -1, 0, 0], [0, 0, 1, -1]])
_RAFT, _HEADS, _TIPS = 0, slice(1, 3), slice(-2, None)


class CompositeColumns:
    """Linear elements, second-order accurate. Each level of `refinement` halves them.

    With the effective-stress law it solves Qi's two-stiffness idealisation, or with `local_law` the law that this
    stands for, t = τu(z) · clip(W/du, −1, 1). For the bilinear law the two are the same.
    """

    def __init__(self, case: CompositeGround, refinement: int = 2, *, local_law: bool = False) -> None:
        self.case, self.local_law = case, local_law
        parts, pile = case.slices(), case.pile
        self.areas = np.array([pile.section_area, case.soil_area])
        modulus = np.array([part.layer.column_modulus for part in parts])
        adhesion, friction, limit_slip = shaft_laws(case)
        sizes = 1 / np.maximum(decay_rates(case) / 0.15, 40 / pile.length)
        self.mesh = line_mesh([0.0, *(part.bottom for part in parts)], sizes, refinement)

        self.depth, part = self.mesh.points[:, 2], self.mesh.cell_data["interval"][0]
        self.size, self.modulus = np.diff(self.depth), modulus[part]
        self.adhesion, self.friction, self.limit_slip = adhesion[part], friction[part], limit_slip[part]
        self.overburden = case.effective_stress(self.depth)
        self.bars = np.column_stack([np.full(len(part), pile.modulus), self.modulus]) * self.areas / self.size[:, None]
        self.dofs = 1 + 2 * np.arange(len(part))[:, None] + np.arange(4)
        self.cushion = self.areas * case.cushion.modulus / case.cushion.thickness
        # Ks only offsets the slip at the tip, so a rigid one is a spring too stiff to move within rounding.
        self.tips = self.areas * (case.tip_stiffness, case.tip.soil_stiffness or 1e16 * case.tip_stiffness)
        ends = np.searchsorted(self.depth, [0.0, *(stratum[-1].bottom for stratum in case.strata())])
        self.strata = [slice(first, last) for first, last in pairwise(ends)]

    def solve(self, load: float) -> Solution:
        """The answer at one raft pressure."""
        check_load(load)
        cores: Cores = ()
        settlements = raise_load(partial(self._attempt, cores), np.zeros(2 * len(self.depth) + 1), load)
        if not self.local_law and self.friction.any():
            settlements, cores = self._hold_cores(load, settlements)
        return self._solution(load, settlements, cores)

    def _attempt(self, cores: Cores, load: float, guess: Array) -> Array | None:
        return newton(partial(self._linearise, load, self._core_shares(cores)), guess)

    def _hold_cores(self, load: float, settlements: Array) -> tuple[Array, Cores]:
        """Find each elastic core from the last answer and solve again, until the answer stands still."""
        cores: Cores = ()
        trackers = [CoreTracker() for _ in self.strata]
        for _ in range(600):
            slip, stress = settlements[1::2] - settlements[2::2], self._nodal_forces(settlements, cores) / self.areas
            found = []
            for elements, tracker in zip(self.strata, trackers, strict=True):
                first, nodes = elements.start, slice(elements.start, elements.stop + 1)
                slope = stress[nodes, 1] / self.modulus[first] - stress[nodes, 0] / self.case.pile.modulus
                limit = self.adhesion[first] + self.friction[first] * (stress[nodes, 1] + self.overburden[nodes])
                if core := tracker.find(self.depth[nodes], slip[nodes] / self.limit_slip[first], slope, limit):
                    found.append((elements, core))
            cores, before = found, settlements
            settlements = raise_load(partial(self._attempt, cores), before, load)
            still = np.abs(settlements - before).max() <= 1e-8 * np.abs(slip).max() + 1e-12 * np.abs(before).max()
            if still and all(tracker.settled for tracker in trackers):
                return settlements, cores
        raise NoSolutionError("the limits of the elastic zones do not settle")

    def _core_shares(self, cores: Cores) -> tuple[Array, Array]:
        """For each element: the share that lies outside a core, and the limit friction that the rest contributes."""
        local, held = np.ones(len(self.size)), np.zeros(len(self.size))
        for elements, core in cores:
            top, size = self.depth[elements], self.size[elements]
            above, upper, inside = (np.clip((z - top) / size, 0, 1) for z in (core.top, core.turn, core.bottom))
            local[elements] -= inside - above
            held[elements] = (upper - above) * core.upper + (inside - upper) * core.lower
        return local, held

    def _element_forces(self, settlements: Array, shares: tuple[Array, Array]) -> tuple[Array, Array, Array, Array]:
        """Each element's nodal forces, and what its tangent needs: the capacity, the mobilised share and its slope."""
        nodal, (local, held) = settlements[self.dofs], shares
        pile, soil = self.bars[:, 0] * (nodal @ _PILE), self.bars[:, 1] * (nodal @ _SOIL)
        stress = soil / self.areas[1] + (self.overburden[:-1] + self.overburden[1:]) / 2
        capacity = (local * (self.adhesion + self.friction * stress) + held) * self.case.pile.perimeter * self.size
        share, slope = mobilised(nodal @ _SLIP.T / self.limit_slip[:, None])
        return np.outer(pile, _PILE) + np.outer(soil, _SOIL) + capacity[:, None] * share @ _SLIP, capacity, share, slope

    def _linearise(self, load: float, shares: tuple[Array, Array], settlements: Array) -> Linearised:
        forces, capacity, share, slope = self._element_forces(settlements, shares)
        count = len(settlements)
        unbalanced = -assemble_vector(self.dofs, forces, count)
        cushion = self.cushion * (settlements[_RAFT] - settlements[_HEADS])
        unbalanced[_RAFT] += load * self.areas.sum() - cushion.sum()
        unbalanced[_HEADS] += cushion
        unbalanced[_TIPS] -= self.tips * settlements[_TIPS]

        def solve(right: Array) -> Array:
            gain = shares[0] * self.friction * self.case.pile.perimeter * self.modulus
            springs = (capacity.clip(0) / self.limit_slip)[:, None] * slope.reshape(-1, 4) @ np.kron(_SLIP, _SLIP)
            bars = self.bars @ np.stack([np.kron(_PILE, _PILE), np.kron(_SOIL, _SOIL)])
            matrices = (bars + springs + gain[:, None] * share @ np.kron(_SLIP, _SOIL)).reshape(-1, 4, 4)
            matrices[-1, [2, 3], [2, 3]] += self.tips
            squeeze = np.array([[1.0, -1, 0, 0], [1, 0, -1, 0]])
            matrices = np.concatenate([[squeeze.T * self.cushion @ squeeze], matrices])
            return solve_banded(assemble_matrix(np.vstack([np.arange(4), self.dofs]), matrices, count), right)

        return unbalanced, solve

    def _nodal_forces(self, settlements: Array, cores: Cores) -> Array:
        """The (pile, soil) force at each node, from element equilibrium, which is an order better than the strain."""
        forces = self._element_forces(settlements, self._core_shares(cores))[0]
        return np.vstack([forces[:, :2], -forces[-1:, 2:]])

    def _profiles(self, pile: Array, soil: Array, forces: Array, cores: Cores) -> dict[str, Array]:
        depth = self.case.profile_depths()
        nodal = {
            "pile_settlement": pile,
            "soil_settlement": soil,
            "axial_force": forces[:, 0],
            "soil_stress": forces[:, 1] / self.areas[1],
        }
        profiles = {name: np.interp(depth, self.depth, values) for name, values in nodal.items()}
        element = locate(self.depth, depth)
        stress = profiles["soil_stress"] + self.case.effective_stress(depth)
        limit = self.adhesion[element] + self.friction[element] * stress
        for elements, core in cores:
            inside = (
                (elements.start <= element) & (element < elements.stop) & (core.top <= depth) & (depth <= core.bottom)
            )
            upper = (depth < core.turn) | (core.turn == core.bottom)
            limit = np.where(inside, np.where(upper, core.upper, core.lower), limit)
        ratio = np.interp(depth, self.depth, pile - soil) / self.limit_slip[element]
        return {"depth": depth, **profiles, "friction": limit * ratio.clip(-1, 1)}

    def _solution(self, load: float, settlements: Array, cores: Cores) -> Solution:
        forces, below = self._nodal_forces(settlements, cores), compression_below(self.case, load)
        pile, soil = settlements[1::2], settlements[2::2]
        shift = below - soil[-1]
        cushion = self.cushion * (settlements[_RAFT] - settlements[_HEADS])
        pile_stress, soil_stress = (cushion / self.areas).tolist()
        values = {
            "pile_head_stress": pile_stress,
            "soil_surface_stress": soil_stress,
            "stress_ratio": pile_stress / soil_stress,
            "neutral_depth": neutral_depth(self.depth, pile - soil, forces[:, 0]),
            "head_penetration": float(soil[0] - pile[0]),
            "tip_penetration": float(pile[-1] - soil[-1]),
            "reinforced_zone_compression": float(soil[0] - soil[-1]),
            "substratum_settlement": below,
            "settlement": float(settlements[_RAFT] + shift),
        }
        carried = np.array([cushion.sum(), self.tips @ settlements[_TIPS]]) / (load * self.areas.sum())
        profiles = self._profiles(pile + shift, soil + shift, forces, cores)
        return Solution(float(load), values, profiles, imbalance=float(np.abs(carried - 1).max()))
