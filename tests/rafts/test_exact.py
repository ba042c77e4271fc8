"""Rafts against outside truth: exact elastic solutions, 3D solids, and the unit cell."""

import numpy as np
import pytest
from scipy.integrate import dblquad

from analytic import Layered, Randolph, layered, randolph, shen2003
from analytic.composite.summation import settlement_field
from cases import OutOfScopeError
from comparisons import compare
from fem import CompositeRaft, CoupledPiles, UnitCell
from fem.foundation.patches import Patches
from tests.group.random_cases import grid, layer, scattered
from tests.rafts.solids import CUSHIONED, PILED, bonded, cushioned, piled

E, NU = 25e3, 0.3
RIGID_SQUARE = 1 / (np.pi * 0.366787)
"""w E B/(P (1 − ν²)), from the capacitance of a square plate as commonly quoted."""
MODELS = pytest.mark.parametrize("model", [Layered, lambda case: CoupledPiles(case, 2)], ids=["layered", "continuum"])


def bare(**changes):
    """Piles of no stiffness, in a half-space."""
    return piled(**{"pile.modulus": 0.01, "ground": {}} | changes)


def even_pressure(x, y, width, length):
    """Boussinesq's settlement of the surface under a unit pressure on a rectangle, by the corner method."""
    total = 0.0
    for a, b in ((width / 2 + i * x, length / 2 + j * y) for i in (-1, 1) for j in (-1, 1)):
        if a * b:
            total += np.sign(a * b) * (abs(a) * np.arcsinh(abs(b / a)) + abs(b) * np.arcsinh(abs(a / b)))
    return total * (1 - NU**2) / (np.pi * E)


@pytest.mark.slow_after(1)
@MODELS
def test_a_rigid_raft_on_piles_of_no_stiffness_is_a_punch(model):
    values = model(bare()).solve(1).values
    assert values["settlement"] == pytest.approx(RIGID_SQUARE * (1 - NU**2) / (E * 10), rel=0.005)
    assert values["raft_share"] == pytest.approx(1, abs=0.005)


@pytest.mark.slow_after(1)
@MODELS
def test_a_flexible_one_is_boussinesqs_rectangle(model):
    case = bare(**{"group.cap": "flexible", "raft.length": 16})
    values, exact = model(case).solve(160).values, [even_pressure(*point, 10, 16) for point in case.raft.stations]
    found = [values[f"{name}_settlement"] for name in ("centre", "edge", "corner", "differential")]
    assert found == pytest.approx([exact[0], exact[1], exact[5], exact[0] - exact[5]], rel=0.01)
    beside = [even_pressure(*point, 10, 16) for point in case.raft.beside]
    assert values["settlements_beside"] == pytest.approx(beside, rel=0.005)
    mean = dblquad(lambda y, x: even_pressure(x, y, 10, 16), 0, 5, 0, 8, epsrel=1e-4)[0] / 40
    assert values["settlement"] == pytest.approx(mean, rel=0.003)


@pytest.mark.slow
def test_a_composite_raft_on_piles_of_no_stiffness_is_a_punch_too():
    soil = {"thickness": 1e5, "modulus": E, "shaft": {"law": "bilinear", "stiffness": 1e4, "limit_slip": 0.002}}
    case = cushioned(layers=[soil], ground={}, cushion={"thickness": 0.01, "modulus": 1e7}, **{"pile.modulus": 0.01})
    settlement = CompositeRaft(case, 2, field=False).solve(100).values["settlement"]
    assert settlement == pytest.approx(RIGID_SQUARE * (1 - NU**2) * 6400 / (E * 8), rel=0.01)


@pytest.mark.slow
def test_both_fields_are_the_oedometers_under_the_middle_of_a_wide_raft():
    changes = {"pile.length": 2, "ground": {"rigid_base": 4}, "raft": {"width": 60, "length": 60}, "loads": [3600]}
    case = bare(group=grid(2, 2, 40, cap="flexible"), **changes)
    mesh = compare(case, "layered,fe-axisymmetric").at("fe-axisymmetric", 3600).mesh
    middle = np.abs(mesh.points[:, :2]).max(axis=1) < 5
    exact = (4 - mesh.points[middle, 2]) * (1 + NU) * (1 - 2 * NU) / (E * (1 - NU))
    for name in "settlement", "formula_settlement":
        assert mesh.point_data[name][middle] == pytest.approx(exact, abs=0.01 * exact.max())


@pytest.mark.slow
def test_a_thin_soft_skin_on_stiff_ground_does_not_upset_the_contact():
    """Next to a point load on it the surface heaves. The two methods share nothing, and also agree in rocking."""
    layers = [layer(0.04, 3e3, poisson=0.5), layer(30, 7e4, poisson=0.35)]
    case = bare(layers=layers, load_cases=[{"load": 1000, "moment_x": 800}])
    exact, meshed = (model.solve(case.loads[0]).values for model in (Layered(case), CoupledPiles(case, 2, field=False)))
    assert meshed["settlement"] == pytest.approx(exact["settlement"], rel=0.01)
    assert meshed["tilt_y"] == pytest.approx(exact["tilt_y"], rel=0.02)


