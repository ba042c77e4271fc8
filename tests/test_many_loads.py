"""Loads that are solved together or from their neighbours, and set-ups that are shared, change no answer."""

import meshio
import numpy as np
import pytest
import pyvista
from pytest import approx

import analytic
import cases
import comparisons
import fem
from analytic.lateral.passive_pile import TransferPile
from comparisons.report.exports.vtu import VtuWriter
from fem import newton
from fem.axisymmetric.elastic import ElasticSolver
from tests.lateral.random_cases import random_case

GROUP_MODELS = {
    "approximate-hybrid": analytic.ApproximateHybrid,
    "hybrid": lambda case: analytic.Hybrid(case, 8),
    "continuum": lambda case: fem.CoupledPiles(case, 0),
}


def counted(monkeypatch, owner, name):
    calls, function = [], getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *given, **named: calls.append(0) or function(*given, **named))
    return calls


def with_load_cases(count):
    forces = np.random.default_rng(0).uniform([4e3, -3e3, -5e3], [14e3, 3e3, 5e3], (count, 3)).tolist()
    rows = [{"name": str(n), "load": p, "moment_x": x, "moment_y": y} for n, (p, x, y) in enumerate(forces)]
    return cases.example("column-on-layered-ground").replace({"load_cases": rows})


@pytest.mark.parametrize("build", GROUP_MODELS.values(), ids=GROUP_MODELS)
def test_a_group_s_answer_does_not_depend_on_the_loads_before_it(build):
    case = with_load_cases(12)
    forward, backward = build(case), build(case)
    back = {load: backward.solve(load) for load in reversed(case.loads)}
    for load in case.loads:
        solution = forward.solve(load)
        for name in "pile_loads", "pile_settlements":
            assert solution.values[name] == approx(back[load].values[name], 1e-8)
        assert solution.imbalance < 1e-9


@pytest.mark.parametrize("name", ["approximate-hybrid", "hybrid"])
def test_a_tilt_that_is_not_unique_is_the_one_reached_from_rest(name):
    loads = [{"name": "tilted", "load": 2700, "moment_x": 400}, {"name": "eight piles at their limit", "load": 3330}]
    shaft = {"law": "bilinear", "stiffness": 3e3, "limit_slip": 0.01}
    changes = {"observations": [], "layers[0].shaft": shaft, "tip.limit_pressure": 0, "load_cases": loads}
    case, build = cases.example("nine-pile-group").replace(changes), GROUP_MODELS[name]
    model = build(case)
    after_another = [model.solve(load) for load in case.loads][-1]
    assert any("tilt is not unique" in note for note in after_another.notes)
    assert after_another.values["tilt_y"] == approx(build(case).solve(case.loads[-1]).values["tilt_y"], abs=1e-12)


def test_neighbours_save_iterations(monkeypatch):
    case, steps = with_load_cases(30), counted(monkeypatch, newton, "newton_step")
    model = fem.CoupledPiles(case, 0)
    for load in case.loads:
        model.solve(load)
    together = len(steps)
    monkeypatch.setattr("cases.results.neighbours.Neighbours.guess", lambda *_: None)
    for load in case.loads:
        model.solve(load)
    assert together < 0.85 * (len(steps) - together)


@pytest.mark.slow
def test_rungs_and_curves_share_their_ground(monkeypatch):
    """Each of three meshes is solved whole, bored and with a bonded pile. The paper's rung may take a fourth."""
    case = cases.example("nine-pile-group").replace({"layers[0].modulus": 10_123, "loads": [1000], "observations": []})
    factorised = counted(monkeypatch, ElasticSolver, "_factorise")
    set_ups = counted(monkeypatch, analytic.Layered, "__init__")
    assert len(comparisons.compare(case).curves) == 4
    assert len(factorised) in (9, 10) and len(set_ups) == 1


