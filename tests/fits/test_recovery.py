"""A fit finds the inputs behind made-up readings, and says how well."""

import numpy as np
import pytest
from scipy.optimize import brentq

import cases
import pilecheck
from analytic import Hybrid
from comparisons import compare, problems, register_method
from comparisons.checking.response import Response
from comparisons.drawing.display import Display
from comparisons.studies.fits.charts import fit_charts
from comparisons.studies.fits.misfit import misfits
from comparisons.studies.fits.selection import Series
from tests.fits.made_up import COMPOSITE, GROUP, LATERAL, MadeUp, coverage


def recovered(made_up, **options):
    found = pilecheck.fit(made_up.observed(), made_up.vary, **options)
    assert found.values == pytest.approx(made_up.truth, rel=0.01)
    return found


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("made_up", [COMPOSITE, GROUP, LATERAL], ids=lambda each: each.case.problem)
def test_clean_readings_give_the_inputs_back(made_up):
    found = recovered(made_up)
    assert found.warnings == []
    assert [each.after for each in found.residuals] == pytest.approx([each.observed for each in found.residuals], 1e-3)
    if made_up is not COMPOSITE:  # which has no capacity
        assert sum(each.before is None for each in found.residuals) >= 5


@pytest.mark.slow
@pytest.mark.parametrize("relative", [True, False])
def test_the_intervals_cover_the_truth(relative):
    """A true 95% gives fewer than 89 of 100 once in 230 runs. Intervals that always hold would say nothing."""
    shares = coverage(COMPOSITE, relative)
    assert shares.min() >= 0.89
    assert shares.mean() < 1


def test_the_interval_of_a_mean_is_students():
    """Settlement is inversely proportional to the moduli of an elastic pile and soil, so the fit is a mean of logs."""
    errors, case = np.array([0.02, -0.02] * 4), LATERAL.case.replace({"layers[0].lateral": {"law": "power", "m": 5e4}})
    made_up = LATERAL._replace(
        case=case.replace({"pile.bending_stiffness": 1e9, "pile.wall_thickness": None}), start={}
    )
    readings = {name: values * np.exp(errors) for name, values in made_up.readings().items()}
    low, high = pilecheck.fit(made_up.observed(readings), {"layers[0].lateral.m": (1e3, 1e6)}).intervals[
        "layers[0].lateral.m"
    ]
    assert np.sqrt(low * high) == pytest.approx(5e4, rel=1e-4)
    assert np.log(high / low) / 2 == pytest.approx(2.3646 * 0.02 * 8**0.5 / 7, rel=1e-3)  # t(7), and HC3


@pytest.mark.slow
def test_one_factor_on_many_layers():
    case = cases.example("cowden-cl1").replace({"observations": [], "loads": [0.5, 1.5, 3]})
    scaled = {
        f"layers[{i}].lateral.undrained_strength": np.multiply(0.7, case.layers[i].lateral.undrained_strength)
        for i in range(2, 12)
    }
    key = "layers[2-11].lateral.undrained_strength"
    found = recovered(MadeUp(case, "zhu2013", ("head_rotation",), {key: 1 / 0.7}, scaled, {key: "0.5x:3x"}))
    assert list(found.changes) == [*scaled, "fitted"]
    assert found.case.layers[5].lateral.undrained_strength == pytest.approx((149.5, 119.2), rel=1e-3)


@pytest.mark.slow
def test_a_profile_alone_from_a_start_that_fails():
    result = compare(LATERAL.case, "zhu2013").at("zhu2013", 1.0)
    depth, displacement = (result.profiles[name][::12].tolist() for name in ("depth", "displacement"))
    test = {"source": "inclinometer", "load": 1, "depth": [*depth, 9], "displacement": [*displacement, 1]}
    found = pilecheck.fit(LATERAL.case.replace({**LATERAL.start, "observations": [test]}), LATERAL.vary)
    assert found.values == pytest.approx(LATERAL.truth, rel=0.01)
    assert {each.before for each in found.residuals} == {None}
    drawn = [(chart.axes.get_ylabel(), chart.axes.yaxis_inverted()) for chart in fit_charts(found, Display())]
    assert drawn == [("Depth [m]", True)] * 2


def test_a_spring_that_the_case_lacks_under_a_given_displacement():
    truth = {"toe.shear_stiffness": 3e3}
    case = LATERAL.case.replace({"head.displacement": "30 mm", **truth, "loads": [0.2, 0.5, 1]})
    recovered(MadeUp(case, "zhu2013", ("head_shear",), truth, {"toe": {}}, {"toe.shear_stiffness": "0:1e5"}))


@pytest.mark.slow
def test_by_finite_elements_and_by_a_method_of_ones_own(monkeypatch):
    assert recovered(COMPOSITE, method="fe-1d").case.fitted.method == "fe-1d"
    monkeypatch.setattr(problems, "_PLUGINS", {})
    register_method("composite-ground", "mine", lambda case, load: {"settlement": load / case.cushion.modulus})
    one = {"cushion.modulus": 16100}
    recovered(
        MadeUp(COMPOSITE.case, "mine", ("settlement",), one, {"cushion.modulus": 9e3}, {"cushion.modulus": "1e3:1e5"}),
        method="mine",
    )


