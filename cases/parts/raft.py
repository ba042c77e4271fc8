"""A rectangular raft in plan, and what is reported of one."""

from typing import Any

import numpy as np

from cases.arrays import Array
from cases.schema.measures import DISPLACEMENT, FORCE, LENGTH, NUMBER, ROTATION, STRESS, Length, Quantity
from cases.schema.model import Model

BESIDE = (1.0, 2.0, 5.0, 10.0, 20.0, 50.0)
"""The distances from the raft's edge, in metres, at which the ground's settlement is given."""
ZONES = 8
"""Contact pressure is given as its mean over this many zones each way. At a rigid raft's very edge it has no bound."""

_EDGES = np.array([[1, 0], [0, 1], [-1, 0], [0, -1]])
_CORNERS = np.array([[1, 1], [-1, 1], [-1, -1], [1, -1]])
_ROUNDING = 1e-9
"""As a share of the settlement. A smaller difference across the raft is what the solvers leave, and is given as 0."""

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


def pile_values(loads: Array, settlements: Array) -> dict[str, Any]:
    """What is reported of the piles' heads."""
    extremes = {"max_pile_load": float(loads.max()), "min_pile_load": float(loads.min())}
    return extremes | {"pile_loads": loads, "pile_settlements": settlements}


class Raft(Model):
    """The raft's size in plan: `width` along x, and `length` along y. Points in plan count from its centre."""

    width: Length
    length: Length

    @property
    def sides(self) -> Array:
        return np.array([self.width, self.length])

    @property
    def area(self) -> float:
        return self.width * self.length

    @property
    def spread(self) -> Array:
        """The radius of gyration along x and along y."""
        return self.sides / 12**0.5

    def modes(self, points: Array) -> Array:
        """The settlement at points of a rigid raft that sinks, and that tilts each way, with a mean square of 1."""
        return np.column_stack([np.ones(len(points)), points / self.spread])

    @property
    def stations(self) -> Array:
        """The centre, the middles of the four edges, and the four corners."""
        return np.vstack([[0, 0], _EDGES, _CORNERS]) * self.sides / 2

    @property
    def beside(self) -> Array:
        """Points at each distance of `BESIDE`, straight out from the middle of each edge in turn: +x, +y, −x, −y."""
        return (self.stations[1:5, None] + _EDGES[:, None] * np.array(BESIDE)[:, None]).reshape(-1, 2)

    def covers(self, points: Array) -> np.ndarray:
        """Whether each point lies under the raft, or on its edge."""
        return np.asarray((np.abs(points) <= self.sides / 2).all(axis=1))

    def protruding(self, points: Array, diameters: Array) -> Array:
        """For each pile, the width and the length that a raft needs to cover it, or 0 where this one's is enough."""
        needed = 2 * np.abs(points) + diameters[:, None]
        return np.asarray(needed * (needed > self.sides * (1 + 1e-6)))

    def settlement_values(self, plane: Array, stations: Array | None = None, *others: Array) -> dict[str, Any]:
        """The values of a raft whose settlement is best fitted by `modes` · `plane`.

        A flexible raft also has its settlement at the `stations`, and at `others` of its points.
        """
        stations = self.modes(self.stations) @ plane if stations is None else stations
        least = _ROUNDING * np.abs(stations).max()
        tilts = plane[1:] * (np.abs(plane[1:]) > least) / self.spread
        spans = np.linalg.norm(self.stations[:, None] - self.stations, axis=-1) + np.eye(len(stations))
        steps = np.abs(stations[:, None] - stations)
        difference = float(np.ptp(np.concatenate([stations, *others])))
        return {
            "settlement": float(plane[0]),
            "tilt_x": float(tilts[0]) + 0.0,
            "tilt_y": float(tilts[1]) + 0.0,
            "centre_settlement": float(stations[0]),
            "edge_settlement": float(stations[1:5].max()),
            "corner_settlement": float(stations[5:].max()),
            "differential_settlement": difference * bool(difference > least),
            "max_tilt": float(max(np.hypot(*tilts), (steps * (steps > least) / spans).max())),
        }

    def ground_values(self, load: float, on_soil: float, diameters: Array, beside: Array) -> dict[str, Any]:
        """The values of the ground, from the force `on_soil` and the settlement at the points `beside` the raft."""
        return {
            "raft_share": on_soil / float(load) + 0.0 if load != 0 else None,
            "contact_pressure": on_soil / self.soil_area(diameters),
            "settlements_beside": beside,
        }

    def soil_area(self, diameters: Array) -> float:
        """What the piles' heads leave of the area."""
        return self.area - float(np.pi / 4 * diameters @ diameters)
