"""What a sweep measures, and the work done at one point."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from threadpoolctl import threadpool_limits

from cases.errors import InputError, PilecheckError
from cases.parts.case import Case
from cases.schema.messages import suggest
from comparisons.checking.cross_check import select_methods
from comparisons.checking.problem import Pairing
from comparisons.checking.records import Check
from comparisons.checking.verdicts import paired_checks, worst
from comparisons.comparison import compare
from comparisons.problems import problem_of
from comparisons.studies.axes import Axis

MEASURED = ("load", "value", "reference", "difference", "mesh_error", "tolerance", "verdict", "reason")
Outcome = dict[str, Any]


def failed(reason: str) -> Outcome:
    """The outcome of a point that has no answer."""
    return dict.fromkeys(MEASURED) | {"verdict": "failed", "reason": " ".join(reason.split())}


def _unbalanced(check: Check) -> bool:
    return check.quantity == "equilibrium" and check.verdict == "fail"


@dataclass(frozen=True)
class Plan:
    """A case, the inputs to vary, and the one quantity on which two methods are compared."""

    case: Case
    axes: tuple[Axis, ...]
    pairing: Pairing

    def variant(self, point: Sequence[float]) -> Case:
        """The case at one point. Observations belong to the original inputs, so they are left out."""
        changes: dict[str, Any] = {"observations": []}
        for axis, value in zip(self.axes, point, strict=True):
            changes |= axis.changes(value)
        return self.case.replace(changes)

    def _needed(self, case: Case) -> list[str]:
        """Of a family, only the variant that stands for it."""
        names = self.pairing.method, self.pairing.against
        return [select_methods(problem_of(case), case, [name])[-1].name for name in names]

    def evaluate(self, point: Sequence[float]) -> Outcome:
        """The check at the load where it is worst. On one thread, every way of running gives the same digits."""
        try:
            case = self.variant(point)
            methods = self._needed(case)
            with threadpool_limits(1):
                comparison = compare(case, methods)
        except PilecheckError as error:
            return failed("; ".join(str(error).splitlines()))
        except Exception as error:  # one point must not end a long sweep
            return failed(f"{type(error).__name__}: {error}")
        reasons = [f"{f.method} at load {f.load:g}: {f.message}" for f in comparison.failures]
        reasons += [f"{method}: {why}" for method, why in comparison.skipped.items()]
        reasons += [f"{c.method} is out of equilibrium at load {c.load:g}" for c in comparison.checks if _unbalanced(c)]
        checks = list(paired_checks(comparison, self.pairing))
        if reasons or not checks:
            return failed(reasons[0] if reasons else f"the two methods do not both give {self.pairing.quantities[0]}")
        check = worst(checks)
        return {name: getattr(check, name, "") for name in MEASURED} | {"load": float(check.load)}


def choose_pairing(case: Case, methods: Sequence[str] | None, quantity: str | None, tolerance: float | None) -> Pairing:
    """By default: the leading formula against the richest finite elements, on the leading value."""
    problem = problem_of(case)
    headline = problem.headline(case)
    if methods is not None and (len(set(methods)) != 2 or len(methods) != 2 or {"default", "all"} & set(methods)):
        raise InputError("methods: a sweep compares two; write METHOD,REFERENCE, as in shen2003,fe-1d")
    usual = [method.name for method in select_methods(problem, case, methods)]
    names = [name for name in problem.names if any(name in (each, each.partition("/")[0]) for each in usual)]
    pairings = [p for p in problem.pairings(case, names) if {p.method, p.against} <= set(names)]
    if methods is None:
        leader = next(name for name in usual if any(p.method == name for p in pairings))
        led = [p for p in pairings if p.method == leader and set(p.quantities) & set(headline)]
        known = max(
            led,
            key=lambda p: (
                p.against.startswith("fe-"),
                p.kind == "model",
                "/" not in p.against,
                quantity in p.quantities,
            ),
        )
    else:
        matching = (p for p in pairings if [p.method, p.against] == list(methods))
        known = next(matching, Pairing("model", methods[0], methods[1], headline))
    quantity = quantity or next((name for name in headline if name in known.quantities), known.quantities[0])
    if quantity not in (choices := [*case.value_quantities, *case.profile_quantities]):
        raise InputError(f'quantity: "{quantity}" is unknown; {suggest(quantity, choices)}')
    if tolerance is not None and not 0 < tolerance < 1:
        raise InputError(f"tolerance: must be a share between 0 and 1, not {tolerance}")
    return Pairing(known.kind, known.method, known.against, (quantity,), tolerance or known.tolerance)
