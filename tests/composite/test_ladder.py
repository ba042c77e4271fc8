"""The elastic rungs: against the closed forms, reference values and exact limits, and as the report tells them."""

from itertools import pairwise

import numpy as np
import pytest
from pytest import approx

import analytic
import comparisons
from cases import InputError
from comparisons.checking.ladder import steps
from comparisons.drawing.display import Display
from comparisons.drawing.waterfall import waterfalls
from comparisons.report.words.answer import answer
from fem.composite.cell import Cell
from fem.composite.cell_solvers import CondensedCell, WholeCell
from fem.composite.rungs import Rung
from fem.composite.unit_cell import UnitCell
from tests.composite.random_cases import random_case

# Head stress in kPa and settlement in mm at 146 kPa, from a separate prototype that is good to about 0.3%.
REFERENCE = {
    "paper": (711.7, 12.07),
    "soil-shear": (741.5, 12.60),
    "poisson": (702.1, 10.75),
    "cushion": (1071, 9.43),
    "substratum": (1072, 34.4),
}


@pytest.fixture(scope="module")
def ladder(field_test):
    return comparisons.compare(field_test)


@pytest.mark.parametrize("rung", REFERENCE)
def test_rungs_match_the_reference(field_test, rung):
    case = field_test.replace({"ground.rigid_base": 4.5}) if rung == "substratum" else field_test
    values = UnitCell(case, rung).solve(146).values
    assert (values["pile_head_stress"], 1e3 * values["settlement"]) == approx(REFERENCE[rung], 0.01)


@pytest.mark.slow_after(4)
@pytest.mark.parametrize("seed", range(40))
def test_paper_rung_verifies_the_formula(seed):
    formula = "qi2009" if seed % 2 else "shen2003"
    comparison = comparisons.compare(random_case(seed), [formula, "fe-axisymmetric/paper"])
    checked = {check.quantity for check in comparison.checks if check.against == "fe-axisymmetric/paper"}
    assert comparison.verified
    assert {"settlement", "pile_head_stress", "friction", "soil_settlement", "axial_force"} <= checked
    assert all(check.kind == "verification" and check.tolerance <= 1e-3 for check in comparison.checks)


@pytest.mark.parametrize("seed", [3, 5, 6, 9])
def test_condensing_onto_the_shaft_changes_nothing(seed):
    case = random_case(seed)
    cell = Cell(case, Rung.SUBSTRATUM, 0)
    condensed, whole = (solver(cell).solve(case.loads[0]) for solver in (CondensedCell, WholeCell))
    assert condensed.displacement == approx(whole.displacement, abs=1e-7 * whole.displacement.max())
    assert max(condensed.imbalance, whole.imbalance) < 1e-9


@pytest.mark.parametrize("rung", ["poisson", "cushion", "substratum"])
def test_a_pile_of_soil_gives_the_oedometer(field_test, rung):
    constrained = 8500 * 0.7 / (1.3 * 0.4)
    changes = {"pile.modulus": 8500, "pile.poisson": 0.3, "tip.pile_stiffness": 1e15, "ground.rigid_base": 4.5}
    solution = UnitCell(field_test.replace(changes), rung, 0).solve(100)
    below = 200 / (constrained if rung == "substratum" else 8500)
    assert solution.values["settlement"] == approx(250 / constrained + 15 / (16100 * 0.7 / 0.52) + below)
    assert solution.profiles["axial_force"] == approx(1.76)
    assert solution.profiles["soil_settlement"] == approx(
        (2.5 - solution.profiles["depth"]) * 100 / constrained + below
    )


def test_friction_follows_the_effective_stress_law_and_balances_the_pile(qi_test):
    profiles = UnitCell(qi_test, "poisson", 1).solve(612).profiles
    depth, friction, force = profiles["depth"], profiles["friction"], profiles["axial_force"]
    limit = 30 + 0.6 * np.tan(np.radians(17.4)) * (profiles["soil_stress"] + 20 * depth)
    assert (friction[0], friction[-1]) == approx((-limit[0], limit[-1]))
    assert force[0] - force[-1] == approx(np.pi * 0.15 * np.trapezoid(friction, depth), abs=2e-3 * force.max())
    assert force[-1] == approx(0.0176 * 93764 * (profiles["pile_settlement"][-1] + profiles["soil_stress"][-1] / 26790))


