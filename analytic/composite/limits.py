"""Find where the shaft slips: the zone limits that a solved set of zones implies."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from scipy.optimize import brentq

from analytic.composite.zones import Band, ElasticZone, SlipZone, Zone

_SLIP, _SLOPE = 0, 1
_NEWTON_ITERATIONS, _NEWTON_TOLERANCE = 6, 1e-9
"""In metres. Convergence is quadratic, so after a step this short the depth is exact, and a good start needs few."""
_RELAXATION_CUT, _RELAXATION_GROWTH = 0.5, 1.1
"""Halving at each reversal closes in as bisection does. The slow regrowth lets a limit follow when another moves."""


def _newton_root(zone: Zone, level: float, depth: float, top: float, bottom: float) -> float | None:
    """The depth where the slip passes `level`, from a first guess. None if the iteration strays or stalls."""
    for _ in range(_NEWTON_ITERATIONS):
        slip, slope = zone.state(depth)
        if not slope:
            return None
        step = (slip - level) / slope
        depth -= step
        if not top <= depth <= bottom:
            return None
        if abs(step) < _NEWTON_TOLERANCE:
            return float(depth)
    return None


def _root(zone: Zone, component: int, level: float, top: float, bottom: float) -> float:
    """The depth where the slip or its slope passes `level`.

    The slip's exact slope is at hand, so Newton's method goes first, from the chord's root. Brent's is the fallback.
    """
    at_top, at_bottom = zone.state(top)[component] - level, zone.state(bottom)[component] - level
    if (at_top > 0) == (at_bottom > 0):  # the root is within rounding of one end
        return top if abs(at_top) < abs(at_bottom) else bottom
    chord_root = top + (bottom - top) * at_top / (at_top - at_bottom)
    if component == _SLIP and (root := _newton_root(zone, level, chord_root, top, bottom)) is not None:
        return root
    return float(brentq(lambda z: zone.state(z)[component] - level, top, bottom, xtol=1e-13, disp=False))


def monotone_pieces(zone: Zone, levels: Sequence[float]) -> Iterator[tuple[float, float]]:
    """Cut a zone where the slip turns or passes one of the ascending `levels`."""
    points = [(zone.top, zone.start[0]), (zone.bottom, zone.end[0])]
    if (zone.start[1] > 0) != (zone.end[1] > 0):
        turn = _root(zone, _SLOPE, 0.0, zone.top, zone.bottom)
        points.insert(1, (turn, zone.state(turn)[0]))
    for (top, first), (bottom, last) in pairwise(points):
        passed = [level for level in levels if min(first, last) < level < max(first, last)]
        cuts = sorted(_root(zone, _SLIP, level, top, bottom) for level in passed)
        yield from ((upper, lower) for upper, lower in pairwise([top, *cuts, bottom]) if lower > upper)


class Limits(NamedTuple):
    """The zones of one stratum: slip above l1, stiffness λ1 down to l0, λ2 down to l2, and slip below.

    Any may be empty. `above` and `below` are the directions of the slip, ±1.
    """

    l1: float
    l0: float
    l2: float
    upper_stiffness: float
    lower_stiffness: float
    above: int
    below: int

    def zones(self, bands: Sequence[Band]) -> Iterator[Zone]:
        """The zones, each cut where the soil's weight changes."""
        for band in bands:
            l1, l0, l2 = (min(max(depth, band.top), band.bottom) for depth in self[:3])
            if l1 > band.top:
                yield SlipZone(band, band.top, l1, self.above)
            if l0 > l1:
                yield ElasticZone(band, l1, l0, self.upper_stiffness)
            if l2 > l0:
                yield ElasticZone(band, l0, l2, self.lower_stiffness)
            if band.bottom > l2:
                yield SlipZone(band, l2, band.bottom, self.below)


class Damper:
    """Moves one stratum's limits part of the way to where they are found, and ever less of it while they overshoot.

    In a stiff layer whose limit friction varies much, a hair's change of slip sends a limit from one end to the other.
    """

    def __init__(self, start: Limits) -> None:
        self.depths, self.relaxation, self.moves = list(start[:3]), [0.5] * 3, [0.0] * 3

    def __call__(self, targets: Sequence[float]) -> list[float]:
        for index, target in enumerate(targets):
            move = target - self.depths[index]
            factor = _RELAXATION_CUT if move * self.moves[index] < 0 else _RELAXATION_GROWTH
            self.relaxation[index] = min(self.relaxation[index] * factor, 1.0)
            self.depths[index], self.moves[index] = target - (1 - self.relaxation[index]) * move, move
        l1, l0, l2 = self.depths
        return [min(l1, l2), min(max(l0, l1), l2), l2]


def _stiffness(stratum: Sequence[Zone], depth: float) -> float:
    """λ = τu/du at a depth."""
    zone = next((zone for zone in stratum if depth <= zone.bottom), stratum[-1])
    return max(zone.band.limit_friction(depth, zone.state(depth)[1]), 0.0) / zone.band.limit_slip


def find_limits(stratum: Sequence[Zone], damper: Damper | None = None) -> Limits:
    """The limits that agree with the slip in one stratum's present zones.

    An elastic branch takes λ from the end where it slips most: its top where the slip fades with depth, and its bottom
    where the slip grows. Where the limit friction is constant, one branch does for both.
    """
    limit, varies = stratum[0].band.limit_slip, stratum[0].band.friction > 0
    levels = (-limit, 0.0, limit) if varies else (-limit, limit)
    pieces = [(zone, *piece) for zone in stratum for piece in monotone_pieces(zone, levels)]
    middles = [zone.state((top + bottom) / 2) for zone, top, bottom in pieces]
    edges = [top for _, top, _ in pieces] + [stratum[-1].bottom]
    above, below = (1 if middles[end][0] > 0 else -1 for end in (0, -1))
    # The pieces from `first` up to `last` are elastic. From `turn` on, the slip grows with depth.
    first = next((index for index, (slip, _) in enumerate(middles) if above * slip <= limit), None)
    last = max((index + 1 for index, (slip, _) in enumerate(middles) if below * slip <= limit), default=len(pieces))
    growing = (index for index in range(first or 0, last) if (middles[index][0] > 0) == (middles[index][1] > 0))
    turn = next(growing, last) if varies or first is None else last
    depths = [edges[turn]] * 3 if first is None else [edges[first], edges[turn], edges[last]]
    l1, l0, l2 = damper(depths) if damper else depths
    return Limits(l1, l0, l2, _stiffness(stratum, l1), _stiffness(stratum, l2), above, below)
