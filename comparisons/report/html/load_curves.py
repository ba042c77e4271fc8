"""Values against load: each method's whole curve, its results, and the observations."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from scipy.interpolate import PchipInterpolator

from cases.arrays import subdivided
from cases.parts.case import Case
from cases.parts.loads import load_name
from cases.parts.observations import Observation
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.checking.curves import Curve
from comparisons.drawing.charts import INK, Chart, add_legend, method_style, new_axes, plot_off_envelope
from comparisons.drawing.display import Display, load_label, quantity_of

_MOST_TICKS, _BEYOND = 16, 1.5
_MOST_NAMED = 24
"""Load cases that a plot shows side by side. More would run into each other, and are ranked."""


def observed_style(case: Case, index: int) -> dict[str, Any]:
    """How one of the case's observations is drawn."""
    observation = case.observations[index]
    label = f"{observation.kind}: {observation.label}" + (f", {observation.method}" if observation.method else "")
    marker = "oP^vsd"[index % 6] if observation.kind == "measured" else "x+1234"[index % 6]
    return {"color": INK, "label": label, "linestyle": "none", "marker": marker, "markersize": 5.5, "zorder": 4}


def along_loads(case: Case, loads: Sequence[float], display: Display) -> Any:
    """Where loads stand on a plot's axis. Load cases stand in their order, and an observed 0 before them."""
    if load_name(case.loads[0]):
        return [case.loads.index(load) if load in case.loads else -1 for load in loads]
    quantity, size = case.load_axis
    return display.convert(size * np.array(loads), quantity.measure)


