"""One pile under a cap is a lateral pile with a free head, and a shaft in torsion."""

import numpy as np
import pytest

import analytic
import fem
from tests.group.frame.groups import CLAY, METHODS, assert_alike, frame_case, lone_pile, solved, values
from tests.group.random_cases import grid, layer

FILL = {"distance": 1, "width": 10, "pressure": [60]}
ACTIONS = {
    "head loads": ({"free_length": 2}, {"shear": 120, "moment": 90, "axial": 900}, {}),
    "a fill": ({"fill_spacing": 2.4}, {}, {"surcharges": [FILL]}),
    "pinned, in tension": ({"head": "pinned"}, {"shear": 200, "axial": -500}, {}),
    "moving ground": ({}, {"shear": -50}, {"horizontal_movement": {"profile": [[0, 0.04], [5, 0]]}}),
    "a buried head": ({}, {"shear": 150}, {"pile.head_depth": 1.5}),
    "a short fill": ({"fill_spacing": 2.4}, {}, {"surcharges": [FILL | {"distance": 2, "length": 8}]}),
}
"""Keys of the group, the lateral pile's head, and other changes."""


def both_cases(action):
    keys, head, changes = ACTIONS[action]
    row = {name: head.get(key, 0) for name, key in (("force_x", "shear"), ("moment_y", "moment"), ("load", "axial"))}
    case = frame_case(grid(1, 1, **keys), row, **changes)
    return case, lone_pile(case, head)


def assert_same_pile(group, lateral, tolerance):
    expected = [lateral.values["head_displacement"], abs(lateral.values["max_moment"])]
    assert values(group, "sway_x", "max_pile_moment") == pytest.approx(expected, rel=tolerance)
    along, profiles = group.tables["piles"], lateral.profiles
    for column, name in ("deflection x [m]", "displacement"), ("moment [kN*m]", "moment"):
        expected = np.interp(along["depth [m]"], profiles["depth"], profiles[name])
        assert_alike(along[column], np.abs(expected) if name == "moment" else expected, max(tolerance, 3e-3))


@pytest.mark.slow_after(2)
@pytest.mark.parametrize("action", ACTIONS)
def test_on_springs_it_is_the_lateral_pile(action):
    case, lone = both_cases(action)
    frame, lateral = analytic.Frame(case), analytic.zhu2013(lone)
    for solver in frame, fem.FrameOnSprings(case, frame.axial, 1):
        assert_same_pile(solver.solve(case.loads[0]), lateral, 1e-3)


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("action", ACTIONS)
def test_in_the_continuum_it_is_the_lateral_pile(action):
    """A group's mesh is a level coarser."""
    case, lone = both_cases(action)
    found = fem.FrameInGround(case, 2, stiffness=False).solve(case.loads[0])
    assert_same_pile(found, fem.LateralContinuum(lone, 1).solve(1.0), 0.01)


def test_the_largest_shear_is_found_where_the_clay_turns_from_pushing_to_holding():
    """That lies between the ends of a segment."""
    clay = layer(24, 1.2e4) | {"unit_weight": 18, "lateral": CLAY}
    case = frame_case(grid(1, 1), {"moment_y": 500}, layers=[clay], pile={"diameter": 1.2, "length": 6, "modulus": 3e7})
    expected = np.abs(fem.LateralBeam(lone_pile(case, {"moment": 500}), 3).solve(1.0).profiles["shear"]).max()
    assert solved("frame", case).values["max_pile_shear"] == pytest.approx(expected, rel=2e-3)


@pytest.mark.parametrize("method", METHODS)
def test_the_twist_is_that_of_a_shaft_that_slips_down_to_a_depth(method):
    """Below the slip it is Randolph's (1981) elastic pile, whose top is just at the limit."""
    radius, length, free, modulus, stress, slipped = 0.3, 12, 2, 5e3, 30, np.array([0, 5])
    rigidity, spring, limit = (
        3e7 / 2.4 * np.pi * radius**4 / 2,
        4 * np.pi * radius**2 * modulus,
        2 * np.pi * radius**2 * stress,
    )
    rate = np.sqrt(spring / rigidity)
    below = limit / rate * np.tanh(rate * (length - slipped))
    torques = below + limit * slipped
    twists = limit / spring + ((below + torques) / 2 * slipped + torques * free) / rigidity
    soil = layer(24, 2.8 * modulus, stress) | {"unit_weight": 18, "lateral": CLAY}
    shares = np.array([0.5, -1])
    case = frame_case(grid(1, 1, free_length=free), *({"torsion": each} for each in shares * torques), layers=[soil])
    found = [each.values["twist"] for each in map(METHODS[method](case, 1).solve, case.loads)]
    assert found == pytest.approx(shares * twists, rel=0.01 if method == "continuum" else 5e-4)
