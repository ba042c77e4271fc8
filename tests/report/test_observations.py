"""Load tests as they are recorded, and verdicts that cover all that they claim."""

from itertools import chain

import pytest
from pytest import approx

import analytic
import cases
import comparisons
from cases.reading.envelope import loading_envelope
from comparisons.drawing.display import Display
from comparisons.report.html.load_curves import load_curves
from comparisons.report.html.plots import result_plots
from comparisons.report.words.answer import answer
from tests.inputs.sites import GROUP, LATERAL, read, refusal, said

READINGS = {"observations": [{"file": "t"}]}
RECORD = "Load (kN),Settlement (mm)\n0,0\n400,1.5\n800,3.6\n1200,7\n1600,14\n800,12\n0,8"


def statements(comparison):
    return {statement.lead: statement.text for statement in answer(comparison, Display())}


def observed(comparison):
    return [(check.load, check.verdict) for check in comparison.checks if check.kind == "observation"]


@pytest.mark.parametrize(
    ("loads", "movements", "kept"),
    [
        ([4, 8, 12, 8, 4], [2, 4, 6, 5, 3], [0, 1, 2]),
        ([4, 8, 12, 6, 0], [1.5, 3.6, 7, 3.5, 1], [0, 1, 2]),  # unloading that would fit among the rest
        ([10, 5, 0], [5, 4, 2], [0]),
        ([4, 4, 4, 8, 8], [1, 1.2, 1.3, 3, 3.4], [2, 4]),  # timed holds
        ([400, 800, 803, 798, 1200], [1, 3, 3.2, 3.4, 7], [0, 3, 4]),  # a jack that drifts
        ([400, 800, 0, 400, 802, 1200], [1, 3, 1, 2, 3.3, 7], [0, 1, 5]),  # a cycle
        ([4, 8, 10, 9], [1, 3, 9, 30], [0, 1, 2]),  # past the peak
        ([800, 802, 804], [3, 4, 9], [0, 1, 2]),  # a steady push
        ([12, 8, 4, 0], [7, 3.6, 1.5, 0], [0, 1, 2, 3]),  # from the last to the first
        ([8, 4, 12], [3.6, 1.5, 7], [0, 1, 2]),  # in no order
        ([-6, -3, 0, 4, 8], [-5, -2, 0, 1, 3], [0, 1, 2, 3, 4]),  # uplift, in order of load
    ],
)
def test_the_loading_envelope(loads, movements, kept):
    assert loading_envelope(loads, movements) == kept


def grey(comparison, name):
    charts = chain(load_curves(comparison, Display()), result_plots(comparison, Display()))
    chart = next(chart for chart in charts if chart.name == name)
    (line,) = (line for line in chart.axes.lines if line.get_label().startswith("unloading"))
    return line.get_xydata().tolist()


def test_a_pile_follows_the_envelope_of_its_test():
    case = read(GROUP, RECORD, load_test={"curve": "t"})
    assert analytic.approximate_hybrid(case, 1200).values["settlement"] == approx(0.007)
    assert "2 of its 7 readings are of unloading" in said(case)
    assert grey(comparisons.compare(case, "approximate-hybrid"), "load-test")[-2:] == [[800, 12], [0, 8]]
    assert cases.from_dict(case.to_data()) == case


def test_unloading_is_not_judged_against_first_loading():
    case = read(GROUP, "Load (kN),Settlement (mm)\n400,1.8\n800,3.7\n1200,5.9\n800,4.9\n400,3.3", **READINGS)
    comparison = comparisons.compare(case, "approximate-hybrid")
    assert observed(comparison) == [(400, "within"), (800, "within"), (1200, "within")]
    assert "2 of its 5 readings" in comparison.warnings[0]
    assert grey(comparison, "load-settlement")[-1] == [400, 3.3]


def test_each_pile_of_a_table_has_its_own_envelope():
    table = "Pile,Load (kN),Settlement (mm)\nTP1,400,1.8\nTP1,800,3.7\nTP2,400,2\nTP2,800,4"
    assert [each.loading.loads for each in read(GROUP, table, **READINGS).observations] == [(400, 800)] * 2
    assert "names the records TP1, TP2" in refusal(GROUP, table, load_test={"curve": "t"})


def test_a_profile_on_unloading_is_not_joined_to_the_first():
    rows = [
        (load, depth, moment)
        for load, peak in ((0.5, 99), (1, 199), (0.5, 140))
        for depth, moment in ((0, 0), (4, peak))
    ]
    case = read(LATERAL, "Load factor,Depth,Moment\n" + "\n".join(",".join(map(str, row)) for row in rows), **READINGS)
    assert [(each.load, each.moment) for each in case.observations] == [(0.5, (0, 99)), (1, (0, 199))]
    assert "rows 6, 7: were left out as a profile on unloading" in said(case)
    unordered = "Load factor,Depth,Moment\n1,4,199\n3,4,597\n2,4,398"
    assert len(read(LATERAL, unordered, observations=[{"file": "t", "kind": "computed"}]).observations) == 3


