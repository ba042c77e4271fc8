"""The springs between a foundation and the ground."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from cases.arrays import Array

_MOVED_TO_SPRINGS = 0.3
"""A local spring is rigid at first. This share of the least flexibility of the pile's own block is moved into it.

That changes no answer. It gives every spring a finite tangent, and leaves the ground's part positive definite.
"""


class Springs(Protocol):
    """Many springs at once. `secant_at` steers Newton's method where a spring has no stiffness left."""

    def force(self, slips: Array) -> Array: ...

    def stiffness(self, slips: Array) -> Array: ...

    def secant_at(self, slips: Array) -> Array: ...


@dataclass(frozen=True)
class Bilinear:
    """Springs whose force is `slope` times the slip, between `least` and `most`. All three broadcast.

    Past those limits Newton's method is told a `trace` of the slope. It steers the steps, and is no part of the force.
    """

    slope: Array
    least: Array | float
    most: Array | float
    trace: float = 0.0

    def force(self, slips: Array) -> Array:
        return np.clip(self.slope * slips, self.least, self.most)

    def stiffness(self, slips: Array) -> Array:
        return np.asarray(self.slope * np.where(self.force(slips) == self.slope * slips, 1.0, self.trace))

    def secant_at(self, slips: Array) -> Array:
        return np.asarray(self.force(slips) / np.where(slips == 0, np.inf, slips))


def moved_to_springs(own: Array) -> Array:
    """For each force, in proportion to its flexibility with all the others held."""
    held = 1 / np.linalg.inv(own).diagonal()
    return np.asarray(_MOVED_TO_SPRINGS * np.linalg.eigvalsh(own / np.sqrt(np.outer(held, held)))[0] * held)
