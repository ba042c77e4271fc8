"""The parts of a raft's inputs: outlines, zones of another thickness, and the columns and walls that stand on it."""

from collections.abc import Sequence
from typing import Annotated, Any

import numpy as np
from pydantic import AfterValidator, BeforeValidator, Field, ValidationInfo, WithJsonSchema

from cases.parts.positions import XY, Coordinate
from cases.parts.rafts.polygons import flaw
from cases.reading.origin import Origin
from cases.reading.source import Source, file_schema
from cases.reading.tables.columns import Column
from cases.reading.tables.rows import Columns
from cases.schema.measures import FORCE, LENGTH, MOMENT, NUMBER, POSITIVE, Usual
from cases.schema.model import Conflicts, Model

MOST_COLUMNS, _MOST_CORNERS = 2_000, 1_000

Point = tuple[Coordinate, Coordinate]
Thickness = Annotated[float, POSITIVE, LENGTH, Usual(0.1, 8)]
Width = Annotated[float, POSITIVE, LENGTH, Usual(0.05, 40)]
Label = Annotated[str, Field(min_length=1, max_length=100, coerce_numbers_to_str=True)]

_PLACES = Columns(*XY, most=MOST_COLUMNS)
_BESIDE_PLACES = (
    Column("width", LENGTH, ("column width", "size", "column size"), ("b", "bx", "side")),
    Column("length", LENGTH, ("column length",), ("by",)),
    Column("share", NUMBER, ("load share", "fraction"), ("proportion",)),
    Column("force", FORCE, ("load", "fz", "axial load", "vertical load", "reaction"), ("n", "p", "axial")),
    Column("name", None, ("column", "label", "mark", "joint", "node"), ("id", "no")),
)


def _simple(corners: Any) -> Any:
    if why := flaw(np.array(corners)):
        raise ValueError(why)
    return corners


Outline = Annotated[
    tuple[Point, ...],
    Field(min_length=3, max_length=_MOST_CORNERS),
    AfterValidator(_simple),
    Columns(*XY, most=_MOST_CORNERS),
]


class Zone(Model):
    """A part of the raft with a thickness of its own. Where zones overlap, the later one holds."""

    outline: Outline
    """[[x, y], ...] in order round its edge."""
    thickness: Thickness
    """Of the raft there."""


class Footprint(Model):
    """Where a column stands."""

    name: Label | None = None
    """Shown in the report."""
    x: Coordinate
    """Of its centre, in the piles' coordinates."""
    y: Coordinate
    """Of its centre."""
    width: Width | None = None
    """Along x. By default `raft.column_width`."""
    length: Width | None = None
    """Along y. By default it is square."""

    @property
    def line(self) -> Sequence[Point]:
        """The points whose settlement is reported."""
        return [(self.x, self.y)]


class RaftColumn(Footprint):
    """A column that takes a share of every load."""

    share: Annotated[float, NUMBER] = 1.0
    """Shares count beside each other, so they need not add up to 1, and forces may stand for them."""


class Support(Footprint):
    """A column with its own actions in one load case, which are signed as that load case's are."""

    load: Annotated[float, FORCE]
    """Its vertical force."""
    moment_x: Annotated[float, MOMENT] = 0.0
    """About its own centre."""
    moment_y: Annotated[float, MOMENT] = 0.0
    """About its own centre."""


class Wall(Model):
    """A straight wall, whose share of every load is spread evenly along it."""

    name: Label | None = None
    """Shown in the report."""
    start: Point
    """[x, y] of one end."""
    end: Point
    """[x, y] of the other."""
    width: Width | None = None
    """By default `raft.column_width`."""
    share: Annotated[float, NUMBER] = 1.0
    """Of the load, beside those of the other walls and columns."""

    def conflicts(self) -> Conflicts:
        if self.start == self.end:
            yield "end", "is the same as start; give the wall a length, or make it a column"

    @property
    def line(self) -> Sequence[Point]:
        """Its ends, and its middle between them."""
        return [self.start, ((self.start[0] + self.end[0]) / 2, (self.start[1] + self.end[1]) / 2), self.end]


def _columns(value: Any, info: ValidationInfo) -> Any:
    """Takes a file, or rows that are each a table of keys or a list. A file's forces serve as shares."""
    if Source.is_named(value):
        rows = [row for _, row in _PLACES.table(value, "columns", Origin.of(info.context), _BESIDE_PLACES).rows]
        shares = ({"share": row["force"]} if "force" in row else {} for row in rows)
        return [own | {k: v for k, v in row.items() if k != "force"} for own, row in zip(shares, rows, strict=True)]
    if not isinstance(value, list | tuple):
        return value
    listed = [isinstance(row, list | tuple) and 2 <= len(row) <= 4 for row in value]
    names = "x", "y", "width", "share"
    return [dict(zip(names, row, strict=False)) if plain else row for row, plain in zip(value, listed, strict=True)]


_FILE = Annotated[str, WithJsonSchema(file_schema())]
RaftColumns = Annotated[
    tuple[RaftColumn, ...],
    Field(max_length=MOST_COLUMNS),
    BeforeValidator(_columns, json_schema_input_type=tuple[RaftColumn | list[str | float], ...] | _FILE),
]
