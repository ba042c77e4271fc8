"""`zhu2013`: a passive or laterally loaded pile, by transfer matrices."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from analytic.beams.passive import passive_load
from analytic.beams.transfer import GAUSS
from analytic.beams.yielding import raise_load
from analytic.lateral.segments import Segments, Shape
from cases.arrays import Array
from cases.beams.winkler import PEAK_TIE, WinklerBeam, rotation_notes
from cases.errors import OutOfScopeError
from cases.lateral.case import LateralPile
from cases.parts.loads import check_load
from cases.results.neighbours import Neighbours
from cases.results.solution import Solution

MOST_SEGMENTS = 100_000
"""The limit on one cut of the pile, which bounds the memory for its matrices."""
_LONGEST_TURN = 0.1
"""βh of a segment. Up to this, the series for its matrix is exact to rounding."""
_LEAST_TURNS = 20
"""A stiff pile is cut as if its βL were this, so that the segments still follow its loads and springs."""
_PIECES, _MOST_RECUTS = 6, 8
"""A segment with a kink is cut into this many, again and again, which can shorten it over a millionfold."""
_SHEAR_TOLERANCE = 1e-7
"""A segment is cut if it misses this share of the largest shear. Hundreds of those stay under what is verified."""
_FRONT_SHARE, _SHORTEST_SHARE = 0.01, 1e-8
"""A yield front is placed within the first share of the longest segment. None is cut below the second of the pile."""
_MOST_KEPT = 1.5
"""Cuts pile up where a kink moves with the load. At this many times the first segments, a series starts afresh."""
_BUCKLING_TOLERANCE, _MOST_BISECTIONS = 1e-6, 80
"""As a share of the critical force, whose message shows five digits."""
_SMALLEST_STEP = 2e-5
"""As a share of the load carried. It gives the critical load factor the four digits that its message shows."""

_SAMPLES = np.array([0, GAUSS[0], 0.5, GAUSS[1], 1])
# Simpson's rule less Gauss's, and a third difference for the kinks that happen to leave those two equal.
_ROUGHNESS = np.array([[1 / 6, -1 / 2, 2 / 3, -1 / 2, 1 / 6], np.array([-1, 3**0.5, 0, -(3**0.5), 1]) / 50])


class _Samples(NamedTuple):
    """At five points a segment. `ratio` is y over the yield displacement, and `stiffest` the spring's top slope."""

    depth: Array
    net_load: Array
    ratio: Array
    stiffest: Array


def zhu2013(case: LateralPile, load: float = 1.0) -> Solution:
    """The pile at one load factor.

    Raises `NoSolutionError` with the critical axial force if the pile buckles, or with the critical load factor if the
    soil cannot carry the load.

    >>> import cases
    >>> round(zhu2013(cases.example("pile-beside-fill"), 1.0).values["max_moment"], 1)
    280.7
    """
    return TransferPile(case).solve(load)


class TransferPile:
    """The set-up of `zhu2013`, which serves every load.

    Springs that only harden, on a pile with no compression, have one equilibrium. A load then starts from its
    neighbours, and else from rest, so that it stays on the loading path.

    For a `series` of many loads, as in a fit, each load also starts from the last one's segments, and none is cut only
    to place a yield front. Movements and forces are as accurate, and a front is placed to 1e-4 of the pile.
    """

    def __init__(self, case: LateralPile, *, series: bool = False) -> None:
        self.beam, self._series, self._solved = WinklerBeam(case), series, Neighbours()
        self.stations, self._last = self.beam.profile_depths(), list[Segments]()

    @cached_property
    def _first(self) -> Segments:
        segments = Segments(self.beam, _first_cut(self.beam, self.stations))
        _refuse_buckling(segments)
        return segments

    def solve(self, load: float) -> Solution:
        """The answer at one load factor."""
        check_load(load)
        segments, shape = self._from_neighbours(load) or (self._first, _raise_load(self._first, load))
        segments, shape, samples = self._refine(segments, shape, load)
        if not (self.beam.softens or self.beam.most_compression):
            self._solved.add(np.array([load]), shape.states[shape.edges.searchsorted(self._first.edges)].ravel())
            self._last = [segments] * (self._series and len(segments.edges) < _MOST_KEPT * len(self._first.edges))
        return _solution(self.beam, shape, samples, self.stations, load)

    def _from_neighbours(self, load: float) -> tuple[Segments, Shape] | None:
        if load >= self._first.collapse_load or (states := self._solved.guess(np.array([load]))) is None:
            return None
        (segments,) = self._last or [self._first]
        shape = segments.balance_from(load, Shape(self._first.edges, states.reshape(-1, 4)))
        return None if shape is None else (segments, shape)

    def _refine(self, segments: Segments, shape: Shape, load: float) -> tuple[Segments, Shape, _Samples]:
        """Cut the segments at kinks and yield fronts and solve again from the last shape, until none needs a cut."""
        samples = _sample(self.beam, shape, load)
        for _ in range(_MOST_RECUTS):
            edges = _finer_cut(shape, samples, at_fronts=not self._series)
            if not len(shape.edges) < len(edges) <= MOST_SEGMENTS:
                break
            segments = Segments(self.beam, edges)
            shape = segments.balance_from(load, shape) or _raise_load(segments, load)
            samples = _sample(self.beam, shape, load)
        return segments, shape, samples


