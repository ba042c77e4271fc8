"""The child process that runs some of a case's methods."""

from collections.abc import Sequence
from dataclasses import replace

import scipy.interpolate  # noqa: F401  (every problem needs it, and it loads while the parent reads the case)

import cases.files  # noqa: F401
from cases.parts.case import Case
from comparisons.checking.series import Run, run_method
from comparisons.child import tell_parent
from comparisons.problems import problem_of


def run(job: tuple[str, Case, Sequence[float]]) -> Run:
    """One method at each load, without its solver."""
    name, case, loads = job
    problem = problem_of(case)
    method = next(method for method in problem.methods if method.name == name)
    return replace(run_method(problem, method, case, loads, lambda share: tell_parent(float(share))), solve=None)
