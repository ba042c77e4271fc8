"""The viewer in a report, used as a reader would. `visit` fails a test that sees any request."""

import json
import re

import numpy as np
import pytest
import pyvista
from pytest import approx

import cases
from comparisons import compare
from tests.report.conftest import coloured_share, pixels

PLACE = re.compile(r"(.*) at x (\S+) m, y (\S+) m, depth (\S+) m")


class Viewer:
    def __init__(self, page):
        self.page = page
        self.wait()

    def wait(self):
        self.page.wait_for_selector("#viewer[aria-busy=false]", timeout=60_000)

    def choose(self, **choices):
        for name, value in choices.items():
            control = self.page.locator(f"#viewer [name={name}]")
            control.select_option(value) if isinstance(value, str) else control.fill(str(value))
            self.wait()

    def panel(self, index):
        return self.page.locator(".panel svg").nth(index)

    def picture(self, index):
        return pixels(self.panel(index).screenshot())

    def point(self, across, down, panel=1):
        """The material, the (x, y, z) and each side's value at a share of a panel's width and height."""
        box = self.panel(panel).bounding_box()
        self.panel(panel).hover(position={"x": across * box["width"], "y": down * box["height"]})
        material, x, y, depth = PLACE.match(self.page.inner_text(".reading span")).groups()
        texts = {each.get_attribute("class"): each.inner_text() for each in self.page.locator(".reading b").all()}
        values = {side: float(text.rpartition(": ")[2].split()[0]) for side, text in texts.items()}
        return material, np.array([float(x), float(y), -float(depth)]), values


def stored_at(path, place):
    """Each field of a VTU file at one place, by VTK's own interpolation."""
    probe = pyvista.PolyData([place]).sample(pyvista.read(path))
    assert probe["vtkValidPointMask"][0]
    return {name: values[0] for name, values in probe.point_data.items()}


@pytest.mark.slow
def test_it_switches_the_field_moves_the_section_and_reads_what_is_stored(visit, report):
    viewer, cell = Viewer(visit(report / "report.html")), report / "solids/fe-axisymmetric-cell-at-281.vtu"
    assert all(coloured_share(viewer.picture(panel)) > 0.05 for panel in range(3))
    material, place, values = viewer.point(0.34, 0.4)
    stored = stored_at(cell, place)
    assert (material, place[1]) == ("$土<b>", 0)
    names = {"formula": "formula_settlement", "elements": "settlement", "difference": "settlement_difference"}
    assert values == approx({side: 1000 * stored[name] for side, name in names.items()}, abs=0.02)

    before = viewer.picture(1)
    viewer.choose(field="vertical_stress", position=-0.15)
    assert (np.abs(viewer.picture(1) - before).max(axis=2) > 30).mean() > 0.05
    _, place, values = viewer.point(0.45, 0.5)
    assert place[1] == -0.15 and values["elements"] == approx(stored_at(cell, place)["vertical_stress"], abs=1)

    viewer.choose(field="settlement", load="0", position=0.0, exaggeration=0)
    viewer.choose(axis="depth", position=-0.15)
    raft = json.loads((report / "results.json").read_bytes())["results"]
    material, place, values = viewer.point(0.5, 0.13)
    assert (material, place[2]) == ("Cushion", 0.15)
    for side, method in ("formula", "shen2003"), ("elements", "fe-axisymmetric"):
        assert values[side] == approx(1000 * raft[method][0]["values"]["settlement"], abs=0.006)


@pytest.mark.slow
def test_its_cameras_are_linked_and_its_axes_and_layers_are_named(visit, report):
    page = visit(report / "views/difference.html", leads_to=[report / "report.html"])
    page.wait_for_url("**/report.html#view-difference")
    viewer = Viewer(page)
    assert {"Depth [m]", "x [m]", "y [m]", "$土<b>", "2.5"} <= set(viewer.panel(0).locator("text").all_text_contents())
    before = viewer.picture(2)
    viewer.panel(0).drag_to(viewer.panel(0), source_position={"x": 100, "y": 100}, target_position={"x": 220, "y": 200})
    assert (np.abs(viewer.picture(2) - before).max(axis=2) > 30).mean() > 0.05
    assert (viewer.picture(2).min(axis=2) < 240).mean() > 0.05
    viewer.choose(exaggeration=0)
    assert viewer.point(0.5, 0.5, panel=0)[1] == approx(viewer.point(0.5, 0.5, panel=2)[1], abs=0.01)


@pytest.mark.slow
def test_a_groups_piles_and_ground_are_read_by_each_formula(visit, tmp_path):
    case = cases.example("nine-pile-group").replace({"loads": [3000], "observations": []})
    comparison = compare(case, "approximate-hybrid,hybrid,fe-axisymmetric")
    viewer = Viewer(visit(comparison.write(tmp_path)))
    _, place, values = viewer.point(0.35, 0.5)
    stored = stored_at(tmp_path / "solids/fe-axisymmetric-ground-at-3000.vtu", place + np.array([0, 1e-6, 0]))
    assert values["elements"] == approx(1000 * stored["settlement"], rel=0.01)
    viewer.choose(field="pile_loads", formula="hybrid", zoom=2.0)
    material, _, values = next(read for x in np.arange(0.4, 0.6, 0.02) if (read := viewer.point(x, 0.5))[2])
    for side, method in ("formula", "hybrid"), ("elements", "fe-axisymmetric"):
        loads = comparison.at(method, 3000).values["pile_loads"]
        assert values[side] == approx(loads[int(material.removeprefix("Pile "))], abs=0.06)


@pytest.mark.slow
def test_a_lateral_pile_is_read_and_a_difference_at_rounding_is_not_drawn(visit, tmp_path):
    comparison = compare(cases.example("pile-beside-fill"), "zhu2013,fe-1d")
    viewer, profiles = Viewer(visit(comparison.write(tmp_path))), comparison.at("fe-1d", 1).profiles
    viewer.choose(field="moment")
    material, place, values = next(read for x in np.arange(0.5, 0.66, 0.01) if (read := viewer.point(x, 0.36))[2])
    assert material == "Pile" and set(values) == {"formula", "elements"}
    assert values["elements"] == approx(np.interp(-place[2], profiles["depth"], profiles["moment"]), abs=0.5)
    assert "no difference is drawn" in viewer.page.locator(".panel").nth(2).inner_text()


@pytest.mark.slow
def test_without_webgl_the_pictures_stand_in(browser, report):
    page = browser.new_page()
    page.add_init_script("HTMLCanvasElement.prototype.getContext = () => null")
    page.goto((report / "report.html").as_uri())
    assert page.locator("#viewer .stills img:visible").count() == 3 and not page.is_visible("#viewer form")
    page.close()
