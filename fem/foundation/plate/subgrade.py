"""`fe-winkler`: the plate on springs, as a structural program has it."""

import numpy as np
from scipy import sparse

from cases.arrays import Array
from cases.errors import NoSolutionError
from cases.parts.axial import AxialCase
from cases.parts.loads import as_load, check_load
from cases.parts.rafts.quantities import pile_values
from cases.results.solution import Solution
from fem.foundation.equilibrium import Foundation, Members
from fem.foundation.plate.bending import LAST_STEP, BendingRaft
from fem.foundation.plate.elements import PER_NODE
from fem.foundation.springs import Bilinear

_TRACE = 1e-9
"""Of its slope, which Newton's method is told of a spring that has lifted off."""


def lone_stiffnesses(piles: Members) -> Array:
    """Each pile's elastic stiffness, alone in the ground."""
    root = np.sqrt(piles.springs.stiffness(np.full(piles.free.shape, 1e-12)))
    blocks = np.eye(root.shape[1]) + root[:, :, None] * piles.own[piles.size_of] * root[:, None]
    return np.asarray(np.sum(root * np.linalg.solve(blocks, root[..., None])[..., 0], axis=1))


def _as_members(heads: sparse.csr_array, slopes: Array, least: float) -> Members:
    """A `Foundation` needs ground behind each spring, so half of the stiffest one's flexibility is put there."""
    behind = 0.5 / slopes.max() if slopes.any() else 0.0
    springs = Bilinear((slopes / (1 - behind * slopes))[:, None], least, np.inf, _TRACE)
    return Members(heads, springs, np.full((1, 1, 1), behind), np.zeros(len(slopes), int), 0 * springs.slope)


class RaftOnSprings:
    """The plate on one subgrade `modulus` with no tension, and on a linear spring for each pile.

    No spring moves another. The case's own springs stand in place of those that are given here.
    """

    def __init__(self, case: AxialCase, bending: BendingRaft, modulus: float, stiffnesses: Array) -> None:
        assert case.raft is not None
        self.case, self.raft, self._bending = case, case.raft, bending
        self.modulus = (self.raft.subgrade_modulus or modulus) * bool(self.raft.bearing_limit)
        self.stiffnesses = np.full(len(stiffnesses), given) if (given := self.raft.pile_stiffness) else stiffnesses
        piles = _as_members(bending.on_piles, self.stiffnesses, -np.inf)
        patches = _as_members(bending.on_patches, self.modulus * bending.patches.areas, 0.0)
        self._foundation = Foundation(
            [piles, patches, bending.strains], lambda forces: [0 * f for f in forces], PER_NODE
        )

    def solve(self, load: float) -> Solution:
        """The answer at one load."""
        check_load(load)
        bending, raft, standing = self._bending, self.raft, self.case.raft_load(load)
        found = self._foundation.solve(loads := bending.loads(standing), tolerance=LAST_STEP)
        if not np.abs(found.cap[::PER_NODE]).max() < raft.sides.max():
            raise NoSolutionError("the raft overturns on its springs; check the load's moments")
        values, tables = bending.results(standing, found.cap, found.forces)
        on_piles, on_soil = (each[:, 0] for each in found.forces[:2])
        values |= pile_values(on_piles, bending.on_piles @ found.cap) | bending.patches.zone_values(on_soil)
        values["raft_share"] = float(on_soil.sum()) / total if (total := standing.total) else None
        asked = loads[::PER_NODE] @ raft.modes(bending.plate.mesh.points)
        missed = on_piles @ raft.modes(bending.points) + on_soil @ raft.modes(bending.patches.centres) - asked
        piles = " to ".join(f"{each:.4g}" for each in np.unique([self.stiffnesses.min(), self.stiffnesses.max()]) / 1e3)
        notes = [f"The subgrade modulus is {self.modulus / 1e3:.4g} MN/m³, and a pile's spring {piles} MN/m."]
        imbalance = float(np.abs(missed).max() / (np.abs(asked).max() or 1.0))
        return Solution(as_load(load), values, {}, tables, notes, imbalance)
