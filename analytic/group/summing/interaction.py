"""The matrix Su·αᵢⱼ of a group, which is known by its products and never factorised."""

from functools import cached_property

import numpy as np
from scipy import linalg

from analytic.group.summing.conjugate_gradients import projected_conjugate_gradients
from analytic.group.summing.direct_sum import DirectSum
from analytic.group.summing.factor_table import FactorTable, Tabulate
from analytic.group.summing.grid_sum import GridSum
from analytic.group.summing.least_eigenvalue import least_eigenvalue, self_balanced
from analytic.group.summing.preconditioners import Landmarks, Precondition, Tents
from analytic.group.summing.sharing import Redistribution
from cases.arrays import Array, Indices
from cases.errors import OutOfScopeError
from cases.group.layout import Group

MOST_DIRECT = 20_000
"""Piles that are summed pair by pair, in 1.6 GB. Folders with up to so many must verify to 1e-6, which grids miss."""
_SAMPLE, _GRID_TOLERANCE = 50, 4e-5
"""Piles at which the grids are checked, and their error as a share of Su Q. The loads' error is up to twice that."""
_SAME_DIAGONAL = 1.3
"""Within this factor, an older preconditioner costs fewer iterations than a new one takes to make."""
_MOST_DENSE = 500
"""Up to this many piles, all the eigenvalues of the full matrix cost less than an iteration for one."""


class Interaction:
    """The matrix A. Each pile is of one of `kinds`, which have these `unit_settlements` and `diameters`.

    `added_flexibility` is its diagonal, which the paper has as zero. Systems are solved by conjugate gradients.
    """

    def __init__(
        self, unit_settlements: Array, diameters: Array, tabulate: Tabulate, group: Group, kinds: Indices
    ) -> None:
        self._unit_settlements, self._kinds, self.added_flexibility = unit_settlements, kinds, 0.0
        self._points, self.on_grids = group.centred(), group.count > MOST_DIRECT
        closest, furthest = (group.spacings().min(), group.width) if group.count > 1 else (1.0, 1.0)  # any will do
        self._last: tuple[Array, Precondition] | None = None
        self._sum: DirectSum | GridSum
        if self.on_grids:  # whose nodes lie beyond the piles
            self._table = FactorTable(tabulate, len(diameters), closest, 2 * furthest)
            self._sum = GridSum(self._table, self._points, kinds, diameters[kinds])
            self._require_accurate_grids()
        else:
            self._table = FactorTable(tabulate, len(diameters), closest, furthest)
            self._sum = DirectSum(self._table, self._points, kinds)

    def _require_accurate_grids(self) -> None:
        """Under even loads, sum a sample of the piles directly, with one of each kind among them."""
        kinds, count = self._kinds, len(self._kinds)
        first_of_kind = np.unique(kinds, return_index=True)[1]
        sample = np.append(np.random.default_rng(0).integers(count, size=_SAMPLE), first_of_kind)
        rows = self._table.between(self._points, kinds, sample, slice(None))
        rows[np.arange(len(sample)), sample] = 0.0
        errors = np.abs((self._sum @ np.ones(count))[sample] - rows.sum(axis=1)) / self._unit_settlements[kinds[sample]]
        if not errors.max() <= _GRID_TOLERANCE:
            raise OutOfScopeError(
                f"α is too uneven here to sum on a grid, which misses by {errors.max():.0e} of a pile's load; "
                f"give at most {MOST_DIRECT:,} piles in group.grid or group.positions, which are then summed directly"
            )

    def __matmul__(self, forces: Array) -> Array:
        return self._sum @ forces + self.added_flexibility * forces

    def most_cancelled(self, modes: Array, bearable: float, diagonal: Array | float = 0.0) -> float:
        """Minus the least eigenvalue, with a `diagonal` added, over pile loads that balance among themselves.

        It may be rough where it is well under what is `bearable`.
        """
        if len(modes) <= _MOST_DENSE:
            matrix = self._table.between(self._points, self._kinds, slice(None), slice(None))
            np.fill_diagonal(matrix, diagonal)
            return -float(linalg.eigvalsh(self_balanced(modes, self_balanced(modes, matrix).T))[0])

        def product(forces: Array) -> Array:
            return self @ forces + diagonal * forces

        precondition = self._far_field.inverse(np.maximum(bearable + diagonal, self._unit_settlements[self._kinds]))
        return -least_eigenvalue(product, precondition, modes, -bearable)

    @cached_property
    def _far_field(self) -> Landmarks | Tents:
        piles = self._table, self._points, self._kinds
        return Tents(*piles) if self.on_grids else Landmarks(*piles, self._unit_settlements)

    def preconditioner(self, tangent: Array) -> Precondition:
        """Nearly the inverse of 1/tangent + A. The last one serves again while the tangents are near its own."""
        diagonal = 1 / tangent + self.added_flexibility
        if self._last is None or np.abs(np.log(diagonal / self._last[0])).max() > np.log(_SAME_DIAGONAL):
            self._last = diagonal, self._far_field.inverse(diagonal)
        return self._last[1]

    def redistribute(self, tangent: Array, modes: Array, residual: Array, accuracy: float) -> Redistribution:
        """See `Flexibility.redistribute`."""
        precondition = self.preconditioner(tangent)
        return projected_conjugate_gradients(self.__matmul__, tangent, precondition, modes, residual, accuracy)
