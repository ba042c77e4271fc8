"""Polygons in plan, and exact sums over their parts in each cell of a grid. Shapely is imported only when asked."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
lazy import shapely

from cases.arrays import Array, Indices

_GAUSS = 0.5 + np.array([[-1, -1], [-1, 1], [1, -1], [1, 1]]) / 12**0.5
_IN_TRIANGLE = (1 + 3 * np.eye(3)) / 6
"""Both rules are exact for a quadratic."""


class Quadrature(NamedTuple):
    """`points` that stand for `areas` of some `thickness`, each in one of a grid's `cells`, which run along y first.

    In a cell that an edge cuts, an area may be negative.
    """

    points: Array
    areas: Array
    thickness: Array
    cells: Indices


def lattice(x: Array, y: Array) -> Array:
    """Every pair of an x and a y, along y first."""
    return np.stack(np.meshgrid(x, y, indexing="ij"), axis=-1).reshape(-1, 2)


def polygon(corners: Array) -> Any:
    return shapely.Polygon(corners)


def flaw(corners: Array) -> str | None:
    """Why some corners, in order, outline no area."""
    if np.linalg.matrix_rank(corners - corners[0], rtol=1e-6) < 2:
        return "encloses no area; give at least three corners that are not in line"
    if "[" not in (reason := shapely.is_valid_reason(polygon(corners))):
        return None
    x, y = map(float, reason[reason.index("[") + 1 : -1].split())
    return f"crosses or touches itself at ({x:.10g}, {y:.10g}); list its corners once each, in order round the edge"


def inside_by(shape: Any, points: Array) -> Array:
    """Each point's distance from the edge, which is negative outside."""
    return np.asarray(
        shapely.distance(shape.boundary, shapely.points(points)) * (2 * shapely.contains_xy(shape, points) - 1)
    )


def nearest_on_edge(shape: Any, points: Array) -> Array:
    return np.asarray(shapely.get_coordinates(shapely.shortest_line(shape.boundary, shapely.points(points)))[::2])


def _of_pieces(pieces: Array, apexes: Array) -> tuple[Array, Array, Indices]:
    """Each edge of a piece makes a triangle with that piece's apex, whose area has a sign."""
    parts, piece_of = shapely.get_parts(shapely.normalize(pieces), return_index=True)  # that turns outlines clockwise
    rings, part_of = shapely.get_rings(parts, return_index=True)
    corners, ring_of = shapely.get_coordinates(rings, return_index=True)
    starts = np.flatnonzero(ring_of[1:] == ring_of[:-1])
    which = piece_of[part_of[ring_of[starts]]]
    first, second = corners[starts] - apexes[which], corners[starts + 1] - apexes[which]
    points = apexes[which, None] + _IN_TRIANGLE[:, :2] @ np.stack([first, second], axis=1)
    return (
        points.reshape(-1, 2),
        (first[:, 1] * second[:, 0] - first[:, 0] * second[:, 1]).repeat(3) / 6,
        which.repeat(3),
    )


def quadrature(regions: Iterable[tuple[Any, float]], x: Array, y: Array) -> Quadrature:
    """Over shapes that each have a thickness, within the cells between the lines x and y."""
    low, high, found = lattice(x[:-1], y[:-1]), lattice(x[1:], y[1:]), []
    boxes, sizes = shapely.box(*low.T, *high.T), high - low
    for shape, thickness in regions:
        shapely.prepare(shape)
        met = np.flatnonzero(shapely.intersects(shape, boxes))
        is_whole = shapely.covers(shape, boxes[met])
        whole, cut = met[is_whole], met[~is_whole]
        points, areas, which = _of_pieces(shapely.intersection(boxes[cut], shape), (low + sizes / 2)[cut])
        points = np.vstack([(low[whole, None] + sizes[whole, None] * _GAUSS).reshape(-1, 2), points])
        areas = np.append(sizes[whole].prod(axis=1).repeat(4) / 4, areas)
        found.append((points, areas, np.full(len(areas), thickness), np.append(whole.repeat(4), cut[which])))
    return Quadrature(*map(np.concatenate, zip(*found, strict=True)))
