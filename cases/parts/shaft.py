"""Laws of shaft friction against slip."""

import math
from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from cases.arrays import Array
from cases.schema.measures import DISPLACEMENT, NOT_NEGATIVE, NUMBER, POSITIVE, SUBGRADE, FrictionAngle, Strength, Usual
from cases.schema.model import Model

LimitSlip = Annotated[float, POSITIVE, DISPLACEMENT, Usual(5e-5, 0.1)]
FailureRatio = Annotated[float, Field(ge=0, le=0.9999), NUMBER]


class BilinearShaft(Model):
    """Friction is `stiffness` times slip up to `limit_slip`, and constant beyond."""

    law: Literal["bilinear"] = "bilinear"
    stiffness: Annotated[float, POSITIVE, SUBGRADE, Usual(500, 5e6, peat=20, rock=1e8)]
    """Friction per unit slip, k."""
    limit_slip: LimitSlip
    """The slip at which the friction reaches its limit, du."""

    @property
    def limit_stress(self) -> float:
        return self.stiffness * self.limit_slip

    @property
    def adhesion(self) -> float:
        """The limit friction, none of which depends on stress."""
        return self.limit_stress

    @property
    def friction(self) -> float:
        """The gain in limit friction per unit of vertical effective stress."""
        return 0.0


class EffectiveStressShaft(Model):
    """The limit friction is adhesion + earth_pressure · tan(friction_angle) · σv', reached at `limit_slip`."""

    law: Literal["effective-stress"] = "effective-stress"
    adhesion: Strength
    """The limit friction at no effective stress, c."""
    friction_angle: FrictionAngle
    """Of the interface, φ."""
    earth_pressure: Annotated[float, NOT_NEGATIVE, NUMBER, Usual(0.1, 5)]
    """The coefficient of lateral earth pressure, k0."""
    limit_slip: LimitSlip
    """The slip at which the friction reaches its limit, du."""

    @property
    def friction(self) -> float:
        """The gain in limit friction per unit of vertical effective stress."""
        return self.earth_pressure * math.tan(math.radians(self.friction_angle))


class HyperbolicShaft(Model):
    """The slip that a shaft stress τ causes in hyperbolic soil, out to the radius rm where the soil stands still.

        s = (τ r0/G) ln[(rm/r0 − ψ)/(1 − ψ)] exp(Mf τ/τf),   ψ = Rf τ/τf,   0 ≤ τ ≤ τf

    τf is `limit_stress`, Rf `failure_ratio` and Mf `correction`. Past the slip at τf the stress stays τf.
    """

    law: Literal["hyperbolic"] = "hyperbolic"
    limit_stress: Strength
    """The limit friction τf, which may be 0."""
    failure_ratio: FailureRatio = 0.9
    """Rf."""
    correction: Annotated[float, Field(gt=-1, le=10), NUMBER] = 0.0
    """Mf."""

    def slip(self, share: Array, radius: float, influence_radius: float, shear_modulus: float) -> Array:
        """The slip where the stress is `share` of its limit."""
        psi = self.failure_ratio * share
        spread = np.log((influence_radius / radius - psi) / (1 - psi))
        return share * self.limit_stress * radius / shear_modulus * spread * np.exp(self.correction * share)

    def local_slip(self, share: Array, radius: float, influence_radius: float, shear_modulus: float) -> Array:
        """`slip` less its elastic part (τ r0/G) ln(rm/r0). With ψ neglected beside rm/r0, rm cancels unless Mf ≠ 0."""
        elastic = np.log(influence_radius / radius)
        spread = (elastic - np.log1p(-self.failure_ratio * share)) * np.exp(self.correction * share)
        return np.asarray(share * self.limit_stress * radius / shear_modulus * (spread - elastic))


@dataclass(frozen=True)
class ParabolicShaft:
    """The Unified method's τ/τf = 2 (w/wf) (1 − w/(2 wf)), up to `limit_stress` τf at `limit_slip` wf."""

    limit_stress: float
    limit_slip: float


PlainShaft = HyperbolicShaft | BilinearShaft | ParabolicShaft


@dataclass(frozen=True)
class TwoWayShaft:
    """A law for a pile that is pushed `down`, and another for one that is pulled `up`."""

    down: PlainShaft
    up: PlainShaft

    @property
    def limit_stress(self) -> float:
        return self.down.limit_stress