def load_axes(case: Case, name: str, display: Display) -> Any:
    """Empty axes for one value against load."""
    names = list(filter(None, map(load_name, case.loads)))
    label = load_label(case, display) if names else display.label(case.load_axis[0])
    axes = new_axes(label, display.label(quantity_of(case, name)), downward="settlement" in name)
    if names:
        ticks = range(0, len(names), 1 + len(names) // _MOST_TICKS)
        axes.set_xticks(ticks, [names[tick][:18] for tick in ticks], rotation=45, ha="right")
    return axes


def plot_curve(axes: Any, case: Case, curve: Curve, name: str, display: Display, style: dict[str, Any]) -> None:
    """A smooth line that keeps between the curve's points, and a dotted one at any capacity."""
    loads, values = np.array([row for row in zip(curve.loads, curve.values[name], strict=True) if row[1] is not None]).T
    fine = subdivided(loads, 4)
    smooth = PchipInterpolator(loads, values)(fine) if len(loads) > 1 else values

    def placed(levels: Any) -> Any:
        return levels if curve.load_case else along_loads(case, levels, display)

    axes.plot(placed(fine), display.convert(smooth, quantity_of(case, name).measure), **style | {"marker": ""})
    if curve.capacity:
        axes.axvline(placed([curve.capacity])[0], color=style["color"], linestyle=":", lw=1, label="capacity")


def plot_observed(axes: Any, case: Case, name: str, display: Display) -> None:
    """Every observation of one value."""

    def readings(observation: Observation) -> tuple[Any, Any]:
        loads = along_loads(case, observation.loads or case.loads, display)
        return loads, display.convert(observation.values[name], quantity_of(case, name).measure)

    for index, observation in enumerate(case.observations):
        if name in observation.values:
            axes.plot(*readings(observation.loading), **observed_style(case, index))
            if observation.envelope is not None:
                plot_off_envelope(axes, *readings(observation))


def from_the_origin(axes: Any, largest: float = 0.0) -> Any:
    """Finish a plot against load. It ends a little past any `largest` value, which a failing pile's would dwarf."""
    axes.update_datalim([(0, 0)])
    if largest and np.abs(shown := axes.dataLim.intervaly).max() > _BEYOND * largest:
        axes.dataLim.intervaly = shown.clip(-_BEYOND * largest, _BEYOND * largest)
    axes.autoscale_view()
    add_legend(axes)
    return axes


def _against_load(comparison: ComparisonRecord, name: str, always: bool, display: Display) -> Iterator[Chart]:
    """Unless it is `always` drawn, a value needs two loads. Results are joined only where there is no curve."""
    case, quantity, named = comparison.case, quantity_of(comparison.case, name), load_name(comparison.case.loads[0])
    curves = {curve.method: curve for curve in comparison.curves if name in curve.values and not named}
    results = {
        method: sorted((r.load, r.values[name]) for r in comparison.results[method] if r.values.get(name) is not None)
        for method in comparison.main_methods
    }
    if not (curves and always) and all(len(points) < (1 if always else 2) for points in results.values()):
        return
    axes = load_axes(case, name, display)
    for method in dict.fromkeys([*results, *curves]):
        style = {"marker": "o", "markersize": 3.5, **method_style(comparison, method)}
        if method in curves:
            plot_curve(axes, case, curves[method], name, display, style)
        if results.get(method):
            loads, values = zip(*results[method], strict=True)
            style |= {"linestyle": "none"} if named or curves else {}
            style |= {"label": None} if method in curves else {}
            axes.plot(along_loads(case, loads, display), display.convert(values, quantity.measure), **style)
    plot_observed(axes, case, name, display)
    against = "in each load case" if named else f"against {case.load_axis[0].label.lower()}"
    group = "Load cases" if named else "Load curves"
    yield Chart(f"load-{name}", f"{quantity.label} {against}.", from_the_origin(axes), group)


def _ranked(comparison: ComparisonRecord, name: str, display: Display) -> Iterator[Chart]:
    """Many load cases in order of the richest method's value, which is a line. The others' are dots about it."""
    quantity = quantity_of(comparison.case, name)
    series = {
        method: {r.load: r.values[name] for r in comparison.at_own_loads(method) if r.values.get(name) is not None}
        for method in comparison.main_methods
    }
    if not (best := max(reversed(series.values()), key=len, default=None)):
        return
    order = sorted(best, key=best.__getitem__)
    axes = new_axes(f"The {len(order)} load cases, in order", display.label(quantity), downward="settlement" in name)
    for method, values in ((method, values) for method, values in series.items() if values):
        style = method_style(comparison, method) | {"marker": "", "linestyle": "-", "linewidth": 1.4, "zorder": 3}
        if values is not best:
            style |= {"marker": ".", "markersize": 2.5, "markerfacecolor": style["color"], "linestyle": "", "zorder": 2}
        shown = display.convert([values.get(load, np.nan) for load in order], quantity.measure)
        axes.plot(np.arange(len(order)) + 1, shown, **style)
    add_legend(axes)
    ends = (f"{display.text(best[load], quantity.measure)} in {load_name(load)}" for load in (order[0], order[-1]))
    yield Chart(f"load-{name}", f"{quantity.label}. The line runs from {' to '.join(ends)}.", axes, "Load cases")


def _leading_value(comparison: ComparisonRecord) -> str:
    """The first headline value that any curve has."""
    traced = (name for name in comparison.headline if any(name in curve.values for curve in comparison.curves))
    return next(traced, comparison.headline[0])


def _raised_load_case(comparison: ComparisonRecord, display: Display) -> Iterator[Chart]:
    case, name = comparison.case, _leading_value(comparison)
    if curves := [curve for curve in comparison.curves if curve.load_case and name in curve.values]:
        quantity, load_case = quantity_of(case, name), curves[0].load_case
        axes = new_axes(f"Share of load case {load_case!s:.30}", display.label(quantity), downward="settlement" in name)
        for curve in curves:
            plot_curve(axes, case, curve, name, display, method_style(comparison, curve.method))
        caption = f"{quantity.label} as load case {load_case} is raised, with all its components in proportion."
        yield Chart(f"load-{name}-raised", caption, from_the_origin(axes), "Load cases")


def load_curves(comparison: ComparisonRecord, display: Display) -> Iterator[Chart]:
    """Each headline or observed value against load. The leading one and the observed ones need only one load."""
    case = comparison.case
    observed = [name for observation in case.observations for name in observation.values]
    for name in dict.fromkeys([*comparison.headline, *observed]):
        leads = name == _leading_value(comparison) and not load_name(case.loads[0])
        if load_name(case.loads[0]) and len(case.loads) > _MOST_NAMED and name not in observed:
            yield from _ranked(comparison, name, display)
        else:
            yield from _against_load(comparison, name, leads or name in observed, display)
    yield from _raised_load_case(comparison, display)
