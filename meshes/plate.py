"""A raft's plate, as the rectangles of a grid that it covers."""

import meshio
import numpy as np

from cases.arrays import Array
from cases.parts.rafts.polygons import lattice

CORNERS = np.array([[0, 0], [1, 0], [1, 1], [0, 1]])


def plate_mesh(x: Array, y: Array, kept: np.ndarray) -> meshio.Mesh:
    """The cells that are `kept`, which like the points run along y first. Each point keeps its "node" in the grid."""
    first = np.arange(len(x) * len(y)).reshape(len(x), -1)[:-1, :-1].ravel()[kept]
    nodes, cells = np.unique(first[:, None] + CORNERS @ [len(y), 1], return_inverse=True)
    return meshio.Mesh(lattice(x, y)[nodes], [("quad", cells.reshape(-1, 4))], {"node": nodes})
