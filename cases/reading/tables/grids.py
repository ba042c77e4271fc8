"""Split a file into cells. Each separator or worksheet is one candidate, and the header decides between them."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import islice
from typing import Any

from cases.errors import InputError
from cases.reading.source import Box
from cases.reading.tables.numbers import is_number
from cases.schema import limits

Cell = str | float
Row = tuple[int, list[Cell]]

SEPARATORS = ",;\t|"
UNCOMPUTED = "=formula with no stored value"


class Shown(float):
    """A worksheet's number as its cell shows it, with the unit that the cell's format adds, and as it is `stored`."""

    unit = ""
    stored = 0.0


@dataclass(frozen=True)
class Grid:
    """The rows that are not blank, each with its number in the file. Only a worksheet has the rest.

    `merged` gives, for a row, the places whose cell is merged with the one above. `unseen` gives the rows that someone
    looking at the sheet would pass over, with why.
    """

    rows: list[Row]
    merged: dict[int, set[int]] = field(default_factory=dict)
    unseen: dict[int, str] = field(default_factory=dict)
    hidden_places: set[int] = field(default_factory=set)


@dataclass(frozen=True)
class Candidate:
    """One way to read a file. `skim` gives its rows lazily, so that choosing is cheap, and `grid` reads it whole."""

    skim: Callable[[], Iterator[Row]]
    grid: Callable[[], Grid]
    separator: str = ""
    sheet: str = ""

    def within(self, box: Box) -> Candidate:
        """The part that a case's `range` picks."""

        def shifted(places: set[int]) -> set[int]:
            return {place - box.places.start for place in places if place in box.places}

        def grid() -> Grid:
            whole = self.grid()
            merged = {row: shifted(places) for row, places in whole.merged.items() if row > box.rows.start}
            return Grid(list(_cropped(whole.rows, box)), merged, whole.unseen, shifted(whole.hidden_places))

        return self if box == Box() else replace(self, skim=lambda: _cropped(self.skim(), box), grid=grid)


def _cropped(rows: Iterable[Row], box: Box) -> Iterator[Row]:
    """The cells in a box. One that starts among the numbers keeps the headings above them, with their units."""
    headings: list[Row] = []
    after_numbers = False
    for number, cells in filled((number, cells[box.places.start : box.places.stop]) for number, cells in rows):
        if number >= box.rows.stop:
            return
        has_number = any(map(is_number, cells))
        if number in box.rows:
            yield from [*(headings if has_number else ()), (number, cells)]
            headings = []
        elif not has_number and (sum(cell != "" for cell in cells) > 1 or not after_numbers):
            headings, after_numbers = [*(() if after_numbers else headings[-2:]), (number, cells)], False
        else:
            after_numbers = True


def _tidy(cell: Any) -> Cell:
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return cell if isinstance(cell, Shown) else float(cell)
    return "" if cell is None else " ".join(str(cell).replace("\u200b", "").split())


def filled(rows: Iterable[tuple[int, Any]]) -> Iterator[Row]:
    """The numbered rows that are not blank, with their cells tidied."""
    tidied = ((number, [_tidy(cell) for cell in cells[: limits.TABLE_COLUMNS]]) for number, cells in rows)
    return (row for row in tidied if any(cell != "" for cell in row[1]))


def all_rows(rows: Iterator[Row], name: str) -> list[Row]:
    """A list of the rows, unless they are too many."""
    kept = list(islice(rows, limits.TABLE_ROWS + 1))
    if len(kept) > limits.TABLE_ROWS:
        raise InputError(f"{name}: has more rows than the limit of {limits.TABLE_ROWS:,}")
    return kept


def text_rows(text: str, name: str, separator: str) -> Iterator[Row]:
    """The rows of separated text."""
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    try:
        yield from filled((reader.line_num, cells) for cells in reader)
    except csv.Error:
        raise InputError(
            f"{name}, row {reader.line_num}: has an endless cell; look for a stray quotation mark"
        ) from None


def _spaced_rows(text: str, name: str) -> Iterator[Row]:
    """Spaces part the cells, except before a unit in brackets. A tab stays in sight, as another separator.

    In a printed listing, a row that is one cell short and starts beyond the first column has left that one blank.
    """
    text = re.sub(r"(?<=\S) *\t[ \t]*(?=\S)", "|", text).replace(" MOM Z", " MOM-Z")  # as STAAD prints it
    lines, width, first_ends = text.split("\n"), 0, 0
    for number, cells in text_rows(text, name, " "):
        joined, indent = cells[:1], len(lines[number - 1]) - len(lines[number - 1].lstrip(" "))
        for cell in cells[1:]:
            is_unit = str(cell).startswith(("(", "[")) and not (is_number(cell) or str(joined[-1]).endswith((")", "]")))
            joined[-1:] = [f"{joined[-1]} {cell}"] if is_unit else [joined[-1], cell]
        if is_number(joined[0]) and len(joined) == width - 1 and indent >= first_ends:
            joined.insert(0, "")
        elif any(map(is_number, joined[-1:])) and len(joined) > 2:
            width, first_ends = len(joined), indent + len(str(joined[0]))
        yield number, joined


def text_candidates(text: str, name: str) -> list[Candidate]:
    """One for each separator that the text holds, and one for spaces."""

    def candidate(separator: str) -> Candidate:
        skim = partial(_spaced_rows, text, name) if separator == " " else partial(text_rows, text, name, separator)

        def grid() -> Grid:
            if text.count('"') % 2:
                raise InputError(f"{name}: has an unmatched quotation mark; close it or remove it")
            return Grid(all_rows(skim(), name))

        return Candidate(skim, grid, separator)

    return [candidate(separator) for separator in [*([mark for mark in SEPARATORS if mark in text] or ","), " "]]
