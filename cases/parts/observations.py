"""Published or measured values to hold the results against."""

from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Literal

from pydantic import Field, create_model

from cases.schema import limits
from cases.schema.measures import DISPLACEMENT, LENGTH, NOT_NEGATIVE, Measure, Quantity, Tolerance, Usual
from cases.schema.model import Conflicts, Model


class Observation(Model):
    """Values by load, or profiles by depth at one load. Each problem adds a field for each of its quantities.

    Values follow the case's loads unless `loads` lists others. Profiles need `depth`, and `load` unless the case has
    only one. With `method`, only that method is compared.
    """

    value_names: ClassVar[tuple[str, ...]] = ()
    profile_names: ClassVar[tuple[str, ...]] = ()

    source: str
    kind: Literal["measured", "published", "computed"] = "measured"
    method: str | None = None
    tolerance: Tolerance | None = None
    loads: tuple[float, ...] | None = None
    load: float | None = None
    depth: tuple[Annotated[float, LENGTH], ...] | None = None

    @property
    def values(self) -> dict[str, tuple[float, ...]]:
        return {name: getattr(self, name) for name in self.value_names if getattr(self, name) is not None}

    @property
    def profiles(self) -> dict[str, tuple[float, ...]]:
        return {name: getattr(self, name) for name in self.profile_names if getattr(self, name) is not None}

    def conflicts(self) -> Conflicts:
        if not self.values and not self.profiles:
            yield "source", f"has nothing to compare; add one of {', '.join(self.value_names + self.profile_names)}"
        for name, column in self.profiles.items():
            if len(column) != len(self.depth or ()):
                yield name, f"has {len(column)} entries, but depth has {len(self.depth or ())}; give one for each depth"


def observation_model(
    name: str, load: Measure, values: Mapping[str, Quantity], profiles: Mapping[str, Quantity]
) -> type[Observation]:
    """The observation class of one problem. `name` is the dotted name it is bound to, which pickling needs."""
    level: Any = Annotated[float, NOT_NEGATIVE, load]
    fields: dict[str, Any] = {
        "loads": (Annotated[tuple[level, ...], Field(max_length=limits.LOADS)] | None, None),
        "load": (level | None, None),
    }
    for key, quantity in {**values, **profiles}.items():
        usual = Usual(1e-9, 2) if quantity.measure == DISPLACEMENT else None  # catches millimetres without their unit
        entry: Any = Annotated[float, quantity.measure, usual]
        fields[key] = (tuple[entry, ...] | None, None)
    module, _, short_name = name.rpartition(".")
    model = create_model(short_name, __base__=Observation, __module__=module, **fields)
    model.value_names, model.profile_names = tuple(values), tuple(profiles)
    return model
