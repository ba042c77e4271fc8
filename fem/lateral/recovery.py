"""From nodal unknowns to what an engineer reads: forces by statics, peaks between nodes, and the plastic zones."""

import numpy as np

from cases.solution import Array
from cases.winkler import PEAK_TIE
from fem.assembly import Indices
from fem.lateral.elements import GAUSS

# From three Gauss values to the coefficients of ξ, ξ² and ξ³ in the integral of the parabola through them.
_PRIMITIVE = np.linalg.inv(np.vander(GAUSS, increasing=True)) / np.array([[1], [2], [3]])
_AT_GAUSS = np.vander(GAUSS, 4, increasing=True)


class Running:
    """start + ∫ f dz, a cubic in each cell, from f at the cells' Gauss points. `ends` holds it at the cells' edges."""

    def __init__(self, edges: Array, start: float, slope: Array) -> None:
        self.edges, self.size = edges, edges[1:] - edges[:-1]
        gains = _PRIMITIVE @ slope.reshape(-1, 3).T * self.size
        self.ends = np.cumsum(np.concatenate([[start], gains.sum(axis=0)]))
        self.powers = np.concatenate([self.ends[None, :-1], gains])

    def at_gauss(self) -> Array:
        return np.asarray((self.powers.T @ _AT_GAUSS.T).ravel())

    def __call__(self, depth: Array) -> Array:
        cell = np.searchsorted(self.edges[1:-1], depth, "right")
        xi, (a, b, c, d) = (depth - self.edges[cell]) / self.size[cell], self.powers[:, cell]
        return np.asarray(a + xi * (b + xi * (c + xi * d)))

    def peak(self) -> tuple[float, float]:
        """The largest size, and its depth."""
        _, b, c, d = self.powers
        with np.errstate(divide="ignore", invalid="ignore"):
            half = -(c + np.copysign(np.sqrt(c * c - 3 * b * d), c))
            roots = np.array([half / (3 * d), b / half])
        which, cell = np.nonzero((roots >= 0) & (roots <= 1))
        turning = self.edges[cell] + roots[which, cell] * self.size[cell]
        highest = self.edges[np.abs(self.ends).argmax()]  # the slope may change sign in the jump between two cells
        depths = np.concatenate([self.edges[:1], self.edges[-1:], turning, [highest]])
        sizes = np.abs(self(depths))
        tied = sizes >= sizes.max() * (1 - PEAK_TIE)
        return float(sizes.max()), float(depths[:-1][tied[:-1]].min() if tied[:-1].any() else highest)


def plastic_zones(depth: Array, ratio: Array) -> dict[str, Array]:
    """Where `ratio`, y over the yield displacement at ascending depths, is beyond ±1."""
    state = np.concatenate([[0], (ratio >= 1).astype(int) - (ratio <= -1), [0]])
    changes = np.flatnonzero(state[1:] != state[:-1])
    first, last = changes[state[changes + 1] != 0], changes[state[changes] != 0] - 1
    direction = state[first + 1].astype(float)

    def front(inside: Indices, outside: Indices) -> Array:
        drop = ratio[inside] - ratio[outside]
        return depth[inside] + (depth[outside] - depth[inside]) * (ratio[inside] - direction) / np.where(drop, drop, 1)

    top, bottom = front(first, np.maximum(first - 1, 0)), front(last, np.minimum(last + 1, len(depth) - 1))
    return {"top [m]": top, "bottom [m]": bottom, "direction [-]": direction}
