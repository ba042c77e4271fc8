"""Judge the columns that are not read. One that looks like an input, or rivals one, must not go in silence."""

import re
from itertools import groupby

import numpy as np

from cases.reading.tables.columns import LEVELS, Headings, bare_unit, fits, split_unit
from cases.reading.tables.grids import Cell, Row
from cases.reading.tables.header import Found, cells_at, rival_text, rough_numbers
from cases.reading.tables.numbers import is_number
from cases.reading.tables.stated import cell_text
from cases.reading.tables.table import Table
from cases.schema.messages import some
from cases.schema.units import is_unit

_COUNTER = re.compile(r"(?i)\b(step|stage|cycle|no|number|case|id)\b|级|号")
_LABEL = re.compile(r"[^\W\d_]{1,8}\W?\d+\w?|\d{1,4}[-/.]\d\d?[-/.]\d{2,4}( 00:00:00)?")
"""A name such as BH2, or a date."""
_ROUNDING = 0.02
"""How far, as a share of the last total, a printed running sum may lie from the sum of the printed steps."""


def _is_running_sum(totals: list[Cell], steps: list[Cell]) -> bool:
    """Summed from the first row, as a load test is, or from the last, as an inclinometer is."""
    total, step = (np.array([number for number, _ in rough_numbers(cells)]) for cells in (totals, steps))
    if len(total) != len(step) or np.count_nonzero(step) < 2:
        return False
    slack = _ROUNDING * np.abs(total).max()
    sums = np.cumsum(step), np.cumsum(step[::-1])[::-1]
    return np.abs(total - step).max() > slack and any(np.abs(total - each).max() <= slack for each in sums)


def _resemblance(table: Table, headings: Headings, heading: str, unit: str, cells: list[Cell]) -> str:
    """Why a column of numbers may be an input: by a word in its heading, or else by its unit."""
    name, own = split_unit(heading)
    unit = own or unit or next((unit for _, unit in rough_numbers(cells[:1])), "")
    if not unit and _COUNTER.search(name):
        return ""
    for column in headings.resembled(name):
        if not unit or fits(unit, column) or headings.resembled(unit):
            if column.name in {*table.headings, *table.named}:
                return rival_text(table, column.name, table.headings.get(column.name, ""), heading)
            return f"It looks like {column.name}. If it is, {table.to_read(column.name, heading)}."
    suited = [name for name, column in headings.columns.items() if column.measure and column.measure.base]
    suited = [name for name in suited if name not in {*LEVELS.values(), *table.named}]
    suited = [name for name in suited if fits(unit, headings.columns[name])]
    if not (unit and is_unit(unit) and suited):
        return ""
    return f"Its unit would suit {some(suited)}. If it is the first, {table.to_read(suited[0], heading)}."


def _blocks(table: Table, heading: str, cells: list[Cell], rows: int) -> str:
    """Why a column of text may tell one borehole, test or survey from the next."""
    labels = [str(label) for label, _ in groupby(cells)]
    if 1 < len(labels) == len(set(labels)) <= rows / 2 and all(map(_LABEL.fullmatch, labels)):
        mend = table.source.mend(where={heading: labels[0]})
        return f"It parts the rows into {some(labels)}, which were all read as one. If only the first is meant, {mend}."
    return ""


def judge_leftovers(
    table: Table, headings: Headings, header: Row, units: list[Cell], rows: list[Row], found: Found
) -> None:
    """Enter each doubt in the table's account. A running sum of a column that is read is refused."""
    for place, heading in enumerate(map(cell_text, header[1])):
        if place in found or heading in table.picked or not (cells := cells_at(place, rows)):
            continue
        unnamed = f"number {place + 1}"
        numeric = sum(map(is_number, cells)) > len(cells) / 2 and not _LABEL.fullmatch(str(cells[0]))
        for read in (read for read in found if numeric and found[read].column.accumulates):
            if (name := found[read].column.name) not in table.named and _is_running_sum(cells, cells_at(read, rows)):
                table.doubt(
                    f'{table.name}: column "{heading or unnamed}" is the running sum of "{header[1][read]}", so that '
                    f"one gives steps and not totals; {table.to_read(name, heading or f'#{place + 1}')}"
                )
        if not heading:
            if place and numeric:
                table.unused[unnamed] = "It holds numbers, and has no heading."
            continue
        table.spare[heading] = {number: row[place] for number, row in rows if place < len(row) and row[place] != ""}
        if not table.unused.get(heading):
            unit = bare_unit(str(units[place])) if place < len(units) else ""
            if numeric:
                table.unused[heading] = _resemblance(table, headings, heading, unit, cells)
            else:
                table.unused[heading] = _blocks(table, heading, cells, len(rows))
