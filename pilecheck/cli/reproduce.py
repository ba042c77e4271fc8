"""`pilecheck reproduce`."""

from pathlib import Path

import typer

from pilecheck.cli.common import Out, Units, head_start, plain_errors, progress_bar, terminal


def reproduce(out: Out = None, units: Units = "si") -> None:
    """Check each paper's tables, and the models against load tests."""
    from comparisons.drawing.display import Display
    from comparisons.papers import reproduction
    from comparisons.report.disk.folder import check_writable
    from comparisons.report.words.tables import Table
    from comparisons.report.words.terminal import plain, print_comparison, print_table

    folder, console = out or Path("pilecheck-reproduce"), terminal()
    with plain_errors(), head_start():
        display = Display(units)
        check_writable(folder)
        with progress_bar() as progress:
            outcome = reproduction.reproduce(progress)
        for comparison in outcome.comparisons.values():
            print_comparison(console, comparison, display, checks=False)
            console.print()
        claims = outcome.table(display)
        print_table(console, Table(claims.title, claims.header[:-1], [row[:-1] for row in claims.rows], claims.numeric))
        for paper, *_, verdict, cause in claims.rows:
            if verdict != "reproduced":
                console.print(plain(f"{paper}, {verdict}. {cause}"))
        console.print()
        print_table(console, outcome.measured_table(display))
        typer.echo(f"\nReport: {outcome.write(folder, units)}")
    raise typer.Exit(outcome.exit_code)
