"""The one reader of tables: find the header, then turn each row into values in base units."""

import re
from collections.abc import Iterator, Sequence

from cases.reading.account import COMMENT, MERGED, refuse, rows_text
from cases.reading.origin import Origin
from cases.reading.tables import finding
from cases.reading.tables.columns import Column, Headings, Match, key, split_unit
from cases.reading.tables.grids import UNCOMPUTED, Cell, Grid, Row, Shown
from cases.reading.tables.header import Found, cells_at, recognise
from cases.reading.tables.leftovers import judge_leftovers
from cases.reading.tables.numbers import decimal_mark, is_number, marks_thousands, plain_number
from cases.reading.tables.table import Table, Values
from cases.schema import limits
from cases.schema.units import UnitError

_BLANKS = ("", "-", "–", "—", "/", "n/a", "na", "nan", "null")
_SUMMARIES = ("total", "totals", "sum", "mean", "average", "合计", "总计", "平均")
_ERROR = re.compile(r"#(?:N/?[AVD]|SPILL|FEHLER|GETTING_DATA|[¡¿]?[^\W\d_][\w/]*[!?])|#{3,}|Err:\d+")
"""What a spreadsheet shows, in any language, for a formula that failed or a column that is too narrow."""


def _is_error(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_ERROR.fullmatch(cell))


def _data_rows(table: Table, header: Row, rows: list[Row]) -> Iterator[Row]:
    """Leave out comments, repeats of the header, totals, and remarks below the table."""
    last = max(
        (number for number, cells in rows if sum(cell != "" for cell in cells) > 1 or any(map(is_number, cells))),
        default=0,
    )
    for number, cells in rows:
        alone = sum(cell != "" for cell in cells) == 1
        ruled = alone and str(cells[0]).startswith("###")
        broken = not (ruled or table.forgiving) and any(map(_is_error, cells))
        if str(cells[0]).startswith("#") and not broken and (numbers := sum(map(is_number, cells))) < 2:
            table.left_out[f"{COMMENT}, since it starts with #" if numbers else COMMENT].append(number)
        elif (number > last and not broken) or any(isinstance(c, str) and key(c) in _SUMMARIES for c in cells):
            table.left_out["a total or a remark"].append(number)
        elif cells != header[1]:
            yield number, cells
        elif number > header[0] + 1:
            table.left_out["a repeat of the header. If another borehole or test starts there, remove it"].append(number)


def _value(cell: Cell, match: Match, mark: str | None, words: bool) -> Cell:
    column = match.column
    if cell == UNCOMPUTED:
        raise UnitError("the formula has no stored value; open the workbook in a spreadsheet and save it")
    if column.measure is None:
        return f"{cell:g}" if isinstance(cell, float) else cell
    if _is_error(cell):
        raise UnitError(f'"{cell}" is a spreadsheet\'s error; mend the formula, or type the number')
    if words and not is_number(cell):
        return cell
    own = cell.unit if isinstance(cell, Shown) else ""
    number, own = (repr(cell), own) if isinstance(cell, float) else plain_number(cell, mark)
    value = column.measure.read(text := f"{number} {own or match.unit}")
    return text if words and "." in column.name else value  # a law may check a unit against its other keys


def _convert(table: Table, rows: list[Row], found: Found, mark: str | None, words: bool) -> Iterator[str]:
    """Fill the table's rows, and yield each problem. A bad cell of a law is passed on, since its row may not use it."""
    for number, cells in rows:
        values: Values = {}
        for place, match in found.items():
            name = match.column.name
            cell = cells[place] if place < len(cells) else ""
            cell = cell.stored if table.forgiving and isinstance(cell, Shown) else cell
            try:
                if str(cell).casefold() not in _BLANKS:
                    values[name] = _value(cell, match, mark, words)
            except UnitError as error:
                values[name] = error
                if not (words and "." in name):
                    yield f"{table.at(number, name)}: {error}"
        table.rows.append((number, values))