def test_the_fft_gives_the_direct_sum_between_piles_and_patches():
    case = piled(group={"positions": scattered(7, 2.5).tolist()}, raft={"width": 14, "length": 21})
    ground, random = CoupledPiles(case, 1).raft.ground, np.random.default_rng(0)
    patches, (influence,) = ground.patches, ground.influences.values()
    forces = random.uniform(0, 1, (7, len(ground.bars.depths)))
    pressed = random.uniform(0, 1, len(patches.soil))
    within = (np.indices((16, 16)).reshape(2, -1).T + 0.5) / 16 - 0.5
    some, direct = random.permutation(len(pressed))[:200], 0.0
    for point, own in zip(ground.points, forces, strict=True):
        apart = np.linalg.norm(patches.centres[some, None] + within * patches.size - point, axis=-1)
        direct += influence.surface(np.append(own, 0)[:, None])(apart)[..., 0].mean(axis=1)
    by_piles = ground.contact([forces, 0 * pressed])[1]
    assert by_piles[some] == pytest.approx(direct, rel=5e-4)
    assert np.sum(forces * ground.contact([0 * forces, pressed])[0]) == pytest.approx(pressed @ by_piles, rel=1e-12)


def test_the_patches_leave_out_exactly_the_piles_heads():
    case = piled(
        group={"positions": scattered(7, 2.5).tolist(), "diameters": [0.3, 0.6, 1.2, 0.6, 0.6, 0.45, 0.6]},
        raft={"width": 14, "length": 15},
    )
    for level in 0, 3:
        soil = Patches(case.raft, case.pile_points, case.diameters, level).soil
        assert soil.sum() == pytest.approx(14 * 15 - np.pi / 4 * (case.diameters**2).sum(), rel=1e-9)
    assert soil.min() == 0


def test_the_piled_raft_matches_the_solid():
    settlement, share, piles = PILED
    values = CoupledPiles(piled(), 2, field=False).solve(1).values
    assert 1e6 * values["settlement"] == pytest.approx(settlement, rel=0.03)
    assert values["raft_share"] == pytest.approx(share, abs=0.03)
    assert values["pile_loads"][[4, 1, 0]] == pytest.approx(piles, abs=0.005)


def test_the_cushioned_raft_matches_the_solid_where_the_formula_is_unsafe():
    settlement, share = CUSHIONED
    values = CompositeRaft(bonded(), 2, field=False).solve(100).values
    assert 1e3 * values["settlement"] / 6.4 == pytest.approx(settlement, rel=0.05)
    assert values["raft_share"] == pytest.approx(share, abs=0.06)
    assert shen2003(bonded(), 100).values["settlement"] < 0.6 * values["settlement"]


def test_randolph_is_the_published_formula():
    solution = randolph(piled(), 1)
    (kp,), (kr,), (a,) = solution.tables["randolph"].values()
    assert a == pytest.approx(1 - np.log(np.sqrt(100 / 9 / np.pi) / 0.3) / np.log(2.5 * 18 * (1 - NU) / 0.3))
    assert 1 / kp == pytest.approx(layered(piled(raft=None), 1).values["settlement"], rel=1e-4)
    assert kr == pytest.approx(layered(piled(**{"pile.modulus": 0.01}), 1).tables["randolph"]["Kr [kN/m]"], rel=1e-4)
    # The Ritz solution takes means over the rectangles, where Kr matches points. The two differ by 0.26%.
    assert 1 / kr == pytest.approx(layered(piled(**{"pile.modulus": 0.01}), 1).values["settlement"], rel=0.003)
    assert 1 / Randolph(piled(ground={})).kr == pytest.approx(RIGID_SQUARE * (1 - NU**2) / (E * 10), rel=0.002)
    assert 1 / solution.values["settlement"] == pytest.approx((kp + kr * (1 - 2 * a)) / (1 - a**2 * kr / kp), rel=1e-4)
    assert solution.values["raft_share"] == pytest.approx(kr * (1 - a) / (kp + kr * (1 - 2 * a)), abs=1e-3)
    assert 1e6 * solution.values["settlement"] == pytest.approx(PILED[0], rel=0.08)
    assert solution.values["raft_share"] == pytest.approx(PILED[1], abs=0.02)


def test_past_the_piles_limit_randolphs_raft_takes_the_rest():
    model, limit = Randolph(piled()), 9 * piled().pile_limits()[0]
    (uplift,) = piled(load_cases=[{"load": -100}]).loads
    first, second = (model.solve(load) for load in (2 * limit, 3 * limit))
    assert (first.values["raft_share"], model.solve(uplift).values["raft_share"]) == (pytest.approx(0.5), 0)
    assert second.values["settlement"] - first.values["settlement"] == pytest.approx(limit / model.kr)
    with pytest.raises(OutOfScopeError, match="share would pass 1"):
        Randolph(piled(group=grid(1, 1), raft={"width": 20, "length": 20}, **{"group.influence_radius": 1e4}))


