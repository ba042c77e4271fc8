"""Σⱼ Su·α(sᵢⱼ) Qⱼ in a time and a memory that grow with n, for any layout.

α is cut into bands of distance. With α_R the same as α beyond a radius R, and rounded off within it,

    α = (α − α_R) + (α_R − α_4R) + (α_4R − α_16R) + … + the last α_R

The first band, the near field, is zero beyond R and is summed pair by pair. Each other band is smooth, so it is summed
on a grid whose step suits it: the loads are spread to the nodes, convolved by FFT, and read back at the piles. A band
that ends is convolved in tiles, and only where there are piles, so empty ground costs nothing.

A pile with few neighbours has a wider near field, and skips the finer grids. A pair takes the wider of its two.
"""

from collections.abc import Iterator
from itertools import combinations_with_replacement, pairwise

import numpy as np
from scipy import fft, sparse
from scipy.spatial import KDTree
from scipy.special import binom

from analytic.group.summing.factor_table import FactorTable
from analytic.group.summing.plan_grids import b_spline, radius_that_holds, stencils
from cases.arrays import Array, Indices

_NEIGHBOURS = 100
"""In a near field. It then costs about as much as the grids. Those cost more with many kinds, so it is then wider."""
_FEW_NEIGHBOURS = 600
"""With no more than these in the nine squares around it, a pile's pairs cost less than a tile for so few would."""
_WIDENING = 4
"""From one band's radius to the next. More would fill a tile with its border, and less would take more grids."""
_STEPS_PER_RADIUS, _ORDER, _SMOOTHNESS = 16, 6, 6
"""A grid's steps in R, the nodes each way that share a load, and the derivatives in which α_R meets α at R.

The sum is then good to a few millionths of Su Q. That error comes from the knots of α's own spline, so it falls with
the fourth power of the step, and a higher order gains nothing.
"""
_TILE = 384
"""Nodes each way. Two thirds of them lie within its border, and a tile still fits in the processor's cache."""
_MARGIN = 16
"""Nodes between the furthest two piles and the edge of a periodic grid, over which the edge's ripple dies away."""
_ROWS_AT_ONCE = 2048
"""Of the near field, whose pairs take ten times the memory while they are being found."""

_ROUNDING = binom(-0.5, np.arange(_SMOOTHNESS, -1, -1))
"""Taylor's series of R/s in powers of s²/R² − 1, from the highest."""
_LEAST_ROUNDED = 1 / np.polyval(_ROUNDING, -1.0)
"""The rounded spacing at s = 0, as a share of R."""


def _band(
    table: FactorTable, inner: float, outer: float, squared: Array, kinds: Indices | int, others: Indices | int
) -> Array:
    """Su (α_inner − α_outer). α_R is α at a rounded spacing, which is s beyond R and levels off toward s = 0."""

    def rounded_off(radius: float) -> Array:
        series = np.polyval(_ROUNDING, np.minimum(squared / radius**2 - 1, 0.0))
        return table.at(np.maximum(squared, radius**2) / series**2, kinds, others)

    within = rounded_off(inner) if inner else table.at(squared, kinds, others)
    return within - rounded_off(outer) if outer < np.inf else within


def _periodic_shape(points: Array, step: float) -> list[int]:
    """The nodes each way of a grid so large that no pile feels the others' periodic images."""
    return [fft.next_fast_len(2 * (int(side / step) + _MARGIN), real=True) for side in np.ptp(points, axis=0)]


class _Grid:
    """One band between these piles, from the radius `inner` to `outer`. With no outer radius it is one tile."""

    def __init__(self, table: FactorTable, points: Array, kinds: Indices, inner: float, outer: float) -> None:
        step, self.count = inner / _STEPS_PER_RADIUS, len(points)
        places, self._shape = (points - points.min(axis=0)) / step, _periodic_shape(points, step)
        if outer < np.inf:
            self._shape = [min(nodes, _TILE) for nodes in self._shape]
            tiles = list(self._cut(places, outer / step))
        else:
            tiles = [(np.arange(self.count), self.count)]
        self._spectra = self._transform(table, inner, outer)
        self._tiles = [(piles, own, self._spreading(places[piles], kinds[piles])) for piles, own in tiles]

    @staticmethod
    def _cut(places: Array, border: float) -> Iterator[tuple[Indices, int]]:
        """For each tile: its own piles followed by those in its `border`, and how many are its own."""
        side, tree = _TILE - 2 * border - _ORDER, KDTree(places)
        squares = places // side
        for x, y in np.unique(squares, axis=0):
            piles = np.array(tree.query_ball_point(side * np.array([x + 0.5, y + 0.5]), side / 2 + border, p=np.inf))
            own = (squares[piles] == (x, y)).all(axis=1)
            yield np.append(np.sort(piles[own]), piles[~own]), int(own.sum())

    def _transform(self, table: FactorTable, inner: float, outer: float) -> Array:
        """The band's spectrum for each two kinds, less the blur of spreading the loads and of reading them back."""
        step, kind_count = inner / _STEPS_PER_RADIUS, table.kind_count
        x, y = (step * fft.fftfreq(nodes, 1 / nodes) for nodes in self._shape)
        weights = b_spline(np.zeros(()), _ORDER)
        blur = np.abs(np.outer(fft.fft(weights, len(x)), fft.rfft(weights, len(y)))) ** 2
        spectra = np.empty((kind_count, kind_count, *blur.shape))
        for a, b in combinations_with_replacement(range(kind_count), 2):
            spectra[a, b] = spectra[b, a] = (
                fft.rfft2(_band(table, inner, outer, x[:, None] ** 2 + y**2, a, b)).real / blur
            )
        return spectra

    def _spreading(self, places: Array, kinds: Indices) -> sparse.csr_array:
        """A row for each pile, of its weights on the nodes of its kind's own copy of the periodic grid."""
        (x, y, weights), (rows, columns) = stencils(places, _ORDER), self._shape
        nodes = ((kinds[:, None, None] * rows + x % rows) * columns).astype(np.int32) + (y % columns).astype(np.int32)
        starts = np.arange(0, nodes.size + 1, _ORDER**2, dtype=np.int32)
        shape = len(places), len(self._spectra) * rows * columns
        return sparse.csr_array((weights.ravel(), nodes.ravel(), starts), shape)

    def __matmul__(self, forces: Array) -> Array:
        settlements = np.empty(self.count)
        for piles, own, spreading in self._tiles:
            loads = fft.rfft2((forces[piles] @ spreading).reshape(-1, *self._shape))
            spectrum = self._spectra[0] * loads[0]
            for spectra, of_kind in zip(self._spectra[1:], loads[1:], strict=True):
                spectrum += spectra * of_kind
            settlements[piles[:own]] = (spreading @ fft.irfft2(spectrum, self._shape).ravel())[:own]
        return settlements


