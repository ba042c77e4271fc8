"""`fe-axisymmetric` for a pile group: bars in the meshed, layered ground, with local slip between the two."""

from functools import cached_property, partial

import meshio
import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, eigsh

from cases.arrays import Array, Indices
from cases.errors import InputError, OutOfScopeError
from cases.group.case import PileGroup
from cases.group.raft_cap import RaftCap
from cases.group.springs import Spring, Springs
from cases.parts.loads import as_load
from cases.parts.rafts.quantities import pile_values
from cases.results.drag import drag_at_reversal, drag_results
from cases.results.neighbours import Neighbours
from cases.results.solution import Solution
from fem.foundation.coupling import Coupling
from fem.foundation.equilibrium import Equilibrium, Foundation, Members
from fem.foundation.ground import Flexibility, Ground
from fem.foundation.limits import require_count
from fem.foundation.plate.subgrade import RaftOnSprings
from fem.foundation.raft import RaftOnGround
from fem.group.bonded_pile import BondedPile
from fem.group.own_block import bars_of, own_block, springs_of, with_borehole
from fem.group.piled_raft import PiledRaft
from fem.group.rungs import Rung, ground_of, mean_moduli_ratio
from meshes.half_space import FAR

MOST_SIZES = 64
"""Each length adds nodes to every pile, and each size has a mesh of its own."""
_MOST_CANCELLED = 0.9
"""The paper's rung is solved only where the interaction cancels less than this share of a spring's flexibility."""


def require_size(case: PileGroup, refinement: int) -> None:
    """Refuse a group that would be too large on this mesh, or on the third, which a mesh error needs."""
    case.require_springs()
    case.require_sizes(MOST_SIZES)
    Ground(case)  # it refuses too many layers, which a lower rung would not see
    require_count(case.group.count, "group", partial(bars_of, case), refinement)


