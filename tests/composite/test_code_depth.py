"""How deep `jgj79` sums, and what it says of soil that it does not reach."""

import math

import numpy as np
import pytest
from pytest import approx

import analytic
import cases
import comparisons


def code_case(layers, width=20, length=12, **more):
    data = {
        "problem": "composite-ground",
        "loads": [250],
        "layers": [{"thickness": thickness, "constrained_modulus": 1e3 * modulus} for thickness, modulus in layers],
        "pile": {"diameter": 0.4, "length": length, "modulus": "25 GPa"},
        "cell": {"spacing": 1.6},
        "cushion": {"thickness": 0.25, "modulus": "40 MPa"},
        "jgj79": {"composite_capacity": 280, "natural_capacity": 120},
    }
    return cases.from_dict(data | ({"raft": {"width": 60, "length": width}} if width else {})).replace(more)


def values(case):
    return analytic.jgj79(case, 250).values


def test_soil_below_the_codes_depth_changes_nothing():
    """Here the formula's depth is the deeper of the two."""
    depth = 20 * (2.5 - 0.4 * math.log(20))
    short, *longer = (values(code_case([(5, 6), (thickness, 20)])) for thickness in (depth - 5, 40, 300))
    assert short["calculation_depth"] == approx(26.034, abs=1e-3)
    assert longer == [approx(short), approx(short)]


def test_under_an_endless_raft_the_last_metre_adds_a_fortieth():
    """In uniform soil each metre below the tips adds alike, and the piles' 14 m count as 14 · 120/280 = 6."""
    assert values(code_case([(200, 10)], width=None, length=14))["calculation_depth"] == approx(14 + 34, abs=0.11)


@pytest.mark.parametrize(
    ("width", "length", "thickness"), [(45, 12, 1.0), (8.1, 12, 1.0), (8, 12, 0.8), (4, 12, 0.6), (0.8, 3, 0.3)]
)
def test_the_sum_goes_below_the_tips_until_the_last_slice_adds_a_fortieth(width, length, thickness):
    case = code_case([(200, 10)], width, length)
    depth = values(case)["calculation_depth"]

    def last_slice(depth):
        ends = depth, depth - 0.999 * thickness
        full, less = (values(case.replace({"jgj79.depth": z}))["unfactored_settlement"] for z in ends)
        return 1 - less / full

    assert depth >= length + thickness
    assert last_slice(depth) <= 0.025
    assert depth == length + thickness or last_slice(depth - 0.2) > 0.025


@pytest.mark.parametrize("width", [1.5, 8, 20, 45])
@pytest.mark.parametrize("layers", [[(80, 6)], [(14, 6), (4, 40), (60, 4)]], ids=["uniform", "soft under stiff"])
def test_a_longer_pile_settles_less_and_never_jumps(layers, width):
    lengths = np.arange(10, 17, 0.1)
    ratios = np.exp(np.diff(np.log([values(code_case(layers, width, each))["settlement"] for each in lengths])))
    # Under a footing the last slice lies just below the tips, so a longer pile takes the sum a little deeper.
    assert ratios.max() <= (1.005 if width < 2 else 1) and ratios.min() > 0.95


def test_the_answer_does_not_jump_where_the_formula_for_the_depth_ends():
    within, past = (values(code_case([(5, 4), (200, 20)], width))["settlement"] for width in (30, 30.1))
    assert past == approx(within, rel=0.005)


@pytest.mark.parametrize(("base", "factor"), [(15, 1.215), (20, 1.17), (30, 1.12), (40, 1.09), (50, 1.0)])
def test_rock_raises_the_sum_by_the_codes_factor(base, factor):
    found = values(code_case([(60, 10)], **{"ground.rigid_base": base}))
    assert found["rock_factor"] == approx(factor)
    assert found["settlement"] == approx(factor * found["settlement_factor"] * found["unfactored_settlement"])


@pytest.mark.parametrize(
    ("layers", "more", "depth", "warning"),
    [
        (
            [(5, 6), (15, 20)],
            {},
            20,
            "the listed soil ends 20 m below the raft, above the calculation depth of 26.03 m",
        ),
        ([(5, 6), (25, 20), (6, 16), (9, 40)], {}, 26.034, "from 30 m below the raft. The code then asks"),
        ([(30, 10), (6, 3), (9, 40)], {}, 36.494, None),
        ([(30, 10), (6, 3), (9, 40)], {"jgj79.depth": 36}, 36, None),
        ([(20, 10)], {"ground.rigid_base": 22}, 22, None),
        ([(24, 10)], {"ground.rigid_base": 22, "pile.head_depth": 4}, 18, None),
    ],
)
def test_the_top_of_the_report_tells_of_soil_that_the_sum_misses(layers, more, depth, warning):
    comparison = comparisons.compare(code_case(layers, **more), "jgj79")
    assert comparison.at("jgj79", 250).values["calculation_depth"] == approx(depth, abs=1e-3)
    assert [warning in text for text in comparison.warnings] == ([True] if warning else [])


def test_a_given_depth_lies_below_the_tips():
    with pytest.raises(cases.InputError, match=r"jgj79\.depth: must lie below the tips"):
        code_case([(20, 10)], **{"jgj79.depth": 12})


def test_the_code_needs_no_shaft_law(tmp_path):
    case = code_case([(5, 6), (7, 10), (8, 25)], **{"raft.width": 30})
    comparison = comparisons.compare(case)
    assert list(comparison.results) == ["jgj79"]
    assert comparison.at("jgj79", 250).values["settlement"] == approx(0.0516, abs=5e-5)
    assert {"shen2003", "fe-1d", "fe-axisymmetric/paper"} <= comparison.skipped.keys()
    assert sum("skipped" in warning for warning in comparison.warnings) == 1
    assert "net pressures" in comparison.write(tmp_path).read_text(encoding="utf-8")
    assert comparisons.verify(tmp_path) == []
    with pytest.raises(cases.InputError, match="needs a shaft law"):
        case.replace({"jgj79": None})
