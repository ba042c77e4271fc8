"""Which load governs a row, which side it is on, and its limit, on made-up results whose answer is plain."""

import io
from dataclasses import replace

import pytest
from pytest import approx
from rich.console import Console

import cases
from cases import InputError
from comparisons import Comparison, Result
from comparisons.checking.mesh_error import MeshError
from comparisons.checking.records import Failure
from comparisons.drawing.display import Display
from comparisons.problems import problem_of
from comparisons.problems.plugins import absent_method
from comparisons.report.words.terminal import print_comparison
from tests.answer.reading import text

RAFT, CELL, PLASTIC = "fe-raft", "fe-axisymmetric/substratum", "fe-axisymmetric/plasticity"


def made_up(settlements, errors=(0, 0), **changes):
    """Each method's settlements in mm at 100 and 200 kPa, and the finite elements' mesh errors. None is a failure."""
    case = cases.example("raft-on-cushioned-piles").replace(changes)
    problem, results, failures = problem_of(case), {}, []
    problem = replace(problem, methods=(*problem.methods, absent_method("mine")))
    for method, own in settlements.items():
        for load, value, error in zip(case.loads, own, errors, strict=True):
            bounds = {"settlement": MeshError(error / 1000, 2, True, ())} if method.startswith("fe-") else {}
            if value is None:
                failures.append(Failure(method, load, "it collapses"))
            else:
                results.setdefault(method, []).append(Result(load, {"settlement": value / 1000}, mesh_errors=bounds))
    return Comparison(case, problem, results, failures=failures)


@pytest.mark.parametrize(
    ("formula", "errors", "side", "load", "words"),
    [
        ((21, 41), (0, 0), "within", 100, "+2.5% +5.0% at 100 kPa within 5%"),
        ((19.9, 38.4), (0, 0), "within", 200, "−4.0% within 5%"),
        ((30, 44), (0, 0), "safe", 100, "+10.0% +50.0% at 100 kPa safe"),
        ((30, 39), (0, 0), "safe", 100, "−2.5% +50.0% at 100 kPa safe or within 5%"),
        ((18, 80), (0, 0), "unsafe", 100, "+100% −10.0% at 100 kPa unsafe"),
        ((20, 38.4), (0, 0.8), "undecided", 200, "40.00 mm ±2.0% −4.0% may be unsafe"),
        ((40, 80), (4, 0.4), "safe", 200, "40.00 mm ±1.0% (±20.0% at 100 kPa) +100% safe"),
    ],
)
def test_a_gap_or_a_mesh_error_at_a_lesser_load_is_not_lost(formula, errors, side, load, words):
    comparison = made_up({"shen2003": formula, RAFT: (20.000001, 40)}, errors)
    (row,) = comparison.answer
    assert (row.governing.load, row.side, row.worst.load) == (200, side, load)
    assert words in text(comparison)
    assert (comparison.exit_code, comparison.strict_exit_code) == (0, 4 * (side in ("unsafe", "undecided")))


def test_a_model_that_fails_where_the_formula_stands_is_not_passed_over():
    comparison = made_up({"shen2003": (30, 60), CELL: (20, 40), PLASTIC: (25, None)}, raft=None)
    (row,) = comparison.answer
    assert (row.model, row.side, comparison.strict_exit_code) == (PLASTIC, "undecided", 3)
    assert "60.00 mm no solution – may be unsafe" in text(comparison)


def test_a_cell_that_yields_has_a_row_beside_the_elastic_raft():
    results = {"shen2003": (22, 44), CELL: (10, 20), PLASTIC: (30, 150), RAFT: (20, 40)}
    comparison = made_up(results, limits={"settlement": "50 mm"})
    assert [(row.model, row.side, row.meets_limit) for row in comparison.answer] == [
        (RAFT, "safe", True),
        (PLASTIC, "unsafe", False),
    ]
    assert "Settlement, against the yielding cell" in " ".join(comparison._repr_html_().split())


def test_another_formula_has_a_row_where_it_is_unsafe_and_a_users_own_always():
    def formulas(code):
        comparison = made_up({"shen2003": (18, 36), "jgj79": code, RAFT: (20, 40), "mine": (20, 40)})
        return [row.formula for row in comparison.answer], text(comparison)

    assert formulas((25, 50))[0] == ["shen2003", "mine"]
    assert formulas((5, 10))[0] == ["shen2003", "jgj79", "mine"] and "Settlement, by jgj79" in formulas((5, 10))[1]
    assert "unsafe; jgj79 too, −12.5%" in formulas((18, 35))[1]


@pytest.mark.parametrize(
    ("limit", "words", "code"),
    [
        ("50 mm", "80.0% of 50 mm", 0),
        ("4.04 cm", "99.0% of 40.4 mm: may be exceeded", 4),
        (0.032, "125% of 32 mm: exceeded", 4),
    ],
)
def test_utilisation_is_by_the_best_model_with_its_mesh_error(limit, words, code):
    comparison = made_up({"shen2003": (50, 100), RAFT: (20, 40)}, (0, 0.8), limits={"settlement": limit})
    assert words in text(comparison) and (comparison.exit_code, comparison.strict_exit_code) == (0, code)


def test_without_a_model_the_formula_is_held_to_the_limit_and_a_limit_with_no_value_is_not_met():
    comparison = made_up({"jgj79": (20, 40)}, limits={"settlement": "50 mm", "pile_load": 500})
    settlement, pile_load = comparison.answer
    assert (settlement.side, settlement.utilisation, pile_load.meets_limit) == ("unchecked", approx(0.8), False)
    assert "not checked against 500 kN" in text(comparison) and "Add fe-raft to the methods" in text(comparison)
    assert comparison.strict_exit_code == 4


@pytest.mark.parametrize("tilt", ["1/500", "1:500", "1 in 500", 0.002, "2 mrad", "0.1145916 deg"])
def test_a_tilt_is_read_as_it_is_usually_written(tilt):
    case = cases.example("nine-pile-group").replace({"limits.tilt": tilt})
    assert case.limits.tilt == approx(0.002) and cases.from_dict(case.to_data()).limits == case.limits


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"limits.settlement": 25}, 'limits.settlement: is 25 m, .* as in "25 mm"'),
        ({"limits.tilt": 500}, 'limits.tilt: is 500 rad, .* "1/500"'),
        ({"limits.tilt": "1/0"}, "limits.tilt: "),
        ({"limits.pile_load": "25 mm"}, "limits.pile_load: .*a force"),
        ({"limits.tension": -200}, "limits.tension: must be at least 0"),
        ({"limits.displacement": 0.1}, 'limits.displacement: unknown key; .*"settlement"'),
        ({"report.draw": [1234]}, 'report.draw: "1234" is none of the case\'s loads'),
        ({"report.job": "A"}, "report.job: unknown key; .*job_number"),
    ],
)
def test_a_bad_limit_or_report_key_is_named_with_its_mend(changes, message):
    with pytest.raises(InputError, match=message):
        cases.example("nine-pile-group").replace(changes)


@pytest.mark.parametrize("width", [40, 80])
def test_a_narrow_terminal_splits_no_number(width):
    comparison = made_up({"shen2003": (18, 80), RAFT: (20, 40)}, (4, 0.4), limits={"settlement": "32 mm"})
    console = Console(file=(stream := io.StringIO()), width=width)
    print_comparison(console, comparison, Display())
    words = [[word for word in each.split() if "─" not in word] for each in (stream.getvalue(), repr(comparison))]
    assert sorted(words[0]) == sorted(words[1])
    assert max(map(len, stream.getvalue().splitlines())) <= 80
