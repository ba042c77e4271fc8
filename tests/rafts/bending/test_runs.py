"""Whole runs of rafts that bend."""

import csv

import pytest

import comparisons
import pilecheck
from comparisons.checking.ladder import climbs
from tests.rafts.bending.rafts import COLUMN, bending
from tests.rafts.solids import cushioned

FOLLOWED = {"differential_settlement", "max_raft_moment", "max_pile_load"}


@pytest.mark.slow
@pytest.mark.parametrize(("strip", "is_warned"), [(0.7, True), (1.9, False)])
def test_a_series_that_is_too_short_for_the_peaks_is_warned_of(strip, is_warned):
    comparison = pilecheck.compare(bending(0.4, COLUMN | {"strip": strip}, loads=[3000]), "layered")
    assert comparison.at("layered", 3000).values["max_raft_moment"] > 0
    assert any("peak moments may be too low" in warning for warning in comparison.warnings) == is_warned


@pytest.mark.slow
def test_the_folder_of_a_piled_raft_has_its_springs_and_its_waterfall(tmp_path):
    comparison = pilecheck.compare(bending(0.7, {"columns": [[-1.8, 0, 0.8, 2], [1.8, 1.8, 0.8, 1]]}, loads=[6000]))
    steps = climbs(comparison, 6000)
    assert comparison.exit_code == 0 and steps.keys() == FOLLOWED
    assert [step.method for step in steps["max_raft_moment"]] == ["fe-winkler", "fe-axisymmetric"]
    rows = {row.name: row for row in comparison.answer if row.formula == "fe-winkler"}
    assert (
        rows["max_settlement"].side == "unsafe"
        and {"sagging", "hogging", "raft_shear", "angular_distortion"} < rows.keys()
    )
    of_layered = {check.quantity: check.difference for check in comparison.checks if check.method == "layered"}
    assert all(abs(of_layered[name]) < 0.05 for name in ("pile_loads", "max_raft_moment", "column_settlements"))

    comparison.write(tmp_path / "out")
    with (tmp_path / "out/tables/pile-springs.csv").open(encoding="utf-8-sig") as file:
        springs = [float(row["stiffness [kN/m]"]) for row in csv.DictReader(file)]
    values = comparison.at("fe-axisymmetric", 6000).values
    assert springs == pytest.approx(values["pile_loads"] / values["pile_settlements"], rel=1e-5)
    page = (tmp_path / "out/report.html").read_text(encoding="utf-8")
    assert "Raft moment, spanning y by fe-axisymmetric" in page and "The columns and walls" in page
    assert "at cap load 6000 kN, the raft's moment is up to" in (tmp_path / "out/summary.md").read_text("utf-8")
    assert comparisons.load_report(tmp_path / "out").answer == comparison.answer


@pytest.mark.slow
def test_a_cushioned_raft_climbs_from_the_cell_and_from_the_springs():
    raft = {"outline": [[-2.4, -2.4], [2.4, -2.4], [2.4, 1], [1, 2.4], [-2.4, 2.4]], "thickness": 0.4, "modulus": 3e7}
    comparison = pilecheck.compare(cushioned(raft=raft | {"columns": [[0, 0, 0.8]]}), "shen2003,fe-winkler,fe-raft")
    firsts = {name: steps[0].method for name, steps in climbs(comparison, 100).items()}
    assert firsts == dict.fromkeys(("settlement", "pile_head_stress"), "shen2003") | dict.fromkeys(
        FOLLOWED, "fe-winkler"
    )
    assert {row.name: row.formula for row in comparison.answer}["sagging"] == "fe-winkler"
