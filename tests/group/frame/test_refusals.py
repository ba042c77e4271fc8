"""Mechanisms, piles that cross, and loads above capacity, each of which gets a message that names its cause."""

import re

import numpy as np
import pytest

from cases.errors import InputError, NoSolutionError
from tests.group.frame.groups import METHODS, frame_case, solved
from tests.group.random_cases import grid, layer

SHAFT = np.pi * 0.6 * (5 * 30 + 7 * 60)
PILE = SHAFT + 3000 * np.pi * 0.3**2
EI = 3e7 * np.pi * 0.6**4 / 64
RAKED = grid(1, 1, rakes=[[0.25, 0]])
PLASTIC = layer(24, 1e5) | {"lateral": {"law": "power", "m": 1e5, "n": 0, "yield_displacement": 2e-3}}
SHORT, TURNING = {"pile.length": 3, "layers": [PLASTIC]}, (np.sqrt(2) - 1) * 1e5 * 0.6 * 2e-3 * 3
"""A rigid pile in soil with an even limit, and the force at which it turns about its depth L/√2."""
ROCK = layer(24, 3e7, 1e3) | {"lateral": {"law": "power", "m": 5e7, "n": 0}}
PINNED = grid(2, 2, 3, head="pinned", p_multipliers=1)
ALONG = 5 * 30 * 17**0.5 / 4 + (12 - 5 * 17**0.5 / 4) * 60
OVERLOADS = {
    "raked, a hundredfold": (RAKED, {"load": 2e5, "force_x": 5e4}, {}, "capacity in compression is reached in 1 of"),
    "compression": (None, {"load": 9000}, {}, "load of 9000 kN is not below the piles' axial capacity"),
    "uplift": (None, {"load": -6000}, {}, "uplift of 6000 kN is not below the piles' axial capacity"),
    "raked, in uplift": (RAKED, {"load": -2000, "force_x": -500}, {}, "capacity in tension is reached in 1 of"),
    "sideways": (PINNED, {"force_y": 1000}, SHORT, "at which the soil beside the piles yields$"),
    "a group in torsion": (PINNED, {"torsion": 2000}, SHORT, "at which the soil beside the piles yields$"),
    "a pile in torsion": (grid(1, 1), {"torsion": 500}, {}, "at which each shaft slips under its torsion$"),
    "buckling": (
        grid(1, 1, free_length=40),
        {"load": 500, "torsion": 5},
        {"layers": [ROCK]},
        "which the piles buckle",
    ),
}
CARRIED = {
    "raked, a hundredfold": (np.pi * 0.6 * ALONG + PILE - SHAFT) / np.hypot(2e5, 5e4),
    "compression": 4 * PILE / 9000,
    "uplift": 4 * SHAFT / 6000,
    "raked, in uplift": np.pi * 0.6 * ALONG / np.hypot(2000, 500),
    "sideways": 4 * TURNING / 1000,
    "a group in torsion": 4 * TURNING * np.hypot(1.5, 1.5) / 2000,
    "a pile in torsion": 0.3 * SHAFT / 500,
    "buckling": np.pi**2 * EI / (2 * (40 + (4 * EI / 3e7) ** 0.25)) ** 2 / 500,
}
"""The share of each load, by statics. Buckling is Euler's, of a cantilever that is held 1/β into the rock."""


@pytest.mark.slow_after(2)
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", OVERLOADS)
def test_a_load_above_capacity_gets_its_cause_and_the_share_that_is_carried(name, method):
    group, row, changes, cause = OVERLOADS[name]
    with pytest.raises(NoSolutionError, match=cause) as caught:
        solved(method, frame_case(group, row, **changes), refinement=int(method == "continuum"))
    if "load" in row:
        assert caught.value.limit == pytest.approx(CARRIED[name] * row["load"], rel=0.025)
    if group:
        percent = float(re.search(r"carries only ([\d.]+)%", str(caught.value))[1])
        assert percent / 100 == pytest.approx(CARRIED[name], rel=0.04)


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("method", METHODS)
def test_raked_piles_do_not_carry_by_bending_what_all_their_shafts_cannot(method):
    case = frame_case(grid(2, 2, 1.8, rakes=[[-0.2, 0], [0.2, 0]] * 2), {"load": -5 * SHAFT})
    with pytest.raises(NoSolutionError, match="the axial capacity in tension is reached in 4 of the 4 piles"):
        solved(method, case)


@pytest.mark.parametrize(
    ("count", "row", "cause"),
    [(3, {"moment_x": 50}, "about the line of the piles"), (1, {"torsion": 50}, "torsion on the only pile")],
)
def test_pinned_heads_that_leave_a_mechanism_are_refused(count, row, cause):
    """By the case, and by each method for a load that the case has not seen."""
    cause, group = f'{cause}, .* the cap is a mechanism; remove it, or give group.head = "fixed"', grid(1, count, 2)
    with pytest.raises(InputError, match=cause):
        frame_case(group | {"head": "pinned"}, row)
    load = frame_case(group, row).loads[0]
    for method in METHODS.values():
        with pytest.raises(NoSolutionError, match=cause):
            method(frame_case(group | {"head": "pinned"})).solve(load)


def test_piles_that_cross_are_refused_and_piles_that_pass_are_not():
    def leaning(aside):
        return frame_case({"positions": [[0, 0], [3, aside]], "rakes": [[0.25, 0], [-0.25, 0]]})

    with pytest.raises(InputError, match=r"group.rakes: piles 0 and 1 cross .* 6 m below the cap .* 0.55 m apart"):
        leaning(0.55)
    assert leaning(0.65).bends
    assert leaning(0.65).replace({"pile.length": 4, "group.positions": [[0, 0], [3, 0]]}).bends
