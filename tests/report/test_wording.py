"""What a report says first, and how it shows layers, methods and rows that say nothing."""

import re

import pytest

import cases
from comparisons import compare, load_report
from comparisons.checking.cross_check import select_methods
from comparisons.drawing.display import Display
from comparisons.problems import problem_of
from comparisons.report.words.answer import answer
from comparisons.report.words.inputs import inputs_table, layers_table
from comparisons.report.words.tables import summary_table, values_table
from tests.answer.reading import full_text
from tests.group.random_cases import grid, group_case

PLASTIC = "fe-axisymmetric/plasticity"


def opening(comparison):
    return {statement.lead: statement.brief for statement in answer(comparison, Display()) if statement.brief}


def test_an_elastic_reference_says_which_way_it_errs_and_what_to_run(report):
    comparison = load_report(report)
    line = opening(comparison)["Known limit of fe-axisymmetric/cushion"]
    assert "settle too little" in line and "Plasticity runs with --methods all" in line
    assert PLASTIC in [method.name for method in select_methods(comparison.problem, comparison.case, ["all"])]
    assert "fe-axisymmetric is further from the measurements than shen2003" in full_text(comparison)
    no_strength = comparison.case.replace({"layers[0].cohesion": None})
    assert "needs layers[0].cohesion" in comparison.method("fe-axisymmetric").bias(no_strength)


@pytest.mark.parametrize(
    ("changes", "runs"),
    [
        ({}, False),
        ({"cushion.friction_angle": 38}, True),
        ({"cushion.friction_angle": 38, "layers[0].friction_angle": None}, False),
    ],
)
def test_plasticity_runs_unasked_where_soil_and_cushion_have_strengths(field_test, changes, runs):
    case = field_test.replace(changes)
    assert (PLASTIC in [method.name for method in select_methods(problem_of(case), case, None)]) == runs


def test_a_load_with_no_solution_is_on_the_first_screen():
    lines = opening(compare(group_case(loads=[500, 1e6]), "approximate-hybrid,fe-1d"))
    assert next(iter(lines)) == "No solution" and "cap load 1e+06 kN" in lines["No solution"]


def test_layers_are_one_table_with_names_and_depths():
    case = cases.example("column-on-layered-ground").replace({"layers[0].name": None})
    table = layers_table(case, Display())
    assert table.header == [
        *("Layer", "Depth [m]", "Modulus [MPa]", "Poisson's ratio"),
        *("Shaft law", "Shaft limit stress [kPa]", "Shaft failure ratio", "Shaft correction"),
    ]
    assert [row[:4] for row in table.rows] == [
        ["Layer 1", "0 to 3", "25", "0.3 *"],
        ["soft clay", "3 to 14", "6", "0.4"],
        ["dense sand", "14 to 30", "70", "0.3 *"],
    ]
    assert not any(row[0].startswith("layers") for row in inputs_table(case, Display(), True).rows)


def test_no_figure_calls_a_layer_by_its_key(field_test, tmp_path):
    compare(field_test, "shen2003").write(tmp_path)
    texts = " ".join(path.read_text(encoding="utf-8") for path in tmp_path.glob("figures/*.svg"))
    assert "Layer 1" in texts and "Shen's formula (shen2003)" in texts and not re.search(r"layers\[", texts)


def test_rows_that_are_zero_by_symmetry_are_folded_and_a_real_tilt_is_not():
    case = group_case(grid(2, 3, eccentricity=[0.2, 0]), loads=[1000])
    comparison = compare(case, "approximate-hybrid,hybrid")
    for table, column in (
        (values_table(comparison, 1000, Display()), 0),
        (summary_table(comparison, "model", Display()), 2),
    ):
        shown, folded = (" ".join(row[column] for row in rows) for rows in (table.rows, table.folded))
        assert "Tilt along x" in shown and "Tilt along y" in folded and "Tilt along y" not in shown
