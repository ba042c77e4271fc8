"""What every problem's case has: a title, loads, layered ground and observations."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import suppress
from copy import deepcopy
from itertools import groupby
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, PrivateAttr, ValidationError, ValidationInfo, field_validator, model_validator

from cases.arrays import Array
from cases.errors import InputError
from cases.parts.design_limits import Limits
from cases.parts.field_test import FieldTest
from cases.parts.ground import SAME_DEPTH, Ground, Layer, Slice, layers_text, slice_ground
from cases.parts.loads import load_name
from cases.parts.marks import Marked
from cases.parts.observations import Fitted, Observation
from cases.parts.report import Report, loads_called
from cases.parts.strength import Yielding
from cases.reading.account import refuse
from cases.reading.envelope import envelope_note
from cases.reading.layers.reader import read_layers
from cases.reading.origin import Origin, Site
from cases.reading.source import Source
from cases.reading.tables.columns import Column
from cases.reading.tables.observations import read_observations
from cases.reading.tables.table import Table
from cases.schema import limits
from cases.schema.fields import models_in, path_steps
from cases.schema.measures import FORCE, LENGTH, Measure, Quantity, Tolerance
from cases.schema.messages import as_input_error, suggest
from cases.schema.model import Conflicts, Model
from cases.schema.plausibility import implausible, once
from cases.schema.units import UnitError

LOAD_COUNT = Field(min_length=1, max_length=limits.LOADS)
LAYER_COUNT = Field(min_length=1, max_length=limits.LAYERS)

LEAST_BUOYANT_WEIGHT = 3.0
"""In kN/m³. Even soft clay weighs more under water, so less hints at an effective weight given as the total."""


class Tolerances(Model):
    """Relative tolerances of the model checks and of the checks against measurements."""

    model: Tolerance = 0.05
    """Between a formula and a richer model."""
    measured: Tolerance = 0.10
    """Between a result and a measurement."""


class Case(Marked):
    """The base of each problem. A subclass narrows `loads`, `layers`, `observations` and `limits`, and adds `pile`."""

    load_quantity: ClassVar[Quantity]
    value_quantities: ClassVar[Mapping[str, Quantity]]
    profile_quantities: ClassVar[Mapping[str, Quantity]]

    unlisted = (*Marked.unlisted, "field_test")

    format: Literal[1] = 1
    """The version of the file format."""
    problem: str
    """The kind of case."""
    title: Annotated[str, Field(max_length=300)] = "Untitled case"
    """Heads the report."""
    loads: tuple[float, ...]
    layers: tuple[Layer, ...]
    """The soil from the top down, at least to the pile's tip: a list, a table, an AGS file or a cone test."""
    ground: Ground = Field(default_factory=Ground)
    """The ground level, the water and any rigid base."""
    field_test: FieldTest | None = Field(None, validate_default=True)
    """A cone test or SPTs, for the `cpt` shaft law and for the report's plot of the site."""
    continuum: Yielding = Field(default_factory=Yielding)
    """Options of the continuum models."""
    tolerances: Tolerances = Field(default_factory=Tolerances)
    """How large a difference is accepted."""
    observations: tuple[Observation, ...] = ()
    """Measured, published or computed results to compare with."""
    fitted: Fitted | None = None
    """The notice that a fit leaves. Keep it when you edit a fitted case."""
    limits: Limits = Field(default_factory=Limits)
    """Allowable values. Each gives its row of the answer a utilisation."""
    report: Report = Field(default_factory=Report)
    """A title block, and which loads to draw."""
    if TYPE_CHECKING:
        pile: Any

    _origin: Origin = PrivateAttr(default_factory=Origin)

    @classmethod
    def from_data(cls, data: Mapping[str, Any], origin: Origin | None = None) -> Self:
        """Validate plain data. Files that it names are read through `origin`, which validators get as context."""
        origin = origin or Origin()
        origin.site = Site(
            _peek(data, "ground", "level", LENGTH),
            _peek(data, "ground", "water_table", LENGTH),
            _peek(data, "pile", "head_depth", LENGTH),
            _peek(data, "pile", "length", LENGTH),
            _peek(data, "head", "shear", FORCE),
            _peek(data, "head", "displacement", LENGTH),
            bool(_part(data, "raft", "width") or _part(data, "raft", "outline")),
            bool(_part(data, "raft", "thickness") or _part(data, "raft", "outline")),
        )
        try:
            case = cls.model_validate(data, context=origin)
        except ValidationError as failure:
            unread = [line for table in origin.tables.values() for line in table.unread()]
            unread += origin.notes if unread else []  # a wrong guess at the encoding garbles headings
            raise InputError(*as_input_error(cls, failure).problems, *dict.fromkeys(unread)) from None
        tip = case.pile.head_depth + case.deepest_tip  # a group's piles may be longer than the log's reader knew
        flaws = ((table.name, flaw) for table in origin.tables.values() for depth, flaw in table.flaws if depth < tip)
        refuse([f"layers: the deepest tip is at {tip:g} m, and above it in {name}, {flaw}" for name, flaw in flaws])
        return case

    @field_validator("layers", mode="before")
    @classmethod
    def _layers_from_file(cls, value: Any, info: ValidationInfo) -> Any:
        """Takes "layers.csv", or a table with `file` and inputs that all the layers share."""
        if not Source.is_named(value):
            return value
        layer: Any = models_in(cls.model_fields["layers"])[0]
        return read_layers(Source.of(value, "layers", None), layer, Origin.of(info.context))

    @field_validator("field_test", mode="before")
    @classmethod
    def _field_test_of_the_layers(cls, value: Any, info: ValidationInfo) -> Any:
        """By default it is the one that the layers were estimated from."""
        return Origin.of(info.context).field_test if value is None else value

    def model_post_init(self, context: Any, /) -> None:
        super().model_post_init(context)
        if self.field_test:
            self.model_fields_set.add("field_test")

    @field_validator("observations", mode="before")
    @classmethod
    def _observations_from_files(cls, value: Any, info: ValidationInfo) -> Any:
        if not isinstance(value, list | tuple):
            return value
        read = [cls._observed(e, Origin.of(info.context)) if isinstance(e, Mapping) else [e] for e in value]
        return [observation for observations in read for observation in observations]

    @classmethod
    def _observed(cls, entry: Mapping[str, Any], origin: Origin) -> list[Mapping[str, Any]]:
        """The observations that one entry of the case file stands for."""
        if not Source.is_named(entry):
            return [entry]
        table = Table.begin(Source.of(entry, "observations", None), origin)
        columns = cls._load_column(origin), cls._table_values(origin), cls.profile_quantities
        read = read_observations(table, *columns, origin, entry.get("kind", "measured") == "measured")
        common = {"source": table.source.label} | table.source.rest | cls._beside_readings(table, origin)
        return [common | observation for observation in read]

    @classmethod
    def _beside_readings(cls, table: Table, origin: Origin) -> dict[str, Any]:
        """What a table says of all its observations."""
        return {}

    @classmethod
    def _table_values(cls, origin: Origin) -> Mapping[str, Quantity]:
        """The values that a table of observations may have. A column for any other is left out, with a warning."""
        return cls.value_quantities

    @property
    def observed_load_measure(self) -> Measure:
        """That of a load as an observation may give it."""
        measure = self._load_column(self._origin).measure
        assert measure is not None
        return measure

    @classmethod
    def _load_column(cls, origin: Origin) -> Column:
        measure = cls.load_quantity.measure
        aliases = "loads", cls.load_quantity.label, "p", "q", "force" if measure == FORCE else "pressure"
        return Column("load", measure, aliases, ("axial load", "vertical load"))

    @model_validator(mode="after")
    def _remember_origin(self, info: ValidationInfo) -> Self:
        if isinstance(info.context, Origin):
            self._origin = info.context
        return self

    @property
    def origin(self) -> Origin:
        return self._origin

    def to_data(self) -> dict[str, Any]:
        """The given inputs as plain data in base units, which `from_data` turns into an equal case."""
        return {"format": self.format, "problem": self.problem, **_given(self)}

    def replace(self, changes: Mapping[str, Any]) -> Self:
        """A validated copy with some inputs changed: `case.replace({"layers[0].modulus": "12 MPa"})`."""
        data = self.to_data()
        for key, value in changes.items():
            _assign(data, self, key, value)
        old, changed = self._origin, {path_steps(key)[-1] for key in changes}
        tables = {name: table for name, table in old.tables.items() if table.key not in changed}
        return self.from_data(data, Origin(old.folder, None, dict(old.files), list(old.notes), tables))

    def conflicts(self) -> Conflicts:
        length, head_depth = self.deepest_tip, self.pile.head_depth
        tip = f"the pile's tip at {head_depth + length:g} m"
        if self.listed_depth < length * (1 - SAME_DEPTH):
            yield "layers", f"stop at {head_depth + self.listed_depth:g} m, above {tip}; add or thicken a layer"
        if self.rigid_base is not None and self.rigid_base < length * (1 - SAME_DEPTH):
            yield "ground.rigid_base", f"{self.ground.rigid_base:g} m is above {tip}; give at least that depth"
        if len(set(self.loads)) < len(self.loads):
            yield "loads", "lists a load twice; give each once"
        for text in self.report.draw:
            if not loads_called(text, self.loads, self.load_quantity.measure):
                choices = (load_name(load) or f"{load:g}" for load in self.loads)
                yield "report.draw", f'"{text}" is none of the case\'s loads; {suggest(text, choices)}'
        for part in self.all_slices():
            if part.weight < 0:
                mend = "give the total unit weight, or call this one effective_unit_weight"
                yield f"layers[{part.index}].unit_weight", f"is less than water's; {mend}"
        for index, observation in enumerate(self.observations):
            count = len(observation.loads or self.loads)
            for name, column in observation.values.items():
                if len(column) != count:
                    yield f"observations[{index}].{name}", f"has {len(column)} entries for {count} loads; give one each"
            if observation.profiles and observation.load is None and len(self.loads) > 1:
                yield f"observations[{index}].load", "is missing; say which load the profile belongs to"

    def missing_moduli(self) -> Conflicts:
        """For a problem that needs them. A layer above the head, such as a fill, needs none."""
        for index, layer in self.layers_below_head.items():
            if not layer.has_modulus:
                yield f"layers[{index}].modulus", "is missing; give modulus or constrained_modulus"

    def severity(self, load: float) -> float:
        """What ranks the loads. A report leads with the most severe."""
        return abs(load)

    @property
    def load_axis(self) -> tuple[Quantity, float]:
        """What a load curve is drawn against, and how much of that a load of 1 is."""
        return self.load_quantity, 1.0

    @property
    def deepest_tip(self) -> float:
        """The length of the longest pile."""
        return float(self.pile.length)

    @property
    def listed_depth(self) -> float:
        """The bottom of the last layer. Like every depth that a solver reads, it counts from the pile's head."""
        return float(sum(layer.thickness for layer in self.layers) - self.pile.head_depth)

    @property
    def rigid_base(self) -> float | None:
        """`ground.rigid_base`, from the pile's head."""
        return None if self.ground.rigid_base is None else self.ground.rigid_base - self.pile.head_depth

    def slices(self, depth: float | None = None) -> list[Slice[Any]]:
        """The ground from the head to `depth` below it (the tip by default), cut at layers and the water table."""
        return list(slice_ground(self.layers, self.ground, depth or self.deepest_tip, self.pile.head_depth))

    def all_slices(self) -> list[Slice[Any]]:
        """The same, to the bottom of the last layer."""
        return self.slices(max(self.listed_depth, self.deepest_tip))

    def elastic_layers(self, bottom: float) -> tuple[list[float], list[Any]]:
        """The bottom of each layer down to a depth, and the layer, with neighbours of like constants merged."""
        runs = groupby(self.slices(bottom), lambda part: (part.layer.youngs_modulus, part.layer.poisson))
        last = [list(run)[-1] for _, run in runs]
        return [part.bottom for part in last], [part.layer for part in last]

    @property
    def pile_layers(self) -> dict[int, Any]:
        """The layers that the pile passes through, by their index."""
        return {part.index: part.layer for part in self.slices()}

    @property
    def layers_below_head(self) -> dict[int, Any]:
        """The layers that the calculation sees, by their index."""
        return dict(list(enumerate(self.layers))[self.slices()[0].index :])

    @property
    def base_slice(self) -> Slice[Any]:
        """The slice that reaches just under the tip."""
        return self.slices(self.deepest_tip * (1 + 10 * SAME_DEPTH))[-1]

    @property
    def base_layer(self) -> Any:
        """The layer just under the tip."""
        return self.base_slice.layer

    def effective_stress(self, depths: Array) -> Array:
        """The vertical effective stress from the soil's own weight."""
        parts = self.slices(max(float(np.max(depths)), self.pile.length))
        gains = np.cumsum([0.0] + [part.weight * part.thickness for part in parts])
        return np.interp(depths, [0.0] + [part.bottom for part in parts], gains)

    def warnings(self) -> list[str]:
        """What was guessed or left out in reading the case, and inputs that are valid but suspect."""
        unusual = implausible(self, [layer.is_of for layer in self.layers])
        return once([*self._origin.warnings(), *unusual, *self._suspect_inputs()])

    def placeholder_keys(self) -> list[str]:
        """The inputs that nobody has chosen yet. Those of a layer above the head do not count."""
        layers = defaultdict(list)
        for index, layer in self.layers_below_head.items():
            for key in layer.unedited():
                layers[key].append(index)
        return [*self.unedited(), *(f"{layers_text(indices)}.{key}" for key, indices in layers.items())]

    def at_end(self, high: bool) -> Self:
        """With each estimated modulus at the low or the high end of its spread."""
        return self.model_copy(update={"layers": tuple(layer.at_end(high) for layer in self.layers)})

    def _small_strains(self) -> Iterator[str]:
        reduced = defaultdict(list)
        for index, layer in self.layers_below_head.items():
            if layer.modulus_strain == "small" and layer.has_modulus:
                reduced[layer.reduction].append(index)
        for share, indices in reduced.items():
            start = f"{layers_text(indices)}: the modulus is for small strains"
            if share < 1:
                yield f"{start}, so {share:.0%} of it is used. That suits working loads, and not those near failure."
            elif not self.fitted:
                yield f"{start}, and is used unreduced. That errs unsafe: real piles move more under working loads."

    def _suspect_inputs(self) -> Iterator[str]:
        yield from self._small_strains()
        for part in self.all_slices():
            total = part.layer.unit_weight
            is_typed = "unit_weight" not in {*part.layer.sources(), *part.layer.unedited()}
            if total and is_typed and part.weight < min(total, LEAST_BUOYANT_WEIGHT):
                yield (
                    f"layers[{part.index}].unit_weight: leaves only {part.weight:.3g} kN/m^3 under water, as in peat. "
                    f"If {total:g} kN/m^3 is the effective weight, call it effective_unit_weight."
                )
        for observation in self.observations:
            if (kept := observation.envelope) is not None:
                yield f"{observation.source}: {envelope_note(len(observation.loads or ()), len(kept))}"
            unloaded = observation.loads is not None and observation.loads[:1] == (0,)
            for name in (name for name, column in observation.values.items() if unloaded and column[0]):
                yield f"{observation.source}: its {name} is not 0 at no load. Results count from 0, so check the datum."

    def estimates(self) -> list[str]:
        """What was estimated or left out because the case does not give it."""
        return list(self._assumptions())

    def _assumptions(self) -> Iterator[str]:
        estimated = defaultdict(list)
        for index, layer in enumerate(self.layers):
            for mark in layer.sources().items():
                estimated[mark].append(index)
        yield from (f"{key} is an estimate: {source}." for key, source in self.sources().items())
        yield from (f"{layers_text(at)}.{key} is an estimate: {source}." for (key, source), at in estimated.items())
        if depth := self.pile.head_depth:
            yield (
                f"The pile's head is {depth:g} m below the surface. The soil above it is taken as dug away, so it "
                "adds no stress and no support. Depths in the results count from the head."
            )
        if (water := self.ground.water_table or 0.0) < 0:
            yield f"Water stands {-water:g} m above the ground, so the soil is submerged. It puts no load on a pile."


