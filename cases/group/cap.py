"""The statics of a cap: how it can move, what it asks of the piles, and the most that it can carry."""

import hashlib
import pickle
from functools import lru_cache
from typing import Any

import numpy as np
lazy from scipy.optimize import linprog

from cases.arrays import Array
from cases.errors import NoSolutionError
from cases.group.layout import Group
from cases.parts.loads import NamedLoad, check_load
from cases.parts.rafts.quantities import pile_values

IN_LINE = 0.01
"""Piles within this share of a diameter of one straight line stand in a row."""
_LEAST_LOAD = 0.01
"""Of one pile's capacity. In settling ground a load may be nothing, and is then balanced to a share of this."""
_SLACK = 1e-7
"""Of a pile's capacity. A load within this of a limit, or of none, is there but for rounding."""
AXIAL_ONLY = (
    "The piles carry axial force alone here, which leaves out the horizontal loads, the torsion and all bending."
)
_INFEASIBLE, _UNBOUNDED = 2, 3
"""The status of a linear program for a raft that cannot carry its own weight, and for one with no limit pressure."""
_REMEMBERED = 10_000
"""Capacities: more than a case has load cases."""


def moments(load: float) -> Array:
    """ΣQx and ΣQy, as a load case's moments ask them of the pile loads Q."""
    return np.array([load.moment_y, load.moment_x]) if isinstance(load, NamedLoad) else np.zeros(2)


def most_balanced(
    modes: Array, compression: Array, tension: Array, resultants: Array, fixed: Array | float = 0.0
) -> float:
    """The largest multiple of `resultants` that forces within their limits balance, beside any that are `fixed`.

    Every method and every mesh asks this of every load, so the answers are remembered.
    """
    inputs = modes, compression, tension, resultants, fixed
    if not (known := _answer_to(hashlib.sha256(pickle.dumps(list(map(np.ascontiguousarray, inputs)))).digest())):
        known.append(_by_linear_programming(*inputs))
    return known[0]


@lru_cache(maxsize=_REMEMBERED)
def _answer_to(digest: bytes) -> list[float]:
    """A place for it, which is empty at first."""
    return []


def _by_linear_programming(
    modes: Array, compression: Array, tension: Array, resultants: Array, fixed: Array | float
) -> float:
    # The unknowns are the forces and the factor, all over the largest limit.
    scale = compression[np.isfinite(compression)].max() or 1.0
    bounds = np.vstack([np.column_stack([-tension, compression]) / scale, [0, np.inf]])
    balance, cost = np.column_stack([modes.T, -resultants]), np.append(np.zeros(len(modes)), -1.0)
    best = linprog(cost, A_eq=balance, b_eq=np.zeros(len(balance)) + fixed / scale, bounds=bounds, method="highs-ipm")
    if best.status == _UNBOUNDED:
        return np.inf
    if best.status == _INFEASIBLE:
        return 0.0
    if not best.success:
        raise NoSolutionError("the capacity under this load cannot be found; check its eccentricity and moments")
    return max(0.0, -float(best.fun)) * float(scale)