@pytest.mark.parametrize(
    "table",
    [
        "Load (kN),Head displacement (mm)\n50,3.6\n100,7.4",
        "Lateral load (kip),Deflection (mm)\n11.240447155,3.6\n22.48089431,7.4",
        "Load,Head displacement (mm)\n50 kN,3.6\n0.1 MN,7.4",
        "H,Head displacement (mm)\n50 kN,3.6\n100 kN,7.4\n-100 kN,-6",
    ],
)
def test_a_lateral_tests_loads_may_be_forces(table):
    case = read(LATERAL, table, **READINGS)
    assert observed(comparisons.compare(case, "zhu2013")) == [(approx(0.5), "within"), (approx(1), "within")]
    assert "no unit" not in said(case)
    assert case.replace({"head.shear": 200}).observations[0].loading.loads == approx((0.25, 0.5))
    assert cases.from_dict(case.to_data()) == case


def test_forces_inline_and_without_a_shear_to_scale():
    reading = {"source": "test", "loads": ["50 kN", 1], "head_displacement": [0.0036, 0.0074]}
    assert cases.from_dict(LATERAL | {"observations": [reading]}).observations[0].loads == (0.5, 1)
    assert "give head.shear" in refusal(LATERAL, "Load (kN),Head displacement\n50,0.003", head={}, **READINGS)
    assert "give their unit" in said(cases.from_dict(LATERAL | {"observations": [reading | {"loads": [50, 100]}]}))


def test_beside_depths_q_is_no_load():
    case = read(LATERAL, "Depth,Moment,Q (kN)\n0,0,100\n2,165,55\n4,199,-15", **READINGS)
    assert [(each.load, each.depth) for each in case.observations] == [(None, (0, 2, 4))]
    assert 'column "Q (kN)" is left out' in said(case)


def test_gauges_that_do_not_start_at_zero():
    assert "check the datum" in said(read(GROUP, "Load,Settlement (mm)\n0,10\n400,11.8", **READINGS))


def test_bare_loads_are_said_to_be_factors():
    warning = said(read(LATERAL, "Load,Head displacement (mm)\n50,3.6\n100,7.4", **READINGS))
    assert 'read as load factors. If they are head shears in kN, write columns = { load = "Load (kN)" }' in warning


def test_the_opposite_sign_is_pointed_out():
    table = "Depth (m),Moment (kNm)\n0,0\n2,-164.7\n4,-199\n6,-134.9\n9,-26.4"
    (warning,) = comparisons.compare(read(LATERAL, table, **READINGS)).warnings
    assert "within 0.1% once the sign is reversed" in warning
    assert comparisons.compare(read(LATERAL, table.replace("-", ""), **READINGS)).warnings == []


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("load", [1200, 9000])
def test_a_reading_above_the_capacity_is_outside(load, tmp_path):
    case = read(GROUP, "Load (kN),Settlement (mm)\n400,1.8\n3000,20\n4000,40", loads=[load], **READINGS)
    comparison = comparisons.compare(case, "approximate-hybrid,fe-1d")
    assert observed(comparison) == [(400, "within"), (3000, "outside"), (4000, "outside")] * 2
    assert "no solution at 2 of the 3 loads" in statements(comparison)["Outside 10% of the observation"]
    assert len(comparison.warnings) == 1
    assert comparison.exit_code == (0 if load == 1200 else 3)
    assert comparisons.verify(comparison.write(tmp_path).parent) == []


def test_a_method_that_reaches_no_reading_is_outside_too():
    case = read(GROUP, "Load (kN),Settlement (mm)\n3000,20", loads=[3000], **READINGS)
    assert observed(comparisons.compare(case, "approximate-hybrid")) == [(3000, "outside")]


def test_a_reading_that_no_method_gives_is_warned_of():
    case = read(GROUP, "Depth,Axial force\n0,1200", **READINGS)
    assert "axial_force could not be compared" in comparisons.compare(case, "hybrid").warnings[0]


def test_verified_says_what_it_covers():
    lone = comparisons.compare(cases.from_dict(GROUP | {"loads": [1200, 9000]}), "approximate-hybrid,hybrid,fe-1d")
    paired = [check for check in lone.checks if check.kind == "verification" and check.quantity != "equilibrium"]
    assert len(paired) < sum(check.kind == "verification" for check in lone.checks)
    assert statements(lone)["Verified"].startswith(f"All {len(paired)} comparisons agree")
    assert "They do not cover hybrid, 1 of the 2 loads." in statements(lone)["Verified"]
    group = comparisons.compare(cases.example("nine-pile-group"), "approximate-hybrid,fe-1d")
    assert "do not cover approximate-hybrid's settlement" in statements(group)["Verified in part"]
