"""`pilecheck solids`."""

from typing import Annotated

import typer

from pilecheck.cli.common import Units, plain_errors, progress_bar, terminal
lazy from comparisons.drawing.display import Display
lazy from comparisons.papers.solids import solids_table
lazy from comparisons.report.words.terminal import print_table

Names = Annotated[list[str] | None, typer.Argument(metavar="[NAME]...", help="Only those whose names start so.")]


def solids(names: Names = None, units: Units = "si") -> None:
    """Recompute the 3D solids that the manual quotes. All of them take about a quarter of an hour."""
    with plain_errors():
        with progress_bar() as progress:
            table = solids_table(names or (), Display(units), progress)
        print_table(terminal(), table)
