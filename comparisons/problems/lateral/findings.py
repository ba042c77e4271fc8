"""What the report says first about a lateral pile, beyond what it says of every problem."""

from collections.abc import Iterator

from cases.lateral.case import LateralPile
from cases.schema.measures import LENGTH
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.checking.records import Result
from comparisons.drawing.display import Display, percent
from comparisons.problems.lateral.checks import tied_peaks
from comparisons.problems.lateral.methods import LOAD_PROFILES

_LISTED = 4


def leading_result(comparison: ComparisonRecord, load: float | None) -> Result | None:
    """The formula's answer at a load, or else that of the finite elements."""
    return None if load is None else comparison.at("zhu2013", load) or comparison.at("fe-1d", load)


def findings(comparison: ComparisonRecord, display: Display) -> Iterator[str]:
    """Whether the pile turns too far, where the soil yields, any tie in the moment, and the passive load's check."""
    case, result = comparison.case, leading_result(comparison, comparison.governing_load)
    assert isinstance(case, LateralPile)
    if result is None:
        return
    yield from result.notes
    zones = [
        f"from {display.text(top, LENGTH)} to {display.text(bottom, LENGTH)} ({'in front' if way > 0 else 'behind'})"
        for top, bottom, way in zip(*result.tables["plastic-zones"].values(), strict=True)
    ]
    if zones:
        more = f", and in {len(zones) - _LISTED} more zones" if len(zones) > _LISTED else ""
        yield f"At load factor {result.load:g} the soil yields {', '.join(zones[:_LISTED])}{more}."
    if result.values["max_moment"] and (tie := tied_peaks(case, result)):
        first, last = (display.text(depth, LENGTH) for depth in tie)
        yield f"The moment is as large at {first} as at {last}, so the depth of the largest is not a sharp figure."
    gaps = [[c.size for c in comparison.checks if (c.kind, c.quantity) == ("verification", n)] for n in LOAD_PROFILES]
    if all(gaps):
        yield (
            f"The passive load is checked by itself. The closed-form stress differs by {percent(max(gaps[0]))} from "
            f"quadrature of the point-load formula, and the load by {percent(max(gaps[1]))} from numerical integration "
            "of the arching equations."
        )
