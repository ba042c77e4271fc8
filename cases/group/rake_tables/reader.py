"""Each pile's [dx/dz, dy/dz], from a rake with its direction or from a signed rake along each axis."""

import math
from functools import cache
from typing import NoReturn

from cases.errors import InputError
from cases.group.rake_tables import cells
from cases.group.rake_tables.cells import BareNumberError, CellError, Form
from cases.group.rake_tables.columns import AXES, DIRECTIONS, Written, only_one
from cases.group.rake_tables.hints import as_vertical, judge_rivals, judge_unread, suggests_a_direction
from cases.reading.account import refuse, rows_text
from cases.reading.tables.table import Table

Rakes = dict[int, list[float]]
"""By row, for the raked piles alone."""

_MEANINGS = {
    "bearing": "of the toe from the head, in degrees clockwise from north, which is +y",
    "direction": "of the toe from the head, in degrees from +x toward +y",
}


def _slope(column: Written, name: str, text: str) -> cells.Slope:
    """Along an axis, a bare number below 1 is the slope itself."""
    is_slope = name in AXES and column.form is None and (cells.bare_number(text) or 1) < 1
    return cells.slope(text, Form.ACROSS_TO_DOWN if is_slope else column.form, column.datum)


def _slopes(column: Written, name: str) -> dict[int, float]:
    """The slopes that are not 0, by row."""
    table, problems, slopes = column.table, [], {}
    read, first_rows = cache(lambda text: _slope(column, name, text)), dict[str, int]()
    for row, text in column.cells.items():
        try:
            if (slope := read(text)).value:
                slopes[row] = column.sign * slope.value
                first_rows.setdefault(slope.written, row)
            if slope.value < 0 and name == "rake":
                raise CellError("has a sign; give a direction in its place, or name the column rake_x or rake_y")
        except BareNumberError as error:
            ratio, angle = (table.to_read(name, column.handle(form)) for form in (Form.ONE_IN, Form.DEGREES))
            mend = f"For a ratio, where 5 or 0.2 is 1 in 5, {ratio}. For degrees, {angle}"
            raise InputError(f'{column.at(row)}: "{text}" {error}. {mend}') from None
        except CellError as error:
            problems.append(f'{column.at(row)}: "{text:.40}" {error}')
    refuse(problems)
    if cells.FROM_VERTICAL in first_rows and (row := first_rows.get(cells.FROM_HORIZONTAL, 0)):
        other = f"row {first_rows[cells.FROM_VERTICAL]} is not; measure all the angles from the vertical"
        raise InputError(f'{column.at(row)}: "{column.cells[row]}" is over 45° and {other}')
    toward = f"; positive where the toe lies toward +{name[-1]}" * (name in AXES)
    column.enter(name, ("; ".join(first_rows) or "0 for every pile") + toward)
    return slopes


def _refuse_undirected(rake: Written, row: int) -> NoReturn:
    table = rake.table
    if plan := next(filter(suggests_a_direction, Written.spare(table)), None):
        bearing, direction = (table.to_read(name, plan.handle()) for name in DIRECTIONS)
        raise InputError(
            f'{table.name}, column "{plan.heading}": does not say how its directions are measured. If the toe lies '
            f"that many degrees clockwise from north (+y), {bearing}. If from +x toward +y, {direction}"
        )
    raise InputError(
        f'{rake.at(row)}: gives a rake of {rake.cells[row]}, but no direction. Add a column "Bearing" that points to '
        f"each toe, or {table.to_read('bearing', 'ITS HEADING')}. {as_vertical(table)}"
    )


def _plan_column(rake: Written, rows: list[int]) -> tuple[Written, str]:
    """The column of directions and its meaning. An open heading will do over compass points, which need no rule."""
    table = rake.table
    if stated := [name for name in DIRECTIONS if name in table.places]:
        if stated[1:]:
            raise InputError("columns: gives both bearing and direction; keep one")
        return Written(table, table.places[stated[0]], stated[0]), stated[0]

    def suits(column: Written) -> bool:
        texts = {column.cells[row] for row in rows if row in column.cells}
        named = texts and "direction" not in table.named and None not in map(cells.named_bearing, texts)
        return column.is_headed("bearing") or bool(named and column.is_headed("direction"))

    return only_one(
        table, "bearing", lambda each: each.heading not in table.picked and suits(each)
    ) or _refuse_undirected(rake, rows[0]), "bearing"


