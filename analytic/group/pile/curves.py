"""Trace a pile's load-settlement curve, with points added until straight lines between them follow it."""

from collections.abc import Callable

import numpy as np

from cases.arrays import Array

_MOST_HALVINGS = 30
"""A piece with a kink in it never lies on its chord, so halving ends when it is a billionth of its first length."""


def _is_off_chord(start: Array, middle: Array, end: Array, tolerance: float) -> np.ndarray:
    """Whether the settlement at the middle's load differs from the chord's. The plateau needs no more points."""
    (_, run, rise), (_, middle_run, middle_rise) = end - start, middle - start
    sloping = np.abs(rise) > 1e-12 * np.abs(end[2])
    return sloping & (np.abs(middle_run * rise - middle_rise * run) > tolerance * np.abs(middle[1] * rise))


def _branch(respond: Callable[[Array], Array], controls: Array, tolerance: float) -> Array:
    """The points in one direction, up to the start of the plateau."""
    points, unchecked = respond(controls), np.arange(len(controls) - 1)
    for _ in range(_MOST_HALVINGS):
        start, end = points[:, unchecked], points[:, unchecked + 1]
        middle = respond(start[0] * np.sqrt(end[0] / start[0]))
        points = np.insert(points, unchecked + 1, middle, axis=1)
        halved = (unchecked + np.arange(len(unchecked)))[_is_off_chord(start, middle, end, tolerance)]
        if not len(unchecked := np.column_stack([halved, halved + 1]).ravel()):
            break
    load = np.abs(points[2])
    rises = load > np.maximum.accumulate(np.append(0.0, load[:-1])) * (1 + 1e-13)  # by more than rounding
    return points[:, rises]


def trace(respond: Callable[[Array], Array], controls: Array, tolerance: float) -> Array:
    """Rows of control, head settlement and head load, from the limit in tension through zero to that in compression.

    `respond` gives such rows for values of the control, such as the tip's settlement. The first ones tried are
    `controls`, each way. A piece is halved while its middle is the share `tolerance` off its chord, and its halves are
    then off by a quarter of that.
    """
    down, up = _branch(respond, controls, tolerance), _branch(respond, -controls, tolerance)
    return np.hstack([up[:, ::-1], np.zeros((3, 1)), down])
