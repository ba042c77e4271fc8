"""Folders that a release wrote from data that it misread. They open whole, and `verify` names the correction."""

import json
from pathlib import Path

import numpy as np
import pytest

import cases
import comparisons

HERE = Path(__file__).parent / "0.1.0"


@pytest.mark.parametrize(
    ("name", "refused", "line", "correction"),
    [
        ("levels-for-depths", True, "the stored case is now refused", "A table was misread"),
        ("strength-left-out", False, "head_displacement: stored", "A table was misread"),
        ("unloading-judged", False, "is stored but was not recomputed", "Readings on unloading"),
        ("above-capacity", False, "is outside, and is not stored", "Readings above"),
    ],
)
def test_it_opens_and_is_told_what_has_changed(name, refused, line, correction):
    stored, comparison = json.loads((HERE / name / "results.json").read_bytes()), comparisons.load_report(HERE / name)
    assert [vars(check) for check in comparison.checks] == stored["checks"]
    assert [result.values for result in comparison.results["zhu2013"]] == [
        result["values"] for result in stored["results"]["zhu2013"]
    ]
    assert ("Corrected since" in repr(comparison)) == (name != "above-capacity")
    lines = comparisons.verify(HERE / name)
    assert any(line in each for each in lines)
    assert all(f"(corrected in 0.2.0: {correction}" in each for each in lines)
    if refused:
        with pytest.raises(cases.InputError, match="holds levels"):
            cases.load(HERE / name / "case.toml")


@pytest.mark.parametrize(
    ("name", "method", "line"),
    [
        ("stratum-by-side-word", "zhu2013", "head_displacement: stored"),
        ("vertical-is-fy", "layered", "the stored case is now refused"),
    ],
)
def test_what_the_second_release_misread_opens_as_it_was_read(name, method, line):
    folder = HERE.with_name("0.2.0") / name
    stored, comparison = json.loads((folder / "results.json").read_bytes()), comparisons.load_report(folder)
    np.testing.assert_equal(dict(comparison.results[method][0].values), stored["results"][method][0]["values"])
    case = comparison.case
    assert case.layers[0].lateral.law == "api-sand" if method == "zhu2013" else case.load_cases[0].load == 36
    assert "a table was misread" in repr(comparison)
    lines = comparisons.verify(folder)
    assert any(line in each for each in lines) and all("(corrected in 0.3.0" in each for each in lines)


def test_an_old_result_stands_beside_the_estimate_that_it_used():
    folder = HERE / "composite-ground"
    comparison = comparisons.load_report(folder)
    assert comparison.estimates() == json.loads((folder / "results.json").read_bytes())["estimates"]
    assert "2ν⁴" not in " ".join(comparison.estimates())
    assert "lacked the factor" in comparison.outdated[0]
