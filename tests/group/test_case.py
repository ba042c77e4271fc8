"""The pile-group case: its springs, its statics and its refusals."""

import pickle
import tomllib

import numpy as np
import pytest

import cases
from cases import InputError, NoSolutionError
from tests.group.random_cases import grid, group_case, layer, random_case

SHAFT, BASE = 30 * np.pi * 0.4 * 10, 400 * np.pi * 0.2**2
BARE = [{"thickness": 10, "modulus": 1e4}]


@pytest.mark.parametrize("correction", [0, -0.5, 2])
def test_the_springs_are_the_papers_laws(correction):
    (shaft,), base = group_case(**{"layers[0].shaft.correction": correction}).springs()
    shear, share = 1e4 / 2.8, np.geomspace(1e-6, 1, 200)
    slip = 30 * share * 0.2 / shear * np.log((75 - 0.9 * share) / (1 - 0.9 * share)) * np.exp(correction * share)
    assert shaft.force(slip) == pytest.approx(SHAFT / 10 * share, rel=1e-5)
    assert shaft.force(-slip) == pytest.approx(-SHAFT / 10 * share, rel=1e-5)
    settlement = BASE * share * 0.6 / (4 * shear * 0.2 * (1 - 0.9 * share))
    assert base.force(settlement) == pytest.approx(BASE * share, rel=1e-5)
    assert base.force(np.array([-1.0, 9.0])) == pytest.approx([0, BASE])


def test_the_influence_radius_follows_the_layers_beside_and_below_the_shaft():
    for below, share in (3e4, 1.0), (1e4, 1.0), (9e4, 0.25 + 0.75 / 3), (9e5, 0.25 + 0.75 / 30):
        case = group_case(layers=[layer(5, 1e4), layer(5, 3e4), layer(5, below)])
        assert case.influence_radius == pytest.approx(share * 10)  # a floating pile has 2.5 · 2/3 · 0.6 = 1
    assert case.base_layer.modulus == 9e5
    socketed = group_case(layers=[layer(9.9, 1e4), layer(5, 5e6)])
    assert socketed.influence_radius == 0.4
    assert any("influence radius" in warning for warning in socketed.warnings())


@pytest.mark.parametrize(
    ("group", "capacity"),
    [
        (grid(3, 3), 9 * (SHAFT + BASE)),
        (grid(1, 2, eccentricity=[0.3, 0]), (SHAFT + BASE) / 0.75),
        (grid(1, 2, eccentricity=[30, 0]), SHAFT / 24.5),
        (grid(3, 3, eccentricity=[1.2, 0]), 4.5 * (SHAFT + BASE)),
        (grid(1, 3, cap="flexible", shares=[1, 2, 1]), 2 * (SHAFT + BASE)),
    ],
)
def test_the_capacity_follows_from_statics(group, capacity):
    cap = group_case(group).cap()
    assert cap.capacity == pytest.approx(capacity, rel=1e-9)
    with pytest.raises(NoSolutionError, match=f"capacity of {capacity:.5g} kN") as refusal:
        cap.require(capacity)
    assert refusal.value.limit == pytest.approx(capacity)


def test_the_imbalance_sees_a_missing_moment():
    cap = group_case(grid(1, 2)).cap()
    assert cap.imbalance(100, np.array([60.0, 40.0])) == pytest.approx(0.2)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"group": {"positions": [[0, 0], [5, 0], [5.3, 0]]}}, r"positions: piles 1 at \(5, 0\) and 2 at \(5.3, 0\)"),
        ({"group": {"positions": [[1, 1], [1, 1]]}}, "piles 0 at .* and 1 at .* overlap"),
        ({"group": grid(2, 2, 0.3)}, "group.grid.spacing: piles"),
        ({"group": grid(400, 400)}, "limit is 150,000"),
        ({"group": grid(150, 150), "loads": list(range(1, 90))}, "loads: has 89 entries, and the limit is 88"),
        ({"group": {}}, "group.grid: is missing"),
        ({"group": grid(1, 3, eccentricity=[0, 0.1])}, "eccentricity: is 0.1 m off the row"),
        ({"group": grid(1, 1, eccentricity=[0.1, 0])}, "off the only pile"),
        ({"group": grid(2, 2, cap="flexible", eccentricity=[0.1, 0])}, "eccentricity: needs cap"),
        ({"group": grid(1, 2, shares=[1, 2])}, "shares: needs cap"),
        ({"group": grid(2, 2, cap="flexible", shares=[1, 2])}, "2 entries for 4 piles"),
        ({"group": grid(1, 2, cap="flexible", shares=[0, 0])}, "all zero"),
        ({"group.influence_radius": 0.1}, "influence_radius: must be at least"),
        ({"tip": None}, "tip: is missing"),
        ({"layers": BARE}, r"layers\[0\].shaft: is missing"),
        ({"layers": [layer(10, 1e4, 0)], "tip.limit_pressure": 0}, "carry nothing"),
        ({"layers[0].shaft.failure_ratio": 1}, "failure_ratio: must be at most"),
        ({"load_test": {"curve": [[100, 0.004], [200, 0.003]]}}, "load_test.curve: must rise"),
        ({"load_test": {"curve": [[-100, -0.004]]}}, "no downward load"),
    ],
)
def test_bad_input_is_named(changes, message):
    with pytest.raises(InputError, match=message):
        group_case(**changes)


@pytest.mark.parametrize("seed", range(6))
def test_a_case_survives_each_round_trip(seed):
    case = random_case(seed)
    assert cases.from_dict(case.to_data()) == case == pickle.loads(pickle.dumps(case))
    assert cases.from_dict(tomllib.loads(cases.dumps(case))) == case


def test_positions_and_a_load_test_come_from_files(tmp_path):
    (tmp_path / "piles.csv").write_text("x (mm),y (mm)\n0,0\n1500,200\n", encoding="utf-8")
    (tmp_path / "test.csv").write_text("Load (MN),Settlement (mm)\n0.1,2\n0.3,9\n", encoding="utf-8")
    case = group_case({"positions": str(tmp_path / "piles.csv")}, load_test={"curve": str(tmp_path / "test.csv")})
    assert case.group.points() == pytest.approx(np.array([[0, 0], [1.5, 0.2]]))
    assert case.load_test.readings() == pytest.approx(np.array([[0, 0], [100, 0.002], [300, 0.009]]))
