"""The load that soil puts on a pile as it squeezes through the row.

The soil narrows in a wedge from the spacing D1 to the gap D2 = D1 − d, and then passes a throat of length x1. With
N = tan²(45° + φ/2), equilibrium along the flow is

    wedge     dσ/d(ln D) = n σ + C      n = N + √N tanφ − 1     C = c (2 tanφ + 2√N + 1/√N)
    throat    dσ/dx = a σ + b           a = 2N tanφ/D2          b = 2c (1 + 2√N tanφ)/D2

Both integrate to exponentials. They are written with (eˣ − 1)/x, so φ = 0 needs no case of its own.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import exprel

from cases.arrays import Array
from cases.errors import InputError

REGIMES = ("wedge", "throat", "flow")


@dataclass(frozen=True)
class _Stage:
    """dσ/ds = rate σ + gain, over a `span` of s."""

    rate: Array
    gain: Array
    span: Array

    def carry(self, stress: Array, direction: int) -> Array:
        """The stress at the other end: toward the load for +1, and away from it for −1."""
        step = direction * self.span
        return stress + (self.rate * stress + self.gain) * step * exprel(self.rate * step)


def _stages(cohesion: Any, friction_angle: Any, spacing: float, diameter: Any) -> tuple[_Stage, _Stage]:
    if not np.all((np.asarray(diameter) > 0) & (np.asarray(diameter) < spacing)):
        raise InputError("spacing: must be greater than the diameter, and that greater than 0")
    phi, gap = np.radians(friction_angle), spacing - diameter
    root_n, tan = np.tan(np.pi / 4 + phi / 2), np.tan(phi)
    wedge = _Stage(root_n**2 + root_n * tan - 1, cohesion * (2 * tan + 2 * root_n + 1 / root_n), np.log(spacing / gap))
    length = np.tan(np.pi / 8 + phi / 4) * diameter / 2
    return wedge, _Stage(2 * root_n**2 * tan / gap, 2 * cohesion * (1 + 2 * root_n * tan) / gap, length)


def arching_load(
    added_stress: Any, rest_stress: Any, cohesion: Any, friction_angle: Any, spacing: float, diameter: Any
) -> tuple[Array, Array]:
    """The load on one pile in kN/m, and the index of its regime in `REGIMES`. Needs c > 0 or φ > 0.

    The stress q = σx + σ0 enters the wedge and falls until it meets σ0, the stress at rest. The pile takes q D1 less
    what passes: σ0 D if that happens in the wedge at a width D, σ0 D2 if in the throat, and σ(0) D2 if never.
    """
    wedge, throat = _stages(cohesion, friction_angle, spacing, diameter)
    entry, gap = np.add(added_stress, rest_stress), spacing - diameter
    leaving = throat.carry(wedge.carry(entry, -1), -1)
    linear_narrowing = added_stress / np.maximum(wedge.rate * rest_stress + wedge.gain, 1e-100)
    growth = np.maximum(wedge.rate * linear_narrowing, 1e-100)
    narrowing = linear_narrowing * np.log1p(growth) / growth  # ln(D1/D)
    regime = np.where(narrowing <= wedge.span, 0, np.where(leaving <= rest_stress, 1, 2))
    in_wedge = added_stress * spacing - rest_stress * spacing * np.expm1(-narrowing)
    return np.where(regime == 0, in_wedge, entry * spacing - np.maximum(leaving, rest_stress) * gap), regime


def ito_matsui(vertical_stress: Any, cohesion: Any, friction_angle: Any, spacing: float, diameter: Any) -> Array:
    """Ito and Matsui's (1975) force on one pile in kN/m: the same flow, run back from active pressure behind the row.

    >>> [round(float(ito_matsui(stress, c, 10, 2.5, 1)), 4) for stress, c in [(0, 1), (1, 0)]]
    [3.2298, 1.5695]
    """
    wedge, throat = _stages(cohesion, friction_angle, spacing, diameter)
    root_n = np.tan(np.pi / 4 + np.radians(friction_angle) / 2)
    active = vertical_stress / root_n**2 - 2 * cohesion / root_n
    return wedge.carry(throat.carry(active, 1), 1) * spacing - active * (spacing - diameter)
