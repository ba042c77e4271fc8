"""Folders that 0.1.0 wrote from data that it misread. They open whole, and `verify` names the correction."""

import json
from pathlib import Path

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


def test_an_old_result_stands_beside_the_estimate_that_it_used():
    folder = HERE / "composite-ground"
    comparison = comparisons.load_report(folder)
    assert comparison.estimates() == json.loads((folder / "results.json").read_bytes())["estimates"]
    assert "2ν⁴" not in " ".join(comparison.estimates())
    assert "lacked the factor" in comparison.outdated[0]
