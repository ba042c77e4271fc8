"""The `plasticity` rung."""

import numpy as np
import pytest
from pytest import approx

import cases
import comparisons
from cases import InputError, NoSolutionError
from fem.axisymmetric import balance
from fem.axisymmetric.softening import TangentStiffness
from fem.axisymmetric.yielding import YieldingSolver
from fem.composite.cell import Cell
from fem.composite.cell_plasticity import YieldingCell
from fem.composite.rungs import Rung
from fem.composite.unit_cell import UnitCell

RUNG = "fe-axisymmetric/plasticity"


@pytest.mark.parametrize("criterion", ["mohr-coulomb", "drucker-prager"])
def test_strong_ground_stays_on_the_elastic_rung(qi_test, criterion):
    strong = {"layers[0].cohesion": 1e6, "layers[0].friction_angle": 20, "cushion.cohesion": 1e6}
    case = qi_test.replace(strong | {"ground.rigid_base": 4.5, "continuum.yield_criterion": criterion})
    plastic, elastic = (UnitCell(case, rung, 1).solve(146).values for rung in ("plasticity", "substratum"))
    assert plastic == approx(elastic, 0.01)


def test_it_starts_from_effective_geostatic_stress(field_test):
    cell = Cell(field_test.replace({"ground.water_table": 1}), Rung.PLASTICITY, 0)
    (block,), (stress,) = cell.body.blocks, YieldingCell(cell, 0, print).solver.start.stresses
    depth = block.positions[block.regions == 2][..., 1]
    weight = 20 * depth - 9.81 * (depth - 1).clip(0)
    assert -stress[block.regions == 2][..., 1] == approx(weight)
    assert -stress[block.regions == 2][..., 0] == approx((1 - np.sin(np.radians(29))) * weight)


def test_the_cone_is_stronger_and_the_order_of_loads_hardly_matters(field_test):
    model = UnitCell(field_test, "plasticity", 0)
    direct, _, again = (model.solve(load).values["pile_head_stress"] for load in (281, 146, 281))
    cone = UnitCell(field_test.replace({"continuum.yield_criterion": "drucker-prager"}), "plasticity", 0)
    assert again == approx(direct, 0.01)
    assert cone.solve(281).values["pile_head_stress"] > 1.01 * direct


@pytest.mark.slow
def test_field_test_punches_and_converges_without_an_interface_past_the_corner(field_test):
    shares = []
    case = field_test.replace({"loads": [146], "observations": []})
    comparison = comparisons.compare(case, f"default,{RUNG}", lambda name, share: name == RUNG and shares.append(share))
    plastic, elastic = comparison.at("fe-axisymmetric", 146), comparison.at("fe-axisymmetric/cushion", 146)
    stress, error = plastic.values["pile_head_stress"], plastic.mesh_errors["pile_head_stress"]
    assert comparison.verified
    assert plastic is comparison.at(RUNG, 146)
    assert stress + error.bound < 0.85 * elastic.values["pile_head_stress"]
    assert error.changes[-1] < min(error.changes[-2] / 2, 0.02 * stress)
    assert any("cushion.friction_angle = 35°" in note for note in plastic.notes)
    assert len(shares) > 10
    assert shares == sorted(shares)
    assert shares[-1] == 1


def test_a_cohesionless_cushion_over_layers_is_the_limit_of_a_slight_cohesion(field_test):
    layer = field_test.to_data()["layers"][0]
    sand = layer | {"thickness": 3, "cohesion": 0, "friction_angle": 33}
    case = field_test.replace({"layers": [layer | {"thickness": 1.5}, sand], "substratum": None})
    none, slight, more = (
        UnitCell(case.replace({"cushion.cohesion": cohesion}), "plasticity", 0).solve(146) for cohesion in (0, 0.01, 20)
    )
    assert none.imbalance < 1e-8
    assert none.values["pile_head_stress"] == approx(slight.values["pile_head_stress"], 1e-3)
    assert none.values["pile_head_stress"] < 0.95 * more.values["pile_head_stress"]


