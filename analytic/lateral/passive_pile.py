"""`zhu2013`: a passive or laterally loaded pile, by transfer matrices."""

import numpy as np
from scipy.interpolate import CubicHermiteSpline

from analytic.beams.passive import passive_load
from analytic.beams.transfer import GAUSS
from analytic.beams.yielding import raise_load
from analytic.lateral.segments import Segments, Shape
from cases.arrays import Array
from cases.beams.winkler import PEAK_TIE, WinklerBeam, rotation_notes
from cases.errors import OutOfScopeError
from cases.lateral.case import LateralPile
from cases.parts.loads import check_load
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
_BUCKLING_TOLERANCE, _MOST_BISECTIONS = 1e-6, 80
"""As a share of the critical force, whose message shows five digits."""
_SMALLEST_STEP = 2e-5
"""As a share of the load carried. It gives the critical load factor the four digits that its message shows."""

_SAMPLES = np.array([0, GAUSS[0], 0.5, GAUSS[1], 1])
# Simpson's rule less Gauss's, and a third difference for the kinks that happen to leave those two equal.
_ROUGHNESS = np.array([[1 / 6, -1 / 2, 2 / 3, -1 / 2, 1 / 6], np.array([-1, 3**0.5, 0, -(3**0.5), 1]) / 50])


def zhu2013(case: LateralPile, load: float = 1.0) -> Solution:
    """The pile at one load factor.

    Raises `NoSolutionError` with the critical axial force if the pile buckles, or with the critical load factor if the
    soil cannot carry the load.

    >>> import cases
    >>> round(zhu2013(cases.example("pile-beside-fill"), 1.0).values["max_moment"], 1)
    280.7
    """
    check_load(load)
    beam = WinklerBeam(case)
    stations = beam.profile_depths()
    segments = Segments(beam, _first_cut(beam, stations))
    _refuse_buckling(segments)
    return _solution(beam, _refine(beam, _raise_load(segments, load), load), stations, load)


def _refine(beam: WinklerBeam, shape: Shape, load: float) -> Shape:
    """Cut the segments at kinks and yield fronts and solve again from the last shape, until none needs a cut."""
    for _ in range(_MOST_RECUTS):
        edges = _finer_cut(beam, shape, load)
        if not len(shape.edges) < len(edges) <= MOST_SEGMENTS:
            break
        segments = Segments(beam, edges)
        equilibrium = segments.balance(load, shape.displacement(segments.depth) - load * beam.movement(segments.depth))
        shape = equilibrium[0] if equilibrium else _raise_load(segments, load)
    return shape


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
    """The shape under the whole load, or else the error with the largest factor that is carried."""
    rest = Shape(segments.edges, np.zeros((len(segments.edges), 4))), np.zeros(len(segments.depth))
    reached, (shape, _) = raise_load(
        lambda trial, last: segments.balance(trial, last[1]), rest, load, segments.beam.softens, _SMALLEST_STEP
    )
    if reached < load:
        raise segments.beam.collapse(reached)
    return shape


def _sample(beam: WinklerBeam, shape: Shape, load: float) -> tuple[Array, Array, Array, Array]:
    """At five points a segment: the depth, the net load, y over the yield displacement, and the spring's slope."""
    depth = shape.edges[:-1, None] + np.diff(shape.edges)[:, None] * _SAMPLES
    depth[:, -1] = shape.edges[1:]
    depth = np.maximum.accumulate(depth.ravel())
    springs, y = beam.springs(depth), shape.displacement(depth) - load * beam.movement(depth)
    net_load = passive_load(beam, depth, load)[1] + load * beam.free_load(depth) - springs.respond(y)[0]
    return depth, net_load, y / springs.yield_displacement, springs.stiffest


def _finer_cut(beam: WinklerBeam, shape: Shape, load: float) -> Array:
    """Split each segment in which the net load has a kink or a plastic zone ends."""
    _, net_load, ratio, stiffest = _sample(beam, shape, load)
    size, (u, _, _, shear) = np.diff(shape.edges), np.abs(shape.states).max(axis=0)
    error = size * np.abs(net_load.reshape(-1, len(_SAMPLES)) @ _ROUGHNESS.T).sum(axis=1)
    rounding = 1e-13 * u * stiffest.max() * size.max()
    kinked = error > _SHEAR_TOLERANCE * shear + rounding
    yielded = np.trunc(ratio.clip(-1, 1)).reshape(-1, len(_SAMPLES))
    front = (np.ptp(yielded, axis=1) > 0) & (size > _FRONT_SHARE * size.max())
    cut = (kinked | front) & (size > _SHORTEST_SHARE * size.sum())
    return np.unique(_split(shape.edges, np.where(cut, _PIECES, 1)))


def _zones(depth: Array, ratio: Array) -> Array:
    """(top, bottom, direction) of each run of yielded springs, from the top down."""
    zones = []
    for direction in (1, -1):
        excess, z = np.pad(direction * ratio - 1, 1, constant_values=-1), np.pad(depth, 1, mode="edge")
        at = np.flatnonzero(np.diff(excess >= 0))
        fronts = z[at] + (z[at + 1] - z[at]) * excess[at] / (excess[at] - excess[at + 1])
        zones += [(top, bottom, direction) for top, bottom in fronts.reshape(-1, 2)]
    return np.reshape(sorted(zones), (-1, 3))


def _peak(edges: Array, values: Array, slopes: Array) -> tuple[float, float]:
    """The largest size of a smooth profile, and its depth."""
    apart = np.append(np.diff(edges) > 1e-7 * np.ptp(edges), True)
    curve = CubicHermiteSpline(edges[apart], values[apart], slopes[apart])
    turning = curve.derivative().roots(extrapolate=False)
    depths = np.concatenate([edges[:1], turning[np.isfinite(turning)], edges[-1:]])
    sizes = np.abs(curve(depths))
    return float(sizes.max()), float(depths[np.argmax(sizes >= sizes.max() * (1 - PEAK_TIE))])


def _solution(beam: WinklerBeam, shape: Shape, depth: Array, load: float) -> Solution:
    u, rotation, moment, shear = shape.states.T
    max_moment, moment_depth = _peak(shape.edges, moment, shear - beam.axial_force(shape.edges) * rotation)
    samples, _, ratio, _ = _sample(beam, shape, load)
    top, bottom, direction = _zones(samples, ratio).T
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
