"""The matrix Su·αᵢⱼ of a group, in half the memory of a full one and never factorised."""

from collections.abc import Callable
from functools import cached_property

import numpy as np
from scipy import linalg
from scipy.sparse.linalg import LinearOperator, eigsh
from scipy.spatial.distance import cdist

from analytic.group.boundary_elements import ElasticPile
from cases.arrays import Array

_ROWS, _TABLE, _DENSE = 32, 2**14, 500


class Interaction:
    """Strips of the lower triangle, 4 n² bytes in all. `own` is the diagonal, which the paper has as zero.

    Systems are solved by conjugate gradients. The far field is smooth, so a few hundred piles span it (a Nyström
    approximation), and with that as the preconditioner the iterations hardly grow with the group.
    """

    def __init__(self, pile: ElasticPile, points: Array) -> None:
        self.unit, self.own = pile.unit_settlement, 0.0
        nearest, span = 0.99 * pile.distances[0], 2 * np.log(pile.distances[-1] / pile.distances[0]) + 0.1
        self._points, self._scale = points / nearest, _TABLE / span
        table = self.unit * pile.factor(nearest * np.exp(np.arange(_TABLE + 1) / self._scale / 2))
        self._slopes = np.diff(table)
        self._offsets = table[:-1] - self._slopes * np.arange(_TABLE)
        self._strips = []
        for first in range(0, len(points), _ROWS):
            strip = self._between(self._points[first : first + _ROWS], self._points[: first + _ROWS])
            strip[:, first:] = np.tril(strip[:, first:], -1)
            self._strips.append(strip)

    def _between(self, some: Array, others: Array) -> Array:
        """Su·α, read from a table in ln s² that is fine enough for straight lines to be good to 1e-7."""
        place = cdist(some, others, "sqeuclidean")
        np.log(np.maximum(place, 1.0, out=place), out=place)
        place *= self._scale
        index = place.astype(np.intp)
        place *= self._slopes.take(index, mode="clip")
        place += self._offsets.take(index, mode="clip")
        return np.asarray(place)

    def __matmul__(self, forces: Array) -> Array:
        result = self.own * forces
        for strip in self._strips:
            last = strip.shape[1]
            rows = slice(last - len(strip), last)
            result[rows] += strip @ forces[:last]
            result[:last] += forces[rows] @ strip
        return result

    def most_cancelled(self, modes: Array) -> float:
        """Minus the least eigenvalue over pile loads that balance among themselves."""
        count = len(modes)

        def balanced(forces: Array) -> Array:
            return forces - modes @ (modes.T @ forces) / count

        if count <= _DENSE:
            matrix = self._between(self._points, self._points) * (1 - np.eye(count))
            return -float(linalg.eigvalsh(balanced(balanced(matrix).T))[0])
        operator = LinearOperator((count, count), lambda forces: balanced(self @ balanced(forces)), dtype=float)
        start = np.random.default_rng(0).standard_normal(count)
        return -float(eigsh(operator, 1, which="SA", v0=start, ncv=60, tol=1e-3, return_eigenvectors=False)[0])

    @cached_property
    def _far_field(self) -> Array:
        """U such that U Uᵀ is near the matrix with Su on its diagonal, from piles chosen to lie far from each other."""
        (x, y), chosen = self._points.T.copy(), [0]
        gaps = np.full(len(x), np.inf)
        for _ in range(min(len(x), int(5 * len(x) ** 0.5)) - 1):
            np.minimum(gaps, (x - x[chosen[-1]]) ** 2 + (y - y[chosen[-1]]) ** 2, out=gaps)
            chosen.append(int(gaps.argmax()))
        columns = self._between(self._points, self._points[chosen])
        columns[chosen, np.arange(len(chosen))] = self.unit
        values, vectors = linalg.eigh(columns[chosen])
        kept = values > 0.02 * self.unit
        return np.asarray(columns @ (vectors[:, kept] / np.sqrt(values[kept])))

    def _preconditioner(self, stiffness: Array) -> Callable[[Array], Array]:
        """The inverse of a diagonal plus U Uᵀ, by Woodbury's identity."""
        far, own = self._far_field, 1 / stiffness + self.own
        root = np.maximum(own - np.einsum("ij,ij->i", far, far), 0.2 * own) ** -0.5
        scaled = far * root[:, None]
        core = linalg.cho_factor(np.eye(far.shape[1]) + scaled.T @ scaled)
        return lambda gap: (
            root * (root * gap - scaled @ linalg.cho_solve(core, (root * gap) @ scaled, check_finite=False))
        )

    def redistribute(self, stiffness: Array, modes: Array, gap: Array, accuracy: float) -> tuple[Array, Array]:
        """A x and c, where (1/stiffness + A) x = gap + B c and Bᵀ x = 0, by projected conjugate gradients."""
        inverse = self._preconditioner(stiffness)
        spread = np.column_stack([inverse(mode) for mode in modes.T])
        reaction = np.linalg.solve(modes.T @ spread, spread.T)
        moved, direction, cap = np.zeros(len(gap)), np.zeros(len(gap)), np.zeros(modes.shape[1])
        left, before, goal = gap, np.inf, None
        for _ in range(300):
            shift = reaction @ left
            left, cap = left - modes @ shift, cap - shift
            trial = inverse(left)
            size = float(left @ trial)
            goal = accuracy**2 * size if goal is None else goal
            if size <= max(goal, 0.0):
                break
            direction, before = trial + size / before * direction, size
            ground = self @ direction
            response = ground + direction / stiffness
            length = size / float(direction @ response)
            moved, left = moved + length * ground, left - length * response
        return moved, cap
