"""What every answer for a raft must satisfy, and how its contact lifts and yields."""

import numpy as np
import pytest

from analytic import Layered
from cases import NoSolutionError
from fem import CompositeRaft, CoupledPiles
from tests.composite import random_cases as composite
from tests.group import random_cases as group
from tests.rafts.solids import cushioned, piled

MODELS = pytest.mark.parametrize(
    "model", [Layered, lambda case: CoupledPiles(case, 0, field=False)], ids=["layered", "continuum"]
)


def assert_balanced(case, solution):
    """The force to 1e-8 from the reported values alone, and the contact within its limits."""
    values, limit = solution.values, case.raft.limit_pressure or np.inf
    on_soil = values["contact_pressure"] * (case.raft.area - np.pi / 4 * (case.diameters**2).sum())
    slack = 1e-8 * max(abs(solution.load), case.cap().least_load)
    assert values["pile_loads"].sum() + on_soil == pytest.approx(solution.load, abs=slack)
    assert values["raft_share"] * solution.load == pytest.approx(on_soil) and solution.imbalance < 1e-8
    pressures = values.get("contact_pressures", np.array(values["contact_pressure"]))
    assert pressures.min() >= 0 and pressures.max() <= limit * (1 + 1e-9)


@pytest.mark.slow_after(3)
@pytest.mark.parametrize("seed", [*range(20), 27, 29, 33, 94])
def test_a_piled_raft_balances_up_to_95_percent_of_capacity(seed):
    case = group.random_raft(seed)
    model = CoupledPiles(case, 0, field=False)
    for load in case.loads:
        assert_balanced(case, model.solve(load))


@pytest.mark.slow_after(2)
@pytest.mark.parametrize("seed", range(8))
def test_layered_balances_too(seed):
    case = group.random_raft(seed)
    model = Layered(case)
    for load in case.loads:
        assert_balanced(case, model.solve(load))


@pytest.mark.slow_after(3)
@pytest.mark.parametrize("seed", range(24))
def test_a_composite_raft_balances(seed):
    case = composite.random_raft(seed)
    solution = CompositeRaft(case, 0, field=False).solve(case.loads[0])
    values, force = solution.values, case.loads[0] * case.raft.area
    heads = case.pile_count * case.pile.section_area
    carried = heads * values["pile_head_stress"] + (case.raft.area - heads) * values["soil_surface_stress"]
    assert carried == pytest.approx(force, rel=1e-8) and solution.imbalance < 1e-8
    assert values["pile_loads"].sum() == pytest.approx(force * (1 - values["raft_share"]))
    assert values["neutral_depths"].min() >= 0 and values["neutral_depths"].max() <= case.pile.length


@pytest.mark.slow_after(1)
@MODELS
@pytest.mark.parametrize("cap", ["rigid", "flexible"])
def test_in_uplift_the_raft_is_a_cap_clear_of_the_ground(model, cap):
    changes = {"load_cases": [{"load": -9000}], "group.cap": cap}
    with_raft, without = (model(case).solve(case.loads[0]) for case in (piled(**changes), piled(raft=None, **changes)))
    assert with_raft.values["raft_share"] == 0
    for name in "settlement", "pile_loads":
        assert with_raft.values[name] == pytest.approx(without.values[name], rel=0.01)


@pytest.mark.slow
@MODELS
def test_ground_that_settles_away_leaves_the_raft_in_the_air(model):
    solution = model(piled(soil_movement={"profile": [[0, 0.1], [6, 0]]})).solve(3000)
    assert solution.values["raft_share"] == 0 and solution.values["drag_load"] > 0
    assert "100% of the raft is clear of the ground." in solution.notes
    assert solution.values["settlements_beside"] == pytest.approx(np.full(24, 0.1), abs=0.005)


@pytest.mark.slow
@MODELS
def test_the_capacity_is_the_piles_and_the_soils_together(model):
    case = piled(**{"raft.limit_pressure": 100})
    capacity = 9 * case.pile_limits()[0] + 100 * (100 - 9 * np.pi * 0.09)
    values = model(case).solve(0.99 * capacity).values
    assert values["capacity"] == pytest.approx(capacity) and values["contact_pressure"] > 97
    with pytest.raises(NoSolutionError, match=r"carry only 99\.0% of this load"):
        model(case).solve(capacity / 0.99)
    unlimited = model(piled()).solve(10 * capacity).values
    assert unlimited["capacity"] is None and unlimited["max_pile_load"] == pytest.approx(case.pile_limits()[0])


