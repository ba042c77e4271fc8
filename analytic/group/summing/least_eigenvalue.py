"""The least eigenvalue of a symmetric matrix known by its products, over loads that balance among themselves."""

from collections.abc import Callable

import numpy as np
from scipy import linalg

from cases.arrays import Array
from cases.errors import NoSolutionError

_LEAST_ITERATIONS, _MOST_ITERATIONS = 20, 2000
"""A lone weak mode starts as 1/√n of the trial loads, and takes about half of the first number to show."""
_SHARE_OF_MARGIN, _SHARE_OF_VALUE = 0.03, 1e-5
"""The estimate has settled once the last half of the iterations moved it by no more than either of these."""

Product = Callable[[Array], Array]


def self_balanced(modes: Array, forces: Array) -> Array:
    """The part of the pile loads that has no resultant force or moment."""
    return forces - modes @ (modes.T @ forces) / len(modes)


def least_eigenvalue(product: Product, precondition: Product, modes: Array, bound: float) -> float:
    """Preconditioned conjugate gradients on Rayleigh's quotient, whose iterations do not grow with the group.

    Each step takes the best mix of the trial loads, their preconditioned residual and the last step. Well above the
    `bound`, where a group is stable, a rough value does. Below it the value sets the added flexibility.
    """
    start = np.random.default_rng(0).standard_normal(len(modes))  # seeded, so that every run gives the same digits
    loads = self_balanced(modes, start)[None]
    settlements, estimates = self_balanced(modes, product(loads[0]))[None], []
    for iteration in range(_MOST_ITERATIONS):
        sizes = np.linalg.norm(loads, axis=1, keepdims=True)
        loads, settlements = loads / sizes, settlements / sizes
        values, mixes = linalg.eigh(loads @ settlements.T, loads @ loads.T)
        least, best = float(values[0]), mixes[:, 0]
        estimates.append(least)
        tolerance = max(_SHARE_OF_MARGIN * (least - bound), _SHARE_OF_VALUE * abs(least))
        if iteration >= _LEAST_ITERATIONS and estimates[iteration // 2] - least <= tolerance:
            return least
        kept = np.array([best, np.append(0.0, best[1:])][: len(best)])  # the best loads, and the step to them
        loads, settlements = kept @ loads, kept @ settlements
        descent = self_balanced(modes, precondition(settlements[0] - least * loads[0]))
        loads = np.vstack([loads, descent])
        settlements = np.vstack([settlements, self_balanced(modes, product(descent))])
    raise NoSolutionError("the group's stability cannot be judged; check the moduli against the shaft laws or the test")
