"""Laws of shaft friction against slip."""

import math
from typing import Annotated, Literal

from cases.measures import DISPLACEMENT, NOT_NEGATIVE, NUMBER, POSITIVE, SUBGRADE, FrictionAngle, Strength, Usual
from cases.model import Model

LimitSlip = Annotated[float, POSITIVE, DISPLACEMENT, Usual(5e-5, 0.1)]


class BilinearShaft(Model):
    """Friction is `stiffness` times slip up to `limit_slip`, and constant beyond."""

    law: Literal["bilinear"] = "bilinear"
    stiffness: Annotated[float, POSITIVE, SUBGRADE, Usual(500, 5e6)]
    limit_slip: LimitSlip

    @property
    def adhesion(self) -> float:
        """The limit friction, none of which depends on stress."""
        return self.stiffness * self.limit_slip

    @property
    def friction(self) -> float:
        """The gain in limit friction per unit of vertical effective stress."""
        return 0.0


class EffectiveStressShaft(Model):
    """The limit friction is adhesion + earth_pressure · tan(friction_angle) · σv', reached at `limit_slip`."""

    law: Literal["effective-stress"] = "effective-stress"
    adhesion: Strength
    friction_angle: FrictionAngle
    earth_pressure: Annotated[float, NOT_NEGATIVE, NUMBER, Usual(0.1, 5)]
    limit_slip: LimitSlip

    @property
    def friction(self) -> float:
        """The gain in limit friction per unit of vertical effective stress."""
        return self.earth_pressure * math.tan(math.radians(self.friction_angle))
