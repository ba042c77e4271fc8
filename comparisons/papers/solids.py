"""Recompute the 3D solids that the manual quotes, and hold the reference and the formula against each."""

from collections.abc import Iterator, Sequence
from itertools import product

from cases.errors import InputError
from cases.parts.loads import load_name
from cases.schema.messages import suggest
from comparisons.checking.schedule import Progress
from comparisons.comparison import Comparison, compare
from comparisons.drawing.display import Display, percent, quantity_of
from comparisons.papers.solid_cases import SolidCase, solid_cases
from comparisons.problems import problem_of
from comparisons.problems.solid import SOLID
from comparisons.report.words.tables import Table

_BESIDE = {
    "pile-group": ("fe-axisymmetric", "layered"),
    "composite-ground": ("fe-raft", "shen2003"),
    "lateral-pile": ("fe-axisymmetric", "zhu2013"),
}
"""Each problem's reference, and its formula."""


def chosen(names: Sequence[str]) -> dict[str, SolidCase]:
    """Those whose names start with any of these, or all."""
    known = solid_cases()
    for name in names:
        if not any(each.startswith(name) for each in known):
            raise InputError(f'NAME: "{name}" is unknown; {suggest(name, known)}')
    return {name: each for name, each in known.items() if name.startswith(tuple(names) or "")}


def solved(solid: SolidCase, progress: Progress = lambda method, share: None) -> Comparison:
    case = solid.case
    beside = (m.name for m in problem_of(case).methods if m.name in _BESIDE[case.problem] and m.default(case))
    return compare(case, [*beside, SOLID], progress)


def _rows(name: str, values: Sequence[str], comparison: Comparison, display: Display) -> Iterator[list[str]]:
    case = comparison.case
    for load, value in product(case.loads, values):
        quantity, solid = quantity_of(case, value), comparison.at(SOLID, load)
        cells = ["no solution", "", "", ""]
        if solid:
            own, others = solid.values[value], (comparison.at(method, load) for method in _BESIDE[case.problem])
            gaps = (
                percent(each.values[value] / own - 1, signed=True) if each and value in each.values else ""
                for each in others
            )
            cells = [display.text(own, quantity.measure), percent(solid.mesh_errors[value].bound / abs(own)), *gaps]
        yield [name, load_name(load) or display.exact(load, case.load_quantity.measure), quantity.label, *cells]


def solids_table(names: Sequence[str], display: Display, progress: Progress) -> Table:
    """Solve each chosen solid in turn."""
    rows = [
        row for name, each in chosen(names).items() for row in _rows(name, each.values, solved(each, progress), display)
    ]
    header = "Solid", "Load", "Value", SOLID, "Mesh error", "Reference", "Formula"
    note = "; ".join(f"{problem}: {reference} and {formula}" for problem, (reference, formula) in _BESIDE.items())
    return Table("3D solids", header, rows, range(3, 7), note=f"The gaps are from the solid, by these methods. {note}.")
