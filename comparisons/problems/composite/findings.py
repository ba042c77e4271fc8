"""What the report says first about composite ground, beyond what it says of every problem."""

from collections.abc import Iterator

from analytic.composite.head_balance import head_penetrations
from cases.composite.case import CompositeGround
from cases.parts.observations import Observation
from cases.schema.measures import DISPLACEMENT, STRESS
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.drawing.display import Display
from comparisons.drawing.raft_findings import better_settlement, raft_findings
from comparisons.problems.composite.methods import PLASTIC, RAFT, formula_of
from fem.composite.cell_plasticity import assumptions


def impossible_table(case: CompositeGround, observation: Observation, display: Display) -> str | None:
    """Why a published pair of head stresses cannot come from the case's inputs, if that can be shown."""
    columns = (observation.values.get(name, ()) for name in ("pile_head_stress", "soil_surface_stress"))
    rows = list(zip(observation.loads or case.loads, *columns, strict=False))
    if not rows:
        return None
    load, pile, soil = max(rows)
    needed, most = head_penetrations(case, pile, soil)
    if needed <= most:
        return None
    push, reach = display.text(needed, DISPLACEMENT), display.text(most, DISPLACEMENT)
    return (
        f"Its stresses at {display.exact(load, STRESS)} need the pile's head to push {push} into the cushion, but "
        f"with the stated inputs the soil can settle at most {reach} past the pile."
    )


def distrust(comparison: ComparisonRecord, display: Display) -> Iterator[tuple[str, str]]:
    """Where the leading formula's settlement is outside the tolerance of the whole raft's: the better figure."""
    assert isinstance(comparison.case, CompositeGround)
    method = next((name for name in (formula_of(comparison.case), "jgj79") if name in comparison.results), None)
    outside = [c for c in comparison.checks if (c.method, c.against, c.verdict) == (method, RAFT, "outside")]
    if outside:
        largest = max(outside, key=lambda check: check.load)
        yield f"The settlement of {method} cannot be trusted here", better_settlement(comparison, largest, display)


def findings(comparison: ComparisonRecord, display: Display) -> Iterator[str]:
    """How the whole raft behaves, what plasticity takes for granted, and why a published table is missed."""
    case = comparison.case
    assert isinstance(case, CompositeGround)
    yield from raft_findings(comparison, RAFT, display)
    if RAFT in comparison.skipped and case.shaft_law:
        yield f"Nothing checks how the load spreads from the raft's edges, as {RAFT} is skipped."
    if PLASTIC in comparison.results:
        yield display.prose(" ".join(assumptions(case)))
    missed = {check.against for check in comparison.checks if check.verdict == "outside"}
    for observation in case.observations:
        in_doubt = observation.kind == "published" and observation.source in missed
        if in_doubt and (reason := impossible_table(case, observation, display)):
            yield f"{observation.source} does not follow from its own inputs. {reason}"
