"""A comparison's tables as text, which the terminal, the page and the Markdown summary all show."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from operator import attrgetter
from typing import Literal

import numpy as np

from cases.parts.case import Case
from cases.parts.loads import load_name
from cases.schema.measures import Measure
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.checking.records import Check, Kind, Result
from comparisons.checking.verdicts import grouped, worst
from comparisons.drawing.display import Display, load_label, load_text, percent, quantity_of
from comparisons.drawing.presentation import Sheet

Tone = Literal["good", "bad", "mixed", "plain"]
KINDS: tuple[Kind, ...] = ("verification", "model", "observation")
_VERDICTS: dict[str, Tone] = {"pass": "good", "within": "good", "fail": "bad", "outside": "mixed", "undecided": "mixed"}
_MOST_ROWS = 100
_ROUNDING = 1e-6
"""Of a value's natural size. That is a thousand times finer than a verification judges it."""


@dataclass(frozen=True)
class Table:
    """Rows of text. The columns in `numeric` align right, and a cell whose text is in `tones` is coloured.

    The `folded` rows say nothing, and only the page has them.
    """

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    numeric: Sequence[int] = ()
    folded: Sequence[Sequence[str]] = ()
    note: str = ""
    tones: Mapping[str, Tone] = field(default_factory=lambda: _VERDICTS)

    @property
    def fold(self) -> str:
        count = len(self.folded)
        return f"{count} more row{'s' * (count > 1)}: zero, or equal to rounding" if count else ""

    @property
    def footnote(self) -> str:
        """For where no row can be unfolded."""
        return ". ".join(filter(None, [self.note, self.fold and f"Left out, {self.fold}"]))


def _folded(table: Table, empty: Sequence[bool]) -> Table:
    """The table with its `empty` rows folded away, unless that is all of them."""
    rows, folded = (
        [row for row, flag in zip(table.rows, empty, strict=True) if flag == side] for side in (False, True)
    )
    return replace(table, rows=rows, folded=folded) if rows else table


def _load_cell(case: Case, load: float, display: Display) -> str:
    return load_name(load) or f"{float(display.convert(load, case.load_quantity.measure)):.5g}"


def values_table(comparison: ComparisonRecord, load: float, display: Display, methods: Sequence[str] = ()) -> Table:
    """Every value at one load, one column a method."""
    case = comparison.case
    results = {name: r for name in methods or comparison.main_methods if (r := comparison.at(name, load)) and r.values}
    quantities = {n: q for n, q in case.value_quantities.items() if any(n in r.values for r in results.values())}
    rows = [
        [display.label(quantity), *(display.number(r.values.get(name), quantity.measure) for r in results.values())]
        for name, quantity in quantities.items()
    ]

    def is_zero(name: str, result: Result) -> bool:
        value = result.values.get(name)
        return value is None or np.abs(value).max() <= _ROUNDING * comparison.problem.floor(case, name, result)

    title, note = f"Results at {load_text(case, load, display)}", ", ".join(map(comparison.label, results))
    table = Table(title, ["", *results], rows, range(1, len(results) + 1), note=note)
    return _folded(table, [all(is_zero(name, result) for result in results.values()) for name in quantities])


def listed_loads(comparison: ComparisonRecord) -> Sequence[float]:
    """The loads that get a row in a page's tables. The CSV files have all."""
    loads = comparison.case.loads
    return loads if len(loads) <= _MOST_ROWS else comparison.drawn_loads


def curve_table(comparison: ComparisonRecord, name: str, display: Display) -> Table:
    """One value at each of the case's loads, one column a method. Of many, it has those that are drawn."""
    case, quantity = comparison.case, quantity_of(comparison.case, name)
    methods = [method for method in comparison.main_methods if name in comparison.results[method][0].values]
    rows = []
    for load in listed_loads(comparison):
        results = (comparison.at(method, load) for method in methods)
        cells = (display.number(r.values.get(name), quantity.measure) if r else "no solution" for r in results)
        rows.append([_load_cell(case, load, display), *cells])
    return Table(display.label(quantity), [load_label(case, display), *methods], rows, range(len(methods) + 1))


def _rest(count: int, file: str) -> str:
    return f" (the first {_MOST_ROWS}; tables/{file}.csv has all)" * (count > _MOST_ROWS)


def sheet_table(sheet: Sheet, display: Display) -> Table:
    """A problem's own table. A long one is left to its CSV file."""
    header = [display.label(quantity) for quantity in sheet.columns]

    def text(cell: object, measure: Measure) -> str:
        return display.number(cell, measure) if isinstance(cell, float) else str(cell)

    rows = [list(map(text, row, (quantity.measure for quantity in sheet.columns))) for row in sheet.rows[:_MOST_ROWS]]
    numeric = [index for index, cells in enumerate(zip(*sheet.rows, strict=True)) if set(map(type, cells)) != {str}]
    return Table(sheet.title + _rest(len(sheet.rows), sheet.name), header, rows, numeric)


def _judgement(check: Check) -> list[str]:
    error = percent(check.mesh_error) + ("" if check.regular else " *")
    return [
        percent(check.difference, signed=True),
        error,
        f"{100 * check.tolerance:g}%" if check.tolerance >= 1e-4 else percent(check.tolerance),
        check.verdict,
    ]


def summary_table(comparison: ComparisonRecord, kind: Kind, display: Display) -> Table:
    """The worst check of each pair of methods: for each tolerance of a verification, or else for each quantity."""
    row_of = attrgetter("tolerance" if kind == "verification" else "quantity")
    case, rows, empty = comparison.case, [], []
    for (method, against), checks in grouped(comparison.checks, kind).items():
        for row in dict.fromkeys(map(row_of, checks)):
            check = worst(check for check in checks if row_of(check) == row)
            subject = quantity_of(case, check.quantity).label, _load_cell(case, check.load, display)
            rows.append([method, against, *subject, *_judgement(check)])
            is_evidence = kind == "observation" or (kind == "verification" and check.quantity != "equilibrium")
            empty.append(not is_evidence and check.verdict in ("pass", "within") and check.size <= _ROUNDING)
    header = "Method", "Against", "Quantity", load_label(case, display), "Difference", "Mesh error", "Tolerance"
    titles = {"verification": "Verification", "model": "Model checks", "observation": "Observations"}
    return _folded(Table(f"{titles[kind]}: the worst of each", [*header, "Verdict"], rows, range(3, 7)), empty)


def checks_table(comparison: ComparisonRecord, kind: Kind, display: Display) -> Table:
    """Every check of one kind. A long list is left to its CSV file."""
    case, rows, checks = comparison.case, [], [check for check in comparison.checks if check.kind == kind]
    for check in checks[:_MOST_ROWS]:
        quantity = quantity_of(case, check.quantity)
        subject = check.method, check.against, display.label(quantity), _load_cell(case, check.load, display)
        sides = (display.number(side, quantity.measure) for side in (check.value, check.reference))
        rows.append([*subject, *sides, *_judgement(check)])
    header = "Method", "Against", "Quantity", load_label(case, display), "Value", "Reference", "Difference"
    title = f"The {len(checks)} {kind} checks{_rest(len(checks), 'checks')}"
    return Table(title, [*header, "Mesh error", "Tolerance", "Verdict"], rows, range(3, 9))


def main_tables(comparison: ComparisonRecord, display: Display) -> list[Table]:
    """The values at the governing load, then the worst checks of each kind."""
    load = comparison.governing_load
    values = [] if load is None else [values_table(comparison, load, display)]
    return values + [summary_table(comparison, kind, display) for kind in KINDS]
