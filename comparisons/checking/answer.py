"""The answer, for every problem: each design quantity by a formula and by the best model, and on which side it errs."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from cases.parts.case import Case
from cases.schema.measures import Quantity
from comparisons.checking.design import NEGLIGIBLE, DesignQuantity, Estimate
from comparisons.checking.problem import Problem
from comparisons.checking.records import Result

Side = Literal["unsafe", "undecided", "safe", "within", "negligible", "unchecked"]
Solved = Mapping[str, Sequence[Result]]
"""The results at the case's own loads of each method that was run, in the problem's order."""

_DANGER = {"unsafe": 2, "undecided": 1}
_ROUNDING = 1e-9
"""Of a quantity's natural size."""
_ALIKE = 5e-4
"""Two gaps within this print alike, so the governing load's stands for both."""


@dataclass(frozen=True)
class Gap:
    """A formula's `value` and the best model's `reference` at one load. Either is None where it has no solution.

    `gap` is (|value| − |reference|)/|reference|, and `mesh_error` is on the same scale. Where a quantity passes through
    zero, a load that does not govern has the divisor raised to the quantity's natural size, or the governing value.
    """

    load: float
    value: float | None
    reference: float | None
    gap: float | None
    mesh_error: float | None
    side: Side

    @property
    def demand(self) -> float | None:
        """The size by the best that has one."""
        best = self.value if self.reference is None else self.reference
        return None if best is None else abs(best)


@dataclass(frozen=True)
class Row:
    """One design quantity by one `formula` and one `model`, either of which is None if none was run.

    It is `governing` at the load where it is largest. `worst` has the gap furthest on the unsafe side of the tolerance
    or, if there is none, the widest. `coarsest` has the largest mesh error. Each of the three has a `load`, the
    formula's `value`, the model's `reference`, their `gap`, its `mesh_error` and its `side`.
    """

    name: str
    quantity: Quantity
    formula: str | None
    model: str | None
    governing: Gap
    worst: Gap
    coarsest: Gap
    limit: float | None = None

    @property
    def side(self) -> Side:
        """At the worst gap: unsafe, undecided, within, safe, negligible or unchecked."""
        return self.worst.side

    @property
    def best_method(self) -> str | None:
        """The one that gives the governing value: the model, or else the formula."""
        return self.formula if self.governing.reference is None else self.model

    @property
    def is_unsafe(self) -> bool:
        """Whether the formula gives too little, or may, for all that the model can tell."""
        return self.side in _DANGER

    @property
    def utilisation(self) -> float | None:
        """The governing value over the limit."""
        demand = self.governing.demand
        return demand / self.limit if self.limit and demand is not None else None

    @property
    def meets_limit(self) -> bool | None:
        """Whether the governing value is known, and within the limit with its mesh error. None without a limit."""
        demand, error = self.governing.demand, self.governing.mesh_error or 0.0
        return None if self.limit is None else demand is not None and demand * (1 + error) <= self.limit


def _side(gap: float, error: float, tolerance: float) -> Side:
    if gap - error < -tolerance:
        return "unsafe" if gap + error < -tolerance else "undecided"
    return "safe" if gap > tolerance else "within"