@MODELS
def test_a_raft_lets_one_pile_take_a_moment(model):
    case = piled(group=group.grid(1, 1), load_cases=[{"load": 5000, "moment_y": 4000}])
    values = model(case).solve(case.loads[0]).values
    assert values["tilt_x"] > 0 and values["tilt_y"] == 0 and values["max_tilt"] == pytest.approx(values["tilt_x"])
    assert values["differential_settlement"] == pytest.approx(10 * values["tilt_x"])
    assert values["edge_settlement"] == pytest.approx(values["centre_settlement"] + 5 * values["tilt_x"])


def test_outside_the_middle_third_a_flexible_rafts_pressure_is_a_triangle():
    """The load is 2.5 m from an edge, so 7.5 m bears, and the peak is 2P/(7.5 × 10)."""
    case = piled(**{"group.cap": "flexible", "group.eccentricity": [2.5, 0]})
    zones = CoupledPiles(case, 1, field=False).solve(3750).values["contact_pressures"].reshape(8, 8)
    assert zones[0] == pytest.approx(100 * ((np.arange(8) + 0.5) * 1.25 - 2.5).clip(0) / 7.5, abs=0.3)


@MODELS
@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"group.eccentricity": [6, 0]}, "stands outside the flexible raft"),
        ({"raft.limit_pressure": 40}, r"reaches raft\.limit_pressure at 80\.0%"),
    ],
)
def test_a_load_that_a_flexible_raft_cannot_pass_on_has_no_solution(model, changes, message):
    with pytest.raises(NoSolutionError, match=message):
        model(piled(**{"group.cap": "flexible"} | changes)).solve(5000)


def test_a_composite_raft_tilts_away_from_its_piles():
    case = cushioned(**{"raft.positions": [[x, y] for x in (-3, -1.5, 0) for y in (-2, 0, 2)]})
    values = CompositeRaft(case, 0, field=False).solve(100).values
    assert values["tilt_x"] > 0 and values["tilt_y"] == 0
    assert values["corner_settlement"] == pytest.approx(values["settlement"] + 4 * values["tilt_x"])


@pytest.mark.slow
def test_piles_in_rock_balance_to_the_reports_tolerance():
    strata = (2.2, 5380, 0.425, 4720), (2.8, 12_900, 0.314, 5400), (0.5, 1390, 0.376, 1320), (6.4, 7.25e6, 0.238, 114e3)
    layers = [
        {
            "thickness": h,
            "modulus": modulus,
            "poisson": nu,
            "shaft": {"law": "bilinear", "stiffness": k, "limit_slip": 0.004},
        }
        for h, modulus, nu, k in strata
    ]
    changes = {"pile": {"diameter": 0.4, "length": 6, "modulus": 2e7}, "cushion": {"thickness": 0.2, "modulus": 3e4}}
    case = cushioned(layers=layers, ground={}, cell={"spacing": 2}, raft={"width": 18, "length": 20}, **changes)
    assert CompositeRaft(case, 2, field=False).solve(272).imbalance < 1e-8


def test_a_given_s2_replaces_the_rafts_own():
    own, given = (CompositeRaft(cushioned(**c), 0).solve(100) for c in ({}, {"substratum": {"settlement": 0.05}}))
    assert given.values["substratum_settlement"] == pytest.approx(0.05)
    assert given.values["settlement"] - 0.05 == pytest.approx(
        own.values["settlement"] - own.values["substratum_settlement"]
    )


def test_no_convergence_of_the_soils_stress_is_an_error(monkeypatch):
    monkeypatch.setattr("fem.composite.raft._MOST_PASSES", 1)
    case = composite.random_raft(5)
    with pytest.raises(NoSolutionError, match="do not converge"):
        CompositeRaft(case, 0).solve(case.loads[0])


@pytest.mark.slow
def test_two_thousand_piles_balance_and_the_corners_take_most():
    case = cushioned(raft={"width": 64, "length": 80})
    solution = CompositeRaft(case, 0, field=False).solve(100)
    loads = solution.values["pile_loads"].reshape(50, 40)
    assert solution.imbalance < 1e-8 and loads[0, 0] == pytest.approx(loads.max())
    assert loads == pytest.approx(loads[::-1, ::-1], rel=1e-6)
