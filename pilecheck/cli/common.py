"""What the subcommands share: options, error handling and the progress bar."""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated
lazy import runpy
lazy import time

import typer
lazy from rich.console import Console
lazy from rich.progress import Progress

lazy import cases
lazy from cases.errors import InputError, PilecheckError
lazy from cases.parts.case import Case
lazy from comparisons.views import rendering

_OBJECTS_BETWEEN_COLLECTIONS = 100_000
"""At Python's own 700, a fifth of a short run goes on searching the objects that imports make."""

CaseArgument = Annotated[Path, typer.Argument(metavar="CASE", help="A case file, or the name of a bundled case.")]
Out = Annotated[Path | None, typer.Option(metavar="DIR", help="The output folder.  [default: pilecheck-NAME]")]
Units = Annotated[str, typer.Option(metavar="si|us", help="The units shown. results.json is always in kN, m and kPa.")]
Methods = Annotated[
    str | None, typer.Option(metavar="A,B", help='Methods or families to run; "default" and "all" are shorthands.')
]
Verbose = Annotated[bool, typer.Option("--verbose", "-v", help="Print the full text: every gap, cause and value.")]
Folder = Annotated[Path, typer.Argument(metavar="DIR", help="A folder that run, reproduce or fit wrote.")]
Plugins = Annotated[
    list[Path] | None, typer.Option(metavar="FILE.py", help="Run a Python file that registers a method of your own.")
]


def echo(line: str, err: bool = False) -> None:
    """Print one line that may hold text from a file, without its control codes."""
    typer.echo("".join(character if character.isprintable() else " " for character in line), err=err)


@contextmanager
def plain_errors() -> Iterator[None]:
    """Turn an expected error into its message and its exit code."""
    try:
        yield
    except PilecheckError as error:
        for line in str(error).splitlines():
            echo(f"error: {line}", err=True)
        raise typer.Exit(error.exit_code) from None
    except BrokenPipeError:  # the reader has had enough, as head does, and typer ends quietly
        raise
    except OSError as error:
        echo(f"error: {error}; check the disk's free space and the file's permissions", err=True)
        raise typer.Exit(PilecheckError.exit_code) from None


@contextmanager
def head_start() -> Iterator[None]:
    """For a command that ends in a report: a child starts on another core, and garbage is sought less often."""
    usual = gc.get_threshold()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    try:
        with rendering.standby():
            yield
    finally:
        gc.set_threshold(*usual)


def terminal() -> Console:
    """Standard output. Piped, it is wide enough that tables do not wrap."""
    console = Console(highlight=False)
    return console if console.is_terminal else Console(highlight=False, width=170)


@contextmanager
def progress_bar() -> Iterator[Callable[[str, float], None]]:
    """A bar on a terminal. Elsewhere, a line every ten seconds."""
    console, last = Console(stderr=True, highlight=False), time.monotonic()
    with Progress(console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task("starting", total=1.0)

        def advance(name: str, share: float) -> None:
            nonlocal last
            bar.update(task, description=name, completed=share)
            if not console.is_terminal and time.monotonic() - last > 10:
                console.print(f"{name}: {share:.0%}", markup=False)
                last = time.monotonic()

        yield advance


def read_case(path: Path) -> Case:
    """A case file or, where no such file exists, the bundled case of that name."""
    bundled = str(path) in (*cases.example_names(), *cases.measured_names()) and not path.is_file()
    return cases.example(str(path)) if bundled else cases.load(path)


def varied(options: list[str], form: str) -> dict[str, str]:
    """Each key of the --vary options with its range. `form` shows how one is written."""
    ranges = {key.strip(): spread for key, _, spread in (text.partition("=") for text in options)}
    if len(ranges) < len(options) or not all(ranges.values()):
        raise InputError(f"--vary: write {form}, and give each key once")
    return ranges


def load_plugins(files: list[Path] | None) -> None:
    """Run the files that the user named with --plugin."""
    for file in files or ():
        try:
            runpy.run_path(str(file))
        except Exception as error:
            raise InputError(f"--plugin {file}: failed with {type(error).__name__}: {error}") from None
