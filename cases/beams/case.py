"""What the two problems of piles that bend know of one such pile, and of the soil beside it."""

from collections.abc import Iterator, Mapping
from typing import Annotated

from pydantic import Field

from cases.beams.clay_laws import Clay, JeanjeanClay, MatlockClay, StiffClay
from cases.beams.ends import Head, Toe, holds_a_beam
from cases.beams.parts import BeamPile, Row, SoilMovement, Surcharge
from cases.beams.py_laws import ApiSand, PowerLaw, WeakRock
from cases.beams.py_table import TableLaw
from cases.correlations import p_y
from cases.parts.case import LAYER_COUNT, Case
from cases.parts.ground import Layer
from cases.parts.sections import Section
from cases.schema.measures import NOT_NEGATIVE, NUMBER, Usual
from cases.schema.model import Conflicts

MOST_SURCHARGES = 50
Surcharges = Annotated[tuple[Surcharge, ...], Field(max_length=MOST_SURCHARGES)]
AnyLaw = Annotated[
    PowerLaw | ApiSand | MatlockClay | StiffClay | JeanjeanClay | WeakRock | TableLaw, Field(discriminator="law")
]


class LateralLayer(Layer):
    """A layer with a p-y law."""

    lateral: AnyLaw | None = None
    """The p-y law."""
    p_multiplier: Annotated[float, NOT_NEGATIVE, NUMBER, Usual(0.01, 3)] = 1.0
    """Scales the layer's reaction. With 0 it has no springs, and needs no law."""

    @property
    def lacks_law(self) -> bool:
        return self.lateral is None and self.p_multiplier > 0

    @property
    def resists(self) -> bool:
        """Whether it gives a pile any support sideways."""
        law = self.lateral
        if isinstance(law, TableLaw):
            return bool(self.p_multiplier) and any(rows[:, 1].any() for rows in law.by_depth().values())
        return bool(self.p_multiplier) and (not isinstance(law, Clay) or any(law.undrained_strength))


def soil_conflicts(layers: Mapping[int, LateralLayer], beside_a_fill: bool) -> Conflicts:
    """What the p-y laws, and the passive load of a fill, need of the layers along a pile and they do not give."""
    weighed = [index for index, layer in layers.items() if layer.lateral and layer.lateral.weighed]
    for index, layer in layers.items():
        name = f"layers[{index}]"
        if not layer.has_weight and (beside_a_fill or index <= max(weighed, default=-1)):
            user = "the passive load" if beside_a_fill else "a sand or clay law in or below this layer"
            yield f"{name}.unit_weight", f"is missing; {user} needs it"
        if isinstance(layer.lateral, ApiSand) and (layer.friction_angle or 0.0) < 10:
            yield f"{name}.friction_angle", "must be given, and at least 10°, for the api-sand law"
        elif isinstance(layer.lateral, ApiSand) and not layer.lateral.subgrade_modulus:
            if fault := p_y.SAND_ANGLES.fault(layer.friction_angle or 0.0):
                yield f"{name}.lateral.subgrade_modulus", f"is missing, and {fault}; give it"
        elif beside_a_fill and layer.friction_angle is None:
            yield f"{name}.friction_angle", "is missing; the passive load needs it (0 for undrained clay)"
        elif beside_a_fill and not (layer.friction_angle or layer.cohesion):
            yield f"{name}.cohesion", "must be above 0 where friction_angle is 0, or no arch can form"


def soil_estimates(layers: Mapping[int, LateralLayer]) -> Iterator[str]:
    """The inputs of the p-y laws that came from the soil's strength."""
    for index, layer in layers.items():
        if layer.lateral and (text := layer.lateral.estimate(layer)):
            yield f"layers[{index}].lateral.{text}"


def section_doubts(pile: Section, beside_a_fill: bool) -> Iterator[str]:
    """Of a pile that bends, and is no circle."""
    if pile.shape == "h" and "axis" not in pile.model_fields_set:
        yield 'pile.axis: is not given, so the H bends about its "weak" axis. About its "strong" one it is stiffer.'
    if beside_a_fill and not pile.is_round:
        yield "pile.shape: the passive load is a round pile's, which errs unsafe. A flat face takes a quarter more."


class BeamCase(Case):
    """One pile as a beam. Depth starts at the ground surface, so a free length lies at negative depths."""

    layers: Annotated[tuple[LateralLayer, ...], LAYER_COUNT]
    pile: BeamPile
    """The pile and its section."""
    head: Head = Field(default_factory=Head)
    """The head's support and loads."""
    toe: Toe = Field(default_factory=Toe)
    """The toe's support."""
    row: Row | None = None
    """The row that the pile stands in. A surcharge needs it."""
    surcharges: Surcharges = ()
    """Fills, all on one side of the row. Each layer then needs its weight and its strength."""
    soil_movement: SoilMovement | None = None
    """Lateral soil movement, in place of `surcharges`. It must reach the toe or end at zero."""

    @property
    def movement_rows(self) -> list[tuple[float, float]]:
        """The soil's movement from the top down, at the pile's depths. Rows above a buried head are negative."""
        rows = self.soil_movement.rows if self.soil_movement else ()
        return [(depth - self.pile.head_depth, moved) for depth, moved in rows]

    @property
    def needs_soil(self) -> bool:
        """Whether the supports and the end springs alone would let the pile move as a rigid body."""
        return not holds_a_beam(self.head.resists, self.toe.resists)
