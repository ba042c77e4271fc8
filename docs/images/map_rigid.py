"""Draw the two maps of how far a rigid raft's pile loads are from those of one that bends. It takes a few minutes."""

from concurrent.futures import ProcessPoolExecutor
from itertools import product
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

import fem
import pilecheck
from comparisons.drawing.charts import INK, Chart, log_scale, new_axes

SPACING, PRESSURE = 3.6, 100
COUNTS, THICKNESSES = (3, 4, 6, 8, 12), (0.3, 0.5, 0.8, 1.2, 2, 3, 5)
"""Piles along a side of the square raft, and its thickness in metres."""
LEVELS = (0, 5, 10, 20, 40, 80)


def errors(loading: str, count: int) -> list[float]:
    """For each thickness, the most by which a rigid raft misses any pile's load, in percent of the largest."""
    width = count * SPACING
    changes = {"group.grid.rows": count, "group.grid.columns": count, "loads": [PRESSURE * width**2]}
    raft = {"width": width, "length": width}
    if loading == "core":
        places = np.linspace(-1, 1, 3) * (width - SPACING) / 2
        raft["columns"] = [[x, y, 0.8, 1] if x or y else [0, 0, width / 4, 8] for x in places for y in places]
    rigid = pilecheck.example("piled-raft").replace(changes | {"raft": raft})
    bending = (rigid.replace({"raft.thickness": thickness, "raft.modulus": "30 GPa"}) for thickness in THICKNESSES)
    with threadpool_limits(1):
        solved = (fem.CoupledPiles(case, 0, field=False).solve(case.loads[0]) for case in (rigid, *bending))
        stiff, *bent = (solution.values["pile_loads"] for solution in solved)
    return [100 * np.abs(stiff - loads).max() / loads.max() for loads in bent]


def draw(loading: str, found: np.ndarray) -> None:
    axes, widths = new_axes("Raft width [m]", "Raft thickness [m]", size=(5.2, 4.0)), np.multiply(COUNTS, SPACING)
    colours = "#cfe8d5", "#f3f0c9", "#f6d6a4", "#eaa37f", "#c9655a", "#8f3a3f"
    filled = axes.contourf(widths, THICKNESSES, found.T, LEVELS, colors=colours, extend="max")
    axes.figure.colorbar(filled, label="Worst miss in a pile's load [%]")
    axes.plot(*np.meshgrid(widths, THICKNESSES), ".", ms=2.5, color=INK, clip_on=False)
    log_scale(axes.yaxis)
    axes.set_yticks(THICKNESSES, minor=False)
    axes.set_yticks([], minor=True)
    Path(__file__).with_name(f"map-rigid-{loading}.svg").write_bytes(Chart(loading, "", axes).svg())


if __name__ == "__main__":
    with ProcessPoolExecutor() as pool:
        for loading in "even", "core":
            found = np.array(list(pool.map(errors, *zip(*product([loading], COUNTS), strict=True))))
            print(loading, found.round(1), sep="\n")
            draw(loading, found)
