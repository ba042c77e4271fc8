"""Perfectly plastic soil: Mohr-Coulomb and Drucker-Prager, with a dilation angle. Tension is positive."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from cases.arrays import Array
from cases.errors import InputError
from fem.axisymmetric.materials import UNIT, Elastic

_FACE, _EDGE_12, _EDGE_23, _APEX = range(4)
"""Where a stress returns to on Mohr-Coulomb's surface. An edge is named by the principal stresses that are equal."""
_RANKS = np.array([[1, 2, 0], [0, 2, 1], [0, 1, 2]])
"""The places among (σ1, σ2, σ3) of the r-z plane's principal stresses and the hoop stress, for each place of that."""
_CONTRACTION = 2 - UNIT
"""The weights of the components in a double contraction, in which the shear stress counts twice."""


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
    def return_map(self, trial: Array, strength: Array) -> tuple[Array, Callable[[], Array]]:
        """The stresses of `project`, and a function for their derivative, which a line search never needs."""

    def project(self, trial: Array, strength: Array) -> tuple[Array, Array]:
        """Return elastic trial stresses from outside to the surface, by backward Euler. Also gives ∂σ/∂trial."""
        stress, derivative = self.return_map(trial, strength)
        return stress, derivative()

    @cached_property
    def associated(self) -> Plastic:
        """The soil whose yield surface has the slope of this one's plastic potential."""
        return replace(self, friction_angle=self.dilation_angle)

    def associated_strength(self, stress: Array) -> Array:
        """The strength at which `associated` is as far from yielding under each stress as this soil is."""
        return (self.strength - self.demand(stress) + self.associated.demand(stress)).clip(0)

    @property
    def most_tension(self) -> float:
        """The mean stress at the apex, c cot φ."""
        return self._apex(np.array([self.strength])).item() if self.friction_angle else math.inf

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
        centre, half_difference = (stress[:, 0] + stress[:, 1]) / 2, (stress[:, 0] - stress[:, 1]) / 2
        radius = np.sqrt(half_difference**2 + stress[:, 3] ** 2)
        return np.array([centre + radius, centre - radius, stress[:, 2]]).T, radius

    @property
    def strength(self) -> float:
        return 2 * self.cohesion * math.cos(math.radians(self.friction_angle))

    def demand(self, stress: Array) -> Array:
        principal = self._principal(stress)[0]
        major, minor = np.maximum(principal[:, 0], principal[:, 2]), np.minimum(principal[:, 1], principal[:, 2])
        return np.asarray(major - minor + (major + minor) * math.sin(math.radians(self.friction_angle)))

    @staticmethod
    def _gradients(angle: float) -> Array:
        """∂f/∂(σ1, σ2, σ3) of the main face, and of the faces that meet it where σ1 = σ2 and where σ2 = σ3."""
        major, minor = 1 + math.sin(math.radians(angle)), math.sin(math.radians(angle)) - 1
        return np.array([[major, 0, minor], [0, major, minor], [major, minor, 0]])

    @cached_property
    def _maps(self) -> tuple[Array, Array]:
        """A and b of σ = A trial + b strength, for each place of return.

        With the normals n and the flow directions m of the active faces, σ = trial − D m (nᵀ D m)⁻¹ f(trial).
        """
        matrices, offsets = np.zeros((4, 3, 3)), self._apex(np.ones((4, 3)))
        for place, faces in (_FACE, [0]), (_EDGE_12, [0, 1]), (_EDGE_23, [0, 2]):
            normal = self._gradients(self.friction_angle)[faces]
            flow = self.elastic.matrix[:3, :3] @ self._gradients(self.dilation_angle)[faces].T
            corrector = flow @ np.linalg.inv(normal @ flow)
            matrices[place], offsets[place] = np.eye(3) - corrector @ normal, corrector.sum(axis=1)
        return matrices, offsets

    def _return_principal(self, principal: Array, strength: Array) -> tuple[Array, Callable[[], Array]]:
        """The returned principal stresses and their derivative by the trial ones, both in the order given."""
        (matrices, offsets), (larger, smaller, hoop) = self._maps, principal.T
        ordered = np.array([np.maximum(larger, hoop), hoop.clip(smaller, larger), np.minimum(smaller, hoop)])
        on_face, on_edge_12, on_edge_23 = matrices[:_APEX] @ ordered + offsets[:_APEX, :, None] * strength
        gap_12, gap_23 = on_face[0] - on_face[1], on_face[1] - on_face[2]
        # The return passes the edge whose gap closes first. The gaps close at rates of 1 + sin ψ and 1 − sin ψ.
        sine = math.sin(math.radians(self.dilation_angle))
        first_12, off_face = gap_12 * (1 - sine) < gap_23 * (1 + sine), (gap_12 < 0) | (gap_23 < 0)
        place = np.where(off_face, np.where(first_12, _EDGE_12, _EDGE_23), _FACE)
        returned = np.where(off_face, np.where(first_12, on_edge_12, on_edge_23), on_face)
        if self.friction_angle and (past_apex := off_face & (returned[0] < returned[2])).any():
            place[past_apex], returned[:, past_apex] = _APEX, offsets[_APEX, :, None] * strength[past_apex]
        hoop_rank = (hoop <= larger).astype(np.intp) + (hoop <= smaller)
        as_given = returned[_RANKS[hoop_rank], np.arange(len(hoop))[:, None]]
        return as_given, lambda: matrices[:, _RANKS[:, :, None], _RANKS[:, None]][place, hoop_rank]

    def return_map(self, trial: Array, strength: Array) -> tuple[Array, Callable[[], Array]]:
        principal, radius = self._principal(trial)
        returned, principal_derivative = self._return_principal(principal, strength)

        # The principal axes stay those of the trial stress, at θ to r. A circle of rounding size has none of its own.
        distinct = radius > 1e-12 * np.maximum(np.abs(principal[:, 0]), np.abs(principal[:, 2]))
        radius = np.where(distinct, radius, 1.0)
        cos = np.where(distinct, (trial[:, 0] - trial[:, 1]) / (2 * radius), 1.0)  # cos 2θ
        sin = trial[:, 3] / radius * distinct
        centre, new_radius = (returned[:, 0] + returned[:, 1]) / 2, (returned[:, 0] - returned[:, 1]) / 2
        stress = np.array([centre + new_radius * cos, centre - new_radius * cos, returned[:, 2], new_radius * sin]).T

        def derivative() -> Array:
            zero, by_principal = np.zeros_like(cos), principal_derivative()
            dyads = [[1 + cos, 1 - cos, zero, sin], [1 - cos, 1 + cos, zero, -sin], [zero, zero, zero + 2, zero]]
            dyad = np.array(dyads).transpose(2, 0, 1).copy() / 2  # nᵢ ⊗ nᵢ of each principal direction
            # A shear stress on the principal axes turns them, and is scaled as Mohr's circle is.
            shear, at_no_radius = np.column_stack([-sin, sin, zero, cos]), by_principal[:, 0, 0] - by_principal[:, 0, 1]
            radius_ratio = np.where(distinct, new_radius / radius, at_no_radius)
            rotation = (radius_ratio[:, None] * shear)[:, :, None] * shear[:, None] / 2
            return np.asarray((dyad.mT @ (by_principal @ dyad) + rotation) * _CONTRACTION)

        return stress, derivative


