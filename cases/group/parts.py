"""The parts of a pile-group case: its pile and layers, the piles' base, a raft, settling ground, and a load test."""

import math
from itertools import pairwise
from typing import Annotated, Self

import numpy as np
from pydantic import Field

from cases.arrays import Array
from cases.beams.case import LateralLayer
from cases.parts.movement import Movement, MovementRow
from cases.parts.pile import Pile
from cases.parts.rafts.plan import Raft
from cases.parts.sections import LENGTHS, BendingStiffness
from cases.parts.shaft import BilinearShaft, FailureRatio, HyperbolicShaft
from cases.parts.soil_shafts import AlphaShaft, BetaShaft, ConeShaft, SoilShaft
from cases.reading.envelope import loading_envelope
from cases.reading.tables.columns import Column
from cases.reading.tables.rows import Columns
from cases.schema import limits
from cases.schema.measures import (
    DISPLACEMENT,
    FORCE,
    LENGTH,
    NOT_NEGATIVE,
    POSITIVE,
    STRESS,
    Usual,
)
from cases.schema.model import Conflicts, Model

AnyShaft = HyperbolicShaft | BilinearShaft | AlphaShaft | BetaShaft | ConeShaft
Reading = tuple[Annotated[float, FORCE], Annotated[float, DISPLACEMENT, Usual(1e-6, 0.5)]]


class GroupPile(Pile):
    """A pile of a group. One of another diameter keeps the section's proportions."""

    bending_stiffness: BendingStiffness | None = None
    """EI, in place of its section's."""

    @property
    def rigidity(self) -> float:
        """EI. A section that has only an area is hollow, unless that is more than its outline's."""
        if self.bending_stiffness or not self.area:
            return self.bending_stiffness or self.modulus * self.second_moment
        share = self.area / self.gross_area
        return self.modulus * self.second_moment * share * max(2 - share, share)

    def resized(self, length: float, circle: float) -> Self:
        """A pile whose section and base have the same proportions."""
        powers = dict.fromkeys((*LENGTHS, "base_diameter"), 1) | {"area": 2, "bending_stiffness": 4}
        ratio = circle / self.circle
        section = {key: given * ratio**power for key, power in powers.items() if (given := getattr(self, key))}
        diameter = circle if self.is_round else circle * math.sqrt(math.pi / 4 / self.gross_area) * self.diameter
        if self.section_depth:
            section["section_depth"] = self.section_depth * diameter / self.diameter
        return self.model_copy(update={"length": length, "diameter": diameter, **section})


class GroupLayer(LateralLayer):
    """A layer with a modulus and, if the piles pass through it, a shaft law. Piles that bend take its p-y law too."""

    on_request = ("lateral", "p_multiplier")

    shaft: Annotated[AnyShaft, Field(discriminator="law")] | None = None
    """The law of shaft friction. Layers may mix the laws."""

    @property
    def limit_stress(self) -> float:
        """Of a plain law. Without a law it has none."""
        assert not isinstance(self.shaft, SoilShaft)
        return math.inf if self.shaft is None else self.shaft.limit_stress


class GroupTip(Model):
    """The hyperbolic law of the base."""

    limit_pressure: Annotated[float, NOT_NEGATIVE, STRESS, Usual(30, 1e5)]
    """The limit of end bearing, on the whole outline or the bell. It may be 0."""
    failure_ratio: FailureRatio = 0.9
    """Rt."""


class BearingRaft(Raft):
    """A raft in smooth contact that carries no tension. A rectangle is centred on the piles' centroid."""

    on_request = (*Raft.on_request, "bears")

    limit_pressure: Annotated[float, POSITIVE, STRESS, Usual(10, 1e5)] | None = None
    """The most that the soil under it carries. Without it that soil never fails."""
    bears: bool = True
    """With false it is a cap that bends clear of the ground."""

    def conflicts(self) -> Conflicts:
        yield from super().conflicts()
        if not (self.bears or self.thickness):
            yield "bears", "is false, which is for a cap that bends; give raft.thickness, or remove the raft"
        for key in ("limit_pressure", "subgrade_modulus") * (not self.bears):
            if getattr(self, key):
                yield key, "is of soil that the cap does not touch, as bears is false; remove one of the two"

    @property
    def bearing_limit(self) -> float:
        return (self.limit_pressure or math.inf) if self.bears else 0.0


class GroundSettlement(Movement):
    """How the ground would settle without the piles: [depth, settlement] rows. Heave is negative."""

    profile: Annotated[
        tuple[MovementRow, ...],
        Field(min_length=1, max_length=limits.READINGS),
        Columns(
            Column("depth", LENGTH),
            Column("settlement", DISPLACEMENT, ("soil settlement", "ground settlement"), ("soil movement",)),
            most=limits.READINGS,
        ),
    ]


class LoadTest(Model):
    """A lone pile's record. It may hold unloading, cycles and timed holds, in order of time."""

    curve: Annotated[
        tuple[Reading, ...],
        Field(min_length=1, max_length=limits.READINGS),
        Columns(
            Column("load", FORCE, ("q", "p", "force"), ("axial load", "vertical load")),
            Column("settlement", DISPLACEMENT),
            most=limits.READINGS,
        ),
    ]
    """Rows of [load, settlement], or a file. Rows of an uplift test are negative in both."""

    def conflicts(self) -> Conflicts:
        for before, after in pairwise(self.readings().tolist()):
            if not (after[0] > before[0] and after[1] > before[1]):
                rows = " to ".join(f"[{load:g} kN, {settlement:g} m]" for load, settlement in (before, after))
                mend = "give totals, positive downward and from 0 at no load, and remove a row that does not move"
                yield "curve", f"must rise in both load and settlement on first loading, but goes from {rows}; {mend}"
                return
        if self.readings()[-1, 0] <= 0:
            yield "curve", "has no downward load; add the rows of a compression test"

    @property
    def envelope(self) -> list[tuple[float, float]]:
        """The rows of first loading. A pull that only takes back earlier settlement is not among them."""
        rows = [self.curve[index] for index in loading_envelope(*zip(*self.curve, strict=True))]
        return [(load, settlement) for load, settlement in rows if not load < 0 < settlement]

    def readings(self) -> Array:
        """The envelope in order of load, with the origin among its rows."""
        return np.array(sorted({(0.0, 0.0), *self.envelope}))
