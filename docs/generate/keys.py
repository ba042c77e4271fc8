"""The keys of each problem, from its schema, and the methods that solve it."""

import inspect
from collections.abc import Iterator
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

import cases
from cases.files import CASE_TYPES
from cases.reading.source import toml
from cases.schema.descriptions import descriptions
from cases.schema.fields import marker, models_in
from cases.schema.measures import Measure
from comparisons.problems import problem_of
from docs.generate import table

_TITLES = {"pile-group": "Pile groups", "composite-ground": "Composite ground", "lateral-pile": "Lateral piles"}
_RECORDS = ("estimated", "placeholders", "fitted")
"""Keys that pilecheck writes itself, and so come last."""


def _within(annotation: Any) -> Iterator[Any]:
    yield annotation
    for argument in get_args(annotation):
        yield from _within(argument)


def _default(name: str, field: FieldInfo) -> str:
    if field.is_required() or name == "problem":
        return "required"
    return "" if field.default_factory or field.default in (None, ()) else f"`{toml(field.default)}`"


def _unit(field: FieldInfo) -> str:
    """That of a bare number. Rows of several measures have none."""
    measures = {part.base for part in (*field.metadata, *_within(field.annotation)) if isinstance(part, Measure)}
    return measures.pop() if len(measures) == 1 and marker(field, Measure) else ""


def _choices(field: FieldInfo) -> str:
    if isinstance(field.annotation, type) or marker(field, Measure):
        return ""
    names = [
        f"`{toml(name)}`"
        for part in _within(field.annotation)
        if get_origin(part) is Literal
        for name in get_args(part)
    ]
    return f" One of {', '.join(names)}." if len(names) > 1 else f" It is {names[0]}." if names else ""


def meanings(case: type[cases.Case], model: type[BaseModel]) -> dict[str, str]:
    """Of each of a model's keys. An observation has one for each quantity that may be observed."""
    found = descriptions(model)
    for name in getattr(model, "value_names", ()):
        found[name] = f"{case.value_quantities[name].label}, at each load."
    for name in getattr(model, "profile_names", ()):
        found[name] = f"{case.profile_quantities[name].label}, at each depth."
    if "unit_shear" in model.model_fields:
        found["unit_shear"] = (
            "The head shear at a load factor of 1. It is recorded where the loads were given as forces."
        )
    return found


def tables(model: type[BaseModel], path: str = "") -> Iterator[tuple[str, type[BaseModel]]]:
    """A model and all those within it, each by its path in a case file. What every case needs comes first."""
    yield path, model
    for name, field in sorted(model.model_fields.items(), key=lambda item: not item[1].is_required()):
        is_list = any(get_origin(part) is tuple for part in _within(field.annotation))
        for inner in dict.fromkeys(models_in(field)):
            yield from tables(inner, f"{path}.{name}{'[]' * is_list}".lstrip("."))


def page(problem: str) -> str:
    """A section for each table of the case file."""
    case, parts = CASE_TYPES[problem], ["A unit is that of a bare number, and `[]` marks a list of tables."]
    for path, model in tables(case):
        fields, known = dict(model.model_fields), meanings(case, model)
        law = fields.pop("law", None)
        parts.append(f'## `{path}` with `law = "{law.default}"`' if law else f"## `{path}`" if path else "## Top level")
        parts.append((inspect.getdoc(model) or "").partition("\n\n")[0] if path else "")
        ordered = sorted(fields.items(), key=lambda item: (_default(*item) != "required", item[0] in _RECORDS))
        rows = [(f"`{n}`", _unit(f), _default(n, f), (known[n] + _choices(f)).replace("*", r"\*")) for n, f in ordered]
        parts.append(table(("Key", "Unit", "Default", "Meaning"), rows))
    return "\n\n".join(parts)


def methods() -> str:
    """A table for each problem."""
    problems = {case.problem: problem_of(case) for case in map(cases.example, cases.example_names())}
    parts = []
    for name, title in _TITLES.items():
        rows = [(f"`{each.name}`", each.label, each.description) for each in problems[name].methods]
        parts += [f"## {title}", table(("Name", "In a report", "What it is"), rows)]
    return "\n\n".join(parts)
