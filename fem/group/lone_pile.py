"""`fe-1d` for a pile group: one of its piles, alone, as a bar on the case's springs."""

from collections.abc import Callable
from functools import cached_property, partial
from itertools import pairwise

import numpy as np

from cases.arrays import Array
from cases.group.case import PileGroup
from cases.group.quantities import CURVE_SHARES
from cases.group.springs import Spring
from cases.parts.ground import SAME_DEPTH
from cases.parts.loads import as_load
from cases.results.depths import locate
from cases.results.drag import drag_and_neutral_depth
from cases.results.solution import Solution
from fem.assembly import TWO_POINT_GAUSS, assemble_matrix, assemble_vector, solve_banded
from fem.newton import Linearised, find_equilibrium
from meshes.line import line_mesh

_SHAPES = np.column_stack([1 - TWO_POINT_GAUSS, TWO_POINT_GAUSS])
_SHORTENING = np.array([1.0, -1.0])
_DECAY_PER_ELEMENT, _FEWEST_ELEMENTS = 0.15, 24
"""The coarsest mesh already follows the load's fastest decay, so that its error falls at the elements' order."""
_LEAST_TANGENT = 1e-4
"""Ground that settles may bring every spring to its limit at once. Each then keeps this share of its secant."""


class LonePile:
    """One pile as a bar on springs, in linear elements of second order. Each level of `refinement` halves them.

    The pile takes the group's mean pile load and feels no neighbour, so it gives f(Q) and not the group's settlement.
    """

    def __init__(self, case: PileGroup, refinement: int = 2) -> None:
        case.require_springs()
        case.require_clear_cap()
        case = case.equal_piles()
        self.case, self.cap, (self.shafts, self.base) = case, case.cap(), case.springs()
        rigidity = case.pile.axial_stiffness
        rates = np.sqrt([spring.stiffest / rigidity for spring in self.shafts])
        boundaries, jumps = case.strata()[0], case.settlement_depths[1:][np.diff(case.settlement_depths) == 0]
        apart = np.abs(jumps[:, None] - boundaries).min(axis=1) > SAME_DEPTH * case.pile.length
        cuts = np.union1d(boundaries, jumps[apart].clip(0, case.pile.length))
        strata = np.searchsorted(boundaries, cuts[1:]) - 1
        sizes = 1 / np.maximum(rates / _DECAY_PER_ELEMENT, _FEWEST_ELEMENTS / case.pile.length)
        mesh = line_mesh(cuts, sizes[strata], refinement)
        self.depth, self.stratum = mesh.points[:, 2], strata[mesh.cell_data["interval"][0]]
        self.dofs, self.size = mesh.cells[0].data, np.diff(self.depth)
        self.bars = rigidity / self.size
        self.free = case.ground_settlement(self.depth[self.dofs] @ _SHAPES.T)
        self.free_base = case.ground_settlement(self.depth[-1])
        self.settling = bool(case.soil_movement)
        self.runs = [slice(*ends) for ends in pairwise(np.searchsorted(self.stratum, range(len(self.shafts) + 1)))]

    def _along(self, law: Callable[[Spring, Array], Array], settlements: Array) -> Array:
        """The shaft's `Spring.force` or `Spring.stiffness` at each element's Gauss points, times their weights."""
        slips = settlements[self.dofs] @ _SHAPES.T - self.free
        parts = [law(spring, slips[run]) for spring, run in zip(self.shafts, self.runs, strict=True)]
        return np.concatenate(parts) * self.size[:, None] / 2

    def _element_forces(self, settlements: Array) -> Array:
        axial = self.bars * (settlements[self.dofs] @ _SHORTENING)
        return np.outer(axial, _SHORTENING) + self._along(Spring.force, settlements) @ _SHAPES

    def _linearise(self, load: float, settlements: Array) -> Linearised:
        residual = -assemble_vector(self.dofs, self._element_forces(settlements), len(settlements))
        residual[0] += load
        residual[-1] -= self.base.force(settlements[-1] - self.free_base)
        return Linearised(residual, partial(self._solve_tangent, settlements))

    def _tangent(self, spring: Spring, slips: Array) -> Array:
        trace = _LEAST_TANGENT * self.settling * spring.forces[-1] / (spring.slips[-1] or 1.0)
        return np.maximum(spring.stiffness(slips), trace)

    def _solve_tangent(self, settlements: Array, residual: Array) -> Array:
        springs = np.einsum("eq,qi,qj->eij", self._along(self._tangent, settlements), _SHAPES, _SHAPES)
        matrices = self.bars[:, None, None] * np.outer(_SHORTENING, _SHORTENING) + springs
        matrices[-1, 1, 1] += self._tangent(self.base, settlements[-1] - self.free_base)
        return solve_banded(assemble_matrix(self.dofs, matrices, len(residual)), residual)

    def settlements(self, pile_load: float) -> Array:
        """Each node's settlement under a load on this pile, negative in tension."""
        return find_equilibrium(self._linearise, np.full(len(self.depth), self.free.mean()), pile_load)

    @cached_property
    def _curve(self) -> Array:
        limits = np.where(np.array(CURVE_SHARES) > 0, self.cap.compression, self.cap.tension)
        return np.array([self.settlements(load)[0] if load or self.settling else 0.0 for load in limits * CURVE_SHARES])

    def _axial_forces(self, settlements: Array) -> Array:
        forces = self._element_forces(settlements)
        return np.append(forces[:, 0], -forces[-1, 1])

    def _profiles(self, settlements: Array) -> dict[str, Array]:
        depth = self.case.profile_depths()
        settled, stratum = np.interp(depth, self.depth, settlements), self.stratum[locate(self.depth, depth)]
        slip = settled - self.case.ground_settlement(depth)
        friction = np.array([self.shafts[index].force(at) for index, at in zip(stratum, slip, strict=True)])
        axial = np.interp(depth, self.depth, self._axial_forces(settlements))
        friction /= self.case.pile.perimeter
        return {"depth": depth, "pile_settlement": settled, "axial_force": axial, "friction": friction}

    def solve(self, load: float) -> Solution:
        """The lone pile under its part of one load on the cap. A group of one also gets the group's values."""
        self.cap.require(load)
        mean = load / self.case.group.count
        settlements = self.settlements(mean)
        reaction = float(
            self._along(Spring.force, settlements).sum() + self.base.force(settlements[-1] - self.free_base)
        )
        values = {"single_pile_settlement": float(settlements[0]), "single_pile_curve": self._curve}
        if self.settling:
            drag = drag_and_neutral_depth(self.depth, self._axial_forces(settlements))
            values |= dict(zip(("drag_load", "neutral_depth"), drag, strict=True))
        notes = ["This is one pile alone under the mean pile load, with no interaction."]
        if self.case.group.count == 1:
            values, notes = self.cap.values(np.array([reaction]), settlements[:1]) | values, []
        imbalance = abs(reaction - mean) / (max(abs(mean), self.cap.least_load) or 1.0)
        return Solution(as_load(load), values, self._profiles(settlements), notes=notes, imbalance=imbalance)
