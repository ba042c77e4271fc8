"""The continuum group and `layered`, against full 3D solids, on seeded sites, and at size."""

import subprocess
import sys
import tracemalloc

import numpy as np
import pytest
from scipy.spatial.distance import cdist

from analytic import Layered, layered
from cases import NoSolutionError
from cases.results.distances import at_distances
from comparisons import compare
from fem import CoupledPiles
from fem.foundation.bars import Bars
from fem.foundation.coupling import Coupling
from fem.foundation.ground import Ground
from fem.group.rungs import Rung
from tests.group.random_cases import grid, group_case, layer, random_site, scattered
from tests.group.solids import SLIPPING, SOLIDS, slipping_case, solid_case
from tests.group.statics import assert_balanced


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("name", SOLIDS)
def test_both_match_the_solids(name):
    case, (*_, settlement, shares) = solid_case(name), SOLIDS[name]
    meshed = CoupledPiles(case, 2).solve(1).values
    assert 1e6 * meshed["settlement"] == pytest.approx(settlement, rel=0.03)
    assert meshed["pile_loads"][[4, 1, 0]] == pytest.approx(shares, abs=0.018)
    assert 1e6 * layered(case, 1).values["settlement"] == pytest.approx(settlement, rel=0.12)


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("name", SLIPPING)
def test_both_match_the_solids_once_the_shafts_slip(name):
    case, solid = slipping_case(name), SLIPPING[name][1]
    meshed, by_factors = (
        np.array([1e3 * model.solve(load).values["settlement"] / mm - 1 for load, mm in solid.items()])
        for model in (CoupledPiles(case, 2), Layered(case))
    )
    assert np.abs(meshed).max() < 0.05
    assert by_factors.min() > -0.05 and by_factors.max() < 0.12


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("poisson", [0.49, 0.1])
@pytest.mark.parametrize("lengths", [[18], [6, 18]])
def test_a_base_under_a_shaft_that_has_slipped_has_its_own_borehole(lengths, poisson):
    """Whole ground would be a quarter stiffer. The piles stand too far apart to feel each other."""
    group = {"positions": [[300 * at, 0] for at in range(len(lengths))], "lengths": lengths, "cap": "flexible"}
    case = slipping_case("clay").replace({"group": group, "layers[0].poisson": poisson})
    exact, meshed = (model.solve(6000).values["pile_settlements"] for model in (Layered(case), CoupledPiles(case, 2)))
    assert meshed == pytest.approx(exact, rel=0.025)


def dragged_case(profile):
    """Stiff clay, whose friction reverses within a millimetre of slip."""
    layers = [layer(2.6, 77_800, 76.2, 0.499), layer(10.6, 97_000, 62.5, 0.401)]
    changes = {"pile": {"diameter": 0.45, "length": 8, "modulus": 3e7}, "tip": {"limit_pressure": 1200}}
    return group_case(grid(1, 3, 1.4), layers=layers, loads=[1520], soil_movement={"profile": profile}, **changes)


@pytest.mark.slow
@pytest.mark.parametrize("profile", [[[0, 0.2], [1.2, 0.17], [3.6, 0]], [[0, 0.2], [2.1, 0.17], [2.1, 0.02], [3.6, 0]]])
def test_in_steeply_settling_ground_the_mesh_error_is_small(profile):
    comparison = compare(case := dragged_case(profile), "layered,fe-axisymmetric")
    result = comparison.at("fe-axisymmetric", 1520)
    settlement = result.values["settlement"]
    assert result.mesh_errors["settlement"].bound < 0.02 * settlement
    assert result.mesh_errors["drag_load"].bound < 0.05 * result.values["drag_load"] and not comparison.warnings
    assert comparison.at("layered", 1520).values["settlement"] == pytest.approx(settlement, rel=0.01)
    if len(profile) == 3:  # with no jump, a pile settles as the ground does at its neutral plane
        assert settlement == pytest.approx(case.ground_settlement(result.values["neutral_depth"]), rel=0.03)


@pytest.mark.slow
@pytest.mark.parametrize("model", [Layered, lambda case: CoupledPiles(case, 0)], ids=["layered", "continuum"])
def test_a_dragged_pile_settles_with_its_load_and_not_in_steps(model):
    solve = model(dragged_case([[0, 0.2], [3.6, 0]])).solve
    steps = np.diff([solve(load).values["settlement"] for load in np.linspace(1500, 1800, 11)])
    assert steps.max() < 2 * steps.min()


