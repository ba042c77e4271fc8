"""Observations from a table: a load test, a depth profile, or another program's output."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

from cases.errors import InputError
from cases.reading.origin import Origin
from cases.reading.tables.columns import Column
from cases.reading.tables.reader import read_table, refuse
from cases.schema.measures import FORCE, LENGTH, STRESS, Quantity

_LOAD_SYMBOLS = {STRESS: ("p", "q", "pressure"), FORCE: ("p", "q", "force")}


def read_observations(
    entry: Mapping[str, Any],
    load: Quantity,
    values: Mapping[str, Quantity],
    profiles: Mapping[str, Quantity],
    origin: Origin,
) -> Iterator[dict[str, Any]]:
    """The observations in the file that `entry` names: one for each set of loads, and for each load's profiles."""
    axes = [
        Column("load", load.measure, ("loads", load.label, *_LOAD_SYMBOLS.get(load.measure, ("factor",)))),
        Column("depth", LENGTH),
    ]
    known = {**values, **profiles}
    table = read_table(str(entry["file"]), origin, axes + [Column(n, q.measure, [q.label]) for n, q in known.items()])
    by_depth = "depth" in table.headings
    names = [name for name in table.headings if name in known]
    if not names:
        raise InputError(
            f"{table.name}: has nothing to compare; head a column {', '.join(profiles if by_depth else values)}"
        )
    for name in names:
        if (name in profiles) != by_depth:
            need = "is one value a load, so it cannot go with a depth column" if by_depth else 'needs a column "depth"'
            raise InputError(f'{table.name}, column "{table.headings[name]}": {need}')
    axis = "depth" if by_depth else "load"
    needed = {axis} | ({"load"} & table.headings.keys())
    refuse([f'{table.name}: has no column "{axis}"; add it'] * (axis not in table.headings))
    refuse(
        [f"{table.at(n, name)}: is blank; fill it in" for n, row in table.rows for name in sorted(needed - row.keys())]
    )
    series: dict[tuple[Any, str], list[tuple[Any, Any]]] = defaultdict(list)
    for _, row in table.rows:
        for name in names:
            if name in row:
                series[row.get("load") if by_depth else None, name].append((row[axis], row[name]))
    merged: dict[tuple[Any, ...], dict[str, Any]] = defaultdict(dict)
    for (level, name), points in series.items():
        places, readings = zip(*points, strict=True)
        merged[level, places][name] = readings
    common = {"source": table.name} | {name: value for name, value in entry.items() if name != "file"}
    for (level, places), columns in merged.items():
        yield common | columns | {"depth" if by_depth else "loads": places} | ({} if level is None else {"load": level})
