"""A round elastic pile."""

import math
from typing import Annotated

from cases.schema.measures import AREA, LENGTH, MODULUS, POSITIVE, Depth, Poisson, Usual
from cases.schema.model import Conflicts, Model

Diameter = Annotated[float, POSITIVE, LENGTH, Usual(0.01, 15)]
PileLength = Annotated[float, POSITIVE, LENGTH, Usual(0.2, 200)]
HeadDepth = Annotated[Depth, Usual(0.05, 60)]
"""How far the head lies below the surface from which the layers start. The soil above it is taken as dug away."""
PileModulus = Annotated[float, POSITIVE, MODULUS, Usual(1e5, 3e8)]


class Pile(Model):
    """An axially loaded pile. Its shaft's perimeter comes from `diameter`; `area` defaults to the circle's."""

    diameter: Diameter
    length: PileLength
    modulus: PileModulus
    area: Annotated[float, POSITIVE, AREA, Usual(1e-5, 200)] | None = None
    poisson: Poisson = 0.2
    head_depth: HeadDepth = 0.0

    def conflicts(self) -> Conflicts:
        if self.area is not None and self.area > 2 * self.diameter**2:
            yield "area", f"{self.area:g} m^2 cannot belong to a pile {self.diameter:g} m across; check both units"

    @property
    def section_area(self) -> float:
        return self.area or math.pi * self.diameter**2 / 4

    @property
    def perimeter(self) -> float:
        return math.pi * self.diameter
