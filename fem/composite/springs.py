"""Shaft springs between two columns of linear elements, and the limit friction that they carry."""

from dataclasses import dataclass

import numpy as np

from cases.solution import Array

_GAUSS = np.array([0.5 - 0.5 / np.sqrt(3), 0.5 + 0.5 / np.sqrt(3)])


def mobilised(ratio: Array) -> tuple[Array, Array]:
    """∫ N clip(w) dξ over each element and its derivative, for w = slip/limit_slip given at both nodes.

    An element is cut where it starts to slip, so the integrals are exact and the kink costs no accuracy.
    """
    first, change = ratio[:, 0], ratio[:, 1] - ratio[:, 0]
    safe = np.where(np.abs(change) > 1e-30, change, 1e-30)
    low, high = np.clip((-1 - first) / safe, 0, 1), np.clip((1 - first) / safe, 0, 1)
    start, end = np.minimum(low, high), np.maximum(low, high)
    points, weight = start[:, None] + (end - start)[:, None] * _GAUSS, (end - start) / 2
    inside = first[:, None] + change[:, None] * points
    before, after = np.clip(first, -1, 1), np.clip(ratio[:, 1], -1, 1)
    total = before * start + weight * (inside[:, 0] + inside[:, 1]) + after * (1 - end)
    moment = before * start**2 / 2 + weight * (inside * points).sum(axis=1) + after * (1 - end**2) / 2
    width, mean, square = end - start, (end**2 - start**2) / 2, weight * (points**2).sum(axis=1)
    slope = np.stack([width - 2 * mean + square, mean - square, mean - square, square], axis=1).reshape(-1, 2, 2)
    return np.column_stack([total - moment, moment]), slope


@dataclass(frozen=True)
class ElasticCore:
    """The stretch of a stratum that does not slip, where Qi's idealisation holds the limit friction constant.

    It is `upper` from `top` to `turn`, where the slip is least, and `lower` from there to `bottom`.
    """

    top: float
    turn: float
    bottom: float
    upper: float
    lower: float


def _passes(depth: Array, values: Array, index: int) -> float:
    """Where `values` is zero between two nodes."""
    return float(depth[index] + (depth[index + 1] - depth[index]) * values[index] / (values[index] - values[index + 1]))


def find_core(depth: Array, ratio: Array, slope: Array, limit: Array) -> ElasticCore | None:
    """The core of one stratum, from its nodes' slip/limit_slip, slope of the slip, and local limit friction."""
    upper, lower = ratio * np.sign(ratio[0]) - 1, ratio * np.sign(ratio[-1]) - 1
    if upper.min() >= 0 or lower.min() >= 0:
        return None
    top = _passes(depth, upper, int(np.flatnonzero(upper < 0)[0]) - 1) if upper[0] >= 0 else float(depth[0])
    bottom = _passes(depth, lower, int(np.flatnonzero(lower < 0)[-1])) if lower[-1] >= 0 else float(depth[-1])
    crosses = (ratio[0] > 0) != (ratio[-1] > 0)
    held = np.interp([top, bottom], depth, limit).clip(0)
    growth = (ratio if crosses else slope) * np.sign(ratio[-1])
    if not crosses:  # the friction jumps where the slip turns, so the slope has a kink there; this straightens it
        growth = growth * np.where(growth < 0, held[1], held[0]).clip(1e-12)
    if growth[0] >= 0 or growth[-1] <= 0:
        turn = top if growth[0] >= 0 else bottom
    else:
        turn = min(max(_passes(depth, growth, int(np.argmax(growth > 0)) - 1), top), bottom)
    return ElasticCore(top, turn, bottom, *held)


class CoreTracker:
    """Follows one stratum's core from solve to solve.

    Where the limit friction varies much, each new core can overshoot by more than the last. So the core is found in a
    state that moves only part of the way to the latest one, by Aitken's relaxation.
    """

    def __init__(self) -> None:
        self._state: Array | None = None
        self._move: Array | None = None
        self._share = self._most = 1.0

    def find(self, depth: Array, ratio: Array, slope: Array, limit: Array) -> ElasticCore | None:
        """The core to hold in the next solve. The arguments are those of `find_core`, at the same depths each time."""
        state = np.array([ratio, slope, limit])
        if self._state is not None:
            move = state[1] - self._state[1]
            if self._move is not None and (change := move - self._move).any():
                self._most *= 0.7 if move @ self._move < 0 and move @ move > self._move @ self._move else 1.0
                aitken = abs(self._share * (self._move @ change) / (change @ change))
                self._share = max(min(aitken, self._most), 0.02)
            self._move, state = move, self._state + self._share * (state - self._state)
        self._state = state
        return find_core(depth, *state)
