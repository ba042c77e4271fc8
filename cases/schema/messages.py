"""Reword pydantic's validation errors as one line each: the field, then the mend."""

import difflib
from collections.abc import Iterable, Sequence
from typing import get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from cases.errors import InputError
from cases.schema.fields import models_in, path_text

Path = tuple[str | int, ...]

_TEMPLATES = {
    "missing": "is missing; add it",
    "greater_than": "must be greater than {gt:g}, not {input}",
    "greater_than_equal": "must be at least {ge:g}, not {input}",
    "less_than": "must be less than {lt:g}, not {input}",
    "less_than_equal": "must be at most {le:g}, not {input}",
    "too_short": "needs at least {min_length} entry",
    "too_long": "has more entries than the limit of {max_length}",
    "tuple_type": "must be a list, as in [1, 2], not {input}",
    "model_type": "must be a table of keys and values, not {input}",
    "model_attributes_type": "must be a table of keys and values, not {input}",
    "string_type": "must be text in quotes, not {input}",
    "union_tag_not_found": "needs the key {discriminator}",
}


class ConflictError(ValueError):
    """Fields that are each valid but do not fit together, as (path below the model, message) pairs."""

    def __init__(self, conflicts: Sequence[tuple[str, str]]) -> None:
        super().__init__("; ".join(f"{path}: {message}" for path, message in conflicts))
        self.conflicts = conflicts


def closest(word: object, choices: Iterable[str]) -> str | None:
    """The choice that `word` is most likely a misspelling of."""
    return next(iter(difflib.get_close_matches(str(word)[:80].strip().lower(), list(choices), n=1)), None)


def suggest(word: object, choices: Iterable[str]) -> str:
    """A "did you mean", or else the choices."""
    choices = list(choices)
    close = closest(word, choices)
    return f'did you mean "{close}"?' if close else f"choose from {some(choices, 40)}"


def some(items: Sequence[object], most: int = 6) -> str:
    """A list for a sentence, cut short where it is long."""
    return ", ".join(map(str, items[:most])) + (f" and {len(items) - most:,} more" if len(items) > most else "")


def _resolve(model: type[BaseModel], location: Path) -> tuple[Path, list[str]]:
    """The path without the tags that pydantic adds for unions, and the keys allowed where it ends."""
    path: list[str | int] = []
    holders, keys = [model], []
    for index, step in enumerate(location):
        if isinstance(step, int):
            path.append(step)
            continue
        keys = [key for holder in holders for key in holder.model_fields]
        tagged = [
            holder
            for holder in holders
            if "law" in holder.model_fields and step in get_args(holder.model_fields["law"].annotation)
        ]
        if tagged:
            holders = tagged
        elif step in keys:
            path.append(step)
            holders = [m for h in holders if step in h.model_fields for m in models_in(h.model_fields[step])]
        elif holders and index == len(location) - 1:
            path.append(step)
    return tuple(path), keys


def _message(error: ErrorDetails, keys: list[str]) -> str:
    context = error.get("ctx", {})
    if error["type"] == "extra_forbidden":
        return f"unknown key; {suggest(error['loc'][-1], keys)}"
    if error["type"] in ("literal_error", "union_tag_invalid"):
        listed = context.get("expected") or context["expected_tags"]
        word = context.get("tag", error["input"])
        choices = [choice.strip(" '") for choice in listed.replace(" or ", ",").split(",")]
        return f'"{word!s:.60}" is not a choice; {suggest(word, choices)}'
    if error["type"] in _TEMPLATES:
        return _TEMPLATES[error["type"]].format(input=f"{error['input']!s:.60}", **context)
    return str(context.get("error", error["msg"]))


def as_input_error(model: type[BaseModel], failure: ValidationError) -> InputError:
    """Every problem that validating `model` found. A misspelt key is not reported again as missing."""
    located = [(error, *_resolve(model, error["loc"])) for error in failure.errors()]
    misspelt = {(*path[:-1], closest(path[-1], keys)) for e, path, keys in located if e["type"] == "extra_forbidden"}
    parents = {path[:depth] for _, path, _ in located for depth in range(len(path))}
    lines = []
    for error, path, keys in located:
        cause = error.get("ctx", {}).get("error")
        if isinstance(cause, ConflictError):
            lines += [f"{path_text((*path, field))}: {message}" for field, message in cause.conflicts]
        elif isinstance(cause, InputError):
            lines += [f"{path_text(path) or 'case'}: {problem}" for problem in cause.problems]
        elif not (
            (error["type"] == "missing" and path in misspelt) or (error["type"] == "too_short" and path in parents)
        ):
            lines.append(f"{path_text(path) or 'case'}: {_message(error, keys)}")
    return InputError(*dict.fromkeys(lines))
