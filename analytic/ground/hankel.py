"""From wavenumbers back to distances.

For a unit force spread in plan as the shape a, the settlement averaged over a shape b at a distance s is

    w = 1/(2π) ∫ k W(k) a(k) b(k) J0(ks) dk

k W is smooth in ln k, so a spline through a few wavenumbers a decade stands for it. The integral is then a weighted sum
of those values, and the weights hold all that oscillates.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import BSpline, make_interp_spline
from scipy.special import erfc, j0, j1, spherical_jn, spherical_yn, y0, y1

from cases.arrays import Array

_PER_DECADE, _DEGREE = 10, 5
"""With a spline of this degree, these wavenumbers give Mindlin's solution to better than 1e-5."""
_BEYOND = 1e6
"""The wavenumbers span this factor beyond the lengths of the problem, each way. About its inverse is left out."""
_FADE_AT, _FADE_OVER = 40.0, 8.0
"""In radians of the slowest oscillation. Fading it out this gently changes the integral by exp(−8²/4), or 1e-7."""
_STEP = 0.1
"""Of the trapezoidal rule: in ln k where the integrand does not oscillate, and in radians where it does."""


@dataclass(frozen=True)
class Shape:
    """How a load is spread in plan. The real part of `wave(k · radius)` is its Hankel transform.

    The imaginary part gives the envelope, from which the mean of a product of two transforms follows.
    """

    radius: float
    wave: Callable[[Array], np.ndarray]


def ring(radius: float) -> Shape:
    """An even load on a circle, whose transform is J0(kr)."""
    return Shape(radius, lambda x: j0(x) + 1j * y0(x))


def disc(radius: float) -> Shape:
    """An even pressure, whose transform is 2 J1(kr)/(kr)."""
    return Shape(radius, lambda x: 2 * (j1(x) + 1j * y1(x)) / x)


def punch(radius: float) -> Shape:
    """The pressure under a rigid punch, whose transform is sin(kr)/(kr)."""
    return Shape(radius, lambda x: -1j * np.exp(1j * x) / x)


def outward_ring(radius: float) -> Shape:
    """An even outward load on a circle, whose transform of order 1 is J1(kr)."""
    return Shape(radius, lambda x: j1(x) + 1j * y1(x))


def outward_punch(radius: float) -> Shape:
    """An outward shear that is a rigid punch's pressure times the radius. Its transform is the spherical j1(kr)."""
    return Shape(radius, lambda x: spherical_jn(1, x) + 1j * spherical_yn(1, x))


class Transform:
    """The `wavenumbers` for lengths between `least` and `most`, and weights that turn k W at them into settlements."""

    def __init__(self, least: float, most: float) -> None:
        low, high = np.log([1 / (_BEYOND * most), _BEYOND / least])
        self._logs = np.linspace(low, high, int((high - low) / np.log(10) * _PER_DECADE))
        self.wavenumbers = np.exp(self._logs)
        self._cardinal = make_interp_spline(self._logs, np.eye(len(self._logs)), _DEGREE)

    def _weights(self, k: Array, kernel_dk: Array) -> Array:
        basis = BSpline.design_matrix(np.log(k).clip(*self._logs[[0, -1]]), self._cardinal.t, _DEGREE)
        return np.asarray(kernel_dk @ basis @ self._cardinal.c / (2 * np.pi))

    def _faded(self, kernel: Callable[[Array], Array], arm: float) -> Array:
        """For a kernel whose slowest part is cos(k · arm), in even steps of t, where k · arm = ln(1 + eᵗ)."""
        t = np.arange(-np.log(_BEYOND**2), 2 * _FADE_AT, _STEP)
        phase, slope = np.logaddexp(0, t), 1 / (1 + np.exp(-t))
        return self._weights(phase / arm, kernel(phase / arm) * _fade(phase) * slope * _STEP / arm)

    def apart(self, source: Shape, distance: float) -> Array:
        """The weights for a point on the source's axis, or at least two radii from it."""

        def kernel(k: Array) -> Array:
            return np.asarray(source.wave(k * source.radius).real * j0(k * distance))

        return self._faded(kernel, abs(distance - source.radius))

    def coaxial(self, source: Shape, receiver: Shape) -> Array:
        """The weights for two shapes on one axis. Where their product fades, its slow beat takes over."""
        a, b = source.radius, receiver.radius
        k = np.exp(np.arange(-np.log((a + b) / 2), self._logs[-1], _STEP / 4))
        beat = (source.wave(k * a) * receiver.wave(k * b).conj()).real / 2 * (_fade(k * abs(a - b)) if a != b else 1.0)
        near = self._faded(lambda k: source.wave(k * a).real * receiver.wave(k * b).real, a + b)
        return near + self._weights(k, beat * (1 - _fade(k * (a + b))) * k * _STEP / 4)


def _fade(phase: Array) -> Array:
    return np.asarray(erfc((phase - _FADE_AT) / _FADE_OVER) / 2)