def _split(edges: Array, pieces: Array) -> Array:
    counts = np.concatenate([[0], np.cumsum(pieces)])
    return np.interp(np.arange(counts[-1] + 1), counts, edges)


def _first_cut(beam: WinklerBeam, stations: Array) -> Array:
    """Segments that are short beside the bending length, with an edge at every break and station."""
    edges = np.union1d(stations, beam.breaks)
    size = np.diff(edges)
    rate = np.maximum(beam.rate[beam.interval(edges[:-1] + size / 2)], _LEAST_TURNS / beam.case.pile.total_length)
    pieces = np.ceil(size * rate / _LONGEST_TURN)
    if not pieces.sum() <= MOST_SEGMENTS:
        raise OutOfScopeError(f"the pile is so flexible that it needs more than {MOST_SEGMENTS:,} segments")
    return np.unique(_split(edges, pieces))


def _refuse_buckling(segments: Segments) -> None:
    """Raise the axial forces from below, since the matrices are only good up to about the critical ones."""
    beam = segments.beam
    if not beam.most_compression:
        return
    low, high = 0.0, min(1.0, beam.compression_bound / beam.most_compression)
    while segments.is_stable_under(high):
        if high == 1:
            return
        low, high = high, min(1.0, 2 * high)
    for _ in range(_MOST_BISECTIONS):
        middle = (low + high) / 2
        low, high = (middle, high) if segments.is_stable_under(middle) else (low, middle)
        if high - low < _BUCKLING_TOLERANCE * high:
            break
    raise beam.buckling(high)


def _raise_load(segments: Segments, load: float) -> Shape:
    """The shape under the whole load, or else the error with the largest factor that is carried.

    Where statics gives the collapse load, it judges each step toward a load above that, and nothing need be solved.
    """
    rest = Shape(segments.edges, np.zeros((len(segments.edges), 4))), np.zeros(len(segments.depth))

    def step(trial: float, last: tuple[Shape, Array]) -> tuple[Shape, Array] | None:
        if load >= segments.collapse_load:
            return last if trial < segments.collapse_load else None
        return segments.balance(trial, last[1])

    reached, (shape, _) = raise_load(step, rest, load, segments.beam.softens, _SMALLEST_STEP)
    if reached < load:
        raise segments.beam.collapse(reached)
    return shape


def _sample(beam: WinklerBeam, shape: Shape, load: float) -> _Samples:
    depth = shape.edges[:-1, None] + np.diff(shape.edges)[:, None] * _SAMPLES
    depth[:, -1] = shape.edges[1:]
    depth = np.maximum.accumulate(depth.ravel())
    springs, y = beam.springs(depth), shape.within(_SAMPLES).ravel() - load * beam.movement(depth)
    net_load = passive_load(beam, depth, load)[1] + load * beam.free_load(depth) - springs.respond(y)[0]
    return _Samples(depth, net_load, y / springs.yield_displacement, springs.stiffest)


