"""How a problem declares the quantities that a design rests on."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from cases.schema.measures import Quantity
from comparisons.checking.records import Result

NEGLIGIBLE = 0.01
"""Of a quantity's natural size, as the largest pile load is for a tension. No gap in a smaller value is judged."""
LEAST_SLOPE = 1e-4
"""In radians: a twentieth of the usual limit of 1 in 500. A gap in a smaller tilt is of no account."""


class Estimate(NamedTuple):
    """A value and the bound on its mesh error, which is None for a formula."""

    value: float
    error: float | None


Reader = Callable[[Result], Estimate | None]


def error_in(result: Result, *names: str) -> float | None:
    """The mesh errors of some values, added up."""
    bounds = [result.mesh_errors[name].bound for name in names if name in result.mesh_errors]
    return sum(bounds) if bounds else None


def largest(*names: str) -> Reader:
    """Reads the largest entry of those of the named values that a result has."""

    def read(result: Result) -> Estimate | None:
        given = (name for name in names if result.values.get(name) is not None)
        found = (Estimate(float(np.max(result.values[name])), error_in(result, name)) for name in given)
        return max(found, key=lambda estimate: estimate.value, default=None)

    return read


@dataclass(frozen=True)
class DesignQuantity:
    """What must not be too large. A formula that gives too little of it is on the unsafe side.

    - `name`: its key in the answer, and in the case's `limits` unless `limit` gives another.
    - `source`: the value that it comes from, whose floor is its natural size. `read` stands for that value, if given.
    - `sense`: 1 if only a value above 0 counts, -1 if only one below, as tension does, and 0 if either does, by size.
    - `models`: the references, best first. The first that was run is the best model.
    - `rivals`: models that release an assumption which the best one keeps. Each that was run has a row too.
    - `unfit`: formulas whose value means something else in this case.
    - `negligible`: a size below which no gap matters, besides a small share of the natural size.
    - `on_request`: it has a row only if it has a limit.
    """

    name: str
    quantity: Quantity
    source: str
    models: Sequence[str]
    sense: Literal[1, -1, 0] = 1
    read: Reader | None = None
    rivals: Sequence[str] = ()
    unfit: Sequence[str] = ()
    negligible: float = 0.0
    on_request: bool = False
    limit: str = ""

    def demand(self, result: Result) -> Estimate | None:
        """What a result asks of the design. With a `sense` it is a size, and 0 where the value goes the other way."""
        found = (self.read or largest(self.source))(result)
        return found._replace(value=max(0.0, self.sense * found.value)) if found and self.sense else found
