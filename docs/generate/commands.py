"""The commands and their options, from the command line's own help."""

from typing import Any

import typer.main

from docs.generate import table
from pilecheck.cli.main import app


def _usage(option: Any) -> str:
    if option.param_type_name == "argument":
        return str(option.metavar)
    return str(option.opts[0]) + ("" if option.is_flag else f" {option.metavar or option.name.upper()}")


def _meaning(option: Any) -> str:
    text, _, default = option.help.removesuffix("]").partition("  [default: ")
    default = default or ("" if option.default in (None, False) else str(option.default))
    return str(text + f" By default, {default}." * bool(default))


def page() -> str:
    """A section for each command."""
    root: Any = typer.main.get_command(app)
    parts = []
    for name, command in root.commands.items():
        needed = (_usage(each) for each in command.params if each.required or each.param_type_name == "argument")
        parts += [f"## {name}", command.help, f"```sh\npilecheck {' '.join([name, *needed])}\n```"]
        if command.params:
            parts.append(
                table(("Option", "Meaning"), [(f"`{_usage(each)}`", _meaning(each)) for each in command.params])
            )
    return "\n\n".join(parts)
