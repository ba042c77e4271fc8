"""`Comparison`, which is a record that can show and write itself, and the two ways to get one."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from cases.parts.case import Case, require_case
from cases.printable import printable
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.checking.cross_check import Progress, cross_check
from comparisons.problems import problem_of

if TYPE_CHECKING:
    import pyvista


@dataclass(frozen=True, repr=False, eq=False)
class Comparison(ComparisonRecord):
    """Each method's `results` for one `case`, and the `checks` between them. It prints as the report's first lines.

    The report's libraries are slow to load, so each is imported by the method that needs it.
    """

    def write(self, folder: str | os.PathLike[str], units: str = "si") -> Path:
        """Write the report, with results.json, the inputs, tables, figures and meshes. Returns report.html's path."""
        from comparisons.report.build import write_report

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
    ) -> "pyvista.Plotter":
        """A PyVista plotter with the `formula`, the finite element `method` and their difference. Call its `show()`.

        `load` is one of the case's, or a load case's name. `section` is ("x", "y" or "depth", metres). With `controls`,
        sliders change each choice. Other `options` go to `pyvista.Plotter`.
        """
        from comparisons.drawing.display import Display
        from comparisons.views.sliders import Sliders
        from comparisons.views.stage import stages
        from comparisons.views.window import Window

        window = Window(stages(self, Display(units)), **options)
        window.choose(method, formula, field, load, exaggeration, section)
        if controls:
            Sliders(window)
        return window.plotter

    def __repr__(self) -> str:
        from comparisons.report.words.terminal import plain_summary

        return printable(plain_summary(self))

    def _repr_html_(self) -> str:
        from comparisons.report.html.pages import notebook_summary

        return notebook_summary(self)


def compare(
    case: Case, methods: Sequence[str] | str | None = None, progress: Progress = lambda method, share: None
) -> Comparison:
    """Solve a case by each method, and check them against each other and against its observations.

    `methods` lists names or families, with "default" and "all" as shorthands. `progress` is called with the running
    method's name and the share of it that is done. A load with no solution is recorded in `failures`, not raised.
    """
    require_case(case)
    return Comparison(**vars(cross_check(problem_of(case), case, methods, progress)))


def load_report(folder: str | os.PathLike[str]) -> Comparison:
    """The comparison that `run` or `Comparison.write` stored in a folder, without solving anything."""
    from comparisons.report.exports.stored import read_record

    return Comparison(**vars(read_record(Path(folder))))
