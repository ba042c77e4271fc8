"""Describe all that a program can rely on: public names and their arguments, case keys, methods and flags.

At a release, store it with `python -m tests.releases.surface > tests/releases/VERSION/surface.json`.
"""

import dataclasses
import inspect
import json
import pkgutil
import typing
from importlib import import_module, metadata
from importlib.util import find_spec
from pathlib import Path

import typer.main
from pydantic import BaseModel

import cases
import comparisons

PACKAGES = ("pilecheck", "cases", "analytic", "meshes", "fem", "comparisons")


def plain(default):
    """A default as text. Of one that is no plain value, such as a function, only its presence is kept."""
    return repr(default) if isinstance(default, bool | int | float | str | tuple | None) else "..."


def arguments(function):
    """As in "case, refinement=2, *, far=2000.0"."""
    listed = []
    for each in inspect.signature(function).parameters.values():
        if each.kind == each.KEYWORD_ONLY and not any(text.startswith("*") for text in listed):
            listed.append("*")
        stars = {each.VAR_POSITIONAL: "*", each.VAR_KEYWORD: "**"}.get(each.kind, "")
        listed.append(stars + each.name + ("" if each.default is each.empty else f"={plain(each.default)}"))
    return ", ".join(listed)


def models_in(annotation):
    if inspect.isclass(annotation) and issubclass(annotation, BaseModel):
        yield annotation
    for part in typing.get_args(annotation):
        yield from models_in(part)


def keys(model, prefix):
    for name, field in model.model_fields.items():
        yield f"{prefix}.{name}", "key"
        for inner in models_in(field.annotation):
            law = inner.model_fields.get("law")
            yield from keys(inner, f"{prefix}.{name}" + (f"[{law.default}]" if law else ""))


def members(cls, prefix):
    if issubclass(cls, BaseModel):
        yield from keys(cls, prefix)
    elif inspect.isfunction(cls.__init__):
        yield f"{prefix}()", arguments(cls)
    for field in dataclasses.fields(cls) if dataclasses.is_dataclass(cls) else ():
        yield f"{prefix}.{field.name}", "attribute"
    for base in reversed(cls.__mro__):
        for name in vars(base) if base.__module__.partition(".")[0] in PACKAGES else ():
            if not name.startswith(("_", "model_")):
                member = getattr(cls, name)
                yield (
                    (f"{prefix}.{name}()", arguments(member)) if callable(member) else (f"{prefix}.{name}", "attribute")
                )


def exports():
    """Each name in each `__all__`."""
    for package in map(import_module, filter(find_spec, PACKAGES)):
        inner = (found.name for found in pkgutil.walk_packages(package.__path__, f"{package.__name__}."))
        for module_name in package.__name__, *inner:
            if b"\n__all__ = " in Path(find_spec(module_name).origin).read_bytes():  # the rest may load VTK
                module = import_module(module_name)
                yield from ((f"{module_name}.{name}", getattr(module, name)) for name in module.__all__)


def flags():
    (script,) = metadata.entry_points(group="console_scripts", name="pilecheck")
    root = typer.main.get_command(import_module(script.module).app)
    for name, command in {"pilecheck": root, **{f"pilecheck {n}": c for n, c in root.commands.items()}}.items():
        places = [each for each in command.params if each.param_type_name == "argument"]
        yield f"{name}()", ", ".join(each.name + "=..." * (not each.required) for each in places)
        for each in command.params:
            for flag in each.opts if each not in places else ():
                yield f"{name} {flag}", "required" if each.required else plain(each.default)


def surface():
    """What each thing is, by its name. A name that ends in () has its arguments."""
    found = {}
    for name, thing in exports():
        if inspect.isclass(thing):
            found |= {name: "class", **dict(members(thing, name))}
        else:
            found |= {f"{name}()": arguments(thing)} if callable(thing) else {name: "constant"}
    for name in cases.example_names():
        case = cases.example(name)
        found[f"example {name}"] = case.problem
        found |= {f"{case.problem} {each}": "method" for each in comparisons.compare(case, []).problem.names}
        found |= {f"{case.problem} {each}": "result" for each in (*case.value_quantities, *case.profile_quantities)}
    return found | dict(flags())


if __name__ == "__main__":
    print(json.dumps(surface(), indent=0, sort_keys=True))
