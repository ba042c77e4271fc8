"""The values and profiles that are reported of a pile group, and those that may be observed."""

from typing import TYPE_CHECKING

from cases.parts.observations import Observation, observation_model
from cases.parts.rafts.quantities import PILE_VALUES, PLATE_VALUES, RAFT_VALUES
from cases.schema.measures import DISPLACEMENT, FLEXIBILITY, FORCE, LENGTH, MOMENT, NUMBER, ROTATION, STRESS, Quantity

CURVE_SHARES = (-0.9, -0.5, 0.25, 0.5, 0.75, 0.9, 0.95)
"""The shares of a lone pile's capacity, negative in tension, at which `single_pile_curve` is given."""

SWAY_VALUES = {
    "sway_x": Quantity("Sway along x", DISPLACEMENT),
    "sway_y": Quantity("Sway along y", DISPLACEMENT),
    "sway": Quantity("Sway", DISPLACEMENT),
    "twist": Quantity("Twist", ROTATION),
    "pile_shears": Quantity("Shears at the heads", FORCE),
    "pile_moments": Quantity("Moments at the heads", MOMENT),
    "largest_shears": Quantity("Each pile's largest shear", FORCE),
    "largest_moments": Quantity("Each pile's largest moment", MOMENT),
    "max_pile_shear": Quantity("Largest pile shear", FORCE),
    "max_pile_moment": Quantity("Largest pile moment", MOMENT),
    "pile_utilisation": Quantity("Largest share of a pile's axial capacity", NUMBER),
}
"""Of a group whose piles bend."""
VALUES = {
    "settlement": Quantity("Settlement", DISPLACEMENT),
    **PILE_VALUES,
    **RAFT_VALUES,
    **PLATE_VALUES,
    "capacity": Quantity("Capacity", FORCE),
    "utilisation": Quantity("Share of the capacity", NUMBER),
    **SWAY_VALUES,
    "drag_load": Quantity("Drag load", FORCE),
    "neutral_depth": Quantity("Neutral depth", LENGTH),
    "single_pile_settlement": Quantity("Lone pile's settlement", DISPLACEMENT),
    "single_pile_curve": Quantity("Lone pile's curve", DISPLACEMENT),
    "unit_settlement": Quantity("Unit settlement", FLEXIBILITY),
    "interaction_factors": Quantity("Interaction factors", NUMBER),
    "ground_settlements": Quantity("Ground settlements", FLEXIBILITY),
}
AXIAL_PROFILES = {
    "pile_settlement": Quantity("Settlement of a lone pile", DISPLACEMENT),
    "axial_force": Quantity("Axial force in a lone pile", FORCE),
    "friction": Quantity("Shaft friction on a lone pile", STRESS),
}
PROFILES = {
    **AXIAL_PROFILES,
    "moment_envelope": Quantity("Largest moment of any pile", MOMENT),
    "shear_envelope": Quantity("Largest shear of any pile", FORCE),
}
if TYPE_CHECKING:
    GroupObservation = Observation
else:
    _OBSERVABLE = (
        "settlement",
        "tilt_x",
        "tilt_y",
        "max_pile_load",
        "sway_x",
        "sway_y",
        "twist",
        "max_pile_moment",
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
        f"{__name__}.GroupObservation", FORCE, {name: VALUES[name] for name in _OBSERVABLE}, AXIAL_PROFILES
    )
