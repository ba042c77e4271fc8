"""Soil layers, the water table and the rigid base."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Annotated, Literal, Self

from pydantic import Field

from cases.correlations.cone import WORKING_SHARE
from cases.parts.marks import Marked
from cases.schema.measures import (
    LENGTH,
    NUMBER,
    POSITIVE,
    UNIT_WEIGHT,
    FrictionAngle,
    Length,
    Poisson,
    SoilModulus,
    Strength,
    Usual,
)
from cases.schema.model import Conflicts, Model

SAME_DEPTH = 1e-6
"""Depths closer than this share of their size are one depth, so rounding in a unit conversion leaves no sliver."""

UnitWeight = Annotated[float, POSITIVE, UNIT_WEIGHT, Usual(4, 30)]
WEIGHTS = ("unit_weight", "effective_unit_weight")
_NAMES = {
    "peat": r"\b(peaty?|organic|very soft|gyttja|muskeg|veen|torf|tourbe)\b|泥炭|淤泥",
    "rock": r"rock\b|\wstone\b|\b(basalt|chalk|conglomerate|dolerite|dolomite|gneiss|granite|schist|shale|slate)\b|岩",
    "soil": r"\b(clay|fill|gravel|loam|sand|silt)\b|[粘黏粉填]土|砂$",
}
_PEAT_WEIGHT, _ROCK_WEIGHTS, _WATER_WEIGHT = 14.0, (19.0, 23.0), 10.0
"""In kN/m³. Only organic soil is lighter than the first, and both soil and rock lie between the next two."""


class Layer(Marked):
    """What every problem may know of a layer. Each problem adds its own springs."""

    alternatives = ("modulus", "constrained_modulus")

    name: str | None = None
    """Shown in the report."""
    thickness: Annotated[float, POSITIVE, LENGTH, Usual(0.005, 500)]
    """The layer's thickness."""
    modulus: SoilModulus | None = None
    """Young's modulus. Give this or `constrained_modulus`."""
    constrained_modulus: SoilModulus | None = None
    """The oedometer modulus. Column methods use whichever is given, as the papers do. Continua convert it."""
    poisson: Poisson = 0.3
    """Poisson's ratio. Undrained clay has nearly 0.5."""
    unit_weight: UnitWeight | None = None
    """The total unit weight. Water's is taken off below the water table."""
    effective_unit_weight: Annotated[float, POSITIVE, UNIT_WEIGHT, Usual(0.3, 25)] | None = None
    """In place of `unit_weight`, and used as it stands on both sides of the water table."""
    cohesion: Strength | None = None
    """The soil's own cohesion. With no friction angle, it is the undrained strength."""
    friction_angle: FrictionAngle | None = None
    """The soil's own friction angle."""
    modulus_strain: Literal["small", "working"] | None = None
    """Write "small" for a modulus from a wave velocity, which is then reduced. By default it is for working strains."""
    modulus_reduction: Annotated[float, Field(gt=0, le=1), NUMBER, Usual(0.05, 1)] | None = None
    """The share of a small-strain modulus that acts. By default 0.32, Robertson's (2009) for 0.1% strain."""
    modulus_spread: tuple[Annotated[float, Field(gt=0, le=1), NUMBER], Annotated[float, Field(ge=1), NUMBER]] | None = (
        None
    )
    """Factors for the modulus's low and high ends. The answer is then given at both."""

    @classmethod
    def rivals(cls, name: str) -> tuple[str, ...]:
        return WEIGHTS if name in WEIGHTS else super().rivals(name)

    def conflicts(self) -> Conflicts:
        yield from self.one_of(*self.alternatives, required=False)
        yield from self.one_of(*WEIGHTS, required=False)
        if self.modulus_reduction and self.modulus_strain != "small":
            yield "modulus_reduction", 'is for a small-strain modulus; give modulus_strain = "small", or remove it'
        if self.constrained_modulus is not None and self.poisson == 0.5:
            yield "poisson", "0.5 leaves no Young's modulus for a constrained_modulus; lower it, or give modulus"

    def is_of(self, material: str) -> bool | None:
        """Whether it is "peat", or "rock", by its name or else its weight. That decides only whether to warn."""
        named = {kind for kind, words in _NAMES.items() if re.search(words, self.name or "", re.IGNORECASE)}
        if named and (len(named) == 1 or material not in named):
            return material in named
        if not self.has_weight:
            return None
        weight = self.unit_weight or _WATER_WEIGHT + (self.effective_unit_weight or 0.0)
        if weight < _PEAT_WEIGHT if material == "peat" else weight >= _ROCK_WEIGHTS[1]:
            return True
        return None if named or (material == "rock" and weight >= _ROCK_WEIGHTS[0]) else False

    @property
    def has_weight(self) -> bool:
        return bool(self.unit_weight or self.effective_unit_weight)

    @property
    def has_modulus(self) -> bool:
        return bool(self.modulus or self.constrained_modulus)

    @property
    def reduction(self) -> float:
        """The share of the given modulus that acts at working strains."""
        return (self.modulus_reduction or WORKING_SHARE) if self.modulus_strain == "small" else 1.0

    @property
    def spread(self) -> tuple[float, float] | None:
        """`modulus_spread`, unless it belongs to an estimate that has been replaced."""
        return self.modulus_spread if self.has_modulus and not self.is_edited("modulus") else None

    def at_end(self, high: bool) -> Self:
        """With its modulus at one end of any spread."""
        factor = self.spread[high] if self.spread else 1.0
        return self.model_copy(
            update={key: factor * given for key in self.alternatives if (given := getattr(self, key))}
        )

    @property
    def column_modulus(self) -> float:
        """The working modulus, of the kind that is given, which is what the column methods use."""
        modulus = self.modulus or self.constrained_modulus
        assert modulus is not None, "a problem that uses moduli requires one"
        return modulus * self.reduction

    @property
    def youngs_modulus(self) -> float:
        """Young's modulus, converted from the constrained modulus where that is the one given."""
        nu = self.poisson
        return self.column_modulus if self.modulus else self.column_modulus * (1 + nu) * (1 - 2 * nu) / (1 - nu)

    @property
    def shear_modulus(self) -> float:
        return self.youngs_modulus / (2 * (1 + self.poisson))


