"""Apply what a case states about a table: the heading of each input, and the rows that count."""

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from fnmatch import fnmatchcase
from itertools import compress

from cases.errors import InputError
from cases.reading.account import NOT_PICKED
from cases.reading.source import Source
from cases.reading.tables.columns import Column, Headings, Match, Rank, fits, key, split_unit
from cases.reading.tables.grids import Cell, Row
from cases.reading.tables.numbers import is_number
from cases.reading.tables.table import Table
from cases.schema.messages import some, suggest
from cases.schema.units import is_unit

_LIKENESS: tuple[Callable[[str, str], bool], ...] = (
    lambda wanted, text: wanted == text,
    lambda wanted, text: wanted == split_unit(text)[0].strip(),
    lambda wanted, text: key(wanted) == key(text),
    lambda wanted, text: key(wanted) == key(split_unit(text)[0]),
    lambda wanted, text: _adds_a_unit(wanted) and key(split_unit(wanted)[0]) == key(split_unit(text)[0]),
)
"""How near a heading is to the one that a case gives, the nearest first: γ is not γ', and "FY" finds "Fy (kN)"."""
_LABELS = ("name", "borehole", "test", "support")
"""Columns in which a label is commonly written once, over a block of rows."""


def _adds_a_unit(wanted: str) -> bool:
    """Whether a heading that a case gives ends in a unit, or in the "(1 in N)" of a slope."""
    unit = split_unit(wanted)[1]
    return is_unit(unit) or key(unit) in ("1inn", "1n")


def unsigned(wanted: str) -> tuple[str, float]:
    """The heading and the sign in "-FY"."""
    return wanted.lstrip("-−–+ "), -1.0 if wanted[0] in "-−–" else 1.0


def numbered(wanted: str) -> int | None:
    """The place that "#4" stands for, from 0."""
    number = re.fullmatch(r"#([1-9]\d{0,3})(?: ?[\[(].*)?", wanted)
    return int(number[1]) - 1 if number else None


def places_of(wanted: str, texts: Sequence[str]) -> list[int]:
    """The places in a header of the heading that a case gives."""
    if (place := numbered(wanted)) is not None:
        return [place] * (place < len(texts))
    nearest = ([at for at, text in enumerate(texts) if key(text) and alike(wanted, text)] for alike in _LIKENESS)
    return next(filter(None, nearest), [])


def named_headings(source: Source) -> list[str]:
    """The headings that a case gives in words, by which their row can be found."""
    given = [unsigned(heading)[0] for heading in source.columns.values() if isinstance(heading, str)]
    return [heading for heading in (*given, *source.where) if numbered(heading) is None]


def input_named(name: str, headings: Headings) -> Column:
    """The input that a key of `columns` stands for. A law's own key will do, as in `m` for `lateral.m`."""
    if name in headings.columns:
        return headings.columns[name]
    if (match := headings.match(name)) and match.rank == Rank.FIRM:
        return match.column
    raise InputError(f"columns.{name}: is no input of this table; {suggest(name, headings.columns)}")


def _absent(table: Table, field: str, wanted: str, texts: Sequence[str]) -> InputError:
    there = some([f'"{text}"' for text in texts if text], 40)
    return InputError(f'{field}: {table.name} has no column "{wanted}"; choose from {there}')


def _unit(table: Table, column: Column, wanted: str, text: str, headings: Headings) -> str:
    """The file's unit, or the case's where the file has none that can be read."""
    known, given = headings.match(text), split_unit(wanted)[1]
    tons = re.search(r"(?i)(?<=[\s_-])tons?\b.*", text)
    own = (known.unit if known else "") or split_unit(text)[1] or (tons[0] if tons else "")
    if not (column.measure and is_unit(given)):
        return own
    if fits(own, column) and fits(given, column) and column.measure.factor(own) != column.measure.factor(given):
        raise InputError(f'columns.{column.name}: gives {given}, but {table.name} has "{text}"; leave the unit out')
    return given


