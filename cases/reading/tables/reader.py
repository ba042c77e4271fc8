"""The one reader of tables: find the header, then turn each row into values in base units."""

import re
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from cases.reading.account import COMMENT, MERGED, refuse, rows_text
from cases.reading.origin import Origin
from cases.reading.tables import finding
from cases.reading.tables.columns import Column, Headings, Match, key, split_unit
from cases.reading.tables.grids import UNCOMPUTED, Cell, Grid, Row, Shown
from cases.reading.tables.header import Found, block_range, cells_at, recognise
from cases.reading.tables.leftovers import judge_leftovers
from cases.reading.tables.numbers import decimal_mark, is_number, marks_thousands, plain_number
from cases.reading.tables.stated import cell_text
from cases.reading.tables.table import Table, Values
from cases.schema import limits
from cases.schema.units import UnitError

_BLANKS = ("", "-", "–", "—", "/", "n/a", "na", "nan", "null")
_SUMMARIES = ("total", "totals", "sum", "mean", "average", "合计", "总计", "平均")
_ERROR = re.compile(r"#(?:N/?[AVD]|SPILL|FEHLER|GETTING_DATA|[¡¿]?[^\W\d_][\w/]*[!?])|#{3,}|Err:\d+")
"""What a spreadsheet shows, in any language, for a formula that failed or a column that is too narrow."""


def _is_error(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_ERROR.fullmatch(cell))


def _numbers_the_columns(cells: list[Cell]) -> bool:
    """Whether a row is (1), (2), (3) and so on, which are no negative numbers."""
    texts = [cell for cell in cells if cell != ""]
    return len(texts) > 1 and texts == [f"({place + 1})" for place in range(len(texts))]


def _ending_above(table: Table, header: Row, number: int) -> str:
    """The mend for a table that ends above a row."""
    return table.source.mend(range=block_range(table, header, range(len(header[1])), number - 1))


def _data_rows(table: Table, header: Row, units: list[Cell], rows: list[Row]) -> Iterator[Row]:
    """Leave out comments, repeats of the header and its units, totals, and remarks below the table."""
    repeat = ""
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
        elif cells not in (header[1], units) and not _numbers_the_columns(cells):
            yield number, cells
        elif cells == header[1] and number > header[0] + 1:
            mend = _ending_above(table, header, number)
            repeat = repeat or f"a repeat of the header. If another borehole or test starts there, {mend}"
            table.left_out[repeat].append(number)


def _value(cell: Cell, match: Match, mark: str | None, words: bool) -> Cell:
    column = match.column
    if cell == UNCOMPUTED:
        raise UnitError("the formula has no stored value; open the workbook in a spreadsheet and save it")
    if column.measure is None:
        return cell if column.raw else cell_text(cell)
    if _is_error(cell):
        raise UnitError(f'"{cell}" is a spreadsheet\'s error; mend the formula, or type the number')
    if words and not is_number(cell):
        return cell
    own = cell.unit if isinstance(cell, Shown) else ""
    number, own = (repr(cell), own) if isinstance(cell, float) else plain_number(cell, mark)
    number = number if match.sign > 0 else repr(0.0 - float(number))
    value = column.measure.read(text := f"{number} {own or match.unit}")
    return text if words and "." in column.name else value  # a law may check a unit against its other keys


def _convert(table: Table, header: Row, rows: list[Row], found: Found, mark: str | None, words: bool) -> Iterator[str]:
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
                    ends = number > rows[0][0] and not any(map(is_number, cells)) and not _is_error(cell)
                    mend = f". If the table ends above it, {_ending_above(table, header, number)}" if ends else ""
                    yield f"{table.at(number, name)}: {error}{mend}"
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
            table.warn(
                f"what is {why} in {rows_text(rows)} was read like the rest. To leave rows out, use where or range."
            )
    for place in sorted(grid.hidden_places & found.keys()):
        table.warn(f'column "{table.headings[found[place].column.name]}" is hidden, and was read like the rest.')


def read_table(
    table: Table,
    origin: Origin,
    columns: Sequence[Column],
    *,
    positional: Sequence[Column] = (),
    on_request: Sequence[Column] = (),
    words: bool = False,
    most: int = limits.TABLE_ROWS,
    sheet: str = "",
) -> str:
    """Fill a table from its file, and return the worksheet's name, if any. Raises `InputError` with each problem.

    A file of numbers alone is read as the `positional` columns. With `words`, text in a column of numbers is passed on
    for the caller to judge. See `Headings` for `on_request`.
    """
    headings = Headings(columns, table.forgiving, on_request)
    finding.refuse_length(table, origin, most)
    headed = finding.choose(table, origin, headings, sheet)
    candidate, header = (headed, None) if headed else finding.without_header(table, origin, headings, positional)
    if most < limits.TABLE_ROWS:  # reading the grid holds that limit by itself
        finding.refuse_length(table, origin, most, candidate)
    grid = candidate.grid()
    rows = [header, *grid.rows] if header and not header[0] else grid.rows
    if header:
        index = [number for number, _ in rows].index(header[0])
    else:
        index = finding.best_header(rows, headings, candidate.separator, table.source)[1]
    header, above = rows[index], rows[index - 1][1] if index and rows[index - 1][0] == rows[index][0] - 1 else []
    table.titles = [cells for _, cells in rows[:index]]
    if early := [number for number, cells in rows[:index] if sum(map(is_number, cells)) > 1]:
        table.left_out["numbers above the header"] += early
    found, units, rows = recognise(table, headings, header, above, rows[index + 1 :])
    table.header = [(cell_text(text), str(unit)) for text, unit in zip_longest(header[1], units, fillvalue="")]
    rows = list(_data_rows(table, header, units, rows))
    judge_leftovers(table, headings, header, units, rows, found)

    numbers = [cell for place, match in found.items() if match.column.measure for cell in cells_at(place, rows)]
    mark = decimal_mark(numbers, candidate.separator)
    if mark not in (".", ","):  # a column that is not read may show it, if it has a unit and so holds no labels
        measured = [cell for text, cells in table.spare.items() if split_unit(text)[1] for cell in cells.values()]
        mark = mark if table.forgiving else decimal_mark(numbers + measured, candidate.separator) or mark
    refuse(list(_misshapen(table, header, rows, found, candidate.separator)))
    refuse(list(_convert(table, header, rows, found, mark, words)))
    if grouped := next((cell for cell in numbers if marks_thousands(cell, mark)), None):
        read = plain_number(str(grouped), mark)[0]
        table.warn(f'"{grouped}" was read as {read}, since other numbers show that the decimal mark is "{mark}".')
    _as_seen(table, grid, found)
    table.keep([row for row in table.rows if row[1]], "blank in every column that is read")
    refuse([] if table.rows else [f"{table.name}: has no rows below its header"])
    return candidate.sheet