def layers_text(indices: Sequence[int]) -> str:
    """As in "layers[0-2, 5]"."""
    runs = [list(run) for _, run in groupby(enumerate(indices), lambda pair: pair[1] - pair[0])]
    return f"layers[{', '.join('-'.join(dict.fromkeys(str(end[1]) for end in (run[0], run[-1]))) for run in runs)}]"


class Ground(Model):
    """The site. Depths count from the ground surface."""

    level: Annotated[float, LENGTH] | None = None
    """The surface's level, so that tables may give levels."""
    water_table: Annotated[float, LENGTH] | None = None
    """Its depth. Negative for water above the ground, which submerges the soil and loads no pile."""
    water_unit_weight: Annotated[float, POSITIVE, UNIT_WEIGHT, Usual(9, 13)] = 9.81
    """The unit weight of water."""
    rigid_base: Length | None = None
    """The depth of rock that does not deform. Without it the last layer continues downward."""


@dataclass(frozen=True)
class Slice[L: Layer]:
    """A range of depth below the pile's head, within one layer and on one side of the water table.

    `weight` is its effective unit weight (0 where the layer gives none), and `overburden` the effective vertical
    stress at its top.
    """

    top: float
    bottom: float
    layer: L
    index: int
    weight: float
    overburden: float

    @property
    def thickness(self) -> float:
        return self.bottom - self.top


def slice_ground[L: Layer](
    layers: Sequence[L], ground: Ground, depth: float, head_depth: float = 0.0
) -> Iterator[Slice[L]]:
    """Cut the ground from the pile's head to `depth` below it, at each layer boundary and at the water table."""
    water = depth if ground.water_table is None else ground.water_table - head_depth
    slack = SAME_DEPTH * depth
    top, overburden, listed = 0.0, 0.0, -head_depth
    for index, layer in enumerate(layers):
        listed += layer.thickness
        end = depth if index == len(layers) - 1 or listed > depth - slack else listed
        if end <= SAME_DEPTH * head_depth:
            continue
        for bottom in (water, end) if top + slack < water < end - slack else (end,):
            buoyancy = ground.water_unit_weight if (top + bottom) / 2 > water else 0.0
            weight = (layer.effective_unit_weight or 0.0) if layer.unit_weight is None else layer.unit_weight - buoyancy
            if bottom > top:
                yield Slice(top, bottom, layer, index, weight, overburden)
            top, overburden = bottom, overburden + weight * (bottom - top)
        if end == depth:
            return
