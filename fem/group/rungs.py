"""The rungs from the hybrid method's idealisation to the continuum, and the ground that each one sees."""

from enum import IntEnum

import numpy as np

from cases.arrays import Array
from cases.group.case import PileGroup
from fem.foundation.bars import Bars
from fem.foundation.ground import Ground
from meshes.half_space import FAR


class Rung(IntEnum):
    """Each keeps the releases of those below it."""

    PAPER = 0
    """A pile's own soil is its springs, and a half-space acts between the piles only."""
    SPRINGS = 1
    """A pile's own soil is that half-space too, with only the local slip in series."""
    LAYERS = 2
    """The ground has its layers down to the tips, and the one under them continues downward."""
    SUBSTRATUM = 3
    """The ground below the tips is as given, with any rigid base."""

    @property
    def label(self) -> str:
        return self.name.lower()


def ground_of(case: PileGroup, rung: Rung, far: float = FAR) -> Ground:
    """The case's ground, without what the rung does not see."""
    if rung == Rung.SUBSTRATUM:
        return Ground(case, far)
    layers = case.layers[: case.base_slice.index + 1]
    if rung < Rung.LAYERS:
        poisson = case.shaft_mean("poisson")
        constants = {"modulus": 2 * (1 + poisson) * case.shaft_mean("shear_modulus"), "poisson": poisson}
        layers = tuple(layer.model_copy(update=constants | {"modulus_strain": None}) for layer in layers)
    bottomless = case.ground.model_copy(update={"rigid_base": None})
    return Ground(case.model_copy(update={"layers": layers, "ground": bottomless}), far)


def mean_moduli_ratio(case: PileGroup, bars: Bars) -> Array:
    """The hybrid method's rule for layers: two parts interact as in a half-space with the mean of their two moduli."""
    boundaries, layers = case.strata()
    depths, weights = bars.means(boundaries)
    moduli = weights @ np.array([layer.shear_modulus for layer in layers])[np.searchsorted(boundaries[1:-1], depths)]
    moduli[-1] = case.base_layer.shear_modulus
    return np.asarray(2 * case.shaft_mean("shear_modulus") / np.add.outer(moduli, moduli))
