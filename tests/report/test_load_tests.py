"""Whole load curves, load tests read both ways, and the bundled measured tests."""

import json
import re
from pathlib import Path

import numpy as np
import pytest

import cases
from analytic import zhu2013
from comparisons import compare, load_report, verify
from comparisons.checking.response import Response
from comparisons.drawing.display import Display
from comparisons.papers.measured import measured_table, measured_test
from comparisons.report.html.load_curves import load_curves

GROUP = cases.example("nine-pile-group").replace({"observations": [], "loads": [3000]})
TUBE = cases.example("steel-tube-in-sand").replace({"loads": [1]})
ROOT = Path(__file__).parents[2]


def hyperbola(load):
    """s = P/(100 − P), which names no limit where it fails."""
    if load >= 100:
        raise cases.NoSolutionError("no")
    return cases.Solution(load, {"s": min(load / (100 - load), 50)})


@pytest.mark.parametrize(("movement", "load"), [(0.001, 0.1 / 1.001), (1, 50), (19, 95), (60, 100), (-1, None)])
@pytest.mark.parametrize("guess", [1, 300])
def test_the_load_at_a_movement(movement, load, guess):
    assert Response(hyperbola).load_at("s", movement, guess) == (load and pytest.approx(load, rel=2e-4))


@pytest.mark.parametrize(("case", "method"), [(GROUP, "approximate-hybrid"), (TUBE, "zhu2013"), (TUBE, "fe-1d")])
def test_one_load_has_a_whole_curve(case, method):
    comparison = compare(case, method)
    (curve,), name = comparison.curves, comparison.headline[0]
    assert (curve.loads[0], curve.values[name][0], curve.loads[-1]) == (0, 0, case.loads[0])
    middle = len(curve.loads) // 2
    alone = compare(case.replace({"loads": [curve.loads[middle]]}), method).results[method][0]
    assert curve.values[name][middle] == pytest.approx(alone.values[name], rel=1e-4)
    (chart,) = load_curves(comparison, Display())
    line = chart.axes.lines[0].get_xydata()
    assert (line[0].tolist(), len(line) > 15) == ([0, 0], True)
    assert line[-1, 1] == pytest.approx(1e3 * comparison.results[method][0].values[name])


def test_the_curve_is_of_something_that_the_method_gives_and_that_moves():
    held = cases.example("pile-beside-fill").replace({"head": {"fixity": "pinned"}})
    for case, method, name in (GROUP, "fe-1d", "single_pile_settlement"), (held, "zhu2013", "max_displacement"):
        assert [chart.name for chart in load_curves(compare(case, method), Display())] == [f"load-{name}"]


def test_a_load_that_fails_is_drawn_up_to_the_capacity():
    comparison = compare(GROUP.replace({"loads": [9000]}), "layered")
    (curve,) = comparison.curves
    assert (curve.capacity, curve.loads[-1]) == pytest.approx(np.array([1, 0.98]) * comparison.failures[0].limit)
    assert [chart.name for chart in load_curves(comparison, Display())] == ["load-settlement"]


@pytest.mark.slow
def test_a_load_case_is_raised_and_settling_ground_starts_settled():
    case = GROUP.replace({"load_cases": [{"name": "wind", "load": 2000, "moment_x": 500}]})
    comparison = compare(case, "layered")
    (curve,) = comparison.curves
    assert (curve.load_case, curve.loads[-1]) == ("wind", 1)
    assert curve.values["max_pile_load"][-1] == pytest.approx(comparison.at("layered", "wind").values["max_pile_load"])
    assert [chart.name for chart in load_curves(comparison, Display())] == ["load-settlement-raised"]
    dragged = compare(GROUP.replace({"soil_movement.profile": [[0, 0.05], [20, 0]]}), "layered")
    assert 0.025 < dragged.curves[0].values["settlement"][0] < 0.05


@pytest.mark.slow
def test_a_test_is_read_both_ways_stored_and_recomputed(tmp_path):
    case = cases.example("shenton-273-1500")
    comparison = compare(case, "zhu2013")
    first, *_, last = comparison.readings
    for reading in first, last:
        at_that_load = zhu2013(case, reading.predicted_load).values["ground_displacement"]
        assert at_that_load == pytest.approx(reading.observed, rel=0.01)
    assert (first.predicted, last.predicted) == (zhu2013(case, first.load).values["ground_displacement"], None)
    text = " ".join(comparison.text(verbose=True).split())
    assert "head shear 21.8 kN to 34.16 kN" in text
    assert "it carries 1.08 times the measured load at 0.8000 mm, and 0.624 times at 38.70 mm" in text

    page = comparison.write(tmp_path).read_text(encoding="utf-8")
    assert "at equal load and at equal displacement" in page
    assert (tmp_path / "tables/load-tests.csv").read_text(encoding="utf-8").count("no solution") == 22
    assert (load_report(tmp_path).readings, load_report(tmp_path).curves) == (comparison.readings, comparison.curves)
    stored = json.loads((tmp_path / "results.json").read_bytes())
    stored["readings"][3]["predicted_load"] *= 1.001
    stored["curves"][0]["values"]["max_moment"][4] *= 1.001
    (tmp_path / "results.json").write_text(json.dumps(stored), encoding="utf-8")
    moved = [line.partition(":")[0] for line in verify(tmp_path)]
    assert moved == ["zhu2013 curves[0] values max_moment[4]", "zhu2013 readings[3] predicted_load"]


def test_a_table_may_give_the_displacement_at_ground_level(tmp_path):
    def observed(case, table):
        (tmp_path / "test.csv").write_text(table, encoding="utf-8")
        return case.replace({"observations": [{"file": str(tmp_path / "test.csv")}]}).observations[0]

    pushed = observed(TUBE, "Head shear (kN),Ground level displacement (mm)\n250,4\n500,9")
    assert (pushed.loads, pushed.values) == ((0.5, 1), {"ground_displacement": (0.004, 0.009)})
    moved = observed(TUBE.replace({"head.displacement": 0.01}), "Load factor,Head shear (kN)\n1,400\n2,700")
    assert (moved.loads, moved.values) == ((1, 2), {"head_shear": (400, 700)})


def test_a_free_length_is_the_same_as_its_moment_at_the_ground():
    case = cases.example("dunkirk-dl1")
    moved = case.replace({"pile.free_length": 0, "head.moment": 9.9 * case.head.shear})
    assert zhu2013(case, 2).values["ground_displacement"] == pytest.approx(
        zhu2013(moved, 2).values["head_displacement"], rel=1e-5
    )


@pytest.mark.slow
def test_the_manual_quotes_the_measured_tests_as_they_come_out():
    tests = [measured_test(name) for name in cases.measured_names()]
    assert len(tests) == 6
    assert all(re.search("Nejad|PISA|Wang", test.credit) and test.tracing.case.fitted is None for test in tests)
    rows, page = measured_table(tests, Display()).rows, (ROOT / "docs/validation.md").read_text(encoding="utf-8")
    for name, method, *cells in rows:
        assert f"| `{name}` | `{method}` | {' | '.join(cells)} |" in page
    readme = " ".join((ROOT / "README.md").read_text(encoding="utf-8").split())
    for axial in True, False:
        small, large = np.array([(row[3], row[6]) for row in rows if row[0].startswith("axial") == axial]).T
        assert f"{min(small)} to {max(small)}" in readme
        assert f"{min(large)} to {max(large)}" in readme
