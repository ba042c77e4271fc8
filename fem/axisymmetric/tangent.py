"""Factorise a stiffness matrix, which need not be symmetric."""

from collections.abc import Callable

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from cases.arrays import Array

_ASYMMETRY = 1e-13
"""A difference from the transpose below this share of the largest entry is rounding."""


def factorise(matrix: sparse.sparray) -> Callable[[Array], Array]:
    """LU factors that pivot on the diagonal, so that the ordering by minimum degree holds."""
    try:
        options = {"SymmetricMode": True}
        solve: Callable[[Array], Array] = splu(matrix.tocsc(), "MMD_AT_PLUS_A", 0.0, options=options).solve
    except RuntimeError as error:
        raise np.linalg.LinAlgError(str(error)) from None
    return solve


def is_symmetric(matrix: sparse.coo_array) -> bool:
    """Whether each entry cancels its mirror image."""
    low, high = np.sort([matrix.row, matrix.col], axis=0).astype(np.intp)
    pair = np.unique(low * matrix.shape[0] + high, return_inverse=True)[1]
    differences = np.bincount(pair, matrix.data * np.sign(matrix.row - matrix.col))
    return bool(np.abs(differences).max(initial=0) <= _ASYMMETRY * np.abs(matrix.data).max(initial=0))
