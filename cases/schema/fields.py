"""Look inside input models: which fields they have, of what measure, under what path."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from cases.schema.measures import Measure, Usual


def _parts(annotation: Any) -> Iterator[Any]:
    yield annotation
    for argument in get_args(annotation):
        yield from _parts(argument)


def _first[T](parts: Iterable[Any], kind: type[T]) -> T | None:
    return next((part for part in parts if isinstance(part, kind)), None)


def marker[T](field: FieldInfo, kind: type[T]) -> T | None:
    """The first `kind` in a field's annotation, however deep in unions and tuples."""
    return _first((*field.metadata, *_parts(field.annotation)), kind)


def models_in(field: FieldInfo) -> list[type[BaseModel]]:
    """The models that a field may hold."""
    return [part for part in _parts(field.annotation) if isinstance(part, type) and issubclass(part, BaseModel)]


def holds(field: FieldInfo, kind: type) -> bool:
    """Whether a field may hold a plain type, such as int."""
    return any(part is kind for part in _parts(field.annotation))


def path_steps(text: str) -> list[str | int]:
    """The steps of "layers[0].modulus", or of "layers.0.modulus"."""
    return [int(step) if step.isdecimal() else step for step in re.findall(r"[^.\[\]]+", text)]


def path_text(path: Sequence[str | int]) -> str:
    """("layers", 0, "modulus") as "layers[0].modulus"."""
    return "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in path).lstrip(".")


@dataclass(frozen=True)
class Entry:
    """One input: its path, its value in base units, and whether the user gave it or a default stands.

    For a list of rows, `columns` has the measure and the usual range of each column.
    """

    path: str
    value: Any
    measure: Measure | None
    usual: Usual | None
    given: bool
    columns: tuple[tuple[Measure | None, Usual | None], ...] = ()


def _columns(field: FieldInfo, value: Any) -> tuple[tuple[Measure | None, Usual | None], ...]:
    if not (isinstance(value, tuple) and value and isinstance(value[0], tuple)):
        return ()
    rows = (get_args(part) for part in _parts(field.annotation) if get_origin(part) is tuple)
    row = next((cells for cells in rows if len(cells) == len(value[0]) and ... not in cells), ())
    return tuple((_first(_parts(cell), Measure), _first(_parts(cell), Usual)) for cell in row)


def entries(model: BaseModel, prefix: tuple[str | int, ...] = ()) -> Iterator[Entry]:
    """Every input of a model that has a value, in the order of its fields, but for defaults that few cases use."""
    for name, field in type(model).model_fields.items():
        value = getattr(model, name)
        if name in getattr(model, "unlisted", ()):
            continue
        if isinstance(value, BaseModel):
            yield from entries(value, (*prefix, name))
        elif isinstance(value, tuple) and all(isinstance(item, BaseModel) for item in value):
            for index, item in enumerate(value):
                yield from entries(item, (*prefix, name, index))
        elif value is not None and (name in model.model_fields_set or name not in getattr(model, "on_request", ())):
            markers = marker(field, Measure), marker(field, Usual)
            given = name in model.model_fields_set
            yield Entry(path_text((*prefix, name)), value, *markers, given, _columns(field, value))
