"""Draw the two maps of a formula's error against the raft's width, or only those that are named.

It prints the errors in the settlement and in the raft's share of the load, and takes about ten minutes.
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from pathlib import Path

import numpy as np
from matplotlib.ticker import MaxNLocator
from threadpoolctl import threadpool_limits

import pilecheck
from comparisons.drawing.charts import INK, Chart, log_scale, new_axes

SHOWN = {"raft-on-cushioned-piles": (0, 32, "%"), "piled-raft": (1, 4, "% of the load")}
"""For each map: which of the two errors it shows, the end of its colours, and their unit."""
BASES = (1.2, 1.6, 2.2, 3, 4, 6)
"""The depths of the rigid base, in pile lengths."""
MAPS = {
    "raft-on-cushioned-piles": ("shen2003", "fe-raft", 100, 1.6, (2, 3, 5, 8, 12, 18, 25)),
    "piled-raft": ("layered", "fe-axisymmetric", 150, 3.6, (2, 3, 4, 6, 9, 13, 20)),
}
"""For each example: the formula, its reference, the pressure in kPa, the piles' spacing, and the piles along a side."""


def error(name: str, base: float, count: int) -> tuple[float, float]:
    """For a square raft of whole cells: in percent of the settlement, and of the load in the share."""
    formula, reference, pressure, spacing, _ = MAPS[name]
    case, width = pilecheck.example(name), count * spacing
    changes = {"raft.width": width, "raft.length": width, "ground.rigid_base": base * case.pile.length}
    if case.problem == "pile-group":
        changes |= {"group.grid.rows": count, "group.grid.columns": count, "loads": [pressure * width**2]}
    with threadpool_limits(1):
        comparison = pilecheck.compare(case.replace({"loads": [pressure]} | changes), [formula, reference])
    differences = {check.quantity: check.difference or 0.0 for check in comparison.checks}
    return 100 * differences["settlement"], 100 * differences.get("raft_share", np.nan)


def draw(name: str, errors: np.ndarray) -> None:
    formula, reference, _, spacing, counts = MAPS[name]
    which, peak, unit = SHOWN[name]
    errors, widths = errors[which], np.multiply(counts, spacing / pilecheck.example(name).pile.length)
    axes = new_axes("Raft width over pile length", "Depth of the rigid base over pile length", size=(5.2, 4.0))
    filled = axes.contourf(widths, BASES, errors, np.linspace(-peak, peak, 22), cmap="RdBu_r", extend="both")
    axes.figure.colorbar(
        filled, label=f"{formula} less {reference} [{unit}]", format="%.0f", ticks=np.linspace(-peak, peak, 5)
    )
    lines = axes.contour(
        widths,
        BASES,
        errors,
        MaxNLocator(6, integer=True, min_n_ticks=1).tick_values(errors.min(), errors.max()),
        colors=INK,
        linewidths=0.7,
        linestyles="solid",
    )
    axes.plot(*np.meshgrid(widths, BASES), ".", ms=2.5, color=INK, clip_on=False)
    log_scale(axes.xaxis)
    for label in axes.clabel(lines, fmt="%+g%%", fontsize=8):
        label.set_visible(BASES[0] + 0.1 < label.get_position()[1] < BASES[-1] - 0.1)  # or the frame would cut it
    Path(__file__).with_name(f"map-{name}.svg").write_bytes(Chart(name, "", axes).svg())


if __name__ == "__main__":
    with ProcessPoolExecutor() as pool:
        for name in sys.argv[1:] or MAPS:
            points = zip(*product([name], BASES, MAPS[name][-1]), strict=True)
            errors = np.reshape(np.transpose(list(pool.map(error, *points))), (2, len(BASES), -1))
            print(name, errors.round(1), sep="\n")
            draw(name, errors)