def require_case(case: object) -> None:
    """Refuse anything else, such as the path of a case file."""
    if not isinstance(case, Case):
        raise InputError(f"case: expected a case, as from pilecheck.load(path), not {type(case).__name__}")


def _part(data: Any, part: str, name: str) -> Any:
    holder = data.get(part) if isinstance(data, Mapping) else None
    return holder.get(name) if isinstance(holder, Mapping) else getattr(holder, name, None)


def _peek(data: Any, part: str, name: str, measure: Measure) -> float | None:
    """An input that tables lean on, ahead of validation, which reports it if it is bad."""
    with suppress(UnitError):
        return measure.read(_part(data, part, name))
    return None


def _given(value: Any) -> Any:
    if isinstance(value, Model):
        names = [name for name in type(value).model_fields if name in value.model_fields_set or name == "law"]
        return {name: _given(getattr(value, name)) for name in names if getattr(value, name) is not None}
    return [_given(item) for item in value] if isinstance(value, tuple) else value


def _assign(data: dict[str, Any], case: Case, key: str, value: Any) -> None:
    """Set "a.b[0].c" in a case's data. The case itself supplies any default that lies on the way."""
    holder: Any = data
    current: Any = case
    try:
        *steps, last = path_steps(key)
        for step in steps:
            if isinstance(step, int):
                holder, current = holder[step], current[step] if step < len(current or ()) else None
            else:
                current = getattr(current, step, None)
                holder = holder.setdefault(step, {} if current is None else _given(current))
        for rival in current.rivals(str(last)) if isinstance(current, Model) else ():
            holder.pop(rival, None)
        holder[last] = deepcopy(value)
    except LookupError, TypeError, AttributeError, ValueError:
        raise InputError(f"{key}: the case has no such input; write it like layers[0].modulus, from 0") from None
