"""The tangent stiffness of a yielding body, and the solution of its equations.

    K = K_elastic + ∫ Bᵀ (D_tangent − D_elastic) B dV + K_supports

The integral is zero except where points yield, so only those elements are integrated again.
"""

from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from scipy import sparse

from cases.arrays import Array, Indices
from fem.axisymmetric.band import Band
from fem.axisymmetric.constraints import spreading
from fem.axisymmetric.continuum import Continuum
from fem.axisymmetric.ordering import row_by_row
from fem.axisymmetric.tangent import factorise, is_symmetric

_WIDEST_BAND = 500
"""Diagonals on each side of the main one. A band's work grows as their square, and past this sparse LU is quicker."""


class Softening(NamedTuple):
    """D_tangent − D_elastic, which must be symmetric, at some quadrature points of one block of elements."""

    block: int
    points: Indices
    moduli: Array


class TangentStiffness:
    """K between a body's equations, which it numbers anew. Its entries keep their places, so these are found once.

    The body's part is a list of entries at `rows` and `columns`. `slots` says where in that list each entry of each
    element's matrix is added.
    """

    def __init__(self, body: Continuum, equations: Indices) -> None:
        self.body, self.equations = body, row_by_row(body, equations)
        self.spread, self.count = spreading(self.equations), int(equations.max()) + 1
        self.gather = self.spread.T
        # An entry's place is column · count + row. Those of fixed unknowns share one past the end, which is dropped.
        numbers = [self.equations[block.dofs] for block in body.blocks]
        pairs = [(each[:, :, None], each[:, None, :]) for each in numbers]
        places = [np.where((row < 0) | (col < 0), self.count**2, col * self.count + row) for row, col in pairs]
        known, slots = np.unique(np.concatenate([*places, [self.count**2]], axis=None), return_inverse=True)
        by_block = np.split(slots, np.cumsum([each.size for each in places]))[:-1]
        self.slots = [own.reshape(each.shape) for own, each in zip(by_block, places, strict=True)]
        self.columns, self.rows = np.divmod(known[:-1], self.count)
        self.width = int((self.rows - self.columns).max())
        self.elastic = np.zeros(len(known))
        for block, moduli, slots in zip(body.blocks, body.moduli, self.slots, strict=True):
            np.add.at(self.elastic, slots.ravel(), block.matrices(moduli).ravel())
        self._band: Band | None = None

    def factorise(self, softenings: Iterable[Softening], supports: sparse.sparray | None) -> Callable[[Array], Array]:
        """The function r → K⁻¹ r. `supports` is K_supports between all the unknowns, and need not be symmetric."""
        solve = self._factors(self._entries(softenings), self._between_equations(supports))
        return lambda residual: self.spread @ solve(self.gather @ residual)

    def _factors(self, entries: Array, added: sparse.coo_array) -> Callable[[Array], Array]:
        width = int(np.abs(added.row - added.col).max(initial=self.width))
        if width > _WIDEST_BAND:
            starts = np.searchsorted(self.columns, np.arange(self.count + 1))
            return factorise(sparse.csc_array((entries, self.rows, starts), shape=added.shape) + added)
        if is_symmetric(added):
            with suppress(np.linalg.LinAlgError):  # near collapse, rounding can leave Cholesky a negative pivot
                return self._banded(width, symmetric=True).factorise(entries, added)
        return self._banded(width, symmetric=False).factorise(entries, added)

    def _entries(self, softenings: Iterable[Softening]) -> Array:
        """K_elastic + ∫ Bᵀ (D_tangent − D_elastic) B dV."""
        entries = self.elastic.copy()
        for index, points, moduli in softenings:
            block = self.body.blocks[index]
            element, point = np.divmod(points, block.volumes.shape[1])
            elements, which = np.unique(element, return_inverse=True)
            weighted = np.zeros((len(elements), block.volumes.shape[1], 4, 4))
            weighted[which, point] = moduli * block.volumes[element, point, None, None]
            operator = block.operator[elements]
            stresses = (weighted @ operator.reshape(*weighted.shape[:3], -1)).reshape(operator.shape)
            np.add.at(entries, self.slots[index][elements].ravel(), (operator.mT @ stresses).ravel())
        return entries[:-1]

    def _between_equations(self, supports: sparse.sparray | None) -> sparse.coo_array:
        """Tᵀ K_supports T."""
        shape = self.count, self.count
        if supports is None:
            return sparse.coo_array(shape)
        matrix = supports.tocoo()
        rows, columns = self.equations[matrix.row], self.equations[matrix.col]
        free = (rows >= 0) & (columns >= 0)
        return sparse.coo_array((matrix.data[free], (rows[free], columns[free])), shape=shape)

    def _banded(self, width: int, *, symmetric: bool) -> Band:
        if self._band is None or (self._band.width, self._band.symmetric) != (width, symmetric):
            self._band = Band(self.rows, self.columns, self.count, width, symmetric=symmetric)
        return self._band
