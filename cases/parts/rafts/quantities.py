"""The values that are reported of many piles under one cap, of a raft, and of a raft that bends."""

from typing import Any

from cases.arrays import Array
from cases.schema.measures import (
    DISPLACEMENT,
    FORCE,
    LENGTH,
    LINE_LOAD,
    LINE_MOMENT,
    MOMENT,
    NUMBER,
    ROTATION,
    STRESS,
    Quantity,
)

PILE_VALUES = {
    "tilt_x": Quantity("Tilt along x", ROTATION),
    "tilt_y": Quantity("Tilt along y", ROTATION),
    "max_pile_load": Quantity("Largest pile load", FORCE),
    "min_pile_load": Quantity("Least pile load", FORCE),
    "pile_loads": Quantity("Pile loads", FORCE),
    "pile_settlements": Quantity("Pile settlements", DISPLACEMENT),
}
"""Of many piles under one cap."""
RAFT_VALUES = {
    "raft_share": Quantity("Raft's share of the load", NUMBER),
    "centre_settlement": Quantity("Settlement at the centre", DISPLACEMENT),
    "edge_settlement": Quantity("Settlement at an edge", DISPLACEMENT),
    "corner_settlement": Quantity("Settlement at a corner", DISPLACEMENT),
    "differential_settlement": Quantity("Largest difference in settlement", DISPLACEMENT),
    "max_tilt": Quantity("Largest tilt", ROTATION),
    "settlements_beside": Quantity("Settlements beside the raft", DISPLACEMENT),
    "contact_pressure": Quantity("Mean contact pressure", STRESS),
    "max_contact_pressure": Quantity("Largest contact pressure of a zone", STRESS),
    "contact_pressures": Quantity("Contact pressures of the zones", STRESS),
    "neutral_depths": Quantity("Neutral depths", LENGTH),
    "drag_loads": Quantity("Drag loads", FORCE),
}
PLATE_VALUES = {
    "max_settlement": Quantity("Largest settlement", DISPLACEMENT),
    "column_settlements": Quantity("Settlements of the columns", DISPLACEMENT),
    "column_differential": Quantity("Largest difference between columns", DISPLACEMENT),
    "angular_distortion": Quantity("Angular distortion", ROTATION),
    "max_raft_moment": Quantity("Largest raft moment", LINE_MOMENT),
    "max_sagging_moment": Quantity("Largest sagging moment", LINE_MOMENT),
    "max_hogging_moment": Quantity("Largest hogging moment", LINE_MOMENT),
    "max_raft_shear": Quantity("Largest raft shear", LINE_LOAD),
    "section_moments": Quantity("Moments of the two sections through the centre", MOMENT),
}
"""Of a raft that bends."""


def pile_values(loads: Array, settlements: Array) -> dict[str, Any]:
    """What is reported of the piles' heads."""
    extremes = {"max_pile_load": float(loads.max()), "min_pile_load": float(loads.min())}
    return extremes | {"pile_loads": loads, "pile_settlements": settlements}
