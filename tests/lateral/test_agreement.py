"""The two methods against each other, through the checks that a report shows."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from comparisons import compare
from comparisons.checking.verdicts import paired_checks
from tests.lateral.random_cases import LAWS, SECOND_LAWS, SECOND_SET, random_case

SEEDS = *range(220), *range(SECOND_SET, SECOND_SET + 60)


@pytest.fixture(scope="module")
def comparisons():
    return [compare(random_case(seed)) for seed in SEEDS]


@pytest.mark.slow
def test_random_cases_agree(comparisons):
    solved, reversed_at_toe = 0, 0
    for seed, comparison in zip(SEEDS, comparisons, strict=True):
        if comparison.failures:
            formula, elements = comparison.failures
            assert formula.limit == pytest.approx(elements.limit, rel=2e-3), seed
            continue
        assert comparison.verified, seed
        formula, elements = (comparison.at(name, 1.0) for name in ("zhu2013", "fe-1d"))
        for name, profile in elements.profiles.items():  # on the profile's own peak, with no floor
            assert np.abs(formula.profiles[name] - profile).max() <= 1e-3 * np.abs(profile).max(), (seed, name)
        _, bottom, direction = formula.tables["plastic-zones"].values()
        solved += 1
        reversed_at_toe += (
            len(bottom) > 1 and bottom[-1] == comparison.case.pile.length and direction[0] != direction[-1]
        )
    assert solved >= 255
    assert reversed_at_toe >= 3
    agreed = [comparison.case for comparison in comparisons if comparison.verified]
    keys = Counter(key for case in agreed for key in {layer.lateral.law for layer in case.layers})
    for case in agreed:
        keys.update(f"{end}.{key}" for end in ("head", "toe") for key, value in getattr(case, end) if value)
    ends = "head.displacement", "head.rotational_stiffness", "toe.rotational_stiffness", "toe.shear_stiffness"
    assert min(keys[key] for key in (*LAWS, *SECOND_LAWS, *ends)) >= 10


def moved(*rows):
    return {"head.shear": 0, "soil_movement.profile": rows}


AWKWARD = {
    "no load": {"head.shear": 0, "head.axial": 100},
    "rides with the soil": moved([0, 0.05], [30, 0.05]),
    "tilts with the soil": moved([0, 0.05], [30, 0]),
    "two equal peaks": {**moved([0, 0.05], [30, 0.05]), "head.fixity": "pinned", "toe.fixity": "pinned"},
    "constant moment": {"head.shear": 0, "head.moment": 300, "pile.free_length": 5},
    "just at yield": {"pile.length": 80, "head.shear": 100 / (2 * (1e4 / 4e6) ** 0.25)},
    "near capacity": {"pile.length": 5, "head.shear": 207.0},
    "rigid": {"pile.length": 2, "pile.bending_stiffness": 1e15, "head.fixity": "sliding"},
    "rigid, and moved": {"pile.length": 3, "pile.bending_stiffness": 1e13, "head.displacement": -0.3},
    "rigid, and slid": {
        "pile.length": 3,
        "pile.bending_stiffness": 1e13,
        "head": {"fixity": "sliding", "displacement": 0.05},
    },
    "rigid, moved and pinned": {
        "pile.length": 3,
        "pile.bending_stiffness": 1e13,
        "head.displacement": 0.05,
        "toe.fixity": "pinned",
    },
    "soil flows past": {**moved([0, 1], [8, 0]), "pile.length": 10, "layers[0].lateral.yield_displacement": 0.001},
    "sliver above ground": {"pile.free_length": 1e-7},
    "brittle soil": {"layers[0].lateral": {"law": "table", "curve": [[0.005, 100], [0.007, 30]]}, "loads": [2.5, 4]},
}


@pytest.mark.parametrize("name", AWKWARD)
def test_no_false_alarm(uniform, name):
    base = {"pile.length": 30, "layers[0].lateral.yield_displacement": 0.01}
    assert compare(uniform.replace(base).replace(AWKWARD[name])).exit_code == 0


@pytest.mark.slow
@pytest.mark.parametrize(
    "surcharge",
    [
        {"distance": 0, "width": 5, "pressure": 40, "length": 3, "offset": 3},
        {"distance": 2000, "width": 1, "pressure": [0, 40], "length": 1},
    ],
)
def test_no_false_alarm_for_a_fill_very_near_or_far(fill, surcharge):
    assert compare(fill.replace({"surcharges": [surcharge], "head.shear": 0})).exit_code == 0


def test_every_check_can_fail(fill):
    """An error of 0.3% in any one value or profile is caught, so no floor is wide enough to hide a fault."""
    fill = fill.replace({"head.moment": 40})  # so that no value is zero
    comparison = compare(fill)
    result = comparison.at("zhu2013", 1.0)
    for group in ("values", "profiles"):
        for name, value in getattr(result, group).items():
            if name != "depth":
                wrong = replace(result, **{group: {**getattr(result, group), name: 1.003 * value}})
                spoilt = replace(comparison, results={**comparison.results, "zhu2013": [wrong]})
                pairings = comparison.problem.pairings(fill, list(comparison.results))
                checks = [check for pairing in pairings for check in paired_checks(spoilt, pairing)]
                assert [check.quantity for check in checks if check.verdict == "fail"] == [name]
