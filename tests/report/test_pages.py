"""The report in a browser, on paper, and as the files beside it."""

import csv
import io
import json
import xml.etree.ElementTree as ET
from pathlib import Path
from urllib.parse import unquote, urlparse
from urllib.request import url2pathname

import meshio
import numpy as np
import pytest
from comparisons.views.shapes import prepare
from markdown_it import MarkdownIt
from PIL import Image
from pytest import approx

import comparisons
from comparisons.drawing.display import Display
from comparisons.problems import presentation_of
from comparisons.views import rendering
from tests.report.conftest import HOSTILE_TITLE


def pixels(png):
    return np.asarray(Image.open(io.BytesIO(png)).convert("RGB"), dtype=int)


def coloured_share(image):
    return (np.ptp(image, axis=2) > 40).mean()


def assert_sound(page):
    """Every link leads somewhere, every image is drawn, and nothing is wider than the window."""
    for link in page.eval_on_selector_all("a", "links => links.map(link => link.href)"):
        address = urlparse(link)
        assert address.scheme == "file"
        assert Path(url2pathname(address.path)).is_file()
        assert not address.fragment or page.locator(f"#{unquote(address.fragment)}").count() == 1
    assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


@pytest.mark.parametrize("width", [1280, 400])
def test_the_report_is_sound_and_its_title_is_plain_text(visit, report, width):
    page = visit(report / "report.html", width)
    assert_sound(page)
    assert page.inner_text("h1") == HOSTILE_TITLE
    assert page.pdf().startswith(b"%PDF")


@pytest.mark.parametrize("file", ["report.html", "views/difference.html"])
def test_the_3d_view_is_drawn_and_turns_offline(visit, report, file):
    page = visit(report / file)
    if file == "report.html":
        page.locator("button[data-archive]").first.click()
    canvas = page.frame_locator("iframe").locator("canvas")
    for _ in range(60):
        if coloured_share(before := pixels(canvas.screenshot())) > 0.05:
            break
        page.wait_for_timeout(250)
    assert coloured_share(before) > 0.05
    box = canvas.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    for _ in range(30):  # on a busy machine, the viewer may miss a drag that comes with its first frame
        page.mouse.move(x, y)
        page.mouse.down()
        page.mouse.move(x + 120, y + 60, steps=4)
        page.mouse.up()
        after = pixels(canvas.screenshot())
        if (turned := (np.abs(after - before).max(axis=2) > 30).mean()) > 0.05:
            break
        page.wait_for_timeout(250)
    assert turned > 0.05
    assert (after.min(axis=2) < 240).mean() > 0.05


@pytest.mark.usefixtures("opengl")
def test_each_view_has_a_picture(report):
    for name in ("finite-elements", "formula", "difference"):
        assert coloured_share(pixels((report / f"figures/3d-{name}.png").read_bytes())[:900]) > 0.03


def test_the_stored_mesh_has_its_fields(report):
    stored = json.loads((report / "results.json").read_bytes())["results"]["fe-axisymmetric"][0]
    mesh = meshio.vtu.read(report / stored["mesh"])
    assert mesh.point_data["settlement"].max() == approx(stored["values"]["settlement"])


def test_the_formula_is_drawn_on_the_mesh_with_a_difference_centred_on_zero(report):
    comparison = comparisons.load_report(report)
    elements, formula, difference = presentation_of(comparison.case).scenes(comparison, 146)
    assert formula.parts[0].values.max() == approx(comparison.at("shen2003", 146).values["settlement"])
    assert difference.parts[0].values == approx(formula.parts[0].values - elements.parts[0].values)
    low, high = prepare(difference, Display()).bars[0].limits
    assert low == -high < 0


def test_a_renderer_that_crashes_leaves_contour_plots_and_advice(report, tmp_path, monkeypatch, caplog):
    crash = tmp_path / "crash"
    crash.mkdir()
    (crash / "pyvista.py").write_text("import os; os.abort()", encoding="utf-8")
    monkeypatch.setenv("PYTHONPATH", str(crash))
    page = comparisons.load_report(report).write(tmp_path / "out").read_text(encoding="utf-8")
    assert rendering.NO_OPENGL in page
    assert rendering.NO_OPENGL in caplog.text
    assert len(list((tmp_path / "out/figures").glob("contours-*.svg"))) == 3
    assert not list((tmp_path / "out/figures").glob("*.png"))


def test_text_stays_text_in_markdown_figures_and_csv(report):
    tokens = MarkdownIt("commonmark").enable("table").parse((report / "summary.md").read_text(encoding="utf-8"))
    assert [(token.type, token.content) for token in tokens[1].children] == [("text", HOSTILE_TITLE)]
    assert "$土<b>" in "".join(ET.parse(report / "figures/section.svg").getroot().itertext())
    legend = "".join(ET.parse(report / "figures/load-pile_head_stress.svg").getroot().itertext())
    assert "=1+1 <script>alert(1)</script> 复合地基 $x$" in legend
    for path in (report / "tables").iterdir():
        cells = {cell for row in csv.reader(io.StringIO(path.read_text(encoding="utf-8-sig"))) for cell in row}
        assert not any(cell.startswith("=") for cell in cells)
        assert path.name not in ("values.csv", "checks.csv") or f"'{HOSTILE_TITLE}" in cells


def test_us_units_change_what_is_shown_and_not_what_is_stored(small_case, tmp_path):
    page = comparisons.compare(small_case, "shen2003").write(tmp_path, "us").read_text(encoding="utf-8")
    rows = csv.DictReader(io.StringIO((tmp_path / "tables/values.csv").read_text(encoding="utf-8-sig")))
    first, stored = next(rows), json.loads((tmp_path / "results.json").read_bytes())["results"]["shen2003"][0]
    assert (first["unit"], float(first["value"])) == ("ksf", approx(711.67 / 47.880259, 1e-5))
    assert stored["values"]["pile_head_stress"] == approx(711.67, 1e-5)
    assert "36.13 ksf" in page
    assert "kPa" not in page
    assert Display("us").prose("the capacity is 3845.3 kN.") == "the capacity is 3845.3 kN (864.5 kip)."


def test_results_show_themselves(report):
    comparison = comparisons.load_report(report)
    assert "Pile head stress [kPa]" in repr(comparison)
    assert "<table>" in comparison._repr_html_()
    assert "<script>" not in comparison._repr_html_()
    assert "pile_head_stress=711.67" in repr(comparison.results["shen2003"][0])


@pytest.mark.slow
def test_reproduce_judges_all_four_papers(pilecheck, request, tmp_path):
    assert pilecheck("reproduce", "--out", tmp_path).exit_code == 0
    stored = json.loads((tmp_path / "results.json").read_bytes())
    verdicts = {(claim["case"], claim["verdict"]) for claim in stored["claims"]}
    assert verdicts >= {
        ("cushioned-pile-field-test", "reproduced"),
        ("stress-dependent-friction", "not reproduced"),
        ("nine-pile-group", "reproduced"),
        ("pile-beside-fill", "inputs missing"),
    }
    assert len(stored["errata"]) == 7
    assert all(erratum["confirmed"] for erratum in stored["errata"])
    assert stored["errata"][0]["printed"] == approx(1283, abs=0.5)
    assert comparisons.verify(tmp_path) == []
    for page in (tmp_path / "report.html", *tmp_path.glob("*/report.html")):
        assert_sound(request.getfixturevalue("visit")(page, 400))
