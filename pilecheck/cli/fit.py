"""`pilecheck fit`."""

from pathlib import Path
from typing import Annotated

import typer

from pilecheck.cli.common import (
    CaseArgument,
    Plugins,
    Units,
    echo,
    load_plugins,
    plain_errors,
    progress_bar,
    read_case,
    varied,
)
lazy from comparisons.drawing.display import Display
lazy from comparisons.report.exports.provenance import FITTED_FILE
lazy from comparisons.studies.fits import answer, runner

_BOUNDS = (
    "An input and its bounds, with units if need be. 0.5x:2x is a factor on the case's values. Repeat it for more."
)
_HELD = "A source, or loads as LOW:HIGH with either end open, whose readings are predicted and not fitted."


def fit(
    case: CaseArgument,
    vary: Annotated[list[str], typer.Option(metavar="KEY=LOW:HIGH", help=_BOUNDS)],
    method: Annotated[
        str | None, typer.Option("--method", "--methods", metavar="NAME", help="The method.  [default: the first]")
    ] = None,
    hold_out: Annotated[list[str] | None, typer.Option(metavar="READINGS", help=_HELD)] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="The output folder.  [default: pilecheck-NAME-fit]")
    ] = None,
    units: Units = "si",
    plugin: Plugins = None,
) -> None:
    """Fit inputs to a case's observations, as to a load test."""
    folder = out or Path(f"pilecheck-{case.stem}-fit")
    with plain_errors(), progress_bar() as progress:
        load_plugins(plugin)
        ranges = varied(vary, "KEY=LOW:HIGH, as in layers[0].modulus=5000:50000")
        result = runner.fit(
            read_case(case), ranges, method=method, hold_out=hold_out or (), out=folder, units=units, progress=progress
        )
    for lead, text in answer.summary(result, Display(units)):
        echo(f"{lead}. {text}")
    echo(f"Fitted case: {folder / FITTED_FILE}")
    echo(f"Report: {folder / 'report.html'}")
