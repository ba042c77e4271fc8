"""The single-pile curve, by load transfer and by bars."""

import numpy as np
import pytest

from analytic.group.approximate import approximate_hybrid
from analytic.group.pile.load_transfer import LoadTransfer
from cases import NoSolutionError
from fem.group.lone_pile import LonePile
from tests.group.random_cases import grid, group_case, random_case


def bilinear(modulus):
    shaft = {"law": "bilinear", "stiffness": 1e4, "limit_slip": 0.004}
    return group_case(grid(1, 1), **{"layers[0].shaft": shaft, "tip.failure_ratio": 0, "pile.modulus": modulus})


def elastic_settlement(modulus, base):
    """Per unit load, of a bar on linear springs with a spring at its end."""
    rigidity = modulus * np.pi * 0.04
    rate = np.sqrt(1e4 * np.pi * 0.4 / rigidity)
    ratio, decay = base / (rigidity * rate), np.tanh(10 * rate)
    return (1 + ratio * decay) / (rigidity * rate * (ratio + decay))


@pytest.mark.parametrize("modulus", [2e4, 1e6, 3e7])
@pytest.mark.parametrize(("load", "base"), [(10, 4 * 1e4 / 2.8 * 0.2 / 0.6), (-10, 0)])
def test_an_elastic_pile_matches_the_closed_form(modulus, load, base):
    case, exact = bilinear(modulus), load * elastic_settlement(modulus, base)
    assert LoadTransfer(case).curve.slip(load) == pytest.approx(exact, rel=1e-6)
    assert LonePile(case, 3).settlements(load)[0] == pytest.approx(exact, rel=1e-4)


def test_the_bars_converge_at_second_order():
    exact = -10 * elastic_settlement(1e6, 0)
    errors = [abs(LonePile(bilinear(1e6), level).settlements(-10)[0] - exact) for level in range(4)]
    assert -np.polyfit(range(4), np.log2(errors), 1)[0] == pytest.approx(2, abs=0.05)


def test_a_rigid_pile_carries_the_sum_of_its_springs():
    case = group_case(grid(1, 1), **{"pile.modulus": 1e14})
    (shaft,), base = case.springs()
    for settlement in 1e-5, 0.004, 0.05:
        load = 10 * shaft.force(settlement) + base.force(settlement)
        assert approximate_hybrid(case, load).values["settlement"] == pytest.approx(settlement, rel=1e-5)


@pytest.mark.slow_after(3)
@pytest.mark.parametrize("seed", range(8))
def test_load_transfer_and_bars_agree_on_random_piles(seed):
    case = random_case(seed)
    load = 0.8 * case.cap().capacity
    ours, theirs = approximate_hybrid(case, load), LonePile(case, 3).solve(load)
    assert ours.values["single_pile_curve"] == pytest.approx(theirs.values["single_pile_curve"], rel=3e-4)
    for name, profile in theirs.profiles.items():
        assert np.abs(ours.profiles[name] - profile).max() < 5e-4 * np.abs(profile).max()
    assert (np.diff(LoadTransfer(case).curve.forces) > 0).all()


def test_a_pile_modulus_in_the_wrong_unit_is_named():
    with pytest.raises(NoSolutionError, match=r"pile\.modulus"):
        approximate_hybrid(group_case(**{"pile.modulus": 28}), 1000)
