"""A given head displacement and springs at the ends, against Hetenyi's closed forms."""

import numpy as np
import pytest
from scipy.optimize import brentq

import cases
from cases import InputError, NoSolutionError
from comparisons import compare
from fem import LateralContinuum
from tests.answer.reading import text

EI, K, H = 1e6, 1e4, 100.0
BETA = (K / (4 * EI)) ** 0.25


def test_a_given_displacement_on_a_long_pile(solve, uniform):
    case = uniform.replace({"head.displacement": "10 mm", "head.moment": 50})
    values = solve(case, 2).values
    assert values["head_displacement"] == values["ground_displacement"] == 0.02
    assert values["head_shear"] == pytest.approx(0.02 * K / (2 * BETA) - BETA * 100, rel=1e-5)
    assert values["head_moment"] == pytest.approx(100)
    values = solve(case.replace({"head.fixity": "sliding", "head.moment": 0})).values
    assert (values["head_shear"], values["head_moment"]) == pytest.approx([100 / BETA, -50 / BETA**2], rel=1e-5)


@pytest.mark.parametrize("spring", [1e3, 3e5, 1e13])
def test_a_spring_at_the_head_of_a_long_pile(solve, uniform, spring):
    values = solve(uniform.replace({"head.rotational_stiffness": spring})).values
    rotation = -2 * BETA**2 * H / (K + 4 * BETA**3 * spring)
    assert (values["head_rotation"], values["head_moment"]) == pytest.approx([rotation, spring * rotation], rel=1e-5)
    assert values["head_displacement"] == pytest.approx(2 * BETA / K * (H + BETA * spring * rotation), rel=1e-5)


@pytest.mark.parametrize("springs", [(0, 2e4, 0), (0, 0, 4e5), (1e5, 5e3, 2e6)])
@pytest.mark.parametrize("given", [False, True])
def test_springs_on_a_short_pile(solve, uniform, springs, given):
    """Hetenyi's general solution is a sum of exp((±1 ± i) β z), fitted to the four end conditions."""
    length, roots, (at_head, shear, at_toe) = 6, BETA * np.array([1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j]), springs
    conditions = [
        np.ones(4) if given else EI * roots**3,
        EI * roots**2 - at_head * roots,
        (EI * roots**3 - shear) * np.exp(roots * length),
        (EI * roots**2 + at_toe * roots) * np.exp(roots * length),
    ]
    weights = np.linalg.solve(conditions, [0.004 if given else H, 30, 0, 0])
    head = {"moment": 30, "rotational_stiffness": at_head} | ({"displacement": 0.004} if given else {"shear": H})
    toe = {"shear_stiffness": shear, "rotational_stiffness": at_toe}
    solution = solve(uniform.replace({"pile.length": length, "head": head, "toe": toe}))
    waves = np.exp(np.outer(solution.profiles["depth"], roots))
    for name, factor in {"displacement": 1, "moment": EI * roots**2, "shear": EI * roots**3}.items():
        exact = (waves @ (factor * weights)).real
        assert solution.profiles[name] == pytest.approx(exact, abs=1e-5 * np.abs(exact).max())
    assert (solution.imbalance or 0) < 1e-8


def test_the_ground_moves_as_under_the_shear_and_moment_of_the_free_length(solve, uniform):
    values = solve(uniform.replace({"pile.free_length": 4})).values
    assert values["ground_displacement"] == pytest.approx(2 * BETA / K * (H + BETA * 4 * H), rel=1e-5)
    assert values["head_displacement"] > 1.5 * values["ground_displacement"]


def test_springs_alone_hold_a_pile_until_it_buckles(solve, uniform):
    toe = {"shear_stiffness": 1e5, "rotational_stiffness": 2e5}
    case = uniform.replace({"pile.length": 10, "toe": toe, "layers[0].p_multiplier": 0})
    assert solve(case).values["head_displacement"] == pytest.approx(H * (1e3 / (3 * EI) + 100 / 2e5 + 1 / 1e5))
    with pytest.raises(NoSolutionError, match="buckles") as error:
        solve(case.replace({"head.axial": 1e5}))
    turn = brentq(lambda x: x * np.tan(x) - 2e5 * 10 / EI, 0, 1.5)
    assert error.value.limit == pytest.approx(EI * (turn / 10) ** 2, rel=1e-4)


def test_a_given_displacement_finds_the_capacity_that_a_force_cannot_pass(solve, uniform):
    short = {"pile.length": 5, "layers[0].lateral.yield_displacement": 0.001, "head.displacement": 0.2}
    assert solve(uniform.replace(short)).values["head_shear"] == pytest.approx((2**0.5 - 1) * 10 * 5, rel=1e-3)


def test_the_continuum_takes_the_same_ends(tube):
    ends = {"pile.length": 5, "head.rotational_stiffness": 1e5, "toe.shear_stiffness": 3e4}
    case = tube.replace({**ends, "toe.rotational_stiffness": 2e5})
    pushed = LateralContinuum(case, 0).solve(1)
    values, profiles = pushed.values, pushed.profiles
    assert values["plastic_depth"] > 0
    assert values["head_moment"] == pytest.approx(1e5 * values["head_rotation"])
    assert profiles["shear"][-1] == pytest.approx(3e4 * profiles["displacement"][-1], rel=1e-4)
    assert profiles["moment"][-1] == pytest.approx(-2e5 * profiles["rotation"][-1])
    moved = LateralContinuum(case.replace({"head.displacement": values["head_displacement"] / 2}), 0).solve(2)
    assert moved.values == pytest.approx(values)
    assert moved.imbalance < 1e-8


def test_the_answer_to_a_given_displacement_is_the_shear():
    pile = {"diameter": 0.8, "length": 15, "modulus": "30 GPa"}
    layers = [{"thickness": 40, "lateral": {"law": "power", "m": "6 MN/m^4"}}]
    case = cases.LateralPile(pile=pile, head={"displacement": "10 mm"}, layers=layers)
    assert all(words in text(compare(case)) for words in ("Head shear 1 136.5 kN", "Largest moment 1 277.0 kN·m"))
    for spring in 2e5, "200 MN*m/rad", "200 MNm":
        held = compare(case.replace({"head.shear": 100, "head.rotational_stiffness": spring}), "zhu2013")
        assert "Head displacement 1 4.591 mm" in text(held) and "Largest moment 1 147.2 kN·m" in text(held)


@pytest.mark.parametrize(
    ("end", "keys", "message"),
    [
        ("head", {"shear": 1, "displacement": 0.01}, "head.displacement: .* only one"),
        ("head", {"fixity": "fixed", "displacement": 0.01}, 'head.displacement: .* "sliding"'),
        ("head", {"fixity": "sliding", "rotational_stiffness": 1e4}, 'head.rotational_stiffness: .* "free"'),
        ("head", {"rotational_stiffness": "5 kN/m"}, "head.rotational_stiffness: .* moment per rotation"),
        ("toe", {"fixity": "pinned", "shear_stiffness": 1e4}, 'toe.shear_stiffness: .* "free"'),
        ("toe", {"fixity": "fixed", "rotational_stiffness": 1e4}, 'toe.rotational_stiffness: .* "pinned"'),
        ("toe", {"shear_stiffness": -1}, "toe.shear_stiffness: must be at least 0"),
    ],
)
def test_ends_that_contradict_themselves(uniform, end, keys, message):
    with pytest.raises(InputError, match=message):
        uniform.replace({end: keys})
