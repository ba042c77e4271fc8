"""The passive load by numerical integration alone, to stand beside the closed forms.

A change of variable makes each integrand smooth. The Gauss rules, the spline's spacing and the tolerances here then
keep the error well under the 1e-5 to which the load is verified.
"""

from collections.abc import Callable
from functools import lru_cache
from itertools import pairwise

import numpy as np
from numpy.polynomial.legendre import leggauss
lazy from scipy.integrate import solve_ivp
lazy from scipy.interpolate import make_interp_spline

from cases.arrays import Array
from cases.beams.parts import Surcharge
from cases.beams.winkler import SURFACE, WinklerBeam


def _gauss(points: int, panels: int = 1) -> tuple[Array, Array]:
    """Points and weights on [0, 1]."""
    nodes, weights = leggauss(points)
    return ((np.arange(panels)[:, None] + (nodes + 1) / 2) / panels).ravel(), np.tile(weights, panels) / (2 * panels)


def _along_row(load: Surcharge, radius: Array, spacing: float) -> Array:
    """∫ (r/R)⁵ dy/r over the load's length and averaged over the spacing, with r² = x² + z² and y = r tan ψ.

    The mean over the spacing turns the load's ends into ramps as wide as that.
    """
    nodes, weights = _gauss(12)
    if load.length is None:
        return np.full(radius.shape, np.pi * weights @ np.cos(np.pi / 2 * nodes) ** 3)
    outer, inner = (load.length + spacing) / 2, abs(load.length - spacing) / 2
    total = np.zeros(radius.shape)
    for start, end in pairwise(np.arctan((load.offset + y) / radius) for y in (-outer, -inner, inner, outer)):
        angle = start[..., None] + (end - start)[..., None] * nodes
        covered = np.minimum(outer - np.abs(radius[..., None] * np.tan(angle) - load.offset), outer - inner) / spacing
        total += (end - start) * (covered * np.cos(angle) ** 3 @ weights)
    return total


def integrated_stress(load: Surcharge, depth: Array, spacing: float) -> Array:
    """The point-load formula σx = 3 P x² z/(π R⁵), summed over the loaded area with x = z sinh ξ."""
    z = depth[:, None]
    near, far = np.arcsinh(load.distance / z), np.arcsinh((load.distance + load.width) / z)
    nodes, weights = _gauss(8, int((far - near).max() / 1.5) + 1)
    x = z * np.sinh(near + (far - near) * nodes)
    pressure = load.pressure[0] + (load.pressure[-1] - load.pressure[0]) * (x - load.distance) / load.width
    radius = np.hypot(x, z)
    return 3 / np.pi * (pressure * x**2 * z / radius**3 * _along_row(load, radius, spacing) * (far - near)) @ weights


@lru_cache(maxsize=8)
def _stress_curve(surcharges: tuple[Surcharge, ...], spacing: float, length: float) -> Callable[[Array], Array]:
    """The stress against the logarithm of depth, in which it is smooth however near the load is."""
    grid = np.arange(np.log(SURFACE), np.log(max(length, SURFACE)) + 0.6, 0.1)
    stress = sum(integrated_stress(load, np.exp(grid), spacing) for load in surcharges)
    return make_interp_spline(grid, stress, k=5)


def _side_stresses(stress: Array, cohesion: Array, phi: Array) -> tuple[Array, Array]:
    """For a slice at yield: the normal stress on its sides, and the shear stress there."""
    slope = np.tan(np.pi / 4 + phi / 2)
    normal = stress * slope**2 + 2 * cohesion * slope
    return normal, normal * np.tan(phi) + cohesion


def _wedge(stress: Array, cohesion: Array, phi: Array) -> Array:
    """dσ/d(ln D), from the balance of a slice between sides that close in at 45° + φ/2."""
    normal, shear = _side_stresses(stress, cohesion, phi)
    return normal + shear / np.tan(np.pi / 4 + phi / 2) - stress


def _passage(cohesion: Array, phi: Array, diameter: Array, spacing: float) -> Array:
    """The stress that leaves the throat, for stresses of 0 and 1 entering the wedge. It is linear in them."""
    gap = spacing - diameter
    narrowing, throat = np.log(spacing / gap), np.tan(np.pi / 8 + phi / 4) * diameter / 2
    stress = np.repeat([0.0, 1.0], len(phi))
    for gradient in (
        lambda _, s: (-narrowing * _wedge(s.reshape(2, -1), cohesion, phi)).ravel(),
        lambda _, s: (-2 * throat / gap * _side_stresses(s.reshape(2, -1), cohesion, phi)[1]).ravel(),
    ):  # through the wedge and then the throat, each over a coordinate from 0 to 1
        stress = solve_ivp(gradient, (0, 1), stress, "DOP853", t_eval=[1], rtol=1e-11, atol=1e-12).y[:, -1]
    return stress.reshape(2, -1)


class PassiveLoad:
    """The surcharge `stress` at a load factor of 1, and the load on the pile, at given depths."""

    def __init__(self, beam: WinklerBeam, depth: Array) -> None:
        case = beam.case
        assert case.row is not None
        self.spacing = case.row.spacing
        curve = _stress_curve(case.surcharges, self.spacing, case.pile.length)
        self.stress = curve(np.log(np.maximum(depth, SURFACE))).clip(0) * beam.embedded(depth)
        self.cohesion, angle, self.rest, diameter = beam.soil(depth)
        self.phi, self.gap = np.radians(angle), self.spacing - diameter
        _, first, kind = np.unique(beam.interval(depth), return_index=True, return_inverse=True)
        self.passed = _passage(self.cohesion[first], self.phi[first], diameter[first], self.spacing)[:, kind]

    def at(self, load: float) -> Array:
        """The force that enters the wedge, less the force that passes the pile, in kN/m."""
        added, stress_scale = load * self.stress, self.rest + self.cohesion + 1e-30
        # ln(D1/D) = ∫ dσ/(dσ/d ln D) from the stress at rest up to the entering one, taken in ln(σ + c).
        span, narrowing = np.log1p(added / stress_scale), np.zeros(len(added))
        for node, weight in zip(*_gauss(8, 2), strict=True):
            stress = self.rest + 1e-30 + stress_scale * np.expm1(node * span)
            narrowing += weight * span * (stress + self.cohesion) / _wedge(stress, self.cohesion, self.phi)
        entering = self.rest + added
        leaving = self.passed[0] + entering * (self.passed[1] - self.passed[0])
        in_wedge = self.spacing * (added - self.rest * np.expm1(-narrowing))
        past_wedge = self.spacing * entering - self.gap * np.maximum(leaving, self.rest)
        return np.where(self.spacing * np.exp(-narrowing) >= self.gap, in_wedge, past_wedge)
