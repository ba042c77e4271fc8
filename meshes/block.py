"""A block of ground under and around a raft, in hexahedra whose points are (x, y, depth)."""

from collections.abc import Sequence

import meshio
import numpy as np

from cases.arrays import Array
from cases.parts.case import Case
from cases.parts.ground import SAME_DEPTH
from meshes.grid import FIRST_LAYER, graded
from meshes.volume import UPWARD, Volume, right_handed

_ACROSS, _MOST_ROWS, _OUTSIDE = 24, 25, 7
"""The least cells across a raft, the most rows of piles that each get a line, and the cells beyond each edge."""
_MOST_LEVELS = 12
"""Of layer boundaries, and of tips, that each get a line."""
_CORNERS = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]])


def plan_lines(side: float, piles: Array, margin: float, across: int = _ACROSS) -> Array:
    """Lines across one side of a raft that is centred on 0, and out to `margin` beyond it.

    They pass through each row of piles, and midway between. Of many rows they keep between, or the piles' own
    settlement would show as a false pattern.
    """
    rows = np.unique((piles / side).round(3), return_index=True)[1]
    between = np.concatenate([[-side / 2], (piles[rows][1:] + piles[rows][:-1]) / 2, [side / 2]])
    if len(rows) <= _MOST_ROWS:
        inside = graded([*between, *piles[rows]], [0], side, growth=np.inf, largest=side / across)
    else:
        even = np.linspace(-side / 2, side / 2, min(len(between), 2 * _MOST_ROWS))
        nearest = between[np.abs(even[:, None] - between).argmin(axis=1)]
        inside = np.where(np.abs(nearest - even) < (even[1] - even[0]) / 2, nearest, even)
    outside = side / 2 + margin * (np.arange(1, _OUTSIDE + 1) / _OUTSIDE) ** 2.5
    return np.unique([*-outside, *inside, *outside])


def depth_lines(tips: Array, bottom: float, interfaces: Sequence[float], diameter: float) -> Array:
    """Closest at the surface and the deepest of the `tips`, and through the ends of the thickest layers."""
    ends = np.append(tips, bottom)  # a boundary that rounding parts from one of these would leave a sliver
    crossed = np.array([z for z in interfaces if z < bottom and np.abs(ends - z).min() > SAME_DEPTH * bottom])
    thickness = np.diff([0, *crossed, bottom])
    main = crossed[np.argsort(-np.maximum(thickness[1:], thickness[:-1]), kind="stable")[:_MOST_LEVELS]]
    breaks = [0, bottom, *main, *tips[-_MOST_LEVELS:]]
    return graded(breaks, [0, tips[-1]], 4 * diameter, growth=0.9, largest=bottom / 10)


def block_mesh(x: Array, y: Array, depths: Array, case: Case) -> meshio.Mesh:
    """Points run down first, then along y. A cell's "region" is that of the case's layer at its middle."""
    shape = len(x), len(y), len(depths)
    points = np.stack(np.meshgrid(x, y, depths, indexing="ij"), axis=-1).reshape(-1, 3)
    first = np.arange(len(points)).reshape(shape)[:-1, :-1, :-1].ravel()
    cells = (first[:, None] + np.ravel_multi_index(tuple(_CORNERS.T), shape)).astype(np.int32)
    parts = case.slices(depths[-1])
    layers, interfaces = [part.index for part in parts], [part.bottom for part in parts[:-1]]
    layer = np.take(layers, np.searchsorted(interfaces, points[cells[:, [0, 4]], 2].mean(axis=1)))
    return meshio.Mesh(points, [("hexahedron", cells)], cell_data={"region": [(FIRST_LAYER + layer).astype(np.int32)]})


def block_lines(mesh: meshio.Mesh) -> list[Array]:
    """The x, y and depths from which a block was made."""
    return [np.unique(column) for column in mesh.points.T]


def upright(block: meshio.Mesh) -> Volume:
    """A block with z upward. Its points keep their order."""
    points, regions = block.points * UPWARD, block.cell_data["region"][0]
    return Volume(points, right_handed(points, block.cells[0].data), regions, np.arange(len(points)))
