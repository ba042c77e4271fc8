"""Plots of a pile group: the plan of its loads, and the interaction between two piles."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from analytic.group.pile.load_transfer import measured_curve
from cases.arrays import Array
from cases.group.case import PileGroup
from cases.group.parts import LoadTest
from cases.group.quantities import VALUES
from cases.schema.measures import DISPLACEMENT, FLEXIBILITY, FORCE, LENGTH, Quantity
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.checking.records import Result
from comparisons.drawing.charts import (
    COLOURS,
    INK,
    Chart,
    add_legend,
    log_scale,
    method_style,
    new_axes,
    plot_off_envelope,
)
from comparisons.drawing.display import Display, load_text
from comparisons.drawing.piles import MOST_VECTOR, plan
from comparisons.drawing.raft_charts import raft_charts
from comparisons.problems.group.envelope import envelopes
from comparisons.problems.group.frame_methods import FRAME
from comparisons.problems.group.frame_results import frame_charts
from comparisons.problems.group.methods import BONDED, COUPLED, FORMULA, LAYERED


def leading(comparison: ComparisonRecord, load: float) -> tuple[str, Result] | None:
    """The first method that has pile loads at this load, with its result."""
    results = ((name, comparison.at(name, load)) for name in comparison.results)
    return next(((name, result) for name, result in results if result and "pile_loads" in result.values), None)


def _first_of(comparison: ComparisonRecord, load: float, *names: str) -> tuple[str, Result] | None:
    return next(((name, result) for name in names if (result := comparison.at(name, load))), None)


def richest(comparison: ComparisonRecord, load: float) -> tuple[str, Result] | None:
    """The continuum's result, or else that of the formula which sees the layers."""
    return _first_of(comparison, load, COUPLED, FRAME, LAYERED)


def continuum(comparison: ComparisonRecord, load: float) -> tuple[str, Result] | None:
    """The axisymmetric result: the group's, or else the single pile's."""
    return _first_of(comparison, load, COUPLED, BONDED)


def group_plan(case: PileGroup, method: str, result: Result, name: str, display: Display, suffix: str = "") -> Chart:
    """The piles where the case gives them, with the place of an eccentric load."""
    chart = plan(case, method, result, name, display, case.group.points().mean(axis=0), case.group.eccentricity)
    return replace(chart, name=chart.name + suffix, group="The group")


def _interaction(comparison: ComparisonRecord, case: PileGroup, load: float, display: Display) -> Iterator[Chart]:
    found = [*((name, comparison.at(name, load)) for name in (FORMULA, LAYERED)), continuum(comparison, load)]
    results = {method: result for method, result in filter(None, found) if result}
    tables = {method: r.tables["interaction"] for method, r in results.items() if "unit_settlement" in r.values}
    alpha, ground = (
        Quantity("Interaction factor α", VALUES["interaction_factors"].measure),
        VALUES["ground_settlements"],
    )
    drawn = (
        ("alpha", "alpha", alpha, "The share by which an equally loaded neighbour adds to a pile's settlement."),
        ("ground", "ground settlement [m/kN]", ground, "The ground surface around one elastic pile, per unit load."),
    )
    for name, column, quantity, caption in drawn if tables else ():
        downward = quantity.measure is FLEXIBILITY
        axes = new_axes("Distance over diameter, s/d [–]", display.label(quantity), downward=downward)
        for method, table in tables.items():
            ratios = np.asarray(table["distance [m]"]) / case.diameters[0]
            style = method_style(comparison, method)
            axes.plot(ratios, display.convert(table[column], quantity.measure), markevery=2, **style)
        log_scale(axes.xaxis)
        axes.axhline(0, color="#9aa3ad", linewidth=0.7, zorder=1)
        add_legend(axes)
        yield Chart(f"interaction-{name}", caption, axes, "The group")


def _load_test(test: LoadTest, display: Display) -> Chart:
    axes = new_axes(display.label(Quantity("Pile load", FORCE)), display.label(VALUES["settlement"]), downward=True)

    def shown(rows: Any) -> tuple[Any, Any]:
        loads, settlements = np.transpose(rows)
        return display.convert(loads, FORCE), display.convert(settlements, DISPLACEMENT)

    curve = measured_curve(test)
    axes.plot(*shown(np.column_stack([curve.forces, curve.slips])), color=COLOURS[0], label="the curve that is used")
    axes.plot(*shown(test.envelope), "o", color=INK, markersize=5.5, label="loading envelope")
    if len(test.envelope) < len(test.curve):
        plot_off_envelope(axes, *shown(test.curve))
    add_legend(axes)
    return Chart("load-test", f"The load test, and the curve that {FORMULA} gives every pile.", axes, "The group")


