"""The command, its folder, and the report of a fitted case."""

import json
import shutil

import pytest

import cases
import comparisons
from tests.fits.made_up import COMPOSITE

VARY = "--vary", "layers[0].modulus=2:50 MPa", "--vary", "cushion.modulus=5:100 MPa"


@pytest.fixture(scope="module")
def case_path(tmp_path_factory):
    path = tmp_path_factory.mktemp("fit") / "test.toml"
    profile = {"source": "gauges", "load": 600, "depth": [0.5, 1.5], "axial_force": [80, 60]}
    case = COMPOSITE.observed()
    path.write_text(cases.dumps(case.replace({"observations": [*case.observations, profile]})), encoding="utf-8")
    return path


@pytest.fixture(scope="module")
def folder(pilecheck, case_path):
    outcome = pilecheck(
        "fit", case_path, *VARY, "--hold-out", "gauges", "--out", case_path.parent / "out", "--units", "us"
    )
    assert outcome.exit_code == 0, outcome.output
    assert "layers[0].modulus = 1.233 ksi" in outcome.output
    return case_path.parent / "out"


def test_the_folder(folder):
    page, stored = (
        (folder / "report.html").read_text(encoding="utf-8"),
        json.loads((folder / "results.json").read_bytes()),
    )
    assert all(words in page for words in ("Not a validation", "Held out", "95% interval", "Residuals"))
    assert {each["key"]: each["value"] for each in stored["fit"]["inputs"]} == pytest.approx(COMPOSITE.truth, rel=1e-3)
    assert {path.stem for path in (folder / "figures").iterdir()} >= {
        "fit-settlement",
        "fit-axial_force-1",
        "misfits-by-load",
    }
    assert "before the fit" in (folder / "figures/fit-settlement.svg").read_text(encoding="utf-8")
    with pytest.raises(cases.InputError, match=r"holds a fit; run .*fitted.toml"):
        comparisons.load_report(folder)


def test_a_fitted_case_says_so_and_claims_no_validation(folder):
    case = cases.load(folder / "fitted.toml")
    comparison = comparisons.compare(case, "shen2003")
    text = " ".join(comparison.text(verbose=True).split())
    assert "Fitted case. A fit adjusted layers[0].modulus, cushion.modulus to bring shen2003 near to “test”" in text
    assert "Fitted to the observation. In" in text
    assert text.count("10% of the observation") == 1  # the one that was held out
    assert {check.against for check in comparison.checks} == {"test (fitted)", "gauges (held out)"}
    elsewhere = case.replace({"observations": []})
    assert "Fitted case" in repr(comparisons.compare(elsewhere, "shen2003"))
    swept = comparisons.sweep(elsewhere, {"layers[*].modulus": "0.5x,2x"}, methods="shen2003,fe-1d", workers=1)
    assert "Fitted case" in repr(swept)
    assert swept.plan.variant(swept.points[1]).layers[0].modulus == pytest.approx(17000, rel=1e-3)


def test_a_second_fit_remembers_the_first(folder):
    again = comparisons.fit(cases.load(folder / "fitted.toml"), {"pile.modulus": "5:50 GPa"}, hold_out="500:")
    assert again.case.fitted.inputs == ("layers[0].modulus", "cushion.modulus", "pile.modulus")
    assert [each.fitted for each in again.case.observations] == [True, True, False]
    assert "an earlier fit" in " ".join(again.warnings)


def test_verify_repeats_the_fit(folder, tmp_path):
    assert comparisons.verify(folder) == []
    copy = shutil.copytree(folder, tmp_path / "copy")
    stored = json.loads((copy / "results.json").read_bytes())
    stored["fit"]["inputs"][0]["interval"][1] *= 1.01
    (copy / "results.json").write_text(json.dumps(stored), encoding="utf-8")
    (copy / "fitted.toml").write_text("", encoding="utf-8")
    assert [line.partition(":")[0] for line in comparisons.verify(copy)] == ["fit inputs[0] interval[1]", "fitted.toml"]


def test_an_edited_fitted_case_is_not_lost(pilecheck, case_path, folder, tmp_path):
    copy = shutil.copytree(folder, tmp_path / "copy")
    (copy / "fitted.toml").write_text("mine", encoding="utf-8")
    assert pilecheck("fit", case_path, *VARY, "--out", copy).exit_code == 2
    assert (copy / "fitted.toml").read_text(encoding="utf-8") == "mine"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--vary", "cushion.modulus=50:5 MPa"], "reversed; write the lower first, as in cushion.modulus=5:50 MPa"),
        (["--vary", "cushion.modulus=5e3:5e3"], "the two ends must differ"),
        (["--vary", "cushion.modulus=5e3:5e4:3"], "a fit needs two bounds"),
        (["--vary", "cushion.modulus"], "write KEY=LOW:HIGH"),
        (["--vary", "cushion.modulus=0:5e4"], "the bound 0 gives an invalid case"),
        (["--vary", "cushion.modulos=5e3:5e4"], 'did you mean "modulus"'),
        (["--vary", "load=1:2"], "name an input of the ground or the pile"),
        (["--vary", "layers[0-3].modulus=0.5x:2x"], "the case has 1 layers"),
        (["--vary", "cushion.cohesion=0.5x:2x"], "has no value in the case for a factor"),
        ([*VARY, "--vary", "layers[0].cohesion=1:50"], "layers[0].cohesion: changes nothing that shen2003 gives"),
        ([*VARY, "--hold-out", "tset"], 'did you mean "test"'),
        ([*VARY, "--hold-out", "900:"], "matches none of the readings"),
        ([*VARY, "--hold-out", "1:"], "leaves no reading to fit"),
        ([*VARY, "--hold-out", "5 m:"], "wrong dimension"),
        ([*VARY, "--method", "all"], "a fit is by one method"),
        ([*VARY, "--method", "qi2009"], "effective-stress"),
    ],
)
def test_bad_options_exit_2_with_the_mend(pilecheck, case_path, tmp_path, arguments, message):
    outcome = pilecheck("fit", case_path, *arguments, "--out", tmp_path / "out")
    assert (outcome.exit_code, outcome.output.count("error:")) == (2, 1)
    assert message in outcome.output
    assert not (tmp_path / "out").exists()


def test_cases_that_cannot_be_fitted(pilecheck, tmp_path):
    outcome = pilecheck("fit", "steel-tube-in-sand", "--vary", "layers[0].friction_angle=30:40", "--out", tmp_path)
    assert outcome.exit_code == 2
    assert "observations: the case has none" in outcome.output
    with pytest.raises(cases.InputError, match="takes whole numbers"):
        comparisons.fit(cases.example("nine-pile-group"), {"group.grid.rows": (2, 5)})
    buckled = cases.example("shenton-127-0750").replace({"head.axial": 1e5})
    with pytest.raises(cases.NoSolutionError, match=r"no solution at any load.*buckles"):
        comparisons.fit(buckled, {"layers[0].friction_angle": (30, 50)})
