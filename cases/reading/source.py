"""A file as a case names it, with what the case states about it: `columns`, `where` and `range`."""

import json
import os
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

from cases.errors import InputError
from cases.schema import limits
from cases.schema.messages import suggest

KEYS = ("file", "columns", "where", "range")
_RANGE = re.compile(r"(?i)\$?([a-z]{0,3})\$?([1-9]\d{0,6}|)\s*:\s*\$?([a-z]{0,3})\$?([1-9]\d{0,6}|)")
_SINGLE = {"type": ["string", "number"]}
JSON_SCHEMA: dict[str, Any] = {
    "file": {"type": "string", "description": "a CSV or xlsx file, or for layers an AGS file or a cone test"},
    "columns": {
        "type": "object",
        "additionalProperties": {"type": ["string", "integer", "boolean", "object"]},
        "description": 'the heading of each input, as in { load = "-FY" }',
    },
    "where": {
        "type": "object",
        "additionalProperties": {"anyOf": [_SINGLE, {"type": "array", "items": _SINGLE}]},
        "description": 'the rows to read, as in { Joint = "7" }',
    },
    "range": {"type": "string", "description": 'the cells to read, as in "B3:H40"'},
}


def file_schema(**more: Any) -> dict[str, Any]:
    """The JSON Schema of a file's name, alone or in a table with these keys and any `more`."""
    stated = {"type": "object", "properties": JSON_SCHEMA | more, "required": ["file"]}
    return {"anyOf": [JSON_SCHEMA["file"], stated]}


def toml(value: Any) -> str:
    """A value as a case file gives it, on one line."""
    if isinstance(value, Mapping):
        names = (name if re.fullmatch(r"[A-Za-z\d_-]+", name) else toml(name) for name in value)
        return f"{{ {', '.join(f'{name} = {toml(each)}' for name, each in zip(names, value.values(), strict=True))} }}"
    return json.dumps(value, ensure_ascii=False, default=str)


def letters(place: int) -> str:
    """A spreadsheet's name for a column, from 0."""
    return (letters(place // 26 - 1) if place >= 26 else "") + chr(ord("A") + place % 26)


def _place(name: str) -> int:
    return sum(26**power * (ord(letter) - ord("A") + 1) for power, letter in enumerate(reversed(name.upper()))) - 1


@dataclass(frozen=True)
class Box:
    """A block of cells: its places from 0, and its rows from 1 as the file numbers them."""

    places: range = range(limits.TABLE_COLUMNS)
    rows: range = range(1, 10**8)

    @classmethod
    def of(cls, text: object) -> Box:
        """From "B3:H40". Either end may lack its row or its column, as in "B3:H" or "3:40"."""
        if isinstance(text, str) and text.strip(" :") and (parts := _RANGE.fullmatch(text.strip())):
            left, top, right, bottom = parts.groups()
            places = range(_place(left or "A"), _place(right) + 1 if right else cls.places.stop)
            if places and (rows := range(int(top or 1), int(bottom) + 1 if bottom else cls.rows.stop)):
                return cls(places, rows)
        raise InputError(
            f'range: must run from the top left cell to the bottom right, as in "B3:H40", not {text!s:.60}'
        )


def _columns(given: object, parent: str = "") -> dict[str, str | bool]:
    """TOML reads `shaft.law = "Law"` as a table within a table, which is flattened here."""
    if not isinstance(given, Mapping):
        raise InputError(f'columns: must give the heading of each input, as in {{ load = "FZ" }}, not {given!s:.60}')
    columns: dict[str, str | bool] = {}
    for name, heading in given.items():
        if isinstance(heading, Mapping):
            columns |= _columns(heading, f"{parent}{name}.")
        elif heading is False or (isinstance(heading, str) and heading.strip()):
            columns[f"{parent}{name}"] = heading and " ".join(heading.split())
        elif isinstance(heading, int) and heading is not True and heading:
            columns[f"{parent}{name}"] = f"{'-' * (heading < 0)}#{abs(heading)}"
        else:
            raise InputError(f"columns.{parent}{name}: must be a heading in quotes, a column's number from 1, or false")
    return columns


def _where(given: object) -> dict[str, list[str | float]]:
    if isinstance(given, Mapping):
        where = {str(name): list(each) if isinstance(each, list | tuple) else [each] for name, each in given.items()}
        values = [value for each in where.values() for value in each]
        if all(where.values()) and all(isinstance(value, str | int | float) for value in values):
            return where
    raise InputError(f'where: must give a value or a list for each heading, as in {{ Joint = "7" }}, not {given!s:.60}')


@dataclass(frozen=True)
class Source:
    """The file of the input `key`. `entry` is the table that names it, and is empty where the name stands alone."""

    file: str
    key: str = ""
    columns: Mapping[str, str | bool] = field(default_factory=dict)
    where: Mapping[str, list[str | float]] = field(default_factory=dict)
    box: Box = Box()
    entry: Mapping[str, Any] = field(default_factory=dict)

    @staticmethod
    def is_named(value: object) -> bool:
        """Whether an input is given as a file."""
        return isinstance(value, str | os.PathLike) or (isinstance(value, Mapping) and bool(value.keys() & KEYS))

    @classmethod
    def of(cls, value: Any, key: str, more: Collection[str] | None = ()) -> Source:
        """From a name, or a table with `file`. That may have `more` keys, or with None any, for the caller to judge."""
        if not isinstance(value, Mapping):
            return cls(os.fspath(value), key)
        for name in (name for name in value if more is not None and name not in (*KEYS, *more)):
            raise InputError(f"{name}: unknown key; {suggest(name, [*KEYS, *(more or ())])}")
        if not isinstance(file := value.get("file"), str | os.PathLike):
            raise InputError("file: must be the name of a file, in quotes; add it")
        box = Box.of(value["range"]) if "range" in value else Box()
        return cls(os.fspath(file), key, _columns(value.get("columns", {})), _where(value.get("where", {})), box, value)

    @property
    def rest(self) -> dict[str, Any]:
        """The other keys beside `file`."""
        return {name: value for name, value in self.entry.items() if name not in KEYS}

    @property
    def label(self) -> str:
        """The file's name, with what tells this part of it from another."""
        parts = [f"{name} {' or '.join(map(str, values))}" for name, values in self.where.items()]
        parts += [self.entry["range"]] if "range" in self.entry else []
        parts += [str(heading) for heading in self.columns.values() if heading and self.key != "layers"]
        return f"{self.file} ({', '.join(parts)})" if parts else self.file

    def mend(self, **keys: Any) -> str:
        """The words that tell a user to state these keys, with the line to write."""
        if not self.entry:
            return f"write {self.key} = {toml({'file': self.file} | keys)}"
        given = {"columns": self.columns, "where": self.entry.get("where", {})}
        merged = {name: {**given[name], **value} if name in given else value for name, value in keys.items()}
        return f"write {' and '.join(f'{name} = {toml(value)}' for name, value in merged.items())} beside file"
