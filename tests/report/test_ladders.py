"""Any problem that declares a ladder gets its steps, its waterfall and its finding."""

from dataclasses import replace

import pytest
from pytest import approx

import cases
import comparisons
from comparisons.checking.ladder import steps
from comparisons.checking.problem import Ladder, Rung
from comparisons.drawing.display import Display
from comparisons.drawing.waterfall import waterfalls


def with_ladder(comparison, rungs, *quantities):
    ladder = Ladder(rungs, rungs[-1].method, quantities)
    return replace(comparison, problem=replace(comparison.problem, ladder=lambda case: ladder))


def test_a_group_climbs_past_a_rung_that_lacks_the_value():
    case = cases.example("nine-pile-group").replace({"loads": [2000], "observations": []})
    rungs = [
        Rung("approximate-hybrid", "formula"),
        Rung("fe-1d", "bars", "the curve is exact"),
        Rung("hybrid", "segments", "one factor serves"),
    ]
    comparison = with_ladder(comparisons.compare(case, "approximate-hybrid,hybrid,fe-1d"), rungs, "settlement")
    formula, hybrid = (comparison.at(name, 2000).values["settlement"] for name in ("approximate-hybrid", "hybrid"))
    _, step = steps(comparison, 2000, "settlement")
    assert (step.assumption, step.change) == ("the curve is exact and that one factor serves", approx(hybrid - formula))
    chart = next(waterfalls(comparison, Display()))
    assert (chart.name, chart.group) == ("ladder-settlement-at-2000", "What each assumption costs at 2000 kN")
    assert [bar.get_width() for bar in chart.axes.patches] == approx([1e3 * formula, 1e3 * hybrid, 1e3 * step.change])
    assert "costs most at 2000 kN" in comparison.text(verbose=True)


@pytest.mark.parametrize(
    ("fixity", "drawn"), [("free", ["head_displacement", "max_moment"]), ("pinned", ["max_moment"])]
)
def test_a_load_factor_is_named_and_a_value_of_zero_has_no_waterfall(fixity, drawn):
    case = cases.example("pile-beside-fill").replace({"loads": [1], "head.fixity": fixity})
    rungs = [Rung("zhu2013", "formula"), Rung("fe-1d", "beam", "the load has a closed form")]
    comparison = with_ladder(comparisons.compare(case, "zhu2013,fe-1d"), rungs, "head_displacement", "max_moment")
    charts = list(waterfalls(comparison, Display()))
    assert [chart.name for chart in charts] == [f"ladder-{name}-at-1" for name in drawn]
    assert charts[0].group.endswith("at load factor 1")


def test_the_top_must_be_reached_on_one_of_the_ladders_own_rungs():
    """fe-axisymmetric/single shares the group model's family, and must not pass for it."""
    case = cases.example("nine-pile-group").replace({"loads": [2000], "observations": []})
    comparison = comparisons.compare(case, "approximate-hybrid,hybrid,fe-axisymmetric/single")
    formula, segments = Rung("approximate-hybrid", "formula"), Rung("hybrid", "segments", "one factor serves")
    group, single = (Rung(f"fe-axisymmetric{end}", "ground", "the ground is uniform") for end in ("", "/single"))
    assert list(waterfalls(with_ladder(comparison, [formula, segments, group], "settlement"), Display())) == []
    (chart,) = waterfalls(with_ladder(comparison, [formula, single], "unit_settlement"), Display())
    assert chart.name == "ladder-unit_settlement-at-2000"
