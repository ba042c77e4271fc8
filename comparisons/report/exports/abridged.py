"""What a folder keeps of the loads that only a test's readings asked for, so that it does not grow with them."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cases.parts.case import Case
from comparisons.checking.comparison_record import ComparisonRecord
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


def is_always_kept(case: Case, check: Check) -> bool:
    return check.kind == "observation" or check.load in case.loads


def _checks(comparison: ComparisonRecord) -> list[Check]:
    """Between two methods, the worst check of each quantity stands for all those loads, so no verdict changes."""
    groups = defaultdict(list)
    for check in (check for check in comparison.checks if not is_always_kept(comparison.case, check)):
        groups[check.kind, check.method, check.against, check.quantity].append(check)
    telling = {id(worst(checks)) for checks in groups.values()}
    return [check for check in comparison.checks if is_always_kept(comparison.case, check) or id(check) in telling]


def _values_only(result: Result, names: Sequence[str]) -> Result:
    values, errors = (
        {name: each[name] for name in names if name in each} for each in (result.values, result.mesh_errors)
    )
    return Result(result.load, values, notes=result.notes, imbalance=result.imbalance, mesh_errors=errors)


def abridged(comparison: ComparisonRecord) -> ComparisonRecord:
    """At many such loads, only the headline and observed values of the methods that are held against the readings."""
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
