"""Groups whose piles bend, through the comparison, the report and the tables of layers."""

import csv

import numpy as np
import pytest
from pytest import approx

import cases
import fem
import pilecheck
from cases.group.cap import AXIAL_ONLY
from cases.group.pile_rows import along_each
from comparisons.checking.cross_check import select_methods
from comparisons.checking.ladder import steps
from comparisons.drawing.display import Display
from comparisons.problems import problem_of
from comparisons.problems.group import PRESENTATION
from comparisons.report.words.answer import answer
from fem.group.frame.ground_field import FrameGround

SOIL = {"thickness": 30, "modulus": 2e4, "shaft": {"law": "hyperbolic", "limit_stress": 60}}
SPRINGS = {"law": "power", "m": 2e4, "n": 0}
WIND = {"name": "Wind", "load": 600, "force_x": 90, "force_y": 40, "moment_x": 30, "moment_y": 100, "torsion": 50}


def pair(layer=SOIL | {"lateral": SPRINGS}, **changes):
    data = {
        "problem": "pile-group",
        "load_cases": [{"name": "Dead", "load": 900}, WIND],
        "pile": {"diameter": 0.5, "length": 10, "modulus": 3e7},
        "tip": {"limit_pressure": 2000},
        "group": {"positions": [[0, 0], [1.5, 0]]},
        "layers": [layer],
    }
    return cases.from_dict(data).replace(changes)


def chosen(case, selection=None):
    return [method.name for method in select_methods(problem_of(case), case, selection)]


def rows(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))


def test_the_methods_follow_what_the_case_gives():
    assert chosen(pair()) == ["frame", "fe-frame", "fe-axisymmetric/multipliers", "fe-axisymmetric"]
    assert chosen(pair(), ["layered"]) == ["layered"]
    assert chosen(pair(SOIL)) == chosen(pair(load_cases=[{"load": 900}]))
    with pytest.raises(cases.InputError, match=r"layered is for axial force in vertical piles, .* group\.free_length"):
        chosen(pair(**{"group.free_length": 1}), ["layered"])


def test_a_method_that_leaves_out_the_push_is_under_a_red_line():
    said = answer(pilecheck.compare(pair(SOIL), "approximate-hybrid"), Display())
    assert any(AXIAL_ONLY in statement.text and statement.tone == "bad" for statement in said)


@pytest.mark.slow
def test_without_p_y_laws_the_ladder_ends_in_bending_and_the_answer_says_what_is_missing(tmp_path):
    comparison = pilecheck.compare(pair(SOIL, load_cases=[WIND]), "approximate-hybrid,fe-axisymmetric")
    assert "axial force alone" in steps(comparison, comparison.governing_load, "settlement")[-1].assumption
    assert "never yields sideways here, which errs unsafe" in " ".join(comparison.text().split())
    assert "Pile moment" in comparison.write(tmp_path).read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def raked():
    changes = {"group.rakes": [[0, 0], [0.2, 0.1]], "group.free_length": 1, "limits.moment": 1}
    return pilecheck.compare(pair(**changes))


@pytest.mark.slow
def test_a_frame_is_verified_and_its_ladder_parts_the_springs_from_the_multipliers(raked):
    assert raked.verified and raked.strict_exit_code == 4
    found = steps(raked, raked.case.loads[1], "sway")
    assert [step.label for step in found] == ["frame", "fe-frame", "springs", "multipliers"]
    assert abs(found[1].change) < 1e-3 * found[0].value < min(abs(found[2].change), abs(found[3].change))
    moment = next(row for row in raked.answer if row.name == "moment")
    assert (moment.formula, moment.model, moment.meets_limit) == ("frame", "fe-axisymmetric", False)


@pytest.mark.slow
def test_the_folder_has_the_envelopes_and_the_stiffness_and_verifies(raked, tmp_path):
    raked.write(tmp_path)
    results = raked.results["fe-axisymmetric"]
    largest = np.max([result.values["largest_moments"] for result in results], axis=0)
    assert [float(row["Largest moment [kN·m]"]) for row in rows(tmp_path / "tables/envelope.csv")] == approx(largest)
    along = rows(tmp_path / "tables/envelope-along.csv")
    assert max(float(row["Largest moment [kN·m]"]) for row in along) == approx(largest.max(), rel=0.02)
    assert float(along[0]["Least axial force [kN]"]) == approx(min(each.values["pile_loads"][0] for each in results))
    values, stiffness = results[1].values, rows(tmp_path / "tables/cap-secant-stiffness.csv")
    movement = [values[name] for name in ("sway_x", "sway_y", "settlement", "tilt_y", "tilt_x", "twist")]
    matrix = np.array([list(row.values())[1:] for row in stiffness], dtype=float)
    assert matrix @ (np.array([1, 1, -1, -1, 1, 1]) * movement) == approx([90, 40, -600, -30, 100, 50], rel=1e-3)
    assert pilecheck.verify(tmp_path) == []


@pytest.mark.slow
def test_the_piles_are_drawn_from_the_cap_that_they_move_with(raked):
    (scene,) = PRESENTATION.scenes(raked)
    _, piles, cap = scene.solids
    for method in "frame", "fe-axisymmetric":
        key = method, raked.case.loads[1]
        corners, heads = np.c_[cap.volume.points, np.ones(8)], piles.volume.points[:, 2] == 1
        rigid = np.linalg.lstsq(corners, cap.states[key].displacement, rcond=None)[0]
        drawn = piles.states[key].displacement[np.unique(piles.volume.nodes[heads])]
        assert drawn == approx(np.c_[raked.case.pile_points, np.ones((2, 2))] @ rigid, abs=1e-7)


@pytest.mark.slow
def test_far_from_a_pile_the_ground_moves_as_under_a_point_load():
    """Cerruti's and Boussinesq's solutions, at ten pile lengths."""
    case = pair(load_cases=[{"load": 100, "force_x": 60}], **{"group.positions": [[0, 0]], "pile.length": 3})
    solution = fem.FrameInGround(case, 0, stiffness=False).solve(case.loads[0])
    assert len(along_each(solution.tables["piles"])) == 1
    field = FrameGround(case, np.array([[30.0, 0], [0, 30]]), np.array([0, 0.5, 1, 2, 3, 5]))
    shear_modulus, poisson = case.layers[0].shear_modulus, case.layers[0].poisson
    inward, level = (1 - 2 * poisson) / 2, 1 - poisson
    exact = [[60 - 100 * inward, 0, 100 * level + 60 * inward], [60 * level, -100 * inward, 100 * level]]
    assert 2 * np.pi * shear_modulus * 30 * field.movement(solution)[:, 0] == approx(np.array(exact), abs=4)


@pytest.mark.parametrize(
    ("heading", "beside", "is_read"),
    [("su", {}, False), ("lateral.undrained_strength", {}, True), ("su", {"lateral": {"strain": 0.01}}, True)],
)
def test_a_table_of_layers_gives_a_group_p_y_laws_only_if_asked(tmp_path, heading, beside, is_read):
    strain = "" if beside else "0.01"
    text = f"thickness,E (MPa),unit weight,law,limit_stress,{heading},eps50\n30,20,18,hyperbolic,60,45,{strain}"
    (tmp_path / "log.csv").write_text(text)
    case = cases.from_dict(pair().to_data() | {"layers": {"file": str(tmp_path / "log.csv"), **beside}})
    (layer,) = case.layers
    assert layer.shaft.limit_stress == 60
    assert (layer.lateral and layer.lateral.undrained_strength[0]) == (45 if is_read else None)
