"""Level faces of a solid, as points at which its displacement is read and its loads act."""

from dataclasses import dataclass

import numpy as np
import shapely
from scipy import sparse

from cases.arrays import Array, Indices
from fem.solid.elements import IN_PLAN, PLAN_WEIGHTS
from meshes.shapes import SHAPES, determinant, inverse
from meshes.wedges import Extrusion

_TRIANGLE = SHAPES["triangle6"]


def reading(nodes: Indices, weights: Array, size: int) -> sparse.csr_array:
    """The matrix whose row i sums `weights[i]` (node, direction) times the displacements of `nodes[i]`."""
    columns = 3 * nodes[..., None] + np.arange(3)
    rows, columns, weights = np.broadcast_arrays(np.arange(len(nodes))[:, None, None], columns, weights)
    used = weights != 0
    return sparse.csr_array((weights[used], (rows[used], columns[used])), shape=(len(nodes), size))


@dataclass(frozen=True, eq=False)
class Spots:
    """Points in plan, each in one of the plan's `triangles` and with its shape functions' `values` and an area."""

    triangles: Indices
    values: Array
    points: Array
    areas: Array

    @classmethod
    def at(cls, mesh: Extrusion, triangles: Indices, local: Array, weights: Array | float = 0.0) -> Spots:
        points, jacobian = _TRIANGLE.place(mesh.plan.points[mesh.plan.triangles[triangles]], local)
        return cls(triangles, _TRIANGLE.functions(local)[0][:, :6], points, determinant(jacobian) * weights)

    @classmethod
    def over(cls, mesh: Extrusion, chosen: np.ndarray) -> Spots:
        """A quadrature of the triangles that are `chosen`."""
        triangles = np.flatnonzero(chosen)
        local, weights = np.tile(IN_PLAN, (len(triangles), 1)), np.tile(PLAN_WEIGHTS, len(triangles))
        return cls.at(mesh, triangles.repeat(len(IN_PLAN)), local, weights)

    @classmethod
    def within(cls, mesh: Extrusion, chosen: np.ndarray, corners: Array) -> Spots:
        """A quadrature of their parts inside a convex polygon."""
        triangles, straight = np.flatnonzero(chosen), mesh.plan.points[mesh.plan.triangles[chosen, :3]]
        parts = shapely.intersection(shapely.polygons(straight), shapely.Polygon(corners))
        pieces, owner = shapely.get_parts(shapely.delaunay_triangles(parts), return_index=True)
        offsets = shapely.get_coordinates(pieces).reshape(-1, 4, 2)[:, :3] - straight[owner, :1]
        local = offsets @ inverse(straight[owner, 1:] - straight[owner, :1])
        sides = local[:, 1:] - local[:, :1]
        weights = np.outer(np.abs(determinant(sides)), PLAN_WEIGHTS).ravel()
        return cls.at(
            mesh, triangles[owner].repeat(len(IN_PLAN)), (local[:, :1] + IN_PLAN @ sides).reshape(-1, 2), weights
        )

    @classmethod
    def find(cls, mesh: Extrusion, chosen: np.ndarray, points: Array) -> Spots:
        """Each point in the nearest of those triangles. Newton's method allows for their curved sides."""
        triangles = np.flatnonzero(chosen)
        tree = shapely.STRtree(shapely.polygons(mesh.plan.points[mesh.plan.triangles[chosen][:, [0, 3, 1, 4, 2, 5]]]))
        triangles, local = triangles[tree.nearest(shapely.points(points))], np.full(points.shape, 1 / 3)
        for _ in range(4):
            reached, jacobian = _TRIANGLE.place(mesh.plan.points[mesh.plan.triangles[triangles]], local)
            local = local + ((points - reached)[:, None] @ inverse(jacobian))[:, 0]
        return cls.at(mesh, triangles, local)

    def on(self, mesh: Extrusion, level: Indices | int, face: int, direction: int, size: int) -> sparse.csr_array:
        """The displacement of a `face` of the wedges at a `level`, which is 0 where there is none."""
        wedges = np.pad(mesh.element, ((0, 0), (0, 1)), constant_values=-1)[self.triangles, level]
        weights = (self.values * (wedges >= 0)[:, None])[..., None] * np.eye(3)[direction]
        return reading(mesh.nodes[wedges, face], weights, size)
