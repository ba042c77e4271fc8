"""`pilecheck run`."""

from pathlib import Path

import typer

from pilecheck.cli.common import (
    CaseArgument,
    Methods,
    Out,
    Plugins,
    Units,
    head_start,
    load_plugins,
    plain_errors,
    progress_bar,
    read_case,
    terminal,
)


def run(
    case: CaseArgument, out: Out = None, methods: Methods = None, units: Units = "si", plugin: Plugins = None
) -> None:
    """Cross-check one case: a table here, and a report in DIR."""
    with head_start():
        _run(case, out or Path(f"pilecheck-{case.stem}"), methods, units, plugin)


def _run(case: Path, folder: Path, methods: str | None, units: str, plugin: list[Path] | None) -> None:
    from comparisons.comparison import compare
    from comparisons.drawing.display import Display
    from comparisons.report.disk.folder import check_writable
    from comparisons.report.words.terminal import print_comparison

    with plain_errors():
        load_plugins(plugin)
        inputs, display = read_case(case), Display(units)
        check_writable(folder)
        with progress_bar() as progress:
            comparison = compare(inputs, methods, progress)
        print_comparison(terminal(), comparison, display)
        report = comparison.write(folder, units)
    kept = "" if report.parent == folder else f" (the earlier output in {folder} is kept, and is not of this run)"
    typer.echo(f"\nReport: {report}{kept}")
    raise typer.Exit(comparison.exit_code)
