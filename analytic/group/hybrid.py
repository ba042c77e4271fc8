"""`hybrid`: every pile in segments on its springs, with Mindlin's solution between the segments of different piles."""

import numpy as np
from scipy import linalg
from scipy.interpolate import CubicSpline
from scipy.spatial.distance import cdist

from analytic.group.pile.segments import Segments, spacings
from analytic.group.summing.sharing import Dense, Sharing
from analytic.group.summing.stability import STABLE, STIFF_SPRINGS, added_flexibility
from cases.arrays import Array, Indices
from cases.errors import OutOfScopeError
from cases.group.case import PileGroup
from cases.group.springs import Springs
from cases.parts.loads import as_load
from cases.results.solution import Solution

MOST_SPRINGS = 4_200
"""Each iteration factorises a dense matrix of this order, in a time that grows with its cube."""
_NEGLIGIBLE = 1e-12
"""A spring that carries less than this share of the pile's capacity is left out, as it has no finite flexibility."""


class Hybrid:
    """Chow's (1986) hybrid method, written in flexibilities. For each segment and each base,

        head settlement = its spring's slip + the pile's shortening above it + the settlement that other piles cause.

    The error falls with the square of the number of `segments`. The set-up is done once and serves every load.
    """

    def __init__(self, case: PileGroup, segments: int = 20) -> None:
        case.require_springs()
        case.require_clear_cap()
        case = case.equal_piles()
        case.require_still_ground()
        parts, self.count = Segments(case, segments), case.group.count
        if self.count * len(parts.depths) > MOST_SPRINGS:
            most = MOST_SPRINGS // len(parts.depths)
            raise OutOfScopeError(
                f"the group has {self.count:,} piles, and its limit is {most} ({MOST_SPRINGS:,} springs)"
            )
        self.cap, springs = case.cap(), parts.springs(*case.springs())
        bearing = np.flatnonzero([spring.forces[-1] > _NEGLIGIBLE * self.cap.compression for spring in springs])
        self.springs = [springs[index] for index in bearing]
        soil = Dense(self._between_piles(case, parts, bearing))
        self.notes = [STIFF_SPRINGS] * self._stabilise(soil)
        soil.matrix[:] += np.kron(np.eye(self.count), parts.shortening()[np.ix_(bearing, bearing)])
        modes = np.repeat(self.cap.modes if self.cap.rigid else np.eye(self.count), len(bearing), axis=0)
        of_piles, cap = Springs(self.springs, np.tile(np.arange(len(bearing)), self.count)), self.cap
        self.sharing = Sharing(
            of_piles, soil, modes, is_unique=lambda forces: cap.is_held(forces.reshape(-1, len(bearing)).sum(axis=1))
        )

    def _between_piles(self, case: PileGroup, parts: Segments, bearing: Indices) -> Array:
        """The soil's flexibility, with a row for each spring of each pile in turn."""
        tabulated = spacings(case)
        table = [distance * parts.other_soil(distance)[np.ix_(bearing, bearing)] for distance in tabulated]
        spline, size = CubicSpline(np.log(tabulated), table), len(bearing)
        matrix = np.empty((self.count, size, self.count, size))
        for pile, distances in enumerate(cdist(self.cap.points, self.cap.points).clip(tabulated[0])):
            matrix[pile] = (spline(np.log(distances)) / distances[:, None, None]).transpose(1, 0, 2)
            matrix[pile, :, pile] = 0
        return matrix.reshape(self.count * size, -1)

    def _stabilise(self, soil: Dense) -> bool:
        """Add flexibility to the differences between piles, if the springs are too stiff for the interaction."""
        self_flexibility, elastic_flexibility = (
            1 / np.array([(spring.stiffest, spring.elastic) for spring in self.springs]).T
        )
        if soil.factor(STABLE * np.tile(self_flexibility, self.count)) is not None:
            return False
        scale = np.tile(elastic_flexibility**-0.5, self.count)
        least_eigenvalue = linalg.eigvalsh(scale[:, None] * soil.matrix * scale, subset_by_index=(0, 0))[0]
        added = added_flexibility(self_flexibility, -least_eigenvalue * elastic_flexibility, elastic_flexibility)
        soil.matrix[:] += np.kron(np.eye(self.count) - 1 / self.count, np.diag(added))
        return True

    def solve(self, load: float) -> Solution:
        """The answer at one load on the cap."""
        cap = self.cap
        cap.require(load)
        state = self.sharing.solve(cap.resultants(load))
        loads = state.forces.reshape(self.count, -1).sum(axis=1)
        values = cap.values(loads, state.settlements[:: len(self.springs)]) | cap.reserve(load)
        notes = cap.notes(loads) + self.notes
        return Solution(as_load(load), values, notes=notes, imbalance=cap.imbalance(load, loads))


def hybrid(case: PileGroup, load: float) -> Solution:
    """A pile group by the full hybrid method, for up to about 200 piles. For several loads, keep one `Hybrid(case)`."""
    return Hybrid(case).solve(load)
