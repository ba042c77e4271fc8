"""The forces between a foundation and the ground, under a load on its cap."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import accumulate, pairwise
from typing import Any

import numpy as np
from scipy import sparse
from scipy.linalg.lapack import dtrtri
from scipy.sparse.linalg import LinearOperator, cg

from cases.arrays import Array, Indices
from cases.errors import NoSolutionError
from fem.assembly import one_thread
from fem.axisymmetric.tangent import factorise
from fem.foundation.springs import Springs
from fem.newton import TOLERANCE, Linearised, newton, raise_load

LEAST_DAMPING, MOST_DAMPING = 1e-9, 0.03
"""Newton's matrix gives a spring past its limit a share of its secant, or a pile that has yielded would have none.

The share follows the relative error, between these bounds. It steers the steps, and is no part of the equations.
"""
_RIGID_MODES = 3
_ACCURACY, _MOST_ITERATIONS = 1e-3, 500
"""Of the conjugate gradients in one Newton step. Stopping short is safe, since Newton's method judges the result."""
BALANCE, MOST_FURTHER_STEPS = 1e-9, 6
"""As a share of the load: a tenth of what a report checks. Each further step leaves about a hundredth."""


@dataclass(frozen=True)
class Members:
    """Piles, or a raft's patches. Arrays are (member, force). The cap's movements a settle the heads by `heads` · a.

    `own` is the flexibility of each size of member under its own forces. `free` is what the ground settles unloaded.
    """

    heads: sparse.csr_array
    springs: Springs
    own: Array
    size_of: Indices
    free: Array


@dataclass(frozen=True)
class Equilibrium:
    """The cap's movements, and the force in each spring of each kind of member. `unknowns` can start another solve."""

    cap: Array
    forces: list[Array]
    unknowns: Array


def _joined(parts: Iterable[Array]) -> Array:
    return np.concatenate([part.ravel() for part in parts])


