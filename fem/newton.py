"""Newton's method with a line search, and load stepping that cuts the step when it fails."""

from collections.abc import Callable

import numpy as np

from cases.arrays import Array
from cases.errors import NoSolutionError

Linearised = tuple[Array, Callable[[Array], Array]]
"""The out-of-balance force at a displacement, and a function that solves the tangent system there."""

System = Callable[[Array], Linearised]


def newton(system: System, start: Array, tolerance: float = 1e-10, iterations: int = 80) -> Array | None:
    """The displacement that balances `system`, or None if the correction never falls below `tolerance` of it."""
    displacement, (force, solve) = start, system(start)
    for _ in range(iterations):
        try:
            step = solve(force)
        except np.linalg.LinAlgError:
            return None
        if not np.isfinite(step).all():
            return None
        if np.abs(step).max() <= tolerance * np.abs(displacement + step).max():
            return displacement + step
        displacement, (force, solve) = line_search(system, displacement, step, float(step @ force))
    return None


def line_search(system: System, start: Array, step: Array, work: float) -> tuple[Array, Linearised]:
    """Take the whole step unless it overshoots; then close in on where the force does no work along it."""
    short, long, share = (0.0, work), None, 1.0
    for _ in range(12):
        trial = start + share * step
        linearised = system(trial)
        remaining = float(step @ linearised[0])
        if work <= 0 or abs(remaining) <= 0.5 * work or (long is None and remaining > 0):
            break
        if remaining > 0:
            short = share, remaining
        else:
            long = share, remaining
        assert long is not None
        share = short[0] + (long[0] - short[0]) * min(max(short[1] / (short[1] - long[1]), 0.1), 0.9)
    return trial, linearised


def raise_load(
    attempt: Callable[[float, Array], Array | None], start: Array, load: float, smallest_step: float = 1e-4
) -> Array:
    """Go from no load to `load`, in one step if possible. `attempt(load, guess)` returns None when it fails."""
    displacement, reached, step = start, 0.0, 1.0
    while reached < 1:
        share = min(reached + step, 1.0)
        found = attempt(share * load, displacement)
        if found is not None:
            displacement, reached, step = found, share, 2 * step
        elif (step := (share - reached) / 4) < smallest_step:
            raise NoSolutionError(
                f"Newton's method does not converge above a load of {reached * load:.5g}", reached * load
            )
    return displacement
