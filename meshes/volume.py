"""A body in 3D with z upward, as viewers take it, and the faces and edges that show it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cases.arrays import Array, Indices

UPWARD = np.array([1.0, 1.0, -1.0])
"""Turns (x, y, depth) into (x, y, z)."""
_FACES = {
    4: [[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]],
    8: [[0, 3, 2, 1], [4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7]],
}
_CREASE = np.cos(np.radians(50))
"""Two faces meet in a crease if they turn by more than the facets of a round body do."""


def _in_order(rows: Indices) -> tuple[Indices, np.ndarray]:
    """The order that sorts some rows, and whether each row then equals the next."""
    order = np.lexsort(rows.T)
    return order, (rows[order[1:]] == rows[order[:-1]]).all(axis=1)


def edges_of(faces: Indices) -> Indices:
    """The two ends of each edge, face by face."""
    return np.stack([faces, np.roll(faces, 1, axis=1)], axis=-1).reshape(-1, 2)


def triangles_of(faces: Indices) -> Indices:
    """As (face, triangle, corner): a triangle as it is, and a quadrilateral in halves."""
    return faces[:, [[0, 1, 2], [0, 2, 3]][: faces.shape[1] - 2]]


def right_handed(points: Array, cells: Indices) -> Indices:
    """The cells, each turned as VTK wants it: its first face goes anticlockwise when seen from the rest."""
    edges, mirrored = ([1, 3, 4], [4, 5, 6, 7, 0, 1, 2, 3]) if cells.shape[1] == 8 else ([1, 2, 3], [0, 2, 1, 3])
    inverted = np.linalg.det(points[cells[:, edges]] - points[cells[:, :1]]) < 0
    return np.where(inverted[:, None], cells[:, mirrored], cells)


@dataclass(frozen=True, eq=False)
class Volume:
    """Hexahedra or tetrahedra, each in one of the `regions` of `meshes.grid`.

    A field is given at the nodes of the model that the body is made from, and `nodes` has that of each point. In a
    `revolved` body, the first part of a nodal vector points away from the axis.
    """

    points: Array
    cells: Indices
    regions: Indices
    nodes: Indices
    revolved: bool = False

    @property
    def kind(self) -> str:
        """The cells' name in meshio."""
        return "hexahedron" if self.cells.shape[1] == 8 else "tetra"

    def vectors(self, nodal: Array) -> Array:
        """A nodal vector along x, y and z at each point."""
        if not self.revolved:
            return nodal[self.nodes]
        radii = np.hypot(*self.points[:, :2].T)
        outward = self.points[:, :2] / np.where(radii > 0, radii, np.inf)[:, None]
        return np.column_stack([outward * nodal[self.nodes, :1], nodal[self.nodes, 2]])

    def faces(self) -> tuple[Indices, Indices]:
        """Every face of every cell, and its region."""
        faces = self.cells[:, _FACES[self.cells.shape[1]]]
        return faces.reshape(-1, faces.shape[2]), self.regions.repeat(faces.shape[1])

    @cached_property
    def skin(self) -> tuple[Indices, Indices]:
        """The faces that bound each region, and the region of each."""
        faces, regions = self.faces()
        order, twins = _in_order(np.column_stack([np.sort(faces, axis=1), regions]))
        alone = np.sort(order[~(np.append(twins, False) | np.append(False, twins))])
        return faces[alone], regions[alone]

    def creases(self) -> Indices:
        """The edges that outline each region."""
        (faces, regions), sides = self.skin, self.skin[0].shape[1]
        first, second, third = self.points[faces[:, :3].T]
        normals = np.cross(second - first, third - first)
        normals = (normals / np.linalg.norm(normals, axis=1, keepdims=True)).repeat(sides, axis=0)
        edges = np.sort(edges_of(faces), axis=1)
        order, twins = _in_order(np.column_stack([edges, regions.repeat(sides)]))
        one, other = order[:-1][twins], order[1:][twins]
        return np.asarray(np.unique(edges[one[(normals[one] * normals[other]).sum(axis=1) < _CREASE]], axis=0))
