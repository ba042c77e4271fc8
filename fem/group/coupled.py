"""`fe-axisymmetric` for a pile group: bars on springs, coupled through the axisymmetric ground's flexibility."""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import splu
from scipy.spatial.distance import cdist

from cases.arrays import Array
from cases.errors import NoSolutionError, OutOfScopeError
from cases.group.case import PileGroup
from cases.group.springs import Spring
from cases.results.solution import Solution
from fem.group.bars import Bars, bar_nodes
from fem.group.bonded_pile import BondedPile
from fem.group.ground import Ground
from fem.group.stability import STABLE, STIFF_SPRINGS, stabilising_flexibility
from fem.newton import Linearised, find_equilibrium
from meshes.half_space import FAR

MOST_SPRINGS = 3_200
"""Each iteration factorises a dense matrix of this order, in a time that grows with its cube."""
_TRANSFERRED = (1 + STABLE) / 2
"""The share of a spring's linear flexibility that is given to the soil: more than can be cancelled, and not all."""
_LEAST_TANGENT = 1e-7
"""As a share of its secant. A spring past its limit keeps this trace, or a yielded pile would have no stiffness."""
_TOLERANCE = 1e-9
"""Ten times the usual, since the soil's stiffness is an inverse, and carries its rounding."""


def require_size(case: PileGroup, refinement: int) -> None:
    """Refuse a group that would be too large on this mesh, or on the third, which a mesh error needs."""
    case.require_springs()
    most = MOST_SPRINGS // (len(bar_nodes(case, max(refinement, 2))) + 1)
    if case.group.count > most:
        raise OutOfScopeError(
            f"the group has {case.group.count:,} piles, and its limit is {most} ({MOST_SPRINGS:,} springs)"
        )


class CoupledPiles:
    """Second-order accurate. Each level of `refinement` halves the bars and the ground's elements.

    With the unknowns x of `Bars`, and the soil's settlement v behind each spring, the spring forces are q(R x − v), and

        piles    Kp x + Rᵀ q = cap load            soil    Ks v = q

    The flexibility between piles has no diagonal, and so no inverse Ks. Most of each spring's linear part is moved into
    it, which changes no answer and makes the energy convex. Su and α come from `bonded`, which is built here unless one
    is passed.
    """

    def __init__(
        self, case: PileGroup, refinement: int = 1, *, far: float = FAR, bonded: BondedPile | None = None
    ) -> None:
        require_size(case, refinement)
        self.bars, self.count = Bars(case, bar_nodes(case, refinement)), case.group.count
        self.bonded, self.notes = bonded or BondedPile(case, refinement, far=far), list[str]()
        self.soil = self._soil_stiffness(self._between_piles(Ground(case, far), refinement))
        self.springs = [Spring(s.slips - _TRANSFERRED * s.forces / s.stiffest, s.forces) for s in self.bars.springs]
        self.secant = np.tile([spring.forces[-1] / spring.slips[-1] for spring in self.bars.springs], self.count)

    def _between_piles(self, ground: Ground, refinement: int) -> Array:
        """The ground's flexibility, with a row for each spring of each pile in turn, and zeros within one pile."""
        bearing, points = self.bars.bearing, self.bars.cap.points
        table = ground.flexibility(self.bars.nodes, refinement)[1][:, bearing[:, None], bearing]
        blocks = ground.between(table, cdist(points, points).clip(ground.distances[0]).ravel())
        blocks[:: self.count + 1] = 0
        matrix = blocks.reshape(self.count, self.count, len(bearing), -1).transpose(0, 2, 1, 3)
        return matrix.reshape(self.count * len(bearing), -1)

    def _soil_stiffness(self, between: Array) -> Array:
        """Ks, the inverse of the flexibility between piles with the springs' transferred part on its diagonal."""
        self_flexibility, elastic_flexibility = 1 / np.array([(s.stiffest, s.elastic) for s in self.bars.springs]).T
        if (added := stabilising_flexibility(between, self_flexibility, elastic_flexibility)) is not None:
            between += added
            self.notes.append(STIFF_SPRINGS)
        factor, failed = linalg.lapack.dpotrf(between + _TRANSFERRED * np.diag(np.tile(self_flexibility, self.count)))
        if failed:
            raise NoSolutionError("the springs are far too stiff for the soil's modulus; check the units of both")
        upper = linalg.lapack.dpotri(factor)[0]
        return np.asarray(upper + np.triu(upper, 1).T)

    def _split(self, unknowns: Array) -> list[Array]:
        """The piles' part of a vector, and the soil's."""
        return np.split(unknowns, [-len(self.soil)])

    def _each_spring(self, law: Callable[[Spring, Array], Array], unknowns: Array) -> Array:
        """`Spring.force` or `Spring.stiffness` at every spring's slip."""
        piles, soil = self._split(unknowns)
        slips = (self.bars.reach @ piles - soil).reshape(self.count, -1).T
        return np.column_stack([law(spring, slip) for spring, slip in zip(self.springs, slips, strict=True)]).ravel()

    def _linearise(self, load: float, unknowns: Array) -> Linearised:
        bars, forces, (piles, soil) = self.bars, self._each_spring(Spring.force, unknowns), self._split(unknowns)
        pile_residual = -(bars.stiffness @ piles) - bars.reach.T @ forces
        pile_residual[: len(bars.demand)] += load * bars.demand
        residual = np.concatenate([pile_residual, forces - self.soil @ soil])
        return Linearised(residual, partial(self._solve_tangent, unknowns))

    def _solve_tangent(self, unknowns: Array, residual: Array) -> Array:
        """Condense the sparse piles onto the dense soil, solve that Schur complement, and substitute back."""
        bars, (pile_residual, soil_residual) = self.bars, self._split(residual)
        tangent = np.maximum(self._each_spring(Spring.stiffness, unknowns), _LEAST_TANGENT * self.secant)
        coupling = sparse.diags_array(tangent) @ bars.reach
        solve_piles = splu((bars.stiffness + bars.reach.T @ coupling).tocsc()).solve
        schur = self.soil - coupling @ solve_piles(coupling.toarray().T)
        schur[np.diag_indices_from(schur)] += tangent
        factor = linalg.cho_factor(schur.T, lower=True, overwrite_a=True, check_finite=False)
        soil_step = linalg.cho_solve(factor, soil_residual + coupling @ solve_piles(pile_residual), check_finite=False)
        return np.concatenate([solve_piles(pile_residual + coupling.T @ soil_step), soil_step])

    def solve(self, load: float) -> Solution:
        """The answer at one load on the cap."""
        cap, size = self.bars.cap, self.bars.reach.shape[1]
        cap.require(load)
        unknowns = find_equilibrium(self._linearise, np.zeros(size + len(self.soil)), load, _TOLERANCE)
        loads = self._each_spring(Spring.force, unknowns).reshape(self.count, -1).sum(axis=1)
        settlements = self.bars.settlements(unknowns[:size])
        return Solution(
            float(load),
            cap.values(loads, settlements[:, 0]) | {"capacity": cap.capacity} | self.bonded.values(),
            tables={"interaction": self.bonded.table()},
            notes=[*cap.notes(loads), *self.notes, *self.bonded.notes],
            imbalance=cap.imbalance(load, loads),
            mesh=self.bars.mesh(settlements),
        )
