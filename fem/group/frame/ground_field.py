"""The movement of the meshed ground around a group whose piles bend, from the forces that they pass to it."""

from functools import partial

import numpy as np

from cases.arrays import Array, Indices
from cases.group.case import PileGroup
from cases.group.pile_rows import along_each
from cases.group.rakes import pile_axes
from cases.results.solution import Solution
from fem.group.frame.continuum import plan_reach
from fem.group.frame.rings import Rings

_FORCES = "shear x [kN]", "shear y [kN]", "axial force [kN]"


def _summed(row: Indices, share: Array, weights: Array, table: Array) -> Array:
    """A table times `weights`, summed over the piles as (point, depth). They are first gathered at its distances."""
    count, rows = len(row), len(table)
    at = (row + rows * np.arange(count)[:, None]).ravel()
    below, above = (np.bincount(at, (weights * part).ravel(), count * rows) for part in (1 - share, share))
    return np.asarray((below + np.roll(above, 1)).reshape(count, rows) @ table)


class FrameGround:
    """For solutions of `FrameInGround`, at points in plan and at `depths`, which reach below the tips.

    Within a diameter of a pile's axis its effect is held level. Beyond that the field is smooth, so the coarsest mesh
    serves, with each force at the two depths beside it. A pile's torque moves so little ground that it is left out.
    """

    def __init__(self, case: PileGroup, points: Array, depths: Array) -> None:
        self.case, self.points, self.depths = case, points, depths
        self.rings = Rings(case, depths, 0, plan_reach(case) + float(np.hypot(*points.T).max()))
        self.tables = self.rings.tables[:, :4, ::2, ::2]
        self.free = np.zeros((len(points), len(depths), 3))
        self.free[..., 2] = case.ground_settlement(depths)
        if case.horizontal_movement:
            sideways = np.interp(depths + case.pile.head_depth, *np.transpose(case.horizontal_movement.rows))
            self.free[..., :2] = np.outer(sideways, case.group.push)
        if case.surcharges:
            self.free += self.rings.under_fills(points)[:, ::2]

    def _forces(self, solution: Solution) -> Array:
        """As (pile, depth, x y z): what each pile loses between the middles of the cells above and below."""
        middles = np.concatenate([[0.0], (self.depths[1:] + self.depths[:-1]) / 2, [np.inf]])
        carried = [
            np.column_stack([np.interp(middles, pile["depth [m]"], pile[name], right=0) for name in _FORCES])
            for pile in along_each(solution.tables["piles"])
        ]
        return np.asarray(-np.diff(carried, axis=1) @ pile_axes(self.case.group.slopes()))

    def movement(self, solution: Solution) -> Array:
        """As (point in plan, depth, x y z), with any movement of the ground's own."""
        group, forces, total = self.case.group, self._forces(solution), self.free.copy()
        for level in np.flatnonzero(forces.any(axis=(0, 2))):
            offsets = self.points[:, None] - (group.at_ground() + self.depths[level] * group.slopes())
            distances = np.hypot(*offsets.T).T.clip(self.case.diameters)
            (row, share), e = self.rings.place(distances), offsets / distances[..., None]
            summed = partial(_summed, row, share)
            (u, v, w1, w0), across = self.tables[..., level].swapaxes(0, 1), self.tables[:, 2, level]
            sideways, down = forces[:, level, :2], forces[:, level, 2]
            outward = np.sum(e * sideways, axis=2)
            for axis, part in enumerate(e.T.swapaxes(1, 2)):
                total[..., axis] += summed(sideways[:, axis], v) + summed(outward * part, u - v)
                total[..., axis] -= summed(down * part, across)
            total[..., 2] += summed(outward, w1) + summed(down, w0)
        return total
