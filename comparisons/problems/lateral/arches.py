"""Plots of the plan sections: the arch as principal stresses, and the soil that has yielded."""

from collections.abc import Iterator

import meshio
import numpy as np
lazy from matplotlib.collections import LineCollection, PolyCollection
lazy from matplotlib.patches import Circle
lazy from scipy.spatial import KDTree

from cases.schema.measures import LENGTH, LINE_LOAD, STRESS, Quantity
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.drawing.charts import COLOURS, INK, PILE, Chart, add_legend, new_axes
from comparisons.drawing.display import Display
from comparisons.problems.lateral.methods import PLAN

_CROSSES = 16
"""Across the picture."""
_YIELDED = "#f5c98f"


def _arch(mesh: meshio.Mesh, depth: float, suffix: str, display: Display) -> tuple[object, float]:
    """One section between two piles, by mirroring its half, and the stress that the longest line stands for."""
    own = mesh.points[mesh.cells[0].data[:, 0], 2] == depth
    cells = display.convert(mesh.points[mesh.cells[0].data[own], :2], LENGTH)
    stresses, yielded = (mesh.cell_data[name + suffix][0][own] for name in ("added_stress", "yielded"))
    radius, spacing = np.hypot(*cells.T).min(), 2 * cells[..., 1].max()
    labels = Quantity("Across the row, from the fill's side", LENGTH), Quantity("Along the row", LENGTH)
    axes = new_axes(*map(display.label, labels), size=(4.4, 3.9))
    zone = cells[yielded >= 0.5][:, [0, 4, 1, 5, 2, 6, 3, 7]]
    outlines = [*zone, *(zone * [1, -1] + [0, spacing]), *(zone * [1, -1]), *(zone + np.array([0, spacing]))]
    axes.add_collection(PolyCollection(outlines, color=_YIELDED, linewidth=0.3, label="yielded" if len(zone) else None))

    half = min(0.6 * spacing + radius, 8 * radius + 0.3 * spacing)
    step = 2 * half / _CROSSES
    x, y = np.meshgrid(step * (np.arange(_CROSSES) + 0.5) - half, np.linspace(0, spacing, int(spacing / step) + 2))
    points = np.column_stack([x.ravel(), y.ravel()])
    points = points[np.hypot(points[:, 0], np.minimum(points[:, 1], spacing - points[:, 1])) > radius]
    mirrored = points[:, 1] > spacing / 2
    in_the_half = np.where(mirrored[:, None], points * [1, -1] + [0, spacing], points)
    xx, yy, xy = stresses[KDTree(cells[:, 8]).query(in_the_half)[1]].T
    xy = np.where(mirrored, -xy, xy)
    principal, directions = np.linalg.eigh(np.array([[xx, xy], [xy, yy]]).T)
    peak = float(np.abs(principal).max())
    arms = (0.6 * step / (peak or 1.0) * principal[:, :, None] * directions.mT).reshape(-1, 2)
    lines = points.repeat(2, axis=0)[:, None] + arms[:, None] * np.array([[-1], [1]])
    for chosen, colour, label in (principal > 0, INK, "added compression"), (principal < 0, COLOURS[0], "relief"):
        axes.add_collection(LineCollection(list(lines[chosen.ravel()]), color=colour, linewidth=0.9, label=label))
    for centre in 0, spacing:
        axes.add_patch(Circle((0, centre), radius, color=PILE, label="pile", zorder=3))
    axes.set(xlim=(-half, half), ylim=(-radius, spacing + radius), aspect="equal")
    axes.grid(False)
    add_legend(axes)
    return axes, peak


def arch_charts(comparison: ComparisonRecord, display: Display) -> Iterator[Chart]:
    """Each section under its load, and the one that is nearest to its limit as it flows."""
    load = comparison.governing_load
    if load is None or not (result := comparison.at(PLAN, load)) or result.mesh is None:
        return
    depths, loads, limits = (np.asarray(result.profiles[name]) for name in ("depth", "passive_load", "flow_load"))
    nearest = (loads / limits).argmax()
    views = [
        (depth, "", f"under its load of {display.text(force, LINE_LOAD)}")
        for depth, force in zip(depths, loads, strict=True)
    ]
    views.append((depths[nearest], "_in_flow", f"at its flow load of {display.text(limits[nearest], LINE_LOAD)}"))
    for depth, suffix, state in views:
        axes, peak = _arch(result.mesh, depth, suffix, display)
        caption = (
            f"The plan section at {display.text(depth, LENGTH)}, {state}. Crosses are the principal stresses that the "
            f"load adds. The longest is {display.text(peak, STRESS)}."
        )
        yield Chart(f"arch-at-{depth:g}{suffix.replace('_', '-')}", caption, axes, "Arching")