class _Sheet:
    """One design quantity at every load, by each method that gives it."""

    def __init__(self, case: Case, problem: Problem, design: DesignQuantity, solved: Solved) -> None:
        self.case, self.design, self.limit = case, design, getattr(case.limits, design.limit or design.name)
        self.demands: dict[str | None, dict[float, Estimate]] = {None: {}}
        self.natural: dict[float, float] = {}
        self.carried = {method: {result.load for result in results} for method, results in solved.items()}
        for method in dict.fromkeys([*(name for name in design.models if name in solved), *solved]):  # the best first
            results = solved[method]
            found = {result.load: (result, each) for result in results if (each := design.demand(result))}
            if method not in design.unfit and (found or not results):
                self.demands[method] = {load: each for load, (_, each) in found.items()}
            for load in found.keys() - self.natural.keys():
                self.natural[load] = problem.floor(case, design.source, found[load][0])

    def _size(self, method: str | None, load: float) -> float:
        found = self.demands[method].get(load)
        return abs(found.value) if found and abs(found.value) > _ROUNDING * self.natural[load] else 0.0

    def _gap(self, formula: str | None, model: str | None, load: float, peak: float) -> Gap:
        own, best = self.demands[formula].get(load), self.demands[model].get(load)
        sizes, natural = (self._size(formula, load), self._size(model, load)), self.natural[load]
        shown = (found and found.value * bool(size) + 0.0 for found, size in zip((own, best), sizes, strict=True))
        scale = max(sizes[1], min(natural, peak))
        error = best.error / scale if best and best.error is not None and scale else None
        bare = Gap(load, next(shown), next(shown), None, error, "unchecked")
        if max(sizes) <= max(NEGLIGIBLE * natural, self.design.negligible):
            return replace(bare, mesh_error=None, side="negligible")
        if own and model and load not in self.carried[model]:  # the ground may fail under what the formula carries
            return replace(bare, side="undecided")
        if not (own and best):
            return bare
        if not scale:
            return replace(bare, side="safe")
        gap = (sizes[0] - sizes[1]) / scale
        return replace(bare, gap=gap, side=_side(gap, error or 0.0, self.case.tolerances.model))

    def row(self, formula: str | None, model: str | None) -> Row:
        demands = self.demands[formula] | self.demands[model]
        loads = [load for load in self.case.loads if load in demands]
        peak = max((self._size(model, load) for load in loads), default=0.0)
        gaps = [self._gap(formula, model, load, peak) for load in loads]
        gaps = gaps or [Gap(self.case.loads[0], None, None, None, None, "unchecked")]
        governing = max(gaps, key=lambda each: (each.demand or 0.0, abs(each.value or 0.0)))

        def badness(each: Gap) -> tuple[int, bool, float]:
            size = abs(each.gap or 0.0) + _ALIKE * (each is governing)
            return _DANGER.get(each.side, 0), each.side != "negligible", size

        coarsest = max(gaps, key=lambda each: (each.mesh_error or 0.0) + _ALIKE * (each is governing))
        return Row(self.design.name, self.design.quantity, formula, model, governing, max(gaps, key=badness), coarsest)


def _rows(sheet: _Sheet, problem: Problem) -> Iterator[Row]:
    """The leading formula against the best model and its rivals. Then a user's own, and any other that is unsafe."""
    design, methods = sheet.design, [method for method in problem.methods if method.name in sheet.demands]
    models = [name for name in design.models if name in sheet.demands]
    formulas = [method for method in methods if method.is_formula]
    # With no formula, finite elements of a formula's idealisation stand for it.
    formulas = formulas or [method for method in methods if method.name not in (*models, *design.rivals)][:1]
    lead = next((each.name for each in formulas if sheet.demands[each.name]), formulas[0].name if formulas else None)

    def best_for(formula: str | None) -> str | None:
        return next((name for name in models if name != formula), None)

    first = sheet.row(lead, best_for(lead))
    rivals = [sheet.row(lead, name) for name in design.rivals if name in sheet.demands and name != first.model]
    for row in first, *rivals:
        if sheet.limit is not None or (row.side != "negligible" and row.governing.demand is not None):
            yield replace(row, limit=sheet.limit)
    for method in (method for method in formulas if method.name != lead):
        row = sheet.row(method.name, best_for(method.name))
        if row.is_unsafe or (method.is_users and row.side != "negligible"):
            yield row


def _figures(row: Row) -> tuple[object, ...]:
    sizes = (abs(size or 0.0) for each in (row.governing, row.worst) for size in (each.value, each.reference))
    return row.formula, row.model, *(f"{size:.6g}" for size in sizes)


def answer_rows(case: Case, problem: Problem, solved: Solved) -> list[Row]:
    """In the order of the problem's design quantities. Of rows that have one limit and the same figures, one stands."""
    rows: dict[tuple[object, ...], Row] = {}
    for design in problem.design(case):
        sheet = _Sheet(case, problem, design, solved)
        for row in () if design.on_request and sheet.limit is None else _rows(sheet, problem):
            rows.setdefault((design.limit or design.name, *_figures(row)), row)
    return list(rows.values())
