"""Square grids in plan: a size that suits the piles, and how each pile's load is shared among the nodes around it."""

import numpy as np
from scipy.spatial import KDTree

from cases.arrays import Array, Indices

_SAMPLE, _MOST_CROWDED = 1000, 0.02
"""Piles whose neighbours are counted, and the share of them that may have more. So a few close piles set no step."""


def radius_that_holds(points: Array, neighbours: int) -> float:
    """Around a pile where the group is crowded. It never holds much over a quarter of the group."""
    sample = points[np.random.default_rng(0).permutation(len(points))[:_SAMPLE]]
    distances = KDTree(points).query(sample, [min(neighbours, len(points) // 4 + 1) + 1])[0]
    return float(np.quantile(distances, _MOST_CROWDED))


def b_spline(fractions: Array, order: int) -> Array:
    """The weights, along a new last axis, of `order` nodes in a row, for points these fractions of a step past a node.

    This is de Boor's recurrence on even steps. The weights add up to 1, and those of order 2 are the lever rule's.
    """
    weights = [np.ones_like(fractions)]
    for degree in range(1, order):
        lower = [0 * fractions, *weights, 0 * fractions]
        weights = [
            ((fractions + degree - node) * lower[node] + (node + 1 - fractions) * lower[node + 1]) / degree
            for node in range(degree + 1)
        ]
    return np.stack(weights, axis=-1)


def stencils(places: Array, order: int) -> tuple[Indices, Indices, Array]:
    """For `places` in steps of the grid: the nodes' numbers along x and y, and their weights as (place, x, y)."""
    cells, fractions = np.divmod(places, 1)
    lines, weights = cells.astype(np.intp)[..., None] + np.arange(order), b_spline(fractions, order)
    return lines[:, 0, :, None], lines[:, 1, None], weights[:, 0, :, None] * weights[:, 1, None]
