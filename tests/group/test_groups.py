"""Whole groups, by the three formulas and by finite elements."""

import tracemalloc
from functools import partial

import numpy as np
import pytest
from scipy.spatial.distance import cdist

from analytic.group.approximate import ApproximateHybrid, approximate_hybrid
from analytic.group.hybrid import Hybrid, hybrid
from analytic.group.layered import Layered, layered
from analytic.group.summing.stability import STIFF_SPRINGS
from cases import NoSolutionError, OutOfScopeError
from fem.group.coupled import CoupledPiles
from fem.group.rungs import Rung
from tests.group.random_cases import grid, group_case, layer, random_case, scattered
from tests.group.statics import assert_balanced

MODELS = ApproximateHybrid, Hybrid, Layered, partial(CoupledPiles, refinement=0)
every_model = pytest.mark.parametrize("model", MODELS, ids=["approximate", "hybrid", "layered", "fe"])
papers_models = pytest.mark.parametrize("model", MODELS[:2], ids=["approximate", "hybrid"])
paper_rung = partial(CoupledPiles, refinement=2, rung=Rung.PAPER)


@pytest.mark.parametrize(
    ("model", "reference", "paper"),
    [
        (ApproximateHybrid, [9.75, 20.00, 31.17, 34.94, 40.18], [9.66, 19.60, 31.07, 34.82, 40.20]),
        (Hybrid, [9.72, 20.06, 31.59, 35.73, 41.27], [9.57, 19.96, 31.57, 35.78, 41.62]),
        (paper_rung, [9.72, 20.06, 31.59, 35.73, 41.27], [9.57, 19.96, 31.57, 35.78, 41.62]),
    ],
)
def test_the_papers_table_is_reproduced(model, reference, paper):
    solver = model(case := group_case())
    settlements = [1000 * solver.solve(load).values["settlement"] for load in case.loads]
    assert settlements == pytest.approx(reference, rel=0.005)
    assert settlements == pytest.approx(paper, rel=0.025)


def test_corner_edge_and_centre_piles_carry_the_reference_loads():
    loads = approximate_hybrid(group_case(), 3000).values["pile_loads"]
    assert loads[[0, 1, 4]] == pytest.approx([377.8, 319.5, 210.6], rel=0.005)


def test_the_hybrid_method_has_enough_segments():
    case = group_case(grid(2, 3), layers=[layer(7, 6e3), layer(13, 2e4)], **{"pile.length": 20, "pile.modulus": 2e6})
    usual, fine = hybrid(case, 3000).values, Hybrid(case, 80).solve(3000).values
    assert usual["pile_loads"] == pytest.approx(fine["pile_loads"], rel=1e-3)
    assert usual["settlement"] == pytest.approx(fine["settlement"], rel=1e-3)


@pytest.mark.parametrize(
    "group",
    [
        grid(1, 1),
        grid(1, 4, eccentricity=[0.8, 0]),
        grid(2, 3, cap="flexible", shares=[1, 0, 2, 1, 1, 3]),
        {"positions": scattered(11).tolist(), "eccentricity": [1.5, -1.2]},
    ],
)
def test_the_papers_rung_agrees_with_hybrid_in_a_half_space(group):
    case = group_case(group)
    ours, theirs = (model(case).solve(0.9 * case.cap().capacity).values for model in (Hybrid, paper_rung))
    for name in "pile_loads", "pile_settlements":
        assert np.abs(ours[name] - theirs[name]).max() < 0.002 * theirs[name].max()


@every_model
def test_shifting_rotating_and_renumbering_change_nothing(model):
    points, order, eccentricity = scattered(10), np.random.default_rng(1).permutation(10), np.array([0.5, -0.3])
    turn = np.array([[np.cos(0.7), np.sin(0.7)], [-np.sin(0.7), np.cos(0.7)]])
    moved = {"positions": (points[order] @ turn + [5e5, 4e6]).tolist(), "eccentricity": (eccentricity @ turn).tolist()}
    first = model(group_case({"positions": points.tolist(), "eccentricity": eccentricity.tolist()})).solve(3000).values
    second = model(group_case(moved)).solve(3000).values
    for name in "pile_loads", "pile_settlements":
        assert second[name] == pytest.approx(first[name][order], rel=1e-7)
    assert [second["tilt_x"], second["tilt_y"]] == pytest.approx([first["tilt_x"], first["tilt_y"]] @ turn, rel=1e-6)


@every_model
def test_splitting_a_layer_changes_nothing(model):
    whole, split = group_case(), group_case(layers=[layer(3.3, 1e4), layer(6.7, 1e4), layer(4, 1e4)])
    assert model(split).solve(3000).values["pile_loads"] == pytest.approx(model(whole).solve(3000).values["pile_loads"])


@every_model
def test_a_row_has_one_tilt_and_pulls_its_far_pile(model):
    case = group_case(grid(4, 1, eccentricity=[0, 2.5]))
    solution = model(case).solve(0.95 * case.cap().capacity)
    assert solution.values["tilt_x"] is None and solution.values["tilt_y"] > 0
    assert solution.values["pile_loads"][0] < 0 and any("tension" in note for note in solution.notes)
    assert_balanced(case, solution)


@pytest.mark.slow_after(8)
@every_model
@pytest.mark.parametrize("seed", range(20, 32))
def test_random_groups_balance_up_to_capacity(model, seed):
    case = random_case(seed)
    solver, capacity = model(case), case.cap().capacity
    solutions = [solver.solve(share * capacity) for share in (0.01, 0.6, 0.99)]
    for solution in solutions:
        assert_balanced(case, solution)
    with pytest.raises(NoSolutionError, match="capacity"):
        solver.solve(1.001 * capacity)


