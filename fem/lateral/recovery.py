"""From nodal unknowns to what an engineer reads: forces by statics, peaks between nodes, and the plastic zones."""

import math

import numpy as np

from cases.arrays import Array, Indices
from cases.beams.winkler import PEAK_TIE
from fem.beams.elements import GAUSS

# From three Gauss values to the coefficients of ξ, ξ² and ξ³ in the integral of the parabola through them.
_PRIMITIVE = np.linalg.inv(np.vander(GAUSS, increasing=True)) / np.array([[1], [2], [3]])
_AT_GAUSS = np.vander(GAUSS, 4, increasing=True)
_ZONE_COLUMNS = "top [m]", "bottom [m]", "direction [-]"
_NEAR_PEAK = 0.8
"""Cells are far shorter than a bending length, so a peak cannot hide between edges below this share of the largest."""


class RunningIntegral:
    """start + ∫ f dz, a cubic in each cell, from f at the cells' Gauss points. `ends` holds it at the cells' edges."""

    def __init__(self, edges: Array, start: float, slope: Array) -> None:
        self.edges, self.size = edges, edges[1:] - edges[:-1]
        gains = _PRIMITIVE @ slope.reshape(-1, 3).T * self.size
        self.ends = np.concatenate([[start], gains[0] + gains[1] + gains[2]]).cumsum()
        self.powers = np.concatenate([self.ends[None, :-1], gains])

    def at_gauss(self) -> Array:
        return np.asarray((self.powers.T @ _AT_GAUSS.T).ravel())

    def __call__(self, depth: Array) -> Array:
        cell = self.edges[1:-1].searchsorted(depth, "right")
        xi, (a, b, c, d) = (depth - self.edges[cell]) / self.size[cell], self.powers.take(cell, axis=1)
        return np.asarray(a + xi * (b + xi * (c + xi * d)))

    def peak(self) -> tuple[float, float]:
        """The largest size, and its depth. Only cells with an edge near the largest are searched."""
        heights = np.abs(self.ends)
        tall = heights >= _NEAR_PEAK * heights[highest := heights.argmax()]
        peaks = [(float(self.edges[end]), float(heights[end])) for end in (0, -1)]
        _, b, c, d = self.powers
        for cell in ((b * (b + 2 * c + 3 * d) < 0) & (tall[1:] | tall[:-1])).nonzero()[0].tolist():
            start, slope, quadratic, cubic = self.powers[:, cell].tolist()
            root = math.copysign(math.sqrt(max(quadratic * quadratic - 3 * slope * cubic, 0.0)), slope)
            xi = min(max(slope / ((root - quadratic) or slope), 0.0), 1.0)
            size = abs(start + xi * (slope + xi * (quadratic + xi * cubic)))
            peaks.append((float(self.edges[cell] + xi * self.size[cell]), size))
        largest = max(float(heights[highest]), *(size for _, size in peaks))
        tied = [depth for depth, size in peaks if size >= largest * (1 - PEAK_TIE)]
        return largest, min(tied, default=float(self.edges[highest]))  # the slope may turn in a jump between cells


def plastic_zones(depth: Array, ratio: Array) -> dict[str, Array]:
    """Where `ratio`, y over the yield displacement at each depth, is beyond ±1."""
    if np.abs(ratio).max() < 1:
        return dict.fromkeys(_ZONE_COLUMNS, np.zeros(0))
    order = depth.argsort(kind="stable")
    depth, ratio = depth[order], ratio[order]
    state = np.concatenate([[0], (ratio >= 1).astype(int) - (ratio <= -1), [0]])
    changes = np.flatnonzero(state[1:] != state[:-1])
    first, last = changes[state[changes + 1] != 0], changes[state[changes] != 0] - 1
    direction = state[first + 1].astype(float)

    def front(inside: Indices, outside: Indices) -> Array:
        drop = ratio[inside] - ratio[outside]
        return depth[inside] + (depth[outside] - depth[inside]) * (ratio[inside] - direction) / np.where(drop, drop, 1)

    top, bottom = front(first, np.maximum(first - 1, 0)), front(last, np.minimum(last + 1, len(depth) - 1))
    return dict(zip(_ZONE_COLUMNS, (top, bottom, direction), strict=True))


def plastic_depth(zones: dict[str, Array]) -> float:
    """The bottom of the plastic zone that starts at the ground surface, or 0."""
    return float(zones["bottom [m]"][zones["top [m]"] <= 0].max(initial=0.0))
