"""Let a field that holds rows of numbers name a file instead."""

import os
from collections.abc import Mapping, Sequence
from typing import Any

from pydantic import GetCoreSchemaHandler, GetJsonSchemaHandler
from pydantic_core import CoreSchema, core_schema

from cases.errors import InputError
from cases.reading.origin import Origin
from cases.reading.source import Source, file_schema
from cases.reading.tables.columns import Column
from cases.reading.tables.levels import check_depths, to_depths
from cases.reading.tables.pooling import check_one_test
from cases.reading.tables.reader import read_table
from cases.reading.tables.table import Table
from cases.schema import limits


class Columns:
    """An annotation for a list of rows, which may then be given as a CSV or xlsx file.

        positions: Annotated[tuple[tuple[X, Y], ...], Columns(Column("x", LENGTH), Column("y", LENGTH))]

    Put it last in the annotation. Every column is required, and the rows arrive in the file's order, in base units.
    More than `most` rows are refused before they are converted.
    """

    def __init__(self, *columns: Column, most: int = limits.TABLE_ROWS) -> None:
        self.columns, self.most = columns, most

    def table(
        self,
        name: str | os.PathLike[str] | Mapping[str, Any],
        key: str,
        origin: Origin,
        optional: Sequence[Column] = (),
        on_request: Sequence[Column] = (),
    ) -> Table:
        """The file that the input `key` names. An `optional` column of numbers may be absent, but not partly blank."""
        names, table = [column.name for column in self.columns], Table.begin(Source.of(name, key), origin)
        label = [Column("test")] if {"load", "depth"} & set(names) else []
        known = [*self.columns, *optional, *label]
        read_table(table, origin, known, positional=self.columns, on_request=on_request, most=self.most)
        table.refuse_several("test", list(table.by_label("test")), "records")
        to_depths(table, origin.site.level)
        table.require(names + [column.name for column in optional if column.measure and column.name in table.headings])
        check_one_test(table, names[-1])
        check_depths(table)
        return table

    def _read(self, value: Any, info: core_schema.ValidationInfo) -> Any:
        if isinstance(value, list | tuple) and len(value) > self.most:
            raise InputError(f"has more entries than the limit of {self.most}")
        if not Source.is_named(value):
            return value
        table = self.table(value, info.field_name or "", Origin.of(info.context))
        return [[row[column.name] for column in self.columns] for _, row in table.rows]

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.with_info_before_validator_function(self._read, handler(source))

    def __get_pydantic_json_schema__(self, schema: CoreSchema, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        names = ", ".join(column.name for column in self.columns)
        return {
            "anyOf": [handler(schema), *file_schema()["anyOf"]],
            "description": f"rows of [{names}], or a CSV or xlsx file",
        }
