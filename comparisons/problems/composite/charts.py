"""Plots of composite ground: its whole raft, and what is drawn behind its depth profiles."""

from collections.abc import Iterator
from typing import Any

from cases.composite.case import CompositeGround
from cases.schema.measures import LENGTH
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.drawing.charts import Chart
from comparisons.drawing.display import Display
from comparisons.drawing.piles import plan
from comparisons.drawing.raft_charts import raft_charts
from comparisons.problems.composite.methods import RAFT, formula_of


def shade(axes: Any, name: str, comparison: ComparisonRecord, load: float, display: Display) -> None:
    """Tint the depths where the formula has the shaft slipping."""
    assert isinstance(comparison.case, CompositeGround)
    result = comparison.at(formula_of(comparison.case), load)
    for top, bottom, direction in zip(*result.tables["zones"].values(), strict=True) if result else ():
        if direction:
            axes.axhspan(*display.convert([top, bottom], LENGTH), color="#f6efdd", lw=0, zorder=0, label="shaft slips")


def charts(comparison: ComparisonRecord, display: Display) -> Iterator[Chart]:
    """The plan of the pile loads, the contact pressure and the bowl, where the whole raft ran."""
    case, load = comparison.case, comparison.governing_load
    assert isinstance(case, CompositeGround) and load is not None
    if case.raft and (result := comparison.at(RAFT, load)):
        yield plan(case, RAFT, result, "pile_loads", display, case.raft.datum)
        yield from raft_charts(comparison, RAFT, formula_of(case), display)
