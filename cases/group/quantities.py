"""The values and profiles that are reported of a pile group, and those that may be observed."""

from typing import TYPE_CHECKING

from cases.parts.observations import Observation, observation_model
from cases.parts.raft import PILE_VALUES, RAFT_VALUES
from cases.schema.measures import DISPLACEMENT, FLEXIBILITY, FORCE, LENGTH, NUMBER, STRESS, Quantity

CURVE_SHARES = (-0.9, -0.5, 0.25, 0.5, 0.75, 0.9, 0.95)
"""The shares of a lone pile's capacity, negative in tension, at which `single_pile_curve` is given."""

VALUES = {
    "settlement": Quantity("Settlement", DISPLACEMENT),
    **PILE_VALUES,
    **RAFT_VALUES,
    "capacity": Quantity("Capacity", FORCE),
    "utilisation": Quantity("Share of the capacity", NUMBER),
    "drag_load": Quantity("Drag load", FORCE),
    "neutral_depth": Quantity("Neutral depth", LENGTH),
    "single_pile_settlement": Quantity("Lone pile's settlement", DISPLACEMENT),
    "single_pile_curve": Quantity("Lone pile's curve", DISPLACEMENT),
    "unit_settlement": Quantity("Unit settlement", FLEXIBILITY),
    "interaction_factors": Quantity("Interaction factors", NUMBER),
    "ground_settlements": Quantity("Ground settlements", FLEXIBILITY),
}
PROFILES = {
    "pile_settlement": Quantity("Settlement of a lone pile", DISPLACEMENT),
    "axial_force": Quantity("Axial force in a lone pile", FORCE),
    "friction": Quantity("Shaft friction on a lone pile", STRESS),
}
if TYPE_CHECKING:
    GroupObservation = Observation
else:
    _OBSERVABLE = (
        "settlement",
        "tilt_x",
        "tilt_y",
        "max_pile_load",
        "single_pile_settlement",
        "unit_settlement",
        "drag_load",
        "neutral_depth",
        "raft_share",
        "centre_settlement",
        "edge_settlement",
        "corner_settlement",
        "differential_settlement",
        "contact_pressure",
    )
    GroupObservation = observation_model(
        f"{__name__}.GroupObservation", FORCE, {name: VALUES[name] for name in _OBSERVABLE}, PROFILES
    )
