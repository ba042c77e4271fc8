"""`pilecheck example`."""

from typing import Annotated

import typer

from pilecheck.cli.common import plain_errors
lazy import cases


def example(name: Annotated[str | None, typer.Argument(metavar="[NAME]", help="The case to print.")] = None) -> None:
    """List the bundled cases and load tests, or print one to start from."""
    with plain_errors():
        if name is not None:
            typer.echo(cases.example(name).origin.content, nl=False)
            return
        for known in *cases.example_names(), *cases.measured_names():
            case = cases.example(known)
            typer.echo(f"{known:30}{case.problem:19}{case.title}")
