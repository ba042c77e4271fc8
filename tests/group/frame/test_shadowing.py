"""Piles that shade each other: the p-multipliers, and the note on the continuum's limits."""

import numpy as np
import pytest

import analytic
import fem
from cases.group.frame.cap import RigidCap
from fem.group.frame.continuum import NO_SHADOW
from tests.group.frame.groups import frame_case, solved
from tests.group.random_cases import grid


def multipliers(group, row, **changes):
    case = frame_case(group, row, **changes)
    return RigidCap(case, 1.0, 1.0).multipliers(case.loads[0])


@pytest.mark.parametrize(("diameters", "rows"), [(3, [0.8, 0.4, 0.3, 0.3]), (5, [1, 0.85, 0.7, 0.7]), (7, [1] * 4)])
def test_a_grid_has_the_multipliers_of_gec_9_from_its_leading_row(diameters, rows):
    group, from_least_x = grid(4, 4, 0.6 * diameters), np.tile(rows, (4, 1))
    pushes = {"force_x": from_least_x, "force_y": from_least_x.T}
    for name, expected in pushes.items():
        assert multipliers(group, {name: -10}) == pytest.approx(expected.ravel())
        assert multipliers(group, {name: 10}) == pytest.approx(expected.ravel()[::-1])


def test_they_are_interpolated_between_the_table_s_spacings():
    assert multipliers(grid(1, 3, 2.4), {"force_x": -10}) == pytest.approx([0.9, 0.625, 0.5])


def test_with_no_horizontal_force_a_moment_or_the_ground_leads():
    group, moving = grid(1, 3, 1.8), {"horizontal_movement": {"profile": [[0, -0.02], [5, 0]]}}
    assert multipliers(group, {"moment_y": 10}) == pytest.approx([0.3, 0.4, 0.8])
    assert multipliers(group, {"moment_y": 10}, **moving) == pytest.approx([0.8, 0.4, 0.3])
    assert multipliers(group, {"torsion": 10})[[0, 2]] == pytest.approx([0.8, 0.8])


def test_each_load_case_has_its_own_and_the_leading_pile_takes_most():
    case = frame_case(grid(1, 3, 1.8), {"force_x": 300}, {"force_x": -300})
    ahead, back = map(analytic.Frame(case).solve, case.loads)
    assert ahead.tables["heads"]["p-multiplier [-]"] == pytest.approx([0.3, 0.4, 0.8])
    assert (np.diff(ahead.values["pile_shears"]) > 0).all()
    assert back.values["pile_shears"] == pytest.approx(ahead.values["pile_shears"][::-1])


def test_given_multipliers_scale_the_springs_as_a_layer_s_do():
    row, scaled = {"force_x": 300, "force_y": 100}, {f"layers[{index}].p_multiplier": 0.6 for index in range(2)}
    found = solved("frame", frame_case(grid(2, 2, 1.8, p_multipliers=0.6), row))
    expected = solved("frame", frame_case(grid(2, 2, 1.8, p_multipliers=1), row, **scaled))
    assert found.tables["heads"]["p-multiplier [-]"] == pytest.approx([0.6] * 4)
    for name in "sway", "largest_moments":
        assert found.values[name] == pytest.approx(expected.values[name], rel=1e-3)


def test_the_continuum_says_so_where_shaded_limits_would_add_a_twentieth_to_the_sway():
    """A layer's own multiplier scales the continuum's limit, and leaves its stiffness."""
    case = frame_case(grid(2, 2, 1.8, p_multipliers=0.5), *({"force_x": force} for force in (100, 250, 400, 900)))
    weaker = case.replace({f"layers[{index}].p_multiplier": 0.5 for index in range(2)})
    whole, shaded = ([*map(fem.FrameInGround(each, 0, stiffness=False).solve, case.loads)] for each in (case, weaker))
    further = [after.values["sway"] > 1.05 * before.values["sway"] for before, after in zip(whole, shaded, strict=True)]
    assert [NO_SHADOW in each.notes for each in whole] == further
    assert not further[0] and further[-1]
    assert NO_SHADOW not in fem.FrameInGround(case, 0, multipliers=True, stiffness=False).solve(case.loads[-1]).notes
