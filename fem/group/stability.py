"""Keep the coupled piles stable where their springs are too stiff for the meshed ground.

The springs and the ground describe the same soil. Where they disagree so far that the flexibility of the two together
is not positive definite, pile loads that alternate in sign release energy, and there is no meaningful solution.
"""

import numpy as np
from scipy import linalg

from cases.arrays import Array

STABLE = 0.95
"""The share of the springs' flexibility that the ground may cancel. Nearer to 1, the pile loads grow without bound."""

STIFF_SPRINGS = (
    "The lone pile is stiffer than the soil's modulus allows at this spacing, which leaves the sharing of load "
    "unstable. Flexibility was added to the differences between the piles' loads, so treat those with caution. "
    "Check the moduli against the shaft laws, the load test and group.influence_radius."
)


def stabilising_flexibility(between: Array, self_flexibility: Array, elastic_flexibility: Array) -> Array | None:
    """The matrix to add to the flexibility `between` piles, or None if that is stable as it stands.

    The other two are for one pile's springs: their least flexibility, and the one that the soil's modulus would give.
    The addition acts only on the differences between the piles' loads. It makes up what a spring lacks, and up to twice
    that while the spring is still stiffer than the elastic one, so it grows from zero without a jump.
    """
    count = len(between) // len(self_flexibility)
    if not linalg.lapack.dpotrf(between + STABLE * np.diag(np.tile(self_flexibility, count)))[1]:
        return None
    root = np.tile(np.sqrt(elastic_flexibility), count)
    least_eigenvalue = linalg.eigvalsh(between / root / root[:, None], subset_by_index=(0, 0))[0]
    deficit = np.maximum(-least_eigenvalue * elastic_flexibility / STABLE - self_flexibility, 0.0)
    added = np.clip(elastic_flexibility - self_flexibility, deficit, 2 * deficit)
    return np.asarray(np.kron(np.eye(count) - 1 / count, np.diag(added)), dtype=float)
