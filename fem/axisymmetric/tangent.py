"""Solve a tangent system that need not be symmetric."""

from collections.abc import Callable

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from cases.solution import Array


def factorise(matrix: sparse.sparray) -> Callable[[Array], Array]:
    """LU factors that pivot on the diagonal, so that the symmetric pattern's sparse ordering holds."""
    try:
        options = {"SymmetricMode": True}
        solve: Callable[[Array], Array] = splu(matrix.tocsc(), "MMD_AT_PLUS_A", 0.0, options=options).solve
    except RuntimeError as error:
        raise np.linalg.LinAlgError(str(error)) from None
    return solve
