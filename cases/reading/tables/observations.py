"""Observations from a table: a load test, a depth profile, or another program's output."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from cases.errors import InputError
from cases.reading.envelope import loading_envelope
from cases.reading.origin import Origin
from cases.reading.tables.columns import Column
from cases.reading.tables.levels import check_depths, to_depths
from cases.reading.tables.pooling import check_one_test
from cases.reading.tables.reader import read_table
from cases.reading.tables.table import Table, Values
from cases.schema.measures import LENGTH, Quantity

Rows = list[tuple[int, Values]]


def _second_guess(table: Table, profiles: Mapping[str, Quantity]) -> None:
    """Set aside a loose heading that the rest of the table gives the lie to."""
    if not table.headings.keys() & profiles.keys():
        for name in sorted(table.guessed & {"depth", "level"}):
            table.set_aside(name, "The table has no profile to go with it.")
        return
    beside_depths = "load" in table.guessed and table.headings.keys() & {"depth", "level"}
    if beside_depths and not re.search(r"(?i)load|荷载", table.headings["load"]):  # Q is then a shear, P a reaction
        table.set_aside("load", f"If it is the load of each profile, {table.to_read('load', table.headings['load'])}.")


def _compared(table: Table, values: Mapping[str, Quantity], profiles: Mapping[str, Quantity]) -> list[str]:
    """The columns to compare: profiles where the table has depths, and else values."""
    by_depth = "depth" in table.headings
    if not by_depth and "displacement" in table.headings and "head_displacement" not in table.headings:
        table.warn(f'column "{table.headings["displacement"]}" was read as head_displacement, as there are no depths.')
        table.rename("displacement", "head_displacement")
    for name in [name for name in table.headings if name in (values if by_depth else profiles)]:
        need = "is one value a load, so it cannot go with a depth column" if by_depth else 'needs a column "depth"'
        if name not in table.guessed:
            raise InputError(f'{table.name}, column "{table.headings[name]}": {need}')
        table.set_aside(name, f"It looks like {name}, which {need}.")
    known = profiles if by_depth else values
    if not (names := [name for name in table.headings if name in known]):
        mend = table.to_read(next(iter(known)), "ITS HEADING")
        raise InputError(f"{table.name}: has nothing to compare, such as {', '.join(known)}; for the first, {mend}")
    return names


def _on_first_loading(rows: Rows, measured: bool) -> Rows:
    """Of profiles at many loads, the rows of first loading, judged at each depth by itself.

    Only a measurement is listed in order of time. Other profiles unload only if they come back to a load.
    """
    at_depth = defaultdict(list)
    for number, row in rows:
        at_depth[row["depth"]].append((number, row["load"]))
    kept = set()
    for readings in at_depth.values():
        numbers, loads = zip(*readings, strict=True)
        whole = len(set(loads)) == 1 or (not measured and len(set(loads)) == len(loads))
        kept |= set(numbers) if whole else {numbers[index] for index in loading_envelope(loads)}
    return [row for row in rows if row[0] in kept]


def _series(rows: Rows, names: Sequence[str], by_depth: bool) -> Iterator[dict[str, Any]]:
    """One observation for each set of loads, or for each load's profiles."""
    series: dict[tuple[Any, str], list[tuple[Any, Any]]] = defaultdict(list)
    for _, row in rows:
        for name in names:
            if name in row:
                series[row.get("load") if by_depth else None, name].append(
                    (row["depth" if by_depth else "load"], row[name])
                )
    merged: dict[tuple[Any, ...], dict[str, Any]] = defaultdict(dict)
    for (load, name), points in series.items():
        places, readings = zip(*points, strict=True)
        merged[load, places][name] = readings
    for (load, places), columns in merged.items():
        yield columns | {"depth" if by_depth else "loads": places} | ({} if load is None else {"load": load})


def read_observations(
    table: Table,
    load: Column,
    values: Mapping[str, Quantity],
    profiles: Mapping[str, Quantity],
    origin: Origin,
    measured: bool,
) -> list[dict[str, Any]]:
    """The observations in a table's file. Each pile or test that a column names has its own."""
    known = [Column(name, quantity.measure, [quantity.label]) for name, quantity in {**values, **profiles}.items()]
    read_table(table, origin, [load, Column("depth", LENGTH), *known, Column("test")])
    _second_guess(table, profiles)
    level = origin.site.level
    to_depths(table, None if level is None else level - (origin.site.head_depth or 0.0))
    names, by_depth = _compared(table, values, profiles), "depth" in table.headings
    table.require([name for name in ("depth", "load") if name in table.headings] or ["load"])
    table.keep([row for row in table.rows if row[1].keys() & set(names)], "having no reading")
    if not table.rows:
        table.doubt(f'{table.name}, column "{table.headings[names[0]]}": is blank; fill it in')
    check_depths(table)
    check_one_test(table, names[0])
    tests = list(table.by_label("test").values())
    if by_depth and len(tests) == len(table.rows):  # the label only numbers the rows
        tests = [table.rows]
    if by_depth and "load" in table.headings:
        tests = [_on_first_loading(rows, measured) for rows in tests]
        table.keep([row for rows in tests for row in rows], "a profile on unloading, on reloading or within a hold")
    return [observation for rows in tests for observation in _series(rows, names, by_depth)]
