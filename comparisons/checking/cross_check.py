"""Choose the methods for a case, run them, and judge their results."""

import logging
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import product

from cases.errors import InputError, OutOfScopeError
from cases.parts.case import Case
from cases.schema.messages import suggest
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.checking.observed import observation_checks
from comparisons.checking.problem import LARGE_MESH_ERROR, Method, Problem
from comparisons.checking.records import Check, Failure, Result, alike_failures, together
from comparisons.checking.schedule import Progress, Schedule
from comparisons.checking.series import Run, relative_error
from comparisons.checking.verdicts import equilibrium_checks, grouped, paired_checks


def method_names(methods: Sequence[str] | str | None) -> list[str] | None:
    """A list of names, from a list or from "A,B"."""
    if isinstance(methods, str):
        return [name.strip() for name in methods.split(",") if name.strip()] or None
    return None if methods is None else list(methods)


def select_methods(problem: Problem, case: Case, selection: Sequence[str] | None) -> list[Method]:
    """The methods that names, families, "default" and "all" pick, in the problem's order."""
    suited = [method for method in problem.methods if method.unsuited(case) is None]
    known, chosen = {method.name: method for method in problem.methods}, set()
    for name in ["default"] if selection is None else selection:
        if name in known:
            if reason := known[name].unsuited(case):
                raise InputError(f"methods: {name} {reason}")
            chosen.add(name)
        elif name in ("default", "all"):
            chosen |= {
                method.name for method in suited if method.default(case) or (name == "all" and not method.forecast)
            }
        elif name in problem.names:
            chosen |= {method.name for method in suited if method.default(case) and method.name.startswith(f"{name}/")}
        else:
            raise InputError(f'methods: "{name}" is unknown; {suggest(name, [*problem.names, "default", "all"])}')
    brought = {known[name].brings for name in chosen}
    return [method for method in problem.methods if method.name in chosen | brought]


def forecasts(chosen: Sequence[Method], case: Case) -> Iterator[str]:
    """What each costly method will take. One that cannot run is refused before anything is solved."""
    for method in chosen:
        try:
            yield from [f"{method.name}: {method.forecast(case)}"] if method.forecast else []
        except OutOfScopeError as error:
            raise InputError(f"methods: {method.name} cannot run, as {error}") from None


def _loads(problem: Problem, case: Case) -> list[float]:
    """The case's loads, then those that only an observation needs."""
    loads = list(case.loads)
    for index, observation in enumerate(case.observations):
        if observation.method not in (None, *problem.names):
            advice = suggest(observation.method, problem.names)
            raise InputError(f'observations[{index}].method: "{observation.method}" is unknown; {advice}')
        loads += [load for load in (*(observation.loading.loads or ()), observation.load) if load]
    return list(dict.fromkeys(loads))


def _judge(comparison: ComparisonRecord, methods: Sequence[Method]) -> Iterator[Check]:
    for pairing in comparison.problem.pairings(comparison.case, list(comparison.results)):
        yield from paired_checks(comparison, pairing)
    for method in methods:
        yield from equilibrium_checks(method.name, comparison.results.get(method.name, ()))


def _beyond_reach(failures: Sequence[Failure]) -> Iterator[str]:
    """One warning for all the observed loads at which some methods have no solution."""
    for names, text in alike_failures(failures, "{:g}".format, str):
        yield f"{names} {'have' if ',' in names else 'has'} no solution at the observed load {text}"


def _weak_evidence(checks: Sequence[Check]) -> Iterator[str]:
    for (method, against), own in grouped(checks, "verification").items():
        if names := dict.fromkeys(check.quantity for check in own if (check.mesh_error or 0.0) > check.tolerance):
            pair = f"{method} against {against}"
            yield f"The mesh error in {', '.join(names)} is above the tolerance of {pair}: weak evidence."


def _large_mesh_errors(comparison: ComparisonRecord) -> Iterator[str]:
    """For each main method, its headline values whose error is large at one of the case's loads."""
    case, floor = comparison.case, comparison.problem.floor
    for method in comparison.main_methods:
        errors: dict[str, float] = {}
        for result, name in product(comparison.at_own_loads(method), comparison.headline):
            if name in result.mesh_errors:
                share = relative_error(result, name, result.mesh_errors[name], floor(case, name, result))
                errors[name] = max(errors.get(name, 0.0), share)
        if large := [f"{share:.0%} in {name}" for name, share in errors.items() if share > LARGE_MESH_ERROR]:
            yield f"{method}: its finest mesh leaves an error of up to {' and '.join(large)}. Allow for that much."


def _solved(run: Run, loads: Sequence[float]) -> list[Result]:
    """In the order of `loads`."""
    places = {load: place for place, load in enumerate(loads)}
    return sorted((each for each in run.outcomes if isinstance(each, Result)), key=lambda each: places[each.load])


def cross_check(
    problem: Problem,
    case: Case,
    methods: Sequence[str] | str | None,
    progress: Progress,
    preview: Callable[[ComparisonRecord], None] | None = None,
) -> ComparisonRecord:
    """Run the chosen methods at every load, then judge them against each other and against the observations.

    If finite elements are still to run, `preview` is given the first formula's results alone.
    """
    methods = method_names(methods)
    chosen, loads = select_methods(problem, case, methods), _loads(problem, case)
    for text in forecasts(chosen, case):
        logging.getLogger("pilecheck").warning(text)
    warnings, schedule, runs = case.warnings(), Schedule(problem, chosen, case, loads), dict[str, Run]()
    for method, run in schedule.runs(progress):
        runs[method.name] = run
        is_first_formula = preview and method.main and method.refinement is None and _solved(run, loads)
        if preview and is_first_formula and any(each.refinement for each in chosen):
            preview(ComparisonRecord(case, problem, {method.name: _solved(run, loads)}))
            preview = None
    results: dict[str, list[Result]] = {}
    unsolved, skipped = list[Failure](), dict[str, str]()
    for method in chosen:
        run = runs[method.name]
        unsolved += [replace(each, method=method.name) for each in run.outcomes if isinstance(each, Failure)]
        if run.skipped is not None:
            skipped[method.name] = run.skipped
        elif (twin := method.same_as(case)) in results:
            results[method.name] = results[twin]
        elif solved := _solved(run, loads):
            results[method.name] = solved
            warnings += [f"{method.name}: {warning}" for warning in method.warnings(case)]
    for family in sorted(set(problem.names) - {method.name for method in problem.methods}):
        if variants := [name for name in results if name.startswith(f"{family}/")]:
            results[family] = results[variants[-1]]
    failures = [failure for failure in unsolved if failure.load in case.loads]
    comparison = ComparisonRecord(
        case, problem, results, failures=failures, skipped=skipped, selection=methods, _responses=schedule.responses
    )
    problem.add_fields(comparison)
    checks = list(_judge(comparison, chosen))
    warnings += [f"{names} {'are' if ',' in names else 'is'} skipped: {why}" for names, why in together(skipped)]
    warnings += _beyond_reach([failure for failure in unsolved if failure.load not in case.loads])
    warnings += _large_mesh_errors(comparison)
    for observation in case.observations:
        own, doubts = observation_checks(comparison, observation, unsolved)
        checks, warnings = checks + own, warnings + doubts
    return replace(comparison, checks=checks, warnings=list(dict.fromkeys([*warnings, *_weak_evidence(checks)])))
