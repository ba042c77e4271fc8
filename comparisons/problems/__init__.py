"""The register of problems, and of users' own methods.

Each problem is a folder with the same files. `methods`, `checks` and `design` make up its `PROBLEM`, and `findings`,
`section`, `charts` and `scenes` its `PRESENTATION`.
"""

from importlib import import_module
from types import ModuleType
from typing import Literal

from cases.errors import InputError
from cases.parts.case import Case
from cases.schema.messages import suggest
from comparisons.checking.problem import Problem
from comparisons.drawing.presentation import Presentation
from comparisons.problems.plugins import Function, Plugin, check_name, extended

# Each is imported on first use, so a run loads only its own solvers.
_MODULES = {
    "composite-ground": "composite",
    "pile-group": "group",
    "lateral-pile": "lateral",
}
_PLUGINS: dict[tuple[str, str], Plugin] = {}


def _package(name: str) -> ModuleType:
    if name not in _MODULES:
        raise InputError(f'problem: "{name}" is not a choice; {suggest(name, _MODULES)}')
    return import_module(f"{__name__}.{_MODULES[name]}")


def _built_in(name: str) -> Problem:
    problem: Problem = _package(name).PROBLEM
    return problem


def presentation_of(case: Case) -> Presentation:
    """What the report shows of a case's problem."""
    presentation: Presentation = _package(case.problem).PRESENTATION
    return presentation


def problem_of(case: Case) -> Problem:
    """The description of a case's problem, with the methods that users have registered for it."""
    return extended(_built_in(case.problem), [p for (problem, _), p in _PLUGINS.items() if problem == case.problem])


def is_registered(case: Case, name: str) -> bool:
    """Whether a method is a user's own."""
    return (case.problem, name) in _PLUGINS


def register_method(
    problem: str,
    name: str,
    function: Function,
    *,
    against: str = "fe-1d",
    kind: Literal["verification", "model"] = "model",
    tolerance: float | None = None,
) -> None:
    """Add `function(case, load)` to the methods that `compare` runs. Registering a name again replaces it.

    The function returns a mapping from the problem's value names to numbers in kN, m and kPa, with "depth" if it has
    profiles. Each is checked `against` another method. Say `kind="verification"` if the two share an idealisation.
    """
    built_in = _built_in(problem)
    check_name(name, built_in)
    if against not in built_in.names:
        raise InputError(f'against: "{against}" is unknown; {suggest(against, built_in.names)}')
    if kind not in ("verification", "model"):
        raise InputError(f'kind: "{kind}" is not a choice; choose from verification, model')
    if tolerance is not None and not 0 < tolerance < 1:
        raise InputError(f"tolerance: must be a share between 0 and 1, not {tolerance}")
    _PLUGINS[problem, name] = Plugin(name, function, against, kind, tolerance)
