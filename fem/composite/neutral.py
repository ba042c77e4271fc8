"""The neutral plane of a slip known at nodes."""

import numpy as np

from cases.arrays import Array
from cases.composite.case import NEUTRAL_BAND


def neutral_depth(depth: Array, slip: Array, axial_force: Array) -> float | None:
    """Where the slip turns from negative to positive; of several such depths, the one with the largest force."""
    negligible = NEUTRAL_BAND * np.abs(slip).max()
    moving = np.flatnonzero(np.abs(slip) > negligible)
    turns = np.flatnonzero((slip[moving[:-1]] < 0) & (slip[moving[1:]] > 0))
    if not len(turns):
        return None

    def depth_of(node: np.ndarray, level: float) -> Array:
        return np.asarray(depth[node] + np.diff(depth)[node] * (level - slip[node]) / np.diff(slip)[node])

    middles = (depth_of(moving[turns], -negligible) + depth_of(moving[turns + 1] - 1, negligible)) / 2
    return float(middles[np.argmax(np.interp(middles, depth, axial_force))])
