"""What stands for a soil within one pass of a load step: a convex, associated soil with the same dilation.

Its cone has the slope of the dilation angle, and a strength that is held at each point. That cone is wider than the
soil's own toward tension, and with no dilation it has no apex at all. So it is cut off at the soil's own apex,
c cot φ, and no mean stress passes that.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from cases.arrays import Array
from fem.axisymmetric.materials import UNIT, Elastic
from fem.axisymmetric.plasticity import Plastic

Returned = tuple[Array, Callable[[], Array]]
"""Stresses, and a function for their derivative by the trial ones."""

_DEVIATOR = np.eye(4) - np.outer(UNIT, UNIT) / 3


@dataclass(frozen=True)
class _NoBulk(Elastic):
    """A return in this material leaves the mean stress as it is."""

    @property
    def bulk(self) -> float:
        return 0.0


def _to_cone(cone: Plastic, trial: Array, strength: Array) -> Returned:
    """As `return_map`, for stresses of which some lie inside."""
    stress, outside = trial.copy(), cone.demand(trial) > strength
    stress[outside], of_outside = cone.return_map(trial[outside], strength[outside])

    def derivative() -> Array:
        whole = np.tile(np.eye(4), (len(trial), 1, 1))
        whole[outside] = of_outside()
        return whole

    return stress, derivative


class HeldSoil:
    """The stand-in for `soil`. Where the strength held is that of the stress reached, the two yield alike."""

    def __init__(self, soil: Plastic) -> None:
        self.soil, self.cone = soil, soil.associated
        self._at_cut_off = replace(self.cone, elastic=_NoBulk(soil.elastic.modulus, soil.elastic.poisson))
        self._apex = soil.most_tension if soil.dilation_angle < soil.friction_angle else np.inf

    def yields(self, trial: Array, strength: Array) -> np.ndarray:
        return np.asarray((self.cone.demand(trial) > strength) | (trial @ UNIT / 3 > self._apex))

    def return_map(self, trial: Array, strength: Array) -> Returned:
        """The nearest stress in energy. If the cone's nearest is past the cut-off, the answer lies on the cut-off."""
        if not (trial @ UNIT / 3 > self._apex).any():
            return self.cone.return_map(trial, strength)
        stress, on_cone = _to_cone(self.cone, trial, strength)
        torn = stress @ UNIT / 3 > self._apex
        stress[torn], on_cut_off = _to_cone(
            self._at_cut_off, trial[torn] @ _DEVIATOR + self._apex * UNIT, strength[torn]
        )

        def derivative() -> Array:
            whole = on_cone()
            whole[torn] = on_cut_off() @ _DEVIATOR
            return whole

        return stress, derivative
