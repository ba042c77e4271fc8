"""Many piles: from above in a plan, and as tubes in 3D."""

from collections.abc import Sequence

import meshio
import numpy as np

from cases.arrays import Array, Indices
from cases.parts.axial import AxialCase
from cases.parts.positions import spacings
from cases.schema.measures import FORCE, LENGTH, Quantity
from comparisons.checking.records import Result
from comparisons.drawing.charts import INK, Chart, add_legend, new_axes
from comparisons.drawing.display import Display, figures, load_text, quantity_of
from comparisons.drawing.scenes import Part, Scale
from meshes.surfaces import upright_tubes

_MOST_LABELLED, MOST_VECTOR, _MOST_TUBES = 49, 500, 600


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
        outline = middle + display.convert(case.raft.stations[5:], LENGTH)
        centre, half = middle, 0.53 * np.ptp(outline, axis=0).max()
        axes.fill(*outline.T, facecolor="#f1f3f5", edgecolor=INK, linewidth=0.8, zorder=0.6)
    axes.set(xlim=centre[0] + [-half, half], ylim=centre[1] + [-half, half], aspect="equal")
    size, slack = (
        float(np.clip((70 if count <= MOST_VECTOR else 110) * step / half, 1.2, 34)),
        0.005 * np.abs(values).max(),
    )
    low, high = values.min() - slack, values.max() + slack
    dots = axes.scatter(
        *points.T, s=size**2, c=values, vmin=low, vmax=high, linewidths=0, rasterized=count > MOST_VECTOR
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
    return Chart(f"plan-{name}", caption + " They are drawn as one image." * (count > MOST_VECTOR), axes, "The raft")


def downward(settlements: Array) -> Array:
    return np.outer(settlements, [0.0, 0.0, -1.0])


def load_scale(label: str, values: Array, size: float, diverging: bool = False) -> Scale:
    """A scale a little wider than the values, so that equal loads do not show their rounding as colour."""
    low, high = (-np.abs(values).max(), np.abs(values).max()) if diverging else (values.min(), values.max())
    return Scale(Quantity(label, FORCE), diverging, (float(low - 1e-3 * size), float(high + 1e-3 * size)))


def tubes(case: AxialCase, shown: Indices, radii: Array, sides: int) -> tuple[meshio.Mesh, Indices]:
    """A tube for each of the piles that are `shown`, and the pile that each point belongs to."""
    mesh, tube, _ = upright_tubes(np.zeros((len(shown), 2)), np.array([0.0, 1.0]), 1.0, sides)
    pile = shown[tube]
    mesh.points *= np.column_stack([radii, radii, case.lengths])[pile]
    mesh.points[:, :2] += case.pile_points[pile]
    return mesh, pile


def pile_tubes(case: AxialCase, values: Array, settlements: Array, scale: Scale) -> tuple[Part, str]:
    """The piles coloured by `values`, and what the caption must say if they are thinned."""
    points, count = case.pile_points, len(values)
    shown = np.random.default_rng(0).permutation(count)[:_MOST_TUBES]
    shown = np.union1d(shown, [np.argmin(values), np.argmax(values)])
    radii = np.maximum(case.diameters / 2, np.ptp(points, axis=0).max() / 200)
    mesh, pile = tubes(case, shown, radii, 16 if count <= 100 else 6)
    note = f" Only {len(shown)} of the {count:,} piles are drawn, but all load the ground." * (len(shown) < count)
    note += " They are drawn thicker than they are." * bool((radii > case.diameters / 2).any())
    return Part(mesh, values[pile], scale, displacement=downward(settlements[pile])), note
