"""What is drawn behind the depth profiles of composite ground."""

from typing import Any

from cases.composite.case import CompositeGround
from cases.schema.measures import LENGTH
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.drawing.display import Display
from comparisons.problems.composite.methods import formula_of


def shade(axes: Any, name: str, comparison: ComparisonRecord, load: float, display: Display) -> None:
    """Tint the depths where the formula has the shaft slipping."""
    assert isinstance(comparison.case, CompositeGround)
    result = comparison.at(formula_of(comparison.case), load)
    for top, bottom, direction in zip(*result.tables["zones"].values(), strict=True) if result else ():
        if direction:
            axes.axhspan(*display.convert([top, bottom], LENGTH), color="#f6efdd", lw=0, zorder=0, label="shaft slips")
