"""What every p-y law reads and declares, and the laws that are not for clay: the power law, API sand and weak rock."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Annotated, Any, ClassVar, Literal

import numpy as np
from pydantic import AfterValidator, BeforeValidator, Field, TypeAdapter, model_validator

from cases.arrays import Array
from cases.beams import py_curves
from cases.beams.py_curves import Curves
from cases.correlations import p_y
from cases.parts.ground import Layer
from cases.schema.measures import (
    DISPLACEMENT,
    FORCE,
    LENGTH,
    MODULUS,
    NOT_NEGATIVE,
    NUMBER,
    ONE_OR_TWO,
    POSITIVE,
    STRESS,
    SUBGRADE,
    Depth,
    Measure,
    Usual,
)
from cases.schema.messages import ConflictError
from cases.schema.model import Model
from cases.schema.units import UnitError, conversion, split_quantity

TANH_YIELD = 0.99
"""A hyperbolic tangent only tends to its limit. It counts as yielded from this share of it."""

Strain = Annotated[float, Field(gt=0, lt=1), NUMBER, Usual(0.002, 0.05)]
YieldLength = Annotated[float, POSITIVE, DISPLACEMENT, Usual(1e-4, 0.5)]
Loading = Literal["static", "cyclic"]


@dataclass(frozen=True)
class Overlying:
    """What a law needs of the layers above its own. Depths count from the head where that is buried.

    - `top`: its own layer's top. `rock_top`: that of the unbroken rock in which it lies.
    - `clay_thickness`, and `clay_strength`, which is ∫ su dz: of all the clay above.
    """

    top: float
    rock_top: float
    clay_thickness: float
    clay_strength: float


@dataclass(frozen=True)
class Points:
    """Depths within one layer, with the vertical effective stress and the pile's diameter.

    They count from the head where that lies `head_depth` below the surface.
    """

    depth: Array
    stress: Array
    diameter: float
    layer: Layer
    above: Overlying
    head_depth: float = 0.0

    def between(self, ends: tuple[float, ...], depth: Array | None = None) -> Array:
        """An input that is one value, or two for the layer's top and bottom. It is kept just off zero."""
        span = self.above.top, self.above.top + self.layer.thickness
        return np.asarray(np.interp(self.depth if depth is None else depth, span, (ends[0], ends[-1]))).clip(1e-30)


class Law(Model):
    """A p-y law. One that is `weighed` needs σv'. `assumption` is what a report must say of it.

    An input that is `estimable` may be left out where the law is named, and then comes from the soil's strength.
    """

    weighed: ClassVar[bool] = False
    assumption: ClassVar[str] = ""
    estimable: ClassVar[tuple[str, ...]] = ()

    def estimate(self, layer: Layer) -> str:
        """What a report must say of an input that was estimated."""
        return ""

    def springs(self, at: Points) -> Curves:
        raise NotImplementedError


def _per_length_power(unit: str) -> tuple[float, float]:
    """The size in kN and m of a unit of force/length^power, and that power."""
    if fractional := re.fullmatch(r"(\w+)\s*/\s*([A-Za-z]+)\^?(\d\.\d+)", unit):
        power = float(fractional[3])
        return FORCE.factor(fractional[1]) / LENGTH.factor(fractional[2]) ** power, power
    for power in (4, 3, 5, 6):
        try:
            return conversion(unit, f"kN/m^{power}"), power
        except UnitError:
            continue
    raise UnitError(f'"{unit}" is not a force per length to the power 3 + n; for n = 1 write it like "4 MN/m^4"')


class _PowerCoefficient(Measure):
    """The measure of m, whose dimension depends on n."""

    def factor(self, unit: str) -> float:
        return 1.0 if unit == self.base else _per_length_power(unit)[0]


COEFFICIENT = _PowerCoefficient("a subgrade coefficient", "kN/m^(3+n)", "kN/m^(3+n)", "kN/m^(3+n)")


class ClayYield(Model):
    """A yield displacement of 20 ε b."""

    clay_strain: Strain
    """ε."""


def _one_kind_of_yield(value: Any) -> Any:
    """Validate as the kind that is meant, so that a mistake earns one message and not one for each kind."""
    if isinstance(value, Mapping | ClayYield):
        return ClayYield.model_validate(value)
    if isinstance(value, str) and value[:1].isalpha():
        if value != "sand":
            raise ValueError(f'"{value:.60}" is not a choice; give a length, "sand", or {{ clay_strain = 0.01 }}')
        return value
    return TypeAdapter(YieldLength).validate_python(value)


class PowerLaw(Law):
    """p = m (z0 + z)^n · b · clip(y, −u*, u*), with z from the ground surface. Without u* it stays elastic."""

    law: Literal["power"] = "power"
    m: Annotated[float, POSITIVE, COEFFICIENT, Usual(100, 1e7, peat=10, rock=1e8)]
    """In force/length^(3+n), such as "4 MN/m^4" for n = 1."""
    z0: Annotated[Depth, Usual(0.01, 20)] = 0.0
    """Added to the depth."""
    n: Annotated[float, Field(ge=0, le=3), NUMBER] = 1.0
    """The power of the depth."""
    yield_displacement: (
        Annotated[YieldLength | Literal["sand"] | ClayYield, BeforeValidator(_one_kind_of_yield)] | None
    ) = None
    """u*: a length, "sand" for 3D/80, or { clay_strain = ε }. Without it the springs stay elastic."""

    @model_validator(mode="wrap")
    @classmethod
    def _match_unit_to_n(cls, data: Any, handler: Any) -> Any:
        law, given = handler(data), data.get("m") if isinstance(data, Mapping) else None
        unit = split_quantity(given)[1] if isinstance(given, str) else ""
        if unit not in ("", COEFFICIENT.base) and not math.isclose(_per_length_power(unit)[1], 3 + law.n):
            raise ConflictError([("m", f'"{unit}" does not fit n = {law.n:g}; give it in MN/m^{3 + law.n:g}')])
        return law

    def springs(self, at: Points) -> Curves:
        stiffness, reach = self.m * (self.z0 + at.depth) ** self.n * at.diameter, self.yield_displacement
        if reach is None:
            return Curves(py_curves.linear, stiffness, 1.0, math.inf, math.inf)
        if not isinstance(reach, float):
            reach = (20 * reach.clay_strain if isinstance(reach, ClayYield) else 3 / 80) * at.diameter
        return Curves(py_curves.bilinear, stiffness * reach, reach)


