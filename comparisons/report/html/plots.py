"""The plots that every problem gets: depth profiles and convergence."""

from collections.abc import Iterator
from itertools import cycle

import numpy as np

from cases.parts.loads import load_tag
from cases.schema.measures import LENGTH, Quantity
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.drawing.charts import (
    COLOURS,
    INK,
    MARKERS,
    Chart,
    add_legend,
    log_scale,
    method_style,
    new_axes,
)
from comparisons.drawing.display import Display, load_text, quantity_of
from comparisons.problems import presentation_of
from comparisons.report.exports.abridged import plotted_loads
from comparisons.report.html.load_curves import observed_style

_DEPTH = Quantity("Depth", LENGTH)


def depth_profiles(comparison: ComparisonRecord, load: float, display: Display) -> Iterator[Chart]:
    """Each profile at one load."""
    case = comparison.case
    results = {method: result for method in comparison.main_methods if (result := comparison.at(method, load))}
    for name, quantity in case.profile_quantities.items():
        having = {method: result.profiles for method, result in results.items() if name in result.profiles}
        if not having:
            continue
        axes = new_axes(display.label(quantity), display.label(_DEPTH), downward=True)
        presentation_of(comparison.case).shade(axes, name, comparison, load, display)
        for method, profiles in having.items():
            points = display.convert(profiles[name], quantity.measure), display.convert(profiles["depth"], LENGTH)
            axes.plot(*points, **{"markevery": 0.07} | method_style(comparison, method))
        for index, observation in enumerate(case.observations):
            if name in observation.profiles and observation.load in (None, load):
                points = (
                    display.convert(observation.profiles[name], quantity.measure),
                    display.convert(observation.depth, LENGTH),
                )
                axes.plot(*points, **observed_style(case, index))
        axes.axvline(0, color="#9aa3ad", linewidth=0.7, zorder=1)
        axes.margins(y=0.01)
        add_legend(axes)
        group = f"Depth profiles at {load_text(case, load, display)}"
        yield Chart(f"depth-{name}-at-{load_tag(load)}", f"{quantity.label} by depth.", axes, group)


def convergence_plots(comparison: ComparisonRecord, load: float) -> Iterator[Chart]:
    """How fast each headline value settles as the mesh is refined, for each main finite element model."""
    for method in comparison.main_methods:
        result, refinement = comparison.at(method, load), comparison.method(method).refinement
        if result is None or refinement is None:
            continue
        axes, slope = new_axes("Element size, relative to the finest", "Change from the coarser mesh [%]"), None
        given = (name for name in comparison.headline if name in result.values)
        for name, marker, colour in zip(given, cycle(MARKERS), cycle(COLOURS)):
            error, size = result.mesh_errors.get(name), np.abs(result.values.get(name) or 0.0)
            if error is None or error.order is None or not size or not all(error.changes):
                continue
            sizes, changes = (
                refinement.ratio ** np.arange(len(error.changes))[::-1],
                100 * np.array(error.changes) / size,
            )
            label = f"{quantity_of(comparison.case, name).label}: order {error.order:.2f}"
            axes.plot(
                sizes,
                changes,
                marker=marker,
                color=colour,
                label=label + ("" if error.regular else ", irregular"),
            )
            slope = slope or (sizes, 0.5 * changes[-1] * sizes**refinement.order)
        if slope:
            axes.plot(*slope, ":", color=INK, label=f"order {refinement.order:g}")
            log_scale(axes.xaxis)
            log_scale(axes.yaxis)
            add_legend(axes)
            yield Chart(f"convergence-{method}", f"Convergence of {comparison.label(method)}.", axes)


def result_plots(comparison: ComparisonRecord, display: Display) -> Iterator[Chart]:
    """The problem's own charts, and profiles at the least, the governing and the observed loads."""
    case, governing = comparison.case, comparison.governing_load
    if governing is not None:
        yield from presentation_of(case).charts(comparison, display)
        for load in sorted({min(comparison.drawn_loads, key=case.severity), governing, *plotted_loads(case)}):
            yield from depth_profiles(comparison, load, display)
