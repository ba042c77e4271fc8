"""Revolve a mesh in (r, depth) into a volume."""

import meshio
import numpy as np

from cases.arrays import Indices
from meshes.volume import Volume, right_handed, triangles_of

SECTORS = 24
"""A multiple of four, so that the planes x = 0 and y = 0 lie on faces. A chord strays by under 1% of the radius."""
_PRISM = [[0, 1, 2, 5], [0, 1, 4, 5], [0, 3, 4, 5]]
"""A prism as three tetrahedra. They fit those next door if each triangle's corners are in ascending order."""


def _hexahedra(quads: Indices, on_axis: np.ndarray, rings: Indices) -> tuple[Indices, Indices]:
    """The cells, and the quadrilateral of each. At the axis two sectors make one cell, whose ends are kites."""
    touches = on_axis[quads].any(axis=1)
    swept = np.concatenate([rings[quads[~touches]], np.roll(rings[quads[~touches]], -1, axis=2)], axis=1)
    inner = on_axis[quads[touches]]
    first = (inner & np.roll(inner, -1, axis=1)).argmax(axis=1)
    a, b, c, d = (rings[quads[touches, (first + turn) % 4]] for turn in range(4))
    kites = [
        np.roll(ring, -turn, axis=1)[:, ::2]
        for axis, rim in ((a, d), (b, c))
        for ring, turn in ((axis, 0), (rim, 0), (rim, 1), (rim, 2))
    ]
    cells = np.vstack([swept.transpose(0, 2, 1).reshape(-1, 8), np.stack(kites, axis=-1).reshape(-1, 8)])
    return cells, np.append(np.flatnonzero(~touches).repeat(SECTORS), np.flatnonzero(touches).repeat(SECTORS // 2))


def _tetrahedra(triangles: Indices, rings: Indices) -> tuple[Indices, Indices]:
    """The cells, and the triangle of each. Those that collapse on the axis are left out."""
    near = rings[np.sort(triangles, axis=1)]
    cells = np.concatenate([near, np.roll(near, -1, axis=2)], axis=1).transpose(0, 2, 1)[..., _PRISM].reshape(-1, 4)
    whole = np.diff(np.sort(cells, axis=1), axis=1).all(axis=1)
    return cells[whole], np.flatnonzero(whole) // (SECTORS * len(_PRISM))


def revolve(mesh: meshio.Mesh) -> Volume:
    """A full turn of the elements' corners: hexahedra from a grid of quadrilaterals, and else tetrahedra."""
    corners = [block.data[:, : 4 if block.type.startswith("quad") else 3] for block in mesh.cells]
    regions, (radius, depth) = mesh.cell_data["region"], mesh.points[:, :2].T
    on_axis = radius <= 1e-12 * radius.max()
    rings = np.arange(len(radius))[:, None] * SECTORS + np.arange(SECTORS) * ~on_axis[:, None]
    if all(block.shape[1] == 4 and np.isin(on_axis[block].sum(axis=1), (0, 2)).all() for block in corners):
        cells, parents = _hexahedra(np.vstack(corners), on_axis, rings)
    else:
        halves = list(map(triangles_of, corners))
        regions = [own.repeat(block.shape[1]) for own, block in zip(regions, halves, strict=True)]
        cells, parents = _tetrahedra(np.vstack([block.reshape(-1, 3) for block in halves]), rings)
    used, renumbered = np.unique(cells, return_inverse=True)
    nodes, sector = np.divmod(used, SECTORS)
    angle = 2 * np.pi * sector / SECTORS
    points = np.column_stack([*(radius[nodes] * np.round([np.cos(angle), np.sin(angle)], 15)), -depth[nodes]])
    cells = right_handed(points, renumbered.reshape(cells.shape))
    return Volume(points, cells, np.concatenate(regions)[parents], nodes, revolved=True)
