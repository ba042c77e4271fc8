"""The register of problems."""

from importlib import import_module

from cases.case import Case
from comparisons.problem import Problem

# Each module has a PROBLEM. It is imported on first use, so a run loads only its own solvers.
_MODULES = {
    "composite-ground": "composite",
    "pile-group": "group",
    "lateral-pile": "lateral",
}


def problem_of(case: Case) -> Problem:
    """The description of a case's problem."""
    problem: Problem = import_module(f"{__name__}.{_MODULES[case.problem]}").PROBLEM
    return problem
