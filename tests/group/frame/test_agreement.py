"""`frame`'s transfer matrices against `fe-frame`'s elements on seeded groups, and the statics of all three methods."""

import numpy as np
import pytest

import analytic
import fem
from tests.group.frame.groups import (
    assert_alike,
    assert_balanced,
    head_forces,
    quick_axial_springs,
    random_group,
    stiffness,
    values,
)


@pytest.mark.slow_after(2)
@pytest.mark.parametrize("seed", range(100))
def test_the_two_methods_on_springs_agree(seed, monkeypatch):
    monkeypatch.setattr("analytic.group.frame.method.axial_springs", quick_axial_springs)
    case = random_group(seed)
    frame = analytic.Frame(case)
    found, expected = (each.solve(case.loads[0]) for each in (frame, fem.FrameOnSprings(case, frame.axial, 1)))
    for names in ("sway_x", "sway_y"), ("tilt_x", "tilt_y", "twist"):
        assert_alike(values(found, *names), values(expected, *names), 5e-3)
    for name in "settlement", "pile_loads", "pile_shears", "largest_shears", "largest_moments":
        assert_alike(found.values[name], expected.values[name], 5e-3)
    assert_alike(head_forces(found)[:, 3:], head_forces(expected)[:, 3:], 5e-3)
    for name in "shear_envelope", "moment_envelope":
        assert_alike(found.profiles[name], expected.profiles[name], 5e-3)
    for name in "initial", "secant":
        ours, theirs = stiffness(found, name), stiffness(expected, name)
        scale = np.sqrt(np.outer(theirs.diagonal(), theirs.diagonal()))
        assert ours / scale == pytest.approx(theirs / scale, abs=5e-3)
    assert_balanced(case, found)
    assert_balanced(case, expected)


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("seed", range(2, 14))
def test_the_continuum_balances_all_six_resultants(seed):
    case = random_group(seed)
    assert_balanced(case, fem.FrameInGround(case, 0, multipliers=seed % 4 == 0, stiffness=False).solve(case.loads[0]))
