"""A user's own function as a method."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal

import numpy as np

from cases.errors import InputError, OutOfScopeError, PilecheckError
from cases.parts.case import Case
from cases.results.solution import Solution
from cases.schema.messages import suggest
from comparisons.checking.problem import Method, Pairing, Problem, per_load

Function = Callable[[Any, float], Mapping[str, Any] | Solution]
_LABEL = "Your own method"


@dataclass(frozen=True)
class Plugin:
    """A registered function, and what it is checked against."""

    name: str
    function: Function
    against: str
    kind: Literal["verification", "model"]
    tolerance: float | None

    def solve(self, case: Case, load: float) -> Solution:
        """Call the function, and hold what it returns to the problem's names."""
        try:
            answer = self.function(case, load)
            given = {**answer.values, **answer.profiles} if isinstance(answer, Solution) else dict(answer)
            numbers = {key: None if value is None else np.asarray(value, dtype=float) for key, value in given.items()}
        except PilecheckError, ArithmeticError:
            raise
        except Exception as error:
            raise InputError(f"method {self.name}: failed with {type(error).__name__}: {error}") from error
        known = [*case.value_quantities, *case.profile_quantities, "depth"]
        for key in numbers.keys() - known:
            raise InputError(f'method {self.name}: returns the unknown quantity "{key}"; {suggest(key, known)}')
        profiles = {key: v for key, v in numbers.items() if key not in case.value_quantities and v is not None}
        depth = profiles.get("depth", np.zeros(()))
        if profiles and (
            depth.ndim != 1 or (np.diff(depth) < 0).any() or any(v.shape != depth.shape for v in profiles.values())
        ):
            raise InputError(f'method {self.name}: profiles need an ascending "depth", and one value for each depth')
        values = {
            key: v if v is None or v.ndim else float(v) for key, v in numbers.items() if key in case.value_quantities
        }
        return Solution(load, values, profiles)


def check_name(name: str, problem: Problem) -> None:
    """Refuse a name that is built in, or that could not be given on the command line."""
    taken = {"default", "all", *(method.name.partition("/")[0] for method in problem.methods)}
    if name in taken or not re.fullmatch(r"[\w.-]{1,40}", name):
        raise InputError(f'name: "{name}" is taken or not usable; use letters, digits and hyphens')


def extended(problem: Problem, plugins: Sequence[Plugin]) -> Problem:
    """The problem with the plugins as further methods, each with its check."""

    def pairings(case: Case, names: Sequence[str]) -> Iterator[Pairing]:
        yield from problem.pairings(case, names)
        for plugin in plugins:
            quantities = *case.value_quantities, *case.profile_quantities
            yield Pairing(plugin.kind, plugin.name, plugin.against, quantities, plugin.tolerance)

    def description(plugin: Plugin) -> str:
        return (plugin.function.__doc__ or "A function of the user's own.").strip().partition("\n")[0]

    methods = [Method(each.name, _LABEL, description(each), per_load(each.solve), is_users=True) for each in plugins]
    return replace(problem, methods=(*problem.methods, *methods), pairings=pairings) if plugins else problem


def _unavailable(name: str, case: Case, load: float) -> Solution:
    raise OutOfScopeError(f"{name} is not registered")


def absent_method(name: str) -> Method:
    """A place holder for a user's method that a stored report has results of."""
    return Method(name, _LABEL, "A function of the user's own.", per_load(partial(_unavailable, name)), is_users=True)
