"""`pilecheck verify`."""

from typing import Annotated

import typer

from pilecheck.cli.common import Folder, Plugins, echo, load_plugins, plain_errors, progress_bar

MOST_LINES = 200


def verify(
    folder: Folder,
    tolerance: Annotated[float, typer.Option(help="How far a number may move, as a share of its size.")] = 1e-6,
    every: Annotated[
        bool, typer.Option("--all", help=f"List every difference, not only the first {MOST_LINES}.")
    ] = False,
    plugin: Plugins = None,
) -> None:
    """Recompute a report from its stored inputs, and compare."""
    import comparisons

    with plain_errors(), progress_bar() as progress:
        load_plugins(plugin)
        differences = comparisons.verify(folder, tolerance, progress)
    for difference in differences if every else differences[:MOST_LINES]:
        echo(difference)
    if not differences:
        echo(
            f"{folder} stands: its inputs are unchanged, and every number recomputes within {tolerance:g} of its size."
        )
        return
    more = "" if every or len(differences) <= MOST_LINES else " Use --all to list them all."
    echo(f"{folder} does not stand. Differences at a tolerance of {tolerance:g}: {len(differences)}.{more}")
    raise typer.Exit(1)
