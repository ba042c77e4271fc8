"""Read a grid of quadratic elements between its nodes."""

import numpy as np
from scipy import sparse

from cases.arrays import Array
from meshes.shapes import line_shapes


def line_weights(lines: Array, x: Array) -> sparse.csr_array:
    """The matrix that takes values at a grid's nodes along one axis to each of `x`. Past the last line they hold."""
    cell = lines[1:-1].searchsorted(x, "right")
    local = np.minimum(2 * (x - lines[cell]) / np.diff(lines)[cell] - 1, 1)
    layout = line_shapes(local)[0].ravel(), (2 * cell[:, None] + [0, 2, 1]).ravel(), 3 * np.arange(len(x) + 1)
    return sparse.csr_array(layout, shape=(len(x), 2 * len(lines) - 1))


def radial_sums(radii: Array, distance: Array, factors: list[Array]) -> Array:
    """Σ factor · N(distance) over each row of sources, as (factor, row, radial node)."""
    at_sources, rows = line_weights(radii, distance.ravel()), np.arange(len(distance) + 1)
    layout = np.arange(distance.size), rows * distance.shape[1]
    return np.array([(sparse.csr_array((factor.ravel(), *layout)) @ at_sources).toarray() for factor in factors])
