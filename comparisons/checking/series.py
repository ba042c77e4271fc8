"""Run one method at each load, on a series of meshes if it has any."""

from collections.abc import Callable, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from cases.errors import NoSolutionError, OutOfScopeError
from cases.parts.case import Case
from cases.results.solution import Solution
from comparisons.checking.coarse_meshes import coarse_meshes
from comparisons.checking.mesh_error import MeshError, mesh_error
from comparisons.checking.problem import SERIES, Method, Problem, Refinement, Setting
from comparisons.checking.records import Failure, Result


def quantity(solution: Solution, name: str, depth: Any = None) -> Any:
    """A value or a profile, the latter at `depth` if that is given. None if the solution has no such thing."""
    if name not in solution.profiles:
        return solution.values.get(name)
    own = solution.profiles["depth"]
    if depth is None or np.array_equal(own, depth):
        return solution.profiles[name]
    return np.interp(_apart(np.asarray(depth, dtype=float)), _apart(own), solution.profiles[name])


def _apart(depth: Any) -> Any:
    """Move each repeated depth a hair to its own side of the jump."""
    repeated = np.diff(depth) == 0
    return depth + 1e-9 * (np.insert(repeated, 0, False).astype(float) - np.append(repeated, False))


def _errors(series: Sequence[Solution], refinement: Refinement, floor: Callable[[str], float]) -> dict[str, MeshError]:
    finest, errors = series[-1], {}
    for name in (*finest.values, *finest.profiles):
        values = [quantity(solution, name, finest.profiles.get("depth")) for solution in series]
        if name == "depth" or values[-1] is None:
            continue
        if any(value is None for value in values[-SERIES:]):
            errors[name] = MeshError(float(np.abs(values[-1]).max()), None, False, ())
        else:
            known = [value for value in values if value is not None]
            errors[name] = mesh_error(known, refinement.order, refinement.ratio, floor(name), nested=refinement.nested)
    return errors


def relative_error(solution: Solution, name: str, error: MeshError, floor: float) -> float:
    """A mesh error as a share of its value, or of the `floor` of one that may pass through zero."""
    size = max(float(np.abs(quantity(solution, name)).max()), floor)
    return error.bound / size if size else float(error.bound > 0)


def _refine(
    solve: Callable[[int], Solution], refinement: Refinement, floor: Callable[..., float], *, finest_first: bool
) -> Result:
    solved = {level: solve(level) for level in sorted(range(SERIES), reverse=finest_first)}
    series = [solved[level] for level in range(SERIES)]
    while True:
        least = partial(floor, reference=series[-1])
        errors = _errors(series, refinement, least)
        watched = (name for name in errors if name in (refinement.watched or errors))
        fine_enough = all(
            relative_error(series[-1], name, errors[name], least(name)) <= refinement.target for name in watched
        )
        if fine_enough or len(series) > refinement.finest:
            break
        try:
            series.append(solve(len(series)))
        except OutOfScopeError, NoSolutionError:  # the next mesh is too large or stalls, so the present error stands
            break
    return Result(**vars(series[-1]), mesh_errors=errors)


@dataclass(frozen=True)
class Run:
    """A method's `outcomes` at each load, or why it was `skipped`. `solve` is its set-up, for further loads."""

    outcomes: Sequence[Result | Failure] = ()
    skipped: str | None = None
    solve: Callable[[float], Solution] | None = None


def run_method(
    problem: Problem, method: Method, case: Case, loads: Sequence[float], progress: Callable[[float], None]
) -> Run:
    """At each of the ascending `loads`. `progress` is told the share that is done."""
    try:
        with coarse_meshes(method.solver, case, loads) if method.is_slow(case) else nullcontext() as coarse:
            return _run(problem, method, case, loads, progress, coarse)
    except OutOfScopeError as error:
        return Run(skipped=str(error))


def _run(
    problem: Problem,
    method: Method,
    case: Case,
    loads: Sequence[float],
    progress: Callable[[float], None],
    coarse: Callable[[float, int], Solution] | None,
) -> Run:
    outcomes: list[Result | Failure] = []
    solvers: dict[int, Callable[[float], Solution]] = {}

    def report(level: int, share: float) -> None:
        within = share if method.refinement is None else (4**level * (1 + 3 * share) - 1) / (4**SERIES - 1)
        progress((len(outcomes) + min(within, 1.0)) / len(loads))

    def solver(level: int) -> Callable[[float], Solution]:
        if level not in solvers:
            solvers[level] = method.solver(case, Setting(level, partial(report, level)))
        return solvers[level]

    def solve(load: float, level: int) -> Solution:
        if method.refinement is not None:
            solver(SERIES - 1)  # the finest mesh that must run is set up first, so that a size limit costs no work
        return coarse(load, level) if coarse and level < SERIES - 1 else solver(level)(load)

    for load in loads:
        try:
            with np.errstate(all="ignore"):  # a Solution refuses what is not finite
                if method.refinement is None:
                    result = Result(**vars(solve(load, 0)))
                else:
                    result = _refine(
                        partial(solve, load),
                        method.refinement,
                        lambda name, reference: problem.floor(case, name, reference),
                        finest_first=coarse is not None,
                    )
        except NoSolutionError as error:
            outcomes.append(Failure(method.name, load, str(error), error.limit))
        except MemoryError:
            raise OutOfScopeError("it ran out of memory") from None
        except (ArithmeticError, np.linalg.LinAlgError) as error:
            message = f"the arithmetic broke down ({error}); check the inputs for a wrong unit"
            outcomes.append(Failure(method.name, load, message))
        else:
            outcomes.append(result)
        progress(len(outcomes) / len(loads))
    return Run(outcomes, solve=solvers.get(0 if method.refinement is None else SERIES - 1))
