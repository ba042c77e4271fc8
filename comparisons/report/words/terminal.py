"""A comparison on the terminal."""

import io
import re

from rich import box
from rich import table as rich_table
from rich.console import Console
from rich.text import Text

from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.drawing.display import Display
from comparisons.report.words.answer import answer
from comparisons.report.words.answer_table import answer_table
from comparisons.report.words.tables import Table, Tone, main_tables

_STYLES = {"good": "green", "bad": "bold red", "mixed": "yellow", "plain": ""}


def plain(text: str, style: str = "") -> Text:
    """Text that is shown as it is: no markup, and no control codes."""
    return Text(re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", " ", text), style)


def print_table(console: Console, table: Table, apart: bool = False) -> None:
    """Print a table, unless it is empty. With `apart`, a blank line stands before it."""
    shown = rich_table.Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False, collapse_padding=True)
    for index, name in enumerate(table.header):
        shown.add_column(plain(name), justify="right" if index in table.numeric else "left", overflow="fold")
    for row in table.rows:
        shown.add_row(*(plain(cell, _STYLES[table.tones.get(cell, "plain")]) for cell in row))
    for part in (plain("\n" * apart + table.title, "bold"), shown, plain(table.footnote)) if table.rows else ():
        if part:
            console.print(part)


def print_statement(console: Console, lead: str, text: str, tone: Tone) -> None:
    console.print(Text.assemble(plain(f"{lead}. ", f"bold {_STYLES[tone]}"), plain(text)))


def print_comparison(console: Console, comparison: ComparisonRecord, display: Display, verbose: bool = False) -> None:
    """The answer's table and the few lines under it, or else every statement, the values and the worst checks."""
    console.print(plain(comparison.case.title + "\n", "bold underline"))
    print_table(console, answer_table(comparison, display))
    console.print()
    for statement in answer(comparison, display):
        if text := statement.text if verbose else statement.brief:
            print_statement(console, statement.lead, text, statement.tone)
    for table in main_tables(comparison, display) if verbose else ():
        print_table(console, table, apart=True)


def plain_summary(comparison: ComparisonRecord, display: Display, verbose: bool = False) -> str:
    """The same as uncoloured text."""
    stream = io.StringIO()
    console = Console(file=stream, width=120, color_system=None, force_jupyter=False)
    print_comparison(console, comparison, display, verbose)
    return "\n".join(line.rstrip() for line in stream.getvalue().splitlines())
