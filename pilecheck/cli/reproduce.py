"""`pilecheck reproduce`."""

from pathlib import Path

import typer

from pilecheck.cli.common import Out, Units, Verbose, head_start, plain_errors, progress_bar, terminal
lazy from comparisons.drawing.display import Display
lazy from comparisons.papers import reproduction
lazy from comparisons.papers.terminal import print_in_full, print_overview
lazy from comparisons.report.disk.folder import check_writable


def reproduce(out: Out = None, units: Units = "si", verbose: Verbose = False) -> None:
    """Check each paper's tables, and the models against load tests."""
    folder = out or Path("pilecheck-reproduce")
    with plain_errors(), head_start():
        display = Display(units)
        check_writable(folder)
        with progress_bar() as progress:
            outcome = reproduction.reproduce(progress)
        (print_in_full if verbose else print_overview)(terminal(), outcome, display)
        typer.echo(f"\nReport: {outcome.write(folder, units)}")
    raise typer.Exit(outcome.exit_code)
