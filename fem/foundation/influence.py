"""What a pile's forces, and a point load on the surface, do to the whole body of ground."""

from collections.abc import Callable

import numpy as np
from scipy import sparse
from scipy.interpolate import CubicSpline
from scipy.spatial.distance import cdist

from cases.arrays import Array
from fem.axisymmetric.sampling import sampler
from fem.foundation.bars import Bars
from fem.foundation.ground import Ground, UnitLoads

_RADII_PER_DECADE = 64
"""Straight lines in ln r between this many follow 1/r to 2e-4."""
_LEAST_RADIUS = 0.02
"""In pile radii. What lies within it adds next to nothing to the mean over a patch."""
_BLURRED = 4
"""The elements over which the mesh blurs a point load. Within them r·w is held, as it is level near any such load."""
_POINTS_AT_ONCE = 128
_FEW_PER_FORCE = 4
"""With about this many sources for each of their forces, the two ways to superpose take the same time."""


def disc_means(edges: Array, distances: Array, radius: float) -> Array:
    """The share of a disc, whose centre is at each of `distances` (rows), in each annulus between `edges` (columns)."""
    r, s = edges[1:], distances[:, None]
    own, other = (np.arccos(((s**2 + a**2 - b**2) / (2 * s * a)).clip(-1, 1)) for a, b in ((r, radius), (radius, r)))
    lenses = r**2 * (own - np.sin(2 * own) / 2) + radius**2 * (other - np.sin(2 * other) / 2)
    shares = np.diff(lenses, prepend=0.0)
    return np.asarray(shares / shares.sum(axis=1, keepdims=True))


class Influence:
    """For piles of one radius. Tables are (radius, depth, load), and the last load is the one on the surface.

    `settlements` are at `radii` and `depths`, of which the first is the surface. Given the radius of a `cell`,
    `stresses` has the mean vertical stress over such a disc, beside each of the shaft's forces.
    """

    def __init__(
        self, ground: Ground, bars: Bars, radius: float, refinement: int, depths: Array, cell: float | None = None
    ) -> None:
        loads = UnitLoads(ground, bars, radius, refinement, point_load=True)
        least, most = min(loads.across[_BLURRED] / 2, _LEAST_RADIUS * radius), ground.distances[-1]
        self.radii = np.geomspace(least, most, int(_RADII_PER_DECADE * np.log10(most / least)))
        settle = sampler(loads.body, self.radii[:, None], depths)
        readers = [settle.__matmul__, *([_stress_reader(loads, bars)] if cell else [])]
        self.flexibility, (settlements, *stresses) = loads.solve(*readers)
        self.settlements = settlements.reshape(len(self.radii), len(depths), -1)
        surface, sharp = self.settlements[:, 0], np.searchsorted(self.radii, loads.across[_BLURRED])
        surface[:sharp, -1] = surface[sharp, -1] * self.radii[sharp] / self.radii[:sharp]
        self._surface = surface * self.radii[:, None]
        if cell:
            by_annulus = stresses[0].reshape(len(loads.across) - 1, len(bars.shaft), -1)
            self.stresses = np.tensordot(disc_means(loads.across, self.radii, cell), by_annulus, 1)

    def surface(self, combination: Array) -> Callable[[Array], Array]:
        """The surface's settlement at any distance, under each column of a `combination` of the loads."""
        spline = CubicSpline(np.log(self.radii), self._surface @ combination)
        return lambda r: np.asarray(spline(np.log(r.clip(self.radii[0]))) / r[..., None])

    def superpose(self, table: Array, points: Array, sources: Array, forces: Array) -> Array:
        """Σ table(distance) · forces over the sources, as (point, reading).

        Each source is shared between the two radii beside its distance. Of many, the forces at each radius are summed
        first, so that the table is used only once. A few each have a table of their own.
        """
        radii, count, totals = self.radii, len(sources), []
        are_few = count <= _FEW_PER_FORCE * forces.shape[1]
        by_radius = (table @ forces.T if are_few else table).transpose(0, 2, 1).reshape(-1, table.shape[1])
        for some in np.array_split(points, 1 + len(points) // _POINTS_AT_ONCE):
            place = np.log(cdist(sources, some).clip(radii[0], radii[-2]) / radii[0]) / np.log(radii[1] / radii[0])
            below = place.astype(int)
            upper = place - below
            if are_few:
                rows = below * count + np.arange(count)[:, None]
                totals.append(np.einsum("sp,spr->pr", 1 - upper, by_radius[rows]))
                totals[-1] += np.einsum("sp,spr->pr", upper, by_radius[rows + count])
                continue
            rows = (below + np.arange(len(some)) * len(radii)).ravel()
            starts, shape = np.arange(count + 1) * len(some), (len(some) * len(radii), count)
            shared = sparse.csc_array((1 - upper.ravel(), rows, starts), shape) @ forces
            shared += sparse.csc_array((upper.ravel(), rows + 1, starts), shape) @ forces
            totals.append(shared.reshape(len(some), -1) @ by_radius)
        return np.vstack(totals)

    def over_discs(self, table: Array, radius: float) -> Array:
        """A table at `radii`, as its mean over a disc about each."""
        edges = np.concatenate([[0.0], np.sqrt(self.radii[1:] * self.radii[:-1]), 2 * self.radii[-1:]])
        return np.tensordot(disc_means(edges, self.radii, radius), table, 1)


def _stress_reader(loads: UnitLoads, bars: Bars) -> Callable[[Array], Array]:
    """Gives the vertical compression in each column of elements, as its mean beside each of the shaft's forces."""
    (block,), count = loads.body.blocks, len(bars.shaft)
    (r, z), volumes = block.positions.reshape(-1, 2).T, block.volumes.ravel()
    shapes = sparse.coo_array(np.array([np.interp(z, bars.shaft, row, right=0) for row in np.eye(count)]))
    rows = (np.searchsorted(loads.across, r) - 1)[shapes.col] * count + shapes.row
    weights = shapes.data * volumes[shapes.col]
    means = sparse.csr_array((weights / np.bincount(rows, weights)[rows], (rows, shapes.col)), (rows.max() + 1, len(z)))
    return lambda columns: np.column_stack([-means @ loads.body.stresses(u)[0][..., 1].ravel() for u in columns.T])
