"""The plots that every problem gets: load curves, depth profiles and convergence."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from cases.parts.case import Case
from cases.parts.loads import load_name, load_tag
from cases.parts.observations import Observation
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
    plot_off_envelope,
)
from comparisons.drawing.display import Display, load_label, load_text, quantity_of
from comparisons.drawing.waterfall import waterfalls
from comparisons.problems import presentation_of

_DEPTH = Quantity("Depth", LENGTH)
_MOST_TICKS = 16


def _observed_style(comparison: ComparisonRecord, index: int) -> dict[str, Any]:
    observation = comparison.case.observations[index]
    label = f"{observation.kind}: {observation.source}" + (f", {observation.method}" if observation.method else "")
    marker = "oP^vsd"[index % 6] if observation.kind == "measured" else "x+1234"[index % 6]
    return {"color": INK, "label": label, "linestyle": "none", "marker": marker, "markersize": 5.5, "zorder": 4}


def _along_loads(case: Case, loads: Sequence[float], display: Display) -> Any:
    """Where loads stand on a plot's axis. Load cases stand in their order, and an observed 0 before them."""
    if load_name(case.loads[0]):
        return [case.loads.index(load) if load in case.loads else -1 for load in loads]
    return display.convert(loads, case.load_quantity.measure)


def _readings(case: Case, observation: Observation, name: str, display: Display) -> tuple[Any, Any]:
    loads = _along_loads(case, observation.loads or case.loads, display)
    return loads, display.convert(observation.values[name], quantity_of(case, name).measure)


def load_curves(comparison: ComparisonRecord, display: Display) -> Iterator[Chart]:
    """Each headline or observed value against load."""
    case = comparison.case
    names = [name for load in case.loads if (name := load_name(load))]
    observed = [name for observation in case.observations for name in observation.values]
    for name in dict.fromkeys([*comparison.headline, *observed]):
        quantity = quantity_of(case, name)
        curves = {}
        for method in comparison.main_methods:
            points = sorted(
                (r.load, r.values[name]) for r in comparison.results[method] if r.values.get(name) is not None
            )
            if points:
                curves[method] = list(zip(*points, strict=True))
        if not curves or (name not in observed and all(len(loads) < 2 for loads, _ in curves.values())):
            continue
        axes = new_axes(load_label(case, display), display.label(quantity), downward="settlement" in name)
        for method, (loads, values) in curves.items():
            style = {"marker": ".", **method_style(comparison, method)} | ({"linestyle": "none"} if names else {})
            axes.plot(_along_loads(case, loads, display), display.convert(values, quantity.measure), **style)
        for index, observation in enumerate(case.observations):
            if name in observation.values:
                axes.plot(*_readings(case, observation.loading, name, display), **_observed_style(comparison, index))
                if observation.envelope is not None:
                    plot_off_envelope(axes, *_readings(case, observation, name, display))
        if names:
            ticks = range(0, len(names), 1 + len(names) // _MOST_TICKS)
            axes.set_xticks(ticks, [names[tick][:18] for tick in ticks], rotation=45, ha="right")
        axes.update_datalim([(0, 0)])
        axes.autoscale_view()
        add_legend(axes)
        against = "in each load case" if names else f"against {case.load_quantity.label.lower()}"
        yield Chart(f"load-{name}", f"{quantity.label} {against}.", axes, "Load cases" if names else "Load curves")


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
                axes.plot(*points, **_observed_style(comparison, index))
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
        for index, name in enumerate(comparison.headline):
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
                marker=MARKERS[index],
                color=COLOURS[index],
                label=label + ("" if error.regular else ", irregular"),
            )
            slope = slope or (sizes, 0.5 * changes[-1] * sizes**refinement.order)
        if slope:
            axes.plot(*slope, ":", color=INK, label=f"order {refinement.order:g}")
            log_scale(axes.xaxis)
            log_scale(axes.yaxis)
            add_legend(axes)
            yield Chart(f"convergence-{method}", f"Convergence of {method}.", axes)


def result_plots(comparison: ComparisonRecord, display: Display) -> Iterator[Chart]:
    """Waterfalls, the problem's charts, load curves, and profiles at the least, governing and observed loads."""
    if (governing := comparison.governing_load) is None:
        return
    yield from waterfalls(comparison, display)
    yield from presentation_of(comparison.case).charts(comparison, display)
    yield from load_curves(comparison, display)
    observed = [o.load for o in comparison.case.observations if o.profiles and o.load is not None]
    for load in sorted({min(comparison.case.loads, key=comparison.case.severity), governing, *observed}):
        yield from depth_profiles(comparison, load, display)
