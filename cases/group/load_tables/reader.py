"""Read a load table by the axes that its case states or, without them, by its headings under a red line."""

import re
from dataclasses import replace
from typing import Any

from cases.arrays import Array
from cases.errors import InputError
from cases.group.load_tables import guesses
from cases.group.load_tables.axes import Actions, Frame
from cases.group.load_tables.components import names_the_cases, read_components, take_units_from_title
from cases.group.load_tables.headings import COMPONENTS, FORCES, INPUTS, MOMENTS, PLAIN
from cases.group.load_tables.supports import load_cases, supports_of
from cases.reading.account import refuse, rows_text
from cases.reading.origin import Origin
from cases.reading.source import Source
from cases.reading.tables.reader import read_table
from cases.reading.tables.table import Table

_NAMES = [column.name for column in INPUTS]
_SIDEWAYS = re.compile(r"(?i)^([fvhqr]_?[xy]|h|mz+|t)\b|shear|horiz|lateral|torsion|剪力|水平")


def _actions(table: Table) -> dict[int, Actions]:
    """Each row's inputs, of which only the load may not be blank."""
    cells = ((number, name, row.get(name)) for number, row in table.rows for name in _NAMES)
    refuse([f'{table.at(n, name)}: "{cell:.40}" is not a number' for n, name, cell in cells if isinstance(cell, str)])
    table.require(["load"])
    for name in (name for name in _NAMES if name in table.headings):
        if blank := [number for number, row in table.rows if name not in row]:
            table.warn(f'column "{table.headings[name]}" has no number in {rows_text(blank)}, which was taken as 0.')
    for heading in (heading for heading in table.unused if _SIDEWAYS.search(heading)):
        if not table.named & {"force_x", "force_y"}:
            table.unused[heading] = f"If it is a horizontal force along x, {table.to_read('force_x', heading)}."
    return {number: {name: row[name] for name in _NAMES if name in row} for number, row in table.rows}


def _turn(table: Table, frame: Frame) -> None:
    """Make the table's components the case's inputs. An input that `columns` gives is taken as it stands."""
    for name, unaligned in zip(_NAMES, ("axial", None, None, None, None, "torque"), strict=True):
        component, sign = frame.component(name)
        if name in table.named:
            continue
        if component not in table.headings and unaligned in table.headings:
            if sign < 0:  # or else it means the same, whether it goes by the axis or by the case's own rule
                along, own = (table.to_read(each, table.headings[unaligned]) for each in (component, name))
                mend = f"If it is the table's {component}, {along}. If it is the case's {name} as it stands, {own}"
                raise InputError(
                    f'{table.name}: "{table.headings[unaligned]}" names no axis, so its sign is open. {mend}'
                )
            component = str(unaligned)
        if component in table.headings:
            table.rename(component, name)
            table.units[name] += "; with its sign turned" * (sign < 0)
            for row in (row for _, row in table.rows if isinstance(row.get(name), float)):
                row[name] = sign * row[name] + 0.0
    for name in [name for name in (*FORCES, *MOMENTS, "axial", "torque") if name in table.headings]:
        table.set_aside(name)


def _by_axes(source: Source, frame: Frame, origin: Origin) -> tuple[Table, Table]:
    table = read_components(source, origin)
    component, sign = frame.component("load")
    guesses.alarm_at_odds(
        table, frame, [sign * z for _, row in table.rows if isinstance(z := row.get(component), float)]
    )
    _turn(table, frame)
    if "load" not in table.headings:
        mend = table.to_read(component, "ITS HEADING")
        raise InputError(
            f'{table.name}: has no vertical force, which is {component} with axes = "{frame.axes}"; {mend}'
        )
    return table, table


