"""The two quadratic cells, in meshio's node order: their shape functions, edges and quadrature rules."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from cases.arrays import Array, Indices

GAUSS_POINTS, GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(3)


def line_shapes(x: Array) -> tuple[Array, Array]:
    """The quadratics that are 1 at x = −1, 1 and 0 in turn, and their slopes, along a new last axis."""
    return np.stack([x * (x - 1) / 2, x * (x + 1) / 2, 1 - x**2], -1), np.stack([x - 0.5, x + 0.5, -2 * x], -1)


def _quadrilateral(local: Array) -> tuple[Array, Array]:
    across, down = [0, 1, 1, 0, 2, 1, 2, 0, 2], [0, 0, 1, 1, 0, 2, 1, 2, 2]
    f, df = (part[..., across] for part in line_shapes(local[..., 0]))
    g, dg = (part[..., down] for part in line_shapes(local[..., 1]))
    return f * g, np.stack([df * g, f * dg], -2)


def _triangle(local: Array) -> tuple[Array, Array]:
    """Six nodal functions, then the cubic bubble."""
    area = np.stack([1 - local.sum(-1), local[..., 0], local[..., 1]], -1)
    slope = np.array([[-1.0, 1, 0], [-1, 0, 1]])
    after, last = np.roll(area, -1, -1), np.roll(area, -2, -1)
    values = np.concatenate([area * (2 * area - 1), 4 * area * after, 27 * area.prod(-1, keepdims=True)], -1)
    corners = (4 * area[..., None, :] - 1) * slope
    sides = 4 * (after[..., None, :] * slope + area[..., None, :] * np.roll(slope, -1, -1))
    return values, np.concatenate([corners, sides, 27 * ((after * last) @ slope.T)[..., None]], -1)


@dataclass(frozen=True, eq=False)
class Shape:
    """A cell type. `functions(local)` gives values (..., function) and slopes (..., direction, function).

    The first functions belong to the `nodes` and map the geometry. Any after them vanish on the cell's boundary.
    Each of `edges` is (start, end, middle), and `mirror` is the node order of the cell turned over.
    """

    functions: Callable[[Array], tuple[Array, Array]]
    nodes: Array
    edges: Indices
    mirror: Indices
    points: Array
    weights: Array

    def place(self, coordinates: Array, local: Array) -> tuple[Array, Array]:
        """Positions and Jacobians ∂x_j/∂ξ_i at `local` (..., 2) in cells with `coordinates` (..., node, 2)."""
        values, slopes = (part[..., : len(self.nodes)] for part in self.functions(local))
        return (values[..., None, :] @ coordinates)[..., 0, :], slopes @ coordinates


def _radon_rule() -> tuple[Array, Array]:
    """Seven points, exact to degree 5 on the triangle."""
    points, weights = [[1 / 3, 1 / 3]], [9 / 80]
    for root in np.sqrt(15), -np.sqrt(15):
        a = (6 + root) / 21
        points += [[a, a], [1 - 2 * a, a], [a, 1 - 2 * a]]
        weights += [(155 + root) / 2400] * 3
    return np.array(points), np.array(weights)


SHAPES = {
    "quad9": Shape(
        _quadrilateral,
        np.array([[-1.0, -1], [1, -1], [1, 1], [-1, 1], [0, -1], [1, 0], [0, 1], [-1, 0], [0, 0]]),
        np.array([[0, 1, 4], [1, 2, 5], [2, 3, 6], [3, 0, 7]]),
        np.array([0, 3, 2, 1, 7, 6, 5, 4, 8]),
        np.stack(np.meshgrid(GAUSS_POINTS, GAUSS_POINTS), -1).reshape(-1, 2),
        np.outer(GAUSS_WEIGHTS, GAUSS_WEIGHTS).ravel(),
    ),
    "triangle6": Shape(
        _triangle,
        np.array([[0.0, 0], [1, 0], [0, 1], [0.5, 0], [0.5, 0.5], [0, 0.5]]),
        np.array([[0, 1, 3], [1, 2, 4], [2, 0, 5]]),
        np.array([0, 2, 1, 5, 4, 3]),
        *_radon_rule(),
    ),
}


def determinant(jacobian: Array) -> Array:
    """Of 2×2 matrices along the last two axes."""
    return jacobian[..., 0, 0] * jacobian[..., 1, 1] - jacobian[..., 0, 1] * jacobian[..., 1, 0]


def inverse(jacobian: Array) -> Array:
    """Of 2×2 matrices along the last two axes. Far faster than `np.linalg.inv` at this size."""
    adjugate = np.swapaxes(jacobian[..., ::-1, ::-1], -1, -2) * [[1, -1], [-1, 1]]
    return np.asarray(adjugate / determinant(jacobian)[..., None, None])
