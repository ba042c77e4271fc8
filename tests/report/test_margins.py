"""Nothing that a chart says is cut off at its edge."""

import io

import pytest
from matplotlib.backends.backend_svg import RendererSVG

from comparisons.drawing.charts import Chart, add_legend, new_axes


@pytest.mark.parametrize("title", ["", "A title"])
@pytest.mark.parametrize(("x", "y"), [(1, 1), (1, 3e6), (3e7, 2e-7), (120_000, -120_000)])
def test_ticks_multipliers_labels_and_key_lie_within_the_figure(x, y, title):
    axes = new_axes("Load [kN]", "Moment [kN·m]")
    axes.plot([0, x], [0, y], label="a method")
    axes.set(title=title, xlim=(0, x))
    add_legend(axes)
    Chart("name", "caption", axes).svg()
    figure = axes.figure
    figure.dpi = 72  # text is measured as an SVG sets it
    drawn, page = figure.get_tightbbox(RendererSVG(*figure.bbox.size, io.StringIO())), figure.bbox_inches
    assert page.contains(*drawn.min) and page.contains(*drawn.max)
