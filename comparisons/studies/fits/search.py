"""Find the least sum of squared misfits within the bounds, by SciPy's trust region method."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares
lazy from scipy.stats import qmc

from cases.arrays import Array
from comparisons.studies.fits.objective import Objective

MOST_STEPS = 100
_TOLERANCE = 1e-4
"""A descent ends when the positions, or the sum of squares as a share of itself, change by less. What is left
is a few percent of a standard error."""
_EXACT, _POOR = 1e-4, 0.1
"""Root mean square misfits. Below the first, no other start can do better. Above the second, one well may."""
_MORE_STARTS, _CLEARLY_BETTER = 3, 0.99
"""Another start's answer replaces the first only below this share of its sum, so ties stay near the case's values."""
_NO_CHANGE = 1e-6
"""A change in every misfit below this is the solver's noise."""
_NEAR_BOUND = 0.01
"""The method only tends to a bound. Within this share of the range, the bound itself is tried."""
_CAPACITY_WEIGHT = 50.0
"""Per root of the readings. It holds the capacity to about 0.02% against misfits of 20%."""


class Minimum(NamedTuple):
    """It is `strengthened` if a curve that fails under the largest load would fit better."""

    positions: Array
    sum_of_squares: float
    converged: bool
    strengthened: bool = False


def spread_starts(lower: Array, upper: Array) -> Array:
    """Points that cover the bounds evenly: Halton's, without the first, which is a corner."""
    shares = qmc.Halton(len(lower), scramble=False).random(3 + 2 * len(lower))[1:]
    return np.asarray(lower + shares * (upper - lower))


def _descend(objective: Objective, function: Callable[[Array], Array], start: Array) -> Minimum:
    """SciPy's first trust region is as large as the start, so positions are shifted to start at 1."""
    lower, upper, shift = objective.lower, objective.upper, start - 1

    def sum_of_squares(positions: Array) -> float:
        return float(function(positions) @ function(positions))

    found = least_squares(
        lambda shifted: function(shifted + shift),
        np.clip(start - shift, lower - shift, upper - shift),
        lambda shifted: objective.slopes(function, shifted + shift),
        bounds=(lower - shift, upper - shift),
        ftol=_TOLERANCE,
        xtol=_TOLERANCE,
        gtol=1e-12,
        max_nfev=MOST_STEPS,
    )
    positions = found.x + shift
    for index, bound in (*enumerate(lower), *enumerate(upper)):
        if abs(positions[index] - bound) < _NEAR_BOUND * (upper - lower)[index]:
            on_bound = objective.moved(positions, index, bound)
            positions = on_bound if sum_of_squares(on_bound) <= sum_of_squares(positions) * (1 + 1e-6) else positions
    return Minimum(positions, sum_of_squares(positions), found.status > 0)


def _may_be_local(objective: Objective, minimum: Minimum, best_start: float) -> bool:
    """Whether it is poor, is beaten by a mere start, lies on a bound, or lies where an unknown has no effect."""
    positions, misfit = minimum.positions, np.sqrt(minimum.sum_of_squares / objective.count)
    on_bound = ((positions == objective.lower) | (positions == objective.upper)).any()
    flat = (np.abs(objective.slopes(objective.misfits, positions)).max(axis=0) < _NO_CHANGE).any()
    return bool(misfit > _EXACT and (misfit > _POOR or best_start < minimum.sum_of_squares or on_bound or flat))


def _least_misfit(objective: Objective) -> Minimum:
    """From the case's own values, and then, while in doubt, from the best of some others."""
    best = _descend(objective, objective.misfits, objective.start)
    starts = spread_starts(objective.lower, objective.upper)
    sums = np.array([np.square(objective.misfits(start)).sum() for start in starts])
    for index in sums.argsort(kind="stable")[:_MORE_STARTS]:
        if not _may_be_local(objective, best, sums[index]):
            break
        other = _descend(objective, objective.misfits, starts[index])
        if other.sum_of_squares < _CLEARLY_BETTER * best.sum_of_squares:
            best = other
        elif np.allclose(other.positions, best.positions, atol=0.01):
            break
    return best


def minimise(objective: Objective) -> Minimum:
    """The real pile carried every load. If the best curve does not, the best that does is taken, where there is one."""
    best = _least_misfit(objective)
    if objective.carries_the_loads(best.positions):
        return best

    def with_capacity(positions: Array) -> Array:
        weight = _CAPACITY_WEIGHT * np.sqrt(objective.count)
        return np.append(objective.misfits(positions), weight * objective.shortfall(positions))

    stronger = _descend(objective, with_capacity, best.positions)
    return stronger._replace(strengthened=True) if objective.carries_the_loads(stronger.positions) else best


def idle_unknowns(objective: Objective, minimum: Array) -> Iterator[int]:
    """Those that change no misfit at either bound: from the start, from the minimum, or from anywhere else tried."""
    bases = minimum, objective.start, *spread_starts(objective.lower, objective.upper)
    for index, unknown in enumerate(objective.unknowns):
        trials = ((base, objective.moved(base, index, bound)) for base in bases for bound in unknown.bounds)
        if all(np.abs(objective.misfits(a) - objective.misfits(b)).max() < _NO_CHANGE for a, b in trials):
            yield index
