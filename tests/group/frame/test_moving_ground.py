"""Abutments, settling ground and load tests, on piles that bend."""

import numpy as np
import pytest

import analytic
import fem
from cases.errors import OutOfScopeError
from tests.group.frame.groups import METHODS, assert_alike, assert_balanced, frame_case, lone_pile, solved, values
from tests.group.random_cases import grid

FILL = {"surcharges": [{"distance": 2, "width": 12, "pressure": [70]}]}
SETTLING = {"soil_movement": {"profile": [[0, 0.08], [6, 0]]}}
TEST = {"load_test": {"curve": [[400, 0.002], [800, 0.005], [1200, 0.011], [1500, 0.03]]}}


def test_a_row_along_a_fill_takes_a_lateral_row_s_load():
    case = frame_case(grid(3, 1, 2.4, head="pinned", p_multipliers=1), {"load": 0}, **FILL)
    expected = analytic.zhu2013(lone_pile(case.replace({"group.fill_spacing": 2.4}))).values
    found = solved("frame", case).values
    assert found["sway_x"] == pytest.approx(expected["head_displacement"], rel=1e-3)
    assert found["largest_moments"] == pytest.approx([abs(expected["max_moment"])] * 3, rel=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize(("shear", "changes"), [(0, FILL), (120, {})])
def test_two_piles_abreast_in_the_continuum_are_a_lateral_row_of_two(shear, changes):
    case = frame_case(grid(2, 1, 1.8, head="pinned", fill_spacing=1.8), {"force_x": 2 * shear}, **changes)
    row = lone_pile(case, {"shear": shear}).replace({"row": {"spacing": 1.8, "count": 2}})
    expected = fem.LateralContinuum(row, 1).solve(1.0).values
    found = fem.FrameInGround(case, 2, stiffness=False).solve(case.loads[0])
    expected = [expected["head_displacement"], abs(expected["max_moment"])]
    assert values(found, "sway_x", "max_pile_moment") == pytest.approx(expected, rel=0.02)


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("method", METHODS)
def test_an_abutment_s_near_row_is_held_back_by_its_far_row(method):
    case = frame_case(grid(2, 2, 5, head="pinned", push_direction=90), {"load": 1000}, **FILL)
    found = solved(method, case)
    assert found.values["sway_y"] > 1e3 * abs(found.values["sway_x"])
    assert np.sign(found.tables["heads"]["force_y [kN]"]).tolist() == [-1, -1, 1, 1]
    assert_balanced(case, found)


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("method", ["continuum", "frame", "fe-frame"])
def test_ground_that_moves_as_one_carries_a_raked_group_along_unbent(method):
    moving = {
        key: {"profile": [[0, by], [24, by]]} for key, by in (("horizontal_movement", 0.03), ("soil_movement", 0.01))
    }
    group = grid(1, 2, 2, rakes=[[0, 0.25]] * 2, push_direction=60, free_length=1)
    found = solved(method, frame_case(group, {"load": 0}, **moving))
    assert values(found, "sway_x", "sway_y", "settlement") == pytest.approx([0.015, 0.03 * 0.75**0.5, 0.01], rel=1e-4)
    assert found.values["max_pile_moment"] < 0.01


@pytest.mark.slow
@pytest.mark.parametrize("continuum", [False, True])
def test_a_horizontal_force_leaves_the_drag_on_a_row_across_it_as_it_was(continuum):
    case = frame_case(grid(1, 3, 1.8), {"load": 1500, "force_y": 100}, **SETTLING)
    axial = case.replace({"group.head": None, "load_cases": [{"load": 1500}]})
    if continuum:
        found, expected = fem.FrameInGround(case, 1, stiffness=False), fem.CoupledPiles(axial, 1)
    else:
        found, expected = analytic.Frame(case), analytic.Layered(axial)
    found, expected = found.solve(case.loads[0]), expected.solve(axial.loads[0])
    for name in "settlement", "pile_loads", "drag_load", "neutral_depth":
        assert_alike(found.values[name], expected.values[name], 0.02 if continuum else 2e-3)
    along = found.tables["piles"]["axial force [kN]"]
    assert along.max() == pytest.approx(found.values["max_pile_load"] + found.values["drag_load"], rel=0.05)


def test_a_load_test_gives_the_axial_curve_of_piles_that_bend():
    case = frame_case(grid(1, 1), {"load": 800, "force_x": 80}, **TEST)
    tested, by_laws = solved("frame", case), solved("frame", case.replace({"load_test": None}))
    assert tested.values["settlement"] == pytest.approx(0.005) != by_laws.values["settlement"]
    assert tested.values["sway_x"] == pytest.approx(by_laws.values["sway_x"])
    with pytest.raises(OutOfScopeError, match="in ground that stands still"):
        analytic.Frame(case.replace(SETTLING))


@pytest.mark.slow
def test_a_group_on_a_load_test_alone_settles_as_in_layered():
    bare = {"tip": None, "layers[0].shaft": None, "layers[1].shaft": None}
    case = frame_case(grid(2, 2, 3), {"load": 3000, "torsion": 200}, **TEST, **bare)
    axial = case.replace({"group.head": None, "load_cases": [{"load": 3000}]})
    found, checked = solved("frame", case), solved("fe-frame", case)
    assert found.values["settlement"] == pytest.approx(analytic.Layered(axial).solve(3000).values["settlement"])
    assert found.values["twist"] == pytest.approx(checked.values["twist"], rel=5e-3)


@pytest.mark.slow
def test_a_fill_drags_the_near_row_of_the_continuum_most():
    case = frame_case(grid(1, 2, 5, fill_spacing=3), {"load": 600}, **FILL)
    near, far = solved("continuum", case).tables["drag"]["drag load [kN]"]
    assert near > far and near > 0.05 * 300
    assert "drag" not in solved("frame", case).tables
