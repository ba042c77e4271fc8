"""summary.md: the answer and the main tables, to paste into a paper."""

import re
from collections.abc import Iterable

from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.drawing.display import Display
from comparisons.report.words.answer import answer
from comparisons.report.words.answer_table import answer_table
from comparisons.report.words.inputs import title_block, understood_tables
from comparisons.report.words.tables import Table, main_tables


def plain(text: str) -> str:
    """Text that Markdown shows as it is, on one line."""
    escaped = re.sub(r"[\\`*_\[\]|#~$]", r"\\\g<0>", " ".join(text.split()))
    return escaped.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def _table(table: Table) -> str:
    rule = ["--:" if index in table.numeric else ":--" for index in range(len(table.header))]
    lines = [list(map(plain, table.header)), rule, *(list(map(plain, row)) for row in table.rows)]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines) + f"\n\n{plain(table.footnote)}" * bool(
        table.footnote
    )


def markdown(
    title: str, points: Iterable[tuple[str, str]], tables: Iterable[Table], opening: Iterable[str] = ()
) -> bytes:
    """A heading, any `opening` blocks of Markdown, a list of (lead, text) points, and the tables that have rows."""
    blocks = [f"# {plain(title)}", *opening, "\n".join(f"- **{plain(lead)}.** {plain(text)}" for lead, text in points)]
    blocks += [f"## {plain(table.title)}\n\n{_table(table)}" for table in tables if table.rows]
    return ("\n\n".join(filter(None, blocks)) + "\n").encode()


def case_summary(comparison: ComparisonRecord, display: Display) -> bytes:
    """The summary of one case, with the sources to cite."""
    points = [(statement.lead, statement.text) for statement in answer(comparison, display)]
    citations = dict.fromkeys(comparison.method(name).citation for name in comparison.results)
    points += [("Source", citation) for citation in citations if citation]
    case, table = comparison.case, answer_table(comparison, display)
    opening = [" · ".join(f"**{name}:** {plain(text)}" for name, text in title_block(case).items())]
    opening += [plain(table.title), _table(table)] if table.rows else []
    return markdown(case.title, points, [*main_tables(comparison, display), *understood_tables(case)], opening)
