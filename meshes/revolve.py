"""Revolve a mesh in (r, depth) into the visible surfaces of a cut-away solid, with z up."""

from dataclasses import dataclass

import meshio
import numpy as np

from cases.arrays import Array, Indices

# Each quadratic cell as linear triangles over all its nodes, turning the same way as the cell.
_TRIANGLES = {
    "triangle6": [[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]],
    "quad9": [[0, 4, 8], [4, 1, 8], [1, 5, 8], [5, 2, 8], [2, 6, 8], [6, 3, 8], [3, 7, 8], [7, 0, 8]],
}


@dataclass(frozen=True)
class Revolved:
    """A 3D mesh, and for each of its points the node that it came from and its angle about the axis."""

    mesh: meshio.Mesh
    nodes: Indices
    angles: Array

    def vectors(self, plane: Array) -> Array:
        """Nodal (outward, downward) vectors at each 3D point."""
        return _turn(plane[self.nodes], self.angles)


def _turn(plane: Array, angles: Array) -> Array:
    return np.column_stack([plane[:, 0] * np.cos(angles), plane[:, 0] * np.sin(angles), -plane[:, 1]])


def triangulate(mesh: meshio.Mesh) -> tuple[Indices, Indices]:
    """Linear triangles that cover a quadratic mesh, and the region of each."""
    blocks = [block.data[:, _TRIANGLES[block.type]] for block in mesh.cells]
    regions = [
        np.repeat(region, block.shape[1]) for region, block in zip(mesh.cell_data["region"], blocks, strict=True)
    ]
    return np.concatenate([block.reshape(-1, 3) for block in blocks]), np.concatenate(regions)


def outline(triangles: Indices) -> Indices:
    """The edges that belong to only one of the triangles."""
    edges = np.sort(triangles[:, [[0, 1], [1, 2], [2, 0]]].reshape(-1, 2), axis=1)
    unique, counts = np.unique(edges, axis=0, return_counts=True)
    return np.asarray(unique[counts == 1])


def _copies(points: Array, cells: Indices, angles: Array) -> tuple[Array, Indices, Indices, Array]:
    used, local = np.unique(cells, return_inverse=True)
    nodes, turned = np.tile(used, len(angles)), np.repeat(angles, len(used))
    return (
        _turn(points[nodes], turned),
        local.reshape(cells.shape) + len(used) * np.arange(len(angles))[:, None, None],
        nodes,
        turned,
    )


def cut_faces(points: Array, cells: Indices, angles: Array) -> Revolved:
    """A copy of some triangles or edges in the plane at each of the angles, in radians."""
    placed, copies, nodes, turned = _copies(points, cells, angles)
    kind = "line" if cells.shape[1] == 2 else "triangle"
    return Revolved(meshio.Mesh(placed, [(kind, copies.reshape(-1, cells.shape[1]))]), nodes, turned)


def swept(points: Array, edges: Indices, angles: Array) -> Revolved:
    """The surface that some edges sweep through the angles, in radians."""
    placed, copies, nodes, turned = _copies(points, edges, angles)
    quads = np.concatenate([copies[:-1], copies[1:, :, ::-1]], axis=2).reshape(-1, 4)
    return Revolved(meshio.Mesh(placed, [("quad", quads)]), nodes, turned)
