"""Pile groups through the comparison, the command line and the views."""

import json

import numpy as np
import pytest

import cases
import comparisons
from comparisons import compare
from comparisons.drawing.display import Display
from comparisons.papers.shen_biwen2003 import PAPER
from comparisons.problems.group import PRESENTATION
from tests.group.random_cases import grid, group_case, layer, scattered


@pytest.fixture(scope="module")
def nine():
    return compare(cases.example("nine-pile-group"))


def verdicts(comparison, method, against, quantity):
    return {c.verdict for c in comparison.checks if (c.method, c.against, c.quantity) == (method, against, quantity)}


def test_the_papers_case_holds_on_every_check(nine):
    assert nine.verified and not nine.warnings
    assert {check.verdict for check in nine.checks} == {"pass", "within"}
    assert [claim.verdict for claim in PAPER.claims(nine, Display())] == ["reproduced"] * 2
    assert [erratum.confirmed for erratum in PAPER.errata()] == [True]


def test_a_rigid_base_puts_the_half_space_formulas_outside():
    comparison = compare(group_case(loads=[2000], **{"ground.rigid_base": 15}))
    assert comparison.exit_code == 0
    assert verdicts(comparison, "approximate-hybrid", "hybrid", "settlement") == {"within"}
    for method, name in (
        ("approximate-hybrid", "unit_settlement"),
        ("approximate-hybrid", "settlement"),
        ("hybrid", "settlement"),
    ):
        assert verdicts(comparison, method, "fe-axisymmetric", name) == {"outside"}
    assert any("less if they felt it" in text for text in PRESENTATION.findings(comparison, Display()))


@pytest.mark.parametrize("group", [grid(1, 1), grid(1, 3, eccentricity=[0.4, 0]), grid(2, 2, cap="flexible")])
def test_the_verification_is_like_for_like_on_any_layout(group):
    case = group_case(group, loads=[400], layers=[layer(4, 5e3), layer(8, 2e4, 60, correction=1)])
    comparison = compare(case, ["approximate-hybrid", "fe-1d"])
    assert comparison.verified
    assert bool(verdicts(comparison, "approximate-hybrid", "fe-1d", "settlement")) == (case.group.count == 1)


def test_a_load_test_is_held_against_the_springs_as_a_model_check():
    case = group_case(loads=[1800], load_test={"curve": [[200, 0.008], [400, 0.03]]})
    comparison = compare(case, ["approximate-hybrid", "fe-1d"])
    assert comparison.verified is None
    assert verdicts(comparison, "approximate-hybrid", "fe-1d", "single_pile_settlement") == {"outside"}


def test_a_load_above_capacity_exits_3_and_keeps_the_lower_steps(pilecheck, case_file, tmp_path):
    path = case_file("nine-pile-group", ('"3.6 MN"]', '"4 MN"]'))
    run = pilecheck("run", path, "--out", tmp_path / "out", "--methods", "approximate-hybrid,hybrid")
    assert run.exit_code == 3 and "3845.3" in run.output
    results = json.loads((tmp_path / "out" / "results.json").read_text(encoding="utf-8"))["results"]
    assert [result["load"] for result in results["hybrid"]] == [1000, 2000, 3000, 3300]


def test_overlapping_piles_exit_2(pilecheck, case_file, tmp_path):
    run = pilecheck("run", case_file("nine-pile-group", ('"1.2 m"', '"0.3 m"')), "--out", tmp_path / "out")
    assert run.exit_code == 2 and "overlap" in run.output


def test_the_bowl_is_deepest_over_the_group_and_the_difference_is_small(nine):
    loads, difference = PRESENTATION.scenes(nine, 3000)
    piles, ground = loads.parts
    assert set(piles.values) == set(nine.at("approximate-hybrid", 3000).values["pile_loads"])
    assert np.abs(ground.mesh.points[np.argmax(ground.values)]).max() < 1.3
    assert 0.8 < ground.values.max() / nine.at("approximate-hybrid", 3000).values["settlement"] < 1.05
    assert 0 < np.abs(difference.parts[0].values).max() < 0.01 * ground.values.max()


def test_a_large_group_skips_the_dense_methods_and_thins_its_views():
    comparison = compare(group_case({"positions": scattered(1000).tolist()}, loads=[2e5]))
    assert set(comparison.skipped) == {"hybrid", "fe-axisymmetric"} and comparison.verified
    assert verdicts(comparison, "approximate-hybrid", "fe-axisymmetric/single", "unit_settlement") == {"within"}
    assert all("of the 1,000 piles are drawn" in scene.caption for scene in PRESENTATION.scenes(comparison, 2e5))
    plan = next(iter(PRESENTATION.charts(comparison, Display("us"))))
    assert "one image" in plan.caption and len(plan.svg()) < 300_000


def test_a_mesh_past_the_limit_is_refused_before_a_coarser_one_is_solved(monkeypatch):
    monkeypatch.delattr("fem.group.ground.Ground.fixed_body")
    layers = [layer(0.02, 1e4 + 10 * index) for index in range(600)]
    skipped = comparisons.compare(group_case(layers=layers), "fe-axisymmetric,fe-axisymmetric/single").skipped
    assert ["the limit is 80,000" in reason for reason in skipped.values()] == [True, True]
