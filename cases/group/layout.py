"""Where a group's piles stand, and how the cap ties them together."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field, ValidationInfo, model_validator

from cases.arrays import Array
from cases.errors import InputError
from cases.group.schedule import read_schedule
from cases.parts.pile import Diameter, PileLength
from cases.parts.positions import MOST_PILES, Coordinate, Positions, overlaps, spacings
from cases.reading.origin import Origin
from cases.reading.source import Source
from cases.schema.measures import LENGTH, NOT_NEGATIVE, NUMBER, POSITIVE, Length, Usual
from cases.schema.messages import ConflictError
from cases.schema.model import Conflicts, Model

Count = Annotated[int, Field(ge=1, le=MOST_PILES, strict=True)]
Spacing = Annotated[float, POSITIVE, LENGTH, Usual(0.03, 50)]
ONE_A_PILE = Field(min_length=1, max_length=MOST_PILES)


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
    """The layout and the cap. `eccentricity` is measured from the piles' centroid."""

    alternatives = ("grid", "positions")

    cap: Literal["rigid", "flexible"] = "rigid"
    grid: Grid | None = None
    positions: Positions | None = None
    diameters: Annotated[tuple[Diameter, ...], ONE_A_PILE] | None = None
    lengths: Annotated[tuple[PileLength, ...], ONE_A_PILE] | None = None
    eccentricity: tuple[Coordinate, Coordinate] = (0.0, 0.0)
    shares: tuple[Annotated[float, NOT_NEGATIVE, NUMBER], ...] | None = None
    influence_radius: Length | None = None

    @model_validator(mode="before")
    @classmethod
    def _from_schedule(cls, data: Any, info: ValidationInfo) -> Any:
        """A file of positions may give the piles' sizes too."""
        if not (isinstance(data, Mapping) and Source.is_named(name := data.get("positions"))):
            return data
        try:
            read = read_schedule(name, Origin.of(info.context))
        except InputError as error:
            raise ConflictError([("positions", problem) for problem in error.problems]) from None
        if twice := [key for key in read if key != "positions" and data.get(key) is not None]:
            file = name["file"] if isinstance(name, Mapping) else name
            raise ConflictError([(key, f"are also a column of {file}; give them once") for key in twice])
        return {**data, **read}

    def conflicts(self) -> Conflicts:
        yield from self.one_of(*self.alternatives)
        for key in "diameters", "lengths", "shares":
            if (listed := getattr(self, key)) and self.count and len(listed) != self.count:
                yield key, f"has {len(listed)} entries for {self.count} piles; give one each"
        if self.shares is None:
            return
        if self.cap == "rigid":
            yield "shares", 'needs cap = "flexible"; a rigid cap shares the load out by itself'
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

    def spacings(self) -> Array:
        """From each pile to the nearest other one."""
        return spacings(self.centred())

    @property
    def width(self) -> float:
        """The diameter of the circle about the centroid that holds every pile's axis."""
        return 2 * float(np.hypot(*self.centred().T).max())

    def overlaps(self, diameters: Array) -> Conflicts:
        """The piles whose centres are closer than their two radii together."""
        points = self.points()
        for pair, message in overlaps(points, diameters):
            if self.grid is None:
                yield "positions", message
            else:
                across_rows = self.grid.row_spacing and np.ptp(points[pair, 1])
                yield "grid.row_spacing" if across_rows else "grid.spacing", message
                return
