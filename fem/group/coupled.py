"""`fe-axisymmetric` for a pile group: bars on springs, coupled through the axisymmetric ground's flexibility."""

from functools import partial

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import splu
from scipy.spatial.distance import cdist

from cases.arrays import Array
from cases.errors import NoSolutionError, OutOfScopeError
from cases.group.case import PileGroup
from cases.group.springs import STABLE, STIFF_SPRINGS, Spring, added_flexibility
from cases.results.solution import Solution
from fem.group.bars import Bars, bar_nodes
from fem.group.bonded_pile import BondedPile
from fem.group.ground import Ground
from fem.newton import Linearised, newton, raise_load
from meshes.half_space import FAR

MOST_SPRINGS = 3_200
_MOVED = (1 + STABLE) / 2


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

    The flexibility between piles has no diagonal, and so no stiffness. Most of each spring's linear part is moved into
    it, which changes no answer and makes the energy convex. The unknowns are those of `Bars`, then the soil's
    settlement behind each spring. Su and α come from `bonded`, which is built here unless one is passed.
    """

    def __init__(
        self, case: PileGroup, refinement: int = 1, *, far: float = FAR, bonded: BondedPile | None = None
    ) -> None:
        require_size(case, refinement)
        self.bars, self.count = Bars(case, bar_nodes(case, refinement)), case.group.count
        self.bonded, self.notes = bonded or BondedPile(case, refinement, far=far), list[str]()
        self.soil = self._soil_stiffness(self._between_piles(Ground(case, far), refinement))
        self.springs = [Spring(s.slips - _MOVED * s.forces / s.stiffest, s.forces) for s in self.bars.springs]
        self.secant = np.tile([spring.forces[-1] / spring.slips[-1] for spring in self.bars.springs], self.count)

    def _between_piles(self, ground: Ground, refinement: int) -> Array:
        bearing, points = self.bars.bearing, self.bars.cap.points
        table = ground.flexibility(self.bars.nodes, refinement)[1][:, bearing[:, None], bearing]
        blocks = ground.between(table, cdist(points, points).clip(ground.distances[0]).ravel())
        blocks[:: self.count + 1] = 0
        matrix = blocks.reshape(self.count, self.count, len(bearing), -1).transpose(0, 2, 1, 3)
        return matrix.reshape(self.count * len(bearing), -1)

    def _soil_stiffness(self, between: Array) -> Array:
        own, elastic = 1 / np.array([(spring.stiffest, spring.elastic) for spring in self.bars.springs]).T
        diagonal = np.diag(np.tile(own, self.count))
        if linalg.lapack.dpotrf(between + STABLE * diagonal)[1]:
            root = np.tile(np.sqrt(elastic), self.count)
            least = linalg.eigvalsh(between / root / root[:, None], subset_by_index=(0, 0))[0]
            between += np.kron(
                np.eye(self.count) - 1 / self.count, np.diag(added_flexibility(own, -least * elastic, elastic))
            )
            self.notes.append(STIFF_SPRINGS)
        factor, failed = linalg.lapack.dpotrf(between + _MOVED * diagonal)
        if failed:
            raise NoSolutionError("the springs are far too stiff for the soil's modulus; check the units of both")
        upper = linalg.lapack.dpotri(factor)[0]
        return np.asarray(upper + np.triu(upper, 1).T)

    def _springs(self, law: str, unknowns: Array) -> Array:
        """The "force" or "stiffness" of every spring."""
        piles, soil = np.split(unknowns, [-len(self.soil)])
        slips = (self.bars.reach @ piles - soil).reshape(self.count, -1).T
        return np.column_stack([getattr(s, law)(slip) for s, slip in zip(self.springs, slips, strict=True)]).ravel()

    def _linearise(self, load: float, unknowns: Array) -> Linearised:
        bars, forces = self.bars, self._springs("force", unknowns)
        piles, soil = np.split(unknowns, [-len(self.soil)])
        on_piles = -(bars.stiffness @ piles) - bars.reach.T @ forces
        on_piles[: len(bars.demand)] += load * bars.demand

        def solve(right: Array) -> Array:
            """Condense the sparse piles onto the dense soil. A spring past its limit keeps a trace of stiffness."""
            tangent = np.maximum(self._springs("stiffness", unknowns), 1e-7 * self.secant)
            coupling = sparse.diags_array(tangent) @ bars.reach
            held = splu((bars.stiffness + bars.reach.T @ coupling).tocsc())
            first, second = np.split(right, [len(piles)])
            condensed = self.soil - coupling @ held.solve(coupling.toarray().T)
            condensed[np.diag_indices_from(condensed)] += tangent
            factor = linalg.cho_factor(condensed.T, lower=True, overwrite_a=True, check_finite=False)
            moved = linalg.cho_solve(factor, second + coupling @ held.solve(first), check_finite=False)
            return np.concatenate([held.solve(first + coupling.T @ moved), moved])

        return np.concatenate([on_piles, forces - self.soil @ soil]), solve

    def solve(self, load: float) -> Solution:
        """The answer at one load on the cap."""
        cap, size = self.bars.cap, self.bars.reach.shape[1]
        cap.require(load)

        def attempt(part: float, guess: Array) -> Array | None:
            return newton(partial(self._linearise, part), guess, 1e-9)

        unknowns = raise_load(attempt, np.zeros(size + len(self.soil)), load)
        loads = self._springs("force", unknowns).reshape(self.count, -1).sum(axis=1)
        settlements = self.bars.settlements(unknowns[:size])
        return Solution(
            float(load),
            cap.values(loads, settlements[:, 0]) | {"capacity": cap.capacity} | self.bonded.values(),
            tables={"interaction": self.bonded.table()},
            notes=[*cap.notes(loads), *self.notes, *self.bonded.notes],
            imbalance=cap.imbalance(load, loads),
            mesh=self.bars.mesh(settlements),
        )