def _radii(points: Array, kind_count: int) -> list[float]:
    """From the most crowded piles' near field, up to the first radius whose grid over the whole group is small."""
    radii = [radius_that_holds(points, int(_NEIGHBOURS * kind_count**0.5))]
    while np.prod(_periodic_shape(points, radii[-1] / _STEPS_PER_RADIUS), dtype=float) > 2 * _TILE**2:
        radii.append(_WIDENING * radii[-1])
    return radii


def _crowds(points: Array, side: float) -> Indices:
    """For each pile, how many stand in its square of this side and in the eight around that."""
    squares, square, counts = np.unique(points // side, axis=0, return_inverse=True, return_counts=True)
    crowds, beside = counts.copy(), KDTree(squares).query_pairs(1.5, output_type="ndarray")
    np.add.at(crowds, beside, counts[beside[:, ::-1]])
    return np.asarray(crowds[square.ravel()])


def _near_field(
    table: FactorTable, radius: float, points: Array, kinds: Indices, first: int
) -> Iterator[sparse.csr_array]:
    """The first band between each pile from the `first` on and the piles before it, as strips of a lower triangle."""
    tree = KDTree(points)
    for start in range(first, len(points), _ROWS_AT_ONCE):
        strip = KDTree(points[start : start + _ROWS_AT_ONCE])
        pairs = strip.sparse_distance_matrix(tree, radius, output_type="ndarray")
        lower = np.flatnonzero(pairs["j"] < pairs["i"] + start)
        rows, columns = (pairs[key][lower].astype(np.int32) for key in "ij")
        entries = _band(table, 0.0, radius, pairs["v"][lower] ** 2, kinds[start + rows], kinds[columns])
        yield sparse.csr_array((entries, (rows, columns)), (strip.n, start + strip.n))


class GridSum:
    """The matrix Su·αᵢⱼ with no diagonal. `diameters` are those of each pile's kind, within which its α has a kink."""

    def __init__(self, table: FactorTable, points: Array, kinds: Indices, diameters: Array) -> None:
        radii = _radii(points, table.kind_count)
        while _LEAST_ROUNDED * radii[-1] < diameters.max():
            radii.append(_WIDENING * radii[-1])
        # How many grids each pile skips: those that would see its kink, and those that it has too few neighbours for.
        skipped = np.searchsorted(_LEAST_ROUNDED * np.array(radii), diameters)
        for level, radius in enumerate(radii[1:], 1):
            skipped[(skipped == level - 1) & (_crowds(points, radius) <= _FEW_NEIGHBOURS)] = level
        # The piles of each grid come first, and neighbours in plan are neighbours in memory.
        nearby = KDTree(points).indices
        self._order = nearby[np.argsort(skipped[nearby], kind="stable")]
        points, kinds = points[self._order], kinds[self._order]
        self._near: list[sparse.csr_array] = []
        self._grids, self._on_itself, first = [], np.empty(len(points)), 0
        for level, (radius, wider) in enumerate(pairwise([*radii, np.inf])):
            if last := int(np.sum(skipped <= level)):
                self._near += _near_field(table, radius, points[:last], kinds[:last], first)
                self._grids.append(_Grid(table, points[:last], kinds[:last], radius, wider))
                own, zeros = kinds[first:last], np.zeros(last - first)
                self._on_itself[first:last], first = _band(table, radius, np.inf, zeros, own, own), last

    def __matmul__(self, forces: Array) -> Array:
        forces = forces[self._order]
        sums = -self._on_itself * forces  # which the grids include
        for strip in self._near:
            count, last = strip.shape
            sums[last - count : last] += strip @ forces[:last]
            sums[:last] += forces[last - count : last] @ strip
        for grid in self._grids:
            sums[: grid.count] += grid @ forces[: grid.count]
        settlements = np.empty(len(sums))
        settlements[self._order] = sums
        return settlements
