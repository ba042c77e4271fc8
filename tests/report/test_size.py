"""A folder grows with the case's own loads, and not with its readings."""

import json

import numpy as np
import pytest

import cases
from comparisons import compare, load_report, verify


def size(folder):
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())


def verdicts(comparison):
    return {(c.kind, c.method, c.against, c.quantity) for c in comparison.checks if c.verdict not in ("pass", "within")}


@pytest.mark.slow
def test_200_readings_add_under_half_and_the_folder_still_opens_and_recomputes(small_case, report, tmp_path):
    loads = np.linspace(20, 600, 200).round(1).tolist()
    readings = {"source": "Test", "loads": loads, "settlement": [1e-4 * load for load in loads]}
    comparison = compare(small_case.replace({"observations": [readings]}), "shen2003,fe-1d,fe-axisymmetric/cushion")
    comparison.write(tmp_path)
    assert size(tmp_path) < 1.5 * size(report)
    assert len(comparison.at("fe-1d", loads[7]).profiles) > 1
    again = load_report(tmp_path)
    assert again.at("fe-1d", loads[7]).values["settlement"] == comparison.at("fe-1d", loads[7]).values["settlement"]
    assert verdicts(again) == verdicts(comparison) and again.readings == comparison.readings

    stored = json.loads((tmp_path / "results.json").read_bytes())
    stored["results"]["fe-1d"][9]["values"]["settlement"] *= 1.01
    (tmp_path / "results.json").write_text(json.dumps(stored), encoding="utf-8")
    (line,) = verify(tmp_path)
    assert line.startswith(f"fe-1d at load {loads[7]:g}, settlement")


@pytest.mark.slow
def test_many_observed_profiles_give_a_few_plots(tmp_path):
    case = cases.example("steel-tube-in-sand").replace({"loads": [1]})
    seen = [{"source": "Tube", "load": n / 30, "depth": [0, 2], "displacement": [n / 3e3, 0]} for n in range(1, 30)]
    compare(case.replace({"observations": seen}), "zhu2013").write(tmp_path)
    assert len(list(tmp_path.glob("figures/depth-displacement-*"))) == 5
