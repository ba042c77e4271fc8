"""Many piles, from above."""

from collections.abc import Sequence

import numpy as np

from cases.arrays import Array
from cases.parts.axial import AxialCase
from cases.parts.positions import spacings
from cases.schema.measures import LENGTH
from comparisons.checking.records import Result
from comparisons.drawing.charts import INK, Chart, add_legend, new_axes
from comparisons.drawing.display import Display, figures, load_text, quantity_of

_MOST_LABELLED, MOST_VECTOR = 49, 500


def plan(
    case: AxialCase,
    method: str,
    result: Result,
    name: str,
    display: Display,
    origin: Array | float = 0.0,
    load_at: Sequence[float] = (),
) -> Chart:
    """The piles from above, coloured by a value that has an entry for each. `origin` is added to their points."""
    quantity, unit, centred = quantity_of(case, name), display.unit(LENGTH), case.pile_points
    count, surveyed = len(centred), np.abs(centred + origin).max() >= 1e4  # such coordinates are too long for the ticks
    middle = display.convert(np.zeros(2) + (0.0 if surveyed else origin), LENGTH)
    points = middle + display.convert(centred, LENGTH)
    values = display.convert(result.values[name], quantity.measure)
    axes = new_axes(*(f"{axis}{' from the centroid' if surveyed else ''} [{unit}]" for axis in "xy"))
    gap = min(float(np.median(spacings(centred))), 10 * case.deepest_tip)
    step = float(display.convert(gap, LENGTH))
    centre, half = (points.min(axis=0) + points.max(axis=0)) / 2, np.ptp(points, axis=0).max() / 2 + 0.7 * step
    if case.raft:
        outline = middle + display.convert(case.raft.corners, LENGTH)
        centre, half = middle, 1.06 * np.abs(outline - middle).max()
        axes.fill(*outline.T, facecolor="#f1f3f5", edgecolor=INK, linewidth=0.8, zorder=0.6)
    axes.set(xlim=centre[0] + [-half, half], ylim=centre[1] + [-half, half], aspect="equal")
    size, slack = (
        float(np.clip((70 if count <= MOST_VECTOR else 110) * step / half, 1.2, 34)),
        0.005 * np.abs(values).max(),
    )
    low, high = values.min() - slack, values.max() + slack
    as_image = count > MOST_VECTOR
    order = np.argsort(np.abs(values), kind="stable") if as_image else slice(None)
    dots = axes.scatter(
        *points[order].T, s=size**2, c=values[order], vmin=low, vmax=high, linewidths=0, rasterized=as_image
    )
    bar = axes.figure.colorbar(dots, ax=axes, shrink=0.85)
    bar.set_label(display.label(quantity), fontsize=9)
    bar.ax.tick_params(labelsize=8.5)
    if count <= _MOST_LABELLED and size > 18:
        for point, value in zip(points, values, strict=True):
            colour = INK if value > (low + high) / 2 else "white"
            axes.text(*point, figures(round(value, 9), 3), ha="center", va="center", fontsize=7, color=colour)
    if any(load_at):
        where = middle + display.convert(load_at, LENGTH)
        axes.plot(*where, "x", color="#b8342f", markeredgewidth=2, label="load on the cap")
        add_legend(axes)
    caption = f"{quantity.label} by {method}, at {load_text(case, result.load, display)}. The dots are not to scale."
    caption += " They are drawn as one image. Where they overlap, the larger value lies on top." * as_image
    return Chart(f"plan-{name}", caption, axes, "The raft")
