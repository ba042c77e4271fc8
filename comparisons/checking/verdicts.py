"""How a difference is judged, and the checks between methods: verification and model."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from cases.errors import InputError
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.checking.mesh_error import MeshError
from comparisons.checking.problem import VERIFICATION_TOLERANCE, Pairing
from comparisons.checking.records import Check, Kind, Result, Verdict
from comparisons.checking.series import quantity

EQUILIBRIUM_TOLERANCE = 1e-8
_SEVERITY = {"pass": 0, "within": 0, "undecided": 1, "outside": 2, "fail": 2}


def verdict(kind: Kind, difference: float | None, mesh_error: float | None, tolerance: float) -> Verdict:
    """A model check is undecided when the mesh error could carry the difference across the tolerance."""
    size = np.inf if difference is None else abs(difference)
    if kind == "verification":
        return "pass" if size <= tolerance else "fail"
    if kind == "model" and size - (mesh_error or 0.0) <= tolerance < size + (mesh_error or 0.0):
        return "undecided"
    return "within" if size <= tolerance else "outside"


def worst(checks: Iterable[Check]) -> Check:
    """The check with the worst verdict and, among those, the largest difference for its tolerance."""
    return max(checks, key=lambda check: (_SEVERITY[check.verdict], check.size / check.tolerance))


def grouped(checks: Iterable[Check], kind: Kind) -> dict[tuple[str, str], list[Check]]:
    """The checks of one kind, by (method, against)."""
    groups = defaultdict(list)
    for check in checks:
        if check.kind == kind:
            groups[check.method, check.against].append(check)
    return groups


def judge(
    subject: tuple[Kind, str, float, str, str],
    pair: tuple[Any, Any],
    errors: Sequence[MeshError | None],
    floor: float,
    tolerance: float,
) -> Check:
    """`subject` is the check's (kind, quantity, load, method, against), and `pair` the value and its reference."""
    value, reference = (None if side is None else np.ravel(side).astype(float) for side in pair)
    known = [error for error in errors if error is not None]
    difference = spread = None
    worst = 0
    if value is not None and reference is not None:
        if value.shape != reference.shape:
            raise InputError(
                f"{subject[3]}: gives {value.size} numbers for {subject[1]}, where {subject[4]} has {reference.size}"
            )
        worst = int(np.argmax(np.abs(value - reference)))
        scale = max(float(np.abs(reference).max()), floor) or abs(float(value[worst])) or 1.0
        difference = float(value[worst] - reference[worst]) / scale
        spread = sum(error.bound for error in known) / scale if known else None
    shown, held = (None if side is None else float(side[worst]) for side in (value, reference))
    outcome = verdict(subject[0], difference, spread, tolerance)
    return Check(*subject, difference, spread, tolerance, outcome, shown, held, all(error.regular for error in known))


def has(result: Result, name: str) -> bool:
    """Whether a method gives a quantity at all. It may still be None at this load."""
    return name in result.values or name in result.profiles


def paired_checks(comparison: ComparisonRecord, pairing: Pairing) -> Iterator[Check]:
    """The checks of one method against another, at each load that both solved."""
    case = comparison.case
    tolerance = pairing.tolerance or (case.tolerances.model if pairing.kind == "model" else VERIFICATION_TOLERANCE)
    for result in comparison.results.get(pairing.method, ()):
        reference = comparison.at(pairing.against, result.load)
        for name in pairing.quantities if reference else ():
            assert reference is not None
            depth = (reference if comparison.method(pairing.against).few_depths else result).profiles.get("depth")
            pair = quantity(result, name, depth), quantity(reference, name, depth)
            if has(result, name) and has(reference, name) and any(side is not None for side in pair):
                subject = pairing.kind, name, result.load, pairing.method, pairing.against
                errors = result.mesh_errors.get(name), reference.mesh_errors.get(name)
                yield judge(subject, pair, errors, comparison.problem.floor(case, name, reference), tolerance)


def equilibrium_checks(method: str, results: Sequence[Result]) -> Iterator[Check]:
    """Whether a method's reactions add up to its load."""
    for result in results:
        if (gap := result.imbalance) is not None:
            outcome = verdict("verification", gap, 0.0, EQUILIBRIUM_TOLERANCE)
            subject = "equilibrium", result.load, method, "applied load"
            yield Check("verification", *subject, gap, 0.0, EQUILIBRIUM_TOLERANCE, outcome)
