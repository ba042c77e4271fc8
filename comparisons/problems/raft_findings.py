"""What a report says of a raft in words and in tables."""

from collections.abc import Iterator

import numpy as np

from cases.parts.axial import AxialCase
from cases.parts.rafts.plan import BESIDE
from cases.schema.measures import DISPLACEMENT, FORCE, LENGTH, NUMBER, STRESS, Quantity
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.drawing.display import Display, figures, load_text, percent
from comparisons.drawing.presentation import Sheet
from comparisons.problems.bending_raft import column_sheets, plate_findings

_SIDES = ("+x", "+y", "−x", "−y")
_NEIGHBOUR = BESIDE.index(5.0)


def raft_findings(comparison: ComparisonRecord, method: str, display: Display) -> Iterator[str]:
    """How one method's raft shares the load out and settles, at the governing load."""
    load = comparison.governing_load
    if load is None or not (result := comparison.at(method, load)) or "settlements_beside" not in result.values:
        return
    values = result.values
    centre, edge, corner, difference = (
        display.text(values[f"{name}_settlement"], DISPLACEMENT)
        for name in ("centre", "edge", "corner", "differential")
    )
    shape = f"{centre} at its centre, and up to {edge} at an edge and {corner} at a corner"
    shape += f". Its largest difference is {difference}"
    if values["max_tilt"]:
        shape += f", and its largest tilt 1 in {figures(1 / values['max_tilt'], 3)}"
    text = f"By {method} at {load_text(comparison.case, load, display)}, the raft settles "
    text += f"{shape}. " if values["differential_settlement"] else f"{centre} evenly. "
    if values["raft_share"] is not None and load > 0:
        pressure = display.text(values.get("contact_pressure", values.get("soil_surface_stress")), STRESS)
        text += f"The soil takes {percent(values['raft_share'])} of the load, at a mean pressure of {pressure}. "
    beside = display.text(values["settlements_beside"][_NEIGHBOUR :: len(BESIDE)].round(7), DISPLACEMENT)
    text += f"A pile takes {display.text(values['pile_loads'], FORCE)}. "
    yield text + f"The ground {display.exact(BESIDE[_NEIGHBOUR], LENGTH)} from the edges settles {beside}."
    yield from plate_findings(comparison, method, display)


def raft_sheets(comparison: ComparisonRecord, method: str) -> Iterator[Sheet]:
    """The ground beside the raft, and each pile, by finite elements at the governing load."""
    case, load = comparison.case, comparison.governing_load
    assert isinstance(case, AxialCase)
    if load is None or not case.raft or not (result := comparison.at(method, load)):
        return
    yield from column_sheets(comparison, method)
    values, by = result.values, f"by {method} at {load_text(case, load, Display())}"
    columns = [
        Quantity("Distance from the edge", LENGTH),
        *(Quantity(f"Toward {side}", DISPLACEMENT) for side in _SIDES),
    ]
    rows = np.column_stack([BESIDE, *values["settlements_beside"].reshape(len(_SIDES), -1)]).tolist()
    yield Sheet("beside", f"Settlement of the ground beside the raft, {by}", columns, rows)
    listed = {
        "pile_loads": ("Load", FORCE),
        "drag_loads": ("Drag load", FORCE),
        "neutral_depths": ("Neutral depth", LENGTH),
    }
    columns = [Quantity("Pile", NUMBER), *(Quantity(f"{axis} from the centre", LENGTH) for axis in "xy")]
    piles = np.column_stack([case.pile_points.round(9), *(values[name] for name in listed)]).tolist()
    yield Sheet(
        "piles",
        f"The piles, {by}",
        columns + [Quantity(*each) for each in listed.values()],
        [[n, *row] for n, row in enumerate(piles)],
    )
