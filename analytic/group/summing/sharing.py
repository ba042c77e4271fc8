"""How interacting springs share a load.

Each spring has a slip u and a force q(u), and the others' forces move it by A q. The cap moves in the columns of B:

    u + A q(u) = B c,        Bᵀ q(u) = demand

Slips are the unknowns because q(u) ends in a plateau, where a force no longer tells the slip.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Protocol

import numpy as np
from scipy import linalg
from scipy.optimize import brentq

from cases.arrays import Array
from cases.errors import NoSolutionError
from cases.group.springs import Springs
from cases.results.neighbours import Neighbours

_COMPATIBILITY_TOLERANCE, _EQUILIBRIUM_TOLERANCE = 1e-10, 1e-11
"""Shares of the settlement and of the load. Equilibrium is the tighter, as its error disturbs the compatibility."""
_MOST_ITERATIONS, _MOST_CAP_ITERATIONS = 60, 200
"""An iteration on the cap has at most three unknowns for a rigid one and no product with A, so it may take more."""
_SMALLEST_STEP = 1e-3
"""As a share of the load. It gives the share that is reached to the digit that the message shows."""
_LEAST_TANGENT = 1e-9
"""As a share of its secant. A spring on its plateau keeps this trace, so that its flexibility is finite."""
_LOOSEST_SOLVE = 0.03
"""Far from the answer the springs' tangents are poor, so the linear system is not worth solving more closely."""
_STEP_LENGTHS = 0.4 ** np.arange(8)
"""Tried in turn, from the whole Newton step down to 0.2% of it."""
_MEMORY = 3
"""A step need only beat the worst of this many last residuals, which lets it cross a kink in a spring."""
NO_LIMIT = np.array([-1e12, 0.0, 1e12])
"""In kN: the forces of a linear spring's polyline, whose ends are never reached."""

Redistribution = tuple[Array, Array, Array]
"""A Δq, Δc, and what the solve leaves of the residual."""


class Flexibility(Protocol):
    """The symmetric matrix A."""

    def __matmul__(self, forces: Array) -> Array: ...

    def redistribute(self, tangent: Array, modes: Array, residual: Array, accuracy: float) -> Redistribution:
        """Solve (1/tangent + A) Δq + left = residual + B Δc with Bᵀ Δq = 0, to a relative `accuracy`."""


@dataclass(frozen=True)
class Dense:
    """A flexibility that is small enough to factorise."""

    matrix: Array

    def __matmul__(self, forces: Array) -> Array:
        return self.matrix @ forces

    def factor(self, diagonal: Array) -> tuple[Array, bool] | None:
        """Cholesky's factor with `diagonal` added, or None if the sum is not positive definite."""
        total = self.matrix.copy()
        total[np.diag_indices_from(total)] += diagonal
        try:
            return tuple(linalg.cho_factor(total.T, lower=True, overwrite_a=True, check_finite=False))
        except linalg.LinAlgError:
            return None

    def redistribute(self, tangent: Array, modes: Array, residual: Array, accuracy: float) -> Redistribution:
        """See `Flexibility.redistribute`. The cap moves so that the forces of the residual have no resultant."""
        if (factor := self.factor(1 / tangent)) is None:
            raise NoSolutionError("the springs are far too stiff for the soil's modulus; check the units of both")
        forces = linalg.cho_solve(factor, np.column_stack([residual, modes]), check_finite=False)
        of_residual, of_modes = forces[:, 0], forces[:, 1:]
        cap_step = -np.linalg.solve(modes.T @ of_modes, modes.T @ of_residual)
        return self.matrix @ (of_residual + of_modes @ cap_step), cap_step, np.zeros(len(residual))


@dataclass(frozen=True)
class State:
    """Slips whose forces balance the load, the settlements B c that fit them best, and the residual B c − u − A q."""

    slips: Array
    forces: Array
    settlements: Array
    residual: Array


