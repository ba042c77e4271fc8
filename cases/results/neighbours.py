"""A first guess at the state under one load, from the states under its neighbours.

It only starts an iteration, which then meets its own equations to its own tolerance. So it shortens a series of loads
and changes no answer, wherever the answer is unique.
"""

from collections import deque

import numpy as np

from cases.arrays import Array

_KEPT = 128
"""The latest states. More would add little, and each is as large as the model."""
_USED = 12
"""The nearest states: a few times the four that fix a plane through a force and two moments."""
_FURTHEST = 10.0
"""The sizes of the weights add up to 1 between neighbours. Past this, a plane through them is no guide."""


class Neighbours:
    """The states that were solved, each by its `load`: the force, or all the resultants. Rest counts as one."""

    def __init__(self) -> None:
        self._solved = deque[tuple[Array, Array]](maxlen=_KEPT)

    def add(self, load: Array, state: Array) -> None:
        self._solved.append((load, state))

    def guess(self, load: Array) -> Array | None:
        """On a plane through the nearest states, or else the nearest itself. None before the first.

        Of all weights that give this load, these have the least Σ (weight · distance²)², as a plane's error grows so.

        >>> line = Neighbours()
        >>> for load in 1.0, 2.0:
        ...     line.add(np.array([load]), np.array([10 * load]))
        >>> line.guess(np.array([3.0])).round(6)
        array([30.])
        """
        if not self._solved:
            return None
        solved = [*self._solved, (0 * load, 0 * self._solved[0][1])]
        offsets = np.array([known for known, _ in solved]) - load
        distances = np.linalg.norm(offsets, axis=1)
        nearest = distances.argsort(kind="stable")[:_USED].tolist()
        states, least = [solved[index][1] for index in nearest], distances[nearest[0]]
        if not least:
            return states[0]
        closeness = (least / distances[nearest]) ** 2
        conditions = np.vstack([np.ones(len(nearest)), offsets[nearest].T / least]) * closeness
        weights = closeness * np.linalg.pinv(conditions, rtol=1e-6)[:, 0]
        is_plane = abs(weights.sum() - 1) < 1e-6 and np.abs(weights).sum() <= _FURTHEST
        return np.asarray(weights @ np.array(states)) if is_plane else states[0]
