"""The return maps against their definitions, and footings against known collapse loads."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import minimize

from cases import InputError, NoSolutionError
from fem.axisymmetric.constraints import Constraints
from fem.axisymmetric.continuum import Continuum
from fem.axisymmetric.held_strength import HeldSoil
from fem.axisymmetric.materials import UNIT, Elastic
from fem.axisymmetric.plasticity import DruckerPrager, MohrCoulomb
from fem.axisymmetric.symmetry import VERTICAL
from fem.axisymmetric.yielding import YieldingSolver
from meshes.grid import FIRST_LAYER, grid_mesh
from tests.axisymmetric.bodies import boxed, footing_ground

ELASTIC = Elastic(1e4, 0.3)
MODELS = [MohrCoulomb, DruckerPrager]


def outside(soil, count):
    trial = np.random.default_rng(0).normal(0, 40, (count, 4)) * [1, 1, 1, 0.4]
    trial = trial[soil.demand(trial) > soil.strength]
    return trial, np.full(len(trial), soil.strength)


@pytest.mark.parametrize("angles", [(0, 0), (30, 30), (35, 5), (20, 0)])
@pytest.mark.parametrize("model", MODELS)
def test_return_reaches_the_surface_with_a_consistent_tangent(model, angles):
    soil = model(ELASTIC, 10, *angles)
    trial, strength = outside(soil, 2000)
    stress, derivative = soil.project(trial, strength)
    assert soil.demand(stress) == approx(soil.strength)
    ranks = set(np.linalg.matrix_rank(derivative, 1e-9).tolist())
    assert len(ranks) >= (model is MohrCoulomb) + 1 + (angles[0] > 0)  # face, edges and apex were all met
    for column, nudge in enumerate(1e-6 * np.eye(4)):
        slope = (soil.project(trial + nudge, strength)[0] - soil.project(trial - nudge, strength)[0]) / 2e-6
        assert np.abs(derivative[:, :, column] - slope).max() < 1e-6


@pytest.mark.parametrize("model", MODELS)
def test_associated_return_is_the_nearest_stress_in_energy(model):
    soil, compliance = model(ELASTIC, 10, 25, 25), np.linalg.inv(ELASTIC.matrix / 1e4)
    trial, strength = outside(soil, 40)
    for start, returned in zip(trial, soil.project(trial, strength)[0], strict=True):

        def energy(stress, start=start):
            return (stress - start) @ compliance @ (stress - start)

        inside = {"type": "ineq", "fun": lambda stress: soil.strength - soil.demand(stress[None])[0]}
        best = minimize(energy, np.array([-1.0, -2, -3, 0.5]), constraints=inside, method="SLSQP", tol=1e-10)
        assert energy(returned) == approx(best.fun, 2e-3)


@pytest.mark.parametrize("model", MODELS)
def test_triaxial_flow_follows_the_dilation_angle(model):
    soil, sine = model(ELASTIC, 10, 35, 10), np.sin(np.radians(10))
    trial = np.array([[-50.0, -400, -50, 0]])
    plastic = np.linalg.solve(ELASTIC.matrix, (trial - soil.project(trial, np.array([soil.strength]))[0])[0])
    assert plastic[:3].sum() / -plastic[1] == approx(2 * sine / (1 - sine))


@pytest.mark.parametrize("dilation", [30, 0])
@pytest.mark.parametrize("model", MODELS)
def test_confined_sample_collapses_at_its_strength(model, dilation):
    mesh = grid_mesh(np.linspace(0, 1, 3), np.linspace(0, 2, 3))
    body, soils = Continuum(mesh, {FIRST_LAYER: ELASTIC}), {FIRST_LAYER: model(ELASTIC, 10, 30, dilation)}
    held = Constraints(body).fix(mesh.point_sets["base"], VERTICAL).level(mesh.point_sets["top"])
    load, confined = body.traction(mesh.point_sets["top"]), [np.tile([-50.0, -50, -50, 0], (4, 9, 1))]
    with pytest.raises(NoSolutionError, match="last load carried") as caught:
        YieldingSolver(body, held, soils, load, confined).raise_to(300)
    assert caught.value.limit == approx(2 * 50 + 20 * np.sqrt(3), 0.01)
    with pytest.raises(InputError, match="initial stress"):
        YieldingSolver(body, held, soils, load, [np.tile([-5.0, -500, -5, 0], (4, 9, 1))])


@pytest.mark.parametrize("model", MODELS)
def test_passes_reach_the_exact_oedometer_strain_without_associated_flow(model):
    elastic, mesh = Elastic(1e4, 0.1), grid_mesh(np.linspace(0, 1, 2), np.linspace(0, 1, 2))
    body, soil = Continuum(mesh, {FIRST_LAYER: elastic}), model(elastic, 0, 30, 10)
    found = YieldingSolver(body, boxed(body), {FIRST_LAYER: soil}, body.traction(mesh.point_sets["top"])).raise_to(90)
    # The side stress is a third of the load. Plastic flow takes back the elastic spread, at the dilation's ratio.
    spread, shortening, sine = (0.1 * 120 - 30) / 1e4, (90 - 0.1 * 60) / 1e4, np.sin(np.radians(10))
    assert found.displacement[1] == approx(shortening - 2 * spread * (1 - sine) / (1 + sine), 3e-3)
    assert found.stresses[0][0, 0] == approx([-30, -90, -30, 0], abs=0.3)


def pulled_block(model, dilation):
    """Under the same tension on its top and its side."""
    mesh = grid_mesh(np.linspace(0, 1, 3), np.linspace(0, 1, 3))
    body, sets = Continuum(mesh, {FIRST_LAYER: ELASTIC}), mesh.point_sets
    load = body.traction(sets["top"], (0.0, -1.0)) + body.traction(sets["side"], (1.0, 0.0))
    held = Constraints(body).fix(sets["base"], VERTICAL)
    return YieldingSolver(body, held, {FIRST_LAYER: model(ELASTIC, 10, 30, dilation)}, load)


@pytest.mark.parametrize("dilation", [0, 0.5, 10, 30])
@pytest.mark.parametrize("model", MODELS)
def test_all_round_tension_ends_at_the_apex(model, dilation):
    with pytest.raises(NoSolutionError) as caught:
        pulled_block(model, dilation).raise_to(500)
    assert caught.value.limit == approx(10 / np.tan(np.radians(30)), 0.01)


def test_a_solve_does_not_end_outside_the_true_yield_surface(monkeypatch):
    monkeypatch.setattr(MohrCoulomb, "most_tension", np.inf)
    with pytest.raises(NoSolutionError) as caught:
        pulled_block(MohrCoulomb, 0).raise_to(500)
    assert caught.value.limit == approx(10 / np.tan(np.radians(30)), 0.05)


@pytest.mark.parametrize("dilation", [0, 10])
@pytest.mark.parametrize("model", MODELS)
def test_the_cut_off_return_is_the_nearest_stress_and_has_a_consistent_tangent(model, dilation):
    held, random = HeldSoil(model(ELASTIC, 10, 30, dilation)), np.random.default_rng(0)
    trial, strength = random.normal(0, 40, (600, 4)) + 20 * UNIT, np.full(600, 30.0)
    trial = trial[held.yields(trial, strength)]
    strength = strength[: len(trial)]
    stress, derivative = held.return_map(trial, strength)
    assert (stress @ UNIT / 3).max() == approx(held.soil.most_tension)
    assert held.cone.demand(stress).max() == approx(30)
    # No other stress that is allowed lies on the trial's side of the one returned.
    flow = np.linalg.solve(ELASTIC.matrix, (trial - stress).T).T
    assert (flow @ stress.T - np.vecdot(flow, stress)[:, None]).max() < 1e-9
    for column, nudge in enumerate(1e-6 * np.eye(4)):
        slope = (held.return_map(trial + nudge, strength)[0] - held.return_map(trial - nudge, strength)[0]) / 2e-6
        assert np.abs(derivative()[:, :, column] - slope).max() < 1e-6


@pytest.mark.slow
@pytest.mark.parametrize(
    ("cells", "growth", "friction", "factor"),
    [
        ("quadrilaterals", 0.4, 0, 5.69),
        ("quadrilaterals", 0.4, 20, 20.1),
        ("triangles", 0.4, 0, 5.69),
        ("triangles", 0.25, 20, 20.1),
    ],
)
def test_smooth_circular_footing_collapses_at_the_known_load(cells, growth, friction, factor):
    """Shield's and Cox's values for weightless soil, as commonly quoted."""
    mesh, under = footing_ground(0, far=5, reach=0.2, growth=growth, cells=cells)
    body, soil = Continuum(mesh, {FIRST_LAYER: ELASTIC}, reduced=True), MohrCoulomb(ELASTIC, 1, friction, friction)
    solver = YieldingSolver(body, boxed(body).level(under), {FIRST_LAYER: soil}, body.traction(under))
    with pytest.raises(NoSolutionError, match="collapses") as caught:
        solver.raise_to(1.5 * factor)
    assert caught.value.limit == approx(factor, 0.03)
