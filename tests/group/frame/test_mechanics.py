"""What holds for any frame, and frames with closed forms."""

import numpy as np
import pytest

import analytic
import fem
from fem.group.frame.continuum import GroupInGround
from tests.group.frame.groups import (
    METHODS,
    assert_alike,
    assert_balanced,
    frame_case,
    head_forces,
    solved,
    stiffness,
    values,
)
from tests.group.random_cases import grid, layer

POINTS = np.array([[0, 0], [2.2, 0.3], [0.4, 2], [2.9, 2.6]])
RAKES = np.array([[-0.12, -0.16], [0.2, 0], [0, 0.2], [0.16, 0.12]])
PUSHES = {
    "nothing": {},
    "a fill": {"surcharges": [{"distance": 2, "width": 8, "pressure": [40, 20], "length": 9, "offset": 2}]},
    "moving ground": {"horizontal_movement": {"profile": [[0, 0.02], [5, 0]]}, "group.rakes": None},
}
EI = 3e7 * np.pi * 0.6**4 / 64


def turn_by(degrees):
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return np.array([[cos, sin], [-sin, cos]])


def lopsided(degrees=0.0, **changes):
    """A group with no symmetry under all six loads, turned about the vertical."""
    turn = turn_by(degrees)
    group = {"positions": (POINTS @ turn + 100).tolist(), "rakes": (RAKES @ turn).tolist(), "free_length": 0.8}
    group |= {"eccentricity": ([0.1, -0.05] @ turn).tolist(), "push_direction": 20 + degrees}
    (force_x, force_y), (moment_y, moment_x) = np.array([[350, -150], [400, 600]]) @ turn
    row = {"force_x": force_x, "force_y": force_y, "moment_x": moment_x, "moment_y": moment_y}
    return frame_case(group, row | {"load": 2500, "torsion": 300}, **changes)


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("push", PUSHES)
def test_turning_the_case_turns_the_answer(push, method):
    turn, (case, turned) = turn_by(113), (lopsided(degrees, **PUSHES[push]) for degrees in (0, 113))
    before, after = solved(method, case), solved(method, turned)
    for names in ("sway_x", "sway_y"), ("tilt_x", "tilt_y"):
        assert_alike(values(after, *names), values(before, *names) @ turn, 1e-5)
    for name in "settlement", "twist", "pile_loads", "pile_shears", "largest_shears", "largest_moments":
        assert_alike(after.values[name], before.values[name], 1e-5)
    assert_alike(head_forces(after)[:, :2], head_forces(before)[:, :2] @ turn, 1e-5)
    assert_balanced(case, before)
    assert_balanced(turned, after)
    for name in "initial", "secant":
        matrix = stiffness(after, name)
        scaled = matrix / np.sqrt(np.outer(matrix.diagonal(), matrix.diagonal()))
        assert scaled == pytest.approx(scaled.T, abs=1e-5)


@pytest.mark.parametrize("method", METHODS)
def test_the_secant_stiffness_gives_the_load_from_the_movement_with_z_up(method):
    case = lopsided(**{"group.eccentricity": [0, 0]})
    found, load = solved(method, case), case.loads[0]
    moved = values(found, "sway_x", "sway_y", "settlement", "tilt_y", "tilt_x", "twist") * (1, 1, -1, -1, 1, 1)
    expected = [load.force_x, load.force_y, -load, -load.moment_x, load.moment_y, load.torsion]
    assert stiffness(found, "secant") @ moved == pytest.approx(expected, rel=1e-3)
    assert (stiffness(found, "secant").diagonal() < stiffness(found).diagonal()).all()


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("method", ["frame", "fe-frame"])
@pytest.mark.parametrize(("head", "factor"), [("fixed", 4), ("pinned", 2)])
def test_long_piles_on_even_springs_have_hetenyi_s_stiffness(method, head, factor):
    spring, multipliers = 2e4, np.array([1, 0.5])
    soil = layer(40, 2e4) | {"lateral": {"law": "power", "m": spring / 0.6, "n": 0}}
    group = grid(1, 2, 2, head=head, p_multipliers=multipliers.tolist())
    case = frame_case(group, {"force_x": 100}, layers=[soil], ground={}, **{"pile.length": 30})
    found = solved(method, case, 1)
    rates = (multipliers * spring / (4 * EI)) ** 0.25
    assert stiffness(found).diagonal()[:2] == pytest.approx(factor * EI * np.sum(rates**3), rel=5e-4)
    assert (found.values["tilt_y"] is None) == (head == "pinned")


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("method", METHODS)
def test_a_trestle_of_slender_pinned_piles_carries_its_load_as_a_truss(method):
    """Two piles lean each way. Their heads are in line along y, so that the cap ties them as one joint."""
    slope, row = 0.5, {"load": 0.8, "force_x": 0.6}
    group = grid(4, 1, 2, head="pinned", free_length=12, rakes=[[slope * way, 0] for way in (1, -1, -1, 1)])
    found, way = solved(method, frame_case(group, row)), np.array([1, -1, -1, 1])
    expected = np.hypot(1, slope) * (row["load"] + way * row["force_x"] / slope) / 4
    assert_alike(found.values["pile_loads"], expected, 0.01)


def test_under_a_vertical_load_frame_is_layered():
    case = frame_case(grid(3, 3, 1.8), {"load": 8000})
    found, expected = solved("frame", case), analytic.layered(case.replace({"group.head": None}), 8000)
    for name in "settlement", "pile_loads":
        assert found.values[name] == pytest.approx(expected.values[name], rel=1e-4)


@pytest.mark.slow
def test_under_a_vertical_load_the_beams_only_stiffen_the_axial_continuum_a_little():
    """They hold back the ground that is drawn in between them. With `multipliers` they do not feel that."""
    case = frame_case(grid(3, 3, 1.8), {"load": 8000})
    expected = fem.CoupledPiles(case.replace({"group.head": None}), 1).solve(8000).values
    ground = GroupInGround(case, 1)
    apart, whole = (
        fem.FrameInGround(case, 1, multipliers=each, stiffness=False, ground=ground).solve(case.loads[0]).values
        for each in (True, False)
    )
    for name in "settlement", "pile_loads":
        assert apart[name] == pytest.approx(expected[name], rel=5e-3)
    assert 0.98 < whole["settlement"] / expected["settlement"] < 1
