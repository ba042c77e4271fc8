"""Where piles stand in plan."""

from collections.abc import Iterator
from typing import Annotated, Any

import numpy as np
from pydantic import BeforeValidator, Field
lazy from scipy.spatial import KDTree

from cases.arrays import Array
from cases.reading.tables.columns import Column
from cases.reading.tables.rows import Columns
from cases.schema.measures import LENGTH, SMALLEST

MOST_PILES, MOST_UNDER_A_CUSHION = 150_000, 20_000
"""In a group, and listed under a composite raft."""

_NORTHINGS = "n|northings|position y|y position|pos y|coordinate y|coord y|y coord|pile y|坐标y"
XY = (
    Column("x", LENGTH),
    Column("y", LENGTH, ("northing", "north", "y coordinate", "y坐标"), _NORTHINGS.split("|")),
)
POSITIONS = Columns(*XY, most=MOST_PILES)

_NAMED_OVERLAPS = 5
_NEIGHBOURS = 12
"""A thick pile may overlap one that is not its nearest, so this many are looked at."""


def _without_rounding(value: Any) -> Any:
    """A script that lays out a circle gives cos 90° as 6e-17."""
    return 0.0 if isinstance(value, float) and abs(value) < SMALLEST else value


Coordinate = Annotated[float, LENGTH, BeforeValidator(_without_rounding)]
_Points = tuple[tuple[Coordinate, Coordinate], ...]
Positions = Annotated[_Points, Field(min_length=1, max_length=MOST_PILES), POSITIONS]
CushionedPositions = Annotated[
    _Points, Field(min_length=1, max_length=MOST_UNDER_A_CUSHION), Columns(*XY, most=MOST_UNDER_A_CUSHION)
]


def spacings(points: Array) -> Array:
    """For each pile, the distance to the nearest other one. A lone pile's is infinite."""
    return np.asarray(KDTree(points).query(points, k=2)[0][:, 1])


def overlaps(points: Array, diameters: Array) -> Iterator[tuple[list[int], str]]:
    """The first few pairs of piles whose centres are closer than their two radii together, each with a message."""
    centres, count = points - points.mean(axis=0), len(points)
    distance, other = KDTree(centres).query(centres, k=_NEIGHBOURS)
    needed = (diameters[:, None] + diameters[other.clip(max=count - 1)]) / 2
    overlap = np.where(other == np.arange(count)[:, None], 0.0, needed * (1 - 1e-6) - distance)
    close, worst = np.flatnonzero(overlap.max(axis=1) > 0), overlap.argmax(axis=1)
    pairs = {tuple(sorted((pile, other[pile, worst[pile]]))): (pile, worst[pile]) for pile in close}
    for pair in sorted(pairs)[:_NAMED_OVERLAPS]:
        names = " and ".join(f"{pile} at ({points[pile, 0]:.10g}, {points[pile, 1]:.10g})" for pile in pair)
        gap = f"{distance[pairs[pair]]:.4g} m apart; set them at least {needed[pairs[pair]]:g} m apart"
        yield list(map(int, pair)), f"piles {names} overlap (counting from 0): their centres are {gap}"
    if len(pairs) > _NAMED_OVERLAPS:
        yield [], f"{len(close)} piles overlap in all; check the unit of the coordinates"
