"""Where a group's piles stand, and how the cap ties them together."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field, ValidationInfo, model_validator

from cases.arrays import Array
from cases.errors import InputError
from cases.group.schedule import read_schedule
from cases.parts.pile import PileLength
from cases.parts.positions import MOST_PILES, Coordinate, Positions, overlaps, spacings
from cases.parts.sections import Diameter
from cases.reading.origin import Origin
from cases.reading.source import Source
from cases.schema.measures import ANGLE, LENGTH, NOT_NEGATIVE, NUMBER, POSITIVE, Depth, Length, OneOrMore, Usual
from cases.schema.messages import ConflictError
from cases.schema.model import Conflicts, Model

Count = Annotated[int, Field(ge=1, le=MOST_PILES, strict=True)]
Spacing = Annotated[float, POSITIVE, LENGTH, Usual(0.03, 50)]
ONE_A_PILE = Field(min_length=1, max_length=MOST_PILES)
MOST_BENDING = 2_000
"""Piles that bend. Their interaction is then kept pair by pair."""
STEEPEST_RAKE = 1.0
"""Flatter piles are not built, so a larger figure is the n of "1 in n", or an angle."""

Slope = Annotated[float, NUMBER]
Multiplier = Annotated[float, POSITIVE, NUMBER, Usual(0.1, 1)]


class Grid(Model):
    """Piles in rows along x, numbered row by row."""

    rows: Count
    """The count along y."""
    columns: Count
    """The count along x."""
    spacing: Spacing
    """From centre to centre."""
    row_spacing: Spacing | None = None
    """Between the rows, if it differs."""

    def conflicts(self) -> Conflicts:
        if (count := self.rows * self.columns) > MOST_PILES:
            yield "rows", f"the grid has {count:,} piles, and the limit is {MOST_PILES:,}; give fewer rows or columns"


class Group(Model):
    """The layout at the heads, and the cap. Give `grid` or `positions`."""

    alternatives = ("grid", "positions")
    on_request = ("free_length", "push_direction")

    cap: Literal["rigid", "flexible"] = "rigid"
    """A flexible cap has no bending stiffness, so it does not share out the load."""
    grid: Grid | None = None
    """Piles on a rectangular grid, centred on the origin."""
    positions: Positions | None = None
    """[[x, y], ...] of the heads, or a pile schedule. Piles are numbered from 0 in this order."""
    diameters: Annotated[tuple[Diameter, ...], ONE_A_PILE] | None = None
    """One for each pile, unless the schedule gives them. By default `pile.diameter`."""
    lengths: Annotated[tuple[PileLength, ...], ONE_A_PILE] | None = None
    """The same for `pile.length`."""
    eccentricity: tuple[Coordinate, Coordinate] = (0.0, 0.0)
    """[ex, ey] of the load from the piles' centroid, for a rigid cap or a raft."""
    shares: tuple[Annotated[float, NOT_NEGATIVE, NUMBER], ...] | None = None
    """A weight for each pile's load under a flexible cap. By default they are equal."""
    influence_radius: Length | None = None
    """rm, at which the soil round a pile stands still. By default Randolph and Wroth's."""
    rakes: Annotated[tuple[tuple[Slope, Slope], ...], ONE_A_PILE] | None = None
    """[dx/dz, dy/dz] of each pile's axis, with z the depth, up to 45°. By default piles are vertical."""
    head: Literal["fixed", "pinned"] | None = None
    """Giving it makes the piles bend. By default bending piles are fixed. A pin passes no moment or torque."""
    free_length: Annotated[Depth, Usual(0.01, 100)] = 0.0
    """The height of the heads above the ground."""
    p_multipliers: Annotated[tuple[Multiplier, ...], ONE_A_PILE, OneOrMore()] | None = None
    """One for all the piles or one for each. By default FHWA's, by each load's direction."""
    push_direction: Annotated[float, Field(ge=-360, le=360), ANGLE] = 0.0
    """The way that fills or lateral soil movement push, turning from +x toward +y."""
    fill_spacing: Spacing | None = None
    """Across which the soil arches in `frame`. By default the distance to the nearest pile abreast."""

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
        for key in "diameters", "lengths", "shares", "rakes", "p_multipliers":
            listed = getattr(self, key) or ()
            if len(listed) > (key == "p_multipliers") and self.count and len(listed) != self.count:
                yield key, f"has {len(listed)} entries for {self.count} piles; give one each"
        for pile in np.flatnonzero((slopes := np.hypot(*self.slopes().T)) > STEEPEST_RAKE * (1 + 1e-9))[:1]:
            mend = "give [dx/dz, dy/dz], as in [0.25, 0] for 1 in 4"
            yield f"rakes[{pile}]", f"leans {slopes[pile]:.4g} m for each metre of depth, which is over 45°; {mend}"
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

    def slopes(self) -> Array:
        """Each pile's rake, which is 0 where none is given."""
        return np.array(self.rakes) if self.rakes else np.zeros((self.count, 2))

    @property
    def is_raked(self) -> bool:
        return any(map(any, self.rakes or ()))

    def at_ground(self) -> Array:
        """Where each pile enters the ground, from the heads' centroid."""
        return self.centred() + self.free_length * self.slopes()

    @property
    def push(self) -> Array:
        """`push_direction` as a unit vector."""
        angle = np.radians(self.push_direction)
        return np.array([np.cos(angle), np.sin(angle)]).round(15)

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
