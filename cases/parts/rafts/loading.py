"""What stands on a raft, as forces at many points."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from cases.arrays import Array
from cases.parts.rafts.parts import Footprint, Support, Wall
from cases.parts.rafts.plan import Raft
from cases.parts.rafts.polygons import Quadrature, lattice

_FEWEST, _MOST = 4, 200
"""Points each way in a footprint."""


def _permanent(raft: Raft, over: Quadrature) -> Array:
    return over.areas * ((raft.pressure or 0.0) + (raft.unit_weight or 0.0) * over.thickness)


def permanent_resultants(raft: Raft) -> Array:
    """Of its weight and its even pressure, in its `modes`."""
    if not (raft.pressure or raft.unit_weight):
        return np.zeros(3)
    return _permanent(raft, over := raft.quadrature()) @ raft.modes(over.points)


def permanent_force(raft: Raft) -> float:
    return float(permanent_resultants(raft)[0])


def _shares(raft: Raft) -> tuple[list[Footprint | Wall], Array]:
    shares = np.array([each.share for each in raft.columns] + [each.share for each in raft.walls])
    return [*raft.columns, *raft.walls], shares / shares.sum()


def line_of_action(raft: Raft) -> Array:
    """Where a force acts that the columns and walls share or, with none, that is an even pressure."""
    standing, shares = _shares(raft)
    return shares @ [np.mean(each.line, axis=0) - raft.datum for each in standing] if standing else raft.centroid


def footprint(raft: Raft, standing: Footprint | Wall) -> tuple[Array, Array]:
    """Its centre, and its two sides as vectors."""
    centre, width = np.mean(standing.line, axis=0) - raft.datum, standing.width or raft.column_width
    if isinstance(standing, Footprint):
        return centre, np.diag([width, standing.length or width])
    along = np.subtract(standing.end, standing.start)
    return centre, np.array([along, along[::-1] * (-1, 1) * width / np.hypot(*along)])


def _spread(raft: Raft, standing: Footprint | Wall, spacing: float) -> Array:
    centre, sides = footprint(raft, standing)
    counts = np.ceil(np.hypot(*sides.T) / spacing).clip(_FEWEST, _MOST)
    return np.asarray(centre + lattice(*((np.arange(count) + 0.5) / count - 0.5 for count in counts)) @ sides)


def _as_couple(points: Array, weights: Array, moments: Array) -> Array:
    """Forces with no sum and these ΣQx and ΣQy, which vary as a plane over points with these weights."""
    arms = points - weights @ points / weights.sum()
    return np.asarray(weights * (arms @ np.linalg.solve(arms.T * weights @ arms, moments)))


@dataclass(frozen=True, eq=False)
class RaftLoad:
    """A `force` that the raft's columns and walls share, or else an even pressure, and `moments` that add to theirs.

    The moments are ΣQx and ΣQy, and vary that pattern as a plane. A `share` of the actions of any `supports` stands in
    place of the force, and a share of what is `permanent` adds to it.
    """

    raft: Raft
    force: float
    moments: Array = field(default_factory=lambda: np.zeros(2))
    supports: Sequence[Support] = ()
    share: float = 1.0
    permanent: float = 1.0

    @property
    def standing(self) -> tuple[Sequence[Footprint | Wall], Array]:
        """The columns and then the walls, and the force of each before any moments."""
        if self.supports:
            return self.supports, self.share * np.array([each.load for each in self.supports])
        standing, shares = _shares(self.raft)
        return standing, self.force * shares

    @property
    def total(self) -> float:
        return (
            self.force + self.share * sum(s.load for s in self.supports) + self.permanent * permanent_force(self.raft)
        )

    def forces(self, over: Quadrature, spacing: float) -> tuple[Array, Array]:
        """Points and their forces: those of a quadrature `over` the raft, and others about `spacing` apart."""
        raft, (standing, forces), permanent = self.raft, self.standing, self.permanent * _permanent(self.raft, over)
        if not standing:
            even = self.force * over.areas / over.areas.sum()
            return over.points, permanent + even + _as_couple(over.points, over.areas, self.moments)
        parts = [_spread(raft, each, spacing) for each in standing]
        points, counts = np.vstack(parts), np.array(list(map(len, parts)))
        weights = np.ones(len(parts)) if self.supports else np.abs(_shares(raft)[1])
        found = (forces / counts).repeat(counts) + _as_couple(points, (weights / counts).repeat(counts), self.moments)
        for support, part, own in zip(self.supports, parts, np.split(found, np.cumsum(counts)), strict=False):
            own += _as_couple(part, np.ones(len(part)), self.share * np.array([support.moment_y, support.moment_x]))
        return np.vstack([over.points, points]), np.append(permanent, found)
