"""Formulas and inputs of Zhu et al. (2013) exactly as the available text has them. No solver uses these."""

import numpy as np
from numpy import arctan, log, pi, sqrt
lazy from scipy.integrate import dblquad

from cases.arrays import Array
from cases.lateral.case import LateralPile

GEOMETRY = _A, _B, _L, _P = 3.0, 12.0, 10.0, 40.0
"""An invented fill to try the stress formulas on: distance a, width b, length l on one side, and pressure P."""

MODEL_PRESSURE = 200.0
MODEL_MOMENTS = 0.635, 0.637
"""The model test's largest moment: calculated, and measured."""


def model_test() -> LateralPile:
    """The model pile with all that the paper states. The loaded area and the toe's support are not among it."""
    springs = {"law": "power", "m": 22e3, "z0": 0.15, "n": 1, "yield_displacement": "sand"}
    return LateralPile.from_data(
        {
            "pile": {"diameter": 0.04, "length": 1.2, "bending_stiffness": 6.3489, "axial_gradient": -1.6264},
            "head": {"axial": 2.3275},
            "row": {"spacing": 0.16},
            "layers": [{"thickness": 4, "unit_weight": 1.56 * 9.81, "friction_angle": 26.3, "lateral": springs}],
        }
    )


def quadrature(z: float, near: float, length: float) -> float:
    """Equation (1) summed over the fill, whose pressure runs from `near` to P."""

    def point(y: float, x: float) -> float:
        return 3 * (near + (_P - near) * (x - _A) / _B) * x**2 * z / (pi * (x**2 + y**2 + z**2) ** 2.5)

    return float(dblquad(point, _A, _A + _B, 0, length, epsabs=1e-9, epsrel=1e-9)[0])


def _corner(x: float, z: Array) -> tuple[Array, Array, Array]:
    """The three terms that (3) and (6) are built from, at one edge of the fill."""
    reach = sqrt(x**2 + _L**2 + z**2)
    return x * _L / ((x**2 + z**2) * reach), arctan(x * _L / (z * reach)), reach


def uniform_rectangle(z: Array) -> Array:
    """(3)."""
    (near, near_angle, _), (far, far_angle, _) = _corner(_A, z), _corner(_A + _B, z)
    return _P * z / pi * (near - near_angle / z + far_angle / z - far)


def uniform_strip(z: Array) -> Array:
    """(4)."""
    fraction = (_A * _B * (_A + _B) * z - _B * z**3) / ((_A**2 + z**2) * ((_A + _B) ** 2 + z**2))
    return _P / pi * (fraction - arctan(_A / z) + arctan((_A + _B) / z))


def triangular_rectangle(z: Array) -> Array:
    """(6)."""
    (_, near_angle, near_reach), (far, far_angle, far_reach) = _corner(_A, z), _corner(_A + _B, z)
    logs = 2 * log((_L + near_reach) / (_L + far_reach)) + log(((_A + _B) ** 2 + z**2) / (_A**2 + z**2))
    return _P * z / (pi * _B) * (-_B * far + _A / z * (near_angle - far_angle) + logs)


def triangular_strip(z: float) -> float:
    """(7), with its misprint."""
    far = (_A + _B) ** 2 + z**2
    angles = _A / z * (arctan(_A / z) - arctan((_A + _B) / z))
    return float(_P * z / (pi * _B) * (angles + _B * (_A + _B) * (1 / far + log(far / (_A**2 + z**2)))))


def decay_rate(rigidity: float, axial: float, stiffness: float, divisor: float = 4.0) -> float:
    """The real part of the root (46), which prints kb/(4EI) under the inner root."""
    half = axial / (2 * rigidity)
    return float(np.sqrt(-half + np.emath.sqrt(half**2 - stiffness / (divisor * rigidity)) + 0j).real)
