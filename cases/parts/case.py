"""What every problem's case has: a title, loads, layered ground and observations."""

import math
import numbers
import os
from collections.abc import Mapping
from copy import deepcopy
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, PrivateAttr, ValidationError, ValidationInfo, field_validator, model_validator

from cases.arrays import Array
from cases.errors import InputError
from cases.parts.ground import SAME_DEPTH, Ground, Layer, Slice, slice_ground
from cases.parts.observations import Observation
from cases.reading.origin import Origin
from cases.reading.tables.layers import read_layers
from cases.reading.tables.observations import read_observations
from cases.schema import limits
from cases.schema.fields import models_in, path_steps
from cases.schema.measures import Quantity, Tolerance
from cases.schema.messages import as_input_error
from cases.schema.model import Conflicts, Model
from cases.schema.plausibility import implausible

LOAD_COUNT = Field(min_length=1, max_length=limits.LOADS)
LAYER_COUNT = Field(min_length=1, max_length=limits.LAYERS)


def check_load(load: float) -> None:
    """Refuse a load that no case could list, where a method is called alone."""
    if not (isinstance(load, numbers.Real) and 0 < load < math.inf):
        raise InputError(f"load: must be a number greater than 0, in kN, m and kPa, not {load!r}")


class Tolerances(Model):
    """Relative tolerances of the model checks and of the checks against measurements."""

    model: Tolerance = 0.05
    measured: Tolerance = 0.10


class Case(Model):
    """The base of the three problems. A subclass narrows `loads`, `layers` and `observations`, and adds a `pile`."""

    load_quantity: ClassVar[Quantity]
    value_quantities: ClassVar[Mapping[str, Quantity]]
    profile_quantities: ClassVar[Mapping[str, Quantity]]

    format: Literal[1] = 1
    problem: str
    title: Annotated[str, Field(max_length=300)] = "Untitled case"
    loads: tuple[float, ...]
    layers: tuple[Layer, ...]
    ground: Ground = Field(default_factory=Ground)
    tolerances: Tolerances = Field(default_factory=Tolerances)
    observations: tuple[Observation, ...] = ()
    if TYPE_CHECKING:
        pile: Any

    _origin: Origin = PrivateAttr(default_factory=Origin)

    @classmethod
    def from_data(cls, data: Mapping[str, Any], origin: Origin | None = None) -> Self:
        """Validate plain data. Files that it names are read through `origin`, which validators get as context."""
        try:
            return cls.model_validate(data, context=origin or Origin())
        except ValidationError as failure:
            raise as_input_error(cls, failure) from None

    @field_validator("layers", mode="before")
    @classmethod
    def _layers_from_file(cls, value: Any, info: ValidationInfo) -> Any:
        """Takes "layers.csv", or a table with `file` and inputs that all the layers share."""
        shared = {"file": value} if isinstance(value, str | os.PathLike) else value
        if not (isinstance(shared, Mapping) and "file" in shared):
            return value
        rest = {name: item for name, item in shared.items() if name != "file"}
        return read_layers(str(shared["file"]), rest, models_in(cls.model_fields["layers"])[0], Origin.of(info.context))

    @field_validator("observations", mode="before")
    @classmethod
    def _observations_from_files(cls, value: Any, info: ValidationInfo) -> Any:
        if not isinstance(value, list | tuple):
            return value
        reading = cls.load_quantity, cls.value_quantities, cls.profile_quantities, Origin.of(info.context)
        named = [read_observations(e, *reading) if isinstance(e, Mapping) and "file" in e else [e] for e in value]
        return [observation for observations in named for observation in observations]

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
        return self.from_data(data, Origin(self._origin.folder, files=dict(self._origin.files)))

    def conflicts(self) -> Conflicts:
        length, base = self.pile.length, self.ground.rigid_base
        if (listed := sum(layer.thickness for layer in self.layers)) < length * (1 - SAME_DEPTH):
            yield "layers", f"stop at {listed:g} m, above the pile's tip at {length:g} m; add or thicken a layer"
        if base is not None and base < length * (1 - SAME_DEPTH):
            yield "ground.rigid_base", f"{base:g} m is above the pile's tip; give a depth of at least {length:g} m"
        if len(set(self.loads)) < len(self.loads):
            yield "loads", "lists a load twice; give each once"
        for part in self.slices(listed):
            if part.weight < 0:
                yield f"layers[{part.index}].unit_weight", "is less than water's; give the total unit weight"
        for index, observation in enumerate(self.observations):
            count = len(observation.loads or self.loads)
            for name, column in observation.values.items():
                if len(column) != count:
                    yield f"observations[{index}].{name}", f"has {len(column)} entries for {count} loads; give one each"
            if observation.profiles and observation.load is None and len(self.loads) > 1:
                yield f"observations[{index}].load", "is missing; say which load the profile belongs to"

    def slices(self, depth: float | None = None) -> list[Slice[Any]]:
        """The ground down to `depth` (the pile's tip by default), cut at layer boundaries and the water table."""
        return list(slice_ground(self.layers, self.ground, depth or self.pile.length))

    @property
    def base_layer(self) -> Any:
        """The layer just under the tip."""
        return self.slices(self.pile.length * (1 + 10 * SAME_DEPTH))[-1].layer

    def effective_stress(self, depths: Array) -> Array:
        """The vertical effective stress from the soil's own weight."""
        parts = self.slices(max(float(np.max(depths)), self.pile.length))
        gains = np.cumsum([0.0] + [part.weight * part.thickness for part in parts])
        return np.interp(depths, [0.0] + [part.bottom for part in parts], gains)

    def warnings(self) -> list[str]:
        """Inputs that are valid but suspect."""
        return [*dict.fromkeys(self._origin.notes), *implausible(self)]

    def estimates(self) -> list[str]:
        """What was estimated or left out because the case does not give it."""
        return []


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
        if last in getattr(current, "alternatives", ()):
            for rival in current.alternatives:
                holder.pop(rival, None)
        holder[last] = deepcopy(value)
    except (LookupError, TypeError, AttributeError, ValueError):
        raise InputError(f"{key}: the case has no such input; write it like layers[0].modulus, from 0") from None