def _misshapen(table: Table, header: Row, rows: list[Row], found: Found, separator: str) -> Iterator[str]:
    width = max(place for place, cell in enumerate(header[1]) if cell != "") + 1
    needed = [place for place, match in found.items() if match.column.name not in table.guessed] or list(found)
    if separator == " " and rows and all(len(cells) < width for _, cells in rows):
        table.doubt(f"{table.name}, row {header[0]}: has more words than the rows have cells; part them with commas")
    for number, cells in rows:
        if separator and any(map(is_number, cells[width:])):
            yield f"{table.name}, row {number}: has more cells than the header; look for a stray or decimal comma"
        elif len(cells) <= max(needed, default=0):
            yield f"{table.name}, row {number}: has fewer cells than the header; complete it, with blanks if need be"


def _as_seen(table: Table, grid: Grid, found: Found) -> None:
    """Read merged rows once, and tell of what was read though the sheet does not show it."""
    numeric = {match.column.name for match in found.values() if match.column.measure}
    if not table.forgiving:
        table.merged = {
            row: {found[p].column.name for p in places & found.keys()} for row, places in grid.merged.items()
        }

    def is_own(number: int, row: Values) -> bool:
        inherited = table.merged.get(number, set()) & numeric & row.keys()
        return not inherited or bool(row.keys() & numeric - inherited)

    table.keep([row for row in table.rows if is_own(*row)], MERGED)
    for why in dict.fromkeys(grid.unseen.values()):
        if rows := [number for number, _ in table.rows if grid.unseen.get(number) == why]:
            table.warn(f"what is {why} in {rows_text(rows)} was read like the rest. To leave a row out, delete it.")
    for place in sorted(grid.hidden_places & found.keys()):
        table.warn(f'column "{table.headings[found[place].column.name]}" is hidden, and was read like the rest.')


def read_table(
    table: Table,
    origin: Origin,
    columns: Sequence[Column],
    *,
    positional: Sequence[Column] = (),
    words: bool = False,
    most: int = limits.TABLE_ROWS,
    sheet: str = "",
) -> str:
    """Fill a table from its file, and return the worksheet's name, if any. Raises `InputError` with each problem.

    A file of numbers alone is read as the `positional` columns. With `words`, text in a column of numbers is passed on
    for the caller to judge.
    """
    headings = Headings(columns, firm_only=table.forgiving)
    finding.refuse_length(table, origin, most)
    headed = finding.choose(table, origin, headings, sheet)
    candidate = headed or finding.without_header(table, origin, positional or columns, bool(positional))
    if most < limits.TABLE_ROWS:  # reading the grid holds that limit by itself
        finding.refuse_length(table, origin, most, candidate)
    grid = candidate.grid()
    rows: list[Row] = grid.rows if headed else [(0, [column.name for column in positional]), *grid.rows]
    index = finding.best_header(rows, headings, candidate.separator)[1]
    header, above = rows[index], rows[index - 1][1] if index and rows[index - 1][0] == rows[index][0] - 1 else []
    if early := [number for number, cells in rows[:index] if sum(map(is_number, cells)) > 1]:
        table.left_out["numbers above the header"] += early
    found, has_units = recognise(table, headings, header, above, rows[index + 1 :])
    units, rows = rows[index + 1][1] if has_units else [], rows[index + 1 + has_units :]
    rows = list(_data_rows(table, header, rows))
    judge_leftovers(table, headings, header, units, rows, found)

    numbers = [cell for place, match in found.items() if match.column.measure for cell in cells_at(place, rows)]
    mark = decimal_mark(numbers, candidate.separator)
    if mark not in (".", ","):  # a column that is not read may show it, if it has a unit and so holds no labels
        measured = [cell for heading, cells in table.spare.items() if split_unit(heading)[1] for cell in cells]
        mark = mark if table.forgiving else decimal_mark(numbers + measured, candidate.separator) or mark
    refuse(list(_misshapen(table, header, rows, found, candidate.separator)))
    refuse(list(_convert(table, rows, found, mark, words)))
    if grouped := next((cell for cell in numbers if marks_thousands(cell, mark)), None):
        read = plain_number(str(grouped), mark)[0]
        table.warn(f'"{grouped}" was read as {read}, since other numbers show that the decimal mark is "{mark}".')
    _as_seen(table, grid, found)
    table.keep([row for row in table.rows if row[1]], "blank in every column that is read")
    refuse([] if table.rows else [f"{table.name}: has no rows below its header"])
    return candidate.sheet
