"""What the report says first about a pile group, beyond what it says of every problem."""

from collections.abc import Iterator

import numpy as np

from analytic.group.summing.stability import STIFF_SPRINGS
from cases.parts.loads import load_name
from cases.schema.measures import DISPLACEMENT, FORCE, LENGTH
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.checking.records import Check, Result
from comparisons.checking.verdicts import worst
from comparisons.drawing.display import Display, load_text, percent
from comparisons.drawing.raft_findings import better_settlement, raft_findings
from comparisons.problems.group.charts import leading, richest
from comparisons.problems.group.envelope import envelopes
from comparisons.problems.group.methods import COUPLED, FORMULA, HYBRID, LAYERED


def _pile_loads(comparison: ComparisonRecord, check: Check, display: Display) -> str:
    def told(result: Result | None) -> str:
        assert result is not None
        loads = result.values["pile_loads"]
        pulled = int(np.sum(loads < -1e-6 * np.abs(loads).max()))
        return display.text(loads, FORCE) + f" with {pulled} of {len(loads)} piles in tension" * bool(pulled)

    ours, better = (told(comparison.at(method, check.load)) for method in (check.method, check.against))
    where = load_text(comparison.case, check.load, display)
    return f"At {where} its pile loads are {ours}, and the better figures are {better} by {check.against}."


def _drag_loads(comparison: ComparisonRecord, check: Check, display: Display) -> str:
    ours, better = (display.text(side, FORCE) for side in (check.value, check.reference))
    where = load_text(comparison.case, check.load, display)
    return f"At {where} its drag load is {ours}, and the better figure is {better} by {check.against}."


def distrust(comparison: ComparisonRecord, display: Display) -> Iterator[tuple[str, str]]:
    """Where the leading formula is outside the tolerance of the richest model: in what, and the better figure."""
    method, reference = (
        next((name for name in names if name in comparison.results), None)
        for names in ((FORMULA, HYBRID, LAYERED), (COUPLED, LAYERED))
    )
    outside = [c for c in comparison.checks if (c.method, c.against, c.verdict) == (method, reference, "outside")]
    texts = {}
    for name, tell in ("settlement", better_settlement), ("pile_loads", _pile_loads), ("drag_load", _drag_loads):
        if checks := [check for check in outside if check.quantity == name]:
            largest = max(checks, key=lambda check: abs(check.reference or 0.0))
            texts[name.replace("_", " ")] = tell(
                comparison, worst(checks) if name == "pile_loads" else largest, display
            )
    if texts and not comparison.outdated:  # an earlier release's reference is no better figure
        listed = " and ".join(", ".join(texts).rsplit(", ", 1))
        yield f"The {listed} of {method} cannot be trusted here", " ".join(texts.values())


def _capacity(comparison: ComparisonRecord, method: str, result: Result, display: Display) -> Iterator[str]:
    """Of load cases, the one nearest to failure is told. A raft with no limit pressure may have no capacity to tell."""
    subject = "The load is"
    if load_name(result.load):
        result = max(comparison.results[method], key=lambda each: each.values["utilisation"])
        subject = f"Load case {load_name(result.load)} is the nearest to failure, at"
    values, capacity = result.values, result.values["capacity"]
    share = values.get("utilisation", capacity and result.load / capacity)
    text = f"{subject} {percent(share)} of the capacity{f' of {display.text(capacity, FORCE)}' if capacity else ''}."
    if len(values["pile_loads"]) > 1 and values.get("single_pile_settlement") and "drag_load" not in values:
        ratio = values["settlement"] / values["single_pile_settlement"]
        text += f" The group settles {ratio:.3g} times as much as a lone pile under the mean pile load."
    if share:
        yield text


def _drag(comparison: ComparisonRecord, method: str, display: Display) -> Iterator[str]:
    """The largest axial force of any pile at any load, which its section must carry."""
    peaks = [
        (result.values["pile_loads"] + result.tables["drag"]["drag load [kN]"], result)
        for result in comparison.results[method]
        if "drag" in result.tables
    ]
    if peaks:
        forces, result = max(peaks, key=lambda peak: peak[0].max())
        pile, where = int(forces.argmax()), load_text(comparison.case, result.load, display)
        depth = display.text(result.tables["drag"]["neutral depth [m]"][pile], LENGTH)
        yield (
            f"With the drag of the settling ground, the largest axial force by {method} is "
            f"{display.text(forces[pile], FORCE)}: in pile {pile}, {depth} below its head, at {where}."
        )


def _envelope(comparison: ComparisonRecord, display: Display) -> Iterator[str]:
    if envelope := next(envelopes(comparison), None):
        loads, ends = envelope.pile_loads, []
        for row, pile in (divmod(int(at), loads.shape[1]) for at in (loads.argmin(), loads.argmax())):
            ends.append(f"{display.text(loads[row, pile], FORCE)} (pile {pile}, {envelope.names[row]})")
        deepest = max(comparison.results[envelope.method], key=lambda result: result.values["pile_settlements"].max())
        settlement = display.text(deepest.values["pile_settlements"].max(), DISPLACEMENT)
        yield (
            f"The envelope of the pile loads by {envelope.method} runs from {' to '.join(ends)}. No pile settles more "
            f"than {settlement} ({load_name(deepest.load)}).{envelope.caveat}"
        )


def findings(comparison: ComparisonRecord, display: Display) -> Iterator[str]:
    """How near the group is to failure, its extreme forces, and whether the springs suit the soil."""
    load = comparison.governing_load
    if load is not None and (first := leading(comparison, load)) and "capacity" in first[1].values:
        yield from _capacity(comparison, *first, display)
    yield from _envelope(comparison, display)
    if load is not None and (best := richest(comparison, load)):
        yield from _drag(comparison, best[0], display)
        yield from raft_findings(comparison, best[0], display)
    if stiff := [name for name, results in comparison.results.items() if STIFF_SPRINGS in results[0].notes]:
        yield f"{STIFF_SPRINGS} This concerns {', '.join(stiff)}."
    if COUPLED in comparison.skipped:
        yield "The group's settlement has no finite element check, as fe-axisymmetric is skipped."
