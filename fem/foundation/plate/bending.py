"""A raft's plate over its piles and patches."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy import sparse

from cases.arrays import Array, subdivided
from cases.parts.rafts.loading import RaftLoad
from cases.parts.rafts.results import BentRaft, plate_results
from fem.foundation.equilibrium import Members
from fem.foundation.patches import Patches
from fem.foundation.plate.elements import Plate
from fem.foundation.springs import Bilinear

LAST_STEP = 1e-6
"""Of Newton's method, as a share of the settlement. Each step factorises the plate, and the next is far smaller."""
_TURNS = np.exp(2j * np.pi * (np.arange(12) + 0.5) / 12)
_HEAD = np.outer(np.sqrt([1 / 6, 1 / 2, 5 / 6]), _TURNS).reshape(-1, 1).view(float) / 2
"""Points that stand for equal parts of a head one metre across. Under a single point a thick plate has no bound."""
_MOST_ELEMENTS = 600
"""On the coarsest mesh. The third then has about 30,000 unknowns."""
_LOAD_POINTS = 3
"""Of a footprint, in the width of an element."""


def _lines(patches: Patches, refinement: int) -> list[Array]:
    """An element is as wide as a patch, unless that makes too many."""
    counts = patches.counts // 2**refinement
    coarse = patches.raft.lines(2 * np.ceil(counts / 2 / max(1.0, np.sqrt(counts.prod() / _MOST_ELEMENTS))))
    return [subdivided(lines, 2**refinement) for lines in coarse]


class BendingRaft:
    """The plate's unknowns take the place of a rigid cap's three. `on_piles` and `on_patches` read it there.

    A head is pinned to the plate. The plate's own `strains` are members too: springs with no ground behind them.
    """

    def __init__(self, patches: Patches, points: Array, diameters: Array, refinement: int) -> None:
        self.patches, self.points, self.diameters = patches, points, diameters
        self.plate = plate = Plate(patches.raft, _lines(patches, refinement))
        means = sparse.kron(sparse.eye_array(len(points)), np.full((1, len(_HEAD)), 1 / len(_HEAD)), "csr")
        self.on_piles = means @ plate.reading((points[:, None] + diameters[:, None, None] * _HEAD).reshape(-1, 2))
        self.on_patches, none = plate.reading(patches.centres), np.zeros((plate.root.shape[0], 1))
        springs = Bilinear(none + 1, -np.inf, np.inf)
        self.strains = Members(plate.root, springs, np.zeros((1, 1, 1)), none[:, 0].astype(int), none)

    def loads(self, load: RaftLoad) -> Array:
        """The forces on the plate's unknowns."""
        points, forces = load.forces(
            self.plate.over, min(np.ptp(c) / (len(c) - 1) for c in self.plate.lines) / _LOAD_POINTS
        )
        return np.asarray(forces @ self.plate.reading(points))

    def results(
        self, load: RaftLoad, unknowns: Array, forces: Sequence[Array]
    ) -> tuple[dict[str, Any], dict[str, dict[str, Array]]]:
        """The raft's values and its table, under the `forces` of the piles and the patches."""
        plate, contact = self.plate, forces[1].reshape(self.patches.counts)
        state = plate.lines, plate.actions(unknowns), plate.inside(), self.patches.edges, contact
        return plate_results(load, BentRaft(lambda points: plate.reading(points) @ unknowns, *state))
