"""A pile's cross-section: round, square, a tube or an H."""

import math
from typing import Annotated, ClassVar, Literal

from cases.schema.measures import BENDING_STIFFNESS, LENGTH, POSITIVE, Usual
from cases.schema.model import Conflicts, Model

Diameter = Annotated[float, POSITIVE, LENGTH, Usual(0.01, 15)]
WallThickness = Annotated[float, POSITIVE, LENGTH, Usual(5e-4, 1)]
BendingStiffness = Annotated[float, POSITIVE, BENDING_STIFFNESS, Usual(0.1, 1e10)]
LENGTHS = ("wall_thickness", "section_depth", "web_thickness")
"""The keys that scale with the diameter."""

_SQUARE_TORSION = 0.1406
"""J over the side to the fourth power, by Saint-Venant's series."""


class Section(Model):
    """A cross-section. The soil within an H or a tube moves with it, so both have their outline's perimeter."""

    on_request: ClassVar[tuple[str, ...]] = ("shape", "axis")

    diameter: Diameter
    """The outer diameter, a square's side, or the width of an H's flanges."""
    shape: Literal["round", "square", "tube", "h"] = "round"
    """The cross-section."""
    wall_thickness: WallThickness | None = None
    """A tube's wall or an H's flanges. It makes a round or square pile hollow."""
    section_depth: Diameter | None = None
    """Of an H."""
    web_thickness: WallThickness | None = None
    """Of an H. By default that of its flanges."""
    axis: Literal["weak", "strong"] = "weak"
    """The axis about which an H bends."""

    def conflicts(self) -> Conflicts:
        for key in ("section_depth", "web_thickness", "axis") * (self.shape != "h"):
            if key in self.model_fields_set and getattr(self, key):
                yield key, 'is for an H section; give shape = "h", or remove it'
        for key in ("wall_thickness", "web_thickness"):
            if (thickness := getattr(self, key) or 0.0) > min(self.diameter, self._depth) / 2:
                yield key, f"{thickness:g} m is more than the pile's radius; check its unit"

    @property
    def is_round(self) -> bool:
        return self.shape in ("round", "tube")

    @property
    def _depth(self) -> float:
        return self.section_depth or self.diameter

    @property
    def gross_area(self) -> float:
        """Within the outline."""
        return math.pi * self.diameter**2 / 4 if self.is_round else self.diameter * self._depth

    @property
    def perimeter(self) -> float:
        return math.pi * self.diameter if self.is_round else 2 * (self.diameter + self._depth)

    @property
    def circle(self) -> float:
        """The diameter of the circle that stands for it in elastic ground, which has its gross area."""
        return self.diameter if self.is_round else round(2 * math.sqrt(self.gross_area / math.pi), 12)

    @property
    def breadth(self) -> float:
        """The width that the soil bears on as it bends."""
        return self._depth if self.axis == "weak" else self.diameter

    @property
    def _web(self) -> tuple[float, float]:
        """An H's, between its flanges: its height and its thickness."""
        return self._depth - 2 * (self.wall_thickness or 0.0), self.web_thickness or self.wall_thickness or 0.0

    @property
    def material_area(self) -> float:
        if not (wall := self.wall_thickness):
            return self.gross_area
        if self.shape == "h":
            return 2 * self.diameter * wall + math.prod(self._web)
        return (math.pi if self.is_round else 4) * wall * (self.diameter - wall)

    @property
    def second_moment(self) -> float:
        """I, about the axis of bending."""
        width, wall = self.diameter, self.wall_thickness
        if self.shape == "h" and wall:
            height, web = self._web
            if self.axis == "weak":
                return (2 * wall * width**3 + height * web**3) / 12
            return (width * self._depth**3 - (width - web) * height**3) / 12
        bore = width - 2 * wall if wall else 0.0
        return math.pi * (width**4 - bore**4) / 64 if self.is_round else (width**4 - bore**4) / 12

    @property
    def torsion_ratio(self) -> float:
        """J over I. A hollow square's is Bredt's, and an H's is the sum of its thin plates' b t³/3."""
        width, wall = self.diameter, self.wall_thickness
        if self.is_round:
            return 2.0
        if self.shape == "h" and wall:
            height, web = self._web
            return (2 * width * wall**3 + height * web**3) / 3 / self.second_moment
        solid = _SQUARE_TORSION * width**4
        return (min(wall * (width - wall) ** 3, solid) if wall else solid) / self.second_moment
