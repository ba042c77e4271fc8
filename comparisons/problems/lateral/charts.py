"""Plots of a lateral pile: what is drawn behind the depth profiles, and the p-y curves."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from analytic.lateral.arching import ito_matsui
from cases.arrays import Array
from cases.lateral.case import PROFILES, LateralPile
from cases.schema.measures import DISPLACEMENT, LENGTH, LINE_LOAD, Quantity
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.drawing.charts import COLOURS, INK, Chart, add_legend, new_axes
from comparisons.drawing.display import Display
from comparisons.problems.lateral.checks import beam_of
from comparisons.problems.lateral.findings import leading_result

_ZONES = {1: ("#f8e3c8", "soil in front yields"), -1: ("#dbe8f5", "soil behind yields")}


def shade(axes: Any, name: str, comparison: ComparisonRecord, load: float, display: Display) -> None:
    """Tint the plastic zones, and draw what a profile is read against: its limit, or the soil's own movement."""
    case, result = comparison.case, leading_result(comparison, load)
    assert isinstance(case, LateralPile)
    if result is None:
        return
    for top, bottom, direction in zip(*result.tables["plastic-zones"].values(), strict=True):
        colour, label = _ZONES[int(direction)]
        axes.axhspan(*display.convert([top, bottom], LENGTH), color=colour, lw=0, zorder=0, label=label)
    if case.pile.free_length:
        axes.axhline(0, color="#8a6d3b", linewidth=0.8, label="ground surface")

    beam, depth = beam_of(case), np.asarray(result.profiles["depth"])

    def guide(values: Array, label: str) -> None:
        """A dotted line, left out where it would dwarf the profile."""
        shown = (np.abs(values) <= 2 * np.abs(result.profiles[name]).max()) | (name == "displacement")
        if (shown := shown & (beam.embedded(depth) > 0)).sum() > 1:
            points = display.convert(np.where(shown, values, np.nan), PROFILES[name].measure)
            axes.plot(points, display.convert(depth, LENGTH), ":", color=INK, linewidth=1.1, label=label)

    if name == "soil_reaction":
        reaction = np.asarray(result.profiles[name])
        for sign in (1, -1):
            if (sign * reaction).max() > 0.05 * np.abs(reaction).max():
                guide(sign * beam.springs(depth).limit, "limit")
    elif name == "rotation":
        axes.locator_params(axis="x", nbins=4)  # its labels are long
    elif name == "displacement" and case.soil_movement:
        guide(load * beam.movement(depth), "soil, without the pile")
    elif name == "passive_load" and case.row:
        cohesion, angle, _, diameter = beam.soil(depth)
        force = ito_matsui(case.effective_stress(depth), cohesion, angle, case.row.spacing, diameter)
        guide(force, "Ito and Matsui's force")


def charts(comparison: ComparisonRecord, display: Display) -> Iterator[Chart]:
    """The p-y curves over the depths that do the work, each with the point that the pile reaches on it."""
    case, result = comparison.case, leading_result(comparison, comparison.governing_load)
    assert isinstance(case, LateralPile)
    if result is None:
        return
    beam, (depth, y, p) = beam_of(case), map(np.asarray, list(result.tables["springs"].values())[:3])
    working = np.flatnonzero(np.abs(p) > 0.2 * np.abs(p).max())
    if not len(working):
        return
    aims = np.linspace(depth[working[0]], depth[working[-1]], 6)
    chosen = np.unique(working[np.abs(depth[working] - aims[:, None]).argmin(axis=1)])
    grid, springs = np.linspace(0, 1, 121) ** 2 * 1.5 * np.abs(y[working]).max(), beam.springs(depth)
    curves = np.array([springs.respond(np.full(len(depth), value))[0] for value in grid])
    labels = Quantity("Displacement against the soil, y", DISPLACEMENT), Quantity("Soil reaction, p", LINE_LOAD)
    axes = new_axes(*map(display.label, labels))
    for index, colour in zip(chosen, COLOURS, strict=False):
        points = display.convert(grid, DISPLACEMENT), display.convert(curves[:, index], LINE_LOAD)
        axes.plot(*points, color=colour, linewidth=1.3, label=f"at {display.text(depth[index], LENGTH)}")
        reached = display.convert(abs(y[index]), DISPLACEMENT), display.convert(abs(p[index]), LINE_LOAD)
        axes.plot(*reached, "o", color=colour, markersize=5)
    axes.set(
        xlim=(0, None), ylim=(0, display.convert(min(1.05 * curves[:, chosen].max(), 3 * np.abs(p).max()), LINE_LOAD))
    )
    add_legend(axes)
    caption = f"The p-y curves that were used. A dot marks how far each is worked at load factor {result.load:g}."
    yield Chart("p-y-curves", caption, axes, "Springs")
