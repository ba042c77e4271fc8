"""Mindlin's (1936) settlement inside an elastic half-space under vertical loads, for a shear modulus of 1.

Every function gives the settlement at depth z, a distance r or `distance` from the load's axis, per unit force.
"""

from functools import cache

import numpy as np

from cases.arrays import Array

_NEAR_RING = 0.5, 1.9
"""Between these multiples of a ring's radius, the integrand peaks sharply. Another pile's axis lies at 2 or more."""


@cache
def gauss(count: int) -> tuple[Array, Array]:
    """Gauss points on (0, 1), and weights that add up to 1."""
    points, weights = np.polynomial.legendre.leggauss(count)
    return (points + 1) / 2, weights / 2


def point_load(r: Array, z: Array, c: Array | float, nu: float) -> Array:
    """Under a point load at depth c. R1 is the distance from the load and R2 from its image, and κ = 3 − 4ν."""
    kappa, r1, r2 = 3 - 4 * nu, np.hypot(r, z - c), np.hypot(r, z + c)
    direct = kappa / r1 + (z - c) ** 2 / r1**3
    mirrored = (8 * (1 - nu) ** 2 - kappa) / r2 + (kappa * (z + c) ** 2 - 2 * c * z) / r2**3
    return (direct + mirrored + 6 * c * z * (z + c) ** 2 / r2**5) / (16 * np.pi * (1 - nu))


def _primitive(r: Array, z: Array, c: Array, nu: float) -> Array:
    """∫ point_load dc, in closed form."""
    kappa, a, b = 3 - 4 * nu, c - z, c + z
    r1, r2 = np.sqrt(r**2 + a**2), np.sqrt(r**2 + b**2)
    direct = (kappa + 1) * np.arcsinh(a / r) - a / r1
    mirrored = 8 * (1 - nu) ** 2 * np.arcsinh(b / r) - (kappa * b + 4 * z) / r2 + 2 * z * (r**2 + z * b) / r2**3
    return (direct + mirrored) / (16 * np.pi * (1 - nu))


def _around(radius: Array | float, distance: float, close: bool) -> tuple[Array, Array]:
    """Distances to the quadrature points of a ring, and their weights.

    On the ring itself the integrand has a logarithmic singularity at θ = 0, which θ = π t⁴ smooths away. Off it the
    integrand is periodic and smooth, so the midpoint rule converges geometrically, and needs a quarter of the points.
    """
    if close:
        t, weights = gauss(32)
        angle, weights = np.pi * t**4, 4 * t**3 * weights
    else:
        angle, weights = np.pi * (np.arange(8) + 0.5) / 8, np.full(8, 1 / 8)
    return np.sqrt((distance - radius) ** 2 + 4 * distance * radius * np.sin(angle / 2) ** 2), weights


def shaft_load(distance: float, z: Array, edges: Array, radius: float, nu: float) -> Array:
    """Under uniform shear on each band of a cylinder between two `edges`, as an array (depth, band)."""
    r, weights = _around(radius, distance, _NEAR_RING[0] * radius < distance < _NEAR_RING[1] * radius)
    return np.diff(_primitive(r, z[:, None, None], edges[:, None], nu) @ weights, axis=1) / np.diff(edges)


def base_load(distance: float, z: Array, depth: float, radius: float, nu: float) -> Array:
    """Under a disc at `depth` with the pressure of a rigid punch. Rings at r0 sin φ take the weight sin φ dφ."""
    close = distance < _NEAR_RING[1] * radius
    t, along = gauss(24 if close else 6)
    sine = np.sin(np.pi / 2 * t)
    r, around = _around(radius * sine[:, None], distance, close)
    return point_load(r, z[:, None, None], depth, nu) @ around @ (np.pi / 2 * sine * along)