@pytest.mark.slow
def test_load_cases():
    rows = [{"name": "a", "load": 900, "moment_x": 300}, {"name": "b", "load": 2500}, {"name": "c", "load": 3000}]
    case = cases.example("nine-pile-group").replace({"load_cases": rows, "observations": []})
    settlements = [result.values["settlement"] for result in compare(case, "hybrid").results["hybrid"]]
    start = case.replace({**GROUP.start, "observations": [{"source": "survey", "settlement": settlements}]})
    assert pilecheck.fit(start, GROUP.vary, method="hybrid").values == pytest.approx(GROUP.truth, rel=0.01)


@pytest.mark.slow
def test_a_plunge_gives_the_capacity():
    """No law reaches 200 mm, so an error in settlement at equal load could not be made small."""
    readings = compare(GROUP.case, "hybrid").results["hybrid"]
    capacity = readings[0].values["capacity"]
    loads, settlements = [*GROUP.case.loads, capacity], [*(each.values["settlement"] for each in readings), 0.2]
    start = GROUP.case.replace(
        {**GROUP.start, "observations": [{"source": "t", "loads": loads, "settlement": settlements}]}
    )
    found = pilecheck.fit(start, GROUP.vary, method="hybrid")
    assert found.values == pytest.approx(GROUP.truth, rel=0.01)
    assert None not in [each.after for each in found.residuals]


@pytest.mark.parametrize("limit", [10, 19.88, 21, 45])
def test_a_misfit_is_taken_at_equal_load_times_movement(limit):
    """Against a root found on the curve itself, near a sharp knee and past the capacity."""
    loads, settlements = np.array(GROUP.case.loads), GROUP.readings()["settlement"]
    case = GROUP.observed().replace({"layers[0].modulus": 1.1e4, "layers[0].shaft.limit_stress": limit})
    solve = Hybrid(case).solve
    capacity, exact = solve(1).values["capacity"], []
    for load, work in zip(loads, loads * settlements, strict=True):
        root = brentq(lambda p, work=work: p * solve(p).values["settlement"] - work, 1, 0.9999 * capacity)
        exact.append(2 * np.log(load / root))
    assert misfits(case, Series(0, "settlement", False), Response(solve)) == pytest.approx(exact, abs=2e-3)


def test_held_out_readings_have_no_say():
    readings = COMPOSITE.readings()
    readings["settlement"][-2:] *= 2
    found = pilecheck.fit(COMPOSITE.observed(readings), COMPOSITE.vary, hold_out="0.5:0.6 MPa")
    assert found.values == pytest.approx(COMPOSITE.truth, rel=1e-3)
    held = [each for each in found.residuals if each.held_out and each.quantity == "settlement"]
    assert [each.after / each.observed for each in held] == pytest.approx([0.5, 0.5], rel=1e-3)
    assert "At equal load, it is up to 50.0% out" in repr(found)
    assert [(each.source, each.fitted, len(each.loads)) for each in found.case.observations] == [
        ("test", True, 6),
        ("test (held out)", False, 2),
    ]


def test_inputs_that_cannot_be_told_apart():
    made_up = LATERAL._replace(case=LATERAL.case.replace({"layers[0].lateral": {"law": "power", "m": 5e4}}), start={})
    found = pilecheck.fit(made_up.observed(), {"layers[0].lateral.m": "1e4:1e6", "layers[0].p_multiplier": "0.2:3"})
    assert found.warnings[0].startswith("layers[0].lateral.m and layers[0].p_multiplier cannot be told apart")
    assert list(found.intervals.values()) == [(1e4, 1e6), (0.2, 3)]


@pytest.mark.slow
def test_a_bound_that_decides():
    found = pilecheck.fit(GROUP.observed(), GROUP.vary | {"layers[0].shaft.limit_stress": "5:20"}, method="hybrid")
    assert found.values["layers[0].shaft.limit_stress"] == 20
    assert "layers[0].shaft.limit_stress ends on its upper bound of 20 kPa" in repr(found)
    assert any("no solution at 2 of the 8 readings" in warning for warning in found.warnings)


def test_bounds_in_the_wrong_unit_and_readings_of_the_wrong_sign():
    mirrored = COMPOSITE.observed({"settlement": -COMPOSITE.readings()["settlement"]})
    text = repr(pilecheck.fit(mirrored, {"cushion.modulus": "5:100"}))
    assert "cushion.modulus: the case's own 6.000 MPa is outside the bounds of 0.005000 to 0.1000 MPa" in text
    assert "its settlement has the opposite sign" in text


def test_as_many_inputs_as_readings_give_no_interval():
    made_up = COMPOSITE._replace(case=COMPOSITE.case.replace({"loads": [200]}))
    found = recovered(made_up)
    assert set(found.intervals.values()) == {None}
    assert "no interval can be given" in found.warnings[-1]
