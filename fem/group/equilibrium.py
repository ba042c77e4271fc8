"""The forces between piles and ground, under a load on the cap."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, cg, splu

from cases.arrays import Array, Indices
from cases.errors import NoSolutionError
from cases.group.springs import Springs
from fem.newton import Linearised, find_equilibrium

_LEAST_DAMPING, _MOST_DAMPING = 1e-9, 0.03
"""Newton's matrix gives a spring past its limit a share of its secant, or a pile that has yielded would have none.

The share follows the relative error, between these bounds. It steers the steps, and is no part of the equations.
"""
_ACCURACY, _MOST_ITERATIONS = 1e-3, 500
"""Of the conjugate gradients in one Newton step. Stopping short is safe, since Newton's method judges the result."""


@dataclass(frozen=True)
class Piles:
    """Arrays are (pile, force). The cap's movements a settle the heads by `heads` · a, and at each force

        head's settlement = `free` + F p + u        springs   q(u) = p        cap   headsᵀ Σq = resultants

    `free` is what the ground settles unloaded, p the force on the ground and u the spring's slip. F is `own`, the
    block of each pile's size, plus `between`. It is positive definite, so these are the least of a convex energy.

    The unknowns are a and the ground's settlement v = F p. F is never inverted: p is carried along with v, times
    `scale` so that all are lengths.
    """

    heads: sparse.csr_array
    springs: Springs
    own: Array
    size_of_pile: Indices
    between: Callable[[Array], Array]
    free: Array

    @property
    def scale(self) -> float:
        return float(self.own.max())

    def _split(self, unknowns: Array) -> tuple[Array, Array, Array]:
        cap, rest = np.split(unknowns, [self.heads.shape[1]])
        settlements, forces = rest.reshape(2, *self.free.shape)
        return cap, settlements, forces

    def _own(self, forces: Array) -> Array:
        return np.asarray((self.own[self.size_of_pile] @ forces[..., None])[..., 0])

    def _slips(self, share: float, unknowns: Array) -> Array:
        cap, settlements, _ = self._split(unknowns)
        return np.asarray((self.heads @ cap)[:, None] - share * self.free - settlements)

    def _linearise(self, resultants: Array, share: float, unknowns: Array) -> Linearised:
        slips, ground_forces = self._slips(share, unknowns), self._split(unknowns)[2] / self.scale
        forces = self.springs.force(slips)
        unbalanced = share * resultants - self.heads.T @ forces.sum(axis=1)
        residual = np.concatenate([unbalanced, (forces - ground_forces).ravel(), np.zeros(forces.size)])
        error = np.abs(residual).sum() / (np.abs(forces).sum() + share * np.abs(resultants).sum() or 1.0)
        return Linearised(residual, partial(self._step, slips, np.clip(error, _LEAST_DAMPING, _MOST_DAMPING)))

    def _step(self, slips: Array, damping: float, residual: Array) -> Array:
        """Newton's step. With the springs' tangent D, their forces change by Δq, and p by q − p + Δq, where

        (D⁻¹ + F) Δq = heads Δa − F (q − p)        headsᵀ ΣΔq = the unbalanced load
        """
        unbalanced, excess, _ = self._split(residual)
        tangent = self.springs.stiffness(slips)
        tangent = np.where(tangent > 0, tangent, damping * self.springs.secant_at(slips))
        cap_step, change = self._redistribute(np.sqrt(tangent), excess, unbalanced)
        force_step = excess + change
        ground_step = self._own(force_step) + self.between(force_step)
        return np.concatenate([cap_step, ground_step.ravel(), self.scale * force_step.ravel()])

    def _redistribute(self, root_tangent: Array, excess: Array, unbalanced: Array) -> tuple[Array, Array]:
        """Δa and Δq by conjugate gradients, among the changes of force that leave the cap in balance.

        With Δq = W y, and W from the Cholesky factor of each pile's own block, that block becomes the identity.
        """
        blocks = root_tangent[:, :, None] * self.own[self.size_of_pile] * root_tangent[:, None, :]
        blocks += np.eye(blocks.shape[1])
        w = root_tangent[:, :, None] * np.linalg.inv(np.linalg.cholesky(blocks)).mT
        shape, per_head = root_tangent.shape, w.sum(axis=1)
        cap_stiffness = splu(
            sparse.csc_array(self.heads.T @ sparse.diags_array((per_head**2).sum(axis=1)) @ self.heads)
        )

        def of_others(y: Array) -> Array:
            return np.asarray((self.between((w @ y[..., None])[..., 0])[:, None] @ w)[:, 0])

        def cap_part(y: Array) -> Array:
            return np.asarray(cap_stiffness.solve(self.heads.T @ (per_head * y).sum(axis=1)))

        def of_cap(cap: Array) -> Array:
            return np.asarray(per_head * (self.heads @ cap)[:, None])

        def balanced(y: Array) -> Array:
            return y.reshape(shape) - of_cap(cap_part(y.reshape(shape)))

        # The start is each pile's own answer, moved into balance.
        y = -(self._own(excess)[:, None] @ w)[:, 0]
        target = y - (self.between(excess)[:, None] @ w)[:, 0]
        y += of_cap(cap_stiffness.solve(unbalanced) - cap_part(y))
        operator = LinearOperator((y.size,) * 2, lambda z: z + balanced(of_others(balanced(z))).ravel(), dtype=float)
        residual = balanced(target - y - of_others(y)).ravel()
        y += balanced(cg(operator, residual, rtol=_ACCURACY, maxiter=_MOST_ITERATIONS)[0])
        return cap_part(y + of_others(y) - target), (w @ y[..., None])[..., 0]

    def solve(self, resultants: Array) -> tuple[Array, Array]:
        """Each head's settlement, and the force in each spring."""
        start = np.zeros(self.heads.shape[1] + 2 * self.free.size)
        try:
            unknowns = find_equilibrium(partial(self._linearise, resultants), start, 1.0)
        except NoSolutionError as error:
            raise NoSolutionError(f"the pile loads do not converge above {error.limit:.1%} of this load") from None
        return self.heads @ self._split(unknowns)[0], self.springs.force(self._slips(1.0, unknowns))
