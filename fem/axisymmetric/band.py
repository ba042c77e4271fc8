"""Solve one system after another whose entries lie in the same places near the diagonal."""

import numpy as np
from scipy import linalg, sparse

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

    def solve(self, entries: Array, added: sparse.coo_array, right: Array) -> Array:
        """Solve with the sum of `entries` and `added`. Raises `LinAlgError` if that has no factors."""
        stored, (kept, places) = np.zeros(self.size * self.height), self._locate(added.row, added.col)
        stored[self.places] = entries[self.kept]
        np.add.at(stored, places, added.data[kept])
        band = stored.reshape(self.size, self.height).T
        if self.symmetric:
            *_, solution, failed = linalg.lapack.dpbsv(band, right, lower=True, overwrite_ab=True)
        else:
            *_, solution, failed = linalg.lapack.dgbsv(self.width, self.width, band, right, overwrite_ab=True)
        if failed:
            raise np.linalg.LinAlgError(f"no pivot in equation {failed}")
        return np.asarray(solution)
