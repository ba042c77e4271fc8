"""What is reported of one elastic pile in the ground, by whichever method found it."""

import numpy as np

from cases.arrays import Array
from cases.results.distances import at_distances

SPACING_RATIOS = (2.0, 3.0, 5.0, 10.0, 20.0)
"""The distances, in diameters, at which `interaction_factors` and `ground_settlements` are given."""


class Factors:
    """The unit settlement Su and, at each of `distances`, α and the ground surface's settlement per unit load."""

    def __init__(
        self, diameter: float, unit_settlement: float, distances: Array, factors: Array, ground: Array
    ) -> None:
        self.diameter, self.unit_settlement = diameter, unit_settlement
        self.distances, self.factors, self.ground = distances, factors, ground

    def factor(self, spacing: Array) -> Array:
        """α at any spacing."""
        return at_distances(self.distances, self.factors, spacing)

    def values(self) -> dict[str, float | Array]:
        at = self.diameter * np.array(SPACING_RATIOS)
        factors, ground = at_distances(self.distances, np.column_stack([self.factors, self.ground]), at).T
        return {"unit_settlement": self.unit_settlement, "interaction_factors": factors, "ground_settlements": ground}

    def table(self) -> dict[str, Array]:
        return {"distance [m]": self.distances, "alpha": self.factors, "ground settlement [m/kN]": self.ground}
