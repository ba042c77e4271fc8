"""The statics of a cap: how it can move, what it asks of the piles, and the most that it can carry."""

from typing import Any

import numpy as np

from cases.arrays import Array
from cases.errors import NoSolutionError
from cases.group.layout import Group
from cases.parts.case import check_load

IN_LINE = 0.01
"""Piles within this share of a diameter of one straight line stand in a row."""


class Cap:
    """A cap on piles that each carry at most `compression` downward and `tension` upward.

    `axes` are the directions in plan along which the piles spread: two, one for a row, none for one pile. The columns
    of `modes` are the pile settlements of a rigid cap that sinks, and that tilts along each axis. They are orthogonal,
    with a mean square of 1. Pile loads Q balance a load P on a rigid cap if modesᵀ Q = P · `demand`.
    """

    def __init__(self, group: Group, diameter: float, compression: float = 1.0, tension: float = 1.0) -> None:
        self.rigid, self.compression, self.tension = group.cap == "rigid", compression, tension
        self.points, self.eccentricity = group.centred(), np.array(group.eccentricity)
        principal = np.linalg.eigh(self.points.T @ self.points)[1].T
        self.axes = principal[np.abs(self.points @ principal.T).max(axis=0) > IN_LINE * diameter]
        self.spread = np.sqrt(np.mean((self.points @ self.axes.T) ** 2, axis=0))
        self.modes = np.column_stack([np.ones(group.count), self.points @ self.axes.T / self.spread])
        self.demand = np.concatenate([[1.0], self.axes @ self.eccentricity / self.spread])
        weights = np.array(group.shares or np.ones(group.count))
        self.shares = weights / weights.sum()
        self._capacity: float | None = None

    @property
    def unsupported_offset(self) -> float:
        """How far the load stands off the row, or off the only pile."""
        return float(np.linalg.norm(self.eccentricity - self.axes.T @ self.axes @ self.eccentricity))

    @property
    def capacity(self) -> float:
        """The largest load that pile loads within their limits can balance."""
        if self._capacity is None:
            central = not (self.rigid and self.demand[1:].any())
            self._capacity = self.compression / self.shares.max() if central else self._eccentric_capacity()
        return float(self._capacity)

    def _eccentric_capacity(self) -> float:
        from scipy.optimize import linprog

        levers = (self.modes - self.demand)[:, 1:].T
        limits = -self.tension / self.compression, 1.0
        best = linprog(-self.modes[:, 0], A_eq=levers, b_eq=np.zeros(len(levers)), bounds=limits, method="highs-ipm")
        if not best.success:
            raise NoSolutionError("the capacity under this eccentricity cannot be found; check group.eccentricity")
        return max(0.0, -float(best.fun)) * self.compression

    def require(self, load: float) -> None:
        """Refuse a load that the piles cannot carry."""
        check_load(load)
        if load < self.capacity * (1 - 1e-9):
            return
        message = f"the load of {load:.6g} kN is not below the capacity of {self.capacity:.5g} kN"
        if self.capacity < (total := len(self.points) * self.compression) * (1 - 1e-6):
            cause = "the eccentric load overturns the cap" if self.rigid else "the pile with the largest share fails"
            message += f", at which {cause} (the piles' capacities add up to {total:.5g} kN)"
        raise NoSolutionError(message, self.capacity)

    def imbalance(self, load: float, pile_loads: Array) -> float:
        """The share of the load that the piles miss, in force or in moment over the group's radius of gyration."""
        if self.rigid:
            return float(np.abs(self.modes.T @ pile_loads / load - self.demand).max())
        return float(np.abs(pile_loads / load - self.shares).sum())

    def values(self, pile_loads: Array, settlements: Array) -> dict[str, Any]:
        """What every method reports of a group. A tilt is the gain in settlement per metre along x or y."""
        slope = (self.modes[:, 1:].T @ settlements / len(settlements) / self.spread) @ self.axes
        slope[np.abs(slope) * np.abs(self.points).max() < 1e-12 * np.abs(settlements).max()] = 0.0  # rounding
        known = self.rigid & (np.linalg.norm(self.axes, axis=0) > 1e-6)
        return {
            "settlement": float(settlements.mean()),
            "tilt_x": float(slope[0]) if known[0] else None,
            "tilt_y": float(slope[1]) if known[1] else None,
            "max_pile_load": float(pile_loads.max()),
            "pile_loads": pile_loads,
            "pile_settlements": settlements,
        }

    def notes(self, pile_loads: Array) -> list[str]:
        """What a reader should know of these pile loads."""
        slack, count, notes = 1e-7 * self.compression, len(pile_loads), []
        yielded = (pile_loads > self.compression - slack) | (pile_loads < slack - self.tension)
        if pulled := int(np.sum(pile_loads < -slack)):
            notes.append(f"Piles in tension, held by their shafts alone: {pulled} of {count}.")
        if self.rigid and yielded.any():
            notes.append(f"Piles at their limit load: {int(yielded.sum())} of {count}.")
            if yielded.all() or np.linalg.matrix_rank(self.modes[~yielded], tol=1e-6) < len(self.demand):
                notes.append("Too few piles are below their limit to hold the cap's tilt, so the tilt is not unique.")
        return notes
