"""A drawing of the pile, its supports and its loads."""

from itertools import pairwise

import numpy as np

from cases.lateral.case import LateralPile
from cases.lateral.ends import End
from cases.schema.measures import (
    DISPLACEMENT,
    FORCE,
    LINE_LOAD,
    MOMENT,
    ROTATIONAL_STIFFNESS,
    STIFFNESS,
    STRESS,
    Measure,
)
from comparisons.drawing.charts import COLOURS, FILL, PILE, Chart, add_legend
from comparisons.drawing.display import Display
from comparisons.drawing.sections import Section


def fill_heights(case: LateralPile) -> list[tuple[float, float]]:
    """How high each surcharge is drawn at its near and far edges. The heaviest is a tenth of the pile's length."""
    heaviest = max((max(load.pressure) for load in case.surcharges), default=0.0) or 1.0
    scale = 0.1 * case.pile.total_length / heaviest
    return [(scale * load.pressure[0], scale * load.pressure[-1]) for load in case.surcharges]


def _end_lines(name: str, end: End, display: Display, *actions: tuple[str, float | None, Measure]) -> list[str]:
    """An end's name, then its loads and springs."""
    springs = zip(("ks", "kθ"), end.springs, (STIFFNESS, ROTATIONAL_STIFFNESS), strict=True)
    return [name, *(f"{symbol} = {display.text(size, unit)}" for symbol, size, unit in (*actions, *springs) if size)]


def section(case: LateralPile, display: Display) -> Chart:
    """Across the row, with the surcharge on the left, so that it pushes toward positive displacement."""
    pile, head, span = case.pile, case.head, case.pile.total_length
    sections = (pile, *pile.sections)
    radius = max(part.diameter for part in sections) / 2
    left = 1.1 * max([0.25 * span, 4 * radius, *(load.distance + load.width for load in case.surcharges)])
    top = -pile.free_length
    drawing = Section(case, display, -left, 1.1 * left, top - 0.22 * span, pile.length + 0.08 * span)
    for part, (upper, lower) in zip(sections, pairwise(pile.joints), strict=True):
        drawing.box(-part.diameter / 2, part.diameter / 2, upper, lower, PILE, label="pile")
    for load, (near, far) in zip(case.surcharges, fill_heights(case), strict=True):
        x = [-load.distance, -load.distance - load.width]
        drawing.polygon([*x, *x[::-1]], [0, 0, -far, -near], FILL, alpha=0.8, label="surcharge")
        if len(case.surcharges) <= 3:
            text = " to ".join(display.text(pressure, STRESS) for pressure in load.pressure[::-1])
            drawing.note(sum(x) / 2, -max(near, far) - 0.01 * span, text, ha="center", va="bottom")
    if pushed := head.shear or head.displacement:
        tail, tip = (-radius - 0.16 * left, top - 0.012 * span), (-radius, top - 0.012 * span)
        drawing.arrow(*((tail, tip) if pushed > 0 else (tip, tail)))
    if head.axial:
        tail, tip = (0.0, top - 0.1 * span), (0.0, top)
        drawing.arrow(*((tail, tip) if head.axial > 0 else (tip, tail)))
    actions = ("H", head.shear, FORCE), ("u", head.displacement, DISPLACEMENT), ("M", head.moment, MOMENT)
    lines = _end_lines(f"{head.fixity} head", head, display, *actions, ("N", head.axial, FORCE))
    if pile.free_load:
        ends = " to ".join(display.number(size, LINE_LOAD) for size in pile.free_load)
        lines.append(f"q = {ends} {display.unit(LINE_LOAD)}")
    drawing.note(radius + 0.06 * left, top - 0.01 * span, "\n".join(lines), va="bottom")
    toe = ", ".join(_end_lines(f"{case.toe.fixity} toe", case.toe, display))
    drawing.note(0, pile.length + 0.015 * span, toe, ha="center", va="top")
    if case.soil_movement:
        rows = case.movement_rows
        if rows[0][0] < 0:  # the soil above a buried head is dug away
            rows = [(0.0, float(np.interp(0.0, *np.transpose(rows)))), *(row for row in rows if row[0] > 0)]
        depth, moved = np.transpose(rows)
        most = float(np.abs(moved).max())
        x = left * (0.3 * moved / (most or 1.0) - 0.6)
        label = f"soil movement, to {display.text(most, DISPLACEMENT)}"
        drawing.polygon(
            [-0.6 * left, *x, -0.6 * left], [depth[0], *depth, depth[-1]], COLOURS[0], alpha=0.4, label=label
        )
    add_legend(drawing.axes)
    caption = "The pile with its loads at a factor of 1. Displacement is positive to the right."
    return Chart("section", f"{caption} The two axes have different scales.", drawing.axes)
