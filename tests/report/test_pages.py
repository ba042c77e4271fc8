"""The report in a browser, on paper, and as the files beside it."""

import csv
import io
import json
import os
import subprocess
import sys
import xml.etree.ElementTree as ET
from pathlib import Path
from urllib.parse import unquote, urlparse
from urllib.request import url2pathname

import meshio
import pytest
from markdown_it import MarkdownIt
from pytest import approx

import comparisons
from comparisons.drawing.display import Display
from comparisons.views import rendering
from fem.composite import cell_plasticity
from tests.report.conftest import HOSTILE_TITLE, coloured_share, pixels

README = Path(__file__).parents[2] / "README.md"


def assert_sound(page):
    """Every link leads somewhere, every image is drawn, and nothing is wider than the window."""
    for link in page.eval_on_selector_all("a", "links => links.map(link => link.href)"):
        address = urlparse(link)
        assert address.scheme == "file"
        assert Path(url2pathname(address.path)).is_file()
        assert not address.fragment or page.locator(f"#{unquote(address.fragment)}").count() == 1
    assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("width", [1280, 400])
def test_the_report_is_sound_and_its_title_is_plain_text(visit, report, width):
    page = visit(report / "report.html", width)
    assert_sound(page)
    assert page.inner_text("h1") == HOSTILE_TITLE
    assert page.pdf().startswith(b"%PDF")


@pytest.mark.usefixtures("opengl")
def test_each_view_has_a_picture(report):
    for name in ("finite-elements", "formula", "difference"):
        assert coloured_share(pixels((report / f"figures/3d-{name}.png").read_bytes())[:780]) > 0.03


@pytest.mark.slow
def test_the_first_screen_has_the_answer_beside_the_picture_and_the_load_curve(visit, report):
    page = visit(report / "report.html")
    leads = page.locator(".opening strong").all_inner_texts()
    assert leads == ["Verified.", "Outside 10% of the observation.", "Known limit of fe-axisymmetric/cushion."]
    assert page.locator("main table").first.locator(".verdict.bad").all_inner_texts() == ["unsafe"]
    answer, picture, curve = (each.bounding_box() for each in page.locator(".opening > *").all())
    assert answer["x"] < picture["x"] < curve["x"] and answer["y"] == picture["y"] == curve["y"]
    assert max(box["y"] + box["height"] for box in (answer, picture, curve)) < 800
    order = page.eval_on_selector_all("h2", "headings => headings.map(heading => heading.id)")
    assert order[0] == "why" and order.index("checks") < order.index("inputs")


def test_the_viewer_comes_with_the_licence_of_its_library(report):
    page = (report / "report.html").read_text(encoding="utf-8")
    for words in "Kitware Inc.", "Redistributions in binary form must reproduce", "THIS SOFTWARE IS PROVIDED BY":
        assert words in page


def test_the_stored_mesh_has_its_fields(report):
    stored = json.loads((report / "results.json").read_bytes())["results"]["fe-axisymmetric"][0]
    mesh = meshio.vtu.read(report / stored["mesh"])
    assert mesh.point_data["settlement"].max() == approx(stored["values"]["settlement"])


@pytest.mark.slow
@pytest.mark.renders
def test_a_renderer_that_crashes_leaves_contour_plots_advice_and_the_viewer(report, tmp_path, monkeypatch, caplog):
    crash = tmp_path / "crash"
    crash.mkdir()
    (crash / "pyvista.py").write_text("import os; os.abort()", encoding="utf-8")
    monkeypatch.setenv("PYTHONPATH", str(crash))
    page = comparisons.load_report(report).write(tmp_path / "out").read_text(encoding="utf-8")
    assert rendering.NO_OPENGL in page
    assert rendering.NO_OPENGL in caplog.text
    assert len(list((tmp_path / "out/figures").glob("contours-*.svg"))) == 3
    assert not list((tmp_path / "out/figures").glob("*.png"))
    assert 'id="viewer-data"' in page and list((tmp_path / "out/solids").glob("*.pvd"))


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
    assert "Pile head stress  " in repr(comparison) and "Pile head stress [ksf]" in comparison.text("us", verbose=True)
    assert "<table>" in comparison._repr_html_()
    assert "<script>" not in comparison._repr_html_()
    assert "pile_head_stress=711.67" in repr(comparison.results["shen2003"][0])


@pytest.mark.slow
def test_reproduce_judges_all_four_papers_even_without_utf_8(request, tmp_path, monkeypatch):
    plain = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    command = [sys.executable, "-m", "pilecheck", "reproduce", "--out", tmp_path]
    outcome = subprocess.run(command, env=plain, cwd=README.parent, capture_output=True)
    assert outcome.returncode == 0, outcome.stderr
    assert len(outcome.stdout.splitlines()) <= 16 and len(outcome.stdout.split()) < 170
    stored = json.loads((tmp_path / "results.json").read_bytes())
    verdicts = {(claim["case"], claim["verdict"]) for claim in stored["claims"]}
    assert verdicts >= {
        ("cushioned-pile-field-test", "reproduced"),
        ("stress-dependent-friction", "not reproduced"),
        ("nine-pile-group", "reproduced"),
        ("pile-beside-fill", "inputs missing"),
    }
    for name in "cushioned-pile-field-test", "stress-dependent-friction":
        assert sum(path.stat().st_size for path in (tmp_path / name).rglob("*")) < 20e6
        assert comparisons.load_report(tmp_path / name).method("fe-axisymmetric").name == "fe-axisymmetric/plasticity"
    field_test, readme = comparisons.load_report(tmp_path / "cushioned-pile-field-test"), README.read_text("utf-8")
    for method in "shen2003", "fe-axisymmetric":
        assert f"**{1000 * field_test.at(method, 612).values['settlement']:.1f} mm**" in readme
    assert len(stored["errata"]) == 7
    assert all(erratum["confirmed"] for erratum in stored["errata"])
    assert stored["errata"][0]["printed"] == approx(1283, abs=0.5)
    # Another processor rounds otherwise. With loosely balanced steps, plasticity would then take another path.
    at_rest = cell_plasticity._geostatic
    monkeypatch.setattr(cell_plasticity, "_geostatic", lambda cell: [each * (1 + 1e-13) for each in at_rest(cell)])
    assert comparisons.verify(tmp_path) == []
    for page in (tmp_path / "report.html", *tmp_path.glob("*/report.html")):
        assert_sound(request.getfixturevalue("visit")(page, 400))
    request.getfixturevalue("opengl")
    for name in stored["cases"]:
        assert len(repr(comparisons.load_report(tmp_path / name)).split()) < 245
        pictures = [pixels(path.read_bytes())[:780] for path in (tmp_path / name).glob("figures/3d-*.png")]
        assert len(pictures) >= 3 and min((each.min(axis=2) < 250).mean() for each in pictures) > 0.05, name