@lru_cache(maxsize=1024)
def sand_coefficients(friction_angle: float) -> tuple[float, float, float]:
    """C1, C2 and C3 of API sand, from Reese's wedge and flow mechanisms with K0 = 0.4."""
    phi, tan = math.radians(friction_angle), math.tan
    alpha, beta, rest, active = phi / 2, math.pi / 4 + phi / 2, 0.4, tan(math.pi / 4 - phi / 2) ** 2
    friction = tan(phi) * math.sin(beta)
    sides = friction / (math.cos(alpha) * tan(beta - phi)) + tan(beta) * (friction - tan(alpha))
    return (
        tan(beta) ** 2 * tan(alpha) / tan(beta - phi) + rest * sides,
        tan(beta) / tan(beta - phi) - active,
        active * (tan(beta) ** 8 - 1) + rest * tan(phi) * tan(beta) ** 4,
    )


class ApiSand(Law):
    """p = A pu tanh(k z y/(A pu)), where pu = min(C1 z + C2 D, C3 D) σv' and k is `subgrade_modulus`.

    A is 0.9 for cyclic loading, and max(3 − 0.8 z/D, 0.9) for static. The friction angle is the layer's.
    """

    weighed = True
    assumption = "API sand counts as plastic from 99% of its limit."

    estimable = ("subgrade_modulus",)

    law: Literal["api-sand"] = "api-sand"
    subgrade_modulus: Annotated[float, POSITIVE, SUBGRADE, Usual(1e3, 2e5)] | None = None
    """k. By default it is estimated from φ."""
    loading: Loading = "static"
    """Chooses A."""

    def _modulus(self, layer: Layer) -> float:
        return self.subgrade_modulus or p_y.subgrade_modulus(layer.friction_angle or 0.0)

    def estimate(self, layer: Layer) -> str:
        if self.subgrade_modulus:
            return ""
        return (
            f"subgrade_modulus is estimated as {self._modulus(layer) / 1e3:.3g} MN/m³ from φ, by API RP 2GEO's table."
        )

    def springs(self, at: Points) -> Curves:
        c1, c2, c3 = sand_coefficients(at.layer.friction_angle or 0.0)
        factor = 0.9 if self.loading == "cyclic" else np.maximum(3 - 0.8 / at.diameter * at.depth, 0.9)
        limit = factor * np.minimum(c1 * at.depth + c2 * at.diameter, c3 * at.diameter) * at.stress
        reach = limit / (self._modulus(at.layer) * at.depth)
        return Curves(py_curves.hyperbolic_tangent, limit, reach, math.atanh(TANH_YIELD))


def _a_share(value: float) -> float:
    if value > 1:
        raise ValueError(f'is a share from 0 to 1, not {value:g}; write a percentage with its sign, as in "50%"')
    return value


class WeakRock(Law):
    """Reese (1997): p = min(Ki y, 0.5 pu (y/yrm)^¼, pu), where yrm = krm D and zr is the depth into the rock.

    pu = αr qu D min(1 + 1.4 zr/D, 5.2) with αr = 1 − ⅔ RQD, and Ki = Em min(100 + 400 zr/(3D), 500). qu is
    `compressive_strength` and Em `rock_modulus`: each one value, or those at the layer's top and bottom.
    """

    assumption = "The depth into weak rock counts from the top of each unbroken run of rock layers."

    law: Literal["weak-rock"] = "weak-rock"
    compressive_strength: Annotated[tuple[Annotated[float, POSITIVE, STRESS, Usual(200, 5e4)], ...], *ONE_OR_TWO]
    """qu, or [top, bottom] of the layer."""
    rock_modulus: Annotated[tuple[Annotated[float, POSITIVE, MODULUS, Usual(1e4, 1.2e8)], ...], *ONE_OR_TWO]
    """Em, or [top, bottom] of the layer."""
    rqd: Annotated[float, NOT_NEGATIVE, NUMBER, AfterValidator(_a_share)]
    """As 0.45 or "45%"."""
    krm: Annotated[float, Field(gt=0, lt=1), NUMBER, Usual(5e-5, 5e-4)] = 5e-4
    """Reese's strain factor."""

    def springs(self, at: Points) -> Curves:
        into, reach = (at.depth - at.above.rock_top).clip(0) / at.diameter, self.krm * at.diameter
        strength = (1 - 2 / 3 * self.rqd) * at.between(self.compressive_strength)
        limit = strength * at.diameter * np.minimum(1 + 1.4 * into, 5.2)
        slope = at.between(self.rock_modulus) * np.minimum(100 + 400 / 3 * into, 500) * reach / limit
        return Curves(py_curves.weak_rock, limit, reach, np.maximum(16, 1 / slope), 1.0, slope, slope)
