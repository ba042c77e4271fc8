"""Piles as volumes."""

import numpy as np

from cases.arrays import Array, Indices
from meshes.grid import PILE
from meshes.volume import Volume, right_handed


def prisms(
    centres: Array, depths: Array, radii: Array, nodes: Indices, sides: int = 12, slopes: Array | None = None
) -> Volume:
    """A prism through each (x, y) of `centres`, with an even number of `sides`. It is upright, or has `slopes`.

    `depths`, `radii` and `nodes` broadcast to (pile, ring). Two rings at one depth make a step.
    """
    axis = centres.T[..., None] + (0.0 if slopes is None else slopes.T[..., None] * depths)
    x, y, depths, radii, nodes = np.broadcast_arrays(*axis, depths, radii, nodes)
    angle = 2 * np.pi * np.arange(sides) / sides
    plan = (at[..., None] + radii[..., None] * turn(angle) for at, turn in ((x, np.cos), (y, np.sin)))
    points = np.stack(np.broadcast_arrays(*plan, -depths[..., None]), axis=-1).reshape(-1, 3)
    strip = np.arange(sides // 2 - 1)[:, None] * [1, 1, -1, -1] + [0, 1, sides - 2, sides - 1]
    upper = np.flatnonzero(np.diff(depths, append=depths[:, -1:]) > 0)
    cells = (sides * upper[:, None, None] + np.hstack([strip, strip + sides])).reshape(-1, 8)
    return Volume(points, right_handed(points, cells), np.full(len(cells), PILE), nodes.ravel().repeat(sides))