@pytest.mark.slow
def test_mesh_error_covers_a_finer_mesh_and_a_split_layer(field_test, ladder):
    result, layer = ladder.at("fe-axisymmetric", 146), field_test.to_data()["layers"][0]
    split = field_test.replace({"layers": [layer | {"thickness": 0.9}, layer | {"thickness": 1.6}]})
    for other in UnitCell(field_test, refinement=3).solve(146), UnitCell(split).solve(146):
        for name in "pile_head_stress", "settlement", "head_penetration":
            assert abs(other.values[name] - result.values[name]) <= result.mesh_errors[name].bound
            assert result.mesh_errors[name].bound < 0.01 * result.values[name]


def test_substratum_settlement_is_like_for_like(field_test):
    deep = field_test.replace({"ground.rigid_base": 4.5})
    rafted = deep.replace({"raft": {"width": 1.6, "length": 1.6}})
    given = deep.replace({"substratum.settlement": 0.004})
    wide, narrow, fixed = (UnitCell(case, refinement=0).solve(146) for case in (deep, rafted, given))
    name = "substratum_settlement"
    share = analytic.shen2003(rafted, 146).values[name] / analytic.shen2003(deep, 146).values[name]
    assert narrow.values[name] == approx(share * wide.values[name])
    assert fixed.values[name] == approx(fixed.profiles["soil_settlement"][-1]) == 0.004
    for solution in wide, narrow, fixed:
        depth, settlement = solution.mesh.points[:, 1], solution.mesh.point_data["settlement"]
        assert settlement[depth == -0.15] == approx(solution.values["settlement"])
        assert settlement[depth == 4.5] == approx(0)


def test_fields_carry_the_load(field_test):
    mesh = UnitCell(field_test, "paper").solve(146).mesh
    in_pile = np.unique(mesh.cells[0].data[mesh.cell_data["region"][0] == 1])
    head = in_pile[mesh.points[in_pile, 1] == 0]
    assert mesh.point_data["vertical_stress"][head] == approx(711.67, 1e-3)


def test_the_default_run_climbs_the_elastic_rungs_and_names_the_costliest(ladder):
    assert ladder.verified
    assert ladder.results["fe-axisymmetric"] is ladder.results["fe-axisymmetric/cushion"]
    assert any("substratum rung does not run" in note for note in ladder.at("fe-axisymmetric", 146).notes)
    assert any(c.kind == "model" and c.against == "fe-axisymmetric" and c.verdict == "outside" for c in ladder.checks)
    line, sentence = next((a.text, b.text) for a, b in pairwise(answer(ladder, Display())) if b.lead == "Finding")
    assert line.startswith("In settlement, shen2003 is up to 44.4% above fe-axisymmetric")
    assert all(words in sentence for words in ("at 612 kPa", "Poisson's ratio", "lowers the settlement", "order"))
    chart = next(c for c in waterfalls(ladder, Display()) if c.name == "ladder-pile_head_stress-at-146")
    (measured,) = (line for line in chart.axes.lines if line.get_label().startswith("measured"))
    assert measured.get_xdata()[0] == 552
    assert sum(bar.get_width() for bar in chart.axes.patches[2:]) == approx(1071 - 711.7, 0.01)


def test_a_step_over_missing_rungs_takes_their_assumptions(qi_test):
    comparison = comparisons.compare(
        qi_test.replace({"loads": [146], "observations": []}), "qi2009,fe-axisymmetric/poisson"
    )
    first, last = steps(comparison, 146, "settlement")
    assert all(words in last.assumption for words in ("one stiffness", "stay plane", "Poisson"))
    assert first.value + last.change == approx(comparison.at("fe-axisymmetric", 146).values["settlement"])


def test_incompressible_soil_is_capped_with_a_note(field_test):
    solution = UnitCell(field_test.replace({"layers[0].poisson": 0.5}), refinement=1).solve(146)
    assert any("0.499" in note for note in solution.notes)
    assert solution.imbalance < 1e-9


def test_what_cannot_run_says_why(field_test):
    with pytest.raises(InputError, match="needs soil below the tips"):
        comparisons.compare(field_test, "fe-axisymmetric/substratum")
    with pytest.raises(InputError, match='did you mean "cushion"'):
        UnitCell(field_test, "cushon")
    thin = field_test.replace({"layers": [field_test.to_data()["layers"][0] | {"thickness": 2.5 / 500}] * 500})
    assert (
        "merge similar layers"
        in comparisons.compare(thin, "fe-axisymmetric/cushion").skipped["fe-axisymmetric/cushion"]
    )


def test_a_replacement_ratio_sets_the_cell(field_test):
    case = field_test.replace({"cell.replacement_ratio": 0.1})
    assert (case.replacement_ratio, case.soil_area) == approx((0.1, 9 * 0.0176))
