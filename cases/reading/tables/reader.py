"""The one reader of tables: find the header, then turn each row into values in base units."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from cases.errors import InputError
from cases.reading.origin import Origin
from cases.reading.tables.columns import Column, Headings, bare_unit, is_unit, key
from cases.reading.tables.grids import UNCOMPUTED, Cell, Grid, Row, grids
from cases.reading.tables.numbers import decimal_mark, is_number, plain_number
from cases.schema.units import UnitError

HEADER_WITHIN = 50
MOST_PROBLEMS = 20
_BLANKS = ("", "-", "–", "—", "/", "n/a", "na", "nan", "null")
_SUMMARIES = ("total", "totals", "sum", "mean", "average", "合计", "总计", "平均")


@dataclass(frozen=True)
class Table:
    """Each row's number in the file and its values by column name, without the blank cells."""

    name: str
    headings: dict[str, str]
    rows: list[tuple[int, dict[str, Cell]]]
    ignored: list[str]

    def at(self, row: int, column: str) -> str:
        """Where a cell is, for a message."""
        return f'{self.name}, row {row}, column "{self.headings.get(column, column)}"'


def refuse(problems: Sequence[str]) -> None:
    """Raise the first of the problems, if there are any."""
    more = [f"and {len(problems) - MOST_PROBLEMS} more"] if len(problems) > MOST_PROBLEMS else []
    if problems:
        raise InputError(*problems[:MOST_PROBLEMS], *more)


def _best_header(grid: Grid, headings: Headings) -> tuple[int, int]:
    """The count of known columns in the best header row, and that row's index."""
    scores = [
        len({found[0].name for cell in cells if isinstance(cell, str) and (found := headings.match(cell))})
        for _, cells in grid.rows[:HEADER_WITHIN]
    ]
    return (max(scores), scores.index(max(scores))) if scores else (0, 0)


def _choose(name: str, origin: Origin, columns: Sequence[Column], positional: bool) -> tuple[Grid, Row, list[Row]]:
    """The grid to read, its header, and the rows below it. "book.xlsx#Sheet" names a worksheet."""
    file, sheet = (named[1], named[2]) if (named := re.fullmatch(r"(?i)(.*\.xls[xm])#(.+)", name)) else (name, "")
    candidates = grids(origin.read(file), file, origin.notes)
    if sheet and not (candidates := [grid for grid in candidates if grid.sheet.casefold() == sheet.casefold()]):
        raise InputError(f'{file}: has no visible sheet "{sheet}"; check its name')
    headings = Headings(columns)
    scored = [(*_best_header(grid, headings), grid) for grid in candidates]
    most = max((score for score, _, _ in scored), default=0)
    if most:
        best = [(index, grid) for score, index, grid in scored if score == most]
        if len(sheets := [grid.sheet for _, grid in best if grid.sheet]) > 1:
            raise InputError(f'{file}: sheets {", ".join(sheets)} all fit; name one, as in "{file}#{sheets[0]}"')
        index, grid = best[0]
        return grid, grid.rows[index], grid.rows[index + 1 :]
    for grid in sorted(candidates, key=lambda grid: grid.separator == ",") if positional else ():
        if grid.rows and all(len(cells) == len(columns) and all(map(is_number, cells)) for _, cells in grid.rows):
            origin.notes.append(f"{name}: has no header, and was read as {', '.join(c.name for c in columns)}.")
            return grid, (0, [column.name for column in columns]), grid.rows
    raise InputError(f"{name}: no header row found; name the columns, as in {', '.join(c.name for c in columns[:8])}")


def _recognise(name: str, header: Row, columns: Sequence[Column]) -> dict[int, tuple[Column, str]]:
    """The column and unit at each position of the header."""
    headings, (number, cells) = Headings(columns), header
    found = {place: match for place, cell in enumerate(cells) if (match := headings.match(str(cell)))}
    problems, first = [], dict[str, int]()
    for place, (column, _) in list(found.items()):
        if first.setdefault(column.name, place) == place:
            continue
        if column.name == "name":
            del found[place]
        else:
            both = f'"{cells[first[column.name]]}" and "{cells[place]}"'
            problems.append(f"{name}, row {number}: columns {both} both mean {column.name}; rename or remove one")
    for place, cell in enumerate(cells):
        if place not in found and (near := headings.near(str(cell))) and near.name not in first and near.measure:
            advice = f'did you mean "{near.name}"? If not, rename it'
            problems.append(f'{name}, row {number}, column "{cell}": unknown heading; {advice}')
    refuse(problems)
    return found


