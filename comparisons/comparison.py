"""`Comparison`, which is a record that can show and write itself, and the two ways to get one."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

lazy import pyvista

from cases.errors import InputError
from cases.parts.case import Case, require_case
from cases.parts.loads import load_name
from cases.printable import printable
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.checking.cross_check import Progress, cross_check
from comparisons.drawing.display import Display
from comparisons.problems import problem_of
lazy from comparisons.report.build import write_report
lazy from comparisons.report.exports.stored import read_record
lazy from comparisons.report.html.pages import notebook_summary
lazy from comparisons.report.words.terminal import plain_summary
lazy from comparisons.views.sliders import Sliders
lazy from comparisons.views.stage import stages
lazy from comparisons.views.window import Window


@dataclass(frozen=True, repr=False, eq=False)
class Comparison(ComparisonRecord):
    """Each method's `results` for one `case`, and the `checks` between them. It prints as its `answer`.

    `failures` lists the loads that have no solution, and `skipped` the methods that cannot take the case, with why.
    """

    def write(self, folder: str | os.PathLike[str], units: str = "si") -> Path:
        """Write the report, with results.json, the inputs, tables, figures and meshes. Returns report.html's path."""
        return write_report(self, Path(folder), units)

    def plot(
        self,
        field: str | None = None,
        *,
        method: str | None = None,
        formula: str | None = None,
        load: float | str | None = None,
        exaggeration: float | None = None,
        section: tuple[str, float] | None = None,
        units: str = "si",
        controls: bool = False,
        **options: Any,
    ) -> pyvista.Plotter:
        """A PyVista plotter with the `formula`, the finite element `method` and their difference. Call its `show()`.

        `load` is one of the case's, or a load case's name. `section` is ("x", "y" or "depth", metres). With `controls`,
        sliders change each choice. Other `options` go to `pyvista.Plotter`.
        """
        window = Window(stages(self if load is None else self._drawing(load), Display(units)), **options)
        window.choose(method, formula, field, load, exaggeration, section)
        if controls:
            Sliders(window)
        return window.plotter

    def _drawing(self, load: float | str) -> Comparison:
        """The comparison with one more of its loads among those that are drawn."""
        found = next(filter(None, (self.at(method, load) for method in self.results)), None)
        if found is None or found.load in self.drawn_loads or found.load not in self.case.loads:
            return self
        draw = *self.case.report.draw, load_name(found.load) or repr(float(found.load))
        report = self.case.report.model_copy(update={"draw": draw})
        wider = replace(self, case=self.case.model_copy(update={"report": report}))
        if any(0 < len(self.with_meshes(name)) == len(wider.with_meshes(name)) for name in self.main_methods):
            raise InputError(f"load: this folder has no field at {load}; add it to report.draw, and run the case again")
        self.problem.add_fields(wider)
        return wider

    def text(self, units: str = "si", *, verbose: bool = False) -> str:
        """What `pilecheck run` prints: the answer or, with `verbose`, every gap, cause and value."""
        return printable(plain_summary(self, Display(units), verbose))

    def __repr__(self) -> str:
        return self.text()

    def _repr_html_(self) -> str:
        return notebook_summary(self)


def compare(
    case: Case,
    methods: Sequence[str] | str | None = None,
    progress: Progress = lambda method, share: None,
    *,
    preview: Callable[[Comparison], None] | None = None,
) -> Comparison:
    """Solve a case by each method, and check them against each other and against its observations.

    `methods` lists names or families, with "default" and "all" as shorthands. `progress` is called with the running
    method's name and the share of it that is done. A load with no solution is recorded in `failures`, not raised.
    `preview` is called with the first formula's comparison, unchecked, before any finite elements run.
    """
    require_case(case)
    early = (lambda record: preview(Comparison(**vars(record)))) if preview else None
    return Comparison(**vars(cross_check(problem_of(case), case, methods, progress, early)))


def load_report(folder: str | os.PathLike[str]) -> Comparison:
    """The comparison that `run` or `Comparison.write` stored in a folder, without solving anything."""
    return Comparison(**vars(read_record(Path(folder))))
