"""Where each layer of a table starts and ends: by thickness, by depths or by levels."""

import re
from collections.abc import Sequence
from itertools import accumulate, pairwise
from math import isclose

from cases.reading.account import MERGED, refuse
from cases.reading.tables.header import rough_numbers
from cases.reading.tables.levels import SURVEYED, says_depth, subtract_from, to_depths
from cases.reading.tables.table import Table, Values

SAME = 1e-6
_EXTENT = ("top", "bottom", "thickness")
_DEPTH = re.compile(r"(?i)^(?!.*(water|gw|sampl|spt|test|水|样)).*(depth|tiefe|profondeur|深)")
Rows = Sequence[tuple[int, Values]]


def _stack(table: Table, rows: Rows) -> tuple[list[float], list[str]]:
    """Each row's thickness in this order, and each gap, overlap or contradiction."""
    reached, thicknesses, problems = 0.0, [], list[str]()
    for number, row in rows:
        top, bottom, thickness = (row.get(name) for name in _EXTENT)
        if top is not None and abs(top - reached) > SAME * max(top, 1):
            fault = "leaves a gap" if top > reached else "is an overlap" if top >= 0 else "is above the surface"
            mend = f"this layer must start at a depth of {reached:g} m"
            if bottom is not None and bottom > reached and not problems:
                mend += f". To start each layer at the base of the one above, {table.to_read('top', False)}"
            problems.append(f"{table.at(number, 'top')}: {top:g} m {fault}; {mend}")
        top = reached if top is None else top
        if bottom is None and thickness is None:
            wanted = "bottom" if "bottom" in table.headings else "thickness"
            mend = (
                "" if wanted in table.headings else f". If the table has one, {table.to_read('bottom', 'ITS HEADING')}"
            )
            problems.append(f"{table.at(number, wanted)}: is missing; give a thickness, or a bottom depth{mend}")
        elif bottom is not None and bottom <= top:
            problems.append(f"{table.at(number, 'bottom')}: {bottom:g} m must be deeper than the top at {top:g} m")
        elif bottom is not None and thickness is not None and abs(top + thickness - bottom) > SAME * bottom:
            fault = f"{thickness:g} m does not fit depths of {top:g} to {bottom:g} m"
            problems.append(f"{table.at(number, 'thickness')}: {fault}")
        thicknesses.append(thickness if thickness is not None else round((bottom or top) - top, 12))
        reached = top + thicknesses[-1] if bottom is None else bottom
    return thicknesses, problems


def is_one_profile(table: Table) -> bool:
    """Whether the depths alone show that each row starts where the last one ends."""
    numeric = not any(isinstance(row.get(name), str) for _, row in table.rows for name in _EXTENT)
    return numeric and _is_pinned(table) and not _stack(table, table.rows)[1]


def _is_pinned(table: Table) -> bool:
    """Whether each row gives both its ends, so that its place does not hang on the order of the rows."""
    return all(sum(isinstance(row.get(name), float) for name in _EXTENT) > 1 for _, row in table.rows)


def _by_depth(table: Table) -> list[tuple[int, Values]]:
    name = next((name for name in ("top", "bottom") if all(name in row for _, row in table.rows)), None)
    return sorted(table.rows, key=lambda numbered: numbered[1][name]) if name else table.rows


def _counts_upward(table: Table, column: str) -> bool:
    """Whether tops and bottoms behave as levels do."""
    if spans := [row["bottom"] - row["top"] for _, row in table.rows if "top" in row and "bottom" in row]:
        return max(spans) < 0
    values = [row[column] for _, row in table.rows if column in row]
    upside_down = _is_pinned(table) and not _stack(table, _by_depth(table))[1]
    falling = all(above > below for above, below in pairwise(values))
    return falling and not upside_down and (len(values) > 1 or min(values, default=0) < 0)


def _unmarked_levels(table: Table, level: float | None) -> None:
    """Levels under a heading such as "Base (m)" need the surface's level."""
    columns = [name for name in ("bottom", "top") if name in table.headings.keys() - table.levelled]
    if not columns:
        return
    heading, named = table.headings[columns[0]], says_depth(table, columns[0])
    as_levels = table.source.mend(columns={f"{name}_level": table.headings[name] for name in columns})
    if table.levelled or not _counts_upward(table, columns[0]):
        unproven = table.levelled or len(table.headings.keys() & _EXTENT) == 1
        if level is not None and unproven and not named:
            table.warn(f'column "{heading}" was read as depths. If it holds levels, {as_levels}.')
    elif level is None or named:
        table.doubt(
            f'{table.name}, column "{heading}": falls as the ground goes down, so it holds levels and not depths; '
            f"give ground.level, and {as_levels}"
        )
    else:
        for column in columns:
            subtract_from(level, table, column)
        table.warn(f'column "{heading}" falls as the ground goes down, and was read as levels, from {level:g} m.')