def _pile_by_pile(axes: Any, ends: Array, offset: float, label: str, colour: str) -> None:
    piles = np.arange(ends.shape[1]) + offset
    axes.vlines(piles, *ends, linewidth=1.4, label=label, color=colour)
    axes.plot(np.tile(piles, 2), ends.ravel(), ".", markersize=3, color=colour)


def _ranked(axes: Any, ends: Array, label: str, colour: str) -> None:
    ranks = np.linspace(0, ends.shape[1] - 1, MOST_VECTOR).round().astype(int)
    least, largest = np.sort(ends)[:, ranks]
    axes.plot(ranks, largest, color=colour, label=f"{label}, largest")
    axes.plot(ranks, least, "--", color=colour, label=f"{label}, least")


def _envelope(comparison: ComparisonRecord, display: Display) -> Iterator[Chart]:
    """A bar for each pile. Many bars would merge into a block, so their ends are then ranked."""
    found = list(envelopes(comparison))
    if not found:
        return
    many = found[0].pile_loads.shape[1] > MOST_VECTOR
    axes = new_axes("Piles, in order of load" if many else "Pile", display.label(Quantity("Pile load", FORCE)))
    for index, envelope in enumerate(found):
        ends = display.convert([envelope.pile_loads.min(axis=0), envelope.pile_loads.max(axis=0)], FORCE)
        style = comparison.label(envelope.method), method_style(comparison, envelope.method)["color"]
        if many:
            _ranked(axes, ends, *style)
        else:
            _pile_by_pile(axes, ends, 0.7 * (index - (len(found) - 1) / 2) / len(found), *style)
    axes.xaxis.get_major_locator().set_params(integer=True)
    axes.axhline(0, color="#9aa3ad", linewidth=0.7, zorder=1)
    add_legend(axes)
    caption = f"Each pile's least and largest load over the load cases. Tension is negative.{found[0].caveat}"
    yield Chart("envelope", caption + " Each curve is sorted by itself." * many, axes, "The group")


def _drag(comparison: ComparisonRecord, load: float, display: Display) -> Iterator[Chart]:
    results = {name: comparison.at(name, load) for name in (FRAME, LAYERED, COUPLED)}
    if tables := {name: r.tables["dragged_pile"] for name, r in results.items() if r and "dragged_pile" in r.tables}:
        labels = (display.label(Quantity(*axis)) for axis in (("Axial force", FORCE), ("Depth", LENGTH)))
        axes = new_axes(*labels, downward=True)
        for method, table in tables.items():
            points = display.convert(table["axial force [kN]"], FORCE), display.convert(table["depth [m]"], LENGTH)
            style = method_style(comparison, method) | {"label": f"{comparison.label(method)}, pile {table['pile'][0]}"}
            axes.plot(*points, markevery=0.07, **style)
        axes.axvline(0, color="#9aa3ad", linewidth=0.7, zorder=1)
        add_legend(axes)
        where = load_text(comparison.case, load, display)
        caption = f"The pile with the most drag by each method, at {where}. Its force peaks at the neutral plane."
        yield Chart("drag", caption, axes, "The group")


def charts(comparison: ComparisonRecord, display: Display) -> Iterator[Chart]:
    """Plans by the leading method and by the richest, the envelope, the drag, the interaction, and any load test."""
    case, load = comparison.case, comparison.governing_load
    assert isinstance(case, PileGroup) and load is not None
    shown = dict(filter(None, (leading(comparison, load), richest(comparison, load))))
    for name in ("pile_loads", "pile_settlements" if case.group.cap == "flexible" else "largest_moments"):
        for index, (method, result) in enumerate(each for each in shown.items() if name in each[1].values):
            yield group_plan(case, method, result, name, display, f"-{method}" * index)
    yield from raft_charts(comparison, COUPLED, LAYERED, display)
    yield from _envelope(comparison, display)
    yield from frame_charts(comparison, display)
    yield from _drag(comparison, load, display)
    yield from _interaction(comparison, case, load, display)
    if case.load_test:
        yield _load_test(case.load_test, display)
