"""Read a solution at given points, as a sparse matrix that acts on it."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from cases.arrays import Array, Indices
from cases.errors import InputError
from fem.axisymmetric.continuum import Continuum
from fem.axisymmetric.elements import Elements
from fem.axisymmetric.symmetry import VERTICAL
from meshes.shapes import inverse

_TOLERANCE, _MOST_ITERATIONS = 1e-9, 20
"""On the local coordinates. An element's map is nearly affine, so a point inside it takes a few iterations."""
_OUTSIDE = 2.0
"""An element spans ±1 at most. An iterate that passes this is held there, as its point lies in another element."""
_BATCH = 10_000
"""Points at a time, which bounds the memory for their candidate elements."""


def local_coordinates(block: Elements, elements: Indices, points: Array) -> Array:
    """Invert each element's map at its point, by Newton's method."""
    origin = block.coordinates[elements, 0]
    coordinates, points = block.coordinates[elements] - origin[:, None], points - origin
    local = np.tile(block.shape.nodes.mean(axis=0), (len(points), 1))
    with np.errstate(all="ignore"):  # the map may fold at a point outside the element
        for _ in range(_MOST_ITERATIONS):
            position, jacobian = block.shape.place(coordinates, local)
            step = np.nan_to_num(((points - position)[:, None] @ inverse(jacobian))[:, 0], nan=np.inf)
            local = (local + step).clip(-_OUTSIDE, _OUTSIDE)
            inside = (np.abs(local) < _OUTSIDE).all(axis=1)
            if not (np.abs(step[inside]) > _TOLERANCE).any():
                break
    return local


def spanning(low: Array, high: Array, values: Array) -> tuple[Indices, Indices]:
    """Every pair (range, value) with low ≤ value ≤ high."""
    order = np.argsort(values, kind="stable")
    first, last = np.searchsorted(values[order], low, "left"), np.searchsorted(values[order], high, "right")
    counts = (last - first).clip(0)
    ranges = np.repeat(np.arange(len(low)), counts)
    return ranges, order[np.arange(len(ranges)) - (np.cumsum(counts) - counts - first)[ranges]]


def _holders(block: Elements, points: Array) -> Iterator[tuple[Indices, Indices, Array]]:
    """(point, element, local coordinates) for each element that holds a point, a batch of points at a time."""
    low, high = block.coordinates.min(axis=1), block.coordinates.max(axis=1)
    low, high = low - 0.1 * (high - low), high + 0.1 * (high - low)  # a curved edge may bulge past its nodes
    corners = block.shape.nodes[block.shape.edges[:, :2]]
    for start in range(0, len(points), _BATCH):
        elements, which = spanning(low[:, 1], high[:, 1], points[start : start + _BATCH, 1])
        which = which + start
        near = (low[elements, 0] <= points[which, 0]) & (points[which, 0] <= high[elements, 0])
        elements, which = elements[near], which[near]
        local = local_coordinates(block, elements, points[which])
        along, offset = corners[:, 1] - corners[:, 0], local[:, None] - corners[:, 0]
        inside = (along[:, 0] * offset[..., 1] - along[:, 1] * offset[..., 0] >= -1e-7).all(axis=1)
        yield which[inside], elements[inside], local[inside]


def sampler(body: Continuum, radii: ArrayLike, depths: ArrayLike, direction: int = VERTICAL) -> sparse.csr_array:
    """The matrix that gives one component of a displacement at each (r, z). The two broadcast, and are flattened.

    Its transpose holds the consistent nodal forces of unit ring loads at those points.
    """
    points = np.stack(np.broadcast_arrays(radii, depths), axis=-1).reshape(-1, 2).astype(float)
    found, entries = np.zeros(len(points), dtype=bool), []
    for block in body.blocks:
        for which, elements, local in _holders(block, points):
            first = np.unique(which, return_index=True)[1]
            first = first[~found[which[first]]]
            found[which] = True
            values, dofs = (
                block.shape.functions(local[first])[0],
                block.dofs[elements[first], direction :: body.components],
            )
            entries.append((values.ravel(), np.repeat(which[first], values.shape[1]), dofs.ravel()))
    if not found.all():
        r, z = points[np.argmin(found)]
        raise InputError(f"the point r = {r:g}, z = {z:g} lies outside the mesh")
    if not entries:
        return sparse.csr_array((0, body.size))
    weights, rows, columns = map(np.concatenate, zip(*entries, strict=True))
    return sparse.csr_array((weights, (rows, columns)), shape=(len(points), body.size))
