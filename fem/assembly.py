"""Sum element arrays into global ones, and solve narrow-banded systems."""

from contextlib import AbstractContextManager
from functools import cache

import numpy as np
from scipy import linalg, sparse
from threadpoolctl import ThreadpoolController

from cases.arrays import Array, Indices

TWO_POINT_GAUSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)
"""Along an element from 0 to 1. Each point has a weight of one half."""


_threads = cache(ThreadpoolController)


def gauss_points(edges: Array) -> tuple[Array, Array]:
    """Two points in each interval between `edges`, and their weights."""
    sizes = np.diff(edges)
    return (edges[:-1, None] + sizes[:, None] * TWO_POINT_GAUSS).ravel(), sizes.repeat(2) / 2


def one_thread() -> AbstractContextManager[object]:
    """NumPy and SciPy each bring a BLAS. An iteration takes turns between them, and their idle threads then slow it."""
    limited: AbstractContextManager[object] = _threads().limit(limits=1)
    return limited


def assemble_vector(dofs: Indices, vectors: Array, size: int) -> Array:
    """Add element vectors (element, dof) into one of `size` entries."""
    return np.asarray(np.bincount(dofs.ravel(), vectors.ravel(), size), dtype=float)


def assemble_matrix(dofs: Indices, matrices: Array, size: int) -> sparse.coo_array:
    """Element matrices (element, dof, dof) as one sparse matrix, whose repeated entries add up."""
    width = dofs.shape[1]
    rows, columns = np.repeat(dofs, width, axis=1).ravel(), np.tile(dofs, width).ravel()
    return sparse.coo_array((matrices.ravel(), (rows, columns)), shape=(size, size))


def solve_banded(matrix: sparse.coo_array, right: Array) -> Array:
    """Solve a system whose entries lie near the diagonal, in time proportional to its size."""
    size, offsets = len(right), matrix.row.astype(np.intp) - matrix.col
    half = int(np.abs(offsets).max())
    bands = np.bincount((half + offsets) * size + matrix.col, matrix.data, (2 * half + 1) * size)
    return np.asarray(linalg.solve_banded((half, half), bands.reshape(-1, size), right, check_finite=False))
