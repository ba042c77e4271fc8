"""Whole load curves from the origin, and load tests read both ways: at equal load, and at equal displacement."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import pairwise, product

from cases.errors import PilecheckError
from cases.parts.case import Case
from cases.parts.loads import NamedLoad, load_name
from cases.parts.observations import Observation
from cases.results.solution import Solution
from comparisons.checking.problem import Method
from comparisons.checking.response import NEAR_CAPACITY, NO_LOAD, Response

FINE, COARSE = 0.09, 0.4
"""The longest chord of a curve, on axes of unit length: about twenty points for a quick method, and four otherwise."""
_SHORTEST_STEP = 1e-3
"""As a share of the curve's last load. It ends the search where a curve jumps."""
_AT_REST = 100 * NO_LOAD
"""A value under this share of its peak at next to no load is 0 at none. In settling ground, a settlement is not."""
_DRAWN_TO = 0.98
"""Of the capacity, where a load fails. Much nearer, the movement would dwarf the rest of the curve."""


@dataclass(frozen=True)
class Curve:
    """A method's `values` at rising `loads`, from 0. In a `load_case`, loads are shares of it.

    `capacity` is None unless a load on the way failed.
    """

    method: str
    loads: Sequence[float]
    values: Mapping[str, Sequence[float | None]]
    capacity: float | None = None
    load_case: str | None = None


@dataclass(frozen=True)
class Reading:
    """A movement `observed` at a `load`, the one `predicted` at that load, and the `predicted_load` that gives it.

    A prediction is None where there is no solution. Where the pile fails first, `predicted_load` is its capacity.
    """

    source: str
    method: str
    quantity: str
    load: float
    observed: float
    predicted: float | None
    predicted_load: float | None

    @property
    def movement_ratio(self) -> float | None:
        """Predicted over observed, at equal load."""
        return None if self.predicted is None else self.predicted / self.observed

    @property
    def load_ratio(self) -> float | None:
        """Predicted over observed, at equal displacement."""
        return None if self.predicted_load is None else self.predicted_load / self.load


def movements(case: Case, observation: Observation) -> Iterator[tuple[str, float, float]]:
    """(quantity, load, movement) of each reading on first loading. Load cases make no curve, and have none."""
    observation = observation.loading
    for name, column in () if load_name(case.loads[0]) else observation.movements.items():
        rows = zip(observation.loads or case.loads, column, strict=True)
        yield from ((name, load, movement) for load, movement in rows if load > 0 and movement)


def both_ways(case: Case, observation: Observation, method: str, response: Response) -> Iterator[Reading]:
    """An observation's movements against a method that gives them."""
    for name, load, movement in movements(case, observation):
        if (solution := response.at(load)) is None or name in solution.values:
            predicted = response.value(name, load), response.load_at(name, movement, load)
            yield Reading(observation.label, method, name, load, movement, *predicted)


def _knots(response: Response, loads: Sequence[float]) -> list[float]:
    """Those of `loads` that are carried, with one near the capacity if any is not, after one that stands for none."""
    for load in sorted(loads):
        response.at(load)
    capacity = response.capacity
    wanted = {NEAR_CAPACITY * load if load == capacity else load for load in loads}
    wanted |= {_DRAWN_TO * capacity} if 0 < capacity <= max(loads) else set()
    knots = sorted(load for load in wanted if response.at(load))
    return [NO_LOAD * knots[0], *knots] if knots else []


def trace(method: str, response: Response, names: Sequence[str], loads: Sequence[float], chord: float) -> Curve | None:
    """The curve through all of `loads` that are carried, with no chord above `chord` in the first value that it has."""
    if not (knots := _knots(response, loads)):
        return None
    if not (names := [name for name in names if response.value(name, knots[-1]) is not None]):
        return None
    points = {load: response.value(names[0], load) or 0.0 for load in knots}
    span = (max(points.values()) - min(points.values())) or 1.0

    def fill(low: float, high: float) -> None:
        step, middle = (high - low) / knots[-1], (low + high) / 2
        too_long = step > _SHORTEST_STEP and math.hypot(step, (points[high] - points[low]) / span) > chord
        if too_long and (value := response.value(names[0], middle)) is not None:
            points[middle] = value
            fill(low, middle)
            fill(middle, high)

    for low, high in pairwise(knots):
        fill(low, high)
    solved, values = sorted(points), {}
    for name in names:
        start, *rest = (response.value(name, load) for load in solved)
        if sizes := [abs(value) for value in rest if value is not None]:
            values[name] = [0.0 if start and abs(start) < _AT_REST * max(sizes) else start, *rest]
    return Curve(method, [0.0, *solved[1:]], values, response.capacity if response.capacity <= max(loads) else None)


class Tracing:
    """The readings and the curves of a case by some methods, each worked out when it is first asked for.

    `response(index)` is that of one of the methods. `known` has results that need not be solved again, and `responses`
    the methods that need not be set up again. A method that refuses a further load has no readings and no curve.
    """

    def __init__(
        self,
        case: Case,
        methods: Sequence[Method],
        names: Sequence[str],
        known: Mapping[str, Sequence[Solution]],
        responses: Mapping[str, Response] = frozendict(),
    ) -> None:
        self.case, self.methods, self.known = case, methods, known
        self.names = list(dict.fromkeys([*names, *(name for each in case.observations for name in each.values)]))

        @cache
        def response(index: int) -> Response:
            name = methods[index].name
            return responses.get(name) or Response.of(methods[index], case, known.get(name, ()))

        self.response = response

    @cached_property
    def readings(self) -> list[Reading]:
        """Of the measured observations."""
        found: list[Reading] = []
        for observation, (index, method) in product(self.case.observations, enumerate(self.methods)):
            if observation.kind == "measured" and observation.movements and observation.method in (None, method.name):
                with suppress(PilecheckError):
                    found += list(both_ways(self.case, observation, method.name, self.response(index)))
        return found

    @cached_property
    def curves(self) -> list[Curve]:
        """Each goes through every load of the case and its observations, and as far as a measured movement."""
        found = []
        for index, method in enumerate(self.methods):
            with suppress(PilecheckError):
                found.append(self._curve(method, self.response(index)))
        return [curve for curve in found if curve]

    def _curve(self, method: Method, response: Response) -> Curve | None:
        case, chord = self.case, FINE if method.quick(self.case) else COARSE
        if isinstance(severest := max(case.loads, key=case.severity), NamedLoad):
            curve = trace(method.name, response.along(severest), self.names, [1.0], chord)
            return curve and replace(curve, load_case=severest.name)
        observed = [load for each in case.observations for load in each.loading.loads or () if load > 0]
        furthest = max((each.predicted_load or 0.0 for each in self.readings if each.method == method.name), default=0)
        loads = [*case.loads, *observed]
        return trace(method.name, response, self.names, [*loads, max(furthest, *loads)], chord)
