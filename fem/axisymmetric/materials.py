"""Isotropic elasticity."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cases.arrays import Array
from cases.errors import InputError

UNIT = np.array([1.0, 1, 1, 0])
"""The identity tensor, in the order (rr, zz, θθ, rz)."""

MOST_POISSON = 0.499
"""What a model puts in place of a larger Poisson's ratio, for which the bulk modulus has no bound."""


@dataclass(frozen=True)
class Elastic:
    """Young's modulus and Poisson's ratio, which must be below 0.5."""

    modulus: float
    poisson: float

    def __post_init__(self) -> None:
        if not (0 < self.modulus < np.inf and -1 < self.poisson < 0.5):
            raise InputError(f"{self}: needs a positive modulus and a Poisson's ratio below 0.5")

    @property
    def shear(self) -> float:
        return self.modulus / (2 * (1 + self.poisson))

    @property
    def bulk(self) -> float:
        return self.modulus / (3 * (1 - 2 * self.poisson))

    @cached_property
    def matrix(self) -> Array:
        """Stress per strain, where there is shear in the r-z plane only."""
        return self.moduli(len(UNIT))

    def moduli(self, count: int) -> Array:
        """Stress per strain, for three normal strains and then shear strains, `count` in all."""
        normal = (np.arange(count) < 3).astype(float)
        return (self.bulk - 2 * self.shear / 3) * np.outer(normal, normal) + self.shear * np.diag(1 + normal)