@pytest.mark.slow_after(8)
@pytest.mark.parametrize("seed", range(200))
def test_the_continuum_balances_up_to_99_percent_of_capacity(seed):
    case = random_site(seed)
    model = CoupledPiles(case, 0)
    for load in case.loads:
        assert_balanced(case, solution := model.solve(load))
    assert solution.values["utilisation"] == pytest.approx(0.99)


@pytest.mark.slow_after(2)
@pytest.mark.parametrize("seed", range(200, 216))
def test_layered_balances_too(seed):
    case = random_site(seed)
    model = Layered(case)
    for load in case.loads:
        assert_balanced(case, model.solve(load))


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("share", [-0.9, 0.3, 0.95])
def test_on_a_lone_pile_the_two_are_one_idealisation(share):
    """One law is rigid up to its limit and the next slips early, so the shear jumps at the boundary."""
    layers = [layer(6, 2e4, 80, failure_ratio=0), layer(3, 3e3, 40, correction=1.5), layer(9, 6e4, 120, 0.25)]
    case = group_case(grid(1, 1), layers=layers, ground={"rigid_base": 16})
    case = case.replace({"load_cases": [{"load": share * case.pile_limits()[share < 0]}]})
    exact, meshed = (
        model.solve(case.loads[0]).values["settlement"] for model in (Layered(case), CoupledPiles(case, 2))
    )
    assert meshed == pytest.approx(exact, rel=0.004)


@pytest.mark.slow
def test_the_error_falls_at_least_with_the_square_of_the_element_size():
    case = solid_case("stiff crust")
    results = [CoupledPiles(case, level, rung=Rung.LAYERS).solve(9000).values["settlement"] for level in range(4)]
    first, _, last = np.abs(np.diff(results))
    assert last < first / 16


def test_rm_plays_no_part():
    near, far = (group_case(**{"group.influence_radius": rm}) for rm in (1, 100))
    for model in Layered, lambda case: CoupledPiles(case, 0):
        ours, theirs = (model(case).solve(3500).values["settlement"] for case in (near, far))
        assert ours == pytest.approx(theirs, rel=1e-6)


def test_the_few_terms_stand_for_the_whole_flexibility():
    points = scattered(60, 2.0)
    case = solid_case("soft over stiff").replace({"group": {"positions": points.tolist()}})
    ground = Ground(case)
    flexibility = ground.flexibility(Bars(case, 1), 0.3, 1)
    blocks = at_distances(ground.distances, flexibility.between, (cdist(points, points) + np.eye(60)).ravel())
    blocks[::61] = 0
    forces = np.random.default_rng(0).random((60, len(flexibility.own)))
    direct = np.einsum("ijab,jb->ia", blocks.reshape(60, 60, *flexibility.own.shape), forces)
    coupling = Coupling(points, ground.distances, flexibility, np.indices(forces.shape)[1])
    assert coupling(forces) == pytest.approx(direct, rel=3e-4)


def test_an_iteration_that_fails_says_so(monkeypatch):
    monkeypatch.setattr("fem.newton.MOST_ITERATIONS", 1)
    with pytest.raises(NoSolutionError, match=r"do not converge above 0\.0% of this load"):
        CoupledPiles(group_case(), 0).solve(3000)


@pytest.mark.slow
def test_a_hundred_layers_take_at_most_twice_the_memory_of_ten():
    peaks = []
    for count in 10, 100:
        case = group_case(layers=[layer(15 / count, 1e4 * (1 + index / count + index % 2)) for index in range(count)])
        tracemalloc.start()
        CoupledPiles(case, 2).solve(2000)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 2 * peaks[0]


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="reads the peak memory as Linux gives it")
def test_two_thousand_piles_run_on_three_meshes_within_two_gigabytes():
    script = """
import resource, comparisons
from tests.group.random_cases import group_case, scattered
case = group_case({"positions": scattered(2000).tolist()}, loads=[2e4])
comparison = comparisons.compare(case, "fe-axisymmetric")
print(comparison.at("fe-axisymmetric", 2e4).imbalance, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024)
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)
    imbalance, peak = map(float, run.stdout.split())
    assert imbalance < 1e-8 and peak < 2e9
