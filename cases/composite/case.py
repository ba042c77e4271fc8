"""Composite ground: one rigid pile and its share of the soil, under a cushion and a raft."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from cases.arrays import Array
from cases.composite.layout import CellGrid, datum, layout_assumptions, position_conflicts
from cases.composite.parts import (
    Cell,
    CodeCapacities,
    CompositeLayer,
    CompositePile,
    ContinuumOptions,
    Cushion,
    CushionedRaft,
    Substratum,
    Tip,
)
from cases.errors import InputError, OutOfScopeError
from cases.parts import soil_remarks
from cases.parts.axial import AxialCase
from cases.parts.case import LAYER_COUNT, LOAD_COUNT
from cases.parts.design_limits import CompositeLimits
from cases.parts.ground import SAME_DEPTH, Slice
from cases.parts.observations import Observation, observation_model
from cases.parts.rafts import remarks
from cases.parts.rafts.loading import RaftLoad, permanent_force
from cases.parts.rafts.quantities import PILE_VALUES, PLATE_VALUES, RAFT_VALUES
from cases.parts.resistance import base_of, steps, tells_the_base
from cases.parts.soil_shafts import SoilShaft
from cases.reading.origin import Origin
from cases.results.depths import stations
from cases.schema.measures import DISPLACEMENT, FORCE, LENGTH, MODULUS, NUMBER, STRESS, Pressure, Quantity, Usual
from cases.schema.messages import ConflictError
from cases.schema.model import Conflicts

NEUTRAL_BAND = 1e-6
"""Slip below this share of its peak counts as none. The neutral depth is the middle of such a stretch."""
_MOST_STEPS = 8
"""Of a law from the soil, along the pile. Each is a row of the cell's mesh."""

VALUES = {
    "pile_head_stress": Quantity("Pile head stress", STRESS),
    "soil_surface_stress": Quantity("Soil surface stress", STRESS),
    "stress_ratio": Quantity("Pile to soil stress ratio", NUMBER),
    "neutral_depth": Quantity("Neutral depth", LENGTH),
    "head_penetration": Quantity("Head penetration", DISPLACEMENT),
    "tip_penetration": Quantity("Tip penetration", DISPLACEMENT),
    "reinforced_zone_compression": Quantity("Reinforced zone compression", DISPLACEMENT),
    "substratum_settlement": Quantity("Substratum settlement", DISPLACEMENT),
    "settlement": Quantity("Settlement", DISPLACEMENT),
    "unfactored_settlement": Quantity("Settlement before the factor ψs", DISPLACEMENT),
    "settlement_factor": Quantity("Settlement factor ψs", NUMBER),
    "equivalent_modulus": Quantity("Equivalent modulus", MODULUS),
    "calculation_depth": Quantity("Calculation depth", LENGTH),
}
_OBSERVABLE = VALUES | {"raft_share": RAFT_VALUES["raft_share"]}
VALUES |= {"rock_factor": Quantity("Factor over rock βgz", NUMBER)} | PILE_VALUES | RAFT_VALUES | PLATE_VALUES
PROFILES = {
    "pile_settlement": Quantity("Pile settlement", DISPLACEMENT),
    "soil_settlement": Quantity("Soil settlement", DISPLACEMENT),
    "axial_force": Quantity("Axial force", FORCE),
    "soil_stress": Quantity("Added soil stress", STRESS),
    "friction": Quantity("Shaft friction", STRESS),
}
if TYPE_CHECKING:
    CompositeObservation = Observation
else:
    CompositeObservation = observation_model(f"{__name__}.CompositeObservation", STRESS, _OBSERVABLE, PROFILES)