def _take_units(table: Table, found: dict[int, tuple[Column, str]], header: Row, row: Row | None) -> bool:
    """Check each column's unit. Returns whether `row` is a row of units, and if so takes them from it."""
    numeric = [place for place, (column, _) in found.items() if column.measure]
    below = {p: bare_unit(str(row[1][p])) for p in numeric if row and p < len(row[1]) and row[1][p] != header[1][p]}
    texts = [text for text in below.values() if text]
    of_units = bool(below) and not any(is_number(text) and not text.startswith("1/") for text in texts)
    of_units = of_units and any(map(is_unit, texts))
    problems = []
    for place in numeric:
        column, unit = found[place]
        second = below.get(place, "") if of_units else ""
        assert column.measure is not None
        try:
            if len({column.measure.factor(each) for each in (unit, second) if each}) > 1:
                raise UnitError(f'"{second}" contradicts the heading; give the unit once')
        except UnitError as error:
            problems.append(f"{table.at(row[0] if second and row else header[0], column.name)}: {error}")
        found[place] = column, unit or second
    refuse(problems)
    return of_units


def _data_rows(name: str, header: Row, rows: list[Row], notes: list[str]) -> Iterator[Row]:
    """Leave out comments, repeats of the header, totals, and remarks below the table."""
    last = max(
        (number for number, cells in rows if sum(cell != "" for cell in cells) > 1 or any(map(is_number, cells))),
        default=0,
    )
    for number, cells in rows:
        comment = str(cells[0]).startswith("#") and sum(map(is_number, cells)) < 2
        if number > last or any(isinstance(cell, str) and key(cell) in _SUMMARIES for cell in cells):
            notes.append(f"{name}, row {number}: was left out as a total or a remark.")
        elif cells != header[1] and not comment:
            yield number, cells


def _value(cell: Cell, column: Column, unit: str, mark: str | None, words: bool) -> Cell:
    if cell == UNCOMPUTED:
        raise UnitError("the formula has no stored value; open the workbook in a spreadsheet and save it")
    if column.measure is None:
        return f"{cell:g}" if isinstance(cell, float) else cell
    if words and not is_number(cell):
        return cell
    number, own = (repr(cell), "") if isinstance(cell, float) else plain_number(cell, mark)
    value = column.measure.read(text := f"{number} {own or unit}")
    return text if words and "." in column.name else value  # a law may check a unit against its other keys


def read_table(
    name: str, origin: Origin, columns: Sequence[Column], *, positional: bool = False, words: bool = False
) -> Table:
    """Read the file that a case names. Raises `InputError` with the row and column of each problem.

    With `positional`, a file of numbers alone is read in the order of `columns`. With `words`, text in a column of
    numbers is passed on for the caller to judge.
    """
    grid, header, rows = _choose(name, origin, columns, positional)
    if grid.flaw:
        raise InputError(f"{name}: {grid.flaw}; close it or remove it")
    found = _recognise(name, header, columns)
    ignored = [str(cell) for place, cell in enumerate(header[1]) if place not in found and cell != ""]
    table = Table(name, {column.name: str(header[1][place]) for place, (column, _) in found.items()}, [], ignored)
    if _take_units(table, found, header, rows[0] if rows else None):
        rows = rows[1:]
    rows = list(_data_rows(name, header, rows, origin.notes))
    numeric = [place for place, (column, _) in found.items() if column.measure]
    mark = decimal_mark((cells[p] for _, cells in rows for p in numeric if p < len(cells)), grid.separator)
    width = max(place for place, cell in enumerate(header[1]) if cell != "") + 1
    problems = []
    for number, cells in rows:
        if grid.separator and any(map(is_number, cells[width:])):
            problems.append(f"{name}, row {number}: has more cells than the header; look for a stray or decimal comma")
            continue
        if len(cells) <= max(found):
            problems.append(
                f"{name}, row {number}: has fewer cells than the header; complete it, with blanks if need be"
            )
            continue
        values = {}
        for place, (column, unit) in found.items():
            try:
                if str(cells[place]).casefold() not in _BLANKS:
                    values[column.name] = _value(cells[place], column, unit, mark, words)
            except UnitError as error:
                problems.append(f"{table.at(number, column.name)}: {error}")
        if values:
            table.rows.append((number, values))
    refuse(problems or ([] if table.rows else [f"{name}: has no rows below its header"]))
    if ignored:
        origin.notes.append(f"{name}: these columns are not used: {', '.join(ignored)}.")
    return table
