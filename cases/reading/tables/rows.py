"""Let a field that holds rows of numbers name a file instead."""

import os
from typing import Any

from pydantic import GetCoreSchemaHandler, GetJsonSchemaHandler
from pydantic_core import CoreSchema, core_schema

from cases.reading.origin import Origin
from cases.reading.tables.columns import Column
from cases.reading.tables.reader import read_table, refuse


class Columns:
    """An annotation for a list of rows, which may then be given as the name of a CSV or xlsx file.

        positions: Annotated[tuple[tuple[X, Y], ...], Columns(Column("x", LENGTH), Column("y", LENGTH))]

    Put it last in the annotation. Every column is required, and the rows arrive in the file's order, in base units.
    """

    def __init__(self, *columns: Column) -> None:
        self.columns = columns

    def _read(self, value: Any, info: core_schema.ValidationInfo) -> Any:
        if not isinstance(value, str | os.PathLike):
            return value
        origin = Origin.of(info.context)
        table = read_table(os.fspath(value), origin, self.columns, positional=True)
        names = [column.name for column in self.columns]
        refuse([f'{table.name}: has no column "{name}"; add it' for name in names if name not in table.headings])
        refuse(
            [f"{table.at(n, name)}: is blank; fill it in" for n, row in table.rows for name in names if name not in row]
        )
        return [[row[name] for name in names] for _, row in table.rows]

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.with_info_before_validator_function(self._read, handler(source))

    def __get_pydantic_json_schema__(self, schema: CoreSchema, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        names = ", ".join(column.name for column in self.columns)
        return {
            "anyOf": [handler(schema), {"type": "string"}],
            "description": f"rows of [{names}], or a CSV or xlsx file",
        }
