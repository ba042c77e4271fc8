"""`verify` on a folder whose numbers a later release has corrected. The corrections here are made up for the test."""

from dataclasses import replace
from pathlib import Path

import pytest

import comparisons
from analytic.composite import composite_modulus
from comparisons import releases
from comparisons.papers.reproduction import Reproduction
from comparisons.releases import VERSION, Correction
from comparisons.report.exports import provenance

FACTOR = Correction(VERSION, "composite-ground", "The code's factor was too low.", ["jgj79"])
NAMED = f"(corrected in {VERSION}: The code's factor was too low.)"


@pytest.fixture
def older(tmp_path, monkeypatch):
    """A folder of an earlier release, after which jgj79 has changed."""
    case = comparisons.load_report(Path(__file__).parent / "0.1.0/composite-ground").case
    with monkeypatch.context() as earlier:
        earlier.setattr(provenance, "VERSION", "0.1.0")
        earlier.setattr(composite_modulus, "_FACTORS", (0.9, 0.6, 0.3, 0.2, 0.1))
        return comparisons.compare(case, "shen2003,jgj79,fe-1d").write(tmp_path / "older").parent


def test_the_correction_stands_beside_each_value_that_it_moved(pilecheck, older, monkeypatch):
    monkeypatch.setattr(releases, "CORRECTIONS", (FACTOR,))
    outcome = pilecheck("verify", older)
    *lines, summary = outcome.output.splitlines()
    assert outcome.exit_code == 1
    assert lines == comparisons.verify(older)
    assert all("jgj79" in line and line.endswith(NAMED) for line in lines)
    for start in "jgj79 at load 180, settlement: stored", "model check of jgj79", "observation check of jgj79":
        assert any(line.startswith(start) for line in lines)
    assert "earlier release" in summary
    assert not any(word in outcome.output for word in ("edited", "was changed", "does not stand"))


@pytest.mark.slow_after(1)
@pytest.mark.parametrize(
    "unrelated",
    [
        {"release": "0.1.0"},
        {"problem": "pile-group"},
        {"methods": ["shen2003"]},
        {"applies": lambda case: not case.raft},
    ],
)
def test_a_correction_explains_nothing_outside_its_reach(pilecheck, older, monkeypatch, unrelated):
    monkeypatch.setattr(releases, "CORRECTIONS", (replace(FACTOR, **unrelated),))
    output = pilecheck("verify", older).output
    assert "does not stand" in output
    assert "correct" not in output.replace(str(older), "")


@pytest.mark.parametrize(
    ("name", "old", "new", "named"),
    [
        ("results.json", b'"settlement_factor": 0.', b'"settlement_factor": 1.', "results.json: was edited"),
        ("case.toml", b"= 300", b"= 310", "input case.toml: was changed"),
    ],
)
def test_an_edit_cannot_hide_behind_a_correction(pilecheck, older, monkeypatch, name, old, new, named):
    monkeypatch.setattr(releases, "CORRECTIONS", (FACTOR,))
    (older / name).write_bytes((older / name).read_bytes().replace(old, new))
    first, *_, summary = pilecheck("verify", older).output.splitlines()
    assert named in first
    assert "does not stand" in summary


@pytest.mark.slow
def test_a_correction_reaches_the_claims_of_a_reproduction(field_test, tmp_path, monkeypatch):
    with monkeypatch.context() as earlier:
        earlier.setattr(provenance, "VERSION", "0.1.0")
        earlier.setattr(type(field_test), "tip_stiffness", 1e5)
        comparison = comparisons.compare(field_test, "shen2003")
        Reproduction({"cushioned-pile-field-test": comparison}).write(tmp_path)
    monkeypatch.setattr(releases, "CORRECTIONS", (Correction(VERSION, "composite-ground", "Kp was misread."),))
    lines = comparisons.verify(tmp_path)
    assert any(line.startswith("Shen, Chi and Song (2003), Pile head stress by shen2003") for line in lines)
    assert [line for line in lines if not line.endswith("Kp was misread.)")] == []


def test_a_family_takes_in_its_variants_and_versions_count_by_number(field_test, monkeypatch):
    correction = Correction("0.10.0", "composite-ground", "", ["fe-axisymmetric"])
    monkeypatch.setattr(releases, "CORRECTIONS", (correction,))
    assert correction.moves("fe-axisymmetric/cushion")
    assert not correction.moves("fe-1d")
    assert releases.corrections_since("0.9.0", field_test) == [correction]
    assert releases.corrections_since("0.10.0", field_test) == []
