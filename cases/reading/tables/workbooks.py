"""The sheets of an xlsx workbook, as someone who opens it sees them."""

import io
import re
import warnings
import zipfile
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from typing import Any

lazy import openpyxl

from cases.errors import InputError
from cases.reading.tables.grids import UNCOMPUTED, Candidate, Grid, Row, Shown, all_rows, filled
from cases.schema import limits
from cases.schema.units import is_unit

_LITERAL = re.compile(r'"([^"]*)"|\\(.)')
"""Text that a number format prints as it stands."""


@contextmanager
def _readable(name: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception:  # openpyxl raises whatever its zip and XML parsers do
        raise InputError(f"{name}: is not a readable xlsx workbook; save it again as xlsx or CSV") from None


def _open(content: bytes, name: str, **options: bool) -> Any:
    with _readable(name), warnings.catch_warnings(action="ignore"):  # of styles and extensions that hold no data
        return openpyxl.load_workbook(io.BytesIO(content), **options)


def _as_shown(cell: Any, formulas: Callable[[], Any]) -> Any:
    """A cell that holds 0.02 and shows 2.0% is 2 with the unit %, whatever its heading says."""
    if cell.data_type != "n":
        return cell.value
    if cell.value is None:
        return UNCOMPUTED if formulas().cell(cell.row, cell.column).data_type == "f" else None
    positive = cell.number_format.partition(";")[0]
    scaled = "%" in _LITERAL.sub("", positive)
    unit = "%" if scaled else "".join(map("".join, _LITERAL.findall(positive))).strip()
    if not (unit and is_unit(unit)):
        return cell.value
    shown = Shown(f"{cell.value * (100 if scaled else 1):.15g}")
    shown.unit, shown.stored = unit, float(cell.value)
    return shown


def _grid(content: bytes, name: str, title: str) -> Grid:
    """A cell that is merged down over several rows holds for each of them."""
    sheet = _open(content, name, data_only=True)[title]
    formulas = cache(lambda: _open(content, name, data_only=False)[title])  # opened only for a cell with no value
    if sheet.max_row * sheet.max_column > limits.SHEET_CELLS:
        raise InputError(f"{name}: {title} spans over {limits.SHEET_CELLS:,} cells; delete its unused rows")
    rows, unseen, merged = [], {}, defaultdict(set)
    for number, cells in enumerate(sheet.iter_rows(), 1):
        rows.append([_as_shown(cell, formulas) for cell in cells])
        if number in sheet.row_dimensions and sheet.row_dimensions[number].hidden:
            unseen[number] = "hidden or filtered out"
        elif any(cell.has_style and isinstance(cell.value, int | float) and cell.font.strike for cell in cells):
            unseen[number] = "struck through"
    for block in sheet.merged_cells.ranges:
        for number in range(block.min_row + 1, block.max_row + 1):
            rows[number - 1][block.min_col - 1] = rows[block.min_row - 1][block.min_col - 1]
            merged[number].add(block.min_col - 1)
    spans = (span for span in sheet.column_dimensions.values() if span.hidden)
    hidden = {place for span in spans for place in range(span.min - 1, min(span.max, limits.TABLE_COLUMNS))}
    return Grid(all_rows(filled(enumerate(rows, 1)), name), dict(merged), unseen, hidden)


def _skim(sheet: Any, name: str) -> Iterator[Row]:
    with _readable(name):
        sheet.reset_dimensions()  # or each row is padded to the sheet's stated width
        yield from filled(enumerate(sheet.iter_rows(values_only=True), 1))


def rows_of_only_sheet(content: bytes, name: str) -> int:
    """About how many filled rows a workbook of one sheet has, or else 0. openpyxl may need seconds only to open it."""
    with _readable(name), zipfile.ZipFile(io.BytesIO(content)) as archive:
        sheets = [member for member in archive.infolist() if re.fullmatch(r"xl/worksheets/[^/]+", member.filename)]
        alone = len(sheets) == 1 and sheets[0].file_size <= limits.WORKBOOK_BYTES
        return archive.read(sheets[0]).count(b"</v></c></row>") if alone else 0


def sheet_candidates(content: bytes, name: str) -> list[Candidate]:
    """One for each visible sheet."""
    with _readable(name), zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > limits.WORKBOOK_BYTES:
            raise InputError(f"{name}: unpacks to more than the limit of {limits.WORKBOOK_BYTES // 10**6} MB")
    return [
        Candidate(partial(_skim, sheet, name), partial(_grid, content, name, sheet.title), sheet=sheet.title)
        for sheet in _open(content, name, read_only=True, data_only=True).worksheets
        if sheet.sheet_state == "visible"
    ]
