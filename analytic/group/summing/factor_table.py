"""Su·α between piles, read from a table that is fine enough for straight lines."""

from collections.abc import Callable

import numpy as np
from scipy.spatial.distance import cdist

from cases.arrays import Array, Indices

_STEPS = 2**14
"""Steps in ln s² of the table of Su·α. Straight lines between them are good to 1e-7."""
_ENTRIES = 2**20
"""Over all pairs of kinds. With many kinds the steps are fewer, and still good to 1e-5."""

Tabulate = Callable[[Array], Array]
"""Su·α at given spacings, as (kind of one pile, kind of the other, spacing)."""


class FactorTable:
    """Su·α for each two of `kind_count` kinds of pile, from the `closest` spacing to the `furthest`."""

    def __init__(self, tabulate: Tabulate, kind_count: int, closest: float, furthest: float) -> None:
        self.kind_count, self._steps = kind_count, min(_STEPS, _ENTRIES // kind_count**2)
        # The table runs a little past both ends, so that rounding cannot leave it.
        self._nearest, log_span = 0.99 * closest, 2 * np.log(furthest / closest) + 0.1
        self._widest, self._steps_per_log = (1.01 * furthest / self._nearest) ** 2, self._steps / log_span
        table = tabulate(self._nearest * np.exp(np.arange(self._steps + 1) / self._steps_per_log / 2))
        slopes = np.diff(table)
        self._slopes, self._offsets = slopes.ravel(), (table[..., :-1] - slopes * np.arange(self._steps)).ravel()

    def _read(self, entries: Array, kinds: Indices | int, other_kinds: Indices | int) -> Array:
        """One array is worked in place: s² over that of the table's start, its position in the table, then Su·α."""
        np.log(entries.clip(1.0, self._widest, out=entries), out=entries)
        entries *= self._steps_per_log
        index = entries.astype(np.intp)
        if self.kind_count > 1:
            index += self._steps * (self.kind_count * kinds + other_kinds)
        entries *= self._slopes.take(index, mode="clip")
        entries += self._offsets.take(index, mode="clip")
        return entries

    def at(self, squared_spacings: Array, kinds: Indices | int, other_kinds: Indices | int) -> Array:
        """Su·α, which is level beyond the table's ends. The kinds broadcast to the shape of the spacings."""
        return self._read(squared_spacings / self._nearest**2, kinds, other_kinds)

    def between(self, points: Array, kinds: Indices, rows: slice | Indices, columns: slice | list[int]) -> Array:
        """Su·α between two sets of the piles at `points`. A pile's entry with itself has no meaning."""
        squared = cdist(points[rows] / self._nearest, points[columns] / self._nearest, "sqeuclidean")
        return self._read(squared, kinds[rows, None], kinds[columns])
