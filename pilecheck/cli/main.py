"""Put the subcommands together, and run them."""

import atexit
import gc
import io
import os
import sys
from typing import Annotated

import typer

from cases.printable import STAND_INS
from pilecheck import __version__
from pilecheck.cli import check, example, fit, new, reproduce, run, schema, solids, sweep, verify, view

app = typer.Typer(
    help="Cross-check closed-form pile calculations against finite elements.\n\n"
    "Exit codes: 0 done; 1 a verification failed or a difference was found; 2 bad input; 3 no solution.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
_STUDIES, _AIDS = (sweep.sweep, fit.fit, solids.solids), (example.example, schema.schema)
for command in (new.new, check.check, run.run, reproduce.reproduce, verify.verify, view.view, *_STUDIES, *_AIDS):
    app.command()(command)


def _print_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"pilecheck {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version and exit.")
    ] = False,
) -> None:
    """The options that stand before a subcommand."""


def main() -> None:
    """Run the command line. A terminal that cannot show a character gets a stand-in for it."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=STAND_INS)
    if "OMP_NUM_THREADS" not in os.environ:  # one core is left to the child, or BLAS would wait on it
        os.environ.setdefault("OPENBLAS_NUM_THREADS", str(max((os.process_cpu_count() or 1) - 1, 1)))
    atexit.register(gc.freeze)  # or the exit searches every object for garbage, several times
    app(prog_name="pilecheck")
