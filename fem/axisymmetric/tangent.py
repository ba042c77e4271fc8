"""Factorise a stiffness matrix, which need not be symmetric."""

from collections.abc import Callable

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import SuperLU, splu

from cases.arrays import Array, Indices

_ASYMMETRY = 1e-13
"""A difference from the transpose below this share of the largest entry is rounding."""


def _factors(matrix: sparse.sparray, ordering: str) -> SuperLU:
    """They pivot on the diagonal, so that the ordering holds."""
    try:
        return splu(matrix.tocsc(), ordering, 0.0, options={"SymmetricMode": True})
    except RuntimeError as error:
        raise np.linalg.LinAlgError(str(error)) from None


def factorise(matrix: sparse.sparray, per_node: int = 1) -> Callable[[Array], Array]:
    """By LU factors, in the order of minimum degree.

    Zeros are kept between the unknowns of two nodes, so that each node's are taken together, which is far quicker.
    """
    matrix = matrix if per_node == 1 else sparse.csr_array(matrix).tobsr((per_node, per_node))
    solve: Callable[[Array], Array] = _factors(matrix, "MMD_AT_PLUS_A").solve
    return solve


def factorise_definite(matrix: sparse.csr_array, order: Indices) -> Callable[[Array], Array]:
    """The same in a given order, for a symmetric matrix. Raises `LinAlgError` unless it is positive definite."""
    factors, back = _factors(matrix[order][:, order].T, "NATURAL"), np.argsort(order)
    if not factors.U.diagonal().min() > 0:
        raise np.linalg.LinAlgError
    return lambda loads: np.asarray(factors.solve(loads[order])[back])


def is_symmetric(matrix: sparse.coo_array) -> bool:
    """Whether each entry cancels its mirror image."""
    low, high = np.sort([matrix.row, matrix.col], axis=0).astype(np.intp)
    pair = np.unique(low * matrix.shape[0] + high, return_inverse=True)[1]
    differences = np.bincount(pair, matrix.data * np.sign(matrix.row - matrix.col))
    return bool(np.abs(differences).max(initial=0) <= _ASYMMETRY * np.abs(matrix.data).max(initial=0))
