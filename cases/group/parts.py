"""The parts of a pile-group case: its layers, the base of its piles, a raft, settling ground, and a load test."""

from itertools import pairwise
from typing import Annotated

import numpy as np
from pydantic import Field

from cases.arrays import Array
from cases.parts.ground import Layer
from cases.parts.movement import Movement, MovementRow
from cases.parts.raft import Raft
from cases.parts.shaft import BilinearShaft, FailureRatio, HyperbolicShaft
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

Reading = tuple[Annotated[float, FORCE], Annotated[float, DISPLACEMENT, Usual(1e-6, 0.5)]]


class GroupLayer(Layer):
    """A layer with a modulus and, if the piles pass through it, a shaft law."""

    shaft: Annotated[HyperbolicShaft | BilinearShaft, Field(discriminator="law")] | None = None

    @property
    def bears(self) -> bool:
        """Whether the shaft carries anything in this layer."""
        return self.shaft is not None and (self.shaft.law == "bilinear" or self.shaft.limit_stress > 0)


class GroupTip(Model):
    """The hyperbolic law of the base. `limit_pressure` acts on the full circle of the pile's diameter."""

    limit_pressure: Annotated[float, NOT_NEGATIVE, STRESS, Usual(30, 1e5)]
    failure_ratio: FailureRatio = 0.9


class BearingRaft(Raft):
    """A cap that bears on the ground, centred on the piles' centroid, with its `width` along x.

    The contact is smooth, carries no tension, and carries at most any `limit_pressure`.
    """

    limit_pressure: Annotated[float, POSITIVE, STRESS, Usual(10, 1e5)] | None = None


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
    """A lone pile's record, as rows of [load, settlement]. Rows of an uplift test are negative in both.

    It may hold unloading, cycles and timed holds, in order of time. Its loading envelope is the pile's curve.
    """

    curve: Annotated[
        tuple[Reading, ...],
        Field(min_length=1, max_length=limits.READINGS),
        Columns(
            Column("load", FORCE, ("q", "p", "force"), ("axial load", "vertical load")),
            Column("settlement", DISPLACEMENT),
            most=limits.READINGS,
        ),
    ]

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
