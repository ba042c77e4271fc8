"""The piles under a composite raft: as given, or on the cell's grid."""

import math
from collections.abc import Iterator

import numpy as np

from cases.arrays import Array
from cases.composite.parts import CushionedRaft
from cases.parts.positions import overlaps
from cases.schema.model import Conflicts

_OVERHANG = 0.1
"""A cell counts as fitting if it lacks only this share, so that a rounded area or ratio loses no row of piles."""


class CellGrid:
    """As many whole cells as fit under a raft, centred. Rows run along x, and piles are numbered row by row.

    In a triangular pattern every second row is offset by half a spacing, and has one pile less.
    """

    def __init__(self, raft: CushionedRaft, cell_area: float, pattern: str, diameter: float) -> None:
        self.staggered = pattern == "triangular"
        shape = math.sqrt(3) / 2 if self.staggered else 1.0
        self.steps = math.sqrt(cell_area / shape) * np.array([1.0, shape])
        cells, heads = raft.sides / self.steps + _OVERHANG, (raft.sides - diameter) / self.steps + 1
        self.columns, self.rows = (math.floor(count) for count in np.minimum(cells.clip(1), heads).clip(0))
        self.staggered &= self.columns > 1
        self._raft, self._radius = raft, diameter / 2
        self.count = (
            len(self.points()) if raft.outline else self.columns * self.rows - self.staggered * (self.rows // 2)
        )

    def points(self) -> Array:
        """Under a polygon, those of its rectangle's piles that it covers."""
        row, column = np.indices((self.rows, self.columns)).reshape(2, -1)
        along = column + self.staggered * (row % 2) / 2
        places = np.column_stack([along - (self.columns - 1) / 2, row - (self.rows - 1) / 2])
        points = np.asarray(places[along <= self.columns - 1] * self.steps)
        return points[self._raft.covers(points, self._radius)] if self._raft.outline else points


def datum(raft: CushionedRaft, diameter: float) -> Array:
    """The raft's centre among the given positions. It is their origin, unless they are plainly site coordinates.

    They are if the piles all lie to one side of the origin, and not all under a raft that is centred there. An outline
    has its own middle.
    """
    if raft.outline or not raft.positions:
        return np.asarray((np.min(raft.outline or [(0, 0)], axis=0) + np.max(raft.outline or [(0, 0)], axis=0)) / 2)
    points = np.array(raft.positions)
    low, high = points.min(axis=0), points.max(axis=0)
    away = len(points) > 1 and ((low > 0) | (high < 0)).any()
    return np.asarray((low + high) / 2 * (away and raft.protruding(points, np.full(len(points), diameter)).any()))


def position_conflicts(raft: CushionedRaft, diameter: float) -> Conflicts:
    """Given piles that overlap, or that do not stand under the raft."""
    points = np.array(raft.positions)
    diameters = np.full(len(points), diameter)
    yield from (("raft.positions", message) for _, message in overlaps(points, diameters))
    outside = np.flatnonzero(~raft.covers(points - raft.datum, diameter / 2))
    for pile in outside[:1]:
        where = f"pile {pile} at ({points[pile, 0]:.10g}, {points[pile, 1]:.10g})"
        more = f", nor are {len(outside) - 1} more" * (len(outside) > 1)
        mend = "measure x along its width and y along its length, from its centre, or enlarge it"
        mend = "give the piles and raft.outline in the same coordinates" if raft.outline else mend
        yield "raft.positions", f"{where} is not wholly under the raft{more}; {mend}"


def layout_assumptions(raft: CushionedRaft, grid: CellGrid) -> Iterator[str]:
    """Where the piles are taken to stand, if the case does not say so outright."""
    if not raft.positions and grid.count:
        rows = f"{grid.count:,} piles, in {grid.rows:,} rows along x at {grid.steps[0]:.4g} m centres"
        yield f"raft.positions is not given, so fe-raft takes as many whole cells as fit, centred: {rows}."
    elif raft.outline is None and (centre := raft.datum).any():
        where = f"({centre[0]:.10g}, {centre[1]:.10g})"
        yield f"raft.positions do not count from the raft's centre, so that is taken as their middle, {where}."
    if raft.outline:
        yield "The formulas and the cell take a rectangle of the raft's area, {:.4g} by {:.4g} m.".format(
            *raft.rectangle
        )
