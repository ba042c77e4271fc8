"""The main job: every paper against finite elements and against its own tables, and the models against tests."""

import os
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import cases
from cases.printable import printable
from comparisons.checking.schedule import Progress
from comparisons.child import Child
from comparisons.comparison import Comparison, compare
from comparisons.drawing.display import Display
from comparisons.papers import qi2009, shen2003, shen_biwen2003, zhu2013
from comparisons.papers.measured import MeasuredTest, measured_table, measured_test
from comparisons.papers.paper import Claim, Erratum, Paper
from comparisons.problems import is_registered, problem_of
from comparisons.report.build import report_files
from comparisons.report.disk.folder import disk_errors, write_files
from comparisons.report.exports.document import FORMAT, as_json
from comparisons.report.exports.provenance import versions
from comparisons.report.exports.spreadsheets import as_csv
from comparisons.report.html.load_curves import load_curves
from comparisons.report.html.pages import Picture, render
from comparisons.report.words.answer import answer
from comparisons.report.words.answer_table import answer_table
from comparisons.report.words.markdown import markdown
from comparisons.report.words.tables import Table

PAPERS: tuple[Paper, ...] = (shen2003.PAPER, qi2009.PAPER, shen_biwen2003.PAPER, zhu2013.PAPER)
TITLE = "Do the papers' numbers hold?"


@dataclass(frozen=True, repr=False)
class Reproduction:
    """The comparison of each paper's case, by the case's name."""

    comparisons: Mapping[str, Comparison]

    @property
    def exit_code(self) -> int:
        """A claim that does not hold is a finding and no error. A failed verification is one."""
        return min((c.exit_code for c in self.comparisons.values() if c.exit_code), default=0)

    def claims(self, display: Display) -> list[tuple[Paper, Claim]]:
        """Every claim with its verdict."""
        papers = [paper for paper in PAPERS if paper.case in self.comparisons]
        return [(paper, claim) for paper in papers for claim in paper.claims(self.comparisons[paper.case], display)]

    @cached_property
    def errata(self) -> list[tuple[Paper, Erratum]]:
        """Every misprint, evaluated."""
        return [(paper, erratum) for paper in PAPERS for erratum in paper.errata()]

    @cached_property
    def measured(self) -> list[MeasuredTest]:
        """Every bundled load test."""
        return [measured_test(name) for name in cases.measured_names()]

    def measured_table(self, display: Display) -> Table:
        """The load tests as text."""
        return measured_table(self.measured, display)

    def errata_table(self, display: Display) -> Table:
        """The errata as text."""
        rows = [
            [
                p.name,
                e.title,
                e.quantity.label,
                *_routes(e, display).values(),
                "confirmed" if e.confirmed else "not confirmed",
                e.route,
            ]
            for p, e in self.errata
        ]
        header = "Paper", "Misprint", "Quantity", "As printed", "As mended", "Independent", "Verdict", "Route"
        return Table("Errata", header, rows, range(3, 6))

    def table(self, display: Display) -> Table:
        """The claims as text."""
        rows = [[p.name, c.claim, *_cells(c, display).values(), c.verdict, c.cause] for p, c in self.claims(display)]
        header = "Paper", "Claim", "Published", "Ours", "Finite elements", "Measured", "Verdict", "Cause"
        return Table("Claims", header, rows, range(2, 6))

    def document(self) -> dict[str, Any]:
        """The content of the top results.json. Each case has its own in its subfolder."""
        claims = [
            {"paper": paper.name, "case": paper.case, "unit": claim.measure.base}
            | {key: value for key, value in asdict(claim).items() if key != "measure"}
            for paper, claim in self.claims(Display())
        ]
        errata = [
            {"paper": paper.name, **asdict(erratum), "confirmed": erratum.confirmed}
            | {"quantity": erratum.quantity.label, "unit": erratum.quantity.measure.base}
            for paper, erratum in self.errata
        ]
        head = {"format": FORMAT, "title": TITLE, "cases": list(self.comparisons)}
        measured = [record for test in self.measured for record in test.records()]
        return head | {"claims": claims, "errata": errata, "measured": measured, "provenance": {"versions": versions()}}

    def write(self, folder: str | os.PathLike[str], units: str = "si") -> Path:
        """Write the overview and each case's report, and return the overview's path."""
        display = Display(units)
        files: dict[str, bytes] = {}
        with disk_errors(Path(folder)):
            for name, comparison in self.comparisons.items():
                files |= {f"{name}/{path}": content for path, content in report_files(comparison, display).items()}
        tables = self._tables(display)
        files |= {f"tables/{name}.csv": as_csv(table.header, table.rows) for name, table in tables.items()}
        files["summary.md"] = markdown(TITLE, (), tables.values())
        files["results.json"] = as_json(self.document())
        files["report.html"] = self._page(display, files).encode()
        return (
            write_files(Path(folder), files, complete=not any(c.failures for c in self.comparisons.values()))
            / "report.html"
        )

    def __repr__(self) -> str:
        lines = (f"{paper.name}: {claim.claim}: {claim.verdict}" for paper, claim in self.claims(Display()))
        return printable("\n".join(lines))

    def _repr_html_(self) -> str:
        return render("notebook.html", title=TITLE, answer=(), warnings=(), tables=self._tables(Display()).values())

    def _tables(self, display: Display) -> dict[str, Table]:
        measured = self.measured_table(display)
        return {"claims": self.table(display), "errata": self.errata_table(display), "measured-tests": measured}

    def _page(self, display: Display, files: Mapping[str, bytes]) -> str:
        """Each case is shown as its own report opens, with the first 3D picture among the `files`."""
        rows = [
            {"paper": paper.name, "link": f"{paper.case}/report.html", "cells": _cells(claim, display)} | vars(claim)
            for paper, claim in self.claims(display)
        ]
        summaries = [
            {
                "title": comparison.case.title,
                "link": f"{name}/report.html",
                "answer": answer(comparison, display),
                "table": answer_table(comparison, display),
                "picture": _first_view(name, files),
                "curve": next(map(Picture.of, load_curves(comparison, display)), None),
            }
            for name, comparison in self.comparisons.items()
        ]
        errata = [(paper, erratum, _routes(erratum, display)) for paper, erratum in self.errata]
        tests = {
            "table": self.measured_table(display),
            "pictures": [Picture.of(t.chart(display)) for t in self.measured],
        }
        labels = {
            method.name: method.label for test in self.measured for method in problem_of(test.tracing.case).methods
        }
        content = {"labels": labels, "rows": rows, "errata": errata, "measured": tests, "cases": summaries}
        return render("reproduce.html", title=TITLE, versions=versions(), **content)


