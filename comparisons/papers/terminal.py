"""A reproduction on the terminal: one screen, or the full text."""

from collections import Counter

from rich.console import Console

from comparisons.drawing.display import Display
from comparisons.papers.reproduction import PAPERS, TITLE, Reproduction
from comparisons.report.words.answer import answer
from comparisons.report.words.answer_table import in_a_line
from comparisons.report.words.tables import Table
from comparisons.report.words.terminal import plain, print_comparison, print_statement, print_table


def print_overview(console: Console, outcome: Reproduction, display: Display) -> None:
    """A row for each paper, anything urgent, the claims that do not hold, and the span of the load tests."""
    claims, rows = outcome.claims(display), []
    for paper in (paper for paper in PAPERS if paper.case in outcome.comparisons):
        verdicts = Counter(claim.verdict for own, claim in claims if own is paper)
        counts = ", ".join(f"{count} {verdict}" for verdict, count in verdicts.items())
        rows.append([paper.name, counts, in_a_line(outcome.comparisons[paper.case])])
    print_table(console, Table(TITLE, ["Paper", "Claims", "Against the best model"], rows))
    console.print()
    for name, comparison in outcome.comparisons.items():
        for statement in (each for each in answer(comparison, display) if each.tone == "bad"):
            print_statement(console, f"{name}: {statement.lead}", statement.text, "bad")
    for paper, claim in claims:
        if claim.verdict == "not reproduced":
            print_statement(console, f"Not reproduced, {paper.name}", f"{claim.claim}.", "mixed")
    ratios = [each.load_ratio for test in outcome.measured for ends in test.ends() for each in ends if each.load_ratio]
    text = f"Untuned, the formulas carry {min(ratios):.2f} to {max(ratios):.2f} times the measured load"
    print_statement(console, f"{len(outcome.measured)} load tests", f"{text}, at equal displacement.", "plain")


def print_in_full(console: Console, outcome: Reproduction, display: Display) -> None:
    """Each case, every claim with the cause of any miss, and each load test."""
    for comparison in outcome.comparisons.values():
        print_comparison(console, comparison, display, verbose=True)
        console.print()
    claims = outcome.table(display)
    print_table(console, Table(claims.title, claims.header[:-1], [row[:-1] for row in claims.rows], claims.numeric))
    for paper, *_, verdict, cause in claims.rows:
        if verdict != "reproduced":
            console.print(plain(f"{paper}, {verdict}. {cause}"))
    print_table(console, outcome.measured_table(display), apart=True)
