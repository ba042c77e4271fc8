"""Newton's method with a line search, and load stepping that cuts the step when it fails."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple, Protocol

import numpy as np

from cases.arrays import Array
from cases.errors import NoSolutionError

TOLERANCE = 1e-10
"""The last correction, as a share of the displacement. It keeps the imbalance well under the 1e-8 that is checked."""
MOST_ITERATIONS = 80
"""A yield front may advance by only a few springs an iteration. Past this many, a smaller load step is quicker."""
SMALLEST_STEP = 1e-4
"""As a share of the load. Where a step this small still fails, the load reached is the limit to four digits."""

_SEARCH_TOLERANCE = 0.5
"""A line search ends when the residual's work along the step has fallen to this share. Newton does the rest."""
_SEARCH_TRIALS = 12
_BRACKET_SHARES = 0.1, 0.9
"""A new trial keeps this far from the ends of its bracket, so that a kink cannot stall the regula falsi."""


class Linearised(NamedTuple):
    """The residual (external less internal force) at a displacement, and a solver of the tangent system there."""

    residual: Array
    solve: Callable[[Array], Array]


class _HasResidual(Protocol):
    @property
    def residual(self) -> Array: ...


def newton(linearise: Callable[[Array], Linearised], start: Array, tolerance: float = TOLERANCE) -> Array | None:
    """The displacement with no residual, or None if the correction never falls below `tolerance` of it."""
    displacement, system = start, linearise(start)
    for _ in range(MOST_ITERATIONS):
        if (step := newton_step(system.solve, system.residual)) is None:
            return None
        if np.abs(step).max() <= tolerance * np.abs(displacement + step).max():
            return displacement + step
        step_length, system = line_search(linearise, displacement, step, system.residual)
        displacement = displacement + step_length * step
    return None


def newton_step(solve: Callable[[Array], Array], residual: Array) -> Array | None:
    """K⁻¹ r, or None where the tangent K is singular."""
    try:
        step = solve(residual)
    except np.linalg.LinAlgError:
        return None
    return step if np.isfinite(step).all() else None


def line_search[Response: _HasResidual](
    respond: Callable[[Array], Response], start: Array, step: Array, residual: Array, whole: Response | None = None
) -> tuple[float, Response]:
    """The length to take of `step`, and the response there. `residual` is the one at `start`.

    The whole step is taken unless it overshoots. Then regula falsi closes in on the length at which the residual does
    no work along the step, which is where the energy is least. `whole` is the response to the whole step, if known.
    """
    initial_work = float(step @ residual)
    length, response = 1.0, respond(start + step) if whole is None else whole
    work = float(step @ response.residual)
    if initial_work <= 0 or work > 0:
        return length, response
    short, short_work, long, long_work = 0.0, initial_work, length, work
    for _ in range(_SEARCH_TRIALS - 1):
        if abs(work) <= _SEARCH_TOLERANCE * initial_work:
            break
        share = min(max(short_work / (short_work - long_work), _BRACKET_SHARES[0]), _BRACKET_SHARES[1])
        length = short + (long - short) * share
        response = respond(start + length * step)
        if (work := float(step @ response.residual)) > 0:
            short, short_work = length, work
        else:
            long, long_work = length, work
    return length, response


def raise_load(
    attempt: Callable[[float, Array], Array | None], start: Array, load: float, smallest_step: float = SMALLEST_STEP
) -> Array:
    """Go from no load to `load`, in one step if possible. `attempt(load, guess)` returns None when it fails.

    A step that fails is cut to a quarter, and one that succeeds is doubled, so steps shrink faster than they grow back.
    """
    displacement, reached, step = start, 0.0, 1.0
    while reached < 1:
        share = min(reached + step, 1.0)
        equilibrium = attempt(share * load, displacement)
        if equilibrium is not None:
            displacement, reached, step = equilibrium, share, 2 * step
        elif (step := (share - reached) / 4) < smallest_step:
            raise NoSolutionError(
                f"Newton's method does not converge above a load of {reached * load:.5g}", reached * load
            )
    return displacement


def find_equilibrium(
    linearise: Callable[[float, Array], Linearised], start: Array, load: float, tolerance: float = TOLERANCE
) -> Array:
    """The displacement under `load`, by Newton's method on `linearise(load, displacement)` in each load step."""
    return raise_load(lambda level, guess: newton(partial(linearise, level), guess, tolerance), start, load)