def _first_view(name: str, files: Mapping[str, bytes]) -> Picture | None:
    paths = (path for path in files if path.startswith(f"{name}/figures/3d-"))
    return next(
        (Picture(path, "At the load of the result. The full report has a viewer.", files[path]) for path in paths), None
    )


def _cells(claim: Claim, display: Display) -> dict[str, str]:
    figures = claim.published, claim.ours, claim.finite_elements, claim.measured
    texts = ("–" if value is None else display.text(value, claim.measure) for value in figures)
    return dict(zip(("Published", "Ours", "Finite elements", "Measured"), texts, strict=True))


def _routes(erratum: Erratum, display: Display) -> dict[str, str]:
    figures = {"As printed": erratum.printed, "As mended": erratum.mended, "Independent": erratum.independent}
    return {heading: display.text(value, erratum.quantity.measure) for heading, value in figures.items()}


def reproduce(progress: Progress = lambda method, share: None) -> Reproduction:
    """Run the bundled case of every paper, and judge its claims. The result prints them, and has a `write`."""
    # Qi's takes about as long as the rest together, so a child process runs it meanwhile. It is run here if that
    # fails, or if it has a user's own method, which exists only in this process.
    slowest, comparisons = qi2009.PAPER, dict[str, Comparison]()
    outcome, case = Reproduction(comparisons), cases.example(slowest.case)
    problem = problem_of(case)
    with Child("comparisons.papers.worker") as child:
        has_own = any(is_registered(case, name) for name in problem.names)
        pending = None if has_own else child.submit("record", (slowest.case, slowest.methods))
        others = {p.case: compare(cases.example(p.case), p.methods, progress) for p in PAPERS if p is not slowest}
        for done, test in enumerate(outcome.measured):
            if pending and not pending.done():  # the wait is better spent on what the report will need
                progress(test.name, done / len(outcome.measured))
                test.solve()
        record = pending and pending.result()
    last = Comparison(case, problem, **record) if record else compare(case, slowest.methods, progress)
    comparisons.update({paper.case: others.get(paper.case, last) for paper in PAPERS})
    return outcome
