"""Layers from a borehole table, by thickness or by the depths of their tops and bottoms."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from copy import deepcopy
from typing import Any

from pydantic import BaseModel, ValidationError

from cases.errors import InputError
from cases.reading.origin import Origin
from cases.reading.tables.columns import Column, key
from cases.reading.tables.reader import Table, read_table, refuse
from cases.schema import limits
from cases.schema.fields import marker, models_in
from cases.schema.measures import LENGTH, Measure
from cases.schema.messages import as_input_error

SAME = 1e-6


def _columns(model: type[BaseModel]) -> list[Column]:
    """A column for each field. A law's is "shaft.stiffness", or plain "stiffness" where no other has that name."""
    measures: dict[str, Measure | None] = {"top": LENGTH, "bottom": LENGTH}
    for name, field in model.model_fields.items():
        laws = models_in(field)
        nested = {f"{name}.{inner}": marker(f, Measure) for law in laws for inner, f in law.model_fields.items()}
        measures |= nested or {name: marker(field, Measure)}
    leaves = Counter(name.rpartition(".")[2] for name in measures)
    columns = []
    for name, measure in measures.items():
        parent, _, leaf = name.rpartition(".")
        aliases = [leaf] * (leaves[leaf] == 1 and leaf != "n") + [parent] * (leaf == "law")
        columns.append(Column(name, measure, aliases if parent else ()))
    return columns


def _doubtful_headings(table: Table) -> Iterator[str]:
    """Symbols that were not used because they have two meanings, where one of those is a missing input."""
    known = table.headings.keys()
    for heading in table.ignored:
        where = f'{table.name}, column "{heading}"'
        if re.match(r"(?i)e_?s(?![a-z])", heading) and not known & {"modulus", "constrained_modulus"}:
            yield f'{where}: Es may be either modulus; head it "modulus" for Young\'s, or "constrained_modulus"'
        if key(heading) == "n" and "lateral.m" in known and "lateral.n" not in known:
            yield f'{where}: may be an exponent or a blow count; head it "lateral.n" or "SPT N"'


def _fill_thickness(table: Table) -> Iterator[str]:
    """Work out each row's thickness from its depths, and yield each gap, overlap or contradiction."""
    for number, row in table.rows:
        for name in ("top", "bottom", "thickness"):
            if isinstance(row.get(name), str):
                raise InputError(f'{table.at(number, name)}: "{row[name]}" is not a number')
    for name in ("bottom", "top"):
        if all(name in row for _, row in table.rows) and float(table.rows[0][1][name]) >= 0:
            table.rows.sort(key=lambda numbered: float(numbered[1][name]))
    reached = 0.0
    for number, row in table.rows:
        top, bottom, thickness = (
            None if name not in row else float(row.pop(name)) for name in ("top", "bottom", "thickness")
        )
        if top is not None and abs(top - reached) > SAME * max(top, 1):
            fault = (
                "leaves a gap"
                if top > reached
                else "is an overlap"
                if top >= 0
                else "is no depth (they count downward)"
            )
            yield f"{table.at(number, 'top')}: {top:g} m {fault}; this layer must start at {reached:g} m"
        top = reached if top is None else top
        if bottom is None and thickness is None:
            wanted = "bottom" if "bottom" in table.headings else "thickness"
            yield f"{table.at(number, wanted)}: is missing; give a thickness, or a bottom depth"
        elif bottom is not None and bottom <= top:
            yield f"{table.at(number, 'bottom')}: {bottom:g} m must be deeper than the layer's top at {top:g} m"
        elif bottom is not None and thickness is not None and abs(top + thickness - bottom) > SAME * bottom:
            yield f"{table.at(number, 'thickness')}: {thickness:g} m does not fit depths of {top:g} to {bottom:g} m"
        row["thickness"] = thickness if thickness is not None else round((bottom or top) - top, 12)
        reached = top + float(row["thickness"]) if bottom is None else bottom


def _nest(row: Mapping[str, Any], shared: Mapping[str, Any], model: type[BaseModel]) -> dict[str, Any]:
    """A row as a layer's data. A law that is not named is the only one that has the row's columns."""
    layer = deepcopy(dict(shared))
    for name, value in row.items():
        parent, _, leaf = name.rpartition(".")
        holder = layer.setdefault(parent, {}) if parent else layer
        if isinstance(holder, dict):
            holder[leaf] = (
                value.lower() if isinstance(value, str) and parent and value.replace("-", "").isalpha() else value
            )
    for name, field in model.model_fields.items():
        if isinstance(law := layer.get(name), dict) and "law" not in law:
            fitting = [
                each
                for each in models_in(field)
                if "law" in each.model_fields and law.keys() <= each.model_fields.keys()
            ]
            if len(fitting) == 1 and not fitting[0].model_fields["law"].is_required():
                law["law"] = fitting[0].model_fields["law"].default
    return layer


def read_layers(name: str, shared: Mapping[str, Any], model: type[BaseModel], origin: Origin) -> list[BaseModel]:
    """The layers in a file. `shared` holds inputs for every layer whose row leaves them blank."""
    table = read_table(name, origin, _columns(model), words=True)
    if len(table.rows) > limits.LAYERS:
        raise InputError(f"{name}: has more layers than the limit of {limits.LAYERS}")
    refuse(list(_doubtful_headings(table)))
    refuse(list(_fill_thickness(table)))
    layers, problems = [], []
    for number, row in table.rows:
        try:
            layers.append(model.model_validate(_nest(row, shared, model), context=origin))
        except ValidationError as failure:
            for problem in as_input_error(model, failure).problems:
                column, _, message = problem.partition(": ")
                problems.append(f"{table.at(number, column)}: {message}")
    refuse(problems)
    return layers