def test_the_formula_is_shown_before_finite_elements_run(pilecheck, tmp_path):
    events, case = [], cases.example("pile-beside-fill")
    comparison = comparisons.compare(case, "zhu2013,fe-1d", lambda name, _: events.append(name), preview=events.append)
    (early,) = (event for event in events if not isinstance(event, str))
    assert events.index(early) < events.index("fe-1d")
    assert (list(early.results), early.verified) == (["zhu2013"], None)
    assert early.answer[0].governing.value == comparison.answer[0].governing.value
    outcome = pilecheck("run", "pile-beside-fill", "--methods", "zhu2013,fe-1d", "--out", tmp_path)
    assert outcome.stderr.startswith("Not yet checked. Zhu's method (zhu2013): ")
    assert "Not yet checked" not in outcome.stdout


@pytest.mark.slow_after(6)
@pytest.mark.parametrize("seed", [0, 62, 81, 138, 139, 159, *range(1, 25)])
def test_a_lateral_curve_is_that_of_each_load_alone(seed):
    model, loads = fem.LateralBeam(random_case(seed), 0), [1.0, 0.5, 0.5, *np.arange(1, 10) / 11]
    curve = model.curve(loads)
    for place, load in enumerate(loads):
        alone = model.solve(load)
        for name, column in curve.items():
            size = np.abs(alone.profiles[name.partition("_")[2]]).max()
            assert column[place] == approx(alone.values[name], abs=1e-7 * size)


def test_a_lateral_curve_refuses_as_one_load_does():
    model = fem.LateralBeam(cases.example("shenton-273-1500"), 0)
    with pytest.raises(cases.NoSolutionError, match="critical load factor"):
        model.curve(np.linspace(1, 10, 12))
    for loads in [], [1, 0], [1, np.nan]:
        with pytest.raises(cases.InputError, match="load"):
            model.curve(loads)


@pytest.mark.parametrize("name", ["shenton-273-1500", "cowden-cl1", "pile-beside-fill"])
def test_a_series_by_transfer_matrices_is_as_accurate_as_each_load_alone(name):
    case = cases.example(name)
    series = TransferPile(case, series=True)
    for load in 0.3, 1.0, 0.6, 1.2:
        ours, alone = series.solve(load).values, analytic.zhu2013(case, load).values
        assert ours.pop("plastic_depth") == approx(alone.pop("plastic_depth"), abs=1e-4 * case.pile.length)
        assert ours == approx(alone, 1e-6, 1e-9)


@pytest.mark.parametrize(("moment", "free_load"), [(0, 0), (300, 0), (-150, 0), (0, 20)])
def test_a_free_pile_collapses_as_a_rigid_body_does(moment, free_load):
    """Under an even limit p, a pile of length L with H and M at the ground turns about the depth (L + H/p)/2."""
    law = {"law": "table", "curves": [[0, 0, 0], [0, 0.01, 100], [4, 0, 0], [4, 0.01, 100]]}
    pile = {"diameter": 1, "length": 4, "free_length": 1, "bending_stiffness": 1e6, "free_load": free_load}
    head, layers = {"shear": 100, "moment": moment}, [{"thickness": 4, "lateral": law}]
    case = cases.from_dict({"problem": "lateral-pile", "pile": pile, "head": head, "layers": layers})
    h, m = 1 + free_load / 100, 1 + moment / 100 + free_load / 200
    exact = np.roots([h**2 / 4, m + 2 * h, -4]).max()
    with pytest.raises(cases.NoSolutionError) as refusal:
        analytic.zhu2013(case, 5)
    assert refusal.value.limit == approx(exact, 2e-4)
    assert analytic.zhu2013(case, 0.999 * exact).values["head_shear"] == approx(99.9 * exact)


def test_meshes_that_share_their_cells_are_read_back_by_vtk_and_meshio(tmp_path):
    write, points = VtuWriter(), np.random.default_rng(0).random((50, 3))
    for load in 1.0, 2.0:
        mesh = meshio.Mesh(points, [("line", np.arange(50).reshape(-1, 2))], {"settlement": load * points[:, 0]})
        (path := tmp_path / "mesh.vtu").write_bytes(write(mesh))
        for read in pyvista.read(path), meshio.vtu.read(path):
            assert np.array_equal(read.points, points)
            assert np.array_equal(read.point_data["settlement"], load * points[:, 0])