def test_layered_shares_the_load_as_the_solid_does():
    values = layered(piled(), 1).values
    assert 1e6 * values["settlement"] == pytest.approx(PILED[0], rel=0.08)
    assert values["raft_share"] == pytest.approx(PILED[1], abs=0.02)


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("base", [1.2, 2.2, 6])
@pytest.mark.parametrize("count", [3, 9, 20])
def test_layered_has_the_continuums_share_on_the_manuals_map(count, base):
    raft = {"width": 3.6 * count, "length": 3.6 * count}
    case = piled(raft=raft, group=grid(count, count, 3.6), ground={"rigid_base": 18 * base})
    models = Layered(case), CoupledPiles(case, 0 if count > 9 else 1, field=False)
    ours, meshed = (model.solve(150 * case.raft.area).values for model in models)
    assert ours["raft_share"] == pytest.approx(meshed["raft_share"], abs=0.06)
    assert ours["settlement"] == pytest.approx(meshed["settlement"], rel=0.05)


def test_layered_tilts_a_raft_as_far_as_the_continuum_does():
    case = piled(load_cases=[{"load": 16_000, "moment_y": 14_000}])
    ours, meshed = (m.solve(case.loads[0]).values for m in (Layered(case), CoupledPiles(case, 1, field=False)))
    assert ours["tilt_x"] == pytest.approx(meshed["tilt_x"], rel=0.05)


def test_a_load_test_gives_a_raft_nearly_the_share_that_its_laws_give():
    model = Layered(piled())
    loads = np.linspace(0, 0.97, 30)[1:] * piled().pile_limits()[0]
    tested = piled(load_test={"curve": np.column_stack([loads, model.curves[0].slip(loads)]).tolist()})
    ours, by_laws = (each.solve(15_000).values for each in (Layered(tested), model))
    assert ours["raft_share"] == pytest.approx(by_laws["raft_share"], abs=0.03)


def test_where_the_piles_are_too_many_for_the_ritz_solution_the_report_says_so(monkeypatch):
    for module in "analytic.group.layered", "comparisons.problems.group.methods":
        monkeypatch.setattr(f"{module}.MOST_DIRECT", 8)
    comparison = compare(piled(), "layered")
    result = comparison.at("layered", 1)
    (kp,), (kr,), (a,) = result.tables["randolph"].values()
    assert result.values["raft_share"] == pytest.approx(kr * (1 - a) / (kp + kr * (1 - 2 * a)), abs=1e-3)
    assert "the raft's share and its contact pressure are too low" in comparison.warnings[0]


@pytest.mark.slow
@pytest.mark.parametrize("law", ["bilinear", "effective-stress"])
def test_a_growing_raft_tends_to_the_unit_cell(law):
    """The cell's cushion is thin, so that it is the same springs. The edges' effect fades as 1 over the width."""
    changes = {"ground.rigid_base": 13, "cushion": {"thickness": 0.02, "modulus": 3200, "poisson": 0}}
    if law == "effective-stress":
        shaft = {"law": law, "adhesion": 5, "friction_angle": 25, "earth_pressure": 0.7, "limit_slip": 0.003}
        changes |= {
            f"layers[{at}].{key}": value for at in (0, 1) for key, value in (("shaft", shaft), ("unit_weight", 18))
        }
    cell = UnitCell(cushioned(raft=None, **changes), refinement=1).solve(200).values
    narrow, wide = (
        CompositeRaft(cushioned(raft={"width": width, "length": width}, **changes), 0, field=False).solve(200).values
        for width in (17.6, 35.2)
    )
    assert narrow["settlement"] < wide["settlement"] < cell["settlement"]
    assert 2 * wide["settlement"] - narrow["settlement"] == pytest.approx(cell["settlement"], rel=0.03)
    middle = 2 * wide["pile_loads"][11 * 22 + 11] - narrow["pile_loads"][5 * 11 + 5]
    assert middle / cushioned().pile.section_area == pytest.approx(cell["pile_head_stress"], rel=0.06)


def test_the_composite_formulas_field_is_its_own_answer_under_the_centre():
    case = cushioned()
    formula = shen2003(case, 100)
    field = settlement_field(case, formula, np.array([[0.0, 0], [4, 4], [300, 0]]), np.array([0, 10 + 1e-9, 30]))
    soil = formula.profiles["soil_settlement"]
    assert field[0] == pytest.approx([soil[0], formula.values["substratum_settlement"], 0])
    doubled = shen2003(cushioned(raft={"width": 16, "length": 16}), 100).values["substratum_settlement"]
    assert field[1, 1] == pytest.approx(doubled / 4)
    assert np.abs(field[2]).max() < 1e-4 * soil[0]
