"""p-y curves that the user gives as rows of numbers."""

from collections import defaultdict
from functools import lru_cache
from typing import Annotated, ClassVar, Literal

import numpy as np
from pydantic import Field

from cases.arrays import Array
from cases.beams.py_curves import Curves
from cases.beams.py_laws import Law, Points
from cases.reading.tables.columns import Column
from cases.reading.tables.rows import Columns
from cases.schema.measures import DISPLACEMENT, LENGTH, LINE_LOAD, NOT_NEGATIVE, Depth, Usual
from cases.schema.model import Conflicts

MOST_ROWS = 2_000
ROW_COUNT = Field(min_length=1, max_length=MOST_ROWS)

_Y = Annotated[float, NOT_NEGATIVE, DISPLACEMENT, Usual(1e-9, 2)]
_P = Annotated[float, NOT_NEGATIVE, LINE_LOAD, Usual(1e-4, 2e5)]
_DEPTH = Column("depth", LENGTH)
_COLUMNS = Column("y", DISPLACEMENT, ("displacement", "deflection")), Column("p", LINE_LOAD, ("reaction", "resistance"))


class TableLaw(Law):
    """Curves as rows, or as a file.

    A curve starts at the origin, runs straight between its rows, and stays level after the last. Between two depths p
    is interpolated at equal y, and beyond them the nearest curve holds.
    """

    alternatives: ClassVar = ("curve", "curves")
    assumption = "A p-y table stays level past its last y. Above and below its depths the nearest curve holds."

    law: Literal["table"] = "table"
    curve: Annotated[tuple[tuple[_Y, _P], ...], ROW_COUNT, Columns(*_COLUMNS, most=MOST_ROWS)] | None = None
    """Rows of [y, p] for the whole layer."""
    curves: (
        Annotated[tuple[tuple[Depth, _Y, _P], ...], ROW_COUNT, Columns(_DEPTH, *_COLUMNS, most=MOST_ROWS)] | None
    ) = None
    """Rows of [depth, y, p], with depth from the surface."""

    def by_depth(self) -> dict[float, Array]:
        """The (y, p) rows of each curve, from the origin, in order of depth."""
        rows: dict[float, list[tuple[float, float]]] = defaultdict(lambda: [(0.0, 0.0)])
        for depth, y, p in self.curves or [(0.0, *row) for row in self.curve or ()]:
            rows[depth] += [(y, p)] if y or p else []
        return {depth: np.array(rows[depth]) for depth in sorted(rows)}

    def conflicts(self) -> Conflicts:
        yield from self.one_of("curve", "curves")
        name = "curves" if self.curves else "curve"
        for depth, rows in self.by_depth().items():
            (y, p), where = rows.T, f"at depth {depth:g} m, " if self.curves else ""
            if len(y) < 2:
                yield name, f"{where}there is no row with y above 0; add one"
            elif (np.diff(y) <= 0).any():
                yield name, f"{where}y must rise from row to row, and p must be 0 at y = 0; check the order"
            elif p.any() and not p[1]:
                yield name, f"{where}the curve starts with a gap, which is not modelled; give p above 0 for y above 0"

    @property
    def softens(self) -> bool:
        return any((np.diff(rows[:, 1]) < 0).any() for rows in self.by_depth().values())

    def springs(self, at: Points) -> Curves:
        return _grid(self).at(at.depth + at.head_depth)


class _Grid:
    """Every curve of a table on one grid of y. Called, it is the curves' `Shape`, with the depth as a row number."""

    def __init__(self, law: TableLaw) -> None:
        curves = law.by_depth()
        self.depths, rows = np.array(list(curves)), list(curves.values())
        rows.append(rows[-1])  # so that each row has one below it
        self.y = np.unique(np.concatenate(rows)[:, 0])
        self.p = np.array([np.interp(self.y, *curve.T) for curve in rows])
        slopes = [np.append(np.diff(p) / np.diff(y), 0.0) for y, p in map(np.transpose, rows)]
        self.slope = np.array(
            [s[np.searchsorted(r[:, 0], self.y, "right") - 1] for r, s in zip(rows, slopes, strict=True)]
        )
        self.peak, self.steepest = self.p.max(axis=1), np.abs(self.slope).max(axis=1)
        self.yields_at = np.array([y[p.argmax()] for y, p in map(np.transpose, rows)])

    def __call__(self, y: Array, row: Array) -> tuple[Array, Array]:
        above, column = row.astype(int), np.searchsorted(self.y, y, "right") - 1
        share = row - above
        p, slope = ((1 - share) * v[above, column] + share * v[above + 1, column] for v in (self.p, self.slope))
        return p + slope * (y - self.y[column]), slope

    def at(self, depth: Array) -> Curves:
        rows = np.arange(len(self.p))
        row = np.interp(depth, self.depths, rows[:-1])
        peak, steepest = np.interp(row, rows, self.peak), np.interp(row, rows, self.steepest)
        # The peak's y is weighted by the peaks, so that a curve of zeros has no say in it.
        weights = self.peak + 1e-30
        yields_at = np.interp(row, rows, weights * self.yields_at) / np.interp(row, rows, weights)
        return Curves(self, 1.0, 1.0, np.where(yields_at > 0, yields_at, np.inf), peak, steepest, row)


_grid = lru_cache(maxsize=256)(_Grid)