class DruckerPrager(Plastic):
    """√J2 + α I1 ≤ k: the cone through Mohr-Coulomb's edges of triaxial compression.

    α = 2 sin φ/(√3 (3 − sin φ)) and k = 6c cos φ/(√3 (3 − sin φ)). On every other path it is stronger.
    """

    @staticmethod
    def _alpha(angle: float) -> float:
        sine = math.sin(math.radians(angle))
        return 2 * sine / (math.sqrt(3) * (3 - sine))

    @staticmethod
    def _invariants(stress: Array) -> tuple[Array, Array, Array]:
        """The mean stress, the deviator and √J2."""
        mean = stress @ UNIT / 3
        deviator = stress - np.outer(mean, UNIT)
        return mean, deviator, np.sqrt(deviator**2 @ _CONTRACTION / 2)

    @property
    def strength(self) -> float:
        angle = math.radians(self.friction_angle)
        return 6 * self.cohesion * math.cos(angle) / (math.sqrt(3) * (3 - math.sin(angle)))

    def demand(self, stress: Array) -> Array:
        mean, _, root_j2 = self._invariants(stress)
        return np.asarray(root_j2 + 3 * self._alpha(self.friction_angle) * mean)

    def return_map(self, trial: Array, strength: Array) -> tuple[Array, Callable[[], Array]]:
        """The radial return σ = trial − Δλ (G s/√J2 + 3K αψ I), with Δλ = f(trial)/(G + 9K α αψ)."""
        shear_modulus, bulk_modulus = self.elastic.shear, self.elastic.bulk
        alpha, alpha_psi = self._alpha(self.friction_angle), self._alpha(self.dilation_angle)
        _, deviator, root_j2 = self._invariants(trial)
        plastic_modulus = shear_modulus + 9 * bulk_modulus * alpha * alpha_psi
        multiplier = (self.demand(trial) - strength) / plastic_modulus
        past_apex = (root_j2 <= shear_modulus * multiplier) & (alpha > 0)
        root_j2 = np.where(past_apex, 1.0, root_j2)
        direction = deviator / root_j2[:, None]
        flow = shear_modulus * direction + 3 * bulk_modulus * alpha_psi * UNIT
        stress = np.where(past_apex[:, None], np.outer(self._apex(strength), UNIT), trial - multiplier[:, None] * flow)

        def derivative() -> Array:
            j2_gradient = direction * _CONTRACTION / 2
            normal = j2_gradient + alpha * UNIT
            rotation = np.eye(4) - np.outer(UNIT, UNIT) / 3 - direction[:, :, None] * j2_gradient[:, None]
            on_cone = np.eye(4) - flow[:, :, None] * normal[:, None] / plastic_modulus
            on_cone -= (shear_modulus * multiplier / root_j2)[:, None, None] * rotation
            return np.asarray(on_cone * ~past_apex[:, None, None])

        return stress, derivative
