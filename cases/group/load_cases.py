"""Named load cases on a cap, given as rows or as a table of column loads."""

import os
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Annotated, Any

import numpy as np
from pydantic import BeforeValidator, Field, ValidationInfo

from cases.group.cap import IN_LINE, Cap, moments
from cases.group.raft_cap import RaftCap
from cases.parts.loads import NamedLoad
from cases.parts.observations import Observation
from cases.reading.account import rows_text
from cases.reading.origin import Origin
from cases.reading.tables.columns import Column
from cases.reading.tables.reader import read_table
from cases.reading.tables.table import Table
from cases.schema import limits
from cases.schema.measures import FORCE, MOMENT, Usual
from cases.schema.model import Conflicts, Model

_NAMES = "case|load case|lc|combination|load combination|combo|comb|output case|case name|工况|组合|荷载组合"
_FORCES = "fz|n|p|nz|pz|vertical load|axial load|vertical force|axial force|force|轴力|竖向力"
_COLUMNS = (
    Column("name", None, _NAMES.split("|"), ("id", "no", "label", "column")),
    Column("load", FORCE, _FORCES.split("|"), ("v", "q", "f", "ned", "nk", "fk", "rz", "vertical", "axial")),
    Column("moment_x", MOMENT, ("mx", "mxx", "moment about x"), ("mxed", "medx", "mxk", "弯矩x")),
    Column("moment_y", MOMENT, ("my", "myy", "moment about y"), ("myed", "medy", "myk", "弯矩y")),
)
_SIDEWAYS = re.compile(r"(?i)^([fvhqr]_?[xy]|h|mz+|t)\b|shear|horiz|lateral|torsion|剪力|水平")


class LoadCase(Model):
    """A vertical force, negative in uplift, and moments about the axes through the piles' centroid.

    A positive `moment_x` presses down the piles of larger y, and a positive `moment_y` those of larger x.
    """

    name: Annotated[str, Field(min_length=1, max_length=100, coerce_numbers_to_str=True)] | None = None
    load: Annotated[float, FORCE, Usual(0.1, 1e9)]
    moment_x: Annotated[float, MOMENT] = 0.0
    moment_y: Annotated[float, MOMENT] = 0.0


def load_case_conflicts(loads: Sequence[float], seen: Sequence[Observation], cap: Cap, diameter: float) -> Conflicts:
    """Names that repeat, moments that this cap cannot carry, and observed loads that name no one load case."""
    named = [load for load in loads if isinstance(load, NamedLoad)]
    for name, count in Counter(load.name for load in named).items():
        if count > 1:
            yield "load_cases", f'has {count} rows named "{name}"; give each its own name, and only this cap\'s rows'
    for load in (load for load in named if moments(load).any()):
        key, lever = f"load_cases[{load.number - 1}]", max(abs(load) * diameter, float(np.hypot(*moments(load))))
        if not (cap.rigid or isinstance(cap, RaftCap)):
            yield key, 'has a moment, which needs group.cap = "rigid"; a flexible cap shares the force by group.shares'
        elif (moment := cap.unsupported(moments(load))) > IN_LINE * lever:
            where = "on the only pile" if len(cap.points) == 1 else "about the line of the piles"
            yield key, f"has a moment of {moment:.4g} kN*m {where}, and axial forces cannot carry that; remove it"
    for index, observation in enumerate(seen if named else ()):
        for force in (force for force in (*(observation.loads or ()), observation.load) if force):
            if loads.count(force) != 1:
                mend = "give the force of exactly one load case, or a value for each load case and no loads"
                yield f"observations[{index}]", f"its load of {force:g} kN does not tell the load case; {mend}"
                break


def _read(name: str, origin: Origin) -> list[dict[str, Any]]:
    table = Table.begin(name, "load_cases", origin)
    read_table(table, origin, _COLUMNS, most=limits.LOADS)
    table.require(["load"])
    for moment in (name for name in ("moment_x", "moment_y") if name in table.headings):
        if blank := [number for number, row in table.rows if moment not in row]:
            table.warn(f'column "{table.headings[moment]}" has no number in {rows_text(blank)}, which was taken as 0.')
    for heading in filter(_SIDEWAYS.search, table.spare):
        table.unused[heading] = "Horizontal forces and torsion are not modelled, nor is any moment that they cause."
    return [row for _, row in table.rows]


def _rows(value: Any, info: ValidationInfo) -> Any:
    """Takes a file's name, or rows that are each a table of keys or a list in the keys' order."""
    if isinstance(value, Mapping) and value.keys() == {"file"}:
        value = value["file"]
    if isinstance(value, str | os.PathLike):
        return _read(os.fspath(value), Origin.of(info.context))
    if not isinstance(value, list | tuple):
        return value
    keys = list(LoadCase.model_fields)
    listed = [isinstance(row, list | tuple) and len(row) == len(keys) for row in value]
    return [dict(zip(keys, row, strict=True)) if is_list else row for row, is_list in zip(value, listed, strict=True)]


LoadCases = Annotated[
    tuple[LoadCase, ...],
    Field(min_length=1, max_length=limits.LOADS),
    BeforeValidator(_rows, json_schema_input_type=tuple[LoadCase | list[str | float], ...] | str | dict[str, str]),
]
