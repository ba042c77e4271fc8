"""The settlement of the meshed ground around a group, from the forces that its piles pass to it."""

import numpy as np

from cases.arrays import Array
from cases.group.case import PileGroup
from cases.results.solution import Solution
from fem.foundation.bars import Bars
from fem.foundation.ground import Ground
from fem.foundation.influence import Influence


class GroupGround:
    """For solutions of `CoupledPiles` with no raft. Within a diameter of a pile's axis, its effect is held level.

    Beyond that the field is smooth, so it needs a coarser mesh than the forces do.
    """

    def __init__(self, case: PileGroup, depths: Array, refinement: int = 1) -> None:
        self.case, self.bars, self.free = case, Bars(case, refinement), case.ground_settlement(depths)
        self.influence = Influence(Ground(case), self.bars, float(case.diameters.min()) / 2, refinement, depths)

    def _forces(self, solution: Solution) -> Array:
        """As (pile, force of the bars). Each step in a pile's axial force is shared between the two nodes beside it."""
        bars, depth, (axial,) = self.bars, solution.mesh.points[:, 2], solution.mesh.cell_data["axial_force"]
        upper, lower = solution.mesh.cells[0].data.T
        pile, passed = np.cumsum(depth == 0) - 1, np.zeros(len(depth))
        passed[depth == 0], passed[lower] = solution.values["pile_loads"], axial
        passed[upper] -= axial
        place = np.interp(depth, bars.shaft, range(len(bars.shaft)))
        place[np.setdiff1d(lower, upper)] = [bars.forces_of(length)[-1] for length in self.case.lengths]
        forces = np.zeros((pile[-1] + 1, len(bars.depths) + 1))
        np.add.at(forces, (pile, place.astype(int)), passed * (1 - place % 1))
        np.add.at(forces, (pile, place.astype(int) + 1), passed * (place % 1))
        return forces[:, :-1]

    def settlement(self, points: Array, solution: Solution) -> Array:
        """As (point in plan, depth), with any settlement of the ground's own."""
        case, influence, forces, total = self.case, self.influence, self._forces(solution), self.free
        for diameter in np.unique(case.diameters):
            held = np.arange(len(influence.radii)).clip(np.abs(influence.radii - diameter).argmin())
            table, alike = influence.settlements[held, :, :-1], case.diameters == diameter
            total = total + influence.superpose(table, points, case.pile_points[alike], forces[alike])
        return total
