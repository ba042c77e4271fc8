"""Plots of a lateral pile: what is drawn behind the depth profiles, and the p-y curves."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from cases.arrays import Array
from cases.lateral.case import PROFILES, LateralPile
from cases.schema.measures import DISPLACEMENT, LENGTH, LINE_LOAD, Quantity
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.checking.records import Result
from comparisons.drawing.charts import COLOURS, INK, Chart, add_legend, new_axes
from comparisons.drawing.display import Display
from comparisons.problems.lateral.arches import arch_charts
from comparisons.problems.lateral.checks import beam_of
from comparisons.problems.lateral.findings import continuum_name, leading_result
from comparisons.problems.lateral.implied_springs import springs_chart
from comparisons.problems.lateral.methods import CONTINUUM, flow_load

_ZONES = {1: ("#f8e3c8", "soil in front yields"), -1: ("#dbe8f5", "soil behind yields")}


def shade(axes: Any, name: str, comparison: ComparisonRecord, load: float, display: Display) -> None:
    """Tint the plastic zones, and draw what a profile is read against: its limit, or the soil's own movement."""
    case, result = comparison.case, leading_result(comparison, load)
    assert isinstance(case, LateralPile)
    if result is None or name not in result.profiles:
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
    elif name == "passive_load":
        guide(flow_load(beam, depth), "Ito and Matsui's force")
    _shade_continuum(axes, name, comparison, result, display)


def _shade_continuum(axes: Any, name: str, comparison: ComparisonRecord, springs: Result, display: Display) -> None:
    """The ground's own movement beside a fill, and a lower rung if the top one did not run."""
    case, method = comparison.case, continuum_name(comparison, springs.load)
    assert isinstance(case, LateralPile)
    if method is None or (result := comparison.at(method, springs.load)) is None or name not in result.profiles:
        return
    depth, values, measure = np.asarray(result.profiles["depth"]), result.profiles[name], PROFILES[name].measure
    if method != CONTINUUM:
        axes.plot(
            display.convert(values, measure),
            display.convert(depth, LENGTH),
            "-.",
            color=COLOURS[2],
            label=comparison.label(method),
        )
    if name == "displacement" and case.surcharges:
        top, bottom, movement, *_ = map(np.asarray, result.tables["segments"].values())
        points = display.convert(movement, measure), display.convert((top + bottom) / 2, LENGTH)
        axes.plot(*points, ":", color=INK, linewidth=1.1, label="soil, without the pile")


def charts(comparison: ComparisonRecord, display: Display) -> Iterator[Chart]:
    """The springs, and any plan sections."""
    for drawn in _curves_chart, springs_chart, arch_charts:
        yield from drawn(comparison, display)


def _curves_chart(comparison: ComparisonRecord, display: Display) -> Iterator[Chart]:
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
