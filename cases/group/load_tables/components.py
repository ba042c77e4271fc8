"""Read every component that a load table gives, in the table's own axes and in base units."""

import re
from dataclasses import replace

from cases.group.load_tables.headings import COMPONENTS, FORCES, INPUTS, MOMENTS, NAME
from cases.reading.origin import Origin
from cases.reading.source import Source
from cases.reading.tables.columns import key
from cases.reading.tables.reader import read_table
from cases.reading.tables.table import Table
from cases.schema.measures import FORCE, LENGTH

_FORCE_WORDS = {"kn": "kN", "kns": "kN", "mn": "MN", "mns": "MN", "n": "N", "newt": "N", "dns": "daN", "dan": "daN"}
_FORCE_WORDS |= {"kip": "kip", "kips": "kip", "lb": "lbf", "lbf": "lbf", "poun": "lbf", "kg": "kgf", "kgf": "kgf"}
_FORCE_WORDS |= {"mton": "tf", "tonf": "tf", "tf": "tf", "t": "tf"}
_LENGTH_WORDS = {"m": "m", "mete": "m", "meter": "m", "metre": "m", "cm": "cm", "mm": "mm", "mms": "mm"}
_LENGTH_WORDS |= {"ft": "ft", "feet": "ft", "in": "in", "inch": "in"}
"""The units that a title may give. STAAD cuts each to four letters."""
_ROBOT_ROW = re.compile(r"(\d+)\s*/\s*(.+)")
_LARGEST_CASE_NUMBER = 1e5


def units_in_title(table: Table) -> tuple[str, str] | None:
    """The force and the length in a title such as "UNIT KIP FEET" or "Units: kN, m"."""
    for title in reversed(table.titles):
        words = re.findall(r"[a-z]+", "".join(re.split(r"units?\b", " ".join(map(str, title)).lower(), maxsplit=1)[1:]))
        for at, word in enumerate(words):
            lengths = [
                _LENGTH_WORDS[near] for near in words[at + 1 : at + 4] + words[:at][-1:] if near in _LENGTH_WORDS
            ]
            if word in _FORCE_WORDS and lengths:
                return _FORCE_WORDS[word], lengths[0]
    return None


def take_units_from_title(table: Table) -> None:
    """Convert each column that has no unit of its own."""
    if not (units := units_in_title(table)) or table.dated:
        return
    measures = {column.name: column.measure for column in (*COMPONENTS, *INPUTS)}
    for name, measure in ((name, measures.get(name)) for name, given in table.stated.items() if given == {""}):
        if measure and name in table.headings:
            unit = units[0] if measure == FORCE else units[1] if measure == LENGTH else "*".join(units)
            table.units[name] = table.units[name].replace(f"{measure.base}, as none is given", f"{unit}, by the title")
            table.remarks = [text for text in table.remarks if f'"{table.headings[name]}" has no unit' not in text]
            for row in (row for _, row in table.rows if isinstance(row.get(name), float)):
                row[name] *= measure.factor(unit)


def _split_node_and_case(table: Table) -> None:
    """Robot gives both in one cell, as in "7/ 3 (C)", and follows each load case with rows of sums."""
    if "case" in key(table.headings.get("support", "")) and "name" not in table.headings:
        parts = {number: _ROBOT_ROW.fullmatch(row.get("support", "")) for number, row in table.rows}
        rows = ((number, row, parts[number]) for number, row in table.rows)
        kept = [(number, row | {"support": both[1], "name": both[2]}) for number, row, both in rows if both]
        table.keep(kept or table.rows, "a total or a remark")
        table.headings["name"] = table.headings["support"]


def read_components(source: Source, origin: Origin) -> Table:
    """Text may remain in a column of numbers, for the caller to judge once it knows which it needs."""

    def read(source: Source) -> Table:
        table = Table.begin(source, origin)
        read_table(table, origin, [NAME, *COMPONENTS], on_request=INPUTS, words=True)
        return table

    table = read(source)
    heading = table.headings.get("name", "")
    if key(heading).startswith("load") and not (names_the_cases(table) or "name" in table.named):
        is_force = re.fullmatch(r"(?i)load\W*(\W.*[a-z].*)?", heading) and not re.search(r"(?i)case|comb", heading)
        if is_force and not table.named & {"load", "axial", "fz"}:
            table = read(replace(source, columns={"axial": heading, **source.columns}))
            table.source = source
    _split_node_and_case(table)
    take_units_from_title(table)
    return table


def names_the_cases(table: Table) -> bool:
    """Whether a column "Load" holds the load cases' names: it has no unit, and all three forces stand beside it."""
    given = table.headings.keys() & {*FORCES, *MOMENTS, "load"}
    names = [str(row.get("name", "")) for _, row in table.rows]
    is_whole = all(
        not re.fullmatch(r"[-\d.,]+", name) or (name.isdigit() and int(name) < _LARGEST_CASE_NUMBER) for name in names
    )
    return key(table.headings.get("name", "")) == "load" and bool(given & {"fz", "load"}) and is_whole
