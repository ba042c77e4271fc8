"""`fe-axisymmetric` for a pile group: bars in the meshed, layered ground, with local slip between the two."""

from functools import partial

import meshio
import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, eigsh

from cases.arrays import Array
from cases.errors import OutOfScopeError
from cases.group.case import PileGroup
from cases.group.springs import Spring, Springs
from cases.parts.loads import as_load
from cases.results.drag import drag_and_neutral_depth, drag_results
from cases.results.solution import Solution
from fem.foundation.coupling import Coupling
from fem.foundation.equilibrium import Foundation, Members
from fem.foundation.ground import Ground
from fem.group.bonded_pile import BondedPile
from fem.group.own_block import bars_of, own_block, springs_of
from fem.group.rungs import Rung, ground_of, with_mean_moduli
from meshes.half_space import FAR

MOST_PILES = 2_500
"""Memory grows with the square of the piles, and a mesh error needs three meshes at once."""
MOST_SIZES = 64
"""Each length adds nodes to every pile, and each diameter has a mesh of its own."""
_MOST_ENTRIES = 2e7
"""In the piles' own blocks together. A Newton step holds a few copies, of 8 bytes an entry."""
_MOST_CANCELLED = 0.9
"""The paper's rung is solved only where the interaction cancels less than this share of a spring's flexibility."""


def require_size(case: PileGroup, refinement: int) -> None:
    """Refuse a group that would be too large on this mesh, or on the third, which a mesh error needs."""
    case.require_springs()
    case.require_sizes(MOST_SIZES)
    Ground(case)  # it refuses too many layers, which a lower rung would not see
    most = min(MOST_PILES, int(_MOST_ENTRIES / len(bars_of(case, max(refinement, 2)).shaft) ** 2))
    if case.group.count > most:
        raise OutOfScopeError(f"the group has {case.group.count:,} piles, and its limit is {most:,}")


class CoupledPiles:
    """Second-order accurate. Each level of `refinement` halves the bars and the ground's elements.

    Ring loads on the whole ground give a pile's flexibility under its own forces, and under those of every other pile.
    The bar's shortening and the local slip are in series with that. A lower `rung` keeps some of the hybrid method's
    assumptions. For equal piles, Su and α come from `bonded`, which the last rung builds unless one is passed.
    """

    def __init__(
        self,
        case: PileGroup,
        refinement: int = 1,
        *,
        far: float = FAR,
        bonded: BondedPile | None = None,
        rung: Rung = Rung.SUBSTRATUM,
    ) -> None:
        require_size(case, refinement)
        case = case.equal_piles() if rung < Rung.SUBSTRATUM else case
        if bonded is None and rung == Rung.SUBSTRATUM and case.size_count == 1:
            bonded = BondedPile(case, refinement, far=far)
        self.bonded, self.cap, self.settling = bonded, case.cap(), bool(case.soil_movement)
        self.bars, (self.sizes, which) = bars_of(case, refinement), case.sizes()
        ground = ground_of(case, rung, far)
        flexibilities = {d: ground.flexibility(self.bars, d / 2, refinement) for d in np.unique(case.diameters)}
        if rung < Rung.LAYERS:
            flexibilities = {d: with_mean_moduli(case, self.bars, each) for d, each in flexibilities.items()}
        blocks = [own_block(self.bars, size, flexibilities[size.pile.diameter].own, rung) for size in self.sizes]
        self.places, self.notes = np.array([block.places for block in blocks])[which], ground.notes

        # From another pile's distance a ring's radius hardly counts, so the thinnest pile's serves for all.
        self.coupling = Coupling(self.cap.points, ground.distances, flexibilities[min(flexibilities)], self.places)
        depths, weights = self.bars.means(case.settlement_depths)
        free = np.append(weights @ case.ground_settlement(depths), 0.0)[self.places]
        heads = sparse.csr_array(self.cap.modes) if self.cap.rigid else sparse.eye_array(len(which), format="csr")
        numbers = np.arange(self.places[0].size * len(blocks)).reshape(len(blocks), -1)[which]
        springs = Springs([spring for block in blocks for spring in block.springs], numbers)
        self.piles = Members(heads, springs, np.array([block.flexibility for block in blocks]), which, free)
        if rung == Rung.PAPER and len(which) > 1:
            self._require_stable(springs_of(self.bars, case, local=False))

    def _require_stable(self, springs: list[Spring]) -> None:
        """The paper's springs and its interaction describe the same soil, and may disagree too far to be solved."""
        root, shape = np.sqrt([spring.stiffest for spring in springs]), self.places.shape
        size = self.places.size
        scaled = LinearOperator((size, size), lambda q: root * self.coupling(root * q.reshape(shape)), dtype=float)
        start = np.random.default_rng(0).standard_normal(size)  # seeded, so that every run gives the same digits
        if -eigsh(scaled, 1, which="SA", v0=start, tol=1e-3, return_eigenvectors=False)[0] > _MOST_CANCELLED:
            raise OutOfScopeError("the springs are too stiff for the soil's modulus, so this idealisation is unstable")

    def _along(self, forces: Array, pile: int) -> tuple[Array, Array]:
        """Depths, and a pile's axial force at each: at its head, at the middle of each element, and at its base."""
        nodes = self.bars.shaft[: np.sum(self.places[pile] < len(self.bars.depths)) - 1]
        depths = np.concatenate([[0.0], (nodes[:-1] + nodes[1:]) / 2, nodes[-1:]])
        return depths, np.cumsum(forces[pile, ::-1])[::-1][: len(depths)]

    def _mesh(self, heads: Array, forces: Array) -> meshio.Mesh:
        """Lines whose points are (x, y, depth), from the piles' centroid."""
        nodes, which = self.bars.shaft, self.piles.size_of
        rigidity = np.array([size.pile.modulus * size.pile.section_area for size in self.sizes])[which, None]
        axial = np.cumsum(forces[:, ::-1], axis=1)[:, ::-1][:, 1:-1]
        settlements = heads[:, None] - np.pad(np.cumsum(axial * np.diff(nodes) / rigidity, axis=1), ((0, 0), (1, 0)))
        on_pile = (self.places[:, 1:] < len(self.bars.depths)) & np.append(True, np.diff(nodes) > 0)
        pile, node = np.nonzero(on_pile)
        lower = np.flatnonzero(node)
        points, lines = np.column_stack([self.cap.points[pile], nodes[node]]), np.column_stack([lower - 1, lower])
        fields = {"settlement": settlements[on_pile]}, {"axial_force": [axial[on_pile[:, 1:]]]}
        return meshio.Mesh(points, [("line", lines)], *fields)

    def solve(self, load: float) -> Solution:
        """The answer at one load on the cap."""
        cap = self.cap
        cap.require(load)
        found = Foundation([self.piles], lambda forces: [self.coupling(*forces)]).solve(cap.resultants(load))
        heads, (forces,) = self.piles.heads @ found.cap, found.forces
        loads = forces.sum(axis=1)
        values, tables = cap.values(loads, heads) | cap.reserve(load), dict[str, dict[str, Array]]()
        if self.settling:
            along = partial(self._along, forces)
            drag_loads, depths = np.transpose([drag_and_neutral_depth(*along(pile)) for pile in range(len(loads))])
            dragged, tables = drag_results(drag_loads, depths, along)
            values |= dragged
        if self.bonded:
            values, tables["interaction"] = values | self.bonded.values(), self.bonded.table()
        notes = [*cap.notes(loads), *self.notes]
        return Solution(as_load(load), values, {}, tables, notes, cap.imbalance(load, loads), self._mesh(heads, forces))
