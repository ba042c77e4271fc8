"""Split a file into cells. Each separator or worksheet gives one candidate grid, and the header decides."""

import csv
import io
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

from cases.errors import InputError
from cases.reading.text import decode
from cases.schema import limits

Cell = str | float
Row = tuple[int, list[Cell]]

UNCOMPUTED = "=formula with no stored value"


@dataclass(frozen=True)
class Grid:
    """The rows that are not blank, each with its number in the file. `separator` is empty for a worksheet."""

    rows: list[Row]
    separator: str = ""
    sheet: str = ""
    flaw: str = ""


def _tidy(cell: Any) -> Cell:
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return float(cell)
    return "" if cell is None else " ".join(str(cell).replace("\u200b", "").split())


def _filled(rows: Iterator[tuple[int, Any]], name: str) -> list[Row]:
    tidied = ((number, [_tidy(cell) for cell in cells[: limits.TABLE_COLUMNS]]) for number, cells in rows)
    kept = list(islice((row for row in tidied if any(cell != "" for cell in row[1])), limits.TABLE_ROWS + 1))
    if len(kept) > limits.TABLE_ROWS:
        raise InputError(f"{name}: has more rows than the limit of {limits.TABLE_ROWS:,}")
    return kept


def _text_grids(text: str, name: str) -> Iterator[Grid]:
    for separator in [mark for mark in ",;\t|" if mark in text] + [" "]:
        reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
        try:
            rows = _filled(((reader.line_num, cells) for cells in reader), name)
        except csv.Error:
            continue
        yield Grid(rows, separator, flaw="has an unmatched quotation mark" if text.count('"') % 2 else "")


def _sheet_rows(values: Any, formulas: Any) -> Iterator[tuple[int, list[Any]]]:
    """A cell that is merged down over several rows holds for each of them."""
    rows = [list(row) for row in values.iter_rows(values_only=True)]
    for row in formulas.iter_rows():
        for cell in row:
            if (
                cell.data_type == "f"
                and values[cell.coordinate].data_type == "n"
                and values[cell.coordinate].value is None
            ):
                rows[cell.row - 1][cell.column - 1] = UNCOMPUTED
    for block in values.merged_cells.ranges:
        for row in rows[block.min_row : block.max_row]:
            row[block.min_col - 1] = rows[block.min_row - 1][block.min_col - 1]
    return enumerate(rows, 1)


def _sheet_grids(content: bytes, name: str) -> Iterator[Grid]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            size = sum(member.file_size for member in archive.infolist())
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions that hold no data
            kinds = (True, False) if size <= limits.FILE_BYTES else ()
            books = [openpyxl.load_workbook(io.BytesIO(content), data_only=stored) for stored in kinds]
    except Exception:  # openpyxl raises whatever its zip and XML parsers do
        raise InputError(f"{name}: is not a readable xlsx workbook; save it again as xlsx or CSV") from None
    if not books:
        raise InputError(f"{name}: unpacks to more than the limit of {limits.FILE_BYTES // 10**6} MB")
    for sheet in books[0].worksheets:
        if sheet.max_row * sheet.max_column > limits.SHEET_CELLS:
            raise InputError(f"{name}: {sheet.title} spans over {limits.SHEET_CELLS:,} cells; delete its unused rows")
        if sheet.sheet_state == "visible":
            yield Grid(_filled(_sheet_rows(sheet, books[1][sheet.title]), name), sheet=sheet.title)


def grids(content: bytes, name: str, notes: list[str]) -> list[Grid]:
    """Every way to read the file as rows of cells. The content decides its kind, not the name."""
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{name}: is an old xls or a password-protected workbook; save it as plain xlsx or CSV")
    if content.startswith(b"PK\x03\x04"):
        return list(_sheet_grids(content, name))
    return list(_text_grids(decode(content, name, notes), name))
