"""Shaft laws whose limit comes from the soil: from su, from the effective stress, or from a cone test."""

from dataclasses import dataclass
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from cases.arrays import Array
from cases.correlations import alpha_beta, cone, cone_piles
from cases.parts.field_test import Cone
from cases.parts.ground import Layer
from cases.parts.pile import Pile
from cases.parts.shaft import LimitSlip
from cases.schema.measures import NOT_NEGATIVE, NUMBER, ONE_OR_TWO, POSITIVE, STRESS, Strength, Usual
from cases.schema.model import Conflicts, Model


@dataclass(frozen=True)
class Beside:
    """Points within one `layer`, whose `top` is at the same datum as their `depth`: the surface.

    `effective` and `pore` are the vertical effective stress and the water's pressure there. `sounding` is the case's.
    """

    depth: Array
    effective: Array
    pore: Array
    layer: Layer
    top: float
    pile: Pile
    sounding: Cone | None

    @property
    def driven(self) -> bool:
        return self.pile.installation == "driven"

    def between(self, ends: tuple[float, ...]) -> Array:
        """An input that is one value, or two for the layer's top and bottom."""
        return np.asarray(np.interp(self.depth, (self.top, self.top + self.layer.thickness), (ends[0], ends[-1])))


class SoilShaft(Model):
    """A law whose limit comes from the soil."""

    limit_slip: LimitSlip | None = None
    """Makes the spring bilinear, with its limit at this slip."""

    def friction(self, at: Beside) -> Array:
        """Rows of the limit friction in compression, and in tension."""
        raise NotImplementedError

    def base_pressure(self, at: Beside) -> Array:
        """What a base that stood at each point would carry."""
        raise NotImplementedError

    def lacks(self, layer: Layer, is_base: bool) -> Conflicts:
        """What it needs of its layer and is not given: along the shaft or, if it `is_base`, under the tip."""
        yield from ()

    def is_weighed(self, pile: Pile, is_base: bool) -> bool:
        """Whether it needs σv' there."""
        return True

    def source(self, pile: Pile, is_base: bool) -> str:
        """What a report must say of where its factors come from."""
        return ""


class AlphaShaft(SoilShaft):
    """τf = α su, and a base carries Nc su."""

    law: Literal["alpha"] = "alpha"
    undrained_strength: Annotated[tuple[Strength, ...], *ONE_OR_TWO] | None = None
    """su, or [top, bottom] of the layer. By default the p-y law's, or the `cohesion` of a layer with no φ."""
    alpha: Annotated[float, Field(ge=0, le=1.5), NUMBER, Usual(0.05, 1.2)] | None = None
    """The adhesion factor α. By default API's for a driven pile, and FHWA's for a bored one."""
    bearing_factor: Annotated[float, NOT_NEGATIVE, NUMBER, Usual(4, 20)] = alpha_beta.CLAY_BEARING_FACTOR
    """Nc."""

    def strength(self, layer: Any) -> tuple[float, ...]:
        """Empty if the layer does not give it."""
        undrained = () if layer.friction_angle or layer.cohesion is None else (layer.cohesion,)
        of_p_y = getattr(getattr(layer, "lateral", None), "undrained_strength", ())
        return self.undrained_strength or of_p_y or undrained

    def friction(self, at: Beside) -> Array:
        strength = at.between(self.strength(at.layer))
        factor = alpha_beta.alpha(strength, at.effective, at.driven) if self.alpha is None else self.alpha
        return np.array([factor * strength] * 2)

    def base_pressure(self, at: Beside) -> Array:
        return self.bearing_factor * at.between(self.strength(at.layer))

    def lacks(self, layer: Layer, is_base: bool) -> Conflicts:
        if not (strength := self.strength(layer)):
            yield "shaft.undrained_strength", "is missing; the alpha law needs it"
        elif self.alpha is None and not is_base and (fault := alpha_beta.CLAY_STRENGTHS.fault(max(strength))):
            yield "shaft.alpha", f"is missing, and {fault}; give it"

    def is_weighed(self, pile: Pile, is_base: bool) -> bool:
        return self.alpha is None and pile.installation == "driven" and not is_base

    def source(self, pile: Pile, is_base: bool) -> str:
        if is_base or self.alpha is not None:
            return f"{self.bearing_factor:g} su" * is_base
        if pile.installation == "driven":
            return "α su, with API RP 2GEO's α for a driven pile, from su/σv'"
        return "α su, with GEC 10's α = 0.30 + 0.17 pa/su for a bored pile"


