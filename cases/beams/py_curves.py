"""p-y curves at many depths at once: p = strength · f(|y|/reach), with the sign of y."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from cases.arrays import Array

Shape = Callable[[Array, Array], tuple[Array, Array]]
"""f and its slope at x ≥ 0, given one further number for each point."""

CLAY_LINEAR_PART = 1e-3
"""Matlock's cube root starts with an infinite slope, so its chord stands for it up to this share of y50."""
STIFF_CLAY_LINEAR_PART = 1e-4
"""The same for the fourth root. Each chord ends at 5% of the limit."""
JEANJEAN_LINEAR_PART = 1e-5
"""The same for Jeanjean's square root, as a share of the diameter. It ends at 2% of the limit for Gmax/su = 600."""
CYCLIC_PEAK = 0.72


def linear(x: Array, _: Array) -> tuple[Array, Array]:
    return x, np.ones_like(x)


def bilinear(x: Array, _: Array) -> tuple[Array, Array]:
    return np.minimum(x, 1.0), (x < 1).astype(float)


def hyperbolic_tangent(x: Array, _: Array) -> tuple[Array, Array]:
    share = np.tanh(x)
    return share, 1 - share * share


def _root(x: Array, degree: int, linear_part: float, peak: float = 1.0) -> tuple[Array, Array]:
    """0.5 x^(1/degree) up to `peak`, with its chord up to x = `linear_part`."""
    secant = 0.5 * np.maximum(x, linear_part) ** (1 / degree - 1)
    return np.minimum(secant * x, peak), np.where(x < linear_part, secant, secant / degree) * (secant * x < peak)


def static_clay(x: Array, _: Array) -> tuple[Array, Array]:
    """0.5 x^⅓, up to 1 at x = 8."""
    return _root(x, 3, CLAY_LINEAR_PART)


def cyclic_clay(x: Array, kept: Array) -> tuple[Array, Array]:
    """0.5 x^⅓ up to 0.72, then from x = 3 a straight fall to the share `kept` of that at x = 15."""
    share, slope = _root(x, 3, CLAY_LINEAR_PART, CYCLIC_PEAK)
    fall = CYCLIC_PEAK * (1 - kept) / 12
    return share - fall * (x - 3).clip(0, 12), slope - fall * ((x > 3) & (x < 15))


def stiff_clay(x: Array, _: Array) -> tuple[Array, Array]:
    """0.5 x^¼, up to 1 at x = 16."""
    return _root(x, 4, STIFF_CLAY_LINEAR_PART)


def weak_rock(x: Array, initial_slope: Array) -> tuple[Array, Array]:
    """The least of a straight start, 0.5 x^¼ and 1."""
    share, slope = _root(x, 4, 1e-40)
    straight = initial_slope * x <= share
    return np.where(straight, initial_slope * x, share), np.where(straight, initial_slope, slope)


def jeanjean(x: Array, rate: Array) -> tuple[Array, Array]:
    """tanh(rate √x)."""
    beyond = np.maximum(x, JEANJEAN_LINEAR_PART)
    share = np.tanh(rate * np.sqrt(beyond))
    slope = np.where(x < beyond, share / beyond, (1 - share * share) * rate / (2 * np.sqrt(beyond)))
    return share * (x / beyond), slope


@dataclass(frozen=True)
class Curves:
    """One law's curves. Each number is one for all the points, or one for each.

    f reaches its `peak` at x = `yields_at` (both infinite for an elastic law), and no slope of f is above `steepest`.
    """

    shape: Shape
    strength: Array | float
    reach: Array | float
    yields_at: Array | float = 1.0
    peak: Array | float = 1.0
    steepest: Array | float = 1.0
    extra: Array | float = 0.0


class Springs:
    """The springs at `count` points, from (points, curves, p-multiplier) parts. Other points have none.

    y is the pile's displacement less the soil's. `limit` (the largest reaction) and `yield_displacement` (where it is
    reached) are infinite for an elastic spring, and `stiffest` is a curve's steepest slope.
    """

    def __init__(self, count: int, parts: Iterable[tuple[slice, Curves, float]]) -> None:
        self._strength, self._extra, self.limit, self.stiffest = (np.zeros(count) for _ in range(4))
        self._reach, self.yield_displacement = np.ones(count), np.full(count, np.inf)
        runs = defaultdict(list)
        for points, curves, multiplier in parts:
            if multiplier:
                self._strength[points], self._reach[points] = multiplier * curves.strength, curves.reach
                self.limit[points] = self._strength[points] * curves.peak
                self.yield_displacement[points] = curves.reach * curves.yields_at
                self.stiffest[points], self._extra[points] = curves.steepest, curves.extra
                runs[curves.shape].append(points)
        self._stiffness = self._strength / self._reach
        self.stiffest *= self._stiffness
        self._groups = [(shape, run[0] if len(run) == 1 else np.r_[tuple(run)]) for shape, run in runs.items()]

    def respond(self, y: Array) -> tuple[Array, Array]:
        """The reaction p in kN/m, which opposes y, and its slope dp/dy. y may have a row for each of many piles."""
        x = np.abs(y) / self._reach
        share, slope = np.zeros(x.shape), np.zeros(x.shape)
        for shape, points in self._groups:
            share[..., points], slope[..., points] = shape(x[..., points], self._extra[points])
        return np.copysign(self._strength * share, y), self._stiffness * slope

    def secant(self, y: Array) -> Array:
        """p/y, which at y = 0 is the initial slope."""
        size = np.maximum(np.abs(y), 1e-30)
        return self.respond(size)[0] / size

    def share_used(self, y: Array, lengths: Array) -> float:
        """The share of the whole resistance of some piles that these displacements use. It is 0 without a limit."""
        return float(np.mean(self.respond(y)[0] @ lengths) / (self.limit @ lengths or np.inf))

    def table(self, depth: Array, y: Array) -> dict[str, Array]:
        """The state of each spring, for export."""
        reaction, tangent = self.respond(y)
        return {
            "depth [m]": depth,
            "y [m]": y,
            "p [kN/m]": reaction,
            "secant stiffness [kN/m^2]": self.secant(y),
            "tangent stiffness [kN/m^2]": tangent,
            "share of limit [-]": np.abs(reaction) / np.maximum(self.limit, 1e-300),
        }


def in_both_planes(
    respond: Callable[[Array], tuple[Array, Array]], y: Array, multipliers: Array | float = 1.0
) -> tuple[Array, Array, Array]:
    """For y with a last axis of two: the reaction, which lies along y, and the tangent and the secant at its size."""
    size = np.maximum(np.hypot(y[..., 0], y[..., 1]), 1e-30)
    reaction, tangent = respond(size)
    secant = multipliers * reaction / size
    return secant[..., None] * y, multipliers * tangent, secant


def stiffness_in_both_planes(y: Array, tangent: Array, secant: Array) -> Array:
    """A 2×2 matrix for each spring: the tangent along y, and the secant across it."""
    along = y / np.maximum(np.hypot(y[..., :1], y[..., 1:]), 1e-30)
    softening = (tangent - secant)[..., None] * along
    return np.asarray(secant[..., None, None] * np.eye(2) + softening[..., None] * along[..., None, :])
