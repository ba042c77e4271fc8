"""From a structural model's axes and supports to actions on the cap, about the piles' centroid."""

from collections.abc import Mapping
from typing import Literal

from cases.parts.positions import Coordinate
from cases.schema.model import Conflicts, Model

Axes = Literal["z-up", "z-down", "y-up"]
Actions = dict[str, float]

COMPONENT_OF: Mapping[str | None, Mapping[str, str]] = {
    "z-up": {"load": "-fz", "force_x": "fx", "force_y": "fy", "moment_x": "-mx", "moment_y": "my", "torsion": "mz"},
    "z-down": {"load": "fz", "force_x": "fx", "force_y": "fy", "moment_x": "mx", "moment_y": "-my", "torsion": "mz"},
    "y-up": {"load": "-fy", "force_x": "fx", "force_y": "-fz", "moment_x": "-mx", "moment_y": "-mz", "torsion": "my"},
    None: {"load": "fz", "force_x": "fx", "force_y": "fy", "moment_x": "mx", "moment_y": "my", "torsion": "mz"},
}
"""Each input from the components of an action on the foundation, in right-handed axes.

With z up, a load Q at (x, y) is Fz = −Q, and M = r × F gives Mx = −Q y and My = Q x. The case's moment_x is Q y and its
moment_y is Q x. With z down, Fz = Q turns both signs. With y up, the axes (X, −Z, Y) are a set with z up. Without axes,
each number is taken as it stands.
"""


class Frame(Model):
    """What a case states of a load table's axes, beside `file`."""

    axes: Axes | None = None
    reactions: bool = False
    origin: tuple[Coordinate, Coordinate] | None = None

    def conflicts(self) -> Conflicts:
        if self.reactions and not self.axes:
            yield "axes", 'is missing, and reactions need it; add axes = "z-up", "z-down" or "y-up"'

    def component(self, name: str) -> tuple[str, float]:
        """The table's component that gives an input, and its sign. A reaction is the opposite of an action."""
        given = COMPONENT_OF[self.axes][name]
        return given.lstrip("-"), -1.0 if given.startswith("-") != self.reactions else 1.0

    def in_plan(self, row: Mapping[str, float]) -> tuple[float, float] | None:
        """A support's place in the piles' coordinates, if its row gives it."""
        across, sign = ("z", -1.0) if self.axes == "y-up" else ("y", 1.0)
        return (row["x"], sign * row[across] + 0.0) if row.keys() >= {"x", across} else None


def moved(actions: Actions, x: float, y: float) -> Actions:
    """Actions that stand at (x, y) from a point, as actions about that point."""
    load, force_x, force_y = (actions.get(name, 0.0) for name in ("load", "force_x", "force_y"))
    levers = {"moment_x": load * y, "moment_y": load * x, "torsion": force_y * x - force_x * y}
    return actions | {name: actions.get(name, 0.0) + moment for name, moment in levers.items()}
