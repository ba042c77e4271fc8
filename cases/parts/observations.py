"""Published or measured values to hold the results against."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import Field, create_model

from cases.reading.envelope import loading_envelope
from cases.schema import limits
from cases.schema.measures import DISPLACEMENT, LENGTH, NOT_NEGATIVE, Measure, Quantity, Tolerance, Usual
from cases.schema.model import Conflicts, Model


class Observation(Model):
    """Values by load, or profiles by depth at one load. Each problem adds a field for each of its quantities.

    Of a test with unloading or holds, `loading` is compared.
    """

    value_names: ClassVar[tuple[str, ...]] = ()
    profile_names: ClassVar[tuple[str, ...]] = ()

    source: str
    """Its name in the report. That of a `file` is by default the file's name."""
    kind: Literal["measured", "published", "computed"] = "measured"
    """Sets the default tolerance. "computed" is for another program's output."""
    method: str | None = None
    """The one method to compare. By default every main one."""
    tolerance: Tolerance | None = None
    """In place of its kind's."""
    fitted: bool = False
    """Whether the inputs were fitted to it. It is then no check on them, and is labelled so."""
    loads: tuple[float, ...] | None = None
    """The load of each value. By default the case's. Every method is solved at these too."""
    load: float | None = None
    """The load that the profiles belong to, unless the case has only one."""
    depth: tuple[Annotated[float, LENGTH], ...] | None = None
    """The depths of the profiles."""

    @property
    def label(self) -> str:
        """Its name in checks and plots."""
        return self.source + " (fitted)" * self.fitted

    @property
    def movements(self) -> dict[str, tuple[float, ...]]:
        """The values that make a load-displacement curve."""
        ends = "settlement", "displacement"
        return {
            name: column for name, column in self.values.items() if name.endswith(ends) and name != "unit_settlement"
        }

    @property
    def values(self) -> dict[str, tuple[float, ...]]:
        return {name: getattr(self, name) for name in self.value_names if getattr(self, name) is not None}

    @property
    def profiles(self) -> dict[str, tuple[float, ...]]:
        return {name: getattr(self, name) for name in self.profile_names if getattr(self, name) is not None}

    @property
    def envelope(self) -> list[int] | None:
        """The indices of the readings on first loading. None where that is all of them.

        Only a measurement is listed in order of time. Other values unload only if they come back to a load.
        """
        loads, values = self.loads, self.values
        if not loads or any(len(column) != len(loads) for column in values.values()):
            return None
        if self.kind != "measured" and len(set(loads)) == len(loads) and min(loads) >= 0:
            return None
        movements = next(iter(self.movements.values()), None)
        kept = [index for index in loading_envelope(loads, movements) if loads[index] >= 0]
        return None if len(kept) == len(loads) else kept

    @property
    def loading(self) -> Self:
        """The observation with the readings of its loading envelope alone."""
        return self if (kept := self.envelope) is None else self.only(kept)

    def profile_load(self, case_loads: Sequence[float]) -> float:
        """The load that its profiles belong to."""
        return case_loads[0] if self.load is None else self.load

    def only(self, kept: Sequence[int]) -> Self:
        """The observation with some of the readings at its `loads`."""
        columns = {"loads": self.loads or (), **self.values}
        return self.model_copy(update={name: tuple(column[i] for i in kept) for name, column in columns.items()})

    def conflicts(self) -> Conflicts:
        if self.loads and min(self.loads) < 0 and max(self.loads) <= 0:
            yield "loads", "must be above 0, in the direction of the case's loads; reverse their sign"
        if len(self.loading.loads or ()) > limits.LOADS:
            yield "loads", f"has more entries than the limit of {limits.LOADS} on its loading envelope; thin them out"
        if not self.values and not self.profiles:
            yield "source", f"has nothing to compare; add one of {', '.join(self.value_names + self.profile_names)}"
        for name, column in self.profiles.items():
            if len(column) != len(self.depth or ()):
                yield name, f"has {len(column)} entries, but depth has {len(self.depth or ())}; give one for each depth"


class Fitted(Model):
    """What `fit` leaves in a case."""

    method: str
    """The method that was fitted."""
    inputs: tuple[str, ...]
    """The keys that were adjusted."""
    sources: tuple[str, ...]
    """The observations that were matched."""


def observation_model(
    name: str, load: Measure, values: Mapping[str, Quantity], profiles: Mapping[str, Quantity], **own: Any
) -> type[Observation]:
    """The observation class of one problem, with any optional fields of its `own`.

    `name` is the dotted name that it is bound to, which pickling needs.
    """
    level: Any = Annotated[float, load]
    fields: dict[str, Any] = {
        "loads": (Annotated[tuple[level, ...], Field(max_length=limits.READINGS)] | None, None),
        "load": (Annotated[float, NOT_NEGATIVE, load] | None, None),
    }
    fields |= {key: (annotation | None, None) for key, annotation in own.items()}
    for key, quantity in {**values, **profiles}.items():
        usual = Usual(1e-9, 2) if quantity.measure == DISPLACEMENT else None  # catches millimetres without their unit
        entry: Any = Annotated[float, quantity.measure, usual]
        fields[key] = (tuple[entry, ...] | None, None)
    module, _, short_name = name.rpartition(".")
    model = create_model(short_name, __base__=Observation, __module__=module, **fields)
    model.value_names, model.profile_names = tuple(values), tuple(profiles)
    return model