class CoupledPiles:
    """A pile group or a piled raft in the continuum. It is second-order accurate.

    Each level of `refinement` halves the bars and the ground's elements.

    Ring loads in its borehole give a pile's flexibility under its own forces, and on the whole ground under those of
    every other pile. The bar's shortening and the local slip are in series with that. A lower `rung` keeps some of the
    hybrid method's assumptions. For equal piles, Su and α come from `bonded`, which the last rung builds if need be.
    Models that are given one `ground` share its flexibility.

    A raft adds patches of pressure on the surface. The mesh is then the block of ground, or None without `field`.
    With it, a raft that bends also gives the springs that match its answer.
    """

    def __init__(
        self,
        case: PileGroup,
        refinement: int = 1,
        *,
        far: float = FAR,
        bonded: BondedPile | None = None,
        rung: Rung = Rung.SUBSTRATUM,
        field: bool = True,
        ground: Ground | None = None,
    ) -> None:
        require_size(case, refinement)
        if rung < Rung.SUBSTRATUM:
            case.require_clear_cap()
            case = case.equal_piles()
        ground = ground or ground_of(case, rung, far)
        if bonded is None and rung == Rung.SUBSTRATUM and case.size_count == 1:
            bonded = BondedPile(case, refinement, ground=ground)
        self.bonded, self.cap, self.settling = bonded, case.cap(), bool(case.soil_movement)
        self.bars, (self.sizes, which) = bars_of(case, refinement), case.sizes()
        if under_raft := case.raft and RaftOnGround(case, ground, self.bars, refinement):
            flexibilities = {d: influence.flexibility for d, influence in under_raft.influences.items()}
        else:
            flexibilities = {d: ground.flexibility(self.bars, d / 2, refinement) for d in np.unique(case.diameters)}
        owns = [flexibilities[size.pile.circle].own for size in self.sizes]
        if rung > Rung.PAPER:
            owns = list(map(partial(with_borehole, ground, self.bars, refinement), self.sizes, owns))
        if rung < Rung.LAYERS:
            ratio = mean_moduli_ratio(case, self.bars)
            owns = [own * ratio for own in owns]
            flexibilities = {d: Flexibility(own * ratio, other * ratio) for d, (own, other) in flexibilities.items()}
        blocks = [own_block(self.bars, size, own, rung) for size, own in zip(self.sizes, owns, strict=True)]
        self.places, self.notes = np.array([block.places for block in blocks])[which], ground.notes

        # From another pile's distance a ring's radius hardly counts, so the thinnest pile's serves for all.
        self.coupling = Coupling(self.cap.points, ground.distances, flexibilities[min(flexibilities)], self.places)
        depths, weights = self.bars.means(case.settlement_depths)
        free = np.append(weights @ case.ground_settlement(depths), 0.0)[self.places]
        heads = sparse.csr_array(self.cap.modes) if self.cap.rigid else sparse.eye_array(len(which), format="csr")
        numbers = np.arange(self.places[0].size * len(blocks)).reshape(len(blocks), -1)[which]
        springs = Springs([spring for block in blocks for spring in block.springs], numbers)
        self.piles = Members(heads, springs, np.array([block.flexibility for block in blocks]), which, free)
        self.lengths, self.field, self.raft, self._solved = case.lengths, field, None, Neighbours()
        if under_raft and isinstance(self.cap, RaftCap):
            under_raft.place(self.places, self.coupling)
            self.raft = PiledRaft(case, self.cap, under_raft, self.piles)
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

    @cached_property
    def _lines(self) -> tuple[Array, Indices, np.ndarray]:
        """The points, as (x, y, depth) from the piles' centroid, and the lines that every load's mesh shares.

        Then which of the shaft's nodes each pile has.
        """
        nodes = self.bars.shaft
        on_pile = (self.places[:, 1:] < len(self.bars.depths)) & np.append(True, np.diff(nodes) > 0)
        pile, node = np.nonzero(on_pile)
        lower = np.flatnonzero(node)
        return np.column_stack([self.cap.points[pile], nodes[node]]), np.column_stack([lower - 1, lower]), on_pile

    def _mesh(self, heads: Array, forces: Array) -> meshio.Mesh:
        rigidity = np.array([size.pile.axial_stiffness for size in self.sizes])[self.piles.size_of]
        (settlements, axial), (points, lines, on_pile) = self.bars.settlements(heads, forces, rigidity), self._lines
        fields = {"settlement": settlements[on_pile]}, {"axial_force": [axial[on_pile[:, 1:]]]}
        return meshio.Mesh(points, [("line", lines)], *fields)

    def on_springs(self) -> RaftOnSprings:
        """The same raft as a structural program has it, on the springs of this ground."""
        if not self.raft:
            raise InputError("raft: is missing; a plate on springs needs one")
        return self.raft.ground.on_springs(self.piles)

    @cached_property
    def _foundation(self) -> Foundation:
        coupling = self.coupling
        return Foundation([self.piles], lambda forces: [coupling(*forces)])

    def _under_clear_cap(self, resultants: Array) -> Equilibrium:
        """From the loads solved before. Where the cap has more than one position, it is the one reached from rest."""
        guess = self._solved.guess(resultants) if resultants.any() else None
        found = self._foundation.solve(resultants, guess)
        if self.cap.is_held(found.forces[0].sum(axis=1)):
            self._solved.add(resultants, found.unknowns)
        elif guess is not None:
            found = self._foundation.solve(resultants)
        return found

    def solve(self, load: float) -> Solution:
        """The answer at one load on the cap."""
        cap = self.cap
        cap.require(load)
        if self.raft:
            state, forces, imbalance = self.raft.solve(load, self.field)
            heads, loads, mesh = state.heads, forces.sum(axis=1), self.raft.field(state) if self.field else None
            values, notes = state.values | pile_values(loads, heads), self.raft.notes(state, loads)
            tables = state.tables
        else:
            found = self._under_clear_cap(cap.resultants(load))
            heads, (forces,) = self.piles.heads @ found.cap, found.forces
            loads, mesh = forces.sum(axis=1), self._mesh(heads, forces)
            values, imbalance, notes = cap.values(loads, heads), cap.imbalance(load, loads), cap.notes(loads)
            tables = {}
        values |= cap.reserve(load)
        if self.settling:
            along = list(map(self.bars.along, self.lengths, forces))
            drag_loads, depths = np.transpose([drag_at_reversal(*pile) for pile in along])
            dragged, of_drag = drag_results(drag_loads, depths, along.__getitem__)
            values, tables = values | dragged, tables | of_drag
        if self.bonded:
            values, tables["interaction"] = values | self.bonded.values(), self.bonded.table()
        return Solution(as_load(load), values, {}, tables, notes + self.notes, imbalance, mesh)
