"""Which readings a fit uses, and which it holds out to predict."""

import math
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from cases.arrays import Array, Indices
from cases.errors import InputError
from cases.parts.case import Case
from cases.parts.loads import load_name
from cases.parts.observations import Observation
from cases.results.solution import Solution
from cases.schema.messages import suggest
from cases.schema.units import UnitError
from comparisons.checking.observed import on_the_pile
from comparisons.studies.axes import read_numbers

HELD_OUT = " (held out)"
_ROUNDING = 1e-9
Rule = Callable[[Observation, float], bool]


@dataclass(frozen=True, eq=False)
class Series:
    """One value by load, or one profile at the depths `along` the pile, of the case's observation at `index`."""

    index: int
    name: str
    held_out: bool
    along: Indices | None = None

    def readings(self, case: Case) -> tuple[list[float], Array, Array | None]:
        """The loads, the observed numbers and any depths. Loads that are forces follow a change in the case's own."""
        observation = case.observations[self.index].loading
        if self.along is not None:
            depth, observed = np.array([observation.depth, observation.profiles[self.name]])[:, self.along]
            order = depth.argsort(kind="stable")
            return [observation.profile_load(case.loads)] * len(depth), observed[order], depth[order]
        rows = zip(observation.loads or case.loads, observation.values[self.name], strict=True)
        kept = [(load, value) for load, value in rows if _is_loaded(load)]
        return [load for load, _ in kept], np.array([value for _, value in kept]), None


def _is_loaded(load: float) -> bool:
    return load > 0 or bool(load_name(load))


def usable(case: Case, method: str) -> list[int]:
    """The observations for a method or its family. Where any is measured, the others are no evidence beside it."""
    own = [i for i, each in enumerate(case.observations) if each.method in (None, method, method.partition("/")[0])]
    return [index for index in own if case.observations[index].kind == "measured"] or own


def _rule(case: Case, text: str) -> Rule:
    """A source's name, or a range of loads with either end open."""
    sources = [observation.source for observation in case.observations]
    if text in sources:
        return lambda observation, load: observation.source == text
    if text.count(":") != 1 or load_name(case.loads[0]):
        ranges = "" if load_name(case.loads[0]) else ", or give loads as LOW:HIGH, LOW: or :HIGH"
        raise InputError(f'--hold-out: no observation has the source "{text}"; {suggest(text, sources)}{ranges}')
    low, high = (end.strip() for end in text.split(":"))
    try:
        ends = read_numbers([end for end in (low, high) if end], case.observed_load_measure)
    except UnitError as error:
        raise InputError(f"--hold-out {text}: {error}") from None
    least, most = ends[0] if low else 0.0, ends[-1] if high else math.inf
    return lambda observation, load: least * (1 - _ROUNDING) <= load <= most * (1 + _ROUNDING)


def _split(case: Case, observation: Observation, held: Rule) -> Iterator[tuple[Observation, bool]]:
    """The part of an observation that is fitted and the part that is held out. One that is not cut stays whole."""
    loads = observation.loading.loads or case.loads
    values = {i: held(observation, load) for i, load in enumerate(loads) if observation.values and _is_loaded(load)}
    profiles = [held(observation, observation.profile_load(case.loads))] * bool(observation.profiles)
    if len(sides := {*values.values(), *profiles}) < 2:
        yield observation, any(sides)
        return
    for side in False, True:
        kept = [index for index in values if values[index] == side]
        part = observation.loading.model_copy(update={"loads": loads}).only(kept)
        gone = [*(() if kept else ("loads", *part.values)), *(() if side in profiles else part.profiles)]
        yield part.model_copy(update=dict.fromkeys(gone)), side


def _series(case: Case, index: int, observation: Observation, held_out: bool, sample: Solution) -> Iterator[Series]:
    if any(map(_is_loaded, observation.loading.loads or case.loads)):
        yield from (Series(index, name, held_out) for name in observation.values if name in sample.values)
    for name in (name for name in observation.profiles if name in sample.profiles):
        along = np.flatnonzero(on_the_pile(observation.depth, sample.profiles["depth"]))
        if len(along) and _is_loaded(observation.profile_load(case.loads)):
            yield Series(index, name, held_out, along)


def _loads_of(case: Case, indices: Sequence[int]) -> Iterator[tuple[Observation, float]]:
    for observation in (case.observations[index].loading for index in indices):
        loads = [*(observation.loads or case.loads)] * bool(observation.values)
        loads += [observation.profile_load(case.loads)] * bool(observation.profiles)
        yield from ((observation, load) for load in loads if _is_loaded(load))


def select(
    case: Case, method: str, sample: Solution, hold_out: Sequence[str], keys: Collection[str]
) -> tuple[Case, list[Series]]:
    """The case with its observations cut and marked, and their series. `sample` shows what the method gives.

    Readings that an earlier fit saw stay marked, unless all of its inputs are among the `keys` that are fitted anew.
    """
    used, rules = usable(case, method), {text: _rule(case, text) for text in hold_out}
    for text, rule in rules.items():
        if not any(rule(*reading) for reading in _loads_of(case, used)):
            mend = "check the loads and their unit, and give the lower first"
            raise InputError(f"--hold-out {text}: matches none of the readings that would be fitted; {mend}")
    afresh = case.fitted is not None and set(case.fitted.inputs) <= set(keys)
    observations: list[Observation] = []
    series: list[Series] = []
    for index, whole in enumerate(case.observations):
        parts = _split(case, whole, lambda *reading: any(rule(*reading) for rule in rules.values()))
        for part, held_out in parts if index in used else [(whole, False)]:
            own = list(_series(case, len(observations), part, held_out, sample)) if index in used else []
            source = part.source.removesuffix(HELD_OUT) + HELD_OUT * held_out if own else part.source
            fitted = (bool(own) and not held_out) or (part.fitted and not afresh)
            marks = {"source": source} | ({"fitted": fitted} if fitted != part.fitted else {})
            observations.append(part.model_copy(update=marks))
            series += own
    if series and all(each.held_out for each in series):
        raise InputError("--hold-out: leaves no reading to fit; hold out fewer")
    return case.replace({"observations": observations}), series
