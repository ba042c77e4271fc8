"""A laterally loaded pile: pushed at its head, by a surcharge beside it, or by moving ground."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Literal

from pydantic import Field, field_validator

from cases.beams.case import BeamCase, section_doubts, soil_conflicts, soil_estimates
from cases.beams.clay_laws import Clay
from cases.beams.py_laws import PowerLaw
from cases.beams.py_table import TableLaw
from cases.lateral.observed_loads import as_factors, gives_forces, load_column
from cases.parts.case import LOAD_COUNT
from cases.parts.design_limits import LateralLimits
from cases.parts.observations import Observation, observation_model
from cases.reading.origin import Origin
from cases.reading.tables.columns import Column
from cases.reading.tables.table import Table
from cases.schema.measures import (
    DISPLACEMENT,
    FORCE,
    LENGTH,
    LINE_LOAD,
    MOMENT,
    NUMBER,
    POSITIVE,
    ROTATION,
    STRESS,
    Quantity,
)
from cases.schema.model import Conflicts

_FAR_BEYOND = 10
"""A test seldom goes to this many times the case's largest load."""
_MEANT = {
    "pinned": 'A pinned head cannot move. For one that is free to move and turn, write fixity = "free".',
    "fixed": 'A fixed head cannot move. For one that moves without turning, write fixity = "sliding".',
    "sliding": 'A sliding head cannot turn. For one that can, write fixity = "free".',
}

VALUES = {
    "head_displacement": Quantity("Head displacement", DISPLACEMENT),
    "head_rotation": Quantity("Head rotation", ROTATION),
    "ground_displacement": Quantity("Displacement at ground level", DISPLACEMENT),
    "head_shear": Quantity("Head shear", FORCE),
    "head_moment": Quantity("Head moment", MOMENT),
    "max_displacement": Quantity("Largest displacement", DISPLACEMENT),
    "max_moment": Quantity("Largest moment", MOMENT),
    "max_moment_depth": Quantity("Depth of the largest moment", LENGTH),
    "plastic_depth": Quantity("Plastic depth", LENGTH),
}
_OBSERVABLE = dict(VALUES)
VALUES |= {
    "collapse_pressure": Quantity("Fill at collapse", STRESS),
    "collapse_pressure_without_piles": Quantity("Fill at collapse without the piles", STRESS),
}
PROFILES = {
    "displacement": Quantity("Displacement", DISPLACEMENT),
    "rotation": Quantity("Rotation", ROTATION),
    "moment": Quantity("Bending moment", MOMENT),
    "shear": Quantity("Shear force", FORCE),
    "soil_reaction": Quantity("Soil reaction", LINE_LOAD),
    "surcharge_stress": Quantity("Surcharge stress", STRESS),
    "passive_load": Quantity("Passive load", LINE_LOAD),
    "flow_load": Quantity("Flow load", LINE_LOAD),
}
if TYPE_CHECKING:
    LateralObservation = Observation
else:
    LateralObservation = observation_model(
        f"{__name__}.LateralObservation", NUMBER, _OBSERVABLE, PROFILES, unit_shear=Annotated[float, FORCE]
    )


