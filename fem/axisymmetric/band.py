"""Solve one system after another whose entries lie in the same places near the diagonal."""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import sparse
from scipy.linalg import lapack

from cases.arrays import Array, Indices


class Band:
    """LAPACK's storage of a matrix with `width` diagonals on each side, and entries at `rows` and `columns`.

    Each column is stored in turn. Cholesky's method, for a `symmetric` matrix, keeps it from the diagonal down.
    LU keeps it all, with `width` more places above it for the rows that pivoting exchanges.
    """

    def __init__(self, rows: Indices, columns: Indices, size: int, width: int, *, symmetric: bool) -> None:
        self.size, self.width, self.symmetric = size, width, symmetric
        self.above = 0 if symmetric else 2 * width
        self.height = self.above + 1 + width
        self.kept, self.places = self._locate(rows, columns)

    def _locate(self, rows: Indices, columns: Indices) -> tuple[Indices, Indices]:
        """Which entries are stored, and where."""
        down = self.above + rows - columns
        kept = np.flatnonzero(down >= 0)
        return kept, columns[kept].astype(np.intp) * self.height + down[kept]

    def factorise(self, entries: Array, added: sparse.coo_array) -> Callable[[Array], Array]:
        """A solver for the sum of `entries` and `added`. Raises `LinAlgError` if that has no factors."""
        stored, (kept, places) = np.zeros(self.size * self.height), self._locate(added.row, added.col)
        stored[self.places] = entries[self.kept]
        np.add.at(stored, places, added.data[kept])
        band, width = stored.reshape(self.size, self.height).T, self.width
        if self.symmetric:
            factors, failed = lapack.dpbtrf(band, lower=True, overwrite_ab=True)
            substitute = partial(lapack.dpbtrs, factors, lower=True)
        else:
            factors, pivots, failed = lapack.dgbtrf(band, width, width, overwrite_ab=True)
            substitute = partial(lapack.dgbtrs, factors, width, width, ipiv=pivots)
        if failed:
            raise np.linalg.LinAlgError(f"no pivot in equation {failed}")
        return lambda right: substitute(right)[0]
