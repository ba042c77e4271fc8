"""Split an AGS3 or AGS4 file into its groups, and keep each blemish for the reader that needs its row to judge.

Both formats are quoted CSV. python-ags4 would add pandas and the LGPL, reads no AGS3, and stops at the first blemish.
"""

import csv
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from cases.schema.measures import LENGTH, Measure
from cases.schema.units import UnitError

Cells = Mapping[str, str]
Row = tuple[int, list[str]]
HOLE = ("LOCA_ID", "HOLE_ID")
_KINDS = ("GROUP", "HEADING", "UNIT", "TYPE", "DATA")
_STARTS_AGS4 = re.compile(rf'(?i)\s*"?({"|".join(_KINDS)})"?\s*[,;\t]')


def hole_of(row: Cells) -> str:
    """The borehole that a row belongs to."""
    return row.get(HOLE[0]) or row.get(HOLE[1], "")


@dataclass
class Group:
    """The units and the rows of one group, by heading. Rows go by their line in the file.

    A row with too many or too few cells is among the `faulty`, where its later cells may be under the wrong headings.
    The `misquoted` rows have the right count once a stray quotation mark is taken for text.
    """

    headings: list[str] = field(default_factory=list)
    units: dict[str, str] = field(default_factory=dict)
    rows: dict[int, dict[str, str]] = field(default_factory=dict)
    faulty: dict[int, dict[str, str]] = field(default_factory=dict)
    faults: dict[int, str] = field(default_factory=dict)
    misquoted: list[int] = field(default_factory=list)
    decimal_comma: bool = False

    def read(self, row: Cells, heading: str, measure: Measure = LENGTH, unit: str = "m") -> float:
        """A cell in base units. `unit` stands where the file gives none."""
        if not (cell := row.get(heading, "")):
            raise UnitError("is blank")
        return measure.read(
            f"{cell.replace(',', '.') if self.decimal_comma else cell} {self.units.get(heading) or unit}"
        )

    def length(self, row: Cells, heading: str) -> float | None:
        """A depth or a level, if the cell holds one."""
        with suppress(UnitError):
            return self.read(row, heading)
        return None

    def of_hole(self, hole: str) -> dict[int, dict[str, str]]:
        """The rows of one borehole."""
        return self._by_hole.get(hole, {})

    @cached_property
    def _by_hole(self) -> Mapping[str, dict[int, dict[str, str]]]:
        holes: dict[str, dict[int, dict[str, str]]] = {}
        for number, row in self.rows.items():
            holes.setdefault(hole_of(row), {})[number] = row
        return holes

    def add(self, number: int, cells: list[str]) -> None:
        """A spreadsheet pads every row to the longest, so blanks at the end are no fault."""
        row = dict(zip(self.headings, cells, strict=False))
        if len(cells) < len(self.headings) or any(cells[len(self.headings) :]) or not self.headings:
            self.faulty[number], self.faults[number] = row, f"has {len(cells)} cells for {len(self.headings)} headings"
        else:
            self.rows[number] = row


def _cells(number: int, line: str, separator: str, misquoted: set[int]) -> list[str]:
    """A quotation mark within a cell should be doubled, but that of inches or seconds often is not."""
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        misquoted.add(number)
        return [
            cell.replace('""', '"') for cell in re.split(rf'"\s*{separator}\s*"', line.strip(f"{separator}\t ")[1:-1])
        ]


def _lines(text: str, is_ags3: bool) -> Iterator[tuple[int, str]]:
    """The lines that are not blank. One that ends within a cell goes on in the next."""
    number, held = 0, ""
    for index, line in enumerate((line.strip(" \r") for line in text.split("\n")), 1):
        starts = line.lstrip().startswith('"') if is_ags3 else _STARTS_AGS4.match(line)
        if held.count('"') % 2 and not starts:
            held = f"{held} {line}"
            continue
        if held:
            yield number, held
        number, held = index, line if line.strip(',;\t" ') else ""
    if held:
        yield number, held


def _add_ags4(group: Group, number: int, kind: str, cells: list[str]) -> None:
    if kind == "HEADING":
        group.headings = [cell.upper() for cell in cells if cell]
    elif kind == "UNIT" and len(cells) >= len(group.headings) and not any(cells[len(group.headings) :]):
        group.units = dict(zip(group.headings, cells, strict=False))
    elif kind == "UNIT":
        group.faults[number] = f"has {len(cells)} units for {len(group.headings)} headings"
        group.units = dict.fromkeys(group.headings, "(its row of units is faulty)") if any(cells) else {}
    elif kind == "DATA":
        group.add(number, cells)
    elif kind != "TYPE":
        group.faults[number] = f"must start with one of {', '.join(_KINDS)}"


def _add_ags3(group: Group, number: int, cells: list[str]) -> None:
    if cells[0].startswith("*"):
        group.headings += [cell.lstrip("*?").upper() for cell in cells if cell]
    elif cells[0] == "<UNITS>":
        group.units = dict(zip(group.headings, ["", *cells[1:]], strict=False))
    else:
        group.add(number, cells)


def _unwrapped(lines: Iterable[tuple[int, str]], separator: str, misquoted: set[int]) -> list[Row]:
    """AGS3 wraps long lines: units go on after a comma, and "<CONT>" carries on each cell of the row above."""
    rows: list[Row] = []
    joints, is_open = [], False
    for number, line in lines:
        cells, above = _cells(number, line, separator, misquoted), rows[-1][1] if rows else []
        if cells[0] == "<CONT>":
            joints += [(above, place, cell) for place, cell in enumerate(cells[: len(above)]) if place and cell]
        elif is_open:
            above[-1:] = cells
        else:
            rows.append((number, cells))
        is_open = separator == "," and line.endswith('",') and bool(rows) and rows[-1][1][0] == "<UNITS>"
    # Some programs cut within a word and keep every space. Others cut between words, and drop the space.
    keeps_spaces = any(cells[place].endswith(" ") or more.startswith(" ") for cells, place, more in joints)
    for cells, place, more in joints:
        cells[place] += more if keeps_spaces or re.fullmatch(r"[\d.]+", cells[place] + more) else f" {more}"
    return rows


@lru_cache(maxsize=1)
def read_groups(text: str) -> Mapping[str, Group]:
    """The groups by name. The caller must not change them."""
    first = re.search(r'(?im)^\W{0,4}(?:GROUP"?\s*([,;\t])|\*\*\??[A-Z]{4}"?([;\t]?))', text)
    separator, is_ags3 = (first[1] or first[2] or ",", not first[1]) if first else (",", False)
    lines, misquoted = _lines(text, is_ags3), set[int]()
    split = ((number, _cells(number, line, separator, misquoted)) for number, line in lines)
    groups: dict[str, Group] = {}
    group = Group()
    for number, raw in _unwrapped(lines, separator, misquoted) if is_ags3 else split:
        kind, *cells = (" ".join(cell.split()) for cell in raw)
        if kind.startswith("**") if is_ags3 else (kind.upper() == "GROUP" and cells):
            name = (kind.lstrip("*?") if is_ags3 else cells[0]).upper()
            group = groups.setdefault(name, Group(decimal_comma=separator != ","))
            group.headings = []
        elif is_ags3:
            _add_ags3(group, number, [kind, *cells])
        else:
            _add_ags4(group, number, kind.upper(), cells)
        if number in misquoted and number in group.rows:
            group.misquoted.append(number)
    return groups
