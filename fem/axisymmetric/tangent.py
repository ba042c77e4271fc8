"""Factorise a stiffness matrix, which need not be symmetric."""

from collections.abc import Callable

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from cases.arrays import Array


def factorise(matrix: sparse.sparray, *, ordered: bool = False) -> Callable[[Array], Array]:
    """LU factors that pivot on the diagonal, so that a sparse ordering holds: minimum degree, unless `ordered`."""
    try:
        ordering, options = "NATURAL" if ordered else "MMD_AT_PLUS_A", {"SymmetricMode": True}
        solve: Callable[[Array], Array] = splu(matrix.tocsc(), ordering, 0.0, options=options).solve
    except RuntimeError as error:
        raise np.linalg.LinAlgError(str(error)) from None
    return solve