@every_model
@pytest.mark.parametrize(
    "changes", [{"layers": [layer(10, 1e4, 0)]}, {"layers": [layer(5, 1e4, 0), layer(5, 1e4)], "tip.limit_pressure": 0}]
)
def test_a_shaft_or_a_base_may_carry_nothing(model, changes):
    case = group_case(grid(2, 3, eccentricity=[0.5, 0.1]), **changes)
    assert_balanced(case, model(case).solve(0.9 * case.cap().capacity))


@pytest.mark.parametrize("eccentricity", [[0, 0], [6, 2]])
@pytest.mark.parametrize("share", [0.75, 0.99])
def test_a_large_group_with_yielded_piles_meets_the_papers_equation(eccentricity, share):
    case = group_case({"positions": scattered(900).tolist(), "eccentricity": eccentricity})
    model = ApproximateHybrid(case)
    solution = model.solve(share * model.cap.capacity)
    loads, distances = solution.values["pile_loads"], cdist(*[case.group.points()] * 2) + np.eye(900)
    factors = model.elastic.factor(distances) * (1 - np.eye(900))
    own = solution.values["pile_settlements"] - model.elastic.unit_settlement * factors @ loads
    assert model.curve.force(own) == pytest.approx(loads, abs=0.01)
    assert loads.max() == pytest.approx(case.pile_limits()[0], rel=1e-9)
    assert_balanced(case, solution)


@pytest.mark.slow
@pytest.mark.parametrize("solve", [approximate_hybrid, layered])
def test_ten_thousand_piles_fit_in_memory(solve):
    case = group_case({"positions": scattered(10_000).tolist()})
    tracemalloc.start()
    solution = solve(case, case.cap().capacity / 2)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1e9
    assert_balanced(case, solution)


@pytest.mark.parametrize(("model", "side"), [(Hybrid, 15), (CoupledPiles, 51)])
def test_the_dense_methods_state_their_limits(model, side):
    with pytest.raises(OutOfScopeError, match=rf"{side**2:,} piles, and its limit is \d+"):
        model(group_case(grid(side, side)))


def test_a_load_test_stands_in_for_the_curve():
    usual = ApproximateHybrid(group_case())
    loads = np.linspace(20, 420, 41)
    test = {"curve": np.column_stack([loads, usual.curve.slip(loads)]).tolist()}
    tested = ApproximateHybrid(group_case(load_test=test, tip=None, **{"layers[0].shaft": None}))
    assert tested.solve(3000).values["pile_loads"] == pytest.approx(usual.solve(3000).values["pile_loads"], rel=2e-3)
    assert tested.cap.capacity == pytest.approx(9 * 420)


def test_a_load_test_allows_tension_only_if_it_measured_some():
    down = [[200, 0.005], [400, 0.02]]
    group = grid(1, 2, eccentricity=[1.2, 0])
    with pytest.raises(NoSolutionError, match="capacity of 0 kN"):
        approximate_hybrid(group_case(group, load_test={"curve": down}), 100)
    solution = approximate_hybrid(group_case(group, load_test={"curve": [*down, [-100, -0.003]]}), 100)
    assert solution.values["pile_loads"] == pytest.approx([-50, 150])


STIFF = {"layers[0].shaft": {"law": "bilinear", "stiffness": 5e4, "limit_slip": 0.001}}


@papers_models
def test_springs_too_stiff_for_the_soil_are_noted_and_still_share_load_sensibly(model):
    solution = model(group_case(**STIFF)).solve(1000)
    corner, edge, centre = solution.values["pile_loads"][[0, 1, 4]]
    assert STIFF_SPRINGS in solution.notes and corner > edge > centre > 0
    assert STIFF_SPRINGS not in model(group_case(grid(4, 4, 0.8))).solve(1000).notes


@papers_models
def test_the_added_flexibility_leaves_equally_loaded_piles_alone(model):
    """Four piles in a square, against the paper's equation with its loads known."""
    rigid = model(group_case(grid(2, 2), **STIFF)).solve(400)
    known = approximate_hybrid(group_case(grid(2, 2, cap="flexible"), **STIFF), 400)
    assert STIFF_SPRINGS in rigid.notes and STIFF_SPRINGS not in known.notes
    assert rigid.values["settlement"] == pytest.approx(
        known.values["settlement"], rel=1e-8 if model is MODELS[0] else 0.03
    )


def test_stiff_springs_need_nothing_added_once_the_ground_is_one_soil():
    """A law that is stiffer than the soil has no local slip, so the piles act as if bonded."""
    for model in MODELS[2:]:
        stiff, bonded = model(group_case(**STIFF)).solve(10), model(group_case()).solve(10)
        assert stiff.values["pile_loads"] == pytest.approx(bonded.values["pile_loads"], rel=0.01)
        assert stiff.notes == []
    with pytest.raises(OutOfScopeError, match="unstable"):
        paper_rung(group_case(**STIFF))


def test_layered_follows_a_load_test_unless_it_is_too_stiff_for_the_layers():
    soft, stiff = ({"curve": [[200, 200 * flexibility], [400, 0.03]]} for flexibility in (2.5e-5, 4e-6))
    assert layered(group_case(load_test=soft), 1800).values["single_pile_settlement"] == pytest.approx(0.005)
    with pytest.raises(OutOfScopeError, match="stiffer than the layers' moduli allow"):
        Layered(group_case(load_test=stiff))


def test_a_large_group_on_stiff_springs_converges():
    case = group_case(grid(24, 24), **STIFF)
    solution = approximate_hybrid(case, case.cap().capacity / 2)
    assert STIFF_SPRINGS in solution.notes and solution.values["pile_loads"].min() > 0
    assert_balanced(case, solution)
