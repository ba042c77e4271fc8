"""A comparison's tables as CSV, at full precision."""

import csv
import io
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import Any

import numpy as np

from cases.parts.case import Case
from cases.parts.loads import load_name
from cases.schema.measures import LENGTH, NUMBER, Quantity
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.checking.curves import Curve
from comparisons.drawing.display import Display, quantity_of
from comparisons.drawing.presentation import Sheet
from comparisons.problems import presentation_of
from comparisons.report.exports.abridged import has_many_load_cases
from comparisons.report.exports.document import file_name
from comparisons.report.words.load_tests import readings_sheets


def inert(cell: Any) -> Any:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe. Numbers pass unchanged."""
    risky = isinstance(cell, str) and (cell.lstrip().startswith(("=", "+", "-", "@")) or cell.startswith(("\t", "\r")))
    return f"'{cell}" if risky else cell


def as_csv(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> bytes:
    """UTF-8 with a byte-order mark, which Excel needs to read other scripts."""
    with io.TextIOWrapper(content := io.BytesIO(), "utf-8-sig", newline="") as stream:
        csv.writer(stream).writerows(map(inert, row) for row in chain([header], rows))
        stream.flush()
        return content.getvalue()


def sheet_csv(sheet: Sheet, display: Display) -> bytes:
    """A sheet, in the units shown."""
    cells = (zip(row, sheet.columns, strict=True) for row in sheet.rows)
    rows = ([float(display.convert(c, of.measure)) if isinstance(c, float) else c for c, of in row] for row in cells)
    return as_csv([display.label(quantity) for quantity in sheet.columns], rows)


def _curves_sheet(case: Case, curves: Sequence[Curve]) -> Sheet:
    names, load_case = list(dict.fromkeys(name for curve in curves for name in curve.values)), curves[0].load_case
    load = Quantity(f"share of {load_case}", NUMBER) if load_case else Quantity("load", case.load_quantity.measure)
    columns = Quantity("method", NUMBER), load, *(Quantity(name, quantity_of(case, name).measure) for name in names)
    rows: list[list[Any]] = [
        [curve.method, load, *(curve.values[name][index] if name in curve.values else None for name in names)]
        for curve in curves
        for index, load in enumerate(curve.loads)
    ]
    return Sheet("load-curves", "Load curves", columns, rows)


def _value_rows(before: Sequence[Any], value: Any, after: Sequence[Any]) -> Iterator[list[Any]]:
    """A row for a value, or for each of its items. They are made as they are written, since a group has many."""
    items: Iterable[tuple[int | None, Any]] = enumerate(value) if isinstance(value, list) else [(None, value)]
    return ([*before, index, item, *after] for index, item in items)


def spreadsheets(comparison: ComparisonRecord, display: Display) -> dict[str, bytes]:
    """values.csv, profiles.csv, checks.csv, and one file for each table of a method's or the problem's own.

    Of many load cases, those that are not drawn have each list on one row of lists.csv, which takes far less room.
    """
    case = comparison.case

    def shown(value: Any, quantity: Quantity) -> Any:
        return None if value is None else display.convert(value, quantity.measure).tolist()

    def heading(name: str, quantity: Quantity) -> str:
        return display.label(Quantity(name, quantity.measure))

    def load_cells(load: float) -> list[Any]:
        return [shown(load, case.load_quantity), load_name(load)][: len(at)]

    at = [heading("load", case.load_quantity), "load_case"][: 2 if load_name(case.loads[0]) else 1]
    depth = Quantity("depth", LENGTH)
    columns = {"depth": depth, **case.profile_quantities}
    values, lists, profiles, checks = [], [], [], []
    own: dict[str, list[dict[str, Any]]] = defaultdict(list)
    for method, results in comparison.results.items():
        for result in results:
            lead = [method, *load_cells(result.load)]
            for name, value in result.values.items():
                quantity, error = quantity_of(case, name), result.mesh_errors.get(name)
                rest = shown(error and error.bound, quantity), display.unit(quantity.measure)
                if np.ndim(value) and has_many_load_cases(case) and result.load not in comparison.drawn_loads:
                    lists.append([*lead, name, *rest, *shown(value, quantity)])
                else:
                    values.append(_value_rows([case.title, *lead, name], shown(value, quantity), rest))
            blank = [None] * len(result.profiles.get("depth", ()))
            by_depth = (shown(result.profiles.get(name), quantity) or blank for name, quantity in columns.items())
            profiles += [[*lead, *row] for row in zip(*by_depth, strict=True)]
            for name, table in result.tables.items():
                for row in zip(*(np.asarray(column).tolist() for column in table.values()), strict=True):
                    own[name].append(dict(zip(("method", *at, *table), (*lead, *row), strict=True)))
    for check in comparison.checks:
        quantity = quantity_of(case, check.quantity)
        sides = shown(check.value, quantity), shown(check.reference, quantity), display.unit(quantity.measure)
        judged = check.difference, check.mesh_error, check.regular, check.tolerance, check.verdict
        checks.append(
            [check.kind, check.method, check.against, *load_cells(check.load), check.quantity, *sides, *judged]
        )

    judgement = "difference", "mesh_error", "regular", "tolerance", "verdict"
    files = {
        "values": as_csv(["case", "method", *at, "quantity", "item", "value", "mesh_error", "unit"], chain(*values)),
        "profiles": as_csv(["method", *at, *(heading(*column) for column in columns.items())], profiles),
        "checks": as_csv(
            ["kind", "method", "against", *at, "quantity", "value", "reference", "unit", *judgement], checks
        ),
    }
    if lists:
        header = ["method", *at, "quantity", "mesh_error", "unit"]
        files["lists"] = as_csv([*header, *(f"item {n}" for n in range(max(map(len, lists)) - len(header)))], lists)
    for name, records in own.items():
        header = list(dict.fromkeys(key for record in records for key in record))
        files[name] = as_csv(header, ([record.get(key) for key in header] for record in records))
    for sheet in *presentation_of(case).sheets(comparison), *readings_sheets(case, comparison.readings):
        files[sheet.name] = sheet_csv(sheet, display)
    if comparison.curves:
        files["load-curves"] = sheet_csv(_curves_sheet(case, comparison.curves), display)
    return {f"tables/{file_name(name)}.csv": content for name, content in files.items()}
