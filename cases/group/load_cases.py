"""Named load cases on a cap, given as rows or as a table of column loads."""

from collections import Counter
from collections.abc import Mapping, Sequence
from math import fsum
from typing import Annotated, Any, get_args

import numpy as np
from pydantic import BeforeValidator, Field, ValidationInfo, WithJsonSchema

from cases.errors import InputError
from cases.group.cap import IN_LINE, Cap, moments
from cases.group.load_tables.axes import Axes, moved
from cases.group.load_tables.reader import read_load_cases
from cases.group.raft_cap import RaftCap
from cases.parts.loads import NamedLoad
from cases.parts.observations import Observation
from cases.parts.rafts.parts import MOST_COLUMNS, Support
from cases.reading.origin import Origin
from cases.reading.source import Source, file_schema
from cases.schema import limits
from cases.schema.measures import FORCE, MOMENT, Usual
from cases.schema.model import Conflicts, Model

MECHANISM = "and axial forces cannot carry that, so on pinned heads the cap is a mechanism"
OR_FIX = 'or give group.head = "fixed"'
_LISTED = ("name", "load", "moment_x", "moment_y")
"""The order of a row that is given as a list."""


class LoadCase(Model):
    """Forces at the level of the heads, and moments about the axes through their centroid."""

    name: Annotated[str, Field(min_length=1, max_length=100, coerce_numbers_to_str=True)] | None = None
    """Names it in the results."""
    load: Annotated[float, FORCE, Usual(0.1, 1e9)] | None = None
    """The vertical force, negative in uplift."""
    moment_x: Annotated[float, MOMENT] = 0.0
    """A positive one presses down the piles of larger y."""
    moment_y: Annotated[float, MOMENT] = 0.0
    """A positive one presses down the piles of larger x."""
    force_x: Annotated[float, FORCE] = 0.0
    """Along +x. It makes the piles bend."""
    force_y: Annotated[float, FORCE] = 0.0
    """Along +y."""
    torsion: Annotated[float, MOMENT] = 0.0
    """A positive one turns +x toward +y."""
    columns: Annotated[tuple[Support, ...], Field(max_length=MOST_COLUMNS)] = ()
    """On a raft, each column's own actions, in place of the force and the moments."""

    def conflicts(self) -> Conflicts:
        if self.load is None and not self.columns:
            yield "load", "is missing; add it"
        for key in ("load", "moment_x", "moment_y") if self.columns else ():
            if getattr(self, key):
                yield key, "is the sum of the columns' own; give only one of the two"

    def as_load(self, number: int, centroid: Sequence[float] = (0.0, 0.0)) -> NamedLoad:
        """Any columns are summed about the piles' `centroid`."""
        parts = [moved(each.model_dump(), each.x - centroid[0], each.y - centroid[1]) for each in self.columns]
        force, *vertical = (
            fsum(part[key] for part in parts) + (getattr(self, key) or 0.0) for key in ("load", "moment_x", "moment_y")
        )
        return NamedLoad(force, self.name or str(number), number, *vertical, self.force_x, self.force_y, self.torsion)


def moment_conflicts(loads: Sequence[float], cap: Cap, diameter: float) -> Conflicts:
    """Moments that a cap cannot carry on piles whose heads take none."""
    for load in (load for load in loads if isinstance(load, NamedLoad)):
        key, lever = f"load_cases[{load.number - 1}]", max(abs(load) * diameter, float(np.hypot(*moments(load))))
        if moments(load).any() and not (cap.rigid or isinstance(cap, RaftCap)):
            yield key, 'has a moment, which needs group.cap = "rigid"; a flexible cap shares the force by group.shares'
        elif (moment := cap.unsupported(moments(load))) > IN_LINE * lever:
            where = "on the only pile" if len(cap.points) == 1 else "about the line of the piles"
            yield key, f"has a moment of {moment:.4g} kN*m {where}, {MECHANISM}; remove it, {OR_FIX}"
        elif load.torsion and cap.leaves_out_bending and len(cap.points) == 1:
            yield key, f"has torsion on the only pile, {MECHANISM}; remove it, {OR_FIX}"


def load_case_conflicts(loads: Sequence[float], seen: Sequence[Observation]) -> Conflicts:
    """Names that repeat, and observed loads that name no one load case."""
    named = [load for load in loads if isinstance(load, NamedLoad)]
    for name, count in Counter(load.name for load in named).items():
        if count > 1:
            yield "load_cases", f'has {count} rows named "{name}"; give each its own name, and only this cap\'s rows'
    for index, observation in enumerate(seen if named else ()):
        for force in (force for force in (*(observation.loads or ()), observation.load) if force):
            if loads.count(force) != 1:
                mend = "give the force of exactly one load case, or a value for each load case and no loads"
                yield f"observations[{index}]", f"its load of {force:g} kN does not tell the load case; {mend}"
                break


def _rows(value: Any, info: ValidationInfo) -> Any:
    """Takes a file, or rows that are each a table of keys or a list."""
    if Source.is_named(value):
        group = info.data.get("group")  # a group that is not valid has an error of its own
        if group and any(group.eccentricity) and isinstance(value, Mapping) and "origin" in value:
            raise InputError("origin: says where the load acts, and so does group.eccentricity; give only one")
        return read_load_cases(value, Origin.of(info.context), group.points() if group else np.zeros((1, 2)))
    if not isinstance(value, list | tuple):
        return value
    listed = [isinstance(row, list | tuple) and len(row) == len(_LISTED) for row in value]
    return [dict(zip(_LISTED, row, strict=True)) if plain else row for row, plain in zip(value, listed, strict=True)]


_BESIDE_FILE = {
    "axes": {"enum": list(get_args(Axes)), "description": "the table's right-handed axes"},
    "reactions": {"type": "boolean", "description": "whether the forces act on the structure"},
    "origin": {"type": "array", "minItems": 2, "maxItems": 2, "description": "[x, y] about which moments are given"},
}
_FILE = Annotated[str, WithJsonSchema(file_schema(**_BESIDE_FILE))]
LoadCases = Annotated[
    tuple[LoadCase, ...],
    Field(min_length=1, max_length=limits.LOADS),
    BeforeValidator(_rows, json_schema_input_type=tuple[LoadCase | list[str | float], ...] | _FILE),
]
