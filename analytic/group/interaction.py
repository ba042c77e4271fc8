"""The matrix Su·αᵢⱼ of a group, in half the memory of a full one and never factorised."""

from collections.abc import Callable
from functools import cached_property

import numpy as np
from scipy import linalg
from scipy.sparse.linalg import LinearOperator, eigsh
from scipy.spatial.distance import cdist

from analytic.group.conjugate_gradients import LowRankPreconditioner, projected_conjugate_gradients
from cases.arrays import Array, Indices
from cases.group.layout import Group

_STRIP_ROWS = 32
"""Rows stored together: few enough that a strip stays in the processor's cache for both of its products."""
_TABLE_STEPS = 2**14
"""Steps in ln s² of the table of Su·α. Straight lines between them are good to 1e-7."""
_TABLE_ENTRIES = 2**20
"""Over all pairs of kinds. With many kinds the steps are fewer, and still good to 1e-5."""
_MOST_DENSE = 500
"""Up to this many piles, all the eigenvalues of the full matrix cost less than an iteration for one."""
_LANDMARKS_PER_ROOT = 5
"""The far field is taken from this many times √n piles, so the preconditioner costs less than a product with A."""
_LEAST_EIGENVALUE = 0.02
"""As a share of Su. A weaker mode of the far field is lost beside the diagonal, and would magnify errors."""


Tabulate = Callable[[Array], Array]
"""Su·α at given spacings, as (kind of one pile, kind of the other, spacing)."""


class Interaction:
    """The matrix A, as strips of its lower triangle: 4 n² bytes in all. Each pile is of one of `kinds`.

    `added_flexibility` is its diagonal, which the paper has as zero. Systems are solved by conjugate gradients. The far
    field is smooth, so a few hundred piles span it (a Nyström approximation), and with that as the preconditioner the
    iterations hardly grow with the group.
    """

    def __init__(self, unit_settlements: Array, tabulate: Tabulate, group: Group, kinds: Indices) -> None:
        self._unit_settlements, self._kinds, self.added_flexibility = unit_settlements, kinds, 0.0
        count, points = len(unit_settlements), group.centred()
        closest, furthest = (group.spacings().min(), group.width) if group.count > 1 else (1.0, 1.0)  # any will do
        self._steps = min(_TABLE_STEPS, _TABLE_ENTRIES // count**2)
        # The table runs a little past both ends of the piles' distances, so that rounding cannot leave it.
        nearest, log_span = 0.99 * closest, 2 * np.log(furthest / closest) + 0.1
        self._points, self._steps_per_log = points / nearest, self._steps / log_span
        table = tabulate(nearest * np.exp(np.arange(self._steps + 1) / self._steps_per_log / 2))
        slopes = np.diff(table)
        self._slopes, self._offsets = slopes.ravel(), (table[..., :-1] - slopes * np.arange(self._steps)).ravel()
        self._strips = []
        for first in range(0, len(points), _STRIP_ROWS):
            strip = self._between(slice(first, first + _STRIP_ROWS), slice(first + _STRIP_ROWS))
            strip[:, first:] = np.tril(strip[:, first:], -1)
            self._strips.append(strip)

    def _between(self, rows: slice, columns: slice | list[int]) -> Array:
        """Su·α between two sets of piles. One array is worked in place: s², its position in the table, then Su·α."""
        entries = cdist(self._points[rows], self._points[columns], "sqeuclidean")
        np.log(np.maximum(entries, 1.0, out=entries), out=entries)
        entries *= self._steps_per_log
        index = entries.astype(np.intp)
        if (count := len(self._unit_settlements)) > 1:
            index += self._steps * (count * self._kinds[rows, None] + self._kinds[columns])
        entries *= self._slopes.take(index, mode="clip")
        entries += self._offsets.take(index, mode="clip")
        return np.asarray(entries)

    def __matmul__(self, forces: Array) -> Array:
        settlements = self.added_flexibility * forces
        for strip in self._strips:
            last = strip.shape[1]
            rows = slice(last - len(strip), last)
            settlements[rows] += strip @ forces[:last]
            settlements[:last] += forces[rows] @ strip
        return settlements

    def most_cancelled(self, modes: Array, diagonal: Array | float = 0.0) -> float:
        """Minus the least eigenvalue, with a `diagonal` added, over pile loads that balance among themselves."""
        count = len(modes)
        if count <= _MOST_DENSE:
            matrix = self._between(slice(None), slice(None))
            np.fill_diagonal(matrix, diagonal)
            return -float(linalg.eigvalsh(_self_balanced(modes, _self_balanced(modes, matrix).T))[0])

        def product(forces: Array) -> Array:
            balanced = _self_balanced(modes, forces)
            return _self_balanced(modes, self @ balanced + diagonal * balanced)

        operator = LinearOperator((count, count), product, dtype=float)
        start = np.random.default_rng(0).standard_normal(count)  # seeded, so that every run gives the same digits
        # Three digits do beside a margin of 5%. The least eigenvalues lie close together, and need a wide basis.
        return -float(eigsh(operator, 1, which="SA", v0=start, ncv=60, tol=1e-3, return_eigenvectors=False)[0])

    def _landmarks(self) -> list[int]:
        """Piles spread over the group: each next one is the furthest from all those chosen."""
        (x, y), chosen = self._points.T.copy(), [0]
        squared_distance = np.full(len(x), np.inf)
        for _ in range(min(len(x), int(_LANDMARKS_PER_ROOT * len(x) ** 0.5)) - 1):
            np.minimum(squared_distance, (x - x[chosen[-1]]) ** 2 + (y - y[chosen[-1]]) ** 2, out=squared_distance)
            chosen.append(int(squared_distance.argmax()))
        return chosen

    @cached_property
    def _far_field(self) -> Array:
        """U such that U Uᵀ is near the matrix with Su on its diagonal."""
        landmarks = self._landmarks()
        columns = self._between(slice(None), landmarks)
        columns[landmarks, np.arange(len(landmarks))] = self._unit_settlements[self._kinds[landmarks]]
        eigenvalues, eigenvectors = linalg.eigh(columns[landmarks])
        kept = eigenvalues > _LEAST_EIGENVALUE * self._unit_settlements.min()
        return np.asarray(columns @ (eigenvectors[:, kept] / np.sqrt(eigenvalues[kept])))

    def preconditioner(self, tangent: Array) -> LowRankPreconditioner:
        """Nearly the inverse of 1/tangent + A."""
        return LowRankPreconditioner(1 / tangent + self.added_flexibility, self._far_field)

    def redistribute(self, tangent: Array, modes: Array, residual: Array, accuracy: float) -> tuple[Array, Array]:
        """See `Flexibility.redistribute`."""
        precondition = self.preconditioner(tangent)
        return projected_conjugate_gradients(self.__matmul__, tangent, precondition, modes, residual, accuracy)


def _self_balanced(modes: Array, forces: Array) -> Array:
    """The part of the pile loads that has no resultant force or moment."""
    return forces - modes @ (modes.T @ forces) / len(modes)
