"""Newton's method on springs that yield: how far to step, and how to close in on a limit load."""

from collections.abc import Callable

from scipy.optimize import brentq

MOST_ITERATIONS = 80
"""A yield front may advance by only a few segments an iteration. Past this many, a smaller load step is quicker."""
SECANT_SHARES = (1e-9, 0.01, 0.1, 1.0)
"""How far the springs lean from tangent to secant, tried in turn. The first is the tangent, kept just off zero."""
_OVERSHOOT = 0.25
"""A whole step is taken unless the work at its end is against it by more than this share of that at its start."""
_SOFTENING_STEPS = 8
"""Springs that soften can balance a load in more than one way, so they are loaded in steps to stay on the path."""


def step_length(work: Callable[[float], float]) -> float:
    """How far along a step the residual, the reaction that the piles require less the springs', still does `work`."""
    initial_work = work(0.0)
    if initial_work <= 0 or work(1.0) >= -_OVERSHOOT * initial_work:
        return 1.0
    return float(brentq(work, 0.0, 1.0, xtol=1e-14, rtol=1e-3, disp=False))


def raise_load[State](
    balance: Callable[[float, State], State | None], state: State, load: float, softens: bool, smallest: float
) -> tuple[float, State]:
    """The most of the `load` that is carried, to the share `smallest`, and the state there.

    The whole is tried first. A step that fails is cut to a quarter, and one that succeeds grows by half.
    """
    longest = load / _SOFTENING_STEPS if softens else load
    reached, step = 0.0, longest
    while reached < load and step > smallest * max(reached, 1e-9 * load):
        trial = reached + step if reached + step < load * (1 - 1e-9) else load
        if (equilibrium := balance(trial, state)) is None:
            step = (trial - reached) / 4
        else:
            reached, step, state = trial, min(1.5 * step, longest), equilibrium
    return reached, state
