"""A comparison's tables as text, which the terminal, the page and the Markdown summary all show."""

from collections.abc import Sequence
from dataclasses import dataclass
from operator import attrgetter

from cases.parts.case import Case
from cases.parts.loads import NamedLoad, load_name
from cases.reading.account import rows_text
from cases.schema.fields import Entry, entries
from cases.schema.measures import FORCE, MOMENT, Measure, Quantity
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.checking.records import Check, Kind
from comparisons.checking.verdicts import grouped, worst
from comparisons.drawing.display import Display, load_label, load_text, percent, quantity_of
from comparisons.drawing.presentation import Sheet

KINDS: tuple[Kind, ...] = ("verification", "model", "observation")
_LONGEST_LIST, _MOST_ROWS = 12, 100


@dataclass(frozen=True)
class Table:
    """Rows of text. The columns in `numeric` align right."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    numeric: Sequence[int] = ()


def _load_cell(case: Case, load: float, display: Display) -> str:
    return load_name(load) or f"{float(display.convert(load, case.load_quantity.measure)):.5g}"


def values_table(comparison: ComparisonRecord, load: float, display: Display, methods: Sequence[str] = ()) -> Table:
    """Every value at one load, one column a method."""
    case = comparison.case
    results = {name: r for name in methods or comparison.main_methods if (r := comparison.at(name, load)) and r.values}
    rows = [
        [display.label(quantity), *(display.number(r.values.get(name), quantity.measure) for r in results.values())]
        for name, quantity in case.value_quantities.items()
        if any(name in result.values for result in results.values())
    ]
    return Table(f"Results at {load_text(case, load, display)}", ["", *results], rows, range(1, len(results) + 1))


def curve_table(comparison: ComparisonRecord, name: str, display: Display) -> Table:
    """One value at each of the case's loads, one column a method."""
    case, quantity = comparison.case, quantity_of(comparison.case, name)
    methods = [method for method in comparison.main_methods if name in comparison.results[method][0].values]
    rows = []
    for load in case.loads:
        results = (comparison.at(method, load) for method in methods)
        cells = (display.number(r.values.get(name), quantity.measure) if r else "no solution" for r in results)
        rows.append([_load_cell(case, load, display), *cells])
    return Table(display.label(quantity), [load_label(case, display), *methods], rows, range(len(methods) + 1))


def sheet_table(sheet: Sheet, display: Display) -> Table:
    """A problem's own table. A long one is left to its CSV file."""
    header = [display.label(quantity) for quantity in sheet.columns]

    def text(cell: object, measure: Measure) -> str:
        return display.number(cell, measure) if isinstance(cell, float) else str(cell)

    rows = [list(map(text, row, (quantity.measure for quantity in sheet.columns))) for row in sheet.rows[:_MOST_ROWS]]
    rest = f" (the first {_MOST_ROWS}; tables/{sheet.name}.csv has all)" * (len(sheet.rows) > _MOST_ROWS)
    numeric = [index for index, cells in enumerate(zip(*sheet.rows, strict=True)) if set(map(type, cells)) != {str}]
    return Table(sheet.title + rest, header, rows, numeric)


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
    case, rows = comparison.case, []
    for (method, against), checks in grouped(comparison.checks, kind).items():
        for row in dict.fromkeys(map(row_of, checks)):
            check = worst(check for check in checks if row_of(check) == row)
            subject = quantity_of(case, check.quantity).label, _load_cell(case, check.load, display)
            rows.append([method, against, *subject, *_judgement(check)])
    header = "Method", "Against", "Quantity", load_label(case, display), "Difference", "Mesh error", "Tolerance"
    titles = {"verification": "Verification", "model": "Model checks", "observation": "Observations"}
    return Table(f"{titles[kind]}: the worst of each", [*header, "Verdict"], rows, range(3, 7))


def checks_table(comparison: ComparisonRecord, kind: Kind, display: Display) -> Table:
    """Every check of one kind."""
    case, rows = comparison.case, []
    for check in (check for check in comparison.checks if check.kind == kind):
        quantity = quantity_of(case, check.quantity)
        subject = check.method, check.against, display.label(quantity), _load_cell(case, check.load, display)
        sides = (display.number(side, quantity.measure) for side in (check.value, check.reference))
        rows.append([*subject, *sides, *_judgement(check)])
    header = "Method", "Against", "Quantity", load_label(case, display), "Value", "Reference", "Difference"
    return Table(f"All {len(rows)} {kind} checks", [*header, "Mesh error", "Tolerance", "Verdict"], rows, range(3, 9))


def _input_text(entry: Entry, display: Display) -> str:
    def text(value: object, measure: Measure | None) -> str:
        if isinstance(value, tuple):
            measures = [measure for measure, _ in entry.columns] or [measure] * len(value)
            return f"({', '.join(map(text, value, measures))})"
        return display.exact(value, measure) if measure and isinstance(value, float) else str(value)

    items = entry.value if isinstance(entry.value, tuple) else (entry.value,)
    more = [f"… ({len(items)} in all)"] if len(items) > _LONGEST_LIST else []
    return ", ".join([text(item, entry.measure) for item in items[:_LONGEST_LIST]] + more)


def inputs_table(case: Case, display: Display, given: bool) -> Table:
    """The inputs that the case gives, or the defaults that stand for the rest."""
    rows = [
        [entry.path, _input_text(entry, display)]
        for entry in entries(case)
        if entry.given == given
        and not entry.path.startswith(("observations", "format", "title", "problem", "load_cases", "fitted"))
        if given or entry.path != "loads"
    ]
    return Table("Given" if given else "Defaults", ["Input", "Value"], rows)


def load_cases_table(case: Case, display: Display) -> Table:
    """The case's load cases, if it has any."""
    columns = Quantity("Force", FORCE), Quantity("Moment about x", MOMENT), Quantity("Moment about y", MOMENT)
    rows = [
        [load.name, *map(display.number, (load, load.moment_x, load.moment_y), (each.measure for each in columns))]
        for load in case.loads
        if isinstance(load, NamedLoad)
    ]
    return Table("Load cases", ["Name", *map(display.label, columns)], rows, (1, 2, 3))


def understood_tables(case: Case) -> list[Table]:
    """For each table that the case names: what each heading was taken for, in which unit, and what was left out."""
    shown = []
    for table in case.origin.tables.values():
        rows = [[heading, name, table.units.get(name, "")] for name, heading in table.headings.items()]
        rows += [[heading, f"left out. {why}" if why else "not used", ""] for heading, why in table.unused.items()]
        rows += [[rows_text(numbers), f"left out as {why}", ""] for why, numbers in table.left_out.items()]
        title = f"{table.name}, as it was understood: {table.rows_read:,} row{'s' * (table.rows_read != 1)} read"
        shown.append(Table(title, ["Heading", "Meaning", "Unit"], rows))
    return shown


def main_tables(comparison: ComparisonRecord, display: Display) -> list[Table]:
    """The values at the governing load, then the worst checks of each kind."""
    load = comparison.governing_load
    values = [] if load is None else [values_table(comparison, load, display)]
    return values + [summary_table(comparison, kind, display) for kind in KINDS]