@dataclass(frozen=True)
class Foundation:
    """At each force of each of the `members`,

        head's settlement = free + F p + u        springs   q(u) = p        cap   headsᵀ Σq = resultants

    p is the force on the ground and u the spring's slip. F is each member's own block, plus what acts `between` them.
    It is positive definite, so these are the least of a convex energy.

    The unknowns are a and the ground's settlement v = F p. F is never inverted: p is carried along with v, times
    `_scale` so that all are lengths. A cap that is a plate has so many unknowns `per_node`.
    """

    members: Sequence[Members]
    between: Callable[[Sequence[Array]], Iterable[Array]]
    per_node: int = 1

    @cached_property
    def _scale(self) -> float:
        return max(float(kind.own.max()) for kind in self.members)

    @cached_property
    def _free(self) -> Array:
        return _joined(kind.free for kind in self.members)

    @cached_property
    def _heads(self) -> Any:
        """A row for each force. That of a rigid cap is full, so it is dense."""
        rows = [kind.heads[np.indices(kind.free.shape)[0].ravel()] for kind in self.members]
        heads = sparse.csr_array(sparse.vstack(rows))
        return heads.toarray() if heads.shape[1] <= _RIGID_MODES else heads

    @cached_property
    def _spans(self) -> list[tuple[slice, tuple[int, ...]]]:
        """Where each kind's forces lie in a vector of all, and their shape."""
        ends = pairwise(accumulate((kind.free.size for kind in self.members), initial=0))
        return [(slice(*span), kind.free.shape) for span, kind in zip(ends, self.members, strict=True)]

    def _parts(self, vector: Array) -> list[Array]:
        return [vector[span].reshape(shape) for span, shape in self._spans]

    def _split(self, unknowns: Array) -> tuple[Array, Array, Array]:
        cap, settlements, forces = np.split(unknowns, [-2 * self._free.size, -self._free.size])
        return cap, settlements, forces

    def _springs(self, response: str, slips: Array) -> Array:
        pairs = zip(self.members, self._parts(slips), strict=True)
        return _joined(getattr(kind.springs, response)(part) for kind, part in pairs)

    def _times(self, blocks: Iterable[Array], vector: Array) -> Array:
        """The product with a block-diagonal matrix that has a block for each member."""
        pairs = zip(blocks, self._parts(vector), strict=True)
        return _joined(block[..., 0] * part if part.shape[1] == 1 else block @ part[..., None] for block, part in pairs)

    def _own(self, forces: Array) -> Array:
        return self._times((kind.own[kind.size_of] for kind in self.members), forces)

    def _between(self, forces: Array) -> Array:
        return _joined(self.between(self._parts(forces)))

    def _slips(self, share: float, unknowns: Array) -> Array:
        cap, settlements, _ = self._split(unknowns)
        return np.asarray(self._heads @ cap - share * self._free - settlements)

    def _linearise(self, resultants: Array, share: float, unknowns: Array) -> Linearised:
        slips, ground_forces = self._slips(share, unknowns), self._split(unknowns)[2] / self._scale
        forces = self._springs("force", slips)
        unbalanced = share * resultants - self._heads.T @ forces
        residual = np.concatenate([unbalanced, forces - ground_forces, np.zeros(forces.size)])
        error = np.abs(residual).sum() / (np.abs(forces).sum() + share * np.abs(resultants).sum() or 1.0)
        return Linearised(residual, partial(self._step, slips, np.clip(error, LEAST_DAMPING, MOST_DAMPING)))

    def _step(self, slips: Array, damping: float, residual: Array) -> Array:
        """Newton's step. With the springs' tangent D, their forces change by Δq, and p by q − p + Δq, where

        (D⁻¹ + F) Δq = heads Δa − F (q − p)        headsᵀ ΣΔq = the unbalanced load
        """
        unbalanced, excess, _ = self._split(residual)
        tangent = self._springs("stiffness", slips)
        tangent = np.where(tangent > 0, tangent, damping * self._springs("secant_at", slips))
        return self._redistribute(np.sqrt(tangent), excess, unbalanced)

    def _redistribute(self, root_tangent: Array, excess: Array, unbalanced: Array) -> Array:
        """The step by conjugate gradients, among the changes of force that leave the cap in balance.

        With Δq = W y, and W from the Cholesky factor of each member's own block, that block becomes the identity.
        """
        blocks = list(map(_whitening, self.members, self._parts(root_tangent)))
        w, w_transposed = partial(self._times, blocks), partial(self._times, [block.mT for block in blocks])
        heads = self._heads * w_transposed(np.ones(len(excess)))[:, None]
        heads = heads.tocsr() if sparse.issparse(heads) else heads
        gathered = heads.T
        cap_flexibility = factorise(sparse.csc_array(gathered @ heads), self.per_node)

        def cap_part(y: Array) -> Array:
            return np.asarray(cap_flexibility(gathered @ y))

        def balanced(y: Array) -> Array:
            return np.asarray(y - heads @ cap_part(y))

        def product(y: Array) -> Array:
            return y + balanced(w_transposed(self._between(w(y))))

        # The start is each member's own answer, moved into balance.
        alone = -w_transposed(self._own(excess))
        y = alone + heads @ (cap_flexibility(unbalanced) - cap_part(alone))
        residual = balanced(alone - y - w_transposed(self._between(excess + w(y))))
        operator = LinearOperator((y.size,) * 2, product, dtype=float)
        y += balanced(cg(operator, residual, rtol=_ACCURACY, maxiter=_MOST_ITERATIONS)[0])
        of_others = self._between(force_step := excess + w(y))
        cap_step = cap_part(y - alone + w_transposed(of_others))
        return np.concatenate([cap_step, self._own(force_step) + of_others, self._scale * force_step])

    def _imbalance(self, resultants: Array, unknowns: Array) -> float:
        unbalanced = self._split(self._linearise(resultants, 1.0, unknowns).residual)[0]
        return float(np.abs(unbalanced).max() / (np.abs(resultants).max() or np.inf))

    def solve(
        self, resultants: Array, near: Array | None = None, tolerance: float = TOLERANCE, balance: float = BALANCE
    ) -> Equilibrium:
        """The equilibrium under a load. It is sought from unknowns that are `near`, or else from no load.

        On rock a step that is small beside the settlement still moves a force, so steps go on until it is in `balance`.
        """

        def attempt(share: float, guess: Array, tolerance: float = tolerance) -> Array | None:
            with one_thread():
                return newton(partial(self._linearise, resultants, share), guess, tolerance)

        if near is None or (unknowns := attempt(1.0, near)) is None:
            try:
                unknowns = raise_load(attempt, np.zeros(len(resultants) + 2 * self._free.size), 1.0)
            except NoSolutionError as error:
                raise NoSolutionError(f"the pile loads do not converge above {error.limit:.1%} of this load") from None
        for _ in range(MOST_FURTHER_STEPS):
            if self._imbalance(resultants, unknowns) <= balance or (further := attempt(1.0, unknowns, np.inf)) is None:
                break
            unknowns = further
        forces = self._springs("force", self._slips(1.0, unknowns))
        return Equilibrium(self._split(unknowns)[0], self._parts(forces), unknowns)


def _whitening(members: Members, root_tangent: Array) -> Array:
    """W for each member, such that Wᵀ (D⁻¹ + own) W is the identity."""
    blocks = root_tangent[:, :, None] * members.own[members.size_of] * root_tangent[:, None, :]
    blocks += np.eye(blocks.shape[1])
    if blocks.shape[1] == 1:
        return np.asarray(root_tangent[:, :, None] / np.sqrt(blocks))
    return np.asarray(root_tangent[:, :, None] * [dtrtri(factor.T)[0] for factor in np.linalg.cholesky(blocks)])
