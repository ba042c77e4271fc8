"""Perfectly plastic soil: Mohr-Coulomb and Drucker-Prager, with a dilation angle. Tension is positive."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from cases.arrays import Array
from cases.errors import InputError
from fem.axisymmetric.materials import UNIT, Elastic


@dataclass(frozen=True)
class Plastic(ABC):
    """Elasticity inside a yield surface. Angles are in degrees, and flow is associated where the two are equal."""

    elastic: Elastic
    cohesion: float
    friction_angle: float
    dilation_angle: float

    def __post_init__(self) -> None:
        if not (0 <= self.dilation_angle <= self.friction_angle < 90 and self.cohesion >= 0):
            raise InputError(f"{self}: needs cohesion ≥ 0 and 0 ≤ dilation_angle ≤ friction_angle < 90")

    @property
    @abstractmethod
    def strength(self) -> float:
        """The most that `demand` may be."""

    @abstractmethod
    def demand(self, stress: Array) -> Array:
        """The part of the yield function that depends on stress, for each row of stresses."""

    @abstractmethod
    def project(self, trial: Array, strength: Array) -> tuple[Array, Array]:
        """Return elastic trial stresses from outside to the surface, by backward Euler. Also gives ∂σ/∂trial."""

    @cached_property
    def associated(self) -> "Plastic":
        """The soil whose yield surface has the slope of this one's plastic potential."""
        return replace(self, friction_angle=self.dilation_angle)

    def associated_strength(self, stress: Array) -> Array:
        """The strength at which `associated` is as far from yielding under each stress as this soil is."""
        return (self.strength - self.demand(stress) + self.associated.demand(stress)).clip(0)

    def _apex(self, strength: Array) -> Array:
        """The all-round tension that the soil can hold."""
        return strength / self.demand(UNIT[None]) if self.friction_angle else 0 * strength


class MohrCoulomb(Plastic):
    """(σ1 − σ3) + (σ1 + σ3) sin φ ≤ 2c cos φ.

    Among ordered principal stresses the return to the face, to either edge or to the apex is a fixed affine map.
    """

    @staticmethod
    def _principal(stress: Array) -> tuple[Array, Array]:
        """The two principal stresses of the r-z plane and the hoop stress, and the radius of Mohr's circle."""
        centre, radius = (stress[:, 0] + stress[:, 1]) / 2, np.hypot((stress[:, 0] - stress[:, 1]) / 2, stress[:, 3])
        return np.column_stack([centre + radius, centre - radius, stress[:, 2]]), radius

    @property
    def strength(self) -> float:
        return 2 * self.cohesion * math.cos(math.radians(self.friction_angle))

    def demand(self, stress: Array) -> Array:
        principal = self._principal(stress)[0]
        most, least = np.maximum(principal[:, 0], principal[:, 2]), np.minimum(principal[:, 1], principal[:, 2])
        return np.asarray(most - least + (most + least) * math.sin(math.radians(self.friction_angle)))

    @cached_property
    def _maps(self) -> tuple[Array, Array]:
        """σ = A trial + b strength for the face, the edge σ1 = σ2, the edge σ2 = σ3, and the apex."""

        def normals(angle: float) -> Array:
            high, low = 1 + math.sin(math.radians(angle)), math.sin(math.radians(angle)) - 1
            return np.array([[high, 0, low], [0, high, low], [high, low, 0]])

        slopes, offsets = np.zeros((4, 3, 3)), self._apex(np.ones((4, 3)))
        for index, faces in enumerate(([0], [0, 1], [0, 2])):
            normal, flow = (
                normals(self.friction_angle)[faces],
                self.elastic.matrix[:3, :3] @ normals(self.dilation_angle)[faces].T,
            )
            relief = flow @ np.linalg.inv(normal @ flow)
            slopes[index], offsets[index] = np.eye(3) - relief @ normal, relief.sum(axis=1)
        return slopes, offsets

    def project(self, trial: Array, strength: Array) -> tuple[Array, Array]:
        (principal, radius), (slopes, offsets), rows = self._principal(trial), self._maps, np.arange(len(trial))
        order = np.argsort(-principal, axis=1, kind="stable")
        options = (np.take_along_axis(principal, order, 1) @ slopes.reshape(12, 3).T).reshape(-1, 4, 3)
        options += strength[:, None, None] * offsets
        upper, lower = (-np.diff(options[:, 0])).T
        # The return passes the edge whose gap closes first. The gaps close at rates of 1 + sin ψ and 1 − sin ψ.
        sine = math.sin(math.radians(self.dilation_angle))
        kind = np.where((upper >= 0) & (lower >= 0), 0, np.where(upper * (1 - sine) < lower * (1 + sine), 1, 2))
        if self.friction_angle:
            kind[(kind > 0) & (options[rows, kind, 0] < options[rows, kind, 2])] = 3
        rank = np.argsort(order, axis=1)
        returned = np.take_along_axis(options[rows, kind], rank, 1)
        slope = slopes[kind[:, None, None], rank[:, :, None], rank[:, None, :]]

        distinct = radius > 1e-12 * np.abs(principal).max(axis=1)
        safe = np.where(distinct, radius, 1.0)
        cos, sin = np.where(distinct, (trial[:, 0] - trial[:, 1]) / (2 * safe), 1.0), trial[:, 3] / safe * distinct
        zero = np.zeros_like(cos)
        axes = (
            np.array([[1 + cos, 1 - cos, zero, sin], [1 - cos, 1 + cos, zero, -sin], [zero, zero, zero + 2, zero]]) / 2
        )
        axes, twist = axes.transpose(2, 0, 1), np.column_stack([-sin, sin, zero, cos])
        # A shear stress on the principal axes turns them, and is scaled as Mohr's circle is.
        shrink = np.where(distinct, (returned[:, 0] - returned[:, 1]) / (2 * safe), slope[:, 0, 0] - slope[:, 0, 1])
        derivative = axes.transpose(0, 2, 1) @ slope @ axes + (shrink[:, None] * twist)[:, :, None] * twist[:, None] / 2
        return (returned[:, None] @ axes)[:, 0], derivative * (2 - UNIT)


