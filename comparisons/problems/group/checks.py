"""What is checked against what for a pile group, and its ladder from the formula to the continuum."""

from collections.abc import Iterator, Sequence

import numpy as np

from cases.group.case import PileGroup
from cases.group.quantities import PROFILES
from cases.parts.loads import load_name
from cases.results.solution import Solution
from comparisons.checking.floors import raft_floors
from comparisons.checking.problem import Ladder, Pairing, Rung
from comparisons.problems.group.methods import (
    BARS,
    BONDED,
    COUPLED,
    FORMULA,
    HYBRID,
    LAYERED,
    PAPER_TOLERANCE,
    RANDOLPH,
    for_the_papers_methods,
    rung_name,
    rungs,
)
from fem.group.rungs import Rung as GroupRung

_DRAG = ("drag_load", "neutral_depth")
HEADLINE = ("settlement", "max_pile_load", "single_pile_settlement", *_DRAG, "raft_share")
_GROUP = ("settlement", "tilt_x", "tilt_y", "max_pile_load", "pile_loads", "pile_settlements")
_RAFT = (
    "raft_share",
    "centre_settlement",
    "edge_settlement",
    "corner_settlement",
    "differential_settlement",
    "settlements_beside",
)
_ELASTIC = ("unit_settlement", "interaction_factors", "ground_settlements")
_ONE_FACTOR = "one elastic factor stands for all that two piles do to each other, even when their shafts slip"
_TESTED = "it follows the load test, and the other follows the shaft and tip laws"
_SPRINGS = "springs stand for each pile's own soil"
_RELEASES = {
    GroupRung.PAPER: "",
    GroupRung.SPRINGS: _SPRINGS,
    GroupRung.LAYERS: "a half-space with mean moduli stands for the layers along the piles",
    GroupRung.SUBSTRATUM: "the soil at the tips continues downward without end",
}
_ROUNDING = 1e-9
"""In kN, m or kPa: what is left of a lone pile's results under no load."""


def _missed_ground(case: PileGroup) -> str:
    """Why the paper's methods may be far out in this ground, or nothing if it is a uniform half-space."""
    layered = case.layered_along_piles or case.change_below_tips() is not None
    missed = ["layers"] * layered + ["a rigid base"] * (case.rigid_base is not None)
    return f"Mindlin's solution is for a uniform half-space, and this ground has {' and '.join(missed)}" * bool(missed)


def _of_the_papers_methods(case: PileGroup, names: Sequence[str]) -> Iterator[Pairing]:
    """fe-1d has the group's values only for a group of one, so its checks are like for like on any layout."""
    shortcut, ground = _TESTED if case.load_test else _ONE_FACTOR, _missed_ground(case)
    if case.load_test is None:
        alone = "single_pile_settlement", "single_pile_curve", *_GROUP, *PROFILES
        yield Pairing("verification", FORMULA, BARS, alone, reason="for a lone pile")
    else:
        yield Pairing("model", FORMULA, BARS, ("single_pile_settlement",), reason=shortcut)
    yield Pairing("verification", HYBRID, rung_name(GroupRung.PAPER), _GROUP, PAPER_TOLERANCE)
    averaged = ", and each averages the layers its own way" * case.layered_along_piles
    yield Pairing("model", FORMULA, HYBRID, _GROUP, reason=shortcut + averaged)
    yield Pairing("model", HYBRID, COUPLED, _GROUP, reason=ground or _SPRINGS)
    yield Pairing("model", FORMULA, COUPLED, (*_GROUP, *_ELASTIC), reason=ground or shortcut)
    if COUPLED not in names:
        yield Pairing("model", FORMULA, LAYERED, _GROUP, reason=ground or _SPRINGS)
        yield Pairing("model", FORMULA, BONDED, _ELASTIC, reason=ground)


def pairings(case: PileGroup, names: Sequence[str]) -> Iterator[Pairing]:
    """Each formula against the continuum or, where that did not run, against the best that did."""
    if for_the_papers_methods(case):
        yield from _of_the_papers_methods(case, names)
    reason = _TESTED if case.load_test else _ONE_FACTOR + ", and each is dragged as if alone" * bool(case.soil_movement)
    if case.raft and case.group.cap == "flexible":
        reason += ", and it misses how the piles hold up the ground under a flexible raft"
    yield Pairing("model", LAYERED, COUPLED, (*_GROUP, *_ELASTIC, *_DRAG, *_RAFT), reason=reason)
    linear = "its piles do not slip before their limit, and one factor a stands for the whole raft"
    yield Pairing(
        "model", RANDOLPH, COUPLED if COUPLED in names else LAYERED, ("settlement", "raft_share"), reason=linear
    )
    if COUPLED not in names:
        yield Pairing("model", LAYERED, BONDED, _ELASTIC)
    yield Pairing("model", BARS, COUPLED, _DRAG, reason="it is one pile alone on springs, under the mean pile load")


def floor(case: PileGroup, name: str, reference: Solution) -> float:
    """The natural size of values that may pass through zero.

    A tilt's is the one that adds a tenth of the settlement at the group's edge. Moments and uplift can cancel the
    settlement or a pile's load, which are then judged beside those of the other piles.
    """
    loads, settlements = (np.abs(reference.values.get(key, 0.0)).max() for key in ("pile_loads", "pile_settlements"))
    named = bool(load_name(reference.load))
    settlement = max(abs(reference.values.get("settlement", 0.0)), named * settlements / 2)
    sizes = {
        "settlement": named * settlement,
        "max_pile_load": named * loads,
        "min_pile_load": loads,
        "drag_load": 0.1 * abs(reference.load) / case.group.count,
        "neutral_depth": case.deepest_tip,
        "drag_loads": loads,
        "differential_settlement": settlement,
        **raft_floors(case, settlement),
    }
    if name.startswith("tilt_") and not case.raft:
        return float(0.1 * settlement / max(case.group.width / 2, case.pile.diameter))
    return float(max(sizes.get(name, 0.0), _ROUNDING * (not reference.load)))


def ladder(case: PileGroup) -> Ladder | None:
    """The last rung that releases anything in this ground is the continuum itself."""
    if not for_the_papers_methods(case):
        return None
    *lower, last = rungs(case)
    steps = [Rung(FORMULA, FORMULA), Rung(HYBRID, HYBRID, "one curve and one factor α stand for each pile")]
    steps += [
        *(Rung(rung_name(rung), rung.label, _RELEASES[rung]) for rung in lower),
        Rung(COUPLED, last.label, _RELEASES[last]),
    ]
    return Ladder(steps, COUPLED, ("settlement", "max_pile_load"))
