"""`pilecheck new`."""

from typing import Annotated

import typer

from pilecheck.cli.common import plain_errors
lazy from cases.errors import InputError
lazy from cases.schema.measures import LENGTH
lazy from cases.schema.units import UnitError
lazy from cases.starting.case import start


def new(
    problem: Annotated[str, typer.Argument(metavar="PROBLEM", help="pile-group, composite-ground or lateral-pile.")],
    site: Annotated[
        str, typer.Option(metavar="FILE", help="A borehole log or a cone test: AGS, GEF, BRO-XML or a table.")
    ],
    borehole: Annotated[str | None, typer.Option(metavar="NAME", help="Which one, if the file has several.")] = None,
    piles: Annotated[str | None, typer.Option(metavar="FILE", help="A pile schedule.")] = None,
    loads: Annotated[str | None, typer.Option(metavar="FILE", help="A table of load cases.")] = None,
    water_table: Annotated[str | None, typer.Option(metavar="DEPTH", help="In place of the log's.")] = None,
    energy_ratio: Annotated[
        str | None, typer.Option(metavar="N%", help="The SPT hammer's, in place of the log's.")
    ] = None,
) -> None:
    """Print a case to edit, with its layers estimated from a site investigation."""
    with plain_errors():
        try:
            depth = None if water_table is None else LENGTH.read(water_table)
        except UnitError as error:
            raise InputError(f"--water-table: {error}") from None
        text, problems = start(problem, site, borehole, piles, loads, depth, energy_ratio)
        typer.echo(text.encode(errors="replace"), nl=False)
        if problems:
            raise InputError("the case is printed, and will run once these are mended in it:", *problems)