class BetaShaft(SoilShaft):
    """τf = β σv', and a base carries Nt σv'."""

    law: Literal["beta"] = "beta"
    beta: Annotated[float, Field(ge=0, le=5), NUMBER, Usual(0.1, 2)] | None = None
    """β. By default from the layer's friction angle."""
    limit_stress: Annotated[Strength, POSITIVE] | None = None
    """A cap on the friction."""
    bearing_factor: Annotated[float, NOT_NEGATIVE, NUMBER, Usual(3, 300)] | None = None
    """Nt. By default from the layer's friction angle."""

    def factor(self, layer: Layer, pile: Pile) -> float:
        """β."""
        driven = pile.installation == "driven"
        return alpha_beta.beta(layer.friction_angle or 0.0, driven) if self.beta is None else self.beta

    def friction(self, at: Beside) -> Array:
        return np.array([(self.factor(at.layer, at.pile) * at.effective).clip(max=self.limit_stress or np.inf)] * 2)

    def base_pressure(self, at: Beside) -> Array:
        if self.bearing_factor is not None:
            return self.bearing_factor * at.effective
        angle = at.layer.friction_angle or 0.0
        return np.array([alpha_beta.base_pressure(angle, stress, at.driven) for stress in at.effective])

    def lacks(self, layer: Layer, is_base: bool) -> Conflicts:
        key, angle = "bearing_factor" if is_base else "beta", layer.friction_angle
        if getattr(self, key) is None and angle is None:
            yield f"shaft.{key}", f"is missing; give it, or the layer's friction_angle{', or tip' * is_base}"
        elif getattr(self, key) is None and (fault := alpha_beta.FRICTION_ANGLES.fault(angle or 0.0)):
            yield f"shaft.{key}", f"is missing, and {fault}; give it"

    def source(self, pile: Pile, is_base: bool) -> str:
        driven = pile.installation == "driven"
        if is_base and self.bearing_factor is None:
            return "a third of " * (not driven) + "Fellenius's Nt σv' from φ, up to Meyerhof's limit (GEC 12)"
        if is_base or self.beta is not None:
            return f"{self.bearing_factor or 0:g} σv'" * is_base
        if driven:
            return "β σv', with Fellenius's β for a driven pile, from φ (GEC 12)"
        return "β σv', with GEC 10's β = (1 − sin φ) tan φ for a bored pile"


class ConeShaft(SoilShaft):
    """The Unified cone method for a driven pile, and Doan and Lehane's for a bored one."""

    alternatives = ("sleeve_friction", "behaviour_index")

    law: Literal["cpt"] = "cpt"
    cone_resistance: Annotated[tuple[Annotated[float, POSITIVE, STRESS, Usual(100, 1e5)], ...], *ONE_OR_TWO] | None = (
        None
    )
    """qt, or [top, bottom] of the layer. By default the readings of the case's cone test."""
    sleeve_friction: Annotated[float, NOT_NEGATIVE, STRESS, Usual(1, 3e3)] | None = None
    """fs, beside `cone_resistance`."""
    behaviour_index: Annotated[float, Field(ge=0.5, le=4.5), NUMBER] | None = None
    """Robertson's Ic, in place of `sleeve_friction`."""

    def conflicts(self) -> Conflicts:
        if self.cone_resistance:
            yield from self.one_of(*self.alternatives)
        elif self.sleeve_friction is not None or self.behaviour_index:
            yield "cone_resistance", "is missing; give it, or leave all the readings to the case's cone test"

    def readings(self, at: Beside) -> Cone:
        if not self.cone_resistance:
            assert at.sounding is not None
            return at.sounding.at(at.depth)
        qt, ones = at.between(self.cone_resistance), np.ones(len(at.depth))
        if self.behaviour_index:
            return Cone(at.depth, qt, self.behaviour_index * ones, 0 * ones)
        found = cone.behaviour(qt, (self.sleeve_friction or 0.0) * ones, at.effective + at.pore, at.effective)
        return Cone(at.depth, qt, found.ic, found.is_sensitive.astype(float))

    def friction(self, at: Beside) -> Array:
        (_, qt, ic, sensitive), pile = self.readings(at), at.pile
        if not at.driven:
            return cone_piles.bored_friction(qt, ic)
        height = pile.head_depth + pile.length - at.depth
        return cone_piles.Driven(pile.circle, pile.bore).friction(qt, ic, sensitive, at.effective, height)

    def peak_slip(self, at: Beside) -> Array:
        """A driven pile's, in compression and in tension."""
        _, qt, ic, _ = self.readings(at)
        return cone_piles.Driven(at.pile.circle).peak_slip(qt, ic, at.effective)

    def is_weighed(self, pile: Pile, is_base: bool) -> bool:
        return (pile.installation == "driven" and not is_base) or self.sleeve_friction is not None

    def source(self, pile: Pile, is_base: bool) -> str:
        if pile.installation == "driven":
            return "the Unified cone method for a driven pile (Lehane et al. 2020, 2022)"
        return "Doan and Lehane's (2021) cone method for a bored pile"