def _restart(table: Table, ordered: Rows) -> int | None:
    """The row at which the depths start again after two or more and go on down, as a second borehole's would."""
    place = {number: index for index, (number, _) in enumerate(ordered)}
    numbers = [number for number, _ in table.rows]
    runs = zip(numbers, numbers[1:], numbers[2:], numbers[3:], strict=False)
    return next((c for a, b, c, d in runs if place[a] < place[b] > place[c] < place[d]), None)


def _join_merged(table: Table) -> None:
    """Rows that share one merged thickness or bottom are one layer, which has one value of each input."""
    layers: list[tuple[int, Values]] = []
    problems = []
    for number, row in table.rows:
        extent = row.keys() & _EXTENT
        if not (layers and extent and extent <= table.merged.get(number, set())):
            layers.append((number, row))
            continue
        first, layer = layers[-1]
        for name, value in row.items():
            if layer.setdefault(name, value) != value and name != "name":
                fault = f"differs from row {first}, though merged cells make the two rows one layer"
                problems.append(f"{table.at(number, name)}: {fault}; give one value, or a thickness for each row")
    refuse(problems)
    table.keep(layers, MERGED)


def _thickness_against_depths(table: Table) -> None:
    """Hold a thickness against each column that may give the layers' tops or bottoms, whether it is read or not."""
    thickness = [row.get("thickness") for _, row in table.rows]
    if "bottom" in table.headings or "thickness" in table.named or None in thickness or len(thickness) < 2:
        return
    sizes, heading = [float(size or 0) for size in thickness], table.headings["thickness"]
    ends = list(accumulate(sizes, initial=0.0))
    columns = {
        text: [number for number, _ in rough_numbers(list(cells.values()))] for text, cells in table.spare.items()
    }
    if "top" in table.headings:
        columns = {table.headings["top"]: [row["top"] for _, row in table.rows if "top" in row]}
    for text, depths in ((text, depths) for text, depths in columns.items() if len(depths) == len(sizes)):
        if all(
            top - SURVEYED <= abs(z) <= end + SURVEYED for z, (top, end) in zip(depths, pairwise(ends), strict=True)
        ):
            continue
        if not depths[0] and all(
            isclose(z * sizes[0], size * depths[1]) for z, size in zip(depths[1:], sizes, strict=False)
        ):
            clash = f'each "{text}" is the "{heading}" of the row above, so they are tops and bottoms, and no thickness'
            table.refute(f"{table.name}: {clash}; {table.source.mend(columns={'top': text, 'bottom': heading})}")
        elif text in table.spare and _DEPTH.search(text) and not _in_proportion(depths, ends):
            mend = f"If the depths are right, {table.source.mend(columns={'bottom': text, 'thickness': False})}."
            table.alarm(f'"{heading}" was read as thickness, and does not add up to the depths under "{text}". {mend}')


def _in_proportion(depths: Sequence[float], ends: Sequence[float]) -> bool:
    """Whether depths are the layers' tops or bottoms in another unit."""
    return any(
        all(isclose(z * own[-1], end * depths[-1], rel_tol=0.02) for z, end in zip(depths, own, strict=True))
        for own in (ends[:-1], ends[1:])
    )


def fill_depths(table: Table) -> None:
    """Give both its depths to each row of a log that is in order."""
    thicknesses, problems = _stack(table, table.rows)
    refuse(problems)
    for (_, row), top in zip(table.rows, accumulate(thicknesses, initial=0.0), strict=False):
        row.setdefault("top", round(top, 9))


def fill_thickness(table: Table, level: float | None) -> None:
    """Put the rows in order from the top down, and leave each with a thickness in place of its depths."""
    to_depths(table, level)
    cells = ((number, name, row.get(name)) for number, row in table.rows for name in _EXTENT)
    refuse([f'{table.at(n, name)}: "{cell}" is not a number' for n, name, cell in cells if isinstance(cell, str)])
    _join_merged(table)
    _unmarked_levels(table, level)
    _thickness_against_depths(table)
    if (ordered := _by_depth(table)) != table.rows:
        if not _is_pinned(table) and (number := _restart(table, ordered)):
            mend = f"to read only the borehole above it, {table.source.mend(range=f'1:{number - 1}')}"
            table.doubt(f"{table.name}, row {number}: starts again from above; {mend}")
        table.keep(ordered)
        table.warn("the rows are not in order of depth, and were sorted by it.")
    thicknesses, problems = _stack(table, table.rows)
    refuse(problems)
    for (_, row), thickness in zip(table.rows, thicknesses, strict=True):
        row.pop("top", None)
        row.pop("bottom", None)
        row["thickness"] = thickness
