"""The springs of a pile in a group, as curves of force against slip."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cases.arrays import Array
from cases.parts.shaft import BilinearShaft, HyperbolicShaft

_POINTS = 2000
"""On the polyline of a hyperbolic law, in each direction."""


@dataclass(frozen=True, eq=False)
class Spring:
    """A rising polyline through the origin, level beyond both ends. Slip and force are positive downward.

    `elastic` is the stiffness that the soil's modulus alone would give it, whatever its law.
    """

    slips: Array
    forces: Array
    elastic: float = 0.0

    @cached_property
    def slopes(self) -> Array:
        return np.concatenate([[0.0], np.diff(self.forces) / np.diff(self.slips), [0.0]])

    @property
    def stiffest(self) -> float:
        return float(self.slopes.max())

    def force(self, slip: Array) -> Array:
        return np.interp(slip, self.slips, self.forces)

    def stiffness(self, slip: Array) -> Array:
        return self.slopes[np.searchsorted(self.slips, slip, "right")]

    def slip(self, force: Array) -> Array:
        """The inverse of `force`, strictly between the two limits."""
        return np.interp(force, self.forces, self.slips)


def in_parallel(parts: Iterable[tuple[float, Spring]]) -> Spring:
    """The sum of springs that share one slip, each times its weight."""
    parts = list(parts)
    slips = np.unique(np.concatenate([spring.slips for _, spring in parts]))
    slips = slips[np.concatenate([[True], np.diff(slips) > 1e-9 * np.abs(slips[1:])])]
    forces = np.sum([weight * spring.force(slips) for weight, spring in parts], axis=0)
    return Spring(slips, forces, sum(weight * spring.elastic for weight, spring in parts))


def _shares(failure_ratio: float) -> Array:
    """Shares of the limit, so crowded toward both ends that a polyline follows the law to about 1e-6."""
    steps = np.linspace(0, 1, _POINTS) ** 2
    if failure_ratio < 1e-6:
        return steps
    return np.append(-np.expm1(steps[:-1] * np.log1p(-failure_ratio)) / failure_ratio, 1.0)


def shaft_spring(
    law: HyperbolicShaft | BilinearShaft, radius: float, influence_radius: float, shear_modulus: float
) -> Spring:
    """The force on one metre of shaft, alike in both directions."""
    if isinstance(law, BilinearShaft):
        slips, stresses = np.array([0.0, law.limit_slip]), np.array([0.0, law.adhesion])
    elif law.limit_stress == 0:
        return Spring(np.zeros(1), np.zeros(1))
    else:
        shares = _shares(law.failure_ratio)
        slips, stresses = law.slip(shares, radius, influence_radius, shear_modulus), law.limit_stress * shares
    slips, stresses = (np.concatenate([-half[:0:-1], half]) for half in (slips, stresses))
    return Spring(slips, 2 * np.pi * radius * stresses, 2 * np.pi * shear_modulus / np.log(influence_radius / radius))


def base_spring(limit: float, failure_ratio: float, radius: float, shear_modulus: float, poisson: float) -> Spring:
    """s = P (1−ν) / (4 G r0 (1 − Rt P/Pf)) for 0 ≤ P ≤ Pf. The base carries no tension."""
    shares, stiffness = _shares(failure_ratio) if limit else np.zeros(1), 4 * shear_modulus * radius / (1 - poisson)
    return Spring(limit * shares / (stiffness * (1 - failure_ratio * shares)), limit * shares, stiffness)
