"""From the settlement around one load to that under many: at points, or spread over rectangles.

A load's settlement w(r) depends on distance alone. With H(ρ) = ∫ w r dr from 0 to ρ, a unit pressure on a rectangle
settles its corner by ∫ H dθ along the two far sides. Any point is the corner of four rectangles, with signs.
"""

from collections.abc import Iterator

import numpy as np
from scipy import sparse
from scipy.integrate import cumulative_trapezoid
from scipy.interpolate import CubicSpline
from scipy.spatial.distance import cdist

from analytic.ground.hankel import Transform, disc
from analytic.ground.layers import Layers
from analytic.ground.lumping import as_seen
from cases.arrays import Array, Indices

_PER_DECADE, _FINE_PER_DECADE = 10, 200
"""A spline through the first is read at the second, between which straight lines are good to 2e-5."""
_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(10)
"""Along a side, with tan θ = sinh s so that the integrand is smooth however slender the rectangle."""
_POINTS_AT_ONCE, _RAYS_AT_ONCE = 128, 16
"""Points in a batch, which keep its arrays in the processor's cache."""
_MOST_PAIRS = 2e7
"""Of a point and a force, which take half a second. With more, distant forces are lumped."""
_CORE = 100
"""A pile's bowl is level out to its first distance, and its radii start this many times nearer."""


def _steps(least: float, most: float, per_decade: int) -> Array:
    return np.geomspace(least, most, 2 + int(per_decade * np.log10(most / least)))


