"""Turn a table's levels into depths."""

import re

from cases.errors import InputError
from cases.reading.tables.columns import LEVELS
from cases.reading.tables.table import Table

SURVEYED = 0.051
"""In metres: how far a printed level may lie from the one that its printed depth gives, by rounding alone."""


def says_depth(table: Table, column: str) -> bool:
    """Whether a heading leaves no doubt that its column holds depths."""
    return column in table.named or bool(re.search(r"(?i)depth|bg[ls]|深", table.headings[column]))


def subtract_from(level: float, table: Table, column: str) -> None:
    """Make a column of levels one of depths."""
    for _, row in table.rows:
        if isinstance(row.get(column), float):
            row[column] = round(level - row[column], 9)
    table.levelled.add(column)
    table.units[column] = f"{table.units[column]}; levels, with depth 0 at {level:g} m"


def to_depths(table: Table, level: float | None) -> None:
    """Use each column of levels where the table lacks that depth, and else hold it against the depth."""
    for depth, twin in LEVELS.items():
        if twin not in table.headings:
            continue
        if depth in table.headings:
            pairs = [(row.get(depth), row.get(twin)) for _, row in table.rows]
            surfaces = [down + up for down, up in pairs if isinstance(down, float) and isinstance(up, float)]
            at_odds = bool(surfaces) and level is not None and abs(surfaces[0] - level) > SURVEYED
            why = f"With the depths, which are read, it puts the surface at {surfaces[0]:g} m." if at_odds else ""
            table.set_aside(twin, why and f"{why} Check ground.level.")
        elif level is not None:
            table.rename(twin, depth)
            subtract_from(level, table, depth)
        elif table.headings.keys() & {"thickness", "bottom"}:
            levels = [row[twin] for _, row in table.rows if isinstance(row.get(twin), float)]
            if levels != sorted(levels, reverse=True):
                table.doubt(f"{table.at(table.rows[0][0], twin)}: the levels do not fall; list the layers top down")
            table.set_aside(twin)
        else:
            where = f'{table.name}, column "{table.headings[twin]}"'
            raise InputError(f"{where}: holds levels; give ground.level, the level of the surface, or give depths")


def check_depths(table: Table) -> None:
    """Warn where a column that is read as depth falls down the table, as levels would."""
    depths = [row["depth"] for _, row in table.rows if "depth" in row]
    if depths and depths[0] > depths[-1] and not says_depth(table, "depth") and not table.levelled:
        mend = f"If it holds levels, give ground.level and {table.to_read('level', table.headings['depth'])}."
        table.warn(f'column "{table.headings["depth"]}" falls down the table, and was read as depths. {mend}')
