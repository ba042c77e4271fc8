"""The parts of a composite-ground case: its layers, cell, cushion, tip and raft."""

from typing import Annotated, Literal

from pydantic import Field

from cases.parts.ground import Layer
from cases.parts.pile import Pile
from cases.parts.positions import CushionedPositions
from cases.parts.rafts.plan import Raft
from cases.parts.shaft import BilinearShaft, EffectiveStressShaft
from cases.parts.soil_shafts import AlphaShaft, BetaShaft, ConeShaft
from cases.parts.strength import Yielding
from cases.schema.measures import (
    ANGLE,
    AREA,
    DISPLACEMENT,
    LENGTH,
    NOT_NEGATIVE,
    NUMBER,
    POSITIVE,
    SUBGRADE,
    FrictionAngle,
    Length,
    OneOrMore,
    Poisson,
    Pressure,
    SoilModulus,
    Strength,
    Usual,
)
from cases.schema.model import Conflicts, Model

AnyShaft = BilinearShaft | EffectiveStressShaft | AlphaShaft | BetaShaft | ConeShaft
TipStiffness = Annotated[float, POSITIVE, SUBGRADE, Usual(100, 1e9)]
Settlement = Annotated[float, NOT_NEGATIVE, DISPLACEMENT, Usual(1e-5, 1)]
DilationAngle = Annotated[float, Field(ge=0, le=60), ANGLE, Usual(1.1, 50)]


def _dilation_conflicts(dilation: float | None, friction: float | None) -> Conflicts:
    if dilation is not None and friction is None:
        yield "dilation_angle", "needs friction_angle beside it"
    elif dilation is not None and friction is not None and dilation > friction:
        yield "dilation_angle", f"must be at most the friction_angle of {friction:g}°"


class CompositePile(Pile):
    """A tube or an H is capped and plugged, so it takes its whole outline of the ground and keeps its own EA."""

    @property
    def section_area(self) -> float:
        return self.gross_area if self.is_hollow else super().section_area

    @property
    def solid_modulus(self) -> float:
        """That of a solid pile of the same area in plan."""
        return self.axial_stiffness / self.gross_area if self.is_hollow else self.modulus


class CompositeLayer(Layer):
    """A layer with a modulus and, if the pile passes through it, a shaft law."""

    shaft: Annotated[AnyShaft, Field(discriminator="law")] | None = None
    """The law of shaft friction. "bilinear" and "effective-stress" do not mix. With no law, only `jgj79` runs."""
    dilation_angle: DilationAngle | None = None
    """For plasticity, and at most φ. By default φ − 30°, and at least 0."""

    def conflicts(self) -> Conflicts:
        yield from super().conflicts()
        yield from _dilation_conflicts(self.dilation_angle, self.friction_angle)


class Cell(Model):
    """The soil that belongs to one pile. Give one of its first three keys."""

    alternatives = ("soil_area", "spacing", "replacement_ratio")

    soil_area: Annotated[float, POSITIVE, AREA, Usual(0.005, 200)] | None = None
    """Its area, without the pile's."""
    spacing: Annotated[float, POSITIVE, LENGTH, Usual(0.05, 15)] | None = None
    """Between the piles' centres."""
    replacement_ratio: Annotated[float, Field(gt=0, lt=1), NUMBER, Usual(0.002, 0.6)] | None = None
    """The pile's share of the whole area."""
    pattern: Literal["square", "triangular"] = "square"
    """The layout that goes with `spacing`."""

    def conflicts(self) -> Conflicts:
        yield from self.one_of(*self.alternatives)


class Cushion(Model):
    """The granular layer between the raft and the pile heads. Only models that yield read its strength."""

    thickness: Annotated[float, POSITIVE, LENGTH, Usual(0.01, 3)]
    """h."""
    modulus: SoilModulus
    """Ec."""
    poisson: Poisson = 0.3
    """Poisson's ratio."""
    cohesion: Strength | None = None
    """By default 1 kPa."""
    friction_angle: FrictionAngle | None = None
    """By default 35°. Giving the cushion's strength makes plasticity run unasked."""
    dilation_angle: DilationAngle | None = None
    """At most φ. By default φ − 30°, and at least 0."""

    def conflicts(self) -> Conflicts:
        yield from _dilation_conflicts(self.dilation_angle, self.friction_angle)
        if self.friction_angle == 0 and not self.cohesion:
            yield "cohesion", "must be above 0 where friction_angle is 0, or the cushion has no strength"


class ContinuumOptions(Yielding):
    """How soil and cushion yield, and any mesh of the user's own."""

    on_request = ()

    mesh: Annotated[str, Field(min_length=1)] | None = None
    """A Gmsh or VTU file of the unit cell, relative to the case file."""

    def conflicts(self) -> Conflicts:
        if self.mesh is not None and not self.mesh.lower().endswith((".msh", ".vtu")):
            yield "mesh", "must name a Gmsh (.msh) or VTU (.vtu) file"


class Tip(Model):
    """Springs at the level of the tips."""

    pile_stiffness: TipStiffness | None = None
    """Kp, the stress under the tip per unit of its penetration. By default it is estimated."""
    soil_stiffness: TipStiffness | None = None
    """Ks, the same for the soil beside it. By default that is rigid."""


class CushionedRaft(Raft):
    """A raft on a cushion. The formulas take it as a rigid rectangle of its area."""

    positions: CushionedPositions | None = None
    """The piles under it, as [[x, y], ...] from its centre, or a file. By default the cell's grid."""


class Substratum(Model):
    """A known compression below the tips, S2."""

    settlement: Annotated[tuple[Settlement, ...], OneOrMore()]
    """One value for all loads, or one for each."""


class CodeCapacities(Model):
    """The inputs of JGJ 79's composite-modulus method."""

    composite_capacity: Pressure
    """fspk, the characteristic bearing capacity of the composite ground."""
    natural_capacity: Pressure
    """fak, that of the natural ground."""
    depth: Length | None = None
    """In place of the code's calculation depth. It counts from the raft, and must lie below the tips."""

    def conflicts(self) -> Conflicts:
        if self.composite_capacity < self.natural_capacity:
            yield "composite_capacity", "is less than natural_capacity; check that the two are not swapped"

    @property
    def modulus_factor(self) -> float:
        """ζ, by which the code raises each modulus along the piles."""
        return self.composite_capacity / self.natural_capacity
