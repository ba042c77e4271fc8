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

Outcomes = dict[tuple[float, int], Solution | Exception]
"""By load and level."""


def outcomes(job: tuple[SolverFactory, Case, Sequence[float]]) -> Outcomes:
    """Each mesh but the finest of the series, through all the loads."""
    (factory, case, loads), found = job, Outcomes()
    for level in range(SERIES - 1):
        solve = factory(case, Setting(level))
        for load in loads:
            try:
                with np.errstate(all="ignore"):  # a Solution refuses what is not finite
                    found[load, level] = solve(load)
            except (PilecheckError, ArithmeticError, np.linalg.LinAlgError) as error:
                found[load, level] = error
    return found


@contextmanager
def coarse_meshes(
    factory: SolverFactory, case: Case, loads: Sequence[float]
) -> Iterator[Callable[[float, int], Solution]]:
    """Start on them, and give a function that waits for one. Without a spare core, it solves them here."""
    job = factory, case, loads
    with Child(__name__) if has_spare_core() else nullcontext() as child:
        pending = child and child.submit("outcomes", job)
        found = cache(lambda: (pending and pending.result()) or outcomes(job))

        def solution(load: float, level: int) -> Solution:
            if isinstance(outcome := found()[load, level], Exception):
                raise outcome
            return outcome

        yield solution
