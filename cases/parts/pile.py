"""An elastic pile under axial load: its section, its base, and how it was put in."""

import math
from collections.abc import Iterator
from typing import Annotated, ClassVar, Literal

from pydantic import StrictBool

from cases.parts.sections import Diameter, Section
from cases.schema.measures import AREA, LENGTH, MODULUS, POSITIVE, Depth, Poisson, Usual
from cases.schema.model import Conflicts, Model

PileLength = Annotated[float, POSITIVE, LENGTH, Usual(0.2, 200)]
HeadDepth = Annotated[Depth, Usual(0.05, 60)]
"""How far the head lies below the surface from which the layers start. The soil above it is taken as dug away."""
PileModulus = Annotated[float, POSITIVE, MODULUS, Usual(1e5, 3e8)]

WIDEST_BELL = 4.0
"""In diameters. Tools ream to about three, so a larger one has the wrong unit."""


class Installed(Model):
    """What only a pile's axial resistance depends on."""

    installation: Literal["driven", "bored"] = "bored"
    """Chooses the default factors of the `alpha`, `beta` and `cpt` laws."""
    base_diameter: Diameter | None = None
    """Of a bell (an under-ream), up to four diameters."""
    closed_end: StrictBool = False
    """Whether a tube's end is closed."""


class Pile(Installed, Section):
    """A pile that carries axial force."""

    alternatives = ("area", "wall_thickness")
    on_request: ClassVar[tuple[str, ...]] = (*Section.on_request, "installation", "closed_end")

    length: PileLength
    """In the ground, along the axis."""
    modulus: PileModulus
    """Young's modulus of its material."""
    area: Annotated[float, POSITIVE, AREA, Usual(1e-5, 200)] | None = None
    """The area that carries axial force, in place of its section's. Shaft and base still use the diameter."""
    poisson: Poisson = 0.2
    """Poisson's ratio of its material."""
    head_depth: HeadDepth = 0.0
    """The depth of a buried head. The soil above it is taken as dug away."""

    def conflicts(self) -> Conflicts:
        yield from super().conflicts()
        yield from self.one_of(*self.alternatives, required=False)
        if self.area is not None and self.area > (2 * self.diameter**2 if self.shape == "round" else self.gross_area):
            yield "area", f"{self.area:g} m^2 cannot belong to a pile {self.diameter:g} m across; check both units"
        if self.shape in ("tube", "h") and not (self.area or self.wall_thickness):
            yield "wall_thickness", f'is missing; a pile of shape "{self.shape}" needs it, or its area'
        if self.base_diameter and not self.circle <= self.base_diameter <= WIDEST_BELL * self.circle:
            span = f"{self.circle:.4g} and {WIDEST_BELL * self.circle:.4g} m"
            yield "base_diameter", f"must be between {span} for this shaft; check its unit"

    @property
    def section_area(self) -> float:
        return self.area or self.material_area

    @property
    def axial_stiffness(self) -> float:
        """EA."""
        return self.modulus * (self.area or self.material_area)

    @property
    def base_circle(self) -> float:
        """The diameter of the circle that stands for the base."""
        return self.base_diameter or self.circle

    @property
    def base_area(self) -> float:
        return math.pi * (self.base_diameter / 2) ** 2 if self.base_diameter else self.gross_area

    @property
    def is_hollow(self) -> bool:
        """Whether its material leaves a part of its outline empty. A bare `area` does not say so."""
        return bool(self.wall_thickness) or self.shape in ("tube", "h")

    @property
    def bore(self) -> float:
        """The diameter of the circle of soil that enters the base as the pile goes in."""
        if not self.is_hollow or self.closed_end or self.base_diameter:
            return 0.0
        return self.circle * math.sqrt(max(1 - (self.area or self.material_area) / self.gross_area, 0.0))

    def assumptions(self) -> Iterator[str]:
        """How a section that is no plain circle is taken."""
        if not self.is_round:
            yield (
                f"Friction acts on the outline's perimeter of {self.perimeter:.4g} m. In elastic ground the pile is "
                f"a circle of the outline's area, {self.circle:.4g} m across."
            )
        if self.base_diameter:
            yield "The bell is a disc at the tip. It adds nothing in tension."
