"""Σⱼ Su·α(sᵢⱼ) Qⱼ pair by pair, in half the memory of a full matrix."""

import numpy as np

from analytic.group.summing.factor_table import FactorTable
from cases.arrays import Array, Indices

_STRIP_ROWS = 32
"""Rows stored together: few enough that a strip stays in the processor's cache for both of its products."""


class DirectSum:
    """The matrix Su·αᵢⱼ with no diagonal, as strips of its lower triangle: 4 n² bytes in all."""

    def __init__(self, table: FactorTable, points: Array, kinds: Indices) -> None:
        self._strips = []
        for first in range(0, len(points), _STRIP_ROWS):
            strip = table.between(points, kinds, slice(first, first + _STRIP_ROWS), slice(first + _STRIP_ROWS))
            strip[:, first:] = np.tril(strip[:, first:], -1)
            self._strips.append(strip)

    def __matmul__(self, forces: Array) -> Array:
        settlements = np.zeros(len(forces))
        for strip in self._strips:
            last = strip.shape[1]
            rows = slice(last - len(strip), last)
            settlements[rows] += strip @ forces[:last]
            settlements[:last] += forces[rows] @ strip
        return settlements