def _rays(points: Array, x: Array, y: Array) -> Iterator[tuple[Array, Array]]:
    """For some of the points at a time: each ρ and dθ, as (point, x, y, ray), of the rectangle out to each corner."""
    for some in np.array_split(points, 1 + len(points) // _RAYS_AT_ONCE):
        a, b = np.broadcast_arrays((x - some[:, :1])[:, :, None], (y - some[:, 1:])[:, None])
        sides = np.abs(np.stack([a, b], axis=-1))[..., None].clip(1e-12 * np.ptp(x))
        spans = np.arcsinh(sides[..., ::-1, :] / sides)
        secants = np.cosh(spans * (1 + _POINTS) / 2)
        angles = np.sign(a * b)[..., None, None] * spans * _WEIGHTS / 2 / secants
        yield (sides * secants).reshape(*a.shape, -1), angles.reshape(*a.shape, -1)


class Bowl:
    """The settlement around a unit load, as `w` and `integral` H at `radii`, with a column for each depth."""

    def __init__(self, radii: Array, w: Array, integral: Array) -> None:
        self.radii, self.w, self.integral = radii, w, integral

    @classmethod
    def on_surface(cls, ground: Layers, depths: Array, least: float, most: float) -> Bowl:
        """That of a point load on layered ground. H is ρ²/2 times the settlement under a disc with that load."""
        transform, coarse = Transform(least, max(most, *ground.bottoms)), _steps(least, most, _PER_DECADE)
        spectrum = ground.spectrum(transform.wavenumbers, np.column_stack([depths, depths]), np.zeros((1, 2)))[..., 0]
        under_discs = np.array([transform.apart(disc(radius), 0.0) for radius in coarse]) @ spectrum
        slope, radii = (
            CubicSpline(np.log(coarse), under_discs * coarse[:, None] / 2),
            _steps(least, most, _FINE_PER_DECADE),
        )
        mean, gain = slope(np.log(radii)), slope(np.log(radii), 1)
        return cls(radii, (mean + gain) / radii[:, None], mean * radii[:, None])

    @classmethod
    def around_pile(cls, distances: Array, settlements: Array) -> Bowl:
        """From a pile's settlements at `distances`. Nearer than the first, the ground settles as much as there."""
        radii = _steps(distances[0] / _CORE, distances[-1], _FINE_PER_DECADE)
        w = CubicSpline(np.log(distances), settlements)(np.log(radii.clip(distances[0])))
        return cls(radii, w, cumulative_trapezoid(w * radii[:, None], radii, axis=0, initial=0))

    def _between(self, distances: Array) -> tuple[Indices, Array]:
        """The last of the `radii` within each distance, and the share of the way from it to the next."""
        radii = self.radii
        place = np.log(distances.clip(radii[0], radii[-2]) / radii[0]) / np.log(radii[1] / radii[0])
        return (below := place.astype(np.intp)), place - below

    def _share(self, distances: Array, weights: Array, shared: Array, rows: Indices) -> None:
        """Add each row's weights to its one of the `rows` of `shared`, between the two `radii` beside each distance."""
        (below, share), flat = self._between(distances), shared.reshape(-1)
        upper, at = weights * share, (below + len(self.radii) * rows[:, None]).ravel()
        np.add.at(flat, at, (weights - upper).ravel())
        np.add.at(flat, at + 1, upper.ravel())

    def of_forces(self, points: Array, places: Array, forces: Array) -> Array:
        """The settlement as (point, depth), under `forces` at `places`."""
        if not forces.any():
            return np.zeros((len(points), self.w.shape[1]))
        shared, everyone = np.zeros((len(points), len(self.radii))), np.arange(len(points))
        if len(places) * len(points) > _MOST_PAIRS:
            parts = as_seen(points, places, forces, _CORE * self.radii[0])
        else:
            parts = ((some, places, forces) for some in np.array_split(everyone, 1 + len(points) // _POINTS_AT_ONCE))
        for some, at, acting in parts:
            self._share(cdist(points[some], at), acting, shared, some)
        return shared @ self.w

    def of_pressures(self, points: Array, x: Array, y: Array, pressures: Array) -> Array:
        """The settlement as (row, point, depth), under rows of `pressures` on the rectangles between lines x and y."""
        on_rectangles = np.pad(pressures.reshape(len(pressures), len(x) - 1, -1), ((0, 0), (1, 1), (1, 1)))
        at_corners, found = np.diff(np.diff(on_rectangles, axis=1)).reshape(len(pressures), -1).T, []
        for rays in _rays(points, x, y):
            rho, angle = (each.reshape(len(each), len(at_corners), -1).swapaxes(0, 1) for each in rays)
            found.append(self._by_radius(rho, angle, at_corners).transpose(2, 0, 1) @ self.integral)
        return np.concatenate(found, axis=1)

    def flexibility(self, points: Array, x: Array, y: Array) -> Array:
        """The settlement at the first depth, as (point, rectangle), per unit pressure on each."""
        corners = (
            np.sum(np.interp(rho, self.radii, self.integral[:, 0]) * angle, -1) for rho, angle in _rays(points, x, y)
        )
        return np.vstack([np.diff(np.diff(each, axis=1)).reshape(len(each), -1) for each in corners])

    def flexibilities(self, points: Array, x: Array, y: Array) -> Array:
        """The same at every depth, as (point, rectangle, depth)."""
        found = []
        for rho, angle in _rays(points, x, y):
            (below, upper), starts = self._between(rho.ravel()), np.arange(0, rho.size + 1, rho.shape[-1])
            shape, weights = (len(starts) - 1, len(self.radii) - 1), angle.ravel()
            corners = sparse.csr_array((weights * (1 - upper), below, starts), shape) @ self.integral[:-1]
            corners += sparse.csr_array((weights * upper, below, starts), shape) @ self.integral[1:]
            corners = corners.reshape(*rho.shape[:3], -1)
            found.append(np.diff(np.diff(corners, axis=1), axis=2).reshape(len(rho), -1, corners.shape[-1]))
        return np.vstack(found)

    def over_pairs(self, points: Array, forces: Array) -> Array:
        """Σ fᵢ gⱼ w(sᵢⱼ) over pairs of different `points`, as (f, g, depth), for each two columns of `forces`."""
        sums = np.zeros((forces.shape[1], forces.shape[1], len(self.radii)))
        for some in np.array_split(np.arange(len(points)), 1 + len(points) // _POINTS_AT_ONCE):
            distances = cdist(points, points[some])
            sums += np.tensordot(forces[some], self._by_radius(distances, distances > 0, forces), (0, 0)).swapaxes(1, 2)
        return np.asarray(sums @ self.w)

    def over_rectangles(self, points: Array, forces: Array, x: Array, y: Array) -> Array:
        """∫ w dA, as (column of `forces`, rectangle, depth), under those forces at `points`."""
        chunks = np.array_split(forces, 1 + len(points) // _RAYS_AT_ONCE)
        sums = sum(
            self._by_radius(rho.reshape(len(some), -1, rho.shape[-1]), angle, some)
            for (rho, angle), some in zip(_rays(points, x, y), chunks, strict=True)
        )
        corners = np.swapaxes(sums, 1, 2).reshape(len(x), len(y), forces.shape[1], -1) @ self.integral
        return np.diff(np.diff(corners, axis=0), axis=1).reshape(-1, *corners.shape[2:]).swapaxes(0, 1)

    def _by_radius(self, distances: Array, weights: Array, forces: Array) -> Array:
        """Σ weight · force, as (point, radius, column of `forces`). `distances` are (source, point), and any rays."""
        (below, upper), count = self._between(distances), distances.shape[1]
        rows = (below.T + len(self.radii) * np.arange(count)[:, None]).T.ravel()
        starts, shape = np.arange(len(forces) + 1) * distances[0].size, (count * len(self.radii), len(forces))
        weights = weights.reshape(distances.shape)
        shared = sparse.csc_array(((weights * (1 - upper)).ravel(), rows, starts), shape) @ forces
        shared += sparse.csc_array(((weights * upper).ravel(), rows + 1, starts), shape) @ forces
        return np.asarray(shared.reshape(count, len(self.radii), -1))
