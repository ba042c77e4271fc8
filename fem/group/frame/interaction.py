"""What the forces of every pile move the ground by at every other one."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import linalg, sparse

from cases.arrays import Array, Indices
from fem.group.frame.limits import require_room_between
from fem.group.frame.rings import COMPONENTS, Rings

_TOLERANCE = 0.008
"""Of the ground's field between two piles, on the coarsest mesh. It falls at the mesh's own order.

It moves the answers of 200 piles by 1e-3 on that mesh and 3e-5 on the third. Twice as much is more than the coarsest
mesh's own error in their settlement.
"""
_RIGID = 1e-6
"""A station on a rigid base has no flexibility to be scaled by, and takes this share of the largest."""
_MOST_FINE = 1e7
"""Entries that are kept in 4 bytes. More take 2, which moves an answer by about 1e-5."""
_ENTRIES_AT_ONCE = 2**17
"""Few enough that they stay in the processor's cache for both of their products."""


@dataclass(frozen=True)
class _Band:
    """Pairs of piles at like distances. Their `blocks` are on a few stations, and `spread` gives all from those.

    Each pair's block is in its own one of the `units`.
    """

    read: Indices
    loaded: Indices
    spread: Array
    blocks: tuple[NDArray[np.signedinteger], ...]
    units: Array

    def __call__(self, forces: Array) -> Array:
        gathered, first = (self.spread.T @ forces).reshape(len(forces), -1), 0
        found = np.empty((2, len(self.read), gathered.shape[1]))
        for stored in self.blocks:
            pairs, blocks = slice(first, first := first + len(stored)), stored.astype(float)
            found[0, pairs] = (blocks @ gathered[self.loaded[pairs], :, None])[..., 0]
            found[1, pairs] = (gathered[self.read[pairs], None] @ blocks)[:, 0]
        piles = np.append(self.read, self.loaded)
        sums = sparse.csc_array((np.tile(self.units, 2), piles, np.arange(len(piles) + 1)), (len(forces), len(piles)))
        return np.asarray(self.spread @ (sums @ found.reshape(len(piles), -1)).reshape(len(forces), -1, COMPONENTS))


def _scales(rings: Rings) -> Array:
    """The root of each station's own flexibility. Divided by these, stiff ground counts as much as soft."""
    own = rings.tables[0, 3].diagonal()
    return np.asarray(np.sqrt(own.clip(_RIGID * own.max())))


def _skeleton(rings: Rings, nearest: float, lean: float, tolerance: float) -> tuple[Indices, Array]:
    """The few stations from which the field of a pile beyond `nearest` follows at all, and the matrix that gives that.

    It is an interpolative decomposition. Where piles `lean` apart, their distance changes with depth, so the field
    times that change and its square must follow too. The matrix acts on a field that is divided by `_scales`.
    """
    rows, z = np.unique(rings.place(nearest * np.array([1, 1.4, 2]))[0]), rings.stations
    scale = _scales(rings)
    fields = rings.tables[rows] / np.outer(scale, scale)
    fields = np.concatenate([fields[:, :4], fields[:, 2:3].mT], axis=1)
    fields /= np.linalg.norm(fields, axis=(2, 3)).max(axis=1)[:, None, None, None].clip(1e-300)
    change = lean * (z - z[-1] / 2) / (nearest + lean * z[-1] / 2)
    samples = np.vstack([fields.reshape(-1, len(z)) * change**power for power in range(3 if lean else 1)])
    triangle, order = linalg.qr(samples, mode="r", pivoting=True)
    rank = max(int(np.sum(np.abs(triangle.diagonal()) > tolerance * abs(triangle[0, 0]))), 1)
    spread = np.empty((len(z), rank))
    spread[order] = linalg.solve_triangular(triangle[:rank, :rank], triangle[:rank]).T
    return order[:rank], spread * scale[:, None]


def _stored(rings: Rings, offsets: Array, stations: Indices, whole: type[np.signedinteger]) -> tuple[Array, Array]:
    """Some pairs' blocks in whole numbers, and the unit of each."""
    scale = _scales(rings)[stations].repeat(COMPONENTS)
    blocks = rings.blocks(offsets, stations).reshape(-1, len(scale), len(scale)) / np.outer(scale, scale)
    units = np.abs(blocks).max(axis=(1, 2)).clip(1e-200) / np.iinfo(whole).max
    return np.rint(blocks / units[:, None, None]).astype(whole), units


class Interaction:
    """Between piles that enter the ground at `points`. Forces and movements are (pile, station, component).

    Far from a pile its field is smooth in depth, so each doubling of the distance needs fewer stations. The blocks
    are kept as whole numbers, which takes less memory, and all sums are taken in double precision.
    """

    def __init__(self, rings: Rings, points: Array, slopes: Array, refinement: int) -> None:
        read, loaded = np.tril_indices(len(points), -1)
        apart, parting = points[read] - points[loaded], slopes[read] - slopes[loaded]
        closest_at = -np.sum(apart * parting, axis=1) / np.sum(parting**2, axis=1).clip(1e-30)
        nearest = np.hypot(*(apart + closest_at.clip(0, rings.lines[-1])[:, None] * parting).T).clip(2 * rings.radius)
        band_of = np.log2(nearest / nearest.min() * (1 + 1e-3)).astype(int)
        lean, tolerance = 2 * float(np.hypot(*slopes.T).max()), _TOLERANCE / 4**refinement
        bands = [np.flatnonzero(band_of == band) for band in np.unique(band_of)]
        skeletons = [_skeleton(rings, nearest[pairs].min(), lean, tolerance) for pairs in bands]
        entries = [
            len(pairs) * (COMPONENTS * len(each)) ** 2 for pairs, (each, _) in zip(bands, skeletons, strict=True)
        ]
        require_room_between(rings.case, sum(entries))
        whole, self._bands = np.int16 if sum(entries) > _MOST_FINE else np.int32, []
        for pairs, (stations, spread), count in zip(bands, skeletons, entries, strict=True):
            places = points[:, None] + rings.stations[stations, None] * slopes[:, None]
            batches = np.array_split(pairs, min(len(pairs), 1 + count // _ENTRIES_AT_ONCE))
            offsets = (places[read[some], :, None] - places[loaded[some], None] for some in batches)
            blocks, units = zip(*(_stored(rings, each, stations, whole) for each in offsets), strict=True)
            self._bands.append(_Band(read[pairs], loaded[pairs], spread, blocks, np.concatenate(units)))

    def __call__(self, forces: Array) -> Array:
        return np.asarray(sum(band(forces) for band in self._bands))
