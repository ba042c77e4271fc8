"""What the two problems of axially loaded piles know of those piles, and of the elastic ground around them."""

from itertools import groupby
from typing import TYPE_CHECKING, Any

import numpy as np

from cases.arrays import Array
from cases.parts.case import Case
from cases.parts.raft import BESIDE, Raft


class AxialCase(Case):
    """Vertical piles in layers that each have a modulus and, along the piles, a `shaft` law."""

    if TYPE_CHECKING:
        raft: Raft | None

    @property
    def diameters(self) -> Array:
        """One for each pile."""
        raise NotImplementedError

    @property
    def lengths(self) -> Array:
        """One for each pile."""
        raise NotImplementedError

    @property
    def pile_points(self) -> Array:
        """Each pile's (x, y), from the centre of any raft or else from the piles' centroid."""
        raise NotImplementedError

    @property
    def plan_width(self) -> float:
        """A bound on the distance between two piles, or from a point of the raft to one that is read beside it."""
        if self.raft:
            return float(np.hypot(*self.raft.sides)) + BESIDE[-1]
        return 2 * float(np.hypot(*self.pile_points.T).max())

    def _like_along_shaft(self) -> tuple[Array, list[Any]]:
        runs = groupby(self.slices(), lambda part: (part.layer.shear_modulus, part.layer.poisson, part.layer.shaft))
        last = [list(run)[-1] for _, run in runs]
        return np.array([0.0, *(part.bottom for part in last)]), [part.layer for part in last]

    def main_boundaries(self, most: int) -> Array:
        """The pile's two ends and up to `most` boundaries between them, those where the modulus jumps most."""
        depths, layers = self._like_along_shaft()
        jumps = np.abs(np.diff(np.log([layer.shear_modulus for layer in layers])))
        kept = [depths[0], depths[-1]]
        for depth in depths[1:-1][np.argsort(-jumps.round(9), kind="stable")]:
            if len(kept) < most + 2 and np.abs(depth - kept).min() > self.pile.diameter / 10:
                kept.append(depth)
        return np.sort(kept)

    def elastic_layers(self, bottom: float) -> tuple[list[float], list[Any]]:
        """The bottom of each layer down to a depth, and the layer, with neighbours of like constants merged."""
        runs = groupby(self.slices(bottom), lambda part: (part.layer.youngs_modulus, part.layer.poisson))
        last = [list(run)[-1] for _, run in runs]
        return [part.bottom for part in last], [part.layer for part in last]
