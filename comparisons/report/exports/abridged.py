"""What a folder keeps of many load cases, and of loads that only readings asked for, so that it stays small."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from cases.parts.case import Case
from cases.parts.loads import load_name
from cases.parts.rafts.results import FIELDS
from comparisons.checking.comparison_record import MOST_DRAWN, ComparisonRecord
from comparisons.checking.records import Check, Result
from comparisons.checking.verdicts import worst

_MOST_WHOLE = 10
"""Up to this many such loads, all but their meshes is kept."""
_MOST_PLOTTED = 4


def plotted_loads(case: Case) -> list[float]:
    """The loads at which an observed profile is drawn. Of many, a few from the least to the largest."""
    loads = sorted({each.load for each in case.observations if each.profiles and each.load is not None})
    return [
        loads[index] for index in np.unique(np.linspace(0, len(loads) - 1, min(len(loads), _MOST_PLOTTED)).astype(int))
    ]


def has_many_load_cases(case: Case) -> bool:
    return len(case.loads) > MOST_DRAWN and load_name(case.loads[0]) is not None


def is_always_kept(case: Case, check: Check) -> bool:
    return check.kind == "observation" or (not has_many_load_cases(case) and check.load in case.loads)


def _checks(comparison: ComparisonRecord) -> list[Check]:
    """Between two methods, the worst check of each quantity stands for the loads left out, so no verdict changes.

    Each of the case's loads also keeps its worst verification.
    """
    case, groups, kept = comparison.case, defaultdict(list), set()
    for check in comparison.checks:
        if is_always_kept(case, check) or check.load in comparison.drawn_loads:
            kept.add(id(check))
            continue
        groups[check.kind, check.method, check.against, check.quantity].append(check)
        if load_name(check.load) and check.kind == "verification" and check.quantity != "equilibrium":
            groups[check.kind, check.method, check.against, str(load_name(check.load))].append(check)
    kept |= {id(worst(checks)) for checks in groups.values()}
    return [check for check in comparison.checks if id(check) in kept]


def _values_only(result: Result, names: Sequence[str]) -> Result:
    values, errors = (
        {name: each[name] for name in names if name in each} for each in (result.values, result.mesh_errors)
    )
    return Result(result.load, values, notes=result.notes, imbalance=result.imbalance, mesh_errors=errors)


def without_readings(comparison: ComparisonRecord) -> ComparisonRecord:
    """At many loads that only readings have, only the headline and observed values of the methods held against them."""
    solved = {result.load for results in comparison.results.values() for result in results}
    if len(solved - set(comparison.case.loads)) <= _MOST_WHOLE:
        return comparison
    case, results = comparison.case, {}
    names = [*comparison.headline, *(name for observation in case.observations for name in observation.values)]
    whole, judged = (
        {*case.loads, *plotted_loads(case)},
        {c.method for c in comparison.checks if c.kind == "observation"},
    )
    for method, own in comparison.results.items():
        kept = [r for r in own if r.load in whole or r is own[0] or method in judged]
        results[method] = [r if r.load in whole or r is own[0] else _values_only(r, names) for r in kept]
    tracing = comparison.curves, comparison.readings
    return replace(comparison, results=results, checks=_checks(comparison), stored_tracing=tracing)


def _of_many(comparison: ComparisonRecord, method: str) -> Iterator[Result]:
    """A load case that is not drawn loses its profiles, a raft's fields and any table that all have alike.

    A rung keeps its headline.
    """
    results = comparison.results[method]
    first, is_main = results[0], comparison.is_main(method)

    def is_shared(name: str) -> bool:
        tables = (result.tables.get(name, {}) for result in results)
        return all(np.array_equal(each.get(key, ()), own) for each in tables for key, own in first.tables[name].items())

    shared = {FIELDS, *filter(is_shared, first.tables)}
    for result in results:
        if result is first or result.load in comparison.drawn_loads:
            yield result
        else:
            tables = {name: table for name, table in result.tables.items() if is_main and name not in shared}
            yield replace(_values_only(result, list(result.values) if is_main else comparison.headline), tables=tables)


def abridged(comparison: ComparisonRecord) -> ComparisonRecord:
    """The same and, of many load cases, only the values of those that are not drawn."""
    kept = without_readings(comparison)
    if not has_many_load_cases(comparison.case):
        return kept
    results = {method: list(_of_many(kept, method)) for method in kept.results}
    return replace(kept, results=results, checks=_checks(kept), stored_tracing=(kept.curves, kept.readings))
