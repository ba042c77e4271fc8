"""Layered ground at one wavenumber k, where the displacements are ur = U J1(kr) and uz = W J0(kr).

With x = k times the distance from a plane, and κ = 3 − 4ν, every field that decays downward from it is a sum of

    U = e⁻ˣ      W = e⁻ˣ           τ/k = −2G e⁻ˣ                 σ/k = −2G e⁻ˣ
    U = x e⁻ˣ    W = (κ + x) e⁻ˣ   τ/k = −2G (1 − 2ν + x) e⁻ˣ    σ/k = −2G (2 − 2ν + x) e⁻ˣ

and those that decay upward are their mirror images. A unit load on a plane sends the second both ways, times
1/(8Gk(1−ν)), which is Kelvin's solution. Each boundary turns what arrives at it into what leaves it. No term grows or
cancels, so this holds at any k, for layers of any thickness, and at ν = 0.5.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu
from scipy.special import gammainc

from cases.arrays import Array

_MIRROR = np.diag([-1.0, 1.0, 1.0, -1.0])
"""What turning the ground upside down does to (U, W, τ, σ)."""
_THINNEST = 1e-30
"""k times the thickness that stands for none. The means over a slice then take their values on a plane."""


class Action(IntEnum):
    """What a source does on its plane: a unit jump in σ, in τ, or in k W. The first two also name what is read."""

    DOWNWARD, OUTWARD, OPENING = range(3)


_MIRRORED = np.array([1.0, -1.0, -1.0])
"""For each action, the sign of the mirror image that it sends upward, or reads in an upward field."""


def _downward_states(shear_modulus: float, poisson: float) -> Array:
    """(U, W, τ/k, σ/k) of the two downward fields, at x = 0."""
    stresses = -2 * shear_modulus * np.array([[1, 1 - 2 * poisson], [1, 2 - 2 * poisson]])
    return np.vstack([[1, 0], [1, 3 - 4 * poisson], stresses])


@dataclass(frozen=True)
class Layers:
    """Bonded layers under a free surface. The last continues downward, unless a `rigid_base` lies at its bottom."""

    bottoms: Sequence[float]
    shear_moduli: Sequence[float]
    poissons: Sequence[float]
    rigid_base: bool = False

    def _scattering(self, layers: Sequence[int]) -> sparse.csr_array:
        """The amplitudes that leave each face of each slice, from those that arrive there. It does not depend on k."""
        down = {index: _downward_states(self.shear_moduli[index], self.poissons[index]) for index in set(layers)}
        up = {index: _MIRROR @ states for index, states in down.items()}
        first, last = layers[0], layers[-1]
        surface = -np.linalg.solve(down[first][2:], up[first][2:])  # no stress
        base = -np.linalg.solve(up[last][:2], down[last][:2]) * self.rigid_base  # no displacement, or nothing returns
        joints = {
            (above, below): np.linalg.solve(np.hstack([up[above], -down[below]]), np.hstack([-down[above], up[below]]))
            for above, below in set(pairwise(layers))
        }
        blocks = surface, *(joints[pair] for pair in pairwise(layers)), base
        return sparse.csr_array(sparse.block_diag(list(map(sparse.coo_array, blocks))))

    def _slices(self, spans: Array) -> tuple[Array, Array]:
        """The top and bottom of slices that each lie in one layer, with one of no thickness for each plane."""
        boundaries = self.bottoms if self.rigid_base else self.bottoms[:-1]
        cuts = np.unique([0.0, *boundaries, *spans.ravel()])
        cuts = np.sort(np.append(cuts, np.unique(spans[spans[:, 0] == spans[:, 1], 0])))
        cuts = cuts if self.rigid_base else np.append(cuts, cuts[-1] + 1)  # any slice of the last layer will do
        return cuts[:-1], cuts[1:]

    def spectrum(
        self,
        wavenumbers: Array,
        receivers: Array,
        sources: Array,
        actions: tuple[Sequence[Action], Sequence[Action]] = ((Action.DOWNWARD,), (Action.DOWNWARD,)),
    ) -> Array:
        """k W, as (wavenumber, receiver, source): its mean over each receiver, for a unit load spread over each source.

        Both are rows of (top, bottom). Where the two are equal, the row is a plane, which reads the mean of any jump on
        it. `actions` has those of the receivers and of the sources. An outward receiver reads k U.
        """
        tops, bottoms = self._slices(np.vstack([receivers, sources]))
        layers = np.searchsorted(self.bottoms[:-1], (tops + bottoms) / 2, "right")
        poisson, shear_modulus = np.take(self.poissons, layers), np.take(self.shear_moduli, layers)
        kappa, kelvin, one = 3 - 4 * poisson, 1 / (8 * shear_modulus * (1 - poisson)), np.ones(len(layers))
        h = np.outer(wavenumbers, bottoms - tops).clip(_THINNEST)
        first, second, third = (gammainc(order, h) for order in (1, 2, 3))  # ∫ e⁻ˣ, ∫ x e⁻ˣ and ½ ∫ x² e⁻ˣ up to h

        # Each action sends a times the first field downward, and b times the second. In those it reads 1 and c + x.
        a = kelvin * np.array([0 * one, kappa, -2 * shear_modulus * (1 - 2 * poisson)])[:, None]
        b = kelvin * np.array([one, -one, 2 * shear_modulus])[:, None]
        c, mirrored = np.array([kappa, 0 * one])[:, None], _MIRRORED[:, None, None]

        # A slice has four amplitudes: the two downward fields at its top, then the two upward ones at its bottom.
        # What it emits arrives at its top first. Arrays are (action, wavenumber, slice, amplitude).
        sent, means = [(a * first + b * second) / h, b * first / h], [first / h + 0 * c, (c * first + second) / h]
        emitted = np.stack([*(mirrored * each for each in sent), *sent], axis=-1)
        mean_reading = np.stack([*means, *(mirrored[:2] * each for each in means)], axis=-1)
        within_slice = ((a + b * c[:, None]) * (h * first - second) + b * (h * second - 2 * third)) / h**2
        within_slice *= 1 + mirrored * mirrored[:2, None]
        crossing = np.zeros((*h.shape, 4, 4))
        crossing[..., [0, 1, 2, 3], [2, 3, 0, 1]] = np.exp(-h)[..., None]
        crossing[..., [0, 2], [3, 1]] = (h * np.exp(-h))[..., None]

        # leaving = scattering (crossing · leaving + emitted), for every wavenumber in one banded system.
        scattering = sparse.kron(sparse.eye_array(len(wavenumbers)), self._scattering(layers.tolist()), "csr")
        crossings = sparse.bsr_array((crossing.reshape(-1, 4, 4), np.arange(h.size), np.arange(h.size + 1)))
        system = sparse.csc_array(sparse.eye_array(4 * h.size) - scattering @ crossings)
        loaded, read = (_shares(spans, tops, bottoms) for spans in (sources, receivers))
        reads, acts = (np.broadcast_to(each, len(spans)) for each, spans in zip(actions, (read, loaded), strict=True))
        arriving = (emitted[acts] * loaded[:, None, :, None]).reshape(len(loaded), -1).T
        leaving = splu(system, permc_spec="NATURAL").solve(scattering @ arriving).reshape(*h.shape, 4, -1)
        table = np.empty((len(wavenumbers), len(read), len(loaded)))
        for action in np.unique(reads):
            direct = np.moveaxis(within_slice[action, acts], 0, -1) * loaded.T
            by_slice = np.einsum("ksa,ksal->ksl", mean_reading[action], leaving) + direct
            table[:, reads == action] = read[reads == action] @ by_slice
        return table


def _shares(spans: Array, tops: Array, bottoms: Array) -> Array:
    """The share of each span that lies in each slice. A plane lies wholly in its slice of no thickness."""
    inside = (spans[:, :1] <= tops) & (bottoms <= spans[:, 1:])
    lengths = inside * np.where(spans[:, :1] == spans[:, 1:], 1.0, bottoms - tops)
    return np.asarray(lengths / lengths.sum(axis=1, keepdims=True))