def _refuse_misreading(components: Table) -> None:
    """Where the file itself shows that its headings cannot be taken as they stand."""
    mend, name = guesses.axes_mend(components), components.name
    if "load" in components.named:
        moments = {key: text for key, text in guesses.unstated(components).items() if not key.startswith("force")}
        if moments and "fy" not in components.headings and "fz" in components.headings and "fx" in components.headings:
            raise InputError(f"{name}: the load is not its z force, so the axes of its moments are open; {mend}")
    elif names_the_cases(components):
        components.refute(f'{name}: "{components.headings["name"]}" names the load cases, and is no force; {mend}')
    elif sign := guesses.y_is_up(components):
        components.refute(f"{name}: {sign}; {mend}")


def _by_headings(source: Source, frame: Frame, origin: Origin) -> tuple[Table, Table]:
    """The vertical force and the two moments as they stand, and beside them the table of all that could be read."""
    if axial := [name for name in source.columns if name in (*FORCES, *MOMENTS)]:
        raise InputError(f'axes: is missing, and columns.{axial[0]} needs it; add axes = "z-up", "z-down" or "y-up"')
    try:
        components = read_components(source, origin)
    except InputError:
        components = Table(source)
    origin.tables.pop((source.label, source.key), None)
    if not origin.dated:
        _refuse_misreading(components)
    table = Table.begin(source, origin)
    others = [column for column in (*INPUTS, *COMPONENTS) if column.name not in {each.name for each in PLAIN}]
    try:
        read_table(table, origin, PLAIN, on_request=[column for column in others if column.name in source.columns])
        table.require(["load"])
    except InputError as error:
        if not guesses.has_components(components) or "load" in components.named:
            raise
        del origin.tables[source.label, source.key]
        mend = f"{source.file}: if it is a structural program's table, state its axes: {guesses.axes_mend(components)}"
        raise InputError(*error.problems[:2], mend) from None
    take_units_from_title(table)
    if not origin.dated:
        _keep_sideways(table, components)
        guesses.alarm_without_axes(table, components, frame)
    return table, components


def _keep_sideways(table: Table, components: Table) -> None:
    """Add the horizontal forces and the torsion to a table whose vertical force is along z."""
    rows, component_of = dict(components.rows), guesses.as_they_stand(components)
    along_z = not ("load" in table.named and "fz" in components.headings)
    for name in ("force_x", "force_y", "torsion"):
        component = component_of[name]
        heading = components.headings.get(component)
        cells = [rows.get(number, {}).get(component, 0.0) for number, _ in table.rows]
        if (
            along_z
            and heading in table.unused
            and name not in table.named
            and not any(isinstance(c, str) for c in cells)
        ):
            del table.unused[heading]
            table.headings[name], table.units[name] = heading, components.units[component]
            for (_, row), cell in zip(table.rows, cells, strict=True):
                row[name] = cell
    for heading in {*components.headings.values(), *guesses.unstated(components).values()} & table.unused.keys():
        table.unused[heading] = ""


def read_load_cases(entry: Any, origin: Origin, piles: Array) -> list[dict[str, Any]]:
    """The rows of `load_cases` from a file. `piles` are the piles' positions, in the case's coordinates."""
    source = Source.of(entry, "load_cases", Frame.model_fields)
    frame = Frame(**source.rest)
    table, labels = (_by_axes if frame.axes else _by_headings)(source, frame, origin)
    actions = _actions(table)
    if origin.dated:
        return [row for _, row in table.rows]
    if labels is not table:  # the names are those that were read, and the supports and steps come from the rest
        rows = dict(labels.rows)
        is_named = "name" not in table.headings and (
            source.entry or len({row.get("support") for row in rows.values()}) > 1
        )
        kept = ("support", "step", "x", "y", *(["name"] if is_named else []))
        own = [(n, {k: v for k, v in rows.get(n, {}).items() if k in kept} | row) for n, row in table.rows]
        labels = replace(labels, rows=own)
    supports, heading = supports_of(labels, actions, frame), labels.headings.get("support", "")
    return load_cases(table, supports, frame, piles, heading, origin.site.raft_takes_columns)
