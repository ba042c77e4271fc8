"""A drawing of the pile, its supports and its loads."""

from itertools import pairwise

from cases.beams.ends import End
from cases.lateral.case import LateralPile
from cases.schema.measures import (
    DISPLACEMENT,
    FORCE,
    LINE_LOAD,
    MOMENT,
    ROTATIONAL_STIFFNESS,
    STIFFNESS,
    Measure,
)
from comparisons.drawing.charts import PILE, Chart, add_legend
from comparisons.drawing.display import Display
from comparisons.drawing.sections import Section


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
    drawing.fills(case.surcharges, span)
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
        drawing.movement(case.movement_rows, -0.6 * left, 0.3 * left)
    add_legend(drawing.axes)
    caption = "The pile with its loads at a factor of 1. Displacement is positive to the right."
    return Chart("section", f"{caption} The two axes have different scales.", drawing.axes)
