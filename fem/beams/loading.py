"""Raise the load on a lateral pile, and find the axial force or the load factor at which it fails."""

from collections.abc import Callable

from cases.arrays import Array
from cases.beams.winkler import WinklerBeam
from cases.errors import NoSolutionError
from fem.newton import raise_load

LAST_CORRECTION = 1e-8
"""Newton's method stops at a correction of this relative size. It is still applied, so the error is far smaller."""
SECANT_SHARES = (0, 1e-4, 0.01, 0.1, 1)
"""How far the springs' stiffness leans from the tangent to the secant, tried in turn until the matrix is definite."""
SOFTENING_STEPS = 8
"""Springs that soften can balance a load in more than one way, so they are loaded in steps to stay on the path."""
_SMALLEST_STEP = 2e-5
"""As a share of the load. It gives the critical load factor the four digits that its message shows."""
_LEAST_EXPONENT, _EXPONENT_TOLERANCE = -60.0, 1e-7
"""The buckling factor is sought as a power of 2, so that it has the same digits however small it is."""


def advance(
    beam: WinklerBeam, attempt: Callable[[float, Array], Array | None], unknowns: Array, start: float, end: float
) -> Array:
    """From the equilibrium at the load factor `start` to that at `end`. `attempt(load, guess)` is None if it fails."""
    try:
        return raise_load(lambda step, guess: attempt(start + step, guess), unknowns, end - start, _SMALLEST_STEP)
    except NoSolutionError as error:
        reached = start + (error.limit or 0.0)
        # Steps are shares of `end`. If the limit lies far below that, aim lower, so that it has its digits.
        if end > 1e-12 and reached < end / 4:
            advance(beam, attempt, unknowns, start, max(2 * reached, 1e-4 * end))
        raise beam.collapse(reached) from None


def buckling(beam: WinklerBeam, is_stable_under: Callable[[float], bool]) -> NoSolutionError:
    """Bisect for the factor on the axial forces at which the stiffness stops being positive definite."""
    low, high = _LEAST_EXPONENT, 0.0
    if not is_stable_under(0.0):
        return NoSolutionError("the springs are too weak beside the pile's stiffness to hold it; check the units")
    while high - low > _EXPONENT_TOLERANCE:
        middle = (low + high) / 2
        low, high = (middle, high) if is_stable_under(2**middle) else (low, middle)
    return beam.buckling(2**high)
