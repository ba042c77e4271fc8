"""Verdicts and mesh errors."""

import pytest
from pytest import approx

import cases
import comparisons
from comparisons.checking.mesh_error import mesh_error
from comparisons.checking.verdicts import verdict
from fem import UnitCell


@pytest.mark.parametrize(
    ("kind", "difference", "error", "expected"),
    [
        ("verification", -0.04, 0.0, "pass"),
        ("verification", 0.06, 0.5, "fail"),
        ("verification", None, None, "fail"),
        ("model", 0.03, 0.01, "within"),
        ("model", 0.045, 0.01, "undecided"),
        ("model", -0.055, 0.01, "undecided"),
        ("model", -0.07, 0.01, "outside"),
        ("observation", 0.055, 0.01, "outside"),
        ("observation", 0.045, None, "within"),
    ],
)
def test_verdicts(kind, difference, error, expected):
    assert verdict(kind, difference, error, 0.05) == expected


@pytest.mark.parametrize("order", [0.7, 1, 2])
def test_a_regular_series_gives_its_order_and_a_tight_bound(order):
    error = mesh_error([5 + size**order for size in (0.4, 0.2, 0.1)])
    assert error.regular
    assert error.order == approx(order)
    assert error.bound == approx(1.25 * 0.1**order)


@pytest.mark.parametrize("series", [(1.0, 1.1, 1.05), (1.0, 1.01, 1.05), (1.0, 1.2, 1.2001)])
def test_an_irregular_series_is_flagged_and_bounded_cautiously(series):
    error = mesh_error(series)
    assert not error.regular
    assert error.bound >= 0.12 - 1e-9


def test_results_keep_the_order_of_the_loads(field_test):
    comparison = comparisons.compare(field_test.replace({"loads": [300, 100], "observations": []}), "shen2003")
    assert [result.load for result in comparison.results["shen2003"]] == [300, 100]
    assert comparison.verified is None


def test_jgj79_runs_where_its_inputs_are_given(field_test):
    with pytest.raises(cases.InputError, match="composite_capacity"):
        comparisons.compare(field_test, "jgj79")
    case = field_test.replace({"jgj79": {"composite_capacity": 300, "natural_capacity": 150}})
    checks = comparisons.compare(case, "jgj79,fe-1d").checks
    assert {check.kind for check in checks if check.method == "jgj79"} == {"model"}


@pytest.mark.parametrize(
    ("error", "stalls", "meshes", "warned"),
    [(0.1, False, 3, False), (1.0, False, 4, False), (4.0, False, 4, True), (1.0, True, 3, True)],
)
def test_a_large_mesh_error_gets_a_finer_mesh_and_else_a_warning(
    field_test, monkeypatch, error, stalls, meshes, warned
):
    def solve(cell, load):
        if stalls and cell.level == 3:
            raise cases.NoSolutionError("it stalls")
        return cases.Solution(load, {"settlement": 0.01 * (1 + error / 4**cell.level)})

    monkeypatch.setattr(UnitCell, "__init__", lambda cell, case, rung, level, progress: setattr(cell, "level", level))
    monkeypatch.setattr(UnitCell, "solve", solve)
    comparison = comparisons.compare(field_test.replace({"observations": []}), "fe-axisymmetric/cushion")
    assert len(comparison.at("fe-axisymmetric", 146).mesh_errors["settlement"].changes) == meshes - 1
    assert ["% in settlement" in warning for warning in comparison.warnings] == [True] * warned