def _finer_cut(shape: Shape, samples: _Samples, at_fronts: bool) -> Array:
    """Split each segment in which the net load has a kink, and perhaps each in which a plastic zone ends."""
    size, (u, _, _, shear) = np.diff(shape.edges), np.abs(shape.states).max(axis=0)
    error = size * np.abs(samples.net_load.reshape(-1, len(_SAMPLES)) @ _ROUGHNESS.T).sum(axis=1)
    rounding = 1e-13 * u * samples.stiffest.max() * size.max()
    cut = error > _SHEAR_TOLERANCE * shear + rounding
    if at_fronts:
        yielded = np.trunc(samples.ratio.clip(-1, 1)).reshape(-1, len(_SAMPLES))
        cut |= (np.ptp(yielded, axis=1) > 0) & (size > _FRONT_SHARE * size.max())
    cut &= size > _SHORTEST_SHARE * size.sum()
    return np.unique(_split(shape.edges, np.where(cut, _PIECES, 1))) if cut.any() else shape.edges


def _zones(depth: Array, ratio: Array) -> Array:
    """(top, bottom, direction) of each run of yielded springs, from the top down."""
    zones, z = [], np.concatenate([depth[:1], depth, depth[-1:]])
    for direction in (1, -1):
        excess = np.concatenate([[-1.0], direction * ratio - 1, [-1.0]])
        at = np.flatnonzero(np.diff(excess >= 0))
        fronts = z[at] + (z[at + 1] - z[at]) * excess[at] / (excess[at] - excess[at + 1])
        zones += [(top, bottom, direction) for top, bottom in fronts.reshape(-1, 2)]
    return np.reshape(sorted(zones), (-1, 3))


def _peak(edges: Array, values: Array, slopes: Array) -> tuple[float, float]:
    """The largest size of a smooth profile, and its depth."""
    apart = np.append(edges[1:] - edges[:-1] > 1e-7 * (edges[-1] - edges[0]), True)
    edges, values, slopes = edges[apart], values[apart], slopes[apart]
    size, rise = edges[1:] - edges[:-1], values[1:] - values[:-1]
    # In each segment it is the cubic values + b t + c t² + d t³, whose slope has two roots.
    b, at_bottom = size * slopes[:-1], size * slopes[1:]
    c, d = 3 * rise - 2 * b - at_bottom, b + at_bottom - 2 * rise
    with np.errstate(all="ignore"):  # a root that does not exist is not between 0 and 1
        q = -c - np.copysign(np.sqrt(c * c - 3 * b * d), c)
        roots = np.array([b / q, q / (3 * d)])
    which, at = np.nonzero((roots >= 0) & (roots <= 1))
    t = roots[which, at]
    depths = np.concatenate([edges[[0, -1]], edges[at] + t * size[at]])
    sizes = np.abs(np.concatenate([values[[0, -1]], values[at] + t * (b[at] + t * (c[at] + t * d[at]))]))
    largest = max(sizes.max(), np.abs(values).max())  # rounding may lose a root that lies on an edge
    tied = depths[sizes >= largest * (1 - PEAK_TIE)]
    return float(largest), float(tied.min() if len(tied) else edges[np.abs(values).argmax()])


def _solution(beam: WinklerBeam, shape: Shape, samples: _Samples, depth: Array, load: float) -> Solution:
    u, rotation, moment, shear = shape.states.T
    max_moment, moment_depth = _peak(shape.edges, moment, shear - beam.axial_force(shape.edges) * rotation)
    top, bottom, direction = _zones(samples.depth, samples.ratio).T
    values = {
        "head_displacement": float(u[0]),
        "head_rotation": float(rotation[0]),
        "ground_displacement": float(shape.displacement(np.zeros(1))[0]),
        "head_shear": float(shear[0]),
        "head_moment": float(moment[0]),
        "max_displacement": _peak(shape.edges, u, rotation)[0],
        "max_moment": max_moment,
        "max_moment_depth": moment_depth if u.any() else None,
        "plastic_depth": float(bottom[0]) if len(top) and top[0] <= 0 else 0.0,
    }
    states = shape.states[np.searchsorted(shape.edges, depth)].T
    springs = beam.springs(depth).table(depth, states[0] - load * beam.movement(depth))
    profiles = {"depth": depth, **dict(zip(("displacement", "rotation", "moment", "shear"), states, strict=True))}
    profiles["soil_reaction"] = springs["p [kN/m]"]
    tables = {"springs": springs, "plastic-zones": {"top [m]": top, "bottom [m]": bottom, "direction [-]": direction}}
    if beam.case.surcharges:
        profiles["surcharge_stress"], profiles["passive_load"], regime = passive_load(beam, depth, load)
        tables["arching"] = {"depth [m]": depth, "regime (0 wedge, 1 throat, 2 flow) [-]": regime}
    return Solution(float(load), values, profiles, tables, rotation_notes(rotation))
