"""`pilecheck view`."""

import subprocess
import sys

import pytest

SCRIPT = """
import sys
import numpy as np
from comparisons import load_report
from comparisons.drawing.display import Display
from comparisons.views.window import Window

window = Window(load_report(sys.argv[1]), Display(), off_screen=True)
before = window.plotter.screenshot()
for choice in {"field": "Formula less finite elements"}, {"load": 146.0}, {"exaggeration": 30.0}:
    window.choose(**choice)
    window.plotter.render()
    after = window.plotter.screenshot()
    assert (after != before).any(axis=2).mean() > 0.01, choice
    before = after
(bar,), (expected,) = window.plotter.scalar_bars.values(), window.drawings(146.0)[window.field].bars
assert np.allclose(bar.GetLookupTable().GetRange(), expected.limits)
"""


@pytest.mark.usefixtures("opengl")
def test_the_window_redraws_for_each_choice(report):
    outcome = subprocess.run([sys.executable, "-c", SCRIPT, report], capture_output=True, text=True)
    assert outcome.returncode == 0, outcome.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can be without a screen")
def test_without_a_screen_it_points_to_the_report(pilecheck, report, monkeypatch):
    monkeypatch.delenv("DISPLAY", raising=False)
    outcome = pilecheck("view", report)
    assert outcome.exit_code == 2
    assert "report.html" in outcome.stderr
