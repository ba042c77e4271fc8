"""What is checked against what for a pile group."""

from collections.abc import Iterator, Sequence

import numpy as np

from cases.group.case import PROFILES, PileGroup
from cases.results.solution import Solution
from comparisons.checking.problem import Pairing
from comparisons.problems.group.methods import BARS, BONDED, COUPLED, FORMULA, HYBRID

HEADLINE = ("settlement", "max_pile_load", "single_pile_settlement")
_GROUP = ("settlement", "tilt_x", "tilt_y", "max_pile_load", "pile_loads", "pile_settlements")
_ELASTIC = ("unit_settlement", "interaction_factors", "ground_settlements")


def pairings(case: PileGroup, names: Sequence[str]) -> Iterator[Pairing]:
    """fe-1d has the group's values only for a group of one, so its checks are like for like on any layout."""
    if case.load_test is None:
        alone = "single_pile_settlement", "single_pile_curve", *_GROUP, *PROFILES
        yield Pairing("verification", FORMULA, BARS, alone, reason="for a lone pile")
        shortcut = "one elastic factor stands for all that two piles do to each other, even when their shafts slip"
    else:
        shortcut = "it follows the load test, and the other follows the shaft and tip laws"
        yield Pairing("model", FORMULA, BARS, ("single_pile_settlement",), reason=shortcut)
    layered = len({(layer.shear_modulus, layer.poisson) for layer in case.layers_below_head.values()}) > 1
    yield Pairing(
        "model", FORMULA, HYBRID, _GROUP, reason=shortcut + ", and each averages the layers its own way" * layered
    )

    missed = ["layers"] * layered + ["a rigid base"] * (case.ground.rigid_base is not None)
    ground = f"Mindlin's solution is for a uniform half-space, and this ground has {' and '.join(missed)}"
    yield Pairing("model", HYBRID, COUPLED, _GROUP, reason=ground if missed else "")
    yield Pairing("model", FORMULA, COUPLED, (*_GROUP, *_ELASTIC), reason=ground if missed else shortcut)
    if COUPLED not in names:
        yield Pairing("model", FORMULA, BONDED, _ELASTIC, reason=ground if missed else "")


def floor(case: PileGroup, name: str, reference: Solution) -> float:
    """A tilt may be zero. It is judged on at least the tilt that adds a tenth of the settlement at the group's edge."""
    if not name.startswith("tilt_") or "settlement" not in reference.values:
        return 0.0
    reach = max(float(np.hypot(*case.group.centred().T).max()), case.pile.diameter)
    return 0.1 * abs(float(reference.values["settlement"])) / reach
