"""A load test as it is reported: the displacement at equal load, and the load at equal displacement."""

from collections.abc import Sequence
from dataclasses import replace

from cases.parts.case import Case
from cases.schema.measures import DISPLACEMENT, NUMBER, Quantity
from comparisons.checking.curves import Reading
from comparisons.drawing.display import Display, figures, quantity_of
from comparisons.drawing.presentation import Sheet


def readings_sheets(case: Case, readings: Sequence[Reading]) -> list[Sheet]:
    """Every reading both ways, if there is any."""
    (load, size), rows = case.load_axis, []
    for each in readings:
        predicted_load = each.predicted_load and size * each.predicted_load
        at_equal_load, at_equal_movement = (each.predicted, each.movement_ratio), (predicted_load, each.load_ratio)
        subject = each.source, each.method, quantity_of(case, each.quantity).label
        cells = *subject, size * each.load, each.observed, *at_equal_load, *at_equal_movement
        rows.append(["no solution" if cell is None else cell for cell in cells])
    columns = (
        *(Quantity(label, NUMBER) for label in ("Source", "Method", "Movement")),
        replace(load, label="Measured load"),
        Quantity("Measured movement", DISPLACEMENT),
        Quantity("Predicted movement at that load", DISPLACEMENT),
        Quantity("Movement, predicted over measured", NUMBER),
        replace(load, label="Predicted load at that movement"),
        Quantity("Load, predicted over measured", NUMBER),
    )
    return [Sheet("load-tests", "Load tests, at equal load and at equal displacement", columns, rows)] * bool(rows)


def extremes(readings: Sequence[Reading]) -> tuple[Reading, Reading]:
    """The readings with the smallest and the largest movement."""
    ordered = sorted(readings, key=lambda reading: abs(reading.observed))
    return ordered[0], ordered[-1]


def at_equal_displacement(readings: Sequence[Reading], display: Display) -> str:
    """One method against one source, in a sentence that follows another. Empty where it has no such load."""
    if not (known := [each for each in readings if each.load_ratio and each.quantity == readings[0].quantity]):
        return ""
    first, *last = (
        (figures(each.load_ratio or 0.0, 3), display.text(each.observed, DISPLACEMENT))
        for each in dict.fromkeys(extremes(known))
    )
    more = "".join(f", and {ratio} times at {where}" for ratio, where in last)
    return f" At equal displacement, it carries {first[0]} times the measured load at {first[1]}{more}."
