"""The depths at which profiles are given. One that appears twice stands for the two sides of a jump."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from cases.arrays import Array, Indices


def stations(boundaries: Sequence[float], count: int = 120) -> Array:
    """Depths for reporting profiles: about `count` in all, crowded toward each boundary, where profiles turn fast.

    Inner boundaries appear twice, once for each side.
    """
    span = boundaries[-1] - boundaries[0]
    fewest = max(2, min(16, 8 * count // len(boundaries)))
    parts = []
    for top, bottom in pairwise(boundaries):
        steps = max(fewest, round(count * (bottom - top) / span))
        part = top + (bottom - top) * (1 - np.cos(np.arange(steps + 1) * (np.pi / steps))) / 2
        part[-1] = bottom
        parts.append(part)
    return np.concatenate(parts)


def strongest(boundaries: Array, jumps: Array, most: int, gap: float) -> Array:
    """The two ends, and up to `most` of the boundaries between: those with the largest jumps that lie `gap` apart."""
    kept = [boundaries[0], boundaries[-1]]
    for depth in boundaries[1:-1][np.argsort(-jumps.round(9), kind="stable")]:
        if len(kept) < most + 2 and np.abs(depth - kept).min() > gap:
            kept.append(depth)
    return np.sort(kept)


def locate(boundaries: Sequence[float] | Array, depths: Array) -> Indices:
    """The interval that holds each depth. Of a repeated depth, the first belongs above and the second below."""
    second = np.concatenate([[False], depths[1:] == depths[:-1]])
    above, below = np.searchsorted(boundaries, depths, "left"), np.searchsorted(boundaries, depths, "right")
    return np.minimum(np.maximum(np.where(second, below, above) - 1, 0), len(boundaries) - 2)
