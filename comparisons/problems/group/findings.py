"""What the report says first about a pile group, beyond what it says of every problem."""

from collections.abc import Iterator

from analytic.group import stability as formula_stability
from cases.group.case import PileGroup
from cases.schema.measures import DISPLACEMENT, FORCE
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.drawing.display import Display, percent
from comparisons.problems.group.methods import COUPLED, FORMULA
from fem.group import stability as element_stability


def _own_springs(comparison: ComparisonRecord, load: float, display: Display) -> Iterator[str]:
    """What the FE group leaves out by keeping the formulas' springs, where the ground below the tips differs."""
    case, formula, meshed = comparison.case, comparison.at(FORMULA, load), comparison.at(COUPLED, load)
    assert isinstance(case, PileGroup)
    if formula and meshed and (case.ground.rigid_base or case.change_below_tips()):
        more = (meshed.values["unit_settlement"] - formula.values["unit_settlement"]) * load / case.group.count
        yield (
            f"In {COUPLED} the ground below the tips acts between the piles, but each pile keeps its own springs. "
            f"Judged by the difference in Su, the group would settle about {display.text(abs(more), DISPLACEMENT)} "
            f"{'more' if more > 0 else 'less'} if they felt it too."
        )


def findings(comparison: ComparisonRecord, display: Display) -> Iterator[str]:
    """How near the group is to failure, what the interaction adds, and whether the springs suit the soil."""
    load = comparison.governing_load
    if load is not None and (result := comparison.at(FORMULA, load)):
        values = result.values
        capacity = values["capacity"]
        text = f"The load is {percent(load / capacity)} of the capacity of {display.text(capacity, FORCE)}."
        if len(values["pile_loads"]) > 1:
            ratio = values["settlement"] / values["single_pile_settlement"]
            text += f" The group settles {ratio:.3g} times as much as a lone pile under the mean pile load."
        yield text
    if load is not None:
        yield from _own_springs(comparison, load, display)
    for note in dict.fromkeys([formula_stability.STIFF_SPRINGS, element_stability.STIFF_SPRINGS]):
        if stiff := [name for name, results in comparison.results.items() if note in results[0].notes]:
            yield f"{note} This concerns {', '.join(stiff)}."
    if COUPLED in comparison.skipped:
        yield "The group's settlement has no finite element check, as fe-axisymmetric is skipped."
