"""Qi's two-stiffness idealisation in a finite element model: find where the shaft does not slip, and hold it there."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cases.arrays import Array
from cases.errors import NoSolutionError

_MOST_PASSES = 600
"""A limit that overshoots closes in no faster than by bisection, and the strata disturb each other."""
_DEPTH_TOLERANCE = 1e-5
"""A core has settled when its ends move by less than this share of the stratum, a hundredth of what is verified."""
_SLIP_TOLERANCE, _ROUNDING = 1e-8, 1e-12
"""The answer stands still within the first share of the slip, plus the second of the displacements it is taken from."""
_RELAXATION_CUT, _RELAXATION_GROWTH = 0.5, 1.1
"""Halving at each reversal closes in as bisection does. The slow regrowth lets a limit follow when another moves."""


class Stratum(NamedTuple):
    """At depths through one stratum: the slip over the limit slip, the slip's slope, and the local limit friction."""

    depth: Array
    ratio: Array
    slope: Array
    limit: Array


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


Cores = Sequence[ElasticCore | None]
"""One for each stratum, or None where all of it slips."""


def hold_cores[State](
    state: State,
    strata: Callable[[State], Sequence[Stratum]],
    solve: Callable[[State, Cores], State],
    stands_still: Callable[[State, State], bool],
) -> State:
    """Find each core from the last answer and solve again with it held, until the answer and the cores stand still.

    `state` is a model's answer under the local law. `strata` reads an answer, and `solve` goes on from one.
    """
    trackers: list[CoreTracker] = []
    for _ in range(_MOST_PASSES):
        along = strata(state)
        trackers = trackers or [CoreTracker() for _ in along]
        cores = [tracker.next_core(stratum) for tracker, stratum in zip(trackers, along, strict=True)]
        previous, state = state, solve(state, cores)
        if stands_still(previous, state) and all(tracker.settled for tracker in trackers):
            return state
    raise NoSolutionError("the limits of the elastic zones do not settle")


def is_negligible(change: Array, slip: Array, displacement: Array) -> bool:
    """Whether a change from one pass to the next is too small to matter."""
    return bool(np.abs(change).max() <= _SLIP_TOLERANCE * np.abs(slip).max() + _ROUNDING * np.abs(displacement).max())


def _zero(depth: Array, values: Array, node: int) -> float:
    """Where `values` is zero between a node and the next."""
    return float(depth[node] + (depth[node + 1] - depth[node]) * values[node] / (values[node] - values[node + 1]))


def core_limits(stratum: Stratum) -> tuple[float, float, float]:
    """The top, turn and bottom of a stratum's core. If all of it slips, the three lie where the slip is least."""
    depth, ratio, slope, limit = stratum
    # How far the slip is past its limit, in the direction that it has at the stratum's top, and at its bottom.
    top_excess, bottom_excess = ratio * np.sign(ratio[0]) - 1, ratio * np.sign(ratio[-1]) - 1
    top, bottom, empty = float(depth[0]), float(depth[-1]), top_excess.min() >= 0 or bottom_excess.min() >= 0
    if top_excess[0] >= 0 and not empty:
        top = _zero(depth, top_excess, int(np.flatnonzero(top_excess < 0)[0]) - 1)
    if bottom_excess[-1] >= 0 and not empty:
        bottom = _zero(depth, bottom_excess, int(np.flatnonzero(bottom_excess < 0)[-1]))
    changes_sign = (ratio[0] > 0) != (ratio[-1] > 0)
    growth = (ratio if changes_sign else slope) * np.sign(ratio[-1])  # positive where the slip grows with depth
    if not (changes_sign or empty):  # the friction jumps at the turn, so the slope has a kink; this straightens it
        held = np.interp([top, bottom], depth, limit).clip(0)
        growth = growth * np.where(growth < 0, held[1], held[0]).clip(1e-12)
    if growth[0] >= 0 or growth[-1] <= 0:
        turn = top if growth[0] >= 0 else bottom
    else:
        turn = min(max(_zero(depth, growth, int(np.argmax(growth > 0)) - 1), top), bottom)
    return (turn, turn, turn) if empty else (top, turn, bottom)


class CoreTracker:
    """Follows one stratum's core from pass to pass.

    Where the limit friction varies much, each new core can overshoot by more than the last. So each of its depths goes
    only a share of the way, and that relaxation is cut whenever the depth turns back.
    """

    def __init__(self) -> None:
        self._depths: Array | None = None
        self._moves, self._relaxation = np.zeros(3), np.ones(3)
        self.settled = False

    def next_core(self, stratum: Stratum) -> ElasticCore | None:
        """The core to hold in the next pass, if there is one."""
        target = np.array(core_limits(stratum))
        moves = target - (target if self._depths is None else self._depths)
        factor = np.where(moves * self._moves < 0, _RELAXATION_CUT, _RELAXATION_GROWTH)
        self._relaxation = np.minimum(self._relaxation * factor, 1.0)
        self._depths, self._moves = target - (1 - self._relaxation) * moves, moves
        self.settled = bool(np.abs(moves[[0, 2]]).max() <= _DEPTH_TOLERANCE * np.ptp(stratum.depth))
        top, turn, bottom = self._depths.tolist()
        upper, lower = np.interp([top, bottom], stratum.depth, stratum.limit).clip(0)
        return ElasticCore(top, min(max(turn, top), bottom), bottom, upper, lower) if top < bottom else None
