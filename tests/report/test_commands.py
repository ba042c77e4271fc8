"""`check`, `run` and `example`, from the command line to the files."""

import json

from pytest import approx

import cases
import comparisons
from comparisons.papers import reproduction
from tests.inputs.sites import FILES


def test_run_writes_results_and_a_report(pilecheck, tmp_path):
    outcome = pilecheck("run", "stress-dependent-friction", "--out", tmp_path, "--methods", "qi2009,fe-1d,fe-1d/local")
    stored = json.loads((tmp_path / "results.json").read_bytes())
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert outcome.exit_code == 0
    assert (stored["format"], stored["problem"]) == (1, "composite-ground")
    assert stored["results"]["qi2009"][0]["values"]["pile_head_stress"] == approx(675.83, 1e-4)
    assert {check["kind"] for check in stored["checks"]} == {"verification", "model", "observation"}
    assert all(c["mesh_error"] is not None for c in stored["checks"] if "fe-1d" in c["method"] + c["against"])
    assert cases.load(tmp_path / "case.toml") == cases.example("stress-dependent-friction")
    for words in ("Published values not reproduced", "does not follow from its own inputs", "41.74 mm", "27.84 mm"):
        assert words in page


def test_reproduce_writes_the_claims_of_the_papers_that_ran(pilecheck, field_test, tmp_path, monkeypatch):
    one = {"cushioned-pile-field-test": comparisons.compare(field_test, "shen2003,fe-1d")}
    monkeypatch.setattr(reproduction, "reproduce", lambda progress: reproduction.Reproduction(one))
    first = cases.measured_names()[:1]
    monkeypatch.setattr(cases, "measured_names", lambda: first)
    assert pilecheck("reproduce", "--out", tmp_path).exit_code == 0
    stored = json.loads((tmp_path / "results.json").read_bytes())
    assert "reproduced" in {claim["verdict"] for claim in stored["claims"]}
    assert stored["measured"] and stored["errata"] and stored["cases"] == list(one)


def test_example_lists_and_prints(pilecheck, tmp_path):
    assert "cushioned-pile-field-test" in pilecheck("example").output
    (tmp_path / "mine.toml").write_text(pilecheck("example", "cushioned-pile-field-test").output, encoding="utf-8")
    assert cases.load(tmp_path / "mine.toml").pile.length == 2.5
    assert pilecheck("example", "cushioned-pile").exit_code == 2


def test_unknown_method_and_missing_file_exit_2(pilecheck, tmp_path):
    outcome = pilecheck("run", "cushioned-pile-field-test", "--methods", "fe1d", "--out", tmp_path)
    assert (outcome.exit_code, 'did you mean "fe-1d"?' in outcome.stderr) == (2, True)
    assert "no such file" in pilecheck("run", tmp_path / "absent.toml").stderr


def test_check_shows_how_a_case_is_read_and_solves_nothing(pilecheck, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    log, loads = (
        " ".join(pilecheck("check", FILES / name / "case.toml").output.split())
        for name in ("stratum-by-side-word", "moments-about-origin")
    )
    assert all(words in log for words in ("silt – power", "sand sand api-sand", "zhu2013 would run", "no stratum"))
    assert all(words in loads for words in ("Piles: 3", "3000 2400 -3000", "Input guessed", "randolph cannot run"))
    assert pilecheck("check", FILES / "vertical-is-fy" / "case.toml").exit_code == 2
    assert list(tmp_path.iterdir()) == []


def test_a_report_tells_each_layers_stratum_and_opens_with_a_guess(pilecheck, tmp_path):
    for name, method, words in (
        ("stratum-by-side-word", "zhu2013", "Stratum"),
        ("moments-about-origin", "hybrid", "Input guessed"),
    ):
        pilecheck("run", FILES / name / "case.toml", "--out", tmp_path / name, "--methods", method)
        assert words in (tmp_path / name / "report.html").read_text(encoding="utf-8")
