"""The parts of a lateral case: the pile, its row, and what moves the soil."""

from itertools import pairwise
from typing import Annotated, ClassVar

from pydantic import Field

from cases.beams.py_table import MOST_ROWS, ROW_COUNT
from cases.parts.movement import Movement, MovementRow
from cases.parts.pile import HeadDepth, Installed, PileLength, PileModulus
from cases.parts.sections import BendingStiffness, Section
from cases.reading.tables.columns import Column
from cases.reading.tables.rows import Columns
from cases.schema.measures import (
    DISPLACEMENT,
    LENGTH,
    LINE_LOAD,
    NOT_NEGATIVE,
    NUMBER,
    ONE_OR_TWO,
    POSITIVE,
    STRESS,
    Depth,
    Usual,
)
from cases.schema.model import Conflicts, Model

MOST_SECTIONS, MOST_PILES = 100, 2_000
SHORTEST_SECTION = 1e-3
"""As a share of the whole pile. A shorter beam element would drown its neighbours' stiffness in rounding."""

AxialGradient = Annotated[float, LINE_LOAD, Usual(0.01, 5e3)]
PlanLength = Annotated[float, POSITIVE, LENGTH, Usual(0.05, 2e3)]


class CrossSection(Section):
    """A section of one modulus, or any with a given EI."""

    alternatives: ClassVar = ("modulus", "bending_stiffness")

    modulus: PileModulus | None = None
    """Young's modulus of its material."""
    bending_stiffness: BendingStiffness | None = None
    """EI, in place of the modulus and the wall."""

    def conflicts(self) -> Conflicts:
        yield from self.one_of("modulus", "bending_stiffness")
        if self.wall_thickness and self.bending_stiffness:
            yield "wall_thickness", "is not used with bending_stiffness; remove it, or give modulus instead"
            return
        yield from super().conflicts()
        if self.shape in ("tube", "h") and not (self.wall_thickness or self.bending_stiffness):
            yield "wall_thickness", f'is missing; a pile of shape "{self.shape}" needs it, or its bending_stiffness'

    @property
    def rigidity(self) -> float:
        """EI, as given or from the section."""
        return self.bending_stiffness or (self.modulus or 0.0) * self.second_moment


class LowerSection(CrossSection):
    """The section from the depth `top` down to the next one. It takes nothing over from the section above."""

    top: Annotated[float, LENGTH]
    """The depth at which it starts."""


class BeamPile(Installed, CrossSection):
    """A pile that bends, with the section at its head."""

    on_request: ClassVar[tuple[str, ...]] = (*Section.on_request, "installation", "closed_end")

    length: PileLength
    """In the ground."""
    free_length: Annotated[Depth, Usual(0.01, 100)] = 0.0
    """Above the ground."""
    free_load: Annotated[tuple[Annotated[float, LINE_LOAD, Usual(1e-3, 5e3)], ...], *ONE_OR_TWO] | None = None
    """Load per metre on the free length: one value, or [head, ground]."""
    axial_gradient: AxialGradient = 0.0
    """The gain in compression per metre downward, below the ground."""
    free_axial_gradient: AxialGradient = 0.0
    """The same above the ground."""
    sections: Annotated[tuple[LowerSection, ...], Field(max_length=MOST_SECTIONS)] = ()
    """Changes of section further down."""
    head_depth: HeadDepth = 0.0
    """The depth of a buried head. The soil above it is taken as dug away."""
    roughness: Annotated[float, Field(ge=0, le=1), NUMBER] = 1.0
    """In a plan section or a 3D solid, the share of the soil's c and tan φ that the shaft has."""

    @property
    def total_length(self) -> float:
        return self.free_length + self.length

    @property
    def joints(self) -> list[float]:
        """The depths of the head, of each change of section, and of the toe."""
        return [0.0 - self.free_length, *(section.top for section in self.sections), self.length]

    def conflicts(self) -> Conflicts:
        yield from super().conflicts()
        if not self.free_length and (any(self.free_load or ()) or self.free_axial_gradient):
            name = "free_axial_gradient" if self.free_axial_gradient else "free_load"
            yield name, "acts above the ground, where there is no pile; give free_length, or remove it"
        if self.head_depth and self.free_length:
            yield "head_depth", "puts the head below the ground, and free_length puts it above; give one of them"
        joints, gap = self.joints, SHORTEST_SECTION * self.total_length
        for index, (above, top) in enumerate(pairwise(joints[:-1])):
            if not above + gap <= top <= self.length - gap:
                span = f"{above + gap:.6g} and {self.length - gap:.6g} m"
                yield f"sections[{index}].top", f"must be between {span}; list the sections from the top down"


class Row(Model):
    """The row that the pile stands in, along the surcharge's edge."""

    spacing: Annotated[float, POSITIVE, LENGTH, Usual(0.05, 20)]
    """From centre to centre."""
    count: Annotated[int, Field(ge=1, le=MOST_PILES, strict=True)] | None = None
    """For the continuum, with the pile in the middle. 1 is a lone pile, and by default the row is endless."""


class Surcharge(Model):
    """A fill beside a row of piles: a strip or, with a `length`, a rectangle."""

    distance: Annotated[Depth, Usual(0.01, 200)]
    """From the row to the near edge."""
    width: PlanLength
    """From the near edge to the far one."""
    pressure: Annotated[tuple[Annotated[float, NOT_NEGATIVE, STRESS, Usual(1, 2e3)], ...], *ONE_OR_TWO]
    """One value, or [near, far]."""
    length: PlanLength | None = None
    """Along the row. By default it is endless."""
    offset: Annotated[float, LENGTH, Usual(0.01, 1e3)] = 0.0
    """Of its centre from the pile, along the row."""

    def conflicts(self) -> Conflicts:
        if self.offset and self.length is None:
            yield "offset", "means nothing for an endless strip; give a length, or remove it"


class SoilMovement(Movement):
    """How the ground would move sideways without the pile: [depth, displacement] rows."""

    profile: Annotated[
        tuple[MovementRow, ...],
        ROW_COUNT,
        Columns(
            Column("depth", LENGTH),
            Column(
                "displacement",
                DISPLACEMENT,
                ("movement", "soil movement", "y"),
                ("soil displacement", "ground movement"),
            ),
            most=MOST_ROWS,
        ),
    ]
