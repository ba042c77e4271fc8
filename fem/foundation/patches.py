"""A raft's contact with the ground, as equal rectangles of even pressure."""

from typing import Any

import numpy as np

from cases.arrays import Array, Indices
from cases.parts.rafts.plan import ZONES, Raft

_DIAMETERS, _FEWEST, _MOST_OBLONG = 3.0, 16, 2
"""The coarsest patch is this many pile diameters wide, and at most 1/16 of a side.

The finest then resolves the ground between two piles, and gives a rigid raft's settlement to 0.3%.
"""
_MOST = 10_000
"""On the coarsest mesh. A larger raft has larger patches, which its mesh error shows."""
_SLIVER = 1e-9


def _disc_within(x: Array, y: Array, radius: Array) -> Array:
    """The area that a disc on the origin has in the rectangle from there to (x, y), with the sign of x y."""
    a, b = np.minimum(np.abs(x), radius), np.minimum(np.abs(y), radius)
    level = np.minimum(a, np.sqrt(radius**2 - b**2))  # up to here the rectangle's side is inside the disc
    arcs = [(u * np.sqrt(radius**2 - u**2) + radius**2 * np.arcsin(u / radius)) / 2 for u in (level, a)]
    return np.asarray(np.sign(x * y) * (level * b + arcs[1] - arcs[0]))


class Patches:
    """`counts` patches along x and y, each of `size`. Flat arrays run along y first.

    `areas` has the part of each that is under the raft, and `soil` that part less any pile's head. A patch's force is
    spread over the whole of it, which errs by less as the patches shrink.
    """

    def __init__(self, raft: Raft, points: Array, diameters: Array, refinement: int) -> None:
        size = np.minimum(raft.sides, _MOST_OBLONG * raft.sides.min()) / _FEWEST
        counts = raft.sides / size.clip(max=_DIAMETERS * diameters.min())
        counts = (counts / max(1.0, np.sqrt(counts.prod() / _MOST))).clip(max=_MOST / ZONES)
        self.counts: Indices = 2**refinement * ZONES * np.ceil(counts / ZONES - 0.1).clip(1).astype(int)
        self.raft, self.size = raft, raft.sides / self.counts
        self.centres = (np.indices(tuple(self.counts)).reshape(2, -1).T + 0.5) * self.size - raft.sides / 2
        index, (x, y) = self.around(points, diameters.max() / 2)
        heads = np.diff(np.diff(_disc_within(x[:, :, None], y[:, None], diameters[:, None, None] / 2), axis=1))
        self.edges = [
            np.linspace(-side / 2, side / 2, count + 1) for side, count in zip(raft.sides, self.counts, strict=True)
        ]
        self.areas = np.full(len(self.centres), self.size.prod())
        if raft.outline:
            over = raft.quadrature(*self.edges)
            self.areas = np.bincount(over.cells, over.areas, len(self.areas))
            self.areas *= self.areas > _SLIVER * self.size.prod()
        soil = self.areas - np.bincount(index.ravel(), heads.ravel(), len(self.centres))
        self.soil = soil * (soil > _SLIVER * self.size.prod())

    def block(self, points: Array, widths: Indices) -> list[Indices]:
        """Along x and along y, the `widths` rows of patches nearest to each point. Even widths keep any symmetry."""
        widths = np.minimum(widths, self.counts)
        first = ((points + self.raft.sides / 2) / self.size - widths / 2).round(6).round().clip(0, self.counts - widths)
        return [start[:, None].astype(int) + np.arange(width) for start, width in zip(first.T, widths, strict=True)]

    def flat(self, along_x: Indices, along_y: Indices) -> Indices:
        """The flat index of each patch of a `block`, as (point, x, y)."""
        return np.asarray(along_x[:, :, None] * self.counts[1] + along_y[:, None])

    def around(self, points: Array, reach: float) -> tuple[Indices, list[Array]]:
        """The patches that cover `reach` about each point, and their edges along x and y, measured from that point."""
        rows = self.block(points, 2 * np.ceil(reach / self.size + 0.5).astype(int))
        edges = [np.column_stack([row, row[:, -1] + 1]) * size for row, size in zip(rows, self.size, strict=True)]
        origins = (points + self.raft.sides / 2).T
        return self.flat(*rows), [edge - origin[:, None] for edge, origin in zip(edges, origins, strict=True)]

    def sums(self, values: Array, counts: Indices) -> Array:
        """A value of each patch, summed over larger rectangles of which there are `counts`."""
        return np.asarray(values.reshape(counts[0], -1, counts[1], self.counts[1] // counts[1]).sum(axis=(1, 3)))

    def grouped(self, forces: Array, most: float) -> tuple[Array, Array, float]:
        """At most `most` groups of patches: where each one's force acts, that force, and the radius of its area."""
        counts = self.counts
        while counts.prod() > most and not (counts % 2).any():
            counts = counts // 2
        total, *moments = (self.sums(forces * lever, counts).ravel() for lever in (1, *self.centres.T))
        loaded, radius = total > 0, float(np.sqrt(self.raft.sides.prod() / counts.prod() / np.pi))
        return np.column_stack(moments)[loaded] / total[loaded, None], total[loaded], radius

    def zone_values(self, forces: Array) -> dict[str, Any]:
        """The mean pressure on the soil of each zone, row by row along x, and the largest."""
        loads, areas = (self.sums(values, np.full(2, ZONES)).T.ravel() for values in (forces, self.soil))
        pressures = loads / np.where(areas > 0, areas, np.inf)
        return {"max_contact_pressure": float(pressures.max()), "contact_pressures": pressures}
