"""The ground's flexibility between every two patches of a raft, and between each patch and each pile.

The patches lie on a lattice, so their settlement is a convolution, which an FFT takes. A pile's forces are spread onto
the nearest patches to join it. That is only good far from the pile, so nearby it is corrected to the exact value.
"""

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np
from scipy import fft, sparse
from scipy.interpolate import RegularGridInterpolator

from cases.arrays import Array, Indices
from fem.foundation.influence import Influence
from fem.foundation.patches import Patches

Kernel = Callable[[Array], Array]
"""The surface's settlement at distances, with a last axis for the loads."""

_STENCIL = 4
"""A pile is spread over this many patches each way, as a cubic interpolates."""
_NEAR_PATCHES, _NEAR_RADII = 3, 4
"""Beyond this many patches, and this many of its radii, a pile's settlement is smooth enough for that: to 0.1%."""
_SAMPLES = 192
"""Each way over the near field. They crowd toward the source, and are about 16 to a patch at the far end."""
_FEW_PILES = 36
"""Up to this many, a table between piles and patches is quicker than a transform for each shape."""
_TOLERANCE = 1e-4
"""Far away, a pile's forces give only a few shapes of settlement. One this small beside the first is left out."""


def _near_means(kernel: Kernel, x: Array, y: Array) -> Array:
    """A kernel's mean over each rectangle between edges x and y, which are (source, edge) and count from the source."""
    ends = [np.abs(edges).max() * np.linspace(0, 1, _SAMPLES + 1) ** 2 for edges in (x, y)]
    across, along = ((end[1:] + end[:-1]) / 2 for end in ends)
    areas = np.outer(*map(np.diff, ends))[..., None]
    integral = (kernel(np.hypot(across[:, None], along)) * areas).cumsum(axis=0).cumsum(axis=1)
    to_corner = RegularGridInterpolator(ends, np.pad(integral, ((1, 0), (1, 0), (0, 0))))
    means = np.empty((len(x), x.shape[1] - 1, y.shape[1] - 1, integral.shape[-1]))
    for some in np.array_split(np.arange(len(x)), 1 + means.size // 10**6):  # which bounds the memory
        a, b = x[some, :, None], y[some, None]
        corners = np.sign(a * b)[..., None] * to_corner((np.abs(a), np.abs(b)))
        means[some] = np.diff(np.diff(corners, axis=1), axis=2) / (np.diff(a, axis=1) * np.diff(b))[..., None]
    return means


def _far_means(kernel: Kernel, patches: Patches, variance: float) -> Array:
    """A kernel at each offset of the lattice, as the mean of four points with this variance, in patches squared."""
    x, y = (np.add.outer([-(variance**0.5), variance**0.5], np.arange(count)) for count in patches.counts)
    return np.asarray(
        sum(kernel(np.hypot(a[:, None], b)) for a in x * patches.size[0] for b in y * patches.size[1]) / 4
    )


def _between_patches(kernel: Kernel, patches: Patches) -> Array:
    """The mean settlement of a patch at each offset, under a unit force on another."""
    table = _far_means(kernel, patches, 1 / 6)[..., 0]
    near = np.minimum(np.ceil(_NEAR_PATCHES * patches.size.max() / patches.size).astype(int) + 1, patches.counts)
    places, weights = np.polynomial.legendre.leggauss(6)
    x, y = ((np.arange(n + 1) - (1 + places[:, None]) / 2) * size for n, size in zip(near, patches.size, strict=True))
    means = _near_means(kernel, np.repeat(x, len(places), axis=0), np.tile(y, (len(places), 1)))
    table[: near[0], : near[1]] = np.tensordot(np.outer(weights, weights).ravel() / 4, means[..., 0], 1)
    return table


def _lagrange(places: Array, rows: Indices) -> Array:
    """The weights that interpolate at each of `places` from its `rows`."""
    powers = np.arange(_STENCIL)
    return np.asarray((places - rows[:, 0])[:, None] ** powers @ np.linalg.inv(powers[:, None] ** powers))


class Contact:
    """`influences` are by diameter, and `places` says which of their loads each pile's forces are.

    `own` is a patch's flexibility under its own force, which a product leaves out.
    """

    def __init__(
        self, patches: Patches, points: Array, diameters: Array, influences: dict[float, Influence], places: Indices
    ) -> None:
        self._counts, self._shape = patches.counts, [fft.next_fast_len(2 * int(n) - 1, True) for n in patches.counts]
        thinnest = influences[diameters.min()]
        # One past the last force is the place of a shorter pile's spare springs, and takes no load.
        *forces, point_load = np.eye(thinnest.settlements.shape[-1])
        of_forces = np.column_stack([*forces, 0 * point_load])
        table = _between_patches(thinnest.surface(point_load[:, None]), patches)
        self.own, table[0, 0] = float(table[0, 0]), 0.0
        self._of_patches = self._spectrum(table[..., None])[0]

        near = max(_NEAR_PATCHES * patches.size.max(), _NEAR_RADII * diameters.max() / 2)
        distances = np.geomspace(near / 2, max(float(np.hypot(*patches.raft.sides)), near), 64)
        _, sizes, shapes = np.linalg.svd(thinnest.surface(of_forces)(distances) * distances[:, None], False)
        shapes = shapes[sizes > _TOLERANCE * sizes[0]].T
        smooth = thinnest.surface(of_forces @ shapes)
        far = _far_means(lambda r: smooth(r.clip(distances[0])), patches, 1 / 12)
        self._of_piles, self._shapes = self._spectrum(far), shapes[places]

        rows = patches.block(points, np.full(2, _STENCIL))
        along_x, along_y = map(_lagrange, ((points - patches.centres[0]) / patches.size).T, rows)
        weights, starts = along_x[:, :, None] * along_y[:, None], np.arange(len(points) + 1) * _STENCIL**2
        entries = weights.ravel(), patches.flat(*rows).ravel(), starts
        self._stencils = sparse.csr_array(entries, shape=(len(points), len(patches.centres)))

        index, (x, y) = patches.around(points, near + patches.size.max())
        self._near, self._corrections = index.reshape(len(points), -1), np.empty((*index.shape, places.shape[1]))
        for diameter, influence in influences.items():
            alike = diameters == diameter
            exact = _near_means(influence.surface(of_forces), x[alike], y[alike])
            self._corrections[alike] = np.take_along_axis(exact, places[alike, None, None], axis=-1)
        near_x, near_y = np.divmod(index, patches.counts[1])
        spread = sum(
            weights[:, a, b, None, None, None]
            * far[np.abs(near_x - rows[0][:, a, None, None]), np.abs(near_y - rows[1][:, b, None, None])]
            for a, b in np.ndindex(_STENCIL, _STENCIL)
        )
        self._corrections -= spread @ self._shapes.mT[:, None]
        self._corrections = self._corrections.reshape(*self._near.shape, -1)

    def _spectrum(self, table: Array) -> Array:
        """The transform of kernels that are given as (offset along x, along y, kernel), and are even in both."""
        x, y = (
            np.minimum(np.arange(size), size - np.arange(size)).clip(max=count - 1)
            for size, count in zip(self._shape, self._counts, strict=True)
        )
        return np.ascontiguousarray(fft.rfft2(np.moveaxis(table[x][:, y], -1, 0)))

    def _transform(self, values: Array) -> Array:
        """Of rows of values on the lattice. It is padded, so that the convolution does not wrap round."""
        return np.asarray(fft.fft(fft.rfft(values.reshape(-1, *self._counts), self._shape[1]), self._shape[0], axis=1))

    def _restore(self, spectra: Array) -> Array:
        rows = fft.ifft(spectra, axis=1, overwrite_x=True)[:, : self._counts[0]]
        return np.asarray(fft.irfft(rows, self._shape[1])[..., : self._counts[1]].reshape(len(spectra), -1))

    @cached_property
    def _far(self) -> Array:
        """What a unit of each pile's each shape settles the patches, as (pile and shape, patch)."""
        piles = self._transform(self._stencils.toarray())
        return np.vstack([self._restore(pile * self._of_piles) for pile in piles])

    def _smooth(self, of_shapes: Array, of_patches: Array) -> tuple[Array, Array]:
        """The far field, at the piles in each shape and at the patches."""
        pressed = self._transform(of_patches)
        if len(of_shapes) <= _FEW_PILES:
            patches = self._restore(pressed * self._of_patches)[0] + of_shapes.ravel() @ self._far
            return (self._far @ of_patches).reshape(of_shapes.shape), patches
        spread = self._transform((self._stencils.T @ of_shapes).T.copy())
        spread *= self._of_piles
        patches = self._restore(spread.sum(axis=0) + pressed * self._of_patches)[0]
        return self._stencils @ self._restore(pressed * self._of_piles).T, patches

    def __call__(self, forces: Sequence[Array]) -> tuple[Array, Array]:
        """From the forces of piles and patches: what the patches settle the piles, and what all settle the patches."""
        of_piles, of_patches = forces[0], forces[1].ravel()
        far, patches = self._smooth((of_piles[:, None] @ self._shapes)[:, 0], of_patches)
        piles = (self._shapes @ far[..., None])[..., 0] + (of_patches[self._near][:, None] @ self._corrections)[:, 0]
        near = self._corrections @ of_piles[..., None]
        return piles, patches + np.bincount(self._near.ravel(), near.ravel(), len(patches))
