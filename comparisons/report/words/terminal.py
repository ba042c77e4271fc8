"""A comparison on the terminal."""

import io
import re
from itertools import zip_longest

from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.drawing.display import Display
from comparisons.report.words.answer import answer
from comparisons.report.words.answer_table import answer_table
from comparisons.report.words.tables import Table, Tone, main_tables

_GAP = 2
_STYLES = {"good": "green", "bad": "bold red", "mixed": "yellow", "plain": ""}


def plain(text: str, style: str = "") -> Text:
    """Text that is shown as it is: no markup, and no control codes."""
    return Text(re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", " ", text), style)


def _widths(table: Table, room: int) -> list[int]:
    """Each column's, narrowed until all fit the `room`, but never so far that a number or a word would be split."""
    columns = list(zip(table.header, *table.rows, strict=True))
    widths = [max(map(cell_len, column)) for column in columns]
    least = [max(map(cell_len, " ".join(column).split()), default=0) for column in columns]
    while sum(widths) + _GAP * (len(widths) - 1) > room and widths != least:
        widths[max(range(len(widths)), key=lambda index: widths[index] - least[index])] -= 1
    return widths


def print_table(console: Console, table: Table, apart: bool = False) -> None:
    """Print a table, unless it is empty. With `apart`, a blank line stands before it."""
    if not table.rows:
        return
    widths, lines = _widths(table, console.width), list[Text]()
    for row in table.header, ["─" * width for width in widths], *table.rows:
        cells = []
        for index, (cell, width) in enumerate(zip(row, widths, strict=True)):
            text = plain(cell, "bold" if row is table.header else _STYLES[table.tones.get(cell, "plain")])
            cells.append(text.wrap(console, width or 1, justify="right" if index in table.numeric else "left"))
        blanks = [Text(" " * (width or 1)) for width in widths]
        for parts in zip_longest(*cells):
            lines.append(Text(" " * _GAP).join(part or blank for part, blank in zip(parts, blanks, strict=True)))
            lines[-1].rstrip()
    console.print(plain("\n" * apart + table.title, "bold"))
    console.print(*lines, sep="\n", soft_wrap=True)
    if table.footnote:
        console.print(plain(table.footnote))


def print_statement(console: Console, lead: str, text: str, tone: Tone) -> None:
    console.print(Text.assemble(plain(f"{lead}. ", f"bold {_STYLES[tone]}"), plain(text)))


def print_comparison(console: Console, comparison: ComparisonRecord, display: Display, verbose: bool = False) -> None:
    """The answer's table and the few lines under it, or else every statement, the values and the worst checks.

    Methods that give no design quantity have their values in place of the table.
    """
    console.print(plain(comparison.case.title + "\n", "bold underline"))
    print_table(console, answer_table(comparison, display))
    console.print()
    for statement in answer(comparison, display):
        if text := statement.text if verbose else statement.brief:
            print_statement(console, statement.lead, text, statement.tone)
    for table in main_tables(comparison, display)[: None if verbose else 0 if comparison.answer else 1]:
        print_table(console, table, apart=True)


def plain_summary(comparison: ComparisonRecord, display: Display, verbose: bool = False) -> str:
    """The same as uncoloured text."""
    stream = io.StringIO()
    console = Console(file=stream, width=120, color_system=None, force_jupyter=False)
    print_comparison(console, comparison, display, verbose)
    return "\n".join(line.rstrip() for line in stream.getvalue().splitlines())
