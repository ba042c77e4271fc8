"""Laws of lateral soil reaction against displacement: the power law, API sand and Matlock's soft clay."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import BeforeValidator, Field, TypeAdapter, model_validator

from cases.arrays import Array
from cases.lateral import py_curves
from cases.lateral.py_curves import Curves
from cases.parts.ground import Layer
from cases.schema.measures import (
    DISPLACEMENT,
    FORCE,
    LENGTH,
    NOT_NEGATIVE,
    NUMBER,
    POSITIVE,
    STRESS,
    SUBGRADE,
    Depth,
    Measure,
    OneOrMore,
    Usual,
)
from cases.schema.messages import ConflictError
from cases.schema.model import Model
from cases.schema.units import UnitError, conversion, split_quantity

SAND_YIELD = 0.99
"""API sand only tends to its limit. It counts as yielded from this share of it."""

LEAST_TRANSITION_DEPTH = 2.5
"""In diameters: the API's floor on zr, the depth below which cyclic loading leaves soft clay its 0.72 pu."""

ONE_OR_TWO = Field(min_length=1, max_length=2), OneOrMore()
"""Annotations for one value, or for the two ends of a linear change."""

Strain = Annotated[float, Field(gt=0, lt=1), NUMBER, Usual(0.002, 0.05)]
YieldLength = Annotated[float, POSITIVE, DISPLACEMENT, Usual(1e-4, 0.5)]
Loading = Literal["static", "cyclic"]


@dataclass(frozen=True)
class Points:
    """Depths within one layer, with the vertical effective stress and the pile's diameter. `top` is the layer's.

    Both count from the head where that lies `head_depth` below the surface.
    """

    depth: Array
    stress: Array
    diameter: float
    layer: Layer
    top: float
    head_depth: float = 0.0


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


def _one_kind_of_yield(value: Any) -> Any:
    """Validate as the kind that is meant, so that a mistake earns one message and not one for each kind."""
    if isinstance(value, Mapping | ClayYield):
        return ClayYield.model_validate(value)
    if isinstance(value, str) and value[:1].isalpha():
        if value != "sand":
            raise ValueError(f'"{value:.60}" is not a choice; give a length, "sand", or {{ clay_strain = 0.01 }}')
        return value
    return TypeAdapter(YieldLength).validate_python(value)


class PowerLaw(Model):
    """p = m (z0 + z)^n · b · clip(y, −u*, u*), with z from the ground surface. Without u* it stays elastic."""

    law: Literal["power"] = "power"
    m: Annotated[float, POSITIVE, COEFFICIENT, Usual(100, 1e7)]
    z0: Annotated[Depth, Usual(0.01, 20)] = 0.0
    n: Annotated[float, Field(ge=0, le=3), NUMBER] = 1.0
    yield_displacement: (
        Annotated[YieldLength | Literal["sand"] | ClayYield, BeforeValidator(_one_kind_of_yield)] | None
    ) = None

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


class ApiSand(Model):
    """p = A pu tanh(k z y/(A pu)), where pu = min(C1 z + C2 D, C3 D) σv' and k is `subgrade_modulus`.

    A is 0.9 for cyclic loading, and max(3 − 0.8 z/D, 0.9) for static. The friction angle is the layer's.
    """

    law: Literal["api-sand"] = "api-sand"
    subgrade_modulus: Annotated[float, POSITIVE, SUBGRADE, Usual(1e3, 2e5)]
    loading: Loading = "static"

    def springs(self, at: Points) -> Curves:
        c1, c2, c3 = sand_coefficients(at.layer.friction_angle or 0.0)
        factor = 0.9 if self.loading == "cyclic" else np.maximum(3 - 0.8 / at.diameter * at.depth, 0.9)
        limit = factor * np.minimum(c1 * at.depth + c2 * at.diameter, c3 * at.diameter) * at.stress
        reach = limit / (self.subgrade_modulus * at.depth)
        return Curves(py_curves.hyperbolic_tangent, limit, reach, math.atanh(SAND_YIELD))


class MatlockClay(Model):
    """p = 0.5 pu (y/y50)^⅓, where pu = min(3 + σv'/su + J z/D, 9) su D, y50 = 2.5 ε50 D and ε50 is `strain`.

    Cyclic curves peak at 0.72 pu and fall to z/zr of that, with z/zr = (σv'/su + J z/D)/6 taken at each depth,
    and zr at least 2.5 D. `undrained_strength` is one value, or those at the layer's top and bottom.
    """

    law: Literal["matlock-clay"] = "matlock-clay"
    undrained_strength: Annotated[tuple[Annotated[float, NOT_NEGATIVE, STRESS, Usual(1, 100)], ...], *ONE_OR_TWO]
    strain: Strain
    j: Annotated[float, NOT_NEGATIVE, NUMBER, Usual(0.25, 0.5)] = 0.5
    loading: Loading = "static"

    def springs(self, at: Points) -> Curves:
        ends = self.undrained_strength[0], self.undrained_strength[-1]
        strength = np.interp(at.depth, (at.top, at.top + at.layer.thickness), ends).clip(1e-30)
        deep = np.minimum((at.stress / strength + self.j * at.depth / at.diameter) / 6, 1.0)
        limit, reach = (3 + 6 * deep) * strength * at.diameter, 2.5 * self.strain * at.diameter
        shape: py_curves.Shape = py_curves.static_clay
        peak = 1.0
        if self.loading == "cyclic":
            shape, peak = py_curves.cyclic_clay, py_curves.CYCLIC_PEAK
        kept = np.minimum(deep, at.depth / (LEAST_TRANSITION_DEPTH * at.diameter))
        return Curves(shape, limit, reach, (2 * peak) ** 3, peak, 0.5 * py_curves.CLAY_LINEAR_PART ** (-2 / 3), kept)
