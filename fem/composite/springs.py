"""Shaft springs between two columns of linear elements, and the limit friction that they carry."""

from dataclasses import astuple, dataclass

import numpy as np

from cases.arrays import Array
from cases.composite.case import CompositeGround
from fem.assembly import TWO_POINT_GAUSS


def shaft_laws(case: CompositeGround) -> Array:
    """Rows of adhesion, friction and limit slip, with a column for each slice along the pile."""
    shafts = (part.layer.shaft for part in case.slices())
    return np.array([(shaft.adhesion, shaft.friction, shaft.limit_slip) for shaft in shafts]).T


def decay_rates(case: CompositeGround) -> Array:
    """How fast, at most, the slip can change with depth in each slice, per metre. It sizes the elements."""
    pile, parts, (adhesion, friction, limit_slip) = case.pile, case.slices(), shaft_laws(case)
    limit = adhesion + friction * (max(case.loads) + case.effective_stress(np.array([part.bottom for part in parts])))
    soil = case.soil_area * np.array([part.layer.column_modulus for part in parts])
    elastic = np.sqrt(limit / limit_slip * pile.perimeter * (1 / (pile.modulus * pile.section_area) + 1 / soil))
    return np.asarray(elastic + friction * pile.perimeter / case.soil_area)


def mobilised(ratio: Array) -> tuple[Array, Array]:
    """∫ N clip(w) dξ over each element and its derivative, for w = slip/limit_slip given at both nodes.

    An element is cut where it starts to slip, so the integrals are exact and the kink costs no accuracy.
    """
    first, change = ratio[:, 0], ratio[:, 1] - ratio[:, 0]
    safe = np.where(np.abs(change) > 1e-30, change, 1e-30)
    low, high = np.clip((-1 - first) / safe, 0, 1), np.clip((1 - first) / safe, 0, 1)
    start, end = np.minimum(low, high), np.maximum(low, high)
    points, weight = start[:, None] + (end - start)[:, None] * TWO_POINT_GAUSS, (end - start) / 2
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


def find_core(depth: Array, ratio: Array, slope: Array, limit: Array) -> ElasticCore:
    """The core of one stratum, from its nodes' slip/limit_slip, slope of the slip, and local limit friction.

    If all of the stratum slips, the core is empty, and lies where the slip is least.
    """
    upper, lower = ratio * np.sign(ratio[0]) - 1, ratio * np.sign(ratio[-1]) - 1
    top, bottom, empty = float(depth[0]), float(depth[-1]), upper.min() >= 0 or lower.min() >= 0
    if upper[0] >= 0 and not empty:
        top = _passes(depth, upper, int(np.flatnonzero(upper < 0)[0]) - 1)
    if lower[-1] >= 0 and not empty:
        bottom = _passes(depth, lower, int(np.flatnonzero(lower < 0)[-1]))
    crosses, held = (ratio[0] > 0) != (ratio[-1] > 0), np.interp([top, bottom], depth, limit).clip(0)
    growth = (ratio if crosses else slope) * np.sign(ratio[-1])
    if not (crosses or empty):  # the friction jumps at the turn, so the slope has a kink there; this straightens it
        growth = growth * np.where(growth < 0, held[1], held[0]).clip(1e-12)
    if growth[0] >= 0 or growth[-1] <= 0:
        turn = top if growth[0] >= 0 else bottom
    else:
        turn = min(max(_passes(depth, growth, int(np.argmax(growth > 0)) - 1), top), bottom)
    return ElasticCore(turn, turn, turn, 0.0, 0.0) if empty else ElasticCore(top, turn, bottom, *held)


class CoreTracker:
    """Follows one stratum's core from solve to solve.

    Where the limit friction varies much, each new core can overshoot by more than the last. So each of its depths goes
    only a share of the way, and that share is halved whenever the depth turns back.
    """

    def __init__(self) -> None:
        self._depths: Array | None = None
        self._moves, self._shares = np.zeros(3), np.ones(3)
        self.settled = False

    def find(self, depth: Array, ratio: Array, slope: Array, limit: Array) -> ElasticCore | None:
        """The core to hold in the next solve, if there is one. The arguments are those of `find_core`."""
        found = np.array(astuple(find_core(depth, ratio, slope, limit))[:3])
        moves = found - (found if self._depths is None else self._depths)
        overshoots = moves * self._moves < 0
        self._shares = np.minimum(self._shares * np.where(overshoots, 0.5, 1.1), 1.0)
        self._depths, self._moves = found - (1 - self._shares) * moves, moves
        self.settled = bool(np.abs(moves[::2]).max() <= 1e-5 * np.ptp(depth))
        top, turn, bottom = self._depths.tolist()
        held = np.interp([top, bottom], depth, limit).clip(0)
        return ElasticCore(top, min(max(turn, top), bottom), bottom, *held) if top < bottom else None
