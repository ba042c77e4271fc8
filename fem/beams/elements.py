"""Cubic Hermite beam elements. The unknowns are (u, θ) at each node, and matrices are kept as their lower bands."""

from functools import cached_property

import numpy as np
from scipy import sparse

from cases.arrays import Array, Indices

GAUSS = 0.5 + np.array([-1, 0, 1]) * np.sqrt(0.15)
WEIGHTS = np.array([5, 8, 5]) / 18

_ROW, _COLUMN = np.tril_indices(4)
_BAND = 4 * _COLUMN + _ROW - _COLUMN  # where an element's entries go in the bands, flattened by column
_HERMITE = np.array([[1.0, 0, -3, 2], [0, 1, -2, 1], [0, 0, 3, -2], [0, 0, -1, 1]])  # by powers of ξ
_SLOPES = np.column_stack([_HERMITE[:, 1:] * (1, 2, 3), np.zeros(4)])
_BENDING = np.array([[12.0, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])[_ROW, _COLUMN]
_LENGTH_POWER = _ROW % 2 + _COLUMN % 2


def _summing(entries: Array, places: Indices, size: int) -> sparse.csc_array:
    """The matrix that adds each column of `entries`, times a number, at its `places`."""
    starts = len(entries) * np.arange(entries.shape[1] + 1)
    return sparse.csc_array((entries.T.ravel(), places.T.ravel(), starts), (size, entries.shape[1]))


class Sampling:
    """Reads the displacement, or with `slope` the rotation, at any depths along the elements between `nodes`.

    Here and in `Integration`, an argument may have a row for each of many loads, and the answer then has too.
    """

    def __init__(self, nodes: Array, depth: Array, *, slope: bool = False) -> None:
        element = nodes[1:-1].searchsorted(depth, "right")
        top = nodes[element]
        size = nodes[element + 1] - top
        xi = (depth - top) / size
        square = xi * xi
        self.shapes = (_SLOPES if slope else _HERMITE) @ np.array([np.ones(len(xi)), xi, square, square * xi])
        if slope:
            self.shapes[::2] /= size
        else:
            self.shapes[1::2] *= size
        self.dofs, self.count = 2 * element + np.arange(4)[:, None], 2 * len(nodes)

    def __call__(self, unknowns: Array) -> Array:
        if unknowns.ndim > 1:
            return np.asarray((self._matrix @ unknowns.T).T)
        return np.asarray(np.einsum("ip,ip->p", self.shapes, unknowns.take(self.dofs)))

    @cached_property
    def _matrix(self) -> sparse.csr_array:
        return self.matrix()

    def matrix(self) -> sparse.csr_array:
        return _summing(self.shapes, self.dofs, self.count).T


class Integration(Sampling):
    """Integrals over the pile, as weighted sums over the depths."""

    def __init__(self, nodes: Array, depth: Array, weights: Array, *, slope: bool = False) -> None:
        super().__init__(nodes, depth, slope=slope)
        self.weighted = self.shapes * weights
        self._entries = self.weighted.take(_ROW, axis=0) * self.shapes.take(_COLUMN, axis=0)
        self._places = (4 * self.dofs[0] + _BAND[:, None]).ravel()

    @cached_property
    def _to_forces(self) -> sparse.csc_array:
        return _summing(self.weighted, self.dofs, self.count)

    @cached_property
    def _to_bands(self) -> sparse.csc_array:
        return _summing(self._entries, self._places.reshape(self._entries.shape), 4 * self.count)

    def forces(self, load: Array) -> Array:
        """∫ Nᵢ p dz."""
        if load.ndim > 1:
            return np.asarray((self._to_forces @ load.T).T)
        return np.asarray(np.bincount(self.dofs.ravel(), (self.weighted * load).ravel(), self.count), dtype=float)

    def bands(self, stiffness: Array) -> Array:
        """∫ Nᵢ k Nⱼ dz."""
        if stiffness.ndim > 1:
            return np.ascontiguousarray((self._to_bands @ stiffness.T).T).reshape(len(stiffness), -1, 4).mT
        bands = np.bincount(self._places, (self._entries * stiffness).ravel(), 4 * self.count)
        return np.asarray(bands, dtype=float).reshape(-1, 4).T


def bending_bands(size: Array, rigidity: Array) -> Array:
    """∫ Nᵢ'' EI Nⱼ'' dz."""
    turning = rigidity / size
    entries = _BENDING[:, None] * np.array([turning / size**2, turning / size, turning])[_LENGTH_POWER]
    places = 8 * np.arange(len(size)) + _BAND[:, None]
    return np.asarray(np.bincount(places.ravel(), entries.ravel(), 8 * len(size) + 8), dtype=float).reshape(-1, 4).T


def from_bands(bands: Array) -> Array:
    """The whole symmetric matrix."""
    lower = sparse.dia_array((bands, -np.arange(len(bands))), shape=(bands.shape[1],) * 2).toarray()
    return np.asarray(lower + np.tril(lower, -1).T)


def bending_forces(size: Array, rigidity: Array, unknowns: Array) -> Array:
    """The nodal forces of bending, from each end's turn against the chord.

    Unlike a product with the stiffness matrix, these balance exactly, so rounding cannot push a stiff pile sideways.
    """
    shifts, turns = unknowns[..., ::2], unknowns[..., 1::2]
    chord, stiffness = (shifts[..., 1:] - shifts[..., :-1]) / size, 2 * rigidity / size
    upper, lower = stiffness * (turns[..., :-1] - chord), stiffness * (turns[..., 1:] - chord)
    both = upper + lower
    forces, shear = np.zeros(unknowns.shape), 3 * both / size
    forces[..., :-2:2], forces[..., 1:-2:2] = shear, both + upper
    forces[..., 2::2] -= shear
    forces[..., 3::2] += both + lower
    return forces
