"""`pilecheck sweep`."""

from pathlib import Path
from typing import Annotated

import typer

from pilecheck.cli.common import (
    CaseArgument,
    Out,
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
lazy from comparisons.report.disk.folder import INCOMPLETE
lazy from comparisons.studies.sweeps import runner

_RANGES = (
    "An input and its values: LOW:HIGH:COUNT, LOW:HIGH:COUNT:log or A,B,C, with units if need be. Repeat it for a map."
)


def sweep(
    case: CaseArgument,
    vary: Annotated[list[str], typer.Option(metavar="KEY=RANGE", help=_RANGES)],
    samples: Annotated[int | None, typer.Option(metavar="N", help="A Latin hypercube of N points, not a grid.")] = None,
    seed: Annotated[int, typer.Option(help="The seed of the Latin hypercube.")] = 0,
    methods: Annotated[str | None, typer.Option(metavar="A,B", help="The method, then its reference.")] = None,
    quantity: Annotated[str | None, typer.Option(help="The value or profile to compare.")] = None,
    tolerance: Annotated[float | None, typer.Option(help="As a share, such as 0.05.")] = None,
    workers: Annotated[int | None, typer.Option(metavar="N", help="Local processes.  [default: all cores]")] = None,
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler.")] = None,
    out: Out = None,
    units: Units = "si",
    plugin: Plugins = None,
) -> None:
    """Map where a formula holds. The same command resumes."""
    folder = out or Path(f"pilecheck-{case.stem}-sweep")
    with plain_errors(), progress_bar() as progress:
        load_plugins(plugin)
        ranges = varied(vary, "KEY=RANGE, as in pile.length=10:30:5")
        result = runner.sweep(
            read_case(case),
            ranges,
            samples=samples,
            seed=seed,
            methods=methods,
            quantity=quantity,
            tolerance=tolerance,
            workers=workers,
            scheduler=scheduler,
            out=folder,
            units=units,
            progress=progress,
        )
    for statement in result.answer(Display(units)):
        echo(f"{statement.lead}. {statement.text}")
    aside = result.exit_code == 3 and (folder / INCOMPLETE).is_dir()
    echo(f"Report: {(folder / INCOMPLETE if aside else folder) / 'report.html'}")
    raise typer.Exit(result.exit_code)
