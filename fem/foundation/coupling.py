"""The ground's flexibility between every two piles, as a few terms f(s) · M(z, z')."""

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
        self._places, self._width = places, len(ground.own)
        self.terms, self._triangles = list[tuple[Array, Array]](), list[Array]()
        """Each M, as the two factors of M = left · right."""
        if len(points) == 1:
            return
        spacings = pdist(points)
        samples, logs = np.geomspace(0.99 * spacings.min(), 1.01 * spacings.max(), _SAMPLES), np.log(spacings)
        # Each force is scaled by its own flexibility, so that a stiff layer is fitted as closely as a soft one.
        scale = np.sqrt(ground.own.diagonal().clip(_RIGID * ground.own.max()))
        table = at_distances(distances, ground.between / scale / scale[:, None], samples) * samples[:, None, None]
        functions, sizes, matrices = np.linalg.svd(table.reshape(_SAMPLES, -1), full_matrices=False)
        least = _TOLERANCE * sizes[0]
        for index in np.flatnonzero(sizes[:_MOST_TERMS] > least):
            values, vectors = np.linalg.eigh(sizes[index] * matrices[index].reshape(ground.own.shape))
            kept = np.abs(values) > min(least, np.abs(values).max() / 2)
            left = scale[:, None] * vectors[:, kept]
            self.terms.append((left, (left * values[kept]).T))
            full = squareform(CubicSpline(np.log(samples), functions[:, index])(logs) / spacings)
            if index % 2:
                self._triangles[-1] += np.tril(full)
            else:
                self._triangles.append(np.asfortranarray(np.triu(full)))

    def __call__(self, forces: Array) -> Array:
        """The settlement that the other piles cause at each force. Both are shaped like `places`."""
        spread, settlements = np.zeros((2, len(forces), self._width + 1))
        np.put_along_axis(spread, self._places, forces, axis=1)
        for index, (left, right) in enumerate(self.terms):
            settlements[:, :-1] += (
                dsymm(1.0, self._triangles[index // 2], spread[:, :-1] @ left, lower=index % 2) @ right
            )
        return np.take_along_axis(settlements, self._places, axis=1)
