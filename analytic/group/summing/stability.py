"""Keep the hybrid methods stable where the springs are too stiff for the soil. This is not in the paper.

A spring stands for the soil around its pile, and the interaction for the same soil further off. If the interaction
cancels more flexibility than the spring has, loads that alternate from pile to pile release energy, and the equations
have no meaningful solution.
"""

import numpy as np

from cases.arrays import Array

STABLE = 0.95
"""The share of the springs' flexibility that may be cancelled. Nearer to 1, the pile loads grow without bound."""

STIFF_SPRINGS = (
    "The lone pile is stiffer than the soil's modulus allows at this spacing, which leaves the sharing of load "
    "unstable. Flexibility was added to the differences between the piles' loads, so treat those with caution. "
    "Check the moduli against the shaft laws, the load test and group.influence_radius."
)


def added_flexibility(self_flexibility: Array, cancelled: Array, elastic_flexibility: Array) -> Array:
    """What a spring needs on top of its own flexibility, of which the interaction can take away `cancelled`.

    It is zero for a stable spring, and rises without a jump toward the flexibility that the soil's modulus would give.
    """
    deficit = np.maximum(cancelled / STABLE - self_flexibility, 0.0)
    return np.clip(elastic_flexibility - self_flexibility, deficit, 2 * deficit)