class CompositeGround(AxialCase):
    """A unit cell of cushioned rigid-pile ground. Loads are net raft pressures, and depth starts at the pile's head."""

    load_quantity: ClassVar = Quantity("Raft pressure", STRESS)
    value_quantities: ClassVar = VALUES
    profile_quantities: ClassVar = PROFILES

    problem: Literal["composite-ground"] = "composite-ground"
    loads: Annotated[tuple[Annotated[Pressure, Usual(1, 1e4)], ...], LOAD_COUNT]
    """Net pressures on the raft: less the weight of any soil dug out for it."""
    layers: Annotated[tuple[CompositeLayer, ...], LAYER_COUNT]
    observations: tuple[CompositeObservation, ...] = ()
    limits: CompositeLimits = Field(default_factory=CompositeLimits)
    pile: CompositePile
    """The rigid pile."""
    cell: Cell
    """The soil that belongs to one pile."""
    cushion: Cushion
    """The granular layer between the raft and the piles."""
    tip: Tip = Field(default_factory=Tip)
    """Springs at the level of the tips."""
    raft: CushionedRaft | None = None
    """The raft's plan. Without it the raft is endless, and `fe-raft` does not run."""
    substratum: Substratum | None = None
    """A known compression below the tips, in place of the computed one."""
    jgj79: CodeCapacities | None = None
    """Inputs of the design code's method, which runs only if they are given."""
    continuum: ContinuumOptions = Field(default_factory=ContinuumOptions)

    @model_validator(mode="after")
    def _read_mesh(self) -> Self:
        """The origin keeps the file's bytes, so a report can store them."""
        if self.continuum.mesh is not None:
            try:
                self.origin.read(self.continuum.mesh)
            except InputError as error:
                raise ConflictError([("continuum.mesh", str(error))]) from None
        return self

    @classmethod
    def _table_values(cls, origin: Origin) -> Mapping[str, Quantity]:
        return _OBSERVABLE

    def conflicts(self) -> Conflicts:
        yield from super().conflicts()
        if self.cell.spacing is not None and (self.cell.spacing <= self.pile.base_circle or self.soil_area <= 0):
            yield "cell.spacing", f"leaves no soil between piles {self.pile.base_circle:g} m across; widen it"
        yield from self.missing_moduli()
        if self.shaft_law or not self.jgj79:
            yield from self._spring_conflicts()
        if self.raft and self.raft.positions:
            yield from position_conflicts(self.raft, self.core_diameter)
        if self.raft:
            yield from remarks.conflicts(self.raft)
            if (least := permanent_force(self.raft) / self.raft.area) > min(self.loads):
                yield "loads", f"must include raft.pressure and the raft's weight; give at least {least:.4g} kPa"
        if self.substratum and len(self.substratum.settlement) not in (1, len(self.loads)):
            yield "substratum.settlement", f"needs one value, or one for each of the {len(self.loads)} loads"
        if self.jgj79 and self.jgj79.depth and self.jgj79.depth <= self.pile.length:
            yield (
                "jgj79.depth",
                f"must lie below the tips; give more than {self.pile.length:g} m, counted from the raft",
            )

    def _spring_conflicts(self) -> Conflicts:
        plain = (layer.shaft for layer in self.pile_layers.values() if not isinstance(layer.shaft, SoilShaft))
        law = next((shaft.law for shaft in plain if shaft), "")
        yield from soil_remarks.conflicts(self) if self.has_soil_laws else ()
        for index, layer in self.pile_layers.items():
            if layer.shaft is None:
                yield f"layers[{index}].shaft", "is missing; each layer along the pile needs a shaft law"
            elif layer.shaft.law != law and not isinstance(layer.shaft, SoilShaft):
                yield f"layers[{index}].shaft.law", f'must be "{law}", as in the first layer'
            elif layer.shaft.law == "effective-stress" and not layer.has_weight:
                yield f"layers[{index}].unit_weight", "is missing; the effective-stress shaft law needs it"
        if self.tip.pile_stiffness is None and self.rigid_base and not self.has_substratum:
            yield "tip.pile_stiffness", "cannot be estimated for a pile on the rigid base; give it"

    @property
    def shaft_law(self) -> str:
        """The kind of law along the pile. Empty where there is none, which leaves only `jgj79`."""
        laws = {layer.shaft.law for layer in self.pile_layers.values() if layer.shaft}
        return "effective-stress" if laws & {"effective-stress", "beta"} else "bilinear" * bool(laws)

    def along_shaft(self) -> Sequence[Slice[Any]]:
        return steps(self, _MOST_STEPS, columns=True) if self.has_soil_laws else self.slices()

    def base_limit(self) -> float | None:
        """The force that the soil under the tip would carry, if its law tells. No method applies it."""
        if not tells_the_base(self, self.base_layer):
            return None
        laws = ((part, part.layer.shaft) for part in self.along_shaft())
        friction = sum(part.thickness * (law.adhesion + law.friction * part.overburden) for part, law in laws)
        return base_of(self, friction * self.pile.perimeter).limit

    def require_shaft(self) -> None:
        """Refuse a case that has no shaft law."""
        if not self.shaft_law:
            raise OutOfScopeError("the layers along the pile give no shaft law")

    @property
    def soil_area(self) -> float:
        if self.cell.replacement_ratio is not None:
            return self.pile.section_area * (1 / self.cell.replacement_ratio - 1)
        if self.cell.spacing is None:
            return self.cell.soil_area or 0.0
        shape = 1.0 if self.cell.pattern == "square" else math.sqrt(3) / 2
        return shape * self.cell.spacing**2 - self.pile.section_area

    @property
    def replacement_ratio(self) -> float:
        """The pile's share of the cell's area."""
        return self.pile.section_area / (self.pile.section_area + self.soil_area)

    @property
    def core_diameter(self) -> float:
        """That of a circle with the pile's area, which is what the pile takes of the ground."""
        return 2 * math.sqrt(self.pile.section_area / math.pi)

    def _grid(self) -> CellGrid:
        assert self.raft is not None
        return CellGrid(self.raft, self.soil_area + self.pile.section_area, self.cell.pattern, self.core_diameter)

    def _raft_datum(self) -> Array:
        assert self.raft is not None
        return datum(self.raft, self.core_diameter)

    def raft_load(self, load: float) -> RaftLoad:
        """The formulas take the whole pressure, so the raft's weight and its even pressure are a part of the load."""
        assert self.raft is not None
        force, permanent = load * self.raft.area, permanent_force(self.raft)
        return RaftLoad(self.raft, max(force - permanent, 0.0), permanent=min(force / (permanent or force), 1.0))

    @property
    def pile_count(self) -> int:
        """Of the piles under the raft. Without a raft there is the cell's one."""
        return 1 if self.raft is None else len(self.raft.positions or ()) or self._grid().count

    @property
    def pile_points(self) -> Array:
        if self.raft and self.raft.positions:
            return np.array(self.raft.positions) - self.raft.datum
        return self._grid().points() if self.raft else np.zeros((1, 2))

    @property
    def diameters(self) -> Array:
        return np.full(self.pile_count, self.core_diameter)

    @property
    def lengths(self) -> Array:
        return np.full(self.pile_count, self.pile.length)

    @property
    def compressible_depth(self) -> float:
        """Where settlement is summed down to: the rigid base, or else the bottom of the last layer listed."""
        return max(self.rigid_base or self.listed_depth, self.pile.length)

    @property
    def has_substratum(self) -> bool:
        """Whether the case describes soil below the tips."""
        return self.compressible_depth > self.pile.length * (1 + SAME_DEPTH)

    @property
    def tip_stiffness(self) -> float:
        """Kp, as if it acted on the shaft's area."""
        return self._under_the_base * (self.pile.base_area / self.pile.section_area if self.pile.base_diameter else 1.0)

    @property
    def _under_the_base(self) -> float:
        """Kp as given, or from GB 50021's deep plate load formula, as commonly quoted, with the soil under the tip."""
        if self.tip.pile_stiffness is not None:
            return self.tip.pile_stiffness
        d, length, soil = self.pile.base_circle, self.pile.length, self.base_layer
        nu = soil.poisson
        embedment = (0.5 + 0.23 * d / length) * (1 + 2 * nu**2 + 2 * nu**4)  # the code's I1 and I2
        return float(soil.youngs_modulus / (0.785 * d * (1 - nu**2) * embedment))

    def given_substratum_settlement(self, load: float) -> float | None:
        """S2 where the case gives it. Between the listed loads it is interpolated, and past them scaled."""
        if self.substratum is None:
            return None
        if len(self.substratum.settlement) == 1:
            return self.substratum.settlement[0]
        loads, settlements = np.transpose([(0, 0), *sorted(zip(self.loads, self.substratum.settlement, strict=True))])
        return float(np.interp(load, loads, settlements, right=settlements[-1] * load / loads[-1]))

    def strata(self) -> list[list[Slice[Any]]]:
        """The slices along the pile, grouped into runs of one modulus and one shaft law."""
        runs = groupby(self.along_shaft(), lambda part: (part.layer.column_modulus, part.layer.shaft))
        return [list(run) for _, run in runs]

    def profile_depths(self) -> Array:
        """The depths at which every method reports its profiles."""
        return stations([0.0, *(stratum[-1].bottom for stratum in self.strata())])

    def _assumptions(self) -> Iterator[str]:
        yield from super()._assumptions()
        if self.jgj79 or self.pile.head_depth:
            yield "The loads are net pressures: the raft's pressure, less the weight of any soil dug out for it."
        if not self.shaft_law:
            return
        if self.pile.is_hollow:
            yield "The hollow pile is taken as capped and plugged: a solid one of its outline, with its own EA."
        if self.raft:
            yield from layout_assumptions(self.raft, self._grid())
            yield from remarks.assumptions(self.raft, "Each load is the whole mean pressure, with these in it")
        if self.tip.pile_stiffness is None:
            yield (
                f"tip.pile_stiffness is not given. It is estimated as Kp = {self._under_the_base / 1e3:.4g} MN/m³ "
                "from E/(0.785 d (1−ν²)(0.5 + 0.23 d/L)(1 + 2ν² + 2ν⁴)), with the soil under the tip."
            )
        if self.tip.soil_stiffness is None and self.shaft_law == "effective-stress":
            yield "tip.soil_stiffness is not given, so the tip's penetration is σp/Kp alone."
        if self.substratum is None and self.has_substratum:
            stress = "the Boussinesq stress under the raft's centre" if self.raft else "the full raft pressure"
            apart = " jgj79 stops at its own calculation depth." if self.jgj79 else ""
            yield f"The substratum's settlement is summed down to {self.compressible_depth:g} m with {stress}.{apart}"
        elif self.substratum is None and self.rigid_base is None:
            yield "The case lists no soil below the tips, so the settlement leaves the substratum out."
