"""The exact slip within one zone of the shaft, elastic or slipping.

With slip W = Wp − Ws and its slope G = W' = σs/Es − σp/Ep, the two columns reduce to G' = β t, where
β = U (1/(Ap Ep) + 1/(As Es)) and t is the shaft friction. Whatever lies below a depth acts there as a *support*
G = g − α W. On the way up, a zone *condenses* itself and the support at its bottom into a support at its top. On the
way down, it *substitutes* the state (W, G) at its top, which gives that at its bottom. Both sweeps use only terms that
stay bounded, so a zone may be hundreds of decay lengths long.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

Support = tuple[float, float]
State = tuple[float, float]

_SERIES_LIMIT = 0.05
"""Below this, the closed forms of `_phi` lose digits to cancellation, and their short series lose none."""


@dataclass(frozen=True)
class Band:
    """A slice of soil under one raft pressure. The soil's added stress is σs = rest_stress + stress_per_slope · G."""

    top: float
    bottom: float
    modulus: float
    limit_slip: float
    adhesion: float
    friction: float
    weight: float
    overburden: float
    beta: float
    rest_stress: float
    stress_per_slope: float

    def soil_stress(self, slope: Any) -> Any:
        return self.rest_stress + self.stress_per_slope * slope

    def limit_friction(self, depth: float, slope: float) -> float:
        """τu = c + k0 tanφ (σs + σv0')."""
        stress = self.soil_stress(slope) + self.overburden + self.weight * (depth - self.top)
        return float(self.adhesion + self.friction * stress)


class ElasticZone:
    """t = λ W, so W is a sum of two exponentials with rate a = √(β λ), each decaying from one end."""

    direction = 0

    def __init__(self, band: Band, top: float, bottom: float, stiffness: float) -> None:
        self.band, self.top, self.bottom, self.stiffness = band, top, bottom, stiffness
        self.rate = max(math.sqrt(band.beta * stiffness), 1e-30)
        decay = math.exp(-self.rate * (bottom - top))
        self._norm = 1 + decay * decay
        self._sech, self._tanh = 2 * decay / self._norm, math.tanh(self.rate * (bottom - top))

    def condense(self, support: Support) -> Support:
        alpha, g = self._support = support
        self._denominator = 1 + alpha * self._tanh / self.rate
        return self.rate * self._tanh + alpha * self._sech**2 / self._denominator, g * self._sech / self._denominator

    def substitute(self, start: State) -> State:
        alpha, g = self._support
        slip = (self._sech * start[0] + g * self._tanh / self.rate) / self._denominator
        self.start, self.end = start, (slip, g - alpha * slip)
        return self.end

    def state(self, depth: Any) -> Any:
        """W and G at a depth, or at an array of depths."""
        functions: Any = np if isinstance(depth, np.ndarray) else math
        a, down, up = self.rate, self.rate * (depth - self.top), self.rate * (self.bottom - depth)
        from_top = self.start[0] * functions.exp(-down) / self._norm
        from_bottom = self.end[1] * functions.exp(-up) / self._norm
        top_term, bottom_term = functions.expm1(-2 * down), functions.expm1(-2 * up)
        return (
            from_top * (2 + bottom_term) - from_bottom * top_term / a,
            from_top * a * bottom_term + from_bottom * (2 + top_term),
        )

    def friction(self, depth: Any, slip: Any, slope: Any) -> Any:
        return self.stiffness * slip


def growth_rate(band: Band, direction: int) -> float:
    """±B, the rate at which limit friction feeds on itself. Soil that hangs on the pile (−1) loses stress."""
    return direction * band.beta * band.stress_per_slope * band.friction


def _phi(x: Any) -> Any:
    """(eˣ − 1)/x, (eˣ − 1 − x)/x² and (eˣ − 1 − x − x²/2)/x³, accurate through x = 0."""
    if isinstance(x, np.ndarray):
        return np.array([_phi(item) for item in x.tolist()]).reshape(-1, 3).T
    if abs(x) > _SERIES_LIMIT:
        first = math.expm1(x) / x
        second = (first - 1) / x
        return first, second, (second - 0.5) / x
    third = (1 + x / 4 * (1 + x / 5 * (1 + x / 6 * (1 + x / 7 * (1 + x / 8 * (1 + x / 9)))))) / 6
    second = 0.5 + x * third
    return 1 + x * second, second, third


class SlipZone:
    """t = ±τu, with τu' = ±B τu + k0 tanφ γ. W is quadratic where φ = 0 and exponential otherwise."""

    def __init__(self, band: Band, top: float, bottom: float, direction: int) -> None:
        self.band, self.top, self.bottom, self.direction = band, top, bottom, direction
        self.rate = growth_rate(band, direction)
        self._curvature = direction * band.beta * band.limit_friction(top, 0.0)
        self._curvature_gradient = direction * band.beta * band.friction * band.weight

    def _terms(self, depth: Any) -> Any:
        """W = W0 + p G0 + q and G = r G0 + s, from the state at the top."""
        x = depth - self.top
        first, second, third = _phi(self.rate * x) if self.rate else (1.0, 0.5, 1 / 6)
        return (
            x * first,
            x * x * (self._curvature * second + self._curvature_gradient * x * third),
            1 + self.rate * x * first,
            x * (self._curvature * first + self._curvature_gradient * x * second),
        )

    def condense(self, support: Support) -> Support:
        (alpha, g), (p, q, r, s) = support, self._terms(self.bottom)
        return alpha / (r + alpha * p), (g - s - alpha * q) / (r + alpha * p)

    def substitute(self, start: State) -> State:
        self.start = start
        self.end: State = self.state(self.bottom)
        return self.end

    def state(self, depth: Any) -> Any:
        """W and G at a depth, or at an array of depths."""
        p, q, r, s = self._terms(depth)
        return self.start[0] + p * self.start[1] + q, r * self.start[1] + s

    def friction(self, depth: Any, slip: Any, slope: Any) -> Any:
        return (self._curvature + self.rate * slope + self._curvature_gradient * (depth - self.top)) / self.band.beta


Zone = ElasticZone | SlipZone
