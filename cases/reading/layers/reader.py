"""Layers from a borehole table or an AGS file."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import Any

from pydantic import ValidationError
from pydantic.fields import FieldInfo

from cases.errors import InputError
from cases.reading.account import refuse
from cases.reading.kinds import NO_CONE_TESTS, heads_a_cone_test, is_ags
from cases.reading.layers.ags.layers import read_ags
from cases.reading.layers.assembly import Assembler
from cases.reading.layers.classifying import choose_strata
from cases.reading.layers.extents import fill_thickness, is_one_profile
from cases.reading.origin import Origin
from cases.reading.source import Source
from cases.reading.tables.columns import Column, key
from cases.reading.tables.finding import split_sheet
from cases.reading.tables.reader import read_table
from cases.reading.tables.table import Table
from cases.schema import limits
from cases.schema.fields import marker, models_in
from cases.schema.measures import LENGTH, Measure
from cases.schema.messages import as_input_error
from cases.schema.model import Model
from cases.schema.units import UnitError

_MOST_ROWS = 20 * limits.LAYERS
"""A file may hold many boreholes."""


def _columns(model: type[Model], asked: bool) -> list[Column]:
    """Those that are read on request come last, and take no heading from the others."""
    usual = _columns_of({name: field for name, field in model.model_fields.items() if name not in model.on_request})
    names = {column.name for column in usual}
    return usual + [column for column in _columns_of(model.model_fields) if asked and column.name not in names]


def _columns_of(fields: Mapping[str, FieldInfo]) -> list[Column]:
    """A column for each field. A law's is "shaft.stiffness", or plain "stiffness" where no other has that name."""
    measures: dict[str, Measure | None] = {"top": LENGTH, "bottom": LENGTH}
    for name, field in fields.items():
        laws = models_in(field)
        nested = {f"{name}.{inner}": marker(f, Measure) for law in laws for inner, f in law.model_fields.items()}
        measures |= nested or {name: marker(field, Measure)}
    leaves = Counter(name.rpartition(".")[2] for name in measures)
    columns = []
    for name, measure in measures.items():
        parent, _, leaf = name.rpartition(".")
        aliases = [leaf] * (leaves[leaf] == 1 and leaf != "n") + [parent] * (leaf == "law")
        columns.append(Column(name, measure, aliases if parent else ()))
    return [*columns, Column("borehole")]


def _doubtful_headings(table: Table) -> Iterator[str]:
    """Symbols that were not used because they have two meanings, where one of those is a missing input."""
    known = table.headings.keys() | table.named
    for heading in table.unused:
        where = f'{table.name}, column "{heading}"'
        if re.match(r"(?i)e_?s(?![a-z])", heading) and not known & {"modulus", "constrained_modulus"}:
            mends = f"for Young's, {table.to_read('modulus', heading)}, or else name it constrained_modulus there"
            yield f"{where}: Es may be either modulus; {mends}"
        if key(heading) == "n" and "lateral.m" in known and "lateral.n" not in known:
            mend = table.to_read("lateral.n", heading)
            yield f"{where}: may be an exponent or a blow count; for the exponent, {mend}"


def _options(entry: Mapping[str, Any]) -> tuple[str, Mapping[str, Any]]:
    """The `borehole` and the `strata` that stand beside the file's name."""
    borehole, strata = entry.get("borehole", ""), entry.get("strata", {})
    if isinstance(borehole, bool) or not isinstance(borehole, str | int):
        raise InputError(f'borehole: must be one name in quotes, as in "BH1", not {borehole!s:.60}')
    if not (isinstance(strata, Mapping) and all(isinstance(inputs, Mapping) for inputs in strata.values())):
        raise InputError('strata: must give a table for each name, as in { "Soft CLAY" = { unit_weight = 17 } }')
    return str(borehole), strata


def _columns_or_sheet(table: Table, origin: Origin, columns: Sequence[Column], borehole: str) -> None:
    """A workbook may have a sheet for each borehole, in place of a column."""
    try:
        sheet = read_table(table, origin, columns, words=True, most=_MOST_ROWS, sheet=borehole)
    finally:  # a cone test is named as one, whatever else was wrong with it as a table of layers
        if heads_a_cone_test(table.unused) and not table.headings.keys() & {"top", "bottom", "thickness", "name"}:
            table.unused.clear()
            refuse([f"{table.name}: is a cone test, and {NO_CONE_TESTS}"])
    refuse(list(_doubtful_headings(table)))
    if "borehole" in table.headings or not borehole:
        table.one_borehole(borehole, must_choose=not is_one_profile(table))
    elif sheet.casefold() != borehole.casefold():
        mend = f"drop the key, or {table.to_read('borehole', 'ITS HEADING')}"
        raise InputError(f'{table.name}: has no column "borehole", and no sheet "{borehole}"; {mend}')


def _bad_cells(layer: Mapping[str, Any]) -> Iterator[tuple[str, UnitError]]:
    """The cells of its law that could not be read."""
    for name, law in layer.items():
        if isinstance(law, Mapping):
            yield from ((f"{name}.{leaf}", cell) for leaf, cell in law.items() if isinstance(cell, UnitError))


def _names_one(texts: Iterable[str], model: type[Model]) -> bool:
    return any(key(text).startswith(tuple(map(key, model.on_request))) for text in texts)


def _read(source: Source, model: type[Model], origin: Origin, asked: bool) -> Table:
    """A heading may be what asks for the inputs that are read on request."""
    table, borehole = Table.begin(source, origin), _options(source.rest)[0]
    if is_ags(origin.read(split_sheet(table.name)[0])):
        read_ags(table, origin, borehole, _columns(model, asked))
    else:
        _columns_or_sheet(table, origin, _columns(model, asked), borehole)
    if not (asked or origin.dated) and _names_one(table.unused, model):
        return _read(source, model, origin, asked=True)
    return table


def read_layers(source: Source, model: type[Model], origin: Origin) -> list[Model]:
    """The layers in a file. The other keys beside it, but for `borehole` and `strata`, fill the blanks of every row."""
    strata = _options(source.rest)[1]
    table = _read(source, model, origin, _names_one(chain(source.rest, source.columns, *strata.values()), model))
    if len(table.rows) > limits.LAYERS:
        raise InputError(f"{table.name}: has more layers than the limit of {limits.LAYERS}")
    fill_thickness(table, origin.site.level)
    shared = {name: value for name, value in source.rest.items() if name not in ("borehole", "strata")}
    assembler, layers, problems = Assembler(table, model, shared, strata), [], []
    for (number, row), stratum in zip(table.rows, choose_strata(table, strata), strict=True):
        data = assembler.layer(number, row, stratum)
        if bad := [f"{table.at(number, column)}: {error}" for column, error in _bad_cells(data)]:
            problems += bad
            continue
        try:
            layers.append(model.model_validate(data, context=origin))
        except ValidationError as failure:
            for problem in as_input_error(model, failure).problems:
                column, _, message = problem.partition(": ")
                problems.append(f"{table.at(number, column)}: {message}")
    for doubt in assembler.doubts():
        table.warn(doubt)
    refuse(problems)
    return layers