class LateralPile(BeamCase):
    """A beam on soil springs. A free length lies at negative depths.

    Loads are factors on the head's shear or displacement, its moment, the free load, the surcharge pressures and the
    soil's movement. The axial force is not scaled. Where the head is buried, the surface is taken to be dug down to it.
    """

    load_quantity: ClassVar = Quantity("Load factor", NUMBER)
    value_quantities: ClassVar = VALUES
    profile_quantities: ClassVar = PROFILES

    problem: Literal["lateral-pile"] = "lateral-pile"
    loads: Annotated[tuple[Annotated[float, POSITIVE, NUMBER], ...], LOAD_COUNT] = (1.0,)
    """Factors on every lateral action, the fills and the soil's movement. The axial force is not scaled."""
    observations: tuple[LateralObservation, ...] = ()
    limits: LateralLimits = Field(default_factory=LateralLimits)

    @field_validator("row", mode="before")
    @classmethod
    def _lone_pile(cls, row: Any) -> Any:
        """A row of one needs no spacing, unless a surcharge does."""
        return None if row == {"count": 1} else row

    @classmethod
    def _table_values(cls, origin: Origin) -> Mapping[str, Quantity]:
        return _OBSERVABLE

    @classmethod
    def _load_column(cls, origin: Origin) -> Column:
        return load_column(origin.site.head_shear, origin.site.head_displacement is not None)

    @classmethod
    def _observed(cls, entry: Mapping[str, Any], origin: Origin) -> list[Mapping[str, Any]]:
        return [as_factors(observation, origin.site.head_shear) for observation in super()._observed(entry, origin)]

    @classmethod
    def _beside_readings(cls, table: Table, origin: Origin) -> dict[str, Any]:
        return {"unit_shear": origin.site.head_shear} if gives_forces(table, origin.site.head_shear) else {}

    @property
    def load_axis(self) -> tuple[Quantity, float]:
        """The head's shear or given displacement, unless the soil pushes too."""
        head = self.head
        if self.surcharges or self.soil_movement or not (head.displacement or (head.shear and not head.holds[0])):
            return super().load_axis
        return VALUES["head_displacement" if head.displacement else "head_shear"], head.displacement or head.shear

    @property
    def has_neighbours(self) -> bool:
        return self.row is not None and self.row.count != 1

    @property
    def lacks_moduli(self) -> str | None:
        """What the continuum needs of the layers down to any rigid base, and they do not give."""
        parts = self.slices(self.rigid_base or 2 * max(self.listed_depth, self.pile.length))
        bare = sorted({part.index for part in parts if not part.layer.has_modulus})
        more = f", and of {len(bare) - 1} more layer{'s' * (len(bare) > 2)}" * (len(bare) > 1)
        return (
            f"needs the ground's stiffness; give the modulus and poisson of layers[{bare[0]}]{more}" if bare else None
        )

    @property
    def drags_without_bound(self) -> str | None:
        """Why an endless row has no answer in a half-space, if it puts a net force on the ground."""
        pushed = self.head.shear or any(self.pile.free_load or ()) or self.head.resists[0] or self.toe.resists[0]
        if self.row and self.row.count is None and self.rigid_base is None and pushed:
            return (
                "has no answer for an endless row that is pushed or held, which drags ground with no base along "
                "without bound; give ground.rigid_base or row.count"
            )
        return None

    def conflicts(self) -> Conflicts:
        yield from super().conflicts()
        yield from self._soil_conflicts()
        widest = max(section.breadth for section in (self.pile, *self.pile.sections))
        if self.surcharges and self.row is None:
            yield "row.spacing", "is missing; a surcharge's load arches onto a row of piles, so give their spacing"
        elif self.row and self.row.spacing < 1.01 * widest:
            yield "row.spacing", f"leaves next to no soil between piles {widest:g} m across; widen it"
        if self.soil_movement and self.surcharges:
            yield "soil_movement", "stands in place of surcharges, whose effect it would count twice; give one"
        elif self.soil_movement:
            yield from self.soil_movement.stops_short(self.pile.head_depth + self.pile.length)

    def _soil_conflicts(self) -> Conflicts:
        layers = self.pile_layers
        for index in (index for index, layer in layers.items() if layer.lacks_law):
            yield f"layers[{index}].lateral", "is missing; give a p-y law, or p_multiplier = 0 for no support"
        yield from soil_conflicts(layers, bool(self.surcharges))
        if self.needs_soil and not any(layer.resists for layer in layers.values()):
            yield "layers", "give the pile no support, and its ends do not hold it; add springs or fix an end"

    def _suspect_inputs(self) -> Iterator[str]:
        yield from super()._suspect_inputs()
        yield from section_doubts(self.pile, bool(self.surcharges))
        head = self.head
        for name, held in zip(("shear", "moment"), head.holds, strict=True):
            if held and getattr(head, name):
                yield f"head.{name}: goes straight into the {head.fixity} head's support. {_MEANT[head.fixity]}"
        tabled = {label for label, _ in self.origin.tables}  # those have a warning of their own
        bare = (each for each in self.observations if each.source not in tabled and not getattr(each, "unit_shear", 0))
        for observation in bare if abs(head.shear) > 1 else ():
            if (most := max(observation.loads or (), default=0.0)) > _FAR_BEYOND * max(self.loads):
                yield (
                    f"{observation.source}: its loads are factors, and reach a head shear of {most * head.shear:g} kN. "
                    "If they are forces, give their unit."
                )
        if self.has_neighbours and not self.surcharges and self.lacks_moduli:
            yield "row.spacing: is only used with a surcharge or with moduli. For group effects give a p_multiplier."
        if not self.lacks_moduli and (why := self.drags_without_bound):
            yield f"row: the continuum {why}."
        for part in self.slices():
            law, top = part.layer.lateral, part.top + self.pile.head_depth
            undrained = part.layer.cohesion and not (part.layer.friction_angle or self.surcharges)
            if isinstance(law, Clay) and undrained and part.layer.cohesion not in law.undrained_strength:
                yield f"layers[{part.index}].cohesion: is not used. The clay's springs take lateral.undrained_strength."
            depths = list(law.by_depth()) if isinstance(law, TableLaw) else []
            if len(depths) > 1 and depths[-1] <= top:
                unused = f"all lie above {top:g} m, so below that only the last is used"
                yield f"layers[{part.index}].lateral.curves: {unused}. Depths count from the ground surface."
        if head.axial >= 0 and (least := head.axial + self._axial_gain) < -0.01 * head.axial:
            yield f"pile.axial_gradient: leaves the toe in tension, at {least:.4g} kN. Check that it is meant."

    @property
    def _axial_gain(self) -> float:
        return self.pile.free_axial_gradient * self.pile.free_length + self.pile.axial_gradient * self.pile.length

    def _assumptions(self) -> Iterator[str]:
        yield from super()._assumptions()
        layers = self.pile_layers.values()
        laws = [layer.lateral for layer in layers if layer.p_multiplier]
        yield from soil_estimates(self.pile_layers)
        if not self.pile.is_round and not self.lacks_moduli:
            yield f"In the continuum the pile is a circle of its outline's area, {self.pile.circle:.4g} m across."
        if self.pile.base_diameter:
            yield "pile.base_diameter plays no part sideways. For the hold of a bell, give the toe a spring."
        if self.surcharges:
            yield "The earth pressure at rest is estimated as K0 = 1 − sin φ."
            if self.pile.head_depth:
                yield "The surcharge is taken to stand at the level of the pile's head."
            if any(layer.cohesion is None for layer in layers):
                yield "A layer that gives no cohesion is taken to have none in the passive load."
        if any(isinstance(law, PowerLaw) and law.yield_displacement is None for law in laws):
            yield "A power law without yield_displacement stays elastic, so that soil has no limit."
        yield from dict.fromkeys(law.assumption for law in laws if law and law.assumption)
        if self.surcharges and self.row and self.row.count:
            yield "The arching load is that of an endless row, whatever row.count is."
        unstated = [layer for layer in self.layers_below_head.values() if "poisson" not in layer.model_fields_set]
        if unstated and not self.lacks_moduli:
            clay = bool(self.surcharges) and any(layer.friction_angle == 0 for layer in unstated)
            undrained = " Undrained clay has nearly 0.5, and moves much further beside a fill." * clay
            yield f"A layer that gives no poisson takes 0.3 in the continuum.{undrained}"
        if self.soil_movement:
            yield from self.soil_movement.assumptions(self.pile.head_depth)
