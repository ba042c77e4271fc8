"""Poulos's boundary elements: a pile bonded to an elastic half-space, alone and beside an equally loaded twin."""

import numpy as np
from scipy.interpolate import CubicSpline

from analytic.group.segments import Segments, spacings
from cases.arrays import Array
from cases.group.case import SPACING_RATIOS, PileGroup

SEGMENTS = 40
"""Twice those of `hybrid`. No spring smooths the peaks of shear at the pile's ends, and only two piles are solved."""


class ElasticPile:
    """The unit settlement Su and the interaction factor α(s).

    At each part, the soil's settlement plus the pile's shortening equals the head's settlement. With a twin at spacing
    s, the head settles Su (1 + α) per unit load.

    In layered soil the whole shaft takes its mean modulus. With local moduli and no springs to spread the load, a thin
    stiff layer would draw nearly all of it, and the settlement would come out far too small.
    """

    def __init__(self, case: PileGroup, count: int = SEGMENTS) -> None:
        parts, self.diameter = Segments(case, count, uniform_shaft=True), case.pile.diameter
        alone, unit_head = parts.own_soil() + parts.shortening(), np.ones(len(parts.depths))
        forces = np.linalg.solve(alone, unit_head)
        self.unit_settlement = float(1 / forces.sum())
        self.distances = spacings(case)
        interaction = np.array([parts.other_soil(distance) for distance in self.distances])
        paired = np.linalg.solve(alone + interaction, unit_head)
        # By reciprocity, which spares the difference of two nearly equal settlements far apart.
        adjoint = np.linalg.solve(alone.T, unit_head)
        self.factors = np.einsum("i,sij,sj->s", adjoint, interaction, paired) / paired.sum(axis=1)
        self.ground = np.array([parts.surface(distance) @ forces for distance in self.distances]) / forces.sum()
        self._spline = CubicSpline(
            np.log(self.distances), np.column_stack([self.factors, self.ground]) * self.distances[:, None]
        )

    def factor(self, spacing: Array) -> Array:
        """α at any spacing. The spline is of s·α against ln s, which levels off far away."""
        return np.asarray(self._spline(np.log(spacing))[..., 0] / spacing)

    def values(self) -> dict[str, float | Array]:
        at = self.diameter * np.array(SPACING_RATIOS)
        factors, ground = self._spline(np.log(at)).T / at
        return {"unit_settlement": self.unit_settlement, "interaction_factors": factors, "ground_settlements": ground}

    def table(self) -> dict[str, Array]:
        return {"distance [m]": self.distances, "alpha": self.factors, "ground settlement [m/kN]": self.ground}
