"""Quadratic ring elements that do not lock.

The volume strain is replaced by its projection onto the functions 1, r and z within each element (Hughes's B-bar).
That makes the quadrilateral the stable Q2/P1 mixed element. The triangle gains a cubic bubble, which makes it
Crouzeix and Raviart's P2+/P1.

That is not enough in plastic flow with dilation, which ties the volume strain to the shear at every quadrature point.
The `REDUCED` elements have few enough points: four in the eight-node quadrilateral, and three in the triangle.
"""

from dataclasses import replace

import numpy as np

from cases.arrays import Array, Indices
from cases.errors import InputError
from fem.axisymmetric.symmetry import Symmetry
from meshes.shapes import SHAPES, Shape, determinant, inverse

_CHUNK = 256  # elements at a time, so that the intermediate arrays stay in the processor's cache
_POWERS = np.array([[0, 0], [1, 0], [0, 1], [1, 1], [2, 0], [0, 2], [2, 1], [1, 2], [2, 2]])

CENTRE_FROM_EDGES = np.array([-0.25] * 4 + [0.5] * 4)
"""The weights that give an eight-node quadrilateral's value at its centre."""


def _serendipity(local: Array) -> tuple[Array, Array]:
    """The centre node's function is shared out among the other eight, and is itself zero."""
    values, slopes = SHAPES["quad9"].functions(local)
    shares = np.append(CENTRE_FROM_EDGES, -1)
    return values + values[..., 8:] * shares, slopes + slopes[..., 8:] * shares


def _without_bubble(local: Array) -> tuple[Array, Array]:
    values, slopes = SHAPES["triangle6"].functions(local)
    return values[..., :6], slopes[..., :6]


REDUCED = {
    "quad9": replace(
        SHAPES["quad9"], functions=_serendipity, points=SHAPES["quad9"].nodes[:4] / np.sqrt(3), weights=np.ones(4)
    ),
    "triangle6": replace(
        SHAPES["triangle6"],
        functions=_without_bubble,
        points=1 / 6 + SHAPES["triangle6"].nodes[:3] / 2,
        weights=np.full(3, 1 / 6),
    ),
}


class Elements:
    """All the cells of one shape. Arrays run over (element, quadrature point, ...).

    `volumes` are the quadrature weights, with the symmetry's extent, at `positions`. `operator` is B-bar: it gives
    the strains at all of an element's points from its `dofs`. Bubbles are numbered as further nodes, from `spare` on.
    """

    def __init__(
        self, shape: Shape, points: Array, cells: Indices, regions: Indices, spare: int, symmetry: Symmetry
    ) -> None:
        self.symmetry = symmetry
        self.shape, self.cells, self.regions, self.coordinates = shape, cells, regions, points[cells]
        values, slopes = shape.functions(shape.points)
        count, width = len(cells), values.shape[1]
        self.bubbles = count * (width - cells.shape[1])
        self.nodes = np.hstack([cells, spare + np.arange(self.bubbles).reshape(count, -1)])
        self.dofs = (symmetry.components * self.nodes[:, :, None] + np.arange(symmetry.components)).reshape(count, -1)
        self.positions = values[:, : cells.shape[1]] @ self.coordinates
        relative = self.coordinates - self.coordinates[:, :1]
        jacobian = (slopes[..., : cells.shape[1]].reshape(-1, cells.shape[1]) @ relative).reshape(count, -1, 2, 2)
        self.volumes = symmetry.extent(self.positions[..., 0]) * determinant(jacobian) * shape.weights
        if not (sound := (self.volumes > 0).all(axis=1)).all():
            r, z = self.positions[np.argmin(sound)].mean(axis=0)
            raise InputError(f"mesh: the element at r = {r:.4g}, z = {z:.4g} is inverted or has a negative radius")
        self.operator = np.zeros((count, symmetry.strain_count * len(values), self.dofs.shape[1]))
        for part in self.chunks():
            rows = self.operator[part].reshape(-1, len(values), symmetry.strain_count, self.dofs.shape[1])
            gradient, strain = inverse(jacobian[part]) @ slopes, rows.reshape(*rows.shape[:3], width, -1)
            symmetry.fill_operator(strain, gradient, values, self.positions[part, :, :1])
            if shape not in REDUCED.values():
                swelling = rows[:, :, 0] + rows[:, :, 1] + rows[:, :, 2]
                rows[:, :, :3] += ((self._projection(part) @ swelling - swelling) / 3)[:, :, None]

    def chunks(self) -> list[slice]:
        return [slice(first, first + _CHUNK) for first in range(0, len(self.cells), _CHUNK)]

    def _projection(self, part: slice) -> Array:
        """Takes values at the points to their best linear fit. The basis is made orthonormal by Gram-Schmidt."""
        weights, basis = self.volumes[part], list[Array]()
        offsets = self.positions[part] - self.positions[part, :1]
        for function in np.ones_like(weights), offsets[..., 0], offsets[..., 1]:
            for other in basis:
                function = function - other * (weights * function * other).sum(axis=1, keepdims=True)
            basis.append(function / np.sqrt((weights * function**2).sum(axis=1, keepdims=True)))
        return np.stack(basis, axis=2) @ (np.stack(basis, axis=1) * weights[:, None])

    def strains(self, displacement: Array) -> Array:
        """Each element's rigid settlement is taken off first, so that a thin, stiff one loses no digits to it."""
        nodal = displacement[self.dofs]
        if self.symmetry is not Symmetry.FIRST_HARMONIC:  # which has none
            nodal[:, 1 : 2 * self.cells.shape[1] : 2] -= nodal[:, 1:2].copy()
        return (self.operator @ nodal[:, :, None]).reshape(len(nodal), -1, self.symmetry.strain_count)

    def forces(self, stresses: Array) -> Array:
        """∫ Bᵀσ dV for each element."""
        return ((stresses * self.volumes[:, :, None]).reshape(len(self.cells), 1, -1) @ self.operator)[:, 0]

    def matrices(self, moduli: Array) -> Array:
        """∫ BᵀDB dV for each element. `moduli` is D, as (element, point or 1, strain, strain)."""
        count, rows, width = self.operator.shape
        matrices = np.empty((count, width, width))
        for part in self.chunks():
            operator = self.operator[part]
            by_point = operator.reshape(len(operator), -1, self.symmetry.strain_count, width)
            stress = (moduli[part] * self.volumes[part, :, None, None]) @ by_point
            np.matmul(operator.transpose(0, 2, 1), stress.reshape(-1, rows, width), out=matrices[part])
        return matrices

    def extrapolation(self, local: Array) -> Array:
        """Weights that carry values from the quadrature points to `local`, through a fitted polynomial."""
        powers = _POWERS[: min(len(self.shape.nodes), len(self.shape.points))]
        known, wanted = ((at[..., None, :] ** powers).prod(axis=-1) for at in (self.shape.points, local))
        return np.asarray(wanted @ np.linalg.pinv(known))
