"""How interacting springs share a load.

Each spring has a slip u and a force q(u), and the others' forces move it by A q. The cap moves in the columns of B:

    u + A q(u) = B c,        Bᵀ q(u) = demand

Slips are the unknowns because q(u) ends in a plateau, where a force no longer tells the slip.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy.optimize import brentq

from cases.arrays import Array
from cases.errors import NoSolutionError

_TOLERANCE, _BALANCE = 1e-10, 1e-11


class Flexibility(Protocol):
    """The symmetric matrix A."""

    def __matmul__(self, forces: Array) -> Array: ...

    def redistribute(self, stiffness: Array, modes: Array, gap: Array, accuracy: float) -> tuple[Array, Array]:
        """A x and c, where (1/stiffness + A) x = gap + B c and Bᵀ x = 0, to a relative `accuracy`."""


@dataclass(frozen=True)
class State:
    """Forces that balance the load, the cap's movement B c that fits them best, and the gap that is left."""

    slips: Array
    forces: Array
    settlements: Array
    gap: Array


@dataclass(frozen=True)
class Sharing:
    """Newton's method on the slips. Every iterate is moved back into equilibrium, which it then meets to rounding.

    The columns of `modes` are orthogonal. `secant` is each spring's limit force over the slip that reaches it.
    """

    force: Callable[[Array], Array]
    stiffness: Callable[[Array], Array]
    secant: Array | float
    flexibility: Flexibility
    modes: Array

    def solve(self, demand: Array) -> State:
        """The state that closes the gap. The load is raised in steps only if one step fails."""
        slips, reached, step = np.zeros(len(self.modes)), 0.0, 1.0
        while step > 1e-3:
            share = min(reached + step, 1.0)
            if (state := self._newton(slips, share * demand)) is None:
                step = (share - reached) / 4
            elif share == 1:
                return state
            else:
                slips, reached, step = state.slips, share, 2 * step
        raise NoSolutionError(f"the pile loads do not converge above {reached:.1%} of this load")

    def _newton(self, slips: Array, demand: Array) -> State | None:
        state, sizes = self._state(slips, demand), []
        for _ in range(60):
            if state is None:
                return None
            error = float(np.abs(state.gap).max() / np.abs(state.settlements).max())
            if error <= _TOLERANCE:
                return state
            sizes.append(np.linalg.norm(state.gap))
            stiffness = np.maximum(self.stiffness(state.slips), 1e-9 * self.secant)
            accuracy = max(min(0.03, error**0.5), 0.1 * _TOLERANCE / error)
            moved, cap = self.flexibility.redistribute(stiffness, self.modes, state.gap, accuracy)
            start, step = state.slips, state.gap + self.modes @ cap - moved
            for share in 0.4 ** np.arange(8):
                state = self._state(start + share * step, demand)
                if state is not None and np.linalg.norm(state.gap) < max(sizes[-3:]):
                    break
        return None

    def _state(self, slips: Array, demand: Array) -> State | None:
        if (balanced := self._balance(slips, demand)) is None:
            return None
        forces = self.force(balanced)
        total = balanced + self.flexibility @ forces
        fitted = self.modes @ (self.modes.T @ total / np.sum(self.modes**2, axis=0))
        return State(balanced, forces, fitted, fitted - total)

    def _balance(self, slips: Array, demand: Array) -> Array | None:
        """Move the cap, with the ground held still, until the forces balance the load. This is a convex problem."""

        def work(share: float, start: Array, cap: Array) -> float:
            return float(cap @ (demand - self.modes.T @ self.force(start + share * (self.modes @ cap))))

        for _ in range(200):
            lack = demand - self.modes.T @ self.force(slips)
            if (error := np.abs(lack).sum() / np.abs(demand).sum()) <= _BALANCE:
                return slips
            stiffness = np.maximum(self.stiffness(slips), max(1e-3 * min(error, 1), 1e-12) * self.secant)
            cap = np.asarray(np.linalg.solve(self.modes.T * stiffness @ self.modes, lack), dtype=float)
            short, share, first = 0.0, 1.0, cap @ lack
            while (left := work(share, slips, cap)) > 0.5 * first and share < 1e12:
                short, share = share, 4 * share
            if left < -0.1 * first:
                share = brentq(work, short, share, (slips, cap), xtol=1e-300, rtol=1e-6, disp=False)
            slips = slips + share * (self.modes @ cap)
        return None
