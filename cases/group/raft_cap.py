"""The statics of a cap that bears on the ground."""

from typing import Any

import numpy as np

from cases.arrays import Array
from cases.errors import NoSolutionError
from cases.group.cap import Cap, most_balanced
from cases.group.layout import Group
from cases.group.parts import BearingRaft
from cases.parts.loads import check_load
from cases.parts.rafts.loading import line_of_action, permanent_resultants

_BEARING_POINTS = 32
"""Each way. For the capacity the contact acts at the middles of these cells, which errs low by under 1/32."""
_MOST_ITERATIONS = 100
"""Each lifts about a third of what is still to lift of a flexible raft."""


class RaftCap(Cap):
    """The cap's `modes` and `resultants` are those of the raft's plan, whatever the layout of the piles.

    A rigid raft shares the load out by stiffness. A perfectly flexible one passes each part of it straight down, so
    statics alone gives its pressure. One that bends has the statics of a rigid one, with `permanent` resultants too.
    If the load cases are `supported` on columns of their own, they count from the piles' centroid.
    """

    def __init__(
        self,
        group: Group,
        raft: BearingRaft,
        diameters: Array,
        compression: Array | float = 1.0,
        tension: Array | float = 1.0,
        settling: bool = False,
        *,
        supported: bool = False,
    ) -> None:
        super().__init__(group, float(diameters.max()), compression, tension, settling)
        self.raft, self.diameters, self.head_areas = raft, diameters, np.pi / 4 * diameters**2
        self.axes, self.spread, self.modes = np.eye(2), raft.spread, raft.modes(self.points)
        self.demand = raft.modes((self.eccentricity + (0.0 if supported else line_of_action(raft)))[None])[0]
        self.permanent = permanent_resultants(raft)
        self.limit_pressure, self.soil_share = raft.bearing_limit, raft.soil_area(diameters) / raft.area
        along = (np.arange(_BEARING_POINTS) + 0.5) / _BEARING_POINTS - 0.5
        cells = np.stack(np.meshgrid(along, along), axis=-1).reshape(-1, 2) * raft.sides
        self._cells = raft.modes(cells[raft.covers(cells)])

    def resultants(self, load: float) -> Array:
        """The force, and each moment over the raft's radius of gyration."""
        return self._as_rigid(load)

    def by_statics(self, load: float) -> Array:
        """The load over the number of piles, raised as the pressure P/A + M x/I is at each corner of the raft."""
        return np.asarray(self.raft.modes(self.raft.stations[5:]) @ self.resultants(load) / len(self.points))

    def _lifted(self, resultants: Array) -> Array | None:
        """The pile loads of a flexible raft that is pulled clear of the ground, or None if no such loads balance."""
        loads = np.asarray(np.linalg.lstsq(self.modes.T, resultants, rcond=1e-9)[0], dtype=float)
        return loads if np.allclose(self.modes.T @ loads, resultants, 0, 1e-9 * np.abs(resultants).max()) else None

    def pressures(self, load: float, points: Array, areas: Array) -> Array:
        """On these parts of a flexible raft, as a plane with no tension. In uplift there are none."""
        if load <= 0:
            return np.zeros(len(areas))
        modes = self.raft.modes(points)
        if (plane := _plane_of_pressure(modes, areas, self.resultants(load))) is None:
            raise NoSolutionError("the load stands too near the edge of the flexible raft; check its moments")
        if (pressures := (modes @ plane).clip(0))[areas > 0].max() > self.limit_pressure:
            raise NoSolutionError("the flexible raft's pressure passes raft.limit_pressure")
        return np.asarray(pressures)

    def flexible_loads(self, load: float, points: Array, areas: Array) -> tuple[Array, Array]:
        """The load on each pile's head, and on these `areas` of soil, under a flexible raft."""
        areas = np.append(self.head_areas, areas)
        forces = areas * self.pressures(load, np.vstack([self.points, points]), areas)
        on_heads, on_soil = np.split(forces, [len(self.points)])
        lifted = self._lifted(self.resultants(load)) if load <= 0 else None
        return on_heads if lifted is None else lifted, on_soil

    def hanging(self, heads: Array) -> dict[str, Any]:
        """The settlements of a flexible raft that hangs on its piles. It has no shape, so their plane stands for it."""
        plane = np.asarray(np.linalg.lstsq(self.modes, heads, rcond=1e-9)[0], dtype=float)
        return self.raft.settlement_values(plane, None, heads)

    def at_stations(self, ground: Array, heads: Array) -> Array:
        """A flexible raft's settlement at its stations: that of the `ground` there, or of a head that it rests on."""
        on_head = np.linalg.norm(self.raft.stations[:, None] - self.points, axis=-1) <= self.diameters / 2
        return np.where(on_head.any(axis=1), heads[on_head.argmax(axis=1)], ground)

    def factor_with(self, bearing: Array, resultants: Array) -> float:
        """The largest multiple of `resultants` that a rigid raft carries, if it bears at points with these modes."""
        (compression, tension), count = self._limits, len(bearing)
        soil = np.full(count, self.limit_pressure * self.raft.area * self.soil_share / count)
        limits = np.append(compression, soil), np.append(tension, np.zeros(count))
        return most_balanced(np.vstack([self.modes, bearing]), *limits, resultants, self.permanent)

    def _most_along(self, resultants: Array) -> float:
        if self.rigid:
            return self.factor_with(self._cells, resultants)
        if resultants[0] <= 0:
            return 0.0 if (loads := self._lifted(resultants)) is None else self._until_one_fails(loads)
        count = len(self._cells)
        areas = np.append(self.head_areas, np.full(count, self.raft.area * self.soil_share / count))
        plane = _plane_of_pressure(np.vstack([self.modes, self._cells]), areas, resultants)
        return 0.0 if plane is None else self.limit_pressure / (self.raft.modes(self.raft.stations) @ plane).max()

    def require(self, load: float) -> None:
        """Refuse a load that the raft and its piles cannot carry."""
        check_load(load)
        if (factor := self.load_factor(load)) * (1 - 1e-9) > 1:
            return
        if self.rigid or load <= 0:
            message = f"the raft and its piles carry only {factor:.1%} of this load"
        elif factor:
            message = f"the flexible raft's pressure reaches raft.limit_pressure at {factor:.1%} of this load"
        else:
            message = "the load stands outside the flexible raft, which cannot pass it to the piles; check its moments"
        raise NoSolutionError(message, factor * load)

    def imbalance(self, load: float, pile_loads: Array, on_soil: Array | float = 0.0) -> float:
        """As for a cap that is clear of the ground, with the resultants of the contact `on_soil`."""
        missed = self.modes.T @ pile_loads + on_soil - self.resultants(load) - self.permanent
        return float(np.abs(missed).max()) / max(self._size(load), float(self.permanent[0]))

    def contact_notes(self, pile_loads: Array, modes: Array, pressures: Array, areas: Array | None = None) -> list[str]:
        """The notes on the piles, and on the `pressures` over parts of the raft with these `modes` and any `areas`."""
        if not self.raft.bears:
            return self.notes(pile_loads)
        lifted, failed = pressures <= 0, pressures >= self.limit_pressure * (1 - 1e-9)
        notes = self.notes(pile_loads, modes[~lifted & ~failed])
        shares = np.average([lifted, failed], axis=1, weights=areas)
        parts = zip(shares, ("is clear of the ground", "is at its limit pressure"), strict=True)
        return notes + [f"{share:.0%} of the raft {state}." for share, state in parts if share >= 0.01]


def _plane_of_pressure(modes: Array, areas: Array, resultants: Array) -> Array | None:
    """c such that the pressure `modes` · c, with none where that is negative, balances the `resultants`.

    Newton's method: each step balances them on the area that bears after the last. None if too little is left.
    """
    bearing = np.ones(len(areas), dtype=bool)
    for _ in range(_MOST_ITERATIONS):
        inertia = modes.T * (areas * bearing) @ modes
        if np.linalg.matrix_rank(inertia, rtol=1e-9) < len(inertia):
            break
        plane = np.asarray(np.linalg.solve(inertia, resultants), dtype=float)
        pressure = modes @ plane
        if not ((pressure > 0) != bearing)[np.abs(pressure) > 1e-12 * pressure.max()].any():
            return plane
        bearing = pressure > 0
    return None
