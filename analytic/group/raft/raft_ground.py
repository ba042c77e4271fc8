"""A raft alone on the layered ground, and what it and the piles settle that ground, by the exact solution."""

from collections.abc import Sequence
from typing import Self

import numpy as np

from analytic.ground.rectangles import Bowl
from analytic.group.factors.ground_field import PileBowls, layered_kinds
from analytic.group.factors.layered_pile import LayeredPile
from cases.arrays import Array, Indices
from cases.group.case import PileGroup
from cases.group.raft_cap import RaftCap
from cases.parts.rafts.polygons import lattice
from cases.results.solution import Solution

_STRIPS = 16
"""Each way, and narrower toward the edges. They give a rigid raft's stiffness to 0.1%."""
_LEAST_RADIUS = 1e-6
"""As a share of the raft's shorter side: far inside the narrowest strip."""
_MEAN_POINTS = 3
"""Each way in a rectangle. They give the mean of its settlement under its own pressure to 1%."""
_SURFACE = np.zeros(1)


class RaftGround:
    """The raft is cut into rectangles of even pressure, with these `centres` and `areas`.

    `rigid_pressures` has a column for each of the raft's three resultants, and `flexibility` turns those into the
    movements of a rigid raft with no piles. Settlements are given at `depths`, of which the first is the surface.
    """

    def __init__(self, case: PileGroup, kinds: Sequence[LayeredPile], which: Indices, depths: Array = _SURFACE) -> None:
        cap = case.statics
        assert isinstance(cap, RaftCap)
        self.cap, self._piles, raft = cap, PileBowls(case, kinds, which, depths), cap.raft
        self.free = self._piles.free
        lines = np.outer(raft.sides / 2, -np.cos(np.linspace(0, np.pi, 2 * _STRIPS + 1)))
        self.edges = lines[:, ::2]
        self.centres = lattice(*(self.edges[:, 1:] + self.edges[:, :-1]) / 2)
        self.areas = lattice(*np.diff(self.edges)).prod(axis=1)
        reach = max(kind.distances[-1] for kind in kinds)
        self._surface = Bowl.on_surface(kinds[0].ground, depths, _LEAST_RADIUS * raft.sides.min(), reach)
        matched = lattice(*lines[:, 1::2])  # where the pressure of a rigid punch takes each strip's mean
        pressures = np.linalg.solve(self._surface.flexibility(matched, *self.edges), raft.modes(matched))
        self.flexibility = np.linalg.inv(raft.modes(self.centres).T * self.areas @ pressures)
        self.rigid_pressures = pressures @ self.flexibility

    @classmethod
    def down_to(cls, case: PileGroup, depths: Array) -> Self:
        """For a case's whole body of ground."""
        return cls(case, *layered_kinds(case), depths)

    def mean_flexibility(self) -> Array:
        """Each rectangle's mean settlement per unit force on each, by Gauss's rule."""
        sizes, (places, weights) = lattice(*np.diff(self.edges)), np.polynomial.legendre.leggauss(_MEAN_POINTS)
        shifts = zip(lattice(places, places) / 2, lattice(weights, weights).prod(axis=1) / 4, strict=True)
        table = (
            sum(w * self._surface.flexibility(self.centres + at * sizes, *self.edges) for at, w in shifts) / self.areas
        )
        return np.asarray((table + table.T) / 2)

    def on_piles(self) -> Array:
        """Each pile's settlement per unit pressure on each rectangle. By reciprocity, that is its bowl's sum there."""
        table, which = np.empty((len(self.cap.points), len(self.areas))), self._piles.which
        for kind, bowl in enumerate(self._piles.bowls):
            table[which == kind] = bowl.flexibility(self.cap.points[which == kind], *self.edges)
        return table

    def _acting(self, load: float, pile_loads: Array) -> tuple[Array, Array]:
        """The raft's pressures and the piles' loads. A rigid raft presses with what the piles leave of the load.

        The little that a flexible one puts on its piles is taken to act on the surface too.
        """
        cap = self.cap
        if cap.rigid:
            return self.rigid_pressures @ (cap.resultants(load) - cap.modes.T @ pile_loads), pile_loads
        return cap.pressures(load, self.centres, self.areas), pile_loads * (load <= 0)

    def _settlements(self, points: Array, acting: Sequence[tuple[Array, Array]]) -> Array:
        pressures, pile_loads = zip(*acting, strict=True)
        of_raft = self._surface.of_pressures(points, self.edges[0], self.edges[1], np.array(pressures))
        return np.asarray(of_raft + [self._piles.settlement(points, each) for each in pile_loads])

    def settlement(self, points: Array, load: float, pile_loads: Array, pressures: Array | None = None) -> Array:
        """The ground's elastic settlement as (point, depth), with any of its own, under any known `pressures`."""
        acting = self._acting(load, pile_loads) if pressures is None else (pressures, pile_loads)
        return np.asarray(self._settlements(points, [acting])[0])

    def settlements(self, points: Array, solutions: Sequence[Solution]) -> Array:
        """The same under each of several solutions, in little more time than one takes."""
        return self._settlements(points, [self._acting(each.load, each.values["pile_loads"]) for each in solutions])
