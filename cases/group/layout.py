"""Where a group's piles stand, and how the cap ties them together."""

import re
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from cases.arrays import Array
from cases.reading.tables.columns import Column
from cases.reading.tables.rows import Columns
from cases.reading.tables.table import Table
from cases.schema.measures import LENGTH, NOT_NEGATIVE, NUMBER, POSITIVE, Length, Usual
from cases.schema.model import Conflicts, Model

MOST_PILES = 20_000
_NAMED_OVERLAPS = 5
_NORTHINGS = (
    "n",
    "northings",
    "position y",
    "y position",
    "pos y",
    "coordinate y",
    "coord y",
    "y coord",
    "pile y",
    "坐标y",
)
_RAKE = re.compile(r"(?i)rake|batter|inclin|斜|倾")
_VERTICAL = re.compile(r"(?i)9?0([.,]0*)?\s*(°|deg|%)?|0\s*:\s*\d+|[-–—/]|v|vert\.?|vertical|plumb|none|no|n/?a|直桩?")
_SIZES = {"diameter": re.compile(r"(?i)dia|size|[ø⌀]|径|^d\b"), "length": re.compile(r"(?i)length|toe|tip|长|^l\b")}


def _check_schedule(table: Table) -> None:
    """A pile schedule may describe piles that are not all equal and vertical."""
    for heading, cells in table.spare.items():
        if _RAKE.search(heading):
            if raked := [cell for cell in cells if not _VERTICAL.fullmatch(str(cell))]:
                mend = "only vertical piles are modelled, so remove the column if they may be taken as vertical"
                table.doubt(f'{table.name}, column "{heading}": gives a rake of {raked[0]}; {mend}')
            del table.unused[heading]
            table.headings["rake, which must be 0"] = heading
        for size in (size for size, words in _SIZES.items() if words.search(heading)):
            differs = "The piles differ in it, but every" if len(set(cells)) > 1 else "Every"
            table.unused[heading] = f"{differs} pile is solved with pile.{size}."


Coordinate = Annotated[float, LENGTH]
Count = Annotated[int, Field(ge=1, le=MOST_PILES, strict=True)]
Spacing = Annotated[float, POSITIVE, LENGTH, Usual(0.03, 50)]
Positions = Annotated[
    tuple[tuple[Coordinate, Coordinate], ...],
    Field(min_length=1, max_length=MOST_PILES),
    Columns(
        Column("x", LENGTH),
        Column("y", LENGTH, ("northing", "north", "y coordinate", "y坐标"), _NORTHINGS),
        most=MOST_PILES,
        check=_check_schedule,
    ),
]


class Grid(Model):
    """Piles in rows along x, numbered row by row. The rows are `spacing` apart unless `row_spacing` is given."""

    rows: Count
    columns: Count
    spacing: Spacing
    row_spacing: Spacing | None = None

    def conflicts(self) -> Conflicts:
        if (count := self.rows * self.columns) > MOST_PILES:
            yield "rows", f"the grid has {count:,} piles, and the limit is {MOST_PILES:,}; give fewer rows or columns"


class Group(Model):
    """The layout and the cap, which is clear of the ground. `eccentricity` is measured from the piles' centroid."""

    alternatives = ("grid", "positions")

    cap: Literal["rigid", "flexible"] = "rigid"
    grid: Grid | None = None
    positions: Positions | None = None
    eccentricity: tuple[Coordinate, Coordinate] = (0.0, 0.0)
    shares: tuple[Annotated[float, NOT_NEGATIVE, NUMBER], ...] | None = None
    influence_radius: Length | None = None

    def conflicts(self) -> Conflicts:
        yield from self.one_of(*self.alternatives)
        if self.cap == "flexible" and any(self.eccentricity):
            yield "eccentricity", 'needs cap = "rigid"; under a flexible cap, give each pile\'s part in shares'
        if self.shares is None:
            return
        if self.cap == "rigid":
            yield "shares", 'needs cap = "flexible"; a rigid cap shares the load out by itself'
        elif self.count and len(self.shares) != self.count:
            yield "shares", f"has {len(self.shares)} entries for {self.count} piles; give one each"
        elif not any(self.shares):
            yield "shares", "are all zero; give at least one pile a share"

    @property
    def count(self) -> int:
        return self.grid.rows * self.grid.columns if self.grid else len(self.positions or ())

    def points(self) -> Array:
        """Each pile's (x, y) as given. A grid is centred on the origin."""
        if self.grid is None:
            return np.array(self.positions, dtype=float)
        row, column = np.indices((self.grid.rows, self.grid.columns)).reshape(2, -1)
        steps = np.column_stack([column - (self.grid.columns - 1) / 2, row - (self.grid.rows - 1) / 2])
        return steps * (self.grid.spacing, self.grid.row_spacing or self.grid.spacing)

    def centred(self) -> Array:
        """Each pile's (x, y) from the centroid. It is taken off twice, as survey coordinates leave rounding behind."""
        points = self.points()
        points -= points.mean(axis=0)
        return points - points.mean(axis=0)

    def neighbours(self) -> tuple[Array, Array]:
        """For each pile, the distance to the nearest other one and that one's index. A lone pile's is infinite."""
        from scipy.spatial import KDTree

        points = self.centred()
        distance, index = KDTree(points).query(points, k=2)
        return distance[:, 1], np.where(index[:, 1] == np.arange(len(points)), index[:, 0], index[:, 1])

    def overlaps(self, diameter: float) -> Conflicts:
        """The piles whose centres are less than a diameter apart."""
        distance, other = self.neighbours()
        close = np.flatnonzero(distance < diameter * (1 - 1e-6))
        pairs = {(min(pile, int(other[pile])), max(pile, int(other[pile]))): distance[pile] for pile in close.tolist()}
        points, key = self.points(), "positions"
        if self.grid is not None:
            rows_touch = self.grid.row_spacing and (self.grid.spacing >= diameter or self.grid.columns == 1)
            key = "grid.row_spacing" if rows_touch else "grid.spacing"
        shown = sorted(pairs)[: 1 if self.grid else _NAMED_OVERLAPS]
        for pair in shown:
            names = " and ".join(f"{pile} at ({points[pile, 0]:.10g}, {points[pile, 1]:.10g})" for pile in pair)
            gap = f"their centres are {pairs[pair]:.4g} m apart; set them at least {diameter:g} m apart"
            yield key, f"piles {names} overlap (counting from 0): {gap}"
        if self.grid is None and len(pairs) > len(shown):
            yield key, f"{len(close)} piles overlap in all; check the unit of the coordinates"
