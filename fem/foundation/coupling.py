"""The ground's flexibility between every two piles, as a few terms f(s) · M(z, z')."""

from itertools import pairwise

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.linalg.blas import dsymm
from scipy.spatial.distance import pdist, squareform

from cases.arrays import Array, Indices
from cases.results.distances import at_distances
from fem.foundation.ground import Flexibility

_RIGID = 1e-6
"""A force on a rigid base has no flexibility to be scaled by, and takes this share of the largest."""
_SAMPLES = 96
"""Spacings at which the terms are fitted: several to each of the ground's distances."""
_TOLERANCE, _MOST_TERMS = 1e-5, 12
"""What is this small beside the first term is left out. Past this many, terms follow only the mesh's own ripple."""


class Coupling:
    """The singular value decomposition of s·F(s) over the group's spacings gives each term.

    A term's f is then a symmetric matrix over the piles, with zeros on its diagonal, and two share one array as its
    triangles. That takes 4 n² bytes a term, where the whole flexibility would take 8 (n · forces)². Its M is smooth in
    depth, and keeps only a few eigenvectors. `places` says which of the ground's forces each pile has.
    """

    def __init__(self, points: Array, distances: Array, ground: Flexibility, places: Indices) -> None:
        width = len(ground.own) + 1  # the last place is that of a shorter pile's spare springs
        self._places, self._triangles = places + width * np.arange(len(points))[:, None], list[Array]()
        self._left, self._right, self._starts = np.zeros((width, 0)), np.zeros((0, width)), [0]
        """Each term's M = left · right, with the terms side by side from their starts."""
        if len(points) == 1:
            return
        spacings = pdist(points)
        samples, logs = np.geomspace(0.99 * spacings.min(), 1.01 * spacings.max(), _SAMPLES), np.log(spacings)
        # Each force is scaled by its own flexibility, so that a stiff layer is fitted as closely as a soft one.
        scale = np.sqrt(ground.own.diagonal().clip(_RIGID * ground.own.max()))
        table = at_distances(distances, ground.between / scale / scale[:, None], samples) * samples[:, None, None]
        rows = table.reshape(_SAMPLES, -1)
        squares, functions = (each[..., ::-1] for each in np.linalg.eigh(rows @ rows.T))  # its SVD, ten times as fast
        sizes = np.sqrt(squares.clip(0))
        least = _TOLERANCE * sizes[0]
        for index in np.flatnonzero(sizes[:_MOST_TERMS] > least):
            values, vectors = np.linalg.eigh((functions[:, index] @ rows).reshape(ground.own.shape))
            kept = np.abs(values) > min(least, np.abs(values).max() / 2)
            left = np.pad(scale[:, None] * vectors[:, kept], ((0, 1), (0, 0)))
            self._left, self._right = np.hstack([self._left, left]), np.vstack([self._right, (left * values[kept]).T])
            self._starts.append(len(self._right))
            full = squareform(CubicSpline(np.log(samples), functions[:, index])(logs) / spacings)
            if index % 2:
                self._triangles[-1] += np.tril(full)
            else:
                self._triangles.append(np.asfortranarray(np.triu(full)))

    def __call__(self, forces: Array) -> Array:
        """The settlement that the other piles cause at each force. Both are shaped like `places`."""
        spread = np.zeros((len(forces), len(self._left)))
        spread.ravel()[self._places] = forces
        parts = (self._left.T @ spread.T).T  # whose columns lie together in memory, as BLAS takes them
        for index, (first, last) in enumerate(pairwise(self._starts)):
            parts[:, first:last] = dsymm(1.0, self._triangles[index // 2], parts[:, first:last], lower=index % 2)
        return np.asarray((parts @ self._right).take(self._places))
