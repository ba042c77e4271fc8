"""The geometry of raked piles. Axes are x, y and the depth z, which are right-handed."""

from collections.abc import Iterator

import numpy as np

from cases.arrays import Array

_NAMED_CROSSINGS = 3


def pile_axes(slopes: Array) -> Array:
    """For each pile, three unit vectors as rows: x and y, turned with it the shortest way, and then its axis."""
    along = np.column_stack([slopes, np.ones(len(slopes))])
    along /= np.linalg.norm(along, axis=1, keepdims=True)
    across = np.eye(3)[:2] - along[:, :2, None] * ((along + np.eye(3)[2]) / (1 + along[:, 2:]))[:, None]
    return np.concatenate([across, along[:, None]], axis=1)


def _dot(a: Array, b: Array) -> Array:
    return np.asarray(np.sum(a * b, axis=-1))


def _nearest(offset: Array, own: Array, others: Array) -> tuple[Array, Array]:
    """The least distance between a segment and each of some others, and the share of its own length at which that is.

    `own` and `others` run from head to toe, and the others' heads are at `offset` from its own.
    """
    skew = np.cross(own, others)
    share = _dot(np.cross(offset, others), skew) / np.maximum(_dot(skew, skew), 1e-12)
    other_share = (_dot(share.clip(0, 1)[:, None] * own - offset, others) / _dot(others, others)).clip(0, 1)
    target = offset + other_share[:, None] * others
    share = (target @ own / (own @ own)).clip(0, 1)
    return np.linalg.norm(target - share[:, None] * own, axis=1), share


def crossings(points: Array, slopes: Array, lengths: Array, diameters: Array, free_length: float) -> Iterator[str]:
    """A message for each of the first few piles whose shaft meets a later one's."""
    along = pile_axes(slopes)[:, 2]
    spans, heads = along * (lengths + free_length / along[:, 2])[:, None], np.pad(points, ((0, 0), (0, 1)))
    found = 0
    for pile in range(len(points) - 1):
        gaps, shares = _nearest(heads[pile + 1 :] - heads[pile], spans[pile], spans[pile + 1 :])
        needed = (diameters[pile] + diameters[pile + 1 :]) / 2
        if gaps[at := int(np.argmin(gaps / needed))] < needed[at] * (1 - 1e-6):
            yield (
                f"piles {pile} and {pile + 1 + at} cross (counting from 0): {shares[at] * spans[pile, 2]:.3g} m below "
                f"the cap their axes are {gaps[at]:.2f} m apart, and need {needed[at]:g} m. Check the signs, as a "
                "rake points from the head toward the toe"
            )
            if (found := found + 1) == _NAMED_CROSSINGS:
                return
