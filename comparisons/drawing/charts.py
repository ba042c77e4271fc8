"""One look for every plot. Each chart is a single panel, so a page can flow them to its width."""

import io
import re
import textwrap
import warnings
from dataclasses import dataclass
from typing import Any

lazy import matplotlib
lazy from matplotlib.figure import Figure
lazy from matplotlib.ticker import FuncFormatter, LogFormatter

from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.drawing.margins import fit, is_plain

COLOURS = ("#0b62a4", "#d1600a", "#1b8a5a", "#9a4fb0", "#b8342f", "#7a6a12", "#2a9db5", "#666666")
MARKERS = ("o", "s", "^", "D", "v", "P")
INK, PILE, CUSHION, FILL, WATER = "#1d2733", "#8d96a0", "#a9b8c9", "#b98a5a", "#1f7fd1"
SOILS = ("#e6d3a8", "#cdb48a", "#d9dfb4", "#c2a992", "#e3c7a0", "#b9c4a5")

_STYLE: Any = {
    "font.size": 9,
    "font.family": "sans-serif",
    "font.sans-serif": ["DejaVu Sans", "Verdana"],
    "text.parse_math": False,
    "axes.formatter.useoffset": False,
    "svg.fonttype": "none",  # text stays text, so the reader's fonts draw any script
    "svg.hashsalt": "pilecheck",
}


@dataclass(frozen=True, eq=False)
class Chart:
    """A plot with a file name and a caption. Charts of one `group` stand together under that heading."""

    name: str
    caption: str
    axes: Any
    group: str = ""

    def svg(self) -> bytes:
        figure, stream = self.axes.figure, io.BytesIO()
        with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing")
            for text in figure.findobj(matplotlib.text.Text):
                text.set_parse_math(False)
            if is_plain(figure):
                fit(figure)
            figure.savefig(stream, format="svg", metadata={"Date": None, "Creator": None, "Type": None, "Format": None})
        return re.sub(rb"<!DOCTYPE[^>]*>\s*|[\x00-\x08\x0b\x0c\x0e-\x1f]", b"", stream.getvalue())


def new_axes(x_label: str, y_label: str, *, downward: bool = False, size: tuple[float, float] = (4.4, 3.9)) -> Any:
    """Labelled axes on a figure of their own. With `downward`, y grows toward the bottom, as depth does."""
    with matplotlib.rc_context(_STYLE):
        axes = Figure(size, layout="constrained").add_subplot()
        axes.set(xlabel=x_label, ylabel=y_label)
    axes.tick_params(labelsize=8.5)
    axes.grid(color="#e3e6ea", linewidth=0.6)
    axes.set_axisbelow(True)
    axes.spines[["top", "right"]].set_visible(False)
    if downward:
        axes.yaxis.set_inverted(True)
    return axes


def method_style(comparison: ComparisonRecord, method: str) -> dict[str, Any]:
    """A formula is a solid line, and finite elements are dashed with open markers, so that each shows on the other."""
    names = list(dict.fromkeys([*comparison.main_methods, method]))
    index = names.index(method)
    style = {"color": COLOURS[index % len(COLOURS)], "label": comparison.label(method), "linewidth": 1.6}
    if comparison.method(method).refinement is None:
        return style
    marker = MARKERS[index % len(MARKERS)]
    if comparison.method(method).few_depths:
        return style | {"linestyle": "none", "marker": marker, "markersize": 5.5, "markevery": 1}
    return style | {"linestyle": "--", "linewidth": 1.0, "marker": marker, "markersize": 4.5, "markerfacecolor": "none"}


def plot_off_envelope(axes: Any, loads: Any, readings: Any) -> None:
    """A test's whole record in order of time, in grey, under the markers of its loading envelope."""
    style = {"color": "#a3abb5", "linewidth": 0.7, "marker": "o", "markersize": 3.5, "zorder": 1.5}
    axes.plot(loads, readings, label="unloading, reloading and holds", **style)


def log_scale(axis: Any) -> None:
    """Make `axes.xaxis` or `axes.yaxis` logarithmic, with plain numbers at the ticks."""
    axis.axes.set(**{f"{axis.axis_name}scale": "log"})
    sparse = LogFormatter(minor_thresholds=(1, 0.4))
    sparse.set_axis(axis)

    def minor(value: float, _: Any) -> str:
        sparse.set_locs()
        return f"{value:g}" if sparse(value) else ""

    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    axis.set_minor_formatter(FuncFormatter(minor))


def add_legend(axes: Any) -> None:
    """A key below the plot, where it covers no data."""
    handles, labels = axes.get_legend_handles_labels()
    entries = dict(zip(labels, handles, strict=True))
    columns = 2 if max(map(len, entries), default=0) <= 26 else 1
    wrapped = [textwrap.fill(textwrap.shorten(label, 120, placeholder="…"), 62) for label in entries]
    if entries:
        axes.figure.legend(
            entries.values(), wrapped, loc="outside lower center", ncols=columns, frameon=False, fontsize=8
        )