@dataclass(frozen=True)
class Sharing:
    """Newton's method on the slips. Every iterate is moved back into equilibrium, which it then meets to rounding.

    The columns of `modes` are B, and are orthogonal. Where the ground settles, the load may be far less than
    the forces within the piles, and equilibrium is then judged against their `drag`. A load starts from those
    solved before, if its forces show that it has only one state, which `is_unique` judges.
    """

    springs: Springs
    flexibility: Flexibility
    modes: Array
    drag: float = 0.0
    is_unique: Callable[[Array], bool] = lambda forces: False
    _solved: Neighbours = field(default_factory=Neighbours)

    def solve(self, demand: Array) -> State:
        """The state with no residual."""
        guess = self._solved.guess(demand) if demand.any() else None
        if guess is None or (state := self._newton(guess, demand)) is None or not self.is_unique(state.forces):
            state = self._from_rest(demand)
        if self.is_unique(state.forces):
            self._solved.add(demand, state.slips)
        return state

    def _from_rest(self, demand: Array) -> State:
        """If the whole load fails, a step is cut to a quarter, and doubled on success."""
        slips, reached, step = np.zeros(len(self.modes)), 0.0, 1.0
        while step > _SMALLEST_STEP:
            share = min(reached + step, 1.0)
            if (state := self._newton(slips, share * demand)) is None:
                step = (share - reached) / 4
            elif share == 1:
                return state
            else:
                slips, reached, step = state.slips, share, 2 * step
        raise NoSolutionError(f"the pile loads do not converge above {reached:.1%} of this load")

    def _newton(self, slips: Array, demand: Array) -> State | None:
        state, norms = self._state(slips, demand), []
        for _ in range(_MOST_ITERATIONS):
            if state is None:
                return None
            error = float(np.abs(state.residual).max() / (np.abs([state.settlements, state.slips]).max() or 1.0))
            if error <= _COMPATIBILITY_TOLERANCE:
                return state
            norms.append(float(np.linalg.norm(state.residual)))
            state = self._backtrack(state.slips, self._newton_step(state, error), demand, max(norms[-_MEMORY:]))
        return None

    def _newton_step(self, state: State, error: float) -> Array:
        """Δu = Δq/tangent = residual + B Δc − A Δq − left.

        Only a spring on its plateau also takes up what is left. In any other that would be a force, which A magnifies
        a thousandfold in a large group.

        The linear solve tightens with the root of the error, which keeps the convergence superlinear. It never aims
        further than a tenth of the tolerance.
        """
        stiffness = self.springs.stiffness(state.slips)
        tangent = np.maximum(stiffness, _LEAST_TANGENT * self.springs.secant)
        accuracy = max(min(_LOOSEST_SOLVE, error**0.5), 0.1 * _COMPATIBILITY_TOLERANCE / error)
        ground_step, cap_step, left = self.flexibility.redistribute(tangent, self.modes, state.residual, accuracy)
        return state.residual + self.modes @ cap_step - ground_step - left * (stiffness == tangent)

    def _backtrack(self, slips: Array, step: Array, demand: Array, bound: float) -> State | None:
        """The state after the longest step that brings the residual's norm under `bound`, or else the shortest."""
        for step_length in _STEP_LENGTHS:
            state = self._state(slips + step_length * step, demand)
            if state is not None and np.linalg.norm(state.residual) < bound:
                break
        return state

    def _state(self, slips: Array, demand: Array) -> State | None:
        if (balanced := self._restore_equilibrium(slips, demand)) is None:
            return None
        forces = self.springs.force(balanced)
        needed = balanced + self.flexibility @ forces
        settlements = self.modes @ (self.modes.T @ needed / np.sum(self.modes**2, axis=0))
        return State(balanced, forces, settlements, settlements - needed)

    def _unbalanced_load(self, slips: Array, demand: Array) -> Array:
        return demand - self.modes.T @ self.springs.force(slips)

    def _restore_equilibrium(self, slips: Array, demand: Array) -> Array | None:
        """Move the cap, with the ground held still, until the forces balance the load. This is a convex problem."""
        for _ in range(_MOST_CAP_ITERATIONS):
            unbalanced = self._unbalanced_load(slips, demand)
            if (
                error := np.abs(unbalanced).sum() / (max(np.abs(demand).sum(), self.drag) or 1.0)
            ) <= _EQUILIBRIUM_TOLERANCE:
                return slips
            # Springs on their plateau keep a stiffness that fades with the error, so the matrix is never singular.
            tangent = np.maximum(self.springs.stiffness(slips), max(1e-3 * min(error, 1), 1e-12) * self.springs.secant)
            cap_step = np.asarray(np.linalg.solve(self.modes.T * tangent @ self.modes, unbalanced), dtype=float)
            step_length = self._cap_step_length(slips, cap_step, demand, cap_step @ unbalanced)
            slips = slips + step_length * (self.modes @ cap_step)
        return None

    def _cap_step_length(self, slips: Array, cap_step: Array, demand: Array, initial_work: float) -> float:
        """A line search for where the unbalanced load does no work along the cap's step.

        Springs soften, so a step often falls short. It is stretched fourfold while over half the work remains, and only
        one that overshoots by more than a tenth is cut back, by Brent's method.
        """

        def work(step_length: float) -> float:
            return float(cap_step @ self._unbalanced_load(slips + step_length * (self.modes @ cap_step), demand))

        too_short, step_length = 0.0, 1.0
        while (remaining := work(step_length)) > 0.5 * initial_work and step_length < 1e12:
            too_short, step_length = step_length, 4 * step_length
        if remaining < -0.1 * initial_work:
            return float(brentq(work, too_short, step_length, xtol=1e-300, rtol=1e-6, disp=False))
        return step_length


def share(springs: Springs, flexibility: Flexibility, modes: Array, demand: Array, drag: float) -> State:
    """As `Sharing.solve`, for `modes` that are not orthogonal."""
    skew = np.linalg.cholesky(modes.T @ modes / len(modes))
    sharing = Sharing(springs, flexibility, np.linalg.solve(skew, modes.T).T, drag)
    return sharing.solve(np.asarray(np.linalg.solve(skew, demand), dtype=float))
