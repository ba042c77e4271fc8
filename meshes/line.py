"""Line meshes along a pile."""

from collections.abc import Sequence

import meshio
import numpy as np
from numpy.typing import ArrayLike

from cases.arrays import Array
from cases.errors import OutOfScopeError

MOST_ELEMENTS = 400_000


def line_mesh(boundaries: Sequence[float] | Array, sizes: ArrayLike, refinement: int = 0) -> meshio.Mesh:
    """Two-node elements down the z axis, with a node at every boundary.

    `sizes` is the longest element of each interval, and each level of `refinement` halves every element. A point's z
    is its depth, and the cell data "interval" says which interval an element lies in.
    """
    wanted = np.ceil(np.diff(boundaries) / np.asarray(sizes) - 1e-9).clip(1) * 2**refinement
    if not wanted.sum() <= MOST_ELEMENTS:
        raise OutOfScopeError(f"the line mesh would need {wanted.sum():.3g} elements; the limit is {MOST_ELEMENTS:,}")
    counts = wanted.astype(int)
    nodes = np.arange(counts.sum() + 1)
    points = np.zeros((len(nodes), 3))
    points[:, 2] = np.interp(nodes, np.concatenate([[0], np.cumsum(counts)]), boundaries)
    interval = np.repeat(np.arange(len(counts)), counts)
    return meshio.Mesh(points, [("line", np.column_stack([nodes[:-1], nodes[1:]]))], cell_data={"interval": [interval]})
