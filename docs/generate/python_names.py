"""Every name in an `__all__`, with its arguments and its docstring."""

import inspect
import re
from collections.abc import Iterator
from enum import Enum
from importlib import import_module
from typing import Any

from pydantic import BaseModel

MODULES = "pilecheck", "comparisons", "cases", "cases.tables", "analytic", "fem", "fem.axisymmetric", "meshes"
_OF_A_CASE = "from_data", "to_data", "replace", "warnings", "estimates"
"""A case's other methods serve the solvers."""
_PACKAGES = {name.partition(".")[0] for name in MODULES}


class _Elided:
    def __repr__(self) -> str:
        return "..."


def _arguments(function: Any) -> str:
    """Without `self` or the types. Of a default that is no plain value, only its presence shows."""
    plain = bool | int | float | str | tuple | type(inspect.Parameter.empty) | None
    listed = [
        each.replace(annotation=each.empty, default=each.default if isinstance(each.default, plain) else _Elided())
        for each in inspect.signature(function).parameters.values()
        if each.name != "self" and not each.name.startswith(("_", "stored_"))
    ]
    return str(inspect.Signature(listed))


def _markdown(thing: Any) -> str:
    """A docstring is Markdown already, but for its examples and the stars in its symbols."""
    text = re.sub(r"(?m)^>>> .*(\n.+)*", r"```pycon\n\g<0>\n```", inspect.getdoc(thing) or "")
    return re.sub(r"(?m)^    .*(\n    .*)*", lambda block: f"```text\n{inspect.cleandoc('\n' + block[0])}\n```", text)


def _members(kind: type) -> Iterator[str]:
    ours = [base for base in kind.__mro__ if base.__module__.partition(".")[0] in _PACKAGES]
    for name in dict.fromkeys(name for base in ours for name in vars(base) if not name.startswith("_")):
        if issubclass(kind, BaseModel) and (kind.__name__ != "Case" or name not in _OF_A_CASE):
            continue
        member = inspect.getattr_static(kind, name)
        if (
            hasattr(member, "__get__")
            and not isinstance(member, Enum)
            and inspect.getdoc(member := getattr(kind, name))
        ):
            body = _markdown(member).replace("\n", "\n  ")
            yield f"- **`{name}{_arguments(member) if callable(member) else ''}`**: {body}"


def page() -> str:
    """A section for each module. A name that an earlier one has is not repeated."""
    parts, seen = [], list[Any]()
    for module in map(import_module, MODULES):
        things = {name: getattr(module, name) for name in module.__all__}
        constants = [f"`{name}` is {thing!r}" for name, thing in things.items() if not callable(thing)]
        again = [f"`{name}`" for name, thing in things.items() if thing in seen]
        parts += [f"## {module.__name__}", _markdown(module), f"{', '.join(constants)}." * bool(constants)]
        parts.append(f"It also has {', '.join(again)}, as above." * bool(again))
        for name, thing in ((name, thing) for name, thing in things.items() if callable(thing) and thing not in seen):
            seen.append(thing)
            parts.append(f"### {module.__name__}.{name}")
            if not (inspect.isclass(thing) and issubclass(thing, BaseModel | Enum | Exception)):
                parts.append(f"```python\n{name}{_arguments(thing)}\n```")
            parts += [_markdown(thing), *(_members(thing) if inspect.isclass(thing) else ())]
    return "\n\n".join(filter(None, parts))
