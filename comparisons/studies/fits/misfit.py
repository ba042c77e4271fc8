"""How far a method lies from each reading, as a share of that reading.

A load test's curve is flat at first and may end in a plunge. The error in movement at equal load has no value past the
capacity, and grows without bound just before it. So a movement s under a load P is measured across the curve instead:

    misfit = ln(predicted s/P ÷ measured s/P),  at the point of the curve that has the measured P·s

On a straight curve that is the error in movement, and in a plunge it is twice the error in load.
"""

import math

import numpy as np
from scipy.interpolate import PchipInterpolator

from cases.arrays import Array
from cases.parts.case import Case
from cases.parts.loads import NamedLoad
from comparisons.checking.response import NEAR_CAPACITY, NO_LOAD, Response
from comparisons.checking.series import quantity
from comparisons.studies.fits.selection import Series

UNREACHED = 20.0
"""The least misfit of any other reading that has no prediction. It is above that of every reading that has one."""
_LEAST_READING = 0.02
"""Errors are shares of at least this much of a series' largest reading, since a gauge resolves no finer in effect."""
_MOST_KNOTS = 24
"""A curve is first solved at its readings' loads, or at this many of them. It is interpolated between."""
_BELOW, _ABOVE = 0.8, 1.02
"""Two more knots lie this far beyond the readings, so that no reading is at an end of the interpolation."""
_TOWARD_CAPACITY = (0.9, 0.99, NEAR_CAPACITY)
_MOST_PASSES, _NEAR, _APART = 8, 0.005, 1e-5
"""The curve is solved again at the points found, until each has a knot within the second, in ln(P·s). Knots nearer
than the third are one."""


def shortfall(response: Response, load: float) -> float:
    """ln(load/capacity) for a load that is not carried, and else 0."""
    if response.at(load):
        return 0.0
    if isinstance(load, NamedLoad):
        return shortfall(response.along(load), 1.0)
    return -math.log(min(max(response.capacity / load, NO_LOAD), 1.0))


def predictions(response: Response, name: str, loads: list[float], depth: Array | None) -> Array:
    """At each reading's own load and depth. NaN where there is none."""
    if depth is None:
        solved = {load: response.value(name, load) for load in sorted(loads)}
        return np.array([solved[load] for load in loads], dtype=float)
    solution = response.at(loads[0])
    return np.asarray(quantity(solution, name, depth)) if solution else np.full(len(depth), np.nan)


def _curve(response: Response, name: str, sign: float, knots: set[float]) -> tuple[Array, Array]:
    """ln(P·s), rising, and ln(s/P): at the knots that are carried and, if any is not, on the way to the capacity."""
    loads = {load for load in sorted(knots) if response.at(load)}
    if 0 < response.capacity <= max(knots):
        loads |= {share * response.capacity for share in _TOWARD_CAPACITY}
    points = np.array([(load, sign * (response.value(name, load) or 0.0)) for load in sorted(loads)]).reshape(-1, 2)
    load, movement = points[points[:, 1] > 0].T
    work = np.log(load * movement)
    rising = work > np.maximum.accumulate(np.append(-np.inf, work))[:-1] + _APART
    return work[rising], np.log(movement / load)[rising]


def _across_the_curve(response: Response, name: str, loads: Array, movements: Array) -> Array | None:
    """For movements of one sign. None unless the method's curve rises in that direction."""
    sign, works = float(np.sign(movements[0])), np.log(np.abs(loads * movements))
    chosen = loads.argsort()[np.linspace(0, len(loads) - 1, min(len(loads), _MOST_KNOTS)).round().astype(int)]
    work, flexibility = _curve(response, name, sign, knots := set(loads[chosen].tolist()))
    if not len(work):
        return None
    # The movement grows at least as fast as the load, so half of a gap in ln(P·s) is enough in ln P.
    reach = min(work[0], works.min()), max(work[-1], works.max())
    knots |= set((np.exp((reach - flexibility[[0, -1]]) / 2) * (_BELOW, _ABOVE)).tolist())
    for passes in range(_MOST_PASSES):
        work, flexibility = _curve(response, name, sign, knots)
        if len(work) < 2:
            return None
        within = works.clip(work[0], work[-1])
        on_curve = PchipInterpolator(work, flexibility)(within)
        if not len(far := chosen[np.abs(within[chosen, None] - work).min(axis=1) > _NEAR]):
            break
        knots |= set(np.exp((within - on_curve) / 2)[far].tolist())
        if passes:  # interpolation alone would creep up to a sharp knee
            log_loads, above = (work - flexibility) / 2, work.searchsorted(within[far])
            knots |= set(np.exp((log_loads[above - 1] + log_loads[above]) / 2).tolist())
    plunge = (works - within).clip(0) * (response.capacity <= max(knots))
    return np.asarray(on_curve + plunge - np.log(np.abs(movements) / loads))


def misfits(case: Case, series: Series, response: Response) -> Array:
    """One for each reading. A profile's are shares of its peak. Any but a movement's is compressed by asinh."""
    (loads, observed, depth), observation = series.readings(case), case.observations[series.index]
    peak = observed[np.abs(observed).argmax()]
    scale = np.maximum(np.abs(observed), (_LEAST_READING if depth is None else 1.0) * (abs(peak) or 1.0))
    found = np.full(len(observed), np.nan)
    if series.name in observation.movements and peak and not isinstance(loads[0], NamedLoad):
        on_curve = observed * peak > 0
        across = _across_the_curve(response, series.name, np.array(loads)[on_curve], observed[on_curve])
        found[on_curve] = np.nan if across is None else across * (np.abs(observed) / scale)[on_curve]
    if len(rest := np.flatnonzero(np.isnan(found))):
        predicted = predictions(response, series.name, [loads[index] for index in rest], depth)
        found[rest] = np.arcsinh((predicted - observed[rest]) / scale[rest])
    found = found.clip(-UNREACHED / 2, UNREACHED / 2)
    for index in np.flatnonzero(np.isnan(found)):
        found[index] = UNREACHED * (1 + shortfall(response, loads[index]))
    return found
