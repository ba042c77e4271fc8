"""Look inside input models: which fields they have, of what measure, under what path."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar, get_args

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from cases.measures import Measure, Usual

T = TypeVar("T")


def _parts(annotation: Any) -> Iterator[Any]:
    yield annotation
    for argument in get_args(annotation):
        yield from _parts(argument)


def marker(field: FieldInfo, kind: type[T]) -> T | None:
    """The first `kind` in a field's annotation, however deep in unions and tuples."""
    return next((part for part in (*field.metadata, *_parts(field.annotation)) if isinstance(part, kind)), None)


def models_in(field: FieldInfo) -> list[type[BaseModel]]:
    """The models that a field may hold."""
    return [part for part in _parts(field.annotation) if isinstance(part, type) and issubclass(part, BaseModel)]


def path_text(path: Sequence[str | int]) -> str:
    """("layers", 0, "modulus") as "layers[0].modulus"."""
    return "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in path).lstrip(".")


@dataclass(frozen=True)
class Entry:
    """One input: its path, its value in base units, and whether the user gave it or a default stands."""

    path: str
    value: Any
    measure: Measure | None
    usual: Usual | None
    given: bool


def entries(model: BaseModel, prefix: tuple[str | int, ...] = ()) -> Iterator[Entry]:
    """Every input of a model that has a value, in the order of its fields."""
    for name, field in type(model).model_fields.items():
        value = getattr(model, name)
        if isinstance(value, BaseModel):
            yield from entries(value, (*prefix, name))
        elif isinstance(value, tuple) and all(isinstance(item, BaseModel) for item in value):
            for index, item in enumerate(value):
                yield from entries(item, (*prefix, name, index))
        elif value is not None:
            given = name in model.model_fields_set
            yield Entry(path_text((*prefix, name)), value, marker(field, Measure), marker(field, Usual), given)
