"""Surfaces of quadrilaterals for 3D views, with z up."""

from collections.abc import Sequence

import meshio
import numpy as np

from cases.arrays import Array, Indices


def sheets(points: Array) -> meshio.Mesh:
    """Structured surfaces from points of shape (..., rows, columns, 3). The points keep their order."""
    index = np.arange(points.size // 3).reshape(points.shape[:-1])
    corners = index[..., :-1, :-1], index[..., 1:, :-1], index[..., 1:, 1:], index[..., :-1, 1:]
    return meshio.Mesh(points.reshape(-1, 3), [("quad", np.stack(corners, axis=-1).reshape(-1, 4))])


def upright_tubes(
    centres: Array, depths: Array, radii: Array | float, sides: int = 16
) -> tuple[meshio.Mesh, Indices, Indices]:
    """A vertical tube, closed at both ends, about each (x, y) of `centres`, with a ring at each depth.

    Also returns, for each point, the index of its tube and of its depth, to spread values over the surface.
    """
    ring = np.concatenate([[0], np.arange(len(depths)), [len(depths) - 1]])
    radius = np.broadcast_to(radii, len(depths))[ring] * np.concatenate([[0], np.ones(len(depths)), [0]])
    angle = np.linspace(0, 2 * np.pi, sides + 1)
    shape = np.broadcast_arrays(np.outer(radius, np.cos(angle)), np.outer(radius, np.sin(angle)), -depths[ring, None])
    points = np.stack(shape, axis=-1) + np.pad(centres, ((0, 0), (0, 1)))[:, None, None, :]
    tube, row, _ = np.indices(points.shape[:-1]).reshape(3, -1)
    return sheets(points), tube, ring[row]


def box(low: Sequence[float], high: Sequence[float]) -> meshio.Mesh:
    """The six faces of a box between two corners."""
    points = np.where(np.indices((2, 2, 2)).reshape(3, -1).T, high, low).astype(float)
    faces = [[0, 1, 3, 2], [4, 6, 7, 5], [0, 4, 5, 1], [2, 3, 7, 6], [0, 2, 6, 4], [1, 5, 7, 3]]
    return meshio.Mesh(points, [("quad", np.array(faces))])
