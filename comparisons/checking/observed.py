"""Hold the results against observations. A reading that a method cannot reach counts against it."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from cases.parts.observations import Observation
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.checking.records import Check, Failure
from comparisons.checking.series import quantity
from comparisons.checking.verdicts import has, judge

_ON_THE_PILE = 1e-6
"""In metres: how far past an end of the pile a depth may lie by rounding."""
_REVERSED = 0.5
"""Readings whose sign is wrong are about 200% out. With it reversed, a poor prediction is still within this share."""


def _readings(comparison: ComparisonRecord, observation: Observation) -> Iterator[tuple[str, float, Any, Any]]:
    """(quantity, load, observed, depths) for each value and each profile."""
    loads = comparison.case.loads
    for name, column in observation.values.items():
        yield from ((name, load, seen, None) for load, seen in zip(observation.loads or loads, column, strict=True))
    for name, column in observation.profiles.items():
        order = np.argsort(observation.depth or (), kind="stable")
        yield name, observation.profile_load(loads), np.array(column)[order], np.array(observation.depth)[order]


def _methods(comparison: ComparisonRecord, observation: Observation) -> list[str]:
    """The one that the observation names, or the main ones. The first that was run counts even if it solved nothing."""
    if observation.method:
        return [observation.method]
    first = [method.name for method in comparison.tried if method.main][:1]
    return list(dict.fromkeys([*first, *comparison.main_methods]))


def _checks(
    comparison: ComparisonRecord, observation: Observation, method: str, failed: set[float], sign: int
) -> Iterator[Check]:
    """One method's checks, with every reading times `sign`. It has no solution at the loads `failed`."""
    case, problem, solved = comparison.case, comparison.problem, comparison.results.get(method, ())
    usual = {"measured": case.tolerances.measured, "computed": case.tolerances.model}
    tolerance = observation.tolerance or usual.get(observation.kind, problem.published_tolerance)
    for name, load, observed, depth in _readings(comparison, observation):
        subject: Any = "observation", name, load, method, observation.label
        result, observed = comparison.at(method, load), sign * np.asarray(observed)
        if result is None and load in failed and all(has(other, name) for other in solved):
            yield judge(subject, (None, observed.flat[np.abs(observed).argmax()]), (), 0.0, tolerance)
        if result is None or not has(result, name):
            continue
        if depth is not None:
            inside = on_the_pile(depth, result.profiles["depth"])
            observed, depth = observed[inside], depth[inside]
        if observed.size:
            pair, errors = (quantity(result, name, depth), observed), [result.mesh_errors.get(name)]
            yield judge(subject, pair, errors, problem.floor(case, name, result), tolerance)


def on_the_pile(depth: Any, along: Any) -> Any:
    """Which of `depth` lie between the ends of a profile's depths."""
    return (along[0] - _ON_THE_PILE <= np.asarray(depth)) & (np.asarray(depth) <= along[-1] + _ON_THE_PILE)


def _reversed_signs(checks: Sequence[Check], mirrored: Sequence[Check]) -> Iterator[str]:
    """The quantities that are far out as given, and near with their sign reversed."""
    for name in dict.fromkeys(check.quantity for check in checks):
        given, other = (
            max((check.size for check in side if check.quantity == name and check.difference is not None), default=0.0)
            for side in (checks, mirrored)
        )
        if given > 1 and other < _REVERSED:
            yield (
                f"{checks[0].against}: its {name} agrees with {checks[0].method} within {max(other, 1e-3):.1%} once "
                "the sign is reversed. If it follows another sign convention, reverse its readings."
            )


def _not_compared(comparison: ComparisonRecord, observation: Observation, checks: Sequence[Check]) -> Iterator[str]:
    judged = {check.quantity for check in checks}
    if missed := [name for name in (*observation.values, *observation.profiles) if name not in judged]:
        yield f"{observation.source}: {', '.join(missed)} could not be compared with any method that ran."
    along = next((r.profiles["depth"] for results in comparison.results.values() for r in results if r.profiles), None)
    if observation.profiles and along is not None and (off := ~on_the_pile(observation.depth, along)).any():
        count = f"{off.sum()} of {off.size}"
        yield f"{observation.source}: depths beyond the pile's ends are not compared ({count}). They count downward."


def observation_checks(
    comparison: ComparisonRecord, observation: Observation, unsolved: Sequence[Failure]
) -> tuple[list[Check], list[str]]:
    """The checks of an observation's loading envelope, and warnings. `unsolved` has the failures at every load."""
    observation, checks, warnings = observation.loading, list[Check](), list[str]()
    for method in _methods(comparison, observation):
        failed = {failure.load for failure in unsolved if method in (failure.method, failure.method.partition("/")[0])}
        own = list(_checks(comparison, observation, method, failed, 1))
        if not checks and any(check.size > 1 for check in own):
            warnings += _reversed_signs(own, list(_checks(comparison, observation, method, set(), -1)))
        checks += own
    return checks, [*warnings, *_not_compared(comparison, observation, checks)]
