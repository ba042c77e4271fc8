"""A rectangular plate with free edges, as a Ritz series of Legendre polynomials along x and along y.

Its settlement is that of bending, by Kirchhoff's energy, plus that of shear, by ½ ∫ 5/6 G t |∇w|² dA.
"""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import legendre
from scipy import linalg

from cases.arrays import Array
from cases.parts.rafts.plan import Raft
from cases.parts.rafts.polygons import lattice

_PER_STRIP, _FEWEST, _MOST = 3, 16, 40
"""Terms each way, for each strip's width along that side. The most make a matrix of 1,600."""
_CELLS = 96
"""Each way, in which the thickness is sampled, and between which the moments are given."""


def is_cut_short(raft: Raft) -> bool:
    """Whether the raft is so wide beside its strip that the series has too few terms for a column's peak."""
    return bool(_PER_STRIP * raft.sides.max() / raft.strip_width > _MOST)


class RitzPlate:
    """`flexibility` gives the terms from forces that are in balance. It leaves out any rigid movement."""

    def __init__(self, raft: Raft) -> None:
        assert raft.modulus is not None
        self.raft, self.halves, nu = raft, raft.sides / 2, raft.poisson
        self.counts = np.ceil(_PER_STRIP * raft.sides / raft.strip_width).clip(_FEWEST, _MOST).astype(int)
        self.lines = list(np.outer(self.halves, np.linspace(-1, 1, _CELLS + 1)))
        places, weights = legendre.leggauss(_CELLS)
        gauss, areas = np.outer(self.halves, places), np.outer(weights, weights) * self.halves.prod()
        x, y = ([self._terms(axis, gauss[axis], order) for order in range(3)] for axis in range(2))

        def integral(rigidity: Array, first: tuple[int, int], second: tuple[int, int]) -> Array:
            """∫ rigidity times two derivatives of the terms, each of these orders along x and y."""
            pairs = [f[a][:, :, None] * f[b][:, None] for f, a, b in zip((x, y), first, second, strict=True)]
            sums = np.einsum("aik,ab,bjl->ijkl", pairs[0], rigidity * areas, pairs[1], optimize=True)
            return np.asarray(sums.reshape(self.counts.prod(), -1))

        thickness, (of_x, of_y) = self._thickness(*gauss), np.indices(tuple(self.counts)).reshape(2, -1)
        d, shear = self._rigidity(thickness), 5 / 6 * raft.modulus / (2 * (1 + nu)) * thickness
        both = nu * integral(d, (2, 0), (0, 2))
        bending = integral(d, (2, 0), (2, 0)) + integral(d, (0, 2), (0, 2)) + both + both.T
        self._of_bending = _inverse(bending + 2 * (1 - nu) * integral(d, (1, 1), (1, 1)), of_x + of_y > 1)
        shearing = integral(shear, (1, 0), (1, 0)) + integral(shear, (0, 1), (0, 1))
        self.flexibility = self._of_bending + _inverse(shearing, of_x + of_y > 0)

    def _thickness(self, x: Array, y: Array) -> Array:
        return self.raft.thickness_at(lattice(x, y)).reshape(len(x), -1)

    def _rigidity(self, thickness: Array) -> Array:
        return np.asarray((self.raft.modulus or 0.0) * thickness**3 / (12 * (1 - self.raft.poisson**2)))

    def _terms(self, axis: int, places: Array, order: int = 0) -> Array:
        """As (place, term), a derivative of each polynomial. The order −1 is its integral."""
        unit, half = np.eye(self.counts[axis]), self.halves[axis]
        series = legendre.legint(unit, scl=half) if order < 0 else legendre.legder(unit, order, 1 / half)
        return np.asarray(legendre.legvander(places / half, len(series) - 1) @ series)

    def at(self, points: Array) -> Array:
        """Each term's settlement, as (point, term)."""
        x, y = map(self._terms, range(2), points.T)
        return (x[:, :, None] * y[:, None]).reshape(len(points), -1)

    def over_rectangles(self, edges: Array) -> Array:
        """The same as a mean over each rectangle between lines along x and y."""
        x, y = (np.diff(self._terms(axis, at, -1), axis=0) / np.diff(at)[:, None] for axis, at in enumerate(edges))
        return np.kron(x, y)

    def work(self, points: Array, forces: Array) -> Array:
        """That of forces on each term."""
        return np.asarray(self._terms(0, points[:, 0]).T * forces @ self._terms(1, points[:, 1])).ravel()

    def settlement(self, work: Array) -> Callable[[Array], Array]:
        """At any points, under forces in balance that do this `work`."""
        terms = (self.flexibility @ work).reshape(self.counts)
        return lambda points: np.sum(self._terms(0, points[:, 0]) @ terms * self._terms(1, points[:, 1]), axis=1)

    def moments(self, work: Array) -> Array:
        """Mx, My and Mxy at the nodes between `lines`, under the same."""
        terms, (x, y), nu = (self._of_bending @ work).reshape(self.counts), self.lines, self.raft.poisson
        xx, yy, xy = (self._terms(0, x, a) @ terms @ self._terms(1, y, b).T for a, b in ((2, 0), (0, 2), (1, 1)))
        return -self._rigidity(self._thickness(x, y)) * np.array([xx + nu * yy, yy + nu * xx, (1 - nu) * xy])


def _inverse(stiffness: Array, straining: np.ndarray) -> Array:
    """Among the terms that strain the plate."""
    inverse, among = np.zeros_like(stiffness), np.ix_(straining, straining)
    inverse[among] = linalg.cho_solve(linalg.cho_factor(stiffness[among]), np.eye(int(straining.sum())))
    return inverse