class DruckerPrager(Plastic):
    """√J2 + α I1 ≤ k: the cone through Mohr-Coulomb's edges of triaxial compression.

    α = 2 sin φ/(√3 (3 − sin φ)) and k = 6c cos φ/(√3 (3 − sin φ)). On every other path it is stronger.
    """

    @staticmethod
    def _slope(angle: float) -> float:
        sine = math.sin(math.radians(angle))
        return 2 * sine / (math.sqrt(3) * (3 - sine))

    @staticmethod
    def _split(stress: Array) -> tuple[Array, Array, Array]:
        """The mean stress, the deviator and √J2."""
        mean = stress @ UNIT / 3
        deviator = stress - np.outer(mean, UNIT)
        return mean, deviator, np.sqrt(deviator**2 @ (2 - UNIT) / 2)

    @property
    def strength(self) -> float:
        angle = math.radians(self.friction_angle)
        return 6 * self.cohesion * math.cos(angle) / (math.sqrt(3) * (3 - math.sin(angle)))

    def demand(self, stress: Array) -> Array:
        mean, _, shear = self._split(stress)
        return np.asarray(shear + 3 * self._slope(self.friction_angle) * mean)

    def project(self, trial: Array, strength: Array) -> tuple[Array, Array]:
        modulus, bulk = self.elastic.shear, self.elastic.bulk
        friction, dilation = self._slope(self.friction_angle), self._slope(self.dilation_angle)
        (_, deviator, shear), stiffness = self._split(trial), modulus + 9 * bulk * friction * dilation
        multiplier = (self.demand(trial) - strength) / stiffness
        past_apex = (shear <= modulus * multiplier) & (friction > 0)
        shear = np.where(past_apex, 1.0, shear)
        direction = deviator / shear[:, None]
        flow, normal = modulus * direction + 3 * bulk * dilation * UNIT, direction * (2 - UNIT) / 2 + friction * UNIT
        turning = np.eye(4) - np.outer(UNIT, UNIT) / 3 - direction[:, :, None] * (direction * (2 - UNIT) / 2)[:, None]
        derivative = np.eye(4) - flow[:, :, None] * normal[:, None] / stiffness
        derivative -= (modulus * multiplier / shear)[:, None, None] * turning
        stress = np.where(past_apex[:, None], np.outer(self._apex(strength), UNIT), trial - multiplier[:, None] * flow)
        return stress, derivative * ~past_apex[:, None, None]
