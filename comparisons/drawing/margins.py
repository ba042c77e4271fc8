"""Fit a plain chart to its figure, in a third of the time that matplotlib's constrained layout takes."""

import io
from typing import Any

lazy from matplotlib.backends.backend_svg import RendererSVG

_PAD = 3.0
"""Points around the edge, and twice that above the key, as the constrained layout leaves."""
_OVERHANG = 2.0
"""In the labels' height: half the width of a tick's label of six digits, which may stand at the right edge."""


def is_plain(figure: Any) -> bool:
    """Whether only level ticks, the two labels and the key stand outside the plot, so that `fit` will do."""
    axes, *others = figure.axes
    slanted = axes.xaxis.majorTicks[0].label1.get_rotation()
    extras = others or axes.child_axes or axes.texts or axes.get_title() or axes.get_legend() or slanted
    return not extras and axes.get_aspect() == "auto" and axes.axison


def fit(figure: Any) -> None:
    """Measure each axis once. The height comes first, since it decides the ticks whose labels decide the width."""
    (axes,), dpi = figure.axes, figure.dpi
    figure.dpi = 72  # as an SVG is drawn, so that lengths are in points
    (width, height), line = figure.bbox.size, axes.xaxis.label.get_size()
    renderer = RendererSVG(width, height, io.StringIO())
    key = sum(legend.get_window_extent(renderer).y1 + _PAD for legend in figure.legends)
    bottom, top = key + _PAD + axes.bbox.y0 - axes.xaxis.get_tightbbox(renderer).y0, height - _PAD - line / 2
    axes.set_position([0.0, bottom / height, 1.0, (top - bottom) / height])
    left, right = _PAD - axes.yaxis.get_tightbbox(renderer).x0, width - _PAD - _OVERHANG * line
    if axes.yaxis.offsetText.get_text():  # a multiplier such as 1e6, above the ticks
        top -= axes.yaxis.offsetText.get_size() + _PAD
    axes.set_position([left / width, bottom / height, (right - left) / width, (top - bottom) / height])
    figure.dpi = dpi
    figure.set_layout_engine(None)  # with any engine, savefig would draw it twice
