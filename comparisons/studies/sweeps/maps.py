"""A sweep's discrepancy as a curve or a map."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np
lazy from matplotlib.tri import Triangulation

from cases.parts.case import Case
from cases.schema.measures import Quantity
from comparisons.drawing.charts import COLOURS, INK, Chart, add_legend, log_scale, new_axes
from comparisons.drawing.display import Display, layer_name
from comparisons.studies.sweeps.result import Sweep

_SIZE = (5.6, 4.6)
_UNSOLVED = {"marker": "x", "linestyle": "none", "color": COLOURS[4], "label": "no answer", "clip_on": False}


def _named(case: Case, key: str) -> str:
    """As in "soft clay: modulus", for "layers[1].modulus"."""
    return re.sub(r"layers\[(\d+)\]\.", lambda match: f"{layer_name(case, int(match[1]))}: ", key)


class _Plots:
    """The sweep's columns as arrays, with differences in percent and NaN where a point failed."""

    def __init__(self, sweep: Sweep, display: Display) -> None:
        columns = list(zip(sweep.plan.axes, np.transpose(sweep.points), strict=True))
        varied = [(axis, column) for axis, column in columns if np.ptp(column)] or columns[:1]
        self.axes = [axis for axis, _ in varied]
        self.inputs = [display.convert(column, axis.measure) for axis, column in varied]
        self.labels = [display.label(Quantity(_named(sweep.plan.case, axis.label), axis.measure)) for axis in self.axes]
        self.difference, self.error, tolerances = (
            100 * np.array([outcome[name] for outcome in sweep.outcomes], dtype=float)
            for name in ("difference", "mesh_error", "tolerance")
        )
        self.solved, self.tolerance = np.isfinite(self.difference), float(np.nanmin(tolerances))
        self.worst = int(np.nanargmax(np.abs(self.difference)))
        self.label = f"Difference in {sweep.quantity.label.lower()} [%]"
        self.subject = f"{sweep.plan.pairing.method} against {sweep.plan.pairing.against}"

    def _is_log(self, index: int) -> bool:
        return self.axes[index].log and self.inputs[index].min() > 0

    def _mark_worst(self, axes: Any, x: Any, y: Any) -> None:
        axes.plot(
            x[self.worst], y[self.worst], "*", ms=13, color="#ffd23f", mec=INK, label="worst", clip_on=False, zorder=5
        )

    def curve(self, index: int) -> Chart:
        """Against one input. With others varying too, it is a scatter."""
        axes, x = new_axes(self.labels[index], self.label, size=_SIZE), self.inputs[index]
        order, alone = np.argsort(x), len(self.axes) == 1
        axes.axhspan(-self.tolerance, self.tolerance, color="#dff1e7", lw=0, label=f"within {self.tolerance:g}%")
        bars = np.nan_to_num(self.error[order]) if alone else None
        style = {"color": COLOURS[0], "markersize": 3.5, "capsize": 2, "rasterized": len(x) > 2000}
        axes.errorbar(x[order], self.difference[order], bars, fmt="o-" if alone else "o", **style)
        self._mark_worst(axes, x, self.difference)
        if not self.solved.all():
            axes.plot(x[~self.solved], 0 * x[~self.solved], transform=axes.get_xaxis_transform(), **_UNSOLVED)
        if self._is_log(index):
            log_scale(axes.xaxis)
        add_legend(axes)
        caption = f"{self.subject}, by {self.axes[index].key}." + " The bars are mesh errors." * alone
        return Chart(f"curve-{index}", caption, axes)

    def map(self) -> Iterator[Chart]:
        """Over two inputs, interpolated between the points, and blank around any that failed."""
        places, first = np.unique(np.column_stack(self.inputs), axis=0, return_index=True)
        even = np.column_stack([np.log(column) if self._is_log(n) else column for n, column in enumerate(places.T)])
        if np.linalg.matrix_rank(even - even[0]) < 2:
            return
        triangles = Triangulation(*((even - even.min(axis=0)) / np.ptp(even, axis=0)).T).triangles
        triangles = triangles[self.solved[first][triangles].all(axis=1)]
        if not len(triangles):
            return
        axes = new_axes(self.labels[0], self.labels[1], size=_SIZE)
        surface, peak = (
            (*places.T, triangles, np.nan_to_num(self.difference[first])),
            abs(self.difference[self.worst]) or 1.0,
        )
        filled = axes.tricontourf(*surface, np.linspace(-peak, peak, 22), cmap="RdBu_r")
        axes.figure.colorbar(filled, label=self.label, format="%.3g", ticks=np.linspace(-peak, peak, 5))
        low, high = np.nanmin(self.difference), np.nanmax(self.difference)
        if levels := [level for level in (-self.tolerance, self.tolerance) if low < level < high]:
            axes.clabel(axes.tricontour(*surface, levels, colors=INK, linestyles="solid"), fmt="%+g%%", fontsize=8)
            axes.plot([], [], color=INK, label="tolerance")
        x, y = self.inputs
        axes.plot(
            x[self.solved],
            y[self.solved],
            ".",
            ms=2.5,
            color=INK,
            label="solved",
            clip_on=False,
            rasterized=len(x) > 2000,
        )
        if not self.solved.all():
            axes.plot(x[~self.solved], y[~self.solved], **_UNSOLVED)
        self._mark_worst(axes, x, y)
        for index, axis in enumerate((axes.xaxis, axes.yaxis)):
            if self._is_log(index):
                log_scale(axis)
        add_legend(axes)
        yield Chart("map", f"{self.subject}." + " The tolerance is not crossed in this range." * (not levels), axes)


def sweep_charts(sweep: Sweep, display: Display) -> list[Chart]:
    """A map where two inputs vary, and the difference against each input."""
    if sweep.worst_case is None:
        return []
    plots = _Plots(sweep, display)
    return [*(plots.map() if len(plots.axes) == 2 else ()), *map(plots.curve, range(len(plots.axes)))]