def stated_columns(table: Table, headings: Headings, texts: Sequence[str]) -> dict[int, Match]:
    """The meaning that the case gives to places of the header. Each input that it states is entered in `named`."""
    found: dict[int, Match] = {}
    for name, given in table.source.columns.items():
        column = input_named(name, headings)
        table.named.add(column.name)
        if not isinstance(given, str):
            continue
        wanted, sign = (given, 1.0) if given in texts else unsigned(given)
        if not (places := places_of(wanted, texts)):
            raise _absent(table, f"columns.{name}", wanted, texts)
        if len(places) > 1:
            mend = table.to_read(name, f"{'-' * (sign < 0)}#{places[0] + 1}")
            where = f'"{wanted}" heads columns {some([place + 1 for place in places])} of {table.name}'
            raise InputError(f"columns.{name}: {where}; for the first, {mend}")
        if (place := places[0]) in found:
            raise InputError(f'columns.{name}: "{wanted}" is {found[place].column.name} too; give each its own column')
        match = Match(column, Rank.STATED, sign=sign)
        found[place] = headings.with_unit(match, _unit(table, column, wanted, texts[place], headings))
    return found


def is_wanted(cell: Cell, values: Sequence[str | float]) -> bool:
    """Numbers are equal by value, and text without regard to case or spaces. A star stands for any text."""
    text = "".join(cell_text(cell).casefold().split())
    for value in ("".join(str(value).casefold().split()) for value in values):
        if text == value or ("*" in value and fnmatchcase(text, value.replace("[", "[[]"))):
            return True
        with suppress(ValueError):
            if float(text.replace(",", ".")) == float(value) and not re.search("e", text + value):
                return True
    return False


def cell_text(cell: Cell) -> str:
    """A cell as a label."""
    return f"{cell:.15g}" if isinstance(cell, float) else cell


def enter_pick(table: Table, heading: str, wanted: str, values: Sequence[str | float], cells: Iterable[Cell]) -> None:
    """Enter what `where` asks of a column, by the key `wanted`. A value that none of its cells has is refused."""
    offered = dict.fromkeys(cells)
    for value in (value for value in values if not any(is_wanted(cell, [value]) for cell in offered)):
        choices = some([f'"{cell_text(cell)}"' for cell in offered if cell != ""], 20)
        raise InputError(f'where: no row of {table.name} has {wanted} "{value}"; choose from {choices}')
    table.picked[heading] = f"{wanted} is {' or '.join(map(str, values))}"


def _picking_column(
    table: Table, wanted: str, header: Row, rows: list[Row], found: dict[int, Match]
) -> tuple[str, list[Cell]]:
    """The heading and the cells for a key of `where`: a heading, an input's name, or one half of "Node/Case"."""
    texts, half = [str(cell) for cell in header[1]], None
    places = places_of(wanted, texts) or [place for place, match in found.items() if match.column.name == wanted]
    for place, text in enumerate(texts):
        if not places and "/" in text and (halves := places_of(wanted, text.split("/", 1))):
            places, half = [place], halves[0]
    if not places:
        raise _absent(table, "where", wanted, texts)
    place = places[0]
    cells = [row[place] if place < len(row) and row != header[1] else "" for _, row in rows]
    if half is not None:
        cells = [[*str(cell).split("/", 1), ""][half].strip() for cell in cells]
    filled = [cell for cell in cells if cell != ""]
    is_label = place in found and found[place].column.name in _LABELS
    leads = all(place < other for other, match in found.items() if match.column.measure and other != place)
    if "" in cells and cells[0] != "" and (is_label or (leads and len(set(filled)) == len(filled))):
        if not is_label and any(is_number(cell) for at, (_, row) in enumerate(rows) if cells[at] == "" for cell in row):
            table.warn(f'a blank cell under "{texts[place]}" was taken to repeat the one above it.')
        for index in range(1, len(cells)):
            cells[index] = cells[index - 1] if cells[index] == "" else cells[index]
    return texts[place], cells


def picked_rows(table: Table, header: Row, rows: list[Row], found: dict[int, Match]) -> list[Row]:
    """The rows that `where` picks."""
    kept = [True] * len(rows)
    for wanted, values in table.source.where.items():
        heading, cells = _picking_column(table, wanted, header, rows, found)
        enter_pick(table, heading, wanted, values, compress(cells, kept))
        kept = [keep and is_wanted(cell, values) for cell, keep in zip(cells, kept, strict=True)]
    if not all(kept):
        table.left_out[NOT_PICKED] += [row[0] for row, keep in zip(rows, kept, strict=True) if not keep]
    return [row for row, keep in zip(rows, kept, strict=True) if keep]
