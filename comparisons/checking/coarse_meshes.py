"""Solve a slow method's coarser meshes on another core, while this one solves the finest."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from functools import cache

import numpy as np

from cases.errors import PilecheckError
from cases.parts.case import Case
from cases.results.solution import Solution
from comparisons.checking.problem import SERIES, Setting, SolverFactory
from comparisons.child import Child, has_spare_core

Job = tuple[SolverFactory, Case, Sequence[float]]
Outcomes = list[Solution | Exception]
"""At one load, by level."""
_under_way: list[Iterator[Outcomes]] = []


def _attempt(solve: Callable[[float], Solution], load: float) -> Solution | Exception:
    try:
        with np.errstate(all="ignore"):  # a Solution refuses what is not finite
            return solve(load)
    except (PilecheckError, ArithmeticError, np.linalg.LinAlgError) as error:
        return error


def outcomes(factory: SolverFactory, case: Case, loads: Sequence[float]) -> Iterator[Outcomes]:
    """Each mesh but the finest of the series, at one load after another."""
    solvers = [factory(case, Setting(level)) for level in range(SERIES - 1)]
    return ([_attempt(solve, load) for solve in solvers] for load in loads)


def next_load(job: Job) -> Outcomes:
    """For the child, which has one job. It answers load by load, so that the finest mesh need not wait for the last."""
    if not _under_way:
        _under_way.append(outcomes(*job))
    return next(_under_way[0])


@contextmanager
def coarse_meshes(
    factory: SolverFactory, case: Case, loads: Sequence[float]
) -> Iterator[Callable[[float, int], Solution]]:
    """Start on them, and give a function that waits for one. Without a spare core, it solves them here."""
    job = factory, case, loads
    with Child(__name__) if has_spare_core() else nullcontext() as child:
        pending = {load: child and child.submit("next_load", job) for load in loads}
        here = cache(lambda: dict(zip(loads, outcomes(*job), strict=True)))

        def solution(load: float, level: int) -> Solution:
            found: Outcomes = ((answer := pending[load]) and answer.result()) or here()[load]
            if isinstance(outcome := found[level], Exception):
                raise outcome
            return outcome

        yield solution
