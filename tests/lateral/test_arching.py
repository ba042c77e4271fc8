"""The plan section against limit analysis and statics, and what a report makes of it."""

import numpy as np
import pytest
from pytest import approx

from analytic import ito_matsui, surcharge_stress
from cases import InputError, NoSolutionError
from comparisons import compare
from comparisons.drawing.display import Display
from comparisons.problems.lateral.arches import arch_charts
from fem import PlanSections
from fem.lateral.arching.section import Section, Slab, flow
from meshes.plan_section import plan_section_mesh
from tests.lateral.grounds import FILL, UNIFORM


@pytest.mark.parametrize(("diameter", "spacing"), [(1, 1.01), (0.4, 1.5), (2, 60)])
def test_the_mesh_fills_the_strip_less_half_a_pile(diameter, spacing):
    section = Section(Slab(diameter, spacing, 1, 10, 0), 1)
    strip = np.ptp(section.body.points, axis=0).prod()
    assert strip - section.body.blocks[0].volumes.sum() == approx(np.pi * diameter**2 / 8, 1e-4)
    assert len(plan_section_mesh(diameter, spacing, 1).point_sets["shaft"]) == 33


@pytest.mark.slow
@pytest.mark.parametrize(("roughness", "exact"), [(0, 6 + np.pi), (1, 2 * np.pi + 4 * np.sqrt(2))])
def test_randolph_and_houlsbys_disc(roughness, exact):
    series = [flow(8.0, roughness, 0.0, level) for level in range(3)]
    assert all(is_limit for _, is_limit in series)
    coarse, middle, fine = (arch.force for arch, _ in series)
    assert coarse > middle > fine > exact
    assert fine == approx(exact, 0.03)


def test_a_widely_spaced_row_tends_to_the_disc():
    close, wide, wider = (flow(spacing, 1.0, 0.0, 1)[0].force for spacing in (2.5, 8.0, 20.0))
    assert wider == approx(wide, 0.005)
    assert wider == approx(11.94, 0.03)
    assert close < 0.95 * wide


def test_the_limit_of_unit_soil_scales_to_soil_under_stress():
    """Solved directly, with its own size, cohesion and stress at rest, the soil stands just below it and not above."""
    slab = Slab(0.6, 2.4, 0.7, 5, 15, 0.35, at_rest=40, vertical=54)
    limit = flow(4.0, 0.7, 15.0, 0)[0].force * 0.6 * (5 + 40 * np.tan(np.radians(15)))
    arch = Section(slab, 0).under(0.97 * limit / 2.4)
    assert arch.force == approx(0.97 * limit, 1e-8)
    assert arch.yielded.mean() > 0.3
    with pytest.raises(NoSolutionError, match="plan section finds no equilibrium above"):
        Section(slab, 0).under(1.03 * limit / 2.4)


def test_the_row_takes_the_whole_thrust_until_the_soil_flows():
    case = UNIFORM.replace(FILL)
    sections, limit = PlanSections(case, 0), flow(3.0, 1.0, 0.0, 0)[0].force * 25
    stress = surcharge_stress(case.surcharges, sections.depths)
    assert sections.solve(1).profiles["passive_load"] == approx(3 * stress, 1e-6)
    heavy = sections.solve(6)
    assert heavy.profiles["passive_load"] == approx(np.minimum(18 * stress, limit), 1e-6)
    assert 18 * stress.min() < limit < 18 * stress.max()


def test_frictional_soil_that_flows_is_at_its_limit_under_the_raised_stress_behind():
    case = UNIFORM.replace({**FILL, "layers[0].cohesion": 0, "layers[0].friction_angle": 10})
    table = PlanSections(case, 0, field=False).solve(20).tables["plan-sections"]
    _, added, at_rest, load, limit, _, factor, _ = (column[0] for column in table.values())
    assert limit < load < 3 * added
    assert load == approx(factor * (at_rest + added - load / 3) * np.tan(np.radians(10)))


@pytest.mark.slow
def test_it_checks_the_papers_load_and_ito_and_matsuis_limit():
    case = UNIFORM.replace({**FILL, "row": {"spacing": 8}, "layers[0].modulus": None})  # the disc's meshes
    comparison = compare(case, "zhu2013,fe-plane-strain")
    checks = {check.method: check for check in comparison.checks if check.against == "fe-plane-strain"}
    depth = comparison.at("fe-plane-strain", 1).profiles["depth"]
    assert [check.kind for check in checks.values()] == ["model", "model"]
    assert checks["zhu2013"].difference > 0.1
    assert checks["ito-matsui"].reference == approx(11.94 * 25, 0.03)
    assert np.abs(ito_matsui(18 * depth, 25, 0, 8, 1) / checks["ito-matsui"].value - 1).min() < 1e-9
    assert "the arch stands at each section" in " ".join(comparison.text(verbose=True).split())
    charts = list(arch_charts(comparison, Display("us")))
    assert len(charts) == 4
    assert {"yielded", "added compression", "pile"} <= set(charts[-1].axes.get_legend_handles_labels()[1])


def test_it_runs_only_on_request_and_needs_a_surcharge(fill, tube):
    assert not {"fe-plane-strain", "ito-matsui"} & set(compare(fill.replace({"layers[0].modulus": None})).results)
    with pytest.raises(InputError, match="fe-plane-strain needs a surcharge"):
        compare(tube, "fe-plane-strain")