class Cap:
    """A cap on piles that carry at most `compression` downward and `tension` upward: one number, or one for each pile.

    `axes` are the directions in plan along which the piles spread: two, one for a row, none for one pile. The columns
    of `modes` are the pile settlements of a rigid cap that sinks, and that tilts along each axis. They are orthogonal,
    with a mean square of 1. Pile loads Q balance a load on a rigid cap if modesᵀ Q = `resultants(load)`, which for a
    plain force P is P · `demand`.
    """

    leaves_out_bending = False
    """Whether the case's piles bend, which a method that stands on this cap does not see."""

    most_by_the_ground = np.inf
    """The downward force at which the ground itself fails. No elastic method feels it, but each reports it."""

    def __init__(
        self,
        group: Group,
        diameter: float,
        compression: Array | float = 1.0,
        tension: Array | float = 1.0,
        settling: bool = False,
    ) -> None:
        self.rigid, self.compression, self.tension = group.cap == "rigid", compression, tension
        self.points, self.eccentricity = group.centred(), np.array(group.eccentricity)
        principal = np.linalg.eigh(self.points.T @ self.points)[1].T
        self.axes = principal[np.abs(self.points @ principal.T).max(axis=0) > IN_LINE * diameter]
        self.spread = np.sqrt(np.mean((self.points @ self.axes.T) ** 2, axis=0))
        self.modes = np.column_stack([np.ones(group.count), self.points @ self.axes.T / self.spread])
        self.demand = np.concatenate([[1.0], self.axes @ self.eccentricity / self.spread])
        weights = np.array(group.shares or np.ones(group.count))
        self.shares = weights / weights.sum()
        self._limits = np.broadcast_to(compression, group.count), np.broadcast_to(tension, group.count)
        self._factors: dict[bytes, float] = {}
        self.most_drag = float(np.max(compression)) * settling
        """A bound on the force that `settling` ground puts into a pile, whatever the load on the cap."""
        self.least_load = _LEAST_LOAD * self.most_drag

    def unsupported(self, offset: Array) -> float:
        """The part of an offset in plan that stands off the row, or off the only pile."""
        return float(np.linalg.norm(offset - self.axes.T @ self.axes @ offset))

    def resultants(self, load: float) -> Array:
        """The force, and each moment over the piles' radius of gyration. For a flexible cap, each pile's load."""
        return self._as_rigid(load) if self.rigid else float(load) * self.shares

    def _as_rigid(self, load: float) -> Array:
        return float(load) * self.demand + np.append(0.0, self.axes @ moments(load) / self.spread)

    def by_statics(self, load: float) -> Array:
        """The loads on equal piles that do not interact: P/n + M x/Σx²."""
        return self.modes @ self.resultants(load) / len(self.modes) if self.rigid else self.resultants(load)

    @property
    def capacity(self) -> float:
        """The largest downward force that pile loads within their limits can balance."""
        return self.load_factor(1.0)

    def load_factor(self, load: float) -> float:
        """The most by which a load may be multiplied, with its moments, while pile loads within limits balance it."""
        if not (size := float(np.abs(resultants := self.resultants(load)).max())):
            return np.inf
        direction = resultants / size if isinstance(load, NamedLoad) else self.resultants(1.0)
        if (key := direction.tobytes()) not in self._factors:
            self._factors[key] = self._most_along(direction)
        return self._factors[key] / (size if isinstance(load, NamedLoad) else load)

    def _until_one_fails(self, pile_loads: Array) -> float:
        """The multiple of these loads that brings the first pile to its limit."""
        (compression, tension), loaded = self._limits, pile_loads != 0
        return float(np.min(np.where(pile_loads > 0, compression, -tension)[loaded] / pile_loads[loaded]))

    def _most_along(self, resultants: Array) -> float:
        if not self.rigid:
            return self._until_one_fails(resultants)
        compression, tension = self._limits
        if not (resultants[1:].any() or np.ptp(compression) or np.ptp(tension)):
            return float((compression if resultants[0] > 0 else -tension).sum() / resultants[0])
        return most_balanced(self.modes, compression, tension, resultants)

    def require(self, load: float) -> None:
        """Refuse a load that the piles cannot carry."""
        check_load(load)
        if (factor := self.load_factor(load)) * (1 - 1e-9) > 1:
            return
        if moments(load).any():
            raise NoSolutionError(f"the piles carry only {factor:.1%} of this force with its moments", factor * load)
        capacity, total = abs(factor * load), float(self._limits[int(load < 0)].sum())
        kind = "uplift" if load < 0 else "load"
        message = f"the {kind} of {abs(load):.6g} kN is not below the capacity of {capacity:.5g} kN"
        if capacity < total * (1 - 1e-6):
            cause = "the eccentric load overturns the cap" if self.rigid else "the pile with the largest share fails"
            message += f", at which {cause} (the piles' capacities add up to {total:.5g} kN)"
        raise NoSolutionError(message, factor * load)

    def reserve(self, load: float) -> dict[str, float | None]:
        """The force at which the load, raised with its moments, fails, and the share of that which it uses."""
        factor = min(self.load_factor(load), self.most_by_the_ground / load if load > 0 else np.inf)
        capacity = (
            (factor * load if load else None)
            if isinstance(load, NamedLoad)
            else min(self.capacity, self.most_by_the_ground)
        )
        return {"capacity": capacity if factor < np.inf else None, "utilisation": 1 / factor}

    def imbalance(self, load: float, pile_loads: Array) -> float:
        """The share of the load that the piles miss, in force or in moment over the group's radius of gyration.

        A moment, or `least_load`, is the measure where it is larger than the force.
        """
        missed = (self.modes.T @ pile_loads if self.rigid else pile_loads) - self.resultants(load)
        return float(np.abs(missed).max() if self.rigid else np.abs(missed).sum()) / self._size(load)

    def _size(self, load: float) -> float:
        moment = float(np.abs(self.resultants(load) - self.resultants(float(load))).max())
        return max(abs(load), moment, self.least_load) or 1.0

    def values(self, pile_loads: Array, settlements: Array) -> dict[str, Any]:
        """What every method reports of a group. A tilt is the gain in settlement per metre along x or y."""
        slope = (self.modes[:, 1:].T @ settlements / len(settlements) / self.spread) @ self.axes
        slope[np.abs(slope) * np.abs(self.points).max() < 1e-12 * np.abs(settlements).max()] = 0.0  # rounding
        known = self.rigid & (np.linalg.norm(self.axes, axis=0) > 1e-6)
        return {
            "settlement": float(settlements.mean()),
            "tilt_x": float(slope[0]) if known[0] else None,
            "tilt_y": float(slope[1]) if known[1] else None,
            **pile_values(pile_loads, settlements),
        }

    def _at_limit(self, pile_loads: Array) -> Array:
        slack = _SLACK * self.compression
        return np.asarray((pile_loads > self.compression - slack) | (pile_loads < slack - self.tension))

    def loads_notes(self, pile_loads: Array) -> list[str]:
        """How many piles are in tension, and how many at their limit."""
        count, notes = len(pile_loads), []
        if pulled := int(np.sum(pile_loads < -_SLACK * self.compression)):
            notes.append(f"Piles in tension, held by their shafts alone: {pulled} of {count}.")
        if self.rigid and (yielded := int(self._at_limit(pile_loads).sum())):
            notes.append(f"Piles at their limit load: {yielded} of {count}.")
        return notes

    def is_held(self, pile_loads: Array, bearing: Array | None = None) -> bool:
        """Whether the cap has only one position. `bearing` has the modes of soil that can take more or less."""
        of_piles = self.modes[np.logical_not(self._at_limit(pile_loads))]
        holding = of_piles if bearing is None else np.vstack([of_piles, bearing])
        return not self.rigid or bool(len(holding) and np.linalg.matrix_rank(holding, tol=1e-6) == len(self.demand))

    def notes(self, pile_loads: Array, bearing: Array | None = None) -> list[str]:
        """Of piles with axial force alone, and any soil that is `bearing`."""
        notes = self.loads_notes(pile_loads) + [AXIAL_ONLY] * self.leaves_out_bending
        if not self.is_held(pile_loads, bearing):
            too_few = "Too few piles are below their limit" if bearing is None else "Too little of the soil still bears"
            notes.append(f"{too_few} to hold the cap's tilt, so the tilt is not unique.")
        return notes
