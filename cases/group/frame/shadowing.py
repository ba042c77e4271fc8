"""p-multipliers for any layout and any direction of load.

Table 7-1 of FHWA's GEC 9 (2018), after AASHTO, gives them by row for a load along the lines of a grid. Here a pile's
row follows from the piles that stand ahead of it, so that table holds on a grid, and turns with the load.
"""

import numpy as np

from cases.arrays import Array
from cases.group.bending import TABLED_SPACINGS

_TABLE = np.array([[0.8, 1.0], [0.4, 0.85], [0.3, 0.7]])
"""For the leading row, the second, and all that follow, at each of `TABLED_SPACINGS`."""
_SHADOW = np.cos(np.radians([60, 30]))
"""A pile shades another wholly within 30° of the load's line, as in staggered rows, and not at all beyond 60°."""
_SHADOW_ENDS = 6.5
"""In diameters. The table's last line reaches 1 here."""


def _by_row(spacings: Array) -> Array:
    """A multiplier for each line of the table. The lines run on up to 1, and below their start they run to 0."""
    (close, wide), (at_close, at_wide) = TABLED_SPACINGS, _TABLE.T[..., None, None]
    on_line = at_close + (at_wide - at_close) * (spacings - close) / (wide - close)
    return np.asarray(np.where(spacings < close, at_close * spacings / close, on_line).clip(max=1))


def p_multipliers(points: Array, diameters: Array, directions: Array) -> Array:
    """For piles that are each pushed along one of `directions`. One with no direction has every neighbour ahead."""
    offsets = points - points[:, None]
    distances, sizes = np.linalg.norm(offsets, axis=-1), np.linalg.norm(directions, axis=1, keepdims=True)
    np.fill_diagonal(distances, np.inf)
    cosines = np.einsum("ijk,ik->ij", offsets, directions) / distances / np.where(sizes, sizes, 1)
    ahead = np.interp(np.where(sizes, cosines, 1), _SHADOW, (0, 1))
    spacings = np.minimum(2 * distances / np.add.outer(diameters, diameters), _SHADOW_ENDS)
    leading, second, third = _by_row(spacings)
    shaded = np.max(ahead * np.interp(spacings, (TABLED_SPACINGS[1], _SHADOW_ENDS), (1, 0)), axis=1)
    unshaded, behind = leading.min(axis=1), second + shaded * (third - second)
    return np.asarray(unshaded - np.max(ahead * (unshaded[:, None] - behind).clip(0), axis=1))
