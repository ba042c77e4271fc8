"""`pilecheck verify`."""

from typing import Annotated

import typer

from pilecheck.cli.common import Folder, Plugins, echo, load_plugins, plain_errors, progress_bar
lazy from comparisons.recomputing.folder import differences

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
    with plain_errors(), progress_bar() as progress:
        load_plugins(plugin)
        found = differences(folder, tolerance, progress)
    if not found:
        echo(
            f"{folder} stands: its inputs are unchanged, and every number recomputes within {tolerance:g} of its size."
        )
        return
    # What no correction explains comes first, so that a long list of corrected numbers cannot bury it.
    found.sort(key=lambda difference: bool(difference.corrections))
    for difference in found if every else found[:MOST_LINES]:
        echo(str(difference))
    corrected = sum(bool(difference.corrections) for difference in found)
    if corrected == len(found):
        summary = (
            f"is from an earlier release. Its inputs are unchanged, and later corrections move {corrected} of its "
            "numbers. Run its case again for the corrected report."
        )
    else:
        summary = f"does not stand. Differences at a tolerance of {tolerance:g}: {len(found)}."
        if corrected:
            summary += f" Later corrections bear on {corrected} of them."
    more = "" if every or len(found) <= MOST_LINES else " Use --all to list them all."
    echo(f"{folder} {summary}{more}")
    raise typer.Exit(1)
