"""Find where the shaft slips: the zone limits that a solved set of zones implies."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from scipy.optimize import brentq

from analytic.composite.zones import Band, ElasticZone, SlipZone, Zone


def _root(zone: Zone, component: int, level: float, top: float, bottom: float) -> float:
    """The depth where the slip (0) or its slope (1) passes `level`.

    The slip's exact slope is at hand, so Newton's method goes first. Brent's takes over if that strays or stalls.
    """
    above, below = zone.state(top)[component] - level, zone.state(bottom)[component] - level
    if (above > 0) == (below > 0):  # the root is within rounding of one end
        return top if abs(above) < abs(below) else bottom
    depth = top + (bottom - top) * above / (above - below)
    for _ in range(6 if component == 0 else 0):
        slip, slope = zone.state(depth)
        if not slope or not top <= (depth := depth - (step := (slip - level) / slope)) <= bottom:
            break
        if abs(step) < 1e-9:
            return float(depth)
    return float(brentq(lambda z: zone.state(z)[component] - level, top, bottom, xtol=1e-13, disp=False))


def monotone_pieces(zone: Zone, levels: Sequence[float]) -> Iterator[tuple[float, float]]:
    """Cut a zone where the slip turns or passes one of the ascending `levels`."""
    points = [(zone.top, zone.start[0]), (zone.bottom, zone.end[0])]
    if (zone.start[1] > 0) != (zone.end[1] > 0):
        turn = _root(zone, 1, 0.0, zone.top, zone.bottom)
        points.insert(1, (turn, zone.state(turn)[0]))
    for (top, first), (bottom, last) in pairwise(points):
        passed = [level for level in levels if min(first, last) < level < max(first, last)]
        cuts = sorted(_root(zone, 0, level, top, bottom) for level in passed)
        yield from ((upper, lower) for upper, lower in pairwise([top, *cuts, bottom]) if lower > upper)


def rezone(stratum: Sequence[Zone]) -> list[Zone]:
    """The zones of one stratum that agree with the slip in its present zones.

    An elastic branch takes λ = τu/du from the end where it slips most: its top where the slip fades with depth (the
    paper's λ1), and its bottom where the slip grows (λ2).
    """
    limit, varies = stratum[0].band.limit_slip, stratum[0].band.friction > 0
    runs: list[tuple[tuple[int, bool], list[tuple[Zone, float, float]]]] = []
    for zone in stratum:
        for top, bottom in monotone_pieces(zone, (-limit, 0.0, limit) if varies else (-limit, limit)):
            slip, slope = zone.state((top + bottom) / 2)
            direction = (slip > limit) - (slip < -limit)
            kind = direction, varies and not direction and (slip > 0) == (slope > 0)
            if not runs or runs[-1][0] != kind:
                runs.append((kind, []))
            runs[-1][1].append((zone, top, bottom))
    zones: list[Zone] = []
    for (direction, grows), pieces in runs:
        anchor, depth = (pieces[-1][0], pieces[-1][2]) if grows else pieces[0][:2]
        stiffness = max(anchor.band.limit_friction(depth, anchor.state(depth)[1]), 0.0) / limit
        for band, top, bottom in _by_band(pieces):
            zones.append(
                SlipZone(band, top, bottom, direction) if direction else ElasticZone(band, top, bottom, stiffness)
            )
    return zones


def _by_band(pieces: Sequence[tuple[Zone, float, float]]) -> Iterator[tuple[Band, float, float]]:
    """Join neighbouring pieces that lie in one band."""
    band, start = pieces[0][0].band, pieces[0][1]
    for zone, top, _ in pieces:
        if zone.band is not band:
            yield band, start, top
            band, start = zone.band, top
    yield band, start, pieces[-1][2]
