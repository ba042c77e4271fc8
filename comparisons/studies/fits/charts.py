"""Plots of a fit: the method before and after it among the readings, and the misfits."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from cases.parts.loads import load_name
from cases.schema.measures import LENGTH, Quantity
from comparisons.drawing.charts import COLOURS, Chart, add_legend, new_axes
from comparisons.drawing.display import Display, load_text, quantity_of
from comparisons.report.html.load_curves import (
    along_loads,
    from_the_origin,
    load_axes,
    observed_style,
    plot_curve,
    plot_observed,
)
from comparisons.studies.fits.record import FitRecord
from comparisons.studies.fits.selection import Series

_DEPTH, _MISFIT = Quantity("Depth", LENGTH), "Misfit [%]"


def _styles(fit: FitRecord) -> list[dict[str, Any]]:
    return [
        {"color": COLOURS[1], "linestyle": "--", "linewidth": 1.3, "label": f"{fit.method.titled()}, before the fit"},
        {"color": COLOURS[0], "linewidth": 1.8, "label": f"{fit.method.titled()}, fitted"},
    ]


def _against_load(fit: FitRecord, name: str, display: Display) -> Chart:
    axes, quantity = load_axes(fit.case, name, display), quantity_of(fit.case, name)
    residuals = [each for each in fit.residuals if each.quantity == name]
    for tracing, side, style in zip(fit.tracings, ("before", "after"), _styles(fit), strict=True):
        if load_name(fit.case.loads[0]):
            values = display.convert([getattr(each, side) for each in residuals], quantity.measure)
            places = along_loads(fit.case, [each.load for each in residuals], display)
            axes.plot(places, values, **style | {"linestyle": "none", "marker": "_", "markersize": 14, "mew": 2})
        for curve in (curve for curve in tracing.curves if name in curve.values and not curve.load_case):
            plot_curve(axes, tracing.case, curve, name, display, style)
    plot_observed(axes, fit.case, name, display)
    from_the_origin(axes, float(display.convert(max(abs(each.observed) for each in residuals), quantity.measure)))
    return Chart(f"fit-{name}", f"{quantity.label}, before and after the fit.", axes)


def _against_depth(fit: FitRecord, series: Series, display: Display) -> Chart:
    quantity, (loads, observed, depth) = quantity_of(fit.case, series.name), series.readings(fit.case)
    axes = new_axes(display.label(quantity), display.label(_DEPTH), downward=True)
    for tracing, style in zip(fit.tracings, _styles(fit), strict=True):
        if solution := tracing.response(0).at(series.readings(tracing.case)[0][0]):
            values, along = solution.profiles[series.name], solution.profiles["depth"]
            axes.plot(display.convert(values, quantity.measure), display.convert(along, LENGTH), **style)
    points = display.convert(observed, quantity.measure), display.convert(depth, LENGTH)
    axes.plot(*points, **observed_style(fit.case, series.index))
    add_legend(axes)
    caption = f"{quantity.label} at {load_text(fit.case, loads[0], display)}, before and after the fit."
    return Chart(f"fit-{series.name}-{series.index}", caption, axes)


def _misfits(fit: FitRecord, by_depth: bool, display: Display) -> Iterator[Chart]:
    shown = [each for each in fit.residuals if (each.depth is not None) == by_depth and each.misfit is not None]
    if not shown:
        return
    if by_depth:
        axes = new_axes(_MISFIT, display.label(_DEPTH), downward=True)
    else:
        (axes := load_axes(fit.case, "", display)).set_ylabel(_MISFIT)
    for index, group in enumerate(dict.fromkeys((each.source, each.quantity, each.held_out) for each in shown)):
        own = [each for each in shown if (each.source, each.quantity, each.held_out) == group]
        misfits = 100 * np.array([each.misfit for each in own])
        if by_depth:
            points = misfits, display.convert([each.depth for each in own], LENGTH)
        else:
            points = along_loads(fit.case, [each.load for each in own], display), misfits
        style = {"color": COLOURS[index % len(COLOURS)], "markerfacecolor": "none" if group[2] else None}
        label = f"{quantity_of(fit.case, group[1]).label}: {group[0]}"
        axes.plot(*points, "o", markersize=5, label=label, **style)
    (axes.axvline if by_depth else axes.axhline)(0, color="#9aa3ad", linewidth=0.9, zorder=1)
    add_legend(axes)
    caption = "The misfits after the fit. Where one is positive, the method gives more than the reading."
    yield Chart(f"misfits-by-{'depth' if by_depth else 'load'}", caption, axes)


def fit_charts(fit: FitRecord, display: Display) -> Iterator[Chart]:
    """Each value against load, each profile against depth, and then the misfits."""
    for name in dict.fromkeys(series.name for series in fit.series if series.along is None):
        yield _against_load(fit, name, display)
    yield from (_against_depth(fit, series, display) for series in fit.series if series.along is not None)
    for by_depth in False, True:
        yield from _misfits(fit, by_depth, display)