def two_layer_cell(load, strata, length, pile_modulus, spacing, water_table, cushion):
    """Each stratum is (m, E, ν, γ, c, φ, the shaft's adhesion and its friction angle)."""
    keys, law = ("thickness", "modulus", "poisson", "unit_weight", "cohesion", "friction_angle"), "effective-stress"
    shaft = {"law": law, "earth_pressure": 0.5, "limit_slip": 0.004}
    return cases.CompositeGround(
        loads=[load],
        layers=[
            dict(zip(keys, row, strict=True), shaft=shaft | {"adhesion": a, "friction_angle": d})
            for *row, a, d in strata
        ],
        ground={"water_table": water_table},
        pile={"diameter": 0.6, "length": length, "modulus": pile_modulus},
        cell={"spacing": spacing},
        cushion=dict(zip(("thickness", "cohesion", "friction_angle"), cushion, strict=True), modulus=4e4),
    )


@pytest.mark.slow
def test_a_cohesionless_cushion_on_loose_sand_converges_on_the_finest_mesh():
    strata = (7.9, 10_700, 0.344, 17.4, 0, 29, 2, 23.2), (9.5, 11_900, 0.499, 18.1, 69.2, 0, 15.1, 20)
    result = comparisons.compare(two_layer_cell(219, strata, 10, 1e7, 2.1, 1, (0.15, 0, 35)), RUNG).at(RUNG, 219)
    assert result.values["settlement"] == approx(0.039, rel=0.02)
    assert result.mesh_errors["settlement"].bound < 0.05 * result.values["settlement"]


@pytest.mark.slow
def test_over_peat_the_mesh_follows_the_punching_cushion_and_the_formula_is_unsafe():
    strata = (4, 467, 0.321, 10.7, 3.06, 14, 3.18, 20), (40.9, 194e3, 0.272, 22, 0, 41, 2, 32.8)
    comparison = comparisons.compare(two_layer_cell(390, strata, 22, 2.5e7, 2.2, 4, (0.3, 1, 40)), ["qi2009", RUNG])
    result, first = comparison.at(RUNG, 390), comparison.answer[0]
    assert (first.model, first.governing.reference, first.side) == (RUNG, result.values["settlement"], "unsafe")
    assert result.mesh_errors["settlement"].bound < 0.05 * result.values["settlement"]


def test_damping_and_old_factors_save_work_and_leave_the_answer(field_test, monkeypatch):
    def solved():
        calls, factorise = [], TangentStiffness.factorise
        with monkeypatch.context() as patch:
            patch.setattr(TangentStiffness, "factorise", lambda *given: calls.append(1) or factorise(*given))
            return UnitCell(field_test, "plasticity", 1).solve(146).values, len(calls)

    values, count = solved()
    monkeypatch.setattr(balance, "_UNLOADING_GAIN", 0.0)
    monkeypatch.setattr(balance, "_FRESH_ENOUGH", 0.0)
    monkeypatch.setattr(balance.Balance, "_last_factors", property(lambda _: None, lambda *_: None), raising=False)
    plain_values, plain_count = solved()
    assert values == approx(plain_values, 1e-4)
    assert count < 0.9 * plain_count


def test_a_load_that_is_not_carried_reports_the_last_that_was(field_test, monkeypatch):
    """A cell with rigid sides has no collapse load of its own, so the steps are made to fail."""
    step = YieldingSolver._step
    monkeypatch.setattr(
        YieldingSolver, "_step", lambda s, last, load, tol: step(s, last, load, tol) if load < 200 else None
    )
    model = UnitCell(field_test, "plasticity", 0)
    for load in 281, 351:
        with pytest.raises(
            NoSolutionError, match=r"solver .* last pressure carried .* no collapse.* give the cushion"
        ) as caught:
            model.solve(load)
        assert caught.value.limit == approx(200, 0.01)


def test_missing_and_impossible_strengths_are_named(field_test, qi_test):
    with pytest.raises(InputError, match=r"needs layers\[0\].cohesion and layers\[0\].friction_angle"):
        comparisons.compare(qi_test.replace({"layers[0].cohesion": None, "layers[0].friction_angle": None}), RUNG)
    with pytest.raises(InputError, match=r"layers\[0\].dilation_angle: must be at most"):
        field_test.replace({"layers[0].dilation_angle": 30})
    with pytest.raises(InputError, match=r"cushion\.cohesion: must be above 0"):
        field_test.replace({"cushion.friction_angle": 0})
