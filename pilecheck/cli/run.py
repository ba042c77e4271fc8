"""`pilecheck run`."""

from pathlib import Path
from typing import Annotated

import typer

from pilecheck.cli.common import (
    CaseArgument,
    Methods,
    Out,
    Plugins,
    Units,
    Verbose,
    echo,
    head_start,
    load_plugins,
    plain_errors,
    progress_bar,
    read_case,
    terminal,
)
lazy from comparisons.comparison import Comparison, compare
lazy from comparisons.drawing.display import Display
lazy from comparisons.report.disk.folder import check_writable
lazy from comparisons.report.words.answer_table import before_checking
lazy from comparisons.report.words.terminal import print_comparison


def run(
    case: CaseArgument,
    out: Out = None,
    methods: Methods = None,
    units: Units = "si",
    plugin: Plugins = None,
    verbose: Verbose = False,
    strict: Annotated[
        bool, typer.Option("--strict", help="Exit with 4 if a limit is exceeded, or a formula is on the unsafe side.")
    ] = False,
) -> None:
    """Cross-check one case: the answer here, and a report in DIR."""
    folder = out or Path(f"pilecheck-{case.stem}")
    with head_start(), plain_errors():
        load_plugins(plugin)
        inputs, display = read_case(case), Display(units)
        check_writable(folder)

        def preview(formula: Comparison) -> None:
            if line := before_checking(formula, display):
                echo(line, err=True)

        with progress_bar() as progress:
            comparison = compare(inputs, methods, progress, preview=preview)
        print_comparison(terminal(), comparison, display, verbose)
        report = comparison.write(folder, units)
    kept = "" if report.parent == folder else f" (the earlier output in {folder} is kept, and is not of this run)"
    typer.echo(f"\nReport: {report}{kept}")
    raise typer.Exit(comparison.strict_exit_code if strict else comparison.exit_code)
