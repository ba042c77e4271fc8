"""`pilecheck view` and `Comparison.plot`."""

import subprocess
import sys

import pytest

from cases import InputError
from comparisons import compare, load_report

SCRIPT = """
import re, sys
import numpy as np, pyvista
from comparisons import load_report

plotter = load_report(sys.argv[1]).plot(controls=True, off_screen=True, window_size=(900, 600))
assert isinstance(plotter, pyvista.Plotter) and plotter.renderers[0].camera is plotter.renderers[2].camera
before, sliders = plotter.screenshot()[:450], plotter.widgets.slider_widgets
for index, share in (2, 0.3), (3, 0.0), (4, 0.0), (6, 0.25):  # field, load, exaggeration, section
    sliders[index].GetRepresentation().SetValue(share)
    sliders[index].InvokeEvent("EndInteractionEvent")
    plotter.render()
    after = plotter.screenshot()[:450]
    assert (after != before).any(axis=2).mean() > 0.01, index
    before = after

plotter.iren.interactor.SetEventPosition(450, 360)
plotter.iren.interactor.LeftButtonPressEvent()
text = plotter.renderers[3].actors["reading"].input
x, y, depth, value = map(float, re.search(r"x (.+) m, y (.+) m, depth (.+) m.*stress .kPa.: (.+)", text).groups())
cell = pyvista.read(sys.argv[1] + "/solids/fe-axisymmetric-cell-at-146.vtu")
stored = pyvista.PolyData([[x, y, -depth]]).sample(cell)
assert abs(y + 0.148) < 1e-3 and abs(value / stored["vertical_stress"][0] - 1) < 0.01, text
(bar, *_), shown = plotter.scalar_bars.values(), np.append(cell["vertical_stress"], cell["formula_vertical_stress"])
assert np.isclose(bar.GetLookupTable().GetRange()[1], shown.max()), "the bar follows the load"
plotter.close()
"""


@pytest.mark.slow
@pytest.mark.usefixtures("opengl")
def test_the_window_redraws_for_each_slider_and_a_click_reads_what_is_stored(report):
    outcome = subprocess.run([sys.executable, "-c", SCRIPT, report], capture_output=True, text=True)
    assert outcome.returncode == 0, outcome.stderr


@pytest.mark.parametrize(
    ("choice", "message"),
    [
        ({"field": "setlement"}, 'field: "setlement" is not a choice; did you mean'),
        ({"method": "fe-1d"}, "method: .*fe-axisymmetric"),
        ({"formula": "qi2009"}, "formula: .*shen2003"),
        ({"load": 100}, "load: .*146"),
        ({"section": ("z", 1)}, "section: .*depth"),
        ({"section": 0.5}, "section: give"),
        ({"section": ("y", 7)}, "section: .*-0.296.* to 0.296"),
        ({"exaggeration": float("nan")}, "exaggeration: "),
    ],
)
def test_a_wrong_choice_is_named_with_the_right_ones(report, choice, message):
    with pytest.raises(InputError, match=message):
        load_report(report).plot(**choice)


def test_a_formula_alone_has_no_cell_to_plot(field_test):
    with pytest.raises(InputError, match="has no 3D view"):
        compare(field_test, "shen2003").plot()


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can be without a screen")
def test_without_a_screen_it_points_to_the_report(pilecheck, report, monkeypatch):
    monkeypatch.delenv("DISPLAY", raising=False)
    outcome = pilecheck("view", report)
    assert outcome.exit_code == 2
    assert "report.html" in outcome.stderr
