"""Area means over level sections of a body, as sparse matrices that act on its displacement."""

from collections.abc import Callable, Iterator

import numpy as np
from scipy import sparse

from cases.arrays import Array, Indices
from fem.axisymmetric.continuum import Continuum
from fem.axisymmetric.sampling import local_coordinates, spanning
from meshes.shapes import GAUSS_POINTS, GAUSS_WEIGHTS


class LevelSections:
    """Cuts at `depths` through the elements whose region passes `within`. The elements' edges must be straight.

    A cut along element edges belongs to the elements below it.
    """

    def __init__(self, body: Continuum, depths: Array, within: Callable[[Indices], np.ndarray]) -> None:
        self.body, self.count = body, len(depths)
        self.chords = list(self._chords(depths, within))
        self.areas = sum(np.bincount(which, areas.sum(axis=1), self.count) for _, which, _, _, areas in self.chords)

    def _chords(
        self, depths: Array, within: Callable[[Indices], np.ndarray]
    ) -> Iterator[tuple[int, Indices, Indices, Array, Array]]:
        """For each block: its index, and the section, element, Gauss points and their areas of each chord."""
        for index, block in enumerate(self.body.blocks):
            chosen = np.flatnonzero(within(block.regions))
            r, z = block.coordinates[chosen][:, block.shape.edges[:, :2]].transpose(3, 0, 1, 2)
            cut, which = spanning(z.min(axis=(1, 2)), np.nextafter(z.max(axis=(1, 2)), -np.inf), depths)
            if not len(cut):
                continue
            r, z, depth = r[cut], z[cut], depths[which, None]
            crosses = (z[..., 0] <= depth) != (z[..., 1] <= depth)
            at = r[..., 0] + np.diff(r)[..., 0] * (depth - z[..., 0]) / np.where(crosses, np.diff(z)[..., 0], 1.0)
            inner, outer = np.where(crosses, at, np.inf).min(axis=1), np.where(crosses, at, -np.inf).max(axis=1)
            radii = (inner + outer)[:, None] / 2 + np.outer(outer - inner, GAUSS_POINTS) / 2
            points = np.stack(np.broadcast_arrays(radii, depth), axis=-1).reshape(-1, 2)
            local = local_coordinates(block, np.repeat(chosen[cut], 3), points).reshape(-1, 3, 2)
            yield index, which, chosen[cut], local, np.pi * radii * np.outer(outer - inner, GAUSS_WEIGHTS)

    def _mean(self, which: Indices, dofs: Indices, integrals: Array) -> sparse.csr_array:
        entries = (integrals / np.take(self.areas, which)[:, None]).ravel()
        places = np.repeat(which, dofs.shape[1]), dofs.ravel()
        return sparse.csr_array((entries, places), shape=(self.count, self.body.size))

    def settlement(self) -> sparse.csr_array:
        """The mean downward displacement of each section."""
        total = sparse.csr_array((self.count, self.body.size))
        for index, which, elements, local, areas in self.chords:
            block = self.body.blocks[index]
            total += self._mean(
                which, block.dofs[elements, 1::2], (areas[:, None] @ block.shape.functions(local)[0])[:, 0]
            )
        return total

    def pressure(self) -> sparse.csr_array:
        """The mean vertical stress of each section of elastic material, compression positive."""
        total = sparse.csr_array((self.count, self.body.size))
        for index, which, elements, local, areas in self.chords:
            block, weights = self.body.blocks[index], self.body.moduli[index][elements, :, 1]
            weights = (areas[:, None] @ block.extrapolation(local)).transpose(0, 2, 1) * weights
            integrals = weights.reshape(len(elements), 1, -1) @ block.operator[elements]
            total -= self._mean(which, block.dofs[elements], integrals[:, 0])
        return total