def _toward(plan: Written, name: str, text: str) -> tuple[float, float]:
    """The unit vector from the head toward the toe."""
    if cells.plain(text) in ("", "-", "/", "n/a"):
        raise CellError("gives no direction, but the pile is raked; fill it in")
    if (bearing := cells.named_bearing(text)) is None:
        angle = plan.sign * cells.plan_angle(text, plan.form)
        bearing = angle if name == "bearing" else 90 - angle
    elif plan.sign < 0:
        raise CellError(f"has no sign to turn; take the minus out of columns.{name}")
    return round(math.sin(math.radians(bearing)), 15), round(math.cos(math.radians(bearing)), 15)


def _with_direction(rake: Written) -> Rakes:
    if not (slopes := _slopes(rake, "rake")):
        return {}
    plan, name = _plan_column(rake, list(slopes))
    rakes, problems = {}, []
    for row, slope in slopes.items():
        text = plan.cells.get(row, "")
        try:
            rakes[row] = [slope * part + 0.0 for part in _toward(plan, name, text)]
        except CellError as error:
            problems.append(f'{plan.at(row)}: "{text:.40}" {error}' if text else f"{plan.at(row)}: {error}")
    refuse(problems)
    if blank := [row for row, text in plan.cells.items() if row not in rake.cells and not cells.is_vertical(text)]:
        rake.table.warn(f"a pile with a direction but no rake was taken as vertical, in {rows_text(blank)}.")
    plan.enter(name, _MEANINGS[name])
    return rakes


def _along_axes(table: Table, columns: dict[str, Written]) -> Rakes:
    along_x, along_y = (_slopes(columns[name], name) if name in columns else {} for name in AXES)
    rakes = {row: [along_x.get(row, 0.0), along_y.get(row, 0.0)] for row in sorted({*along_x, *along_y})}
    both = " and ".join(f'"{column.heading}"' for column in columns.values())
    flat = (row for row, rake in rakes.items() if math.hypot(*rake) > 1 + 1e-9)
    refuse([f"{table.name}, row {row}, columns {both}: together are flatter than 45°; correct them" for row in flat])
    return rakes


def _rake_columns(table: Table) -> dict[str, Written]:
    """The column of `rake`, or those of the axes. Whichever kind the case states, the other is not looked for."""
    names: tuple[str, ...] = ("rake", *AXES)
    if table.places.keys() & AXES:
        names = names if "rake" in table.places else AXES
    elif "rake" in table.named:
        names = ("rake",)

    def find(name: str) -> Written | None:
        def suits(each: Written) -> bool:
            return each.is_headed(name) and bool(each.first_rake or each.is_repeated or each.heading in table.picked)

        if (column := only_one(table, name, suits)) and not column.stated and column.heading in table.picked:
            mend = table.to_read(name, column.handle())
            raise InputError(f'{table.name}, column "{column.heading}": picks the rows; to read its rakes too, {mend}')
        return column

    found = {name: column for name in names if (column := find(name))}
    if "rake" in found and (axes := [name for name in AXES if name in found]):
        both = f'columns "{found["rake"].heading}" and "{found[axes[0]].heading}" both give the rake'
        mend = "keep one in columns" if "rake" in table.places else table.to_read("rake", found["rake"].handle())
        raise InputError(f"{table.name}: {both}; for the first alone, {mend}")
    return found


def read_rakes(table: Table) -> list[list[float]] | None:
    """Each pile's rake, or None if all are vertical. An earlier release read none, so its folders have none."""
    is_stated = "rake" in table.named or bool(table.places.keys() & AXES)
    columns = {} if table.dated else _rake_columns(table)
    if "rake" not in columns and (idle := [name for name in DIRECTIONS if name in table.places]):
        mend = f"take it out, or name the column of rakes too: {table.to_read('rake', 'ITS HEADING')}"
        raise InputError(f"columns.{idle[0]}: is of use only beside a column rake, which {table.name} lacks; {mend}")
    rakes = _with_direction(columns["rake"]) if "rake" in columns else _along_axes(table, columns)
    if rakes:
        judge_rivals(table, columns)
    elif not is_stated:
        judge_unread(table)
    return [rakes.get(number, [0.0, 0.0]) for number, _ in table.rows] if rakes else None
