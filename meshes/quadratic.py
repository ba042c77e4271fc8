"""Make any mesh of triangles and quadrilaterals quadratic, check it, and refine it."""

from collections.abc import Mapping, Sequence

import meshio
import numpy as np

from cases.arrays import Array, Indices
from cases.errors import InputError
from meshes.grid import named_mesh, refuse_size, region_name
from meshes.shapes import SHAPES, determinant

KINDS = {"quad": "quad9", "quad8": "quad9", "quad9": "quad9", "triangle": "triangle6", "triangle6": "triangle6"}
"""The cell types that can be read, and what each becomes."""

_CHILDREN = {
    "quad9": np.array([[0, 4, 8, 7], [4, 1, 5, 8], [8, 5, 2, 6], [7, 8, 6, 3]]),
    "triangle6": np.array([[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]]),
}


def _completed(kind: str, given: Array) -> Array:
    """The positions of all of a cell's nodes, from those given. Missing edge nodes are midway."""
    sides = len(SHAPES[kind].edges)
    if given.shape[1] == sides:
        given = np.hstack([given, (given + np.roll(given, -1, axis=1)) / 2])
    if given.shape[1] == 8:
        given = np.hstack([given, 2 * given[:, 4:].mean(1, keepdims=True) - given[:, :4].mean(1, keepdims=True)])
    return given


def _joined(corners: Mapping[str, Indices], positions: Mapping[str, Array], regions: Sequence[Indices]) -> meshio.Mesh:
    """Number the nodes afresh: cells that share two corners share the node between them."""
    count = max(int(block.max()) for block in corners.values()) + 1
    keys = {}
    for kind, block in corners.items():
        ends = np.sort(block[:, SHAPES[kind].edges[:, :2]], axis=-1)
        centres = -1 - np.arange(len(block))[:, None].repeat(kind == "quad9", axis=1)
        keys[kind] = np.hstack([block, (1 + ends[..., 0]) * count + ends[..., 1], centres])
    used = np.unique(np.concatenate([key.ravel() for key in keys.values()]))
    cells, points = {kind: np.searchsorted(used, key) for kind, key in keys.items()}, np.zeros((len(used), 3))
    for kind, block in cells.items():
        points[block, :2] = positions[kind]
    return named_mesh(points, cells, regions)


def quadratic_mesh(points: Array, blocks: Sequence[tuple[str, Indices, Indices]]) -> meshio.Mesh:
    """One block each of quad9 and triangle6, all anticlockwise, from (type, cells, regions) blocks on (r, z) points.

    A negative radius is refused, and so is an element that is inverted, flat or folded over its neighbour.
    """
    refuse_size(sum(len(cells) for _, cells, _ in blocks))
    corners, positions, regions = {}, {}, []
    for kind, shape in SHAPES.items():
        if not (own := [block for block in blocks if KINDS[block[0]] == kind and len(block[1])]):
            continue
        corner = np.concatenate([cells[:, : len(shape.edges)] for _, cells, _ in own]).astype(np.intp)
        position = np.concatenate([_completed(kind, points[cells]) for _, cells, _ in own])
        region = np.concatenate([numbers for *_, numbers in own])
        _refuse(position[..., 0].min(axis=1) < 0, position, region, "has a negative radius; x must be the radius")
        area = determinant(shape.place(position[:, None], np.vstack([shape.nodes, shape.points]))[1])
        turned = area.sum(axis=1) < 0
        area[turned], position[turned] = -area[turned], position[turned][:, shape.mirror]
        corner[turned] = corner[turned][:, shape.mirror[: len(shape.edges)]]
        bad = area.min(axis=1) <= 1e-9 * area.max(axis=1)
        _refuse(bad, position, region, "is inverted or flat; mend its nodes or mesh again")
        corners[kind], positions[kind] = corner, position
        regions.append(region)
    mesh = _joined(corners, positions, regions)
    edges = [block.data[:, SHAPES[block.type].edges] for block in mesh.cells]
    keys = [2 * edge[..., 2] + (edge[..., 0] < edge[..., 1]) for edge in edges]
    repeats = np.bincount(np.concatenate([key.ravel() for key in keys]))
    for key, position, region in zip(keys, positions.values(), regions, strict=True):
        _refuse((repeats[key] > 1).any(axis=1), position, region, "is inverted or repeated: it overlaps a neighbour")
    return mesh


def _refuse(bad: np.ndarray, positions: Array, regions: Indices, fault: str) -> None:
    if bad.any():
        (r, z), region = positions[np.argmax(bad)].mean(axis=0), region_name(int(regions[np.argmax(bad)]))
        raise InputError(f"the {region} element at x = {r:.4g}, y = {z:.4g} {fault}")


def refined(mesh: meshio.Mesh, refinement: int = 1) -> meshio.Mesh:
    """Split each quadratic cell into four, `refinement` times. Curved edges keep their shape."""
    refuse_size(sum(len(block) for block in mesh.cells) * 4**refinement)
    for _ in range(refinement):
        corners, positions = {}, {}
        for block in mesh.cells:
            shape, children, parent = SHAPES[block.type], _CHILDREN[block.type], mesh.points[block.data, :2]
            values = shape.functions(_completed(block.type, shape.nodes[children]))[0][..., : len(shape.nodes)]
            corners[block.type] = block.data[:, children].reshape(-1, children.shape[1]).astype(np.intp)
            # Measured from a node of its own edge, a new point stays exactly on a straight boundary.
            nearest = parent[:, values.argmax(axis=-1)]
            offsets = np.einsum("cnk,ecnkx->ecnx", values, parent[:, None, None] - nearest[:, :, :, None])
            positions[block.type] = (nearest + offsets).reshape(-1, len(shape.nodes), 2)
        mesh = _joined(corners, positions, [np.repeat(block, 4) for block in mesh.cell_data["region"]])
    return mesh


def free_edges(mesh: meshio.Mesh) -> Indices:
    """The (start, end, middle) of each edge that belongs to one cell only."""
    edges = np.concatenate([block.data[:, SHAPES[block.type].edges].reshape(-1, 3) for block in mesh.cells])
    return np.asarray(edges[np.bincount(edges[:, 2])[edges[:, 2]] == 1])
