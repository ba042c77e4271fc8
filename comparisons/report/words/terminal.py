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
from comparisons.report.words.tables import Table, main_tables

_STYLES = {"good": "green", "bad": "red", "mixed": "yellow", "plain": ""}
_VERDICTS = {"pass": "green", "within": "green", "fail": "bold red", "outside": "yellow", "undecided": "yellow"}


def plain(text: str, style: str = "") -> Text:
    """Text that is shown as it is: no markup, and no control codes."""
    return Text(re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", " ", text), style)


def print_table(console: Console, table: Table) -> None:
    """Print a table, unless it is empty."""
    shown = rich_table.Table(
        title=plain(table.title, "bold"), title_justify="left", box=box.SIMPLE_HEAD, pad_edge=False
    )
    shown.caption, shown.caption_justify = plain(table.footnote) if table.footnote else None, "left"
    for index, name in enumerate(table.header):
        shown.add_column(plain(name), justify="right" if index in table.numeric else "left", overflow="fold")
    for row in table.rows:
        shown.add_row(*(plain(cell, _VERDICTS.get(cell, "")) for cell in row))
    if table.rows:
        console.print(shown)


def print_comparison(console: Console, comparison: ComparisonRecord, display: Display, checks: bool = True) -> None:
    """The values at the governing load, the worst checks, and the answer last, where the eye lands."""
    console.print(plain(comparison.case.title + "\n", "bold underline"))
    for table in main_tables(comparison, display)[: None if checks else 1]:
        print_table(console, table)
    for statement in answer(comparison, display):
        console.print(
            Text.assemble(plain(f"{statement.lead}. ", f"bold {_STYLES[statement.tone]}"), plain(statement.text))
        )
    for warning in comparison.warnings:
        console.print(Text.assemble(("Warning. ", "bold yellow"), plain(warning)))


def plain_summary(comparison: ComparisonRecord) -> str:
    """The values and the answer, as uncoloured text."""
    stream = io.StringIO()
    console = Console(file=stream, width=110, color_system=None, force_jupyter=False)
    print_comparison(console, comparison, Display(), checks=False)
    return "\n".join(line.rstrip() for line in stream.getvalue().splitlines())
