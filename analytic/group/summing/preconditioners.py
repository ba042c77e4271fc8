"""Nearly the inverse of a diagonal plus Su·α, for conjugate gradients. These set the speed, and never the answer.

The far field is smooth, so it is near U Uᵀ for a U with few columns, or with few entries. Woodbury's identity then
inverts D + U Uᵀ, and the iterations hardly grow with the group.
"""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import splu

from analytic.group.summing.factor_table import FactorTable
from analytic.group.summing.plan_grids import radius_that_holds, stencils
from cases.arrays import Array, Indices

_LEAST_DIAGONAL = 0.2
"""The share of the diagonal that is kept where U Uᵀ would take up all of it, so that the whole stays definite."""
_LANDMARKS_PER_ROOT = 5
"""The far field is taken from this many times √n piles, so the preconditioner costs less than a direct sum."""
_LEAST_EIGENVALUE = 0.02
"""As a share of Su. A weaker mode of the far field is lost beside the diagonal, and would magnify errors."""
_NEIGHBOURS_IN_A_STEP = 70
"""The finest grid's step is the radius that holds this many piles. A finer one costs more than the iterations saved."""
_LEAST_UNDER_A_TENT = 2
"""Piles, weighted by the tent's height at each. A tent over fewer couples little, and is left to the diagonal."""
_MEAN_SQUARE = 4 / 9
"""The squares of the four tents over a pile add up to this, on average."""

Precondition = Callable[[Array], Array]


def _remainder(diagonal: Array, of_far_field: Array) -> Array:
    """D, such that D + U Uᵀ has the given `diagonal`."""
    return np.maximum(diagonal - of_far_field, _LEAST_DIAGONAL * diagonal)


def _spread_out(points: Array, count: int) -> list[int]:
    """Piles spread over the group: each next one is the furthest from all those chosen."""
    (x, y), chosen = points.T.copy(), [0]
    squared_distance = np.full(len(x), np.inf)
    for _ in range(count - 1):
        np.minimum(squared_distance, (x - x[chosen[-1]]) ** 2 + (y - y[chosen[-1]]) ** 2, out=squared_distance)
        chosen.append(int(squared_distance.argmax()))
    return chosen


class Landmarks:
    """Nyström's approximation: a few hundred piles span the far field. Its time grows with n², as a direct sum's."""

    def __init__(self, table: FactorTable, points: Array, kinds: Indices, unit_settlements: Array) -> None:
        landmarks = _spread_out(points, min(len(points), int(_LANDMARKS_PER_ROOT * len(points) ** 0.5)))
        columns = table.between(points, kinds, slice(None), landmarks)
        columns[landmarks, np.arange(len(landmarks))] = unit_settlements[kinds[landmarks]]
        eigenvalues, eigenvectors = linalg.eigh(columns[landmarks])
        kept = eigenvalues > _LEAST_EIGENVALUE * unit_settlements.min()
        self._modes = columns @ (eigenvectors[:, kept] / np.sqrt(eigenvalues[kept]))

    def inverse(self, diagonal: Array) -> Precondition:
        scale = _remainder(diagonal, np.einsum("ij,ij->i", self._modes, self._modes)) ** -0.5
        scaled = self._modes * scale[:, None]
        capacitance = linalg.cho_factor(np.eye(scaled.shape[1]) + scaled.T @ scaled)
        solve = partial(linalg.cho_solve, capacitance, check_finite=False)
        return lambda residual: scale * (scale * residual - scaled @ solve(scale * residual @ scaled))


def _tents(places: Array, kinds: Indices) -> tuple[sparse.csr_array, Array, Indices]:
    """Each place's weights on the four nodes of its kind around it, then where those nodes are, and their kinds."""
    x, y, weights = stencils(places, 2)
    sizes = kinds.max() + 1, x.max() + 1, y.max() + 1
    keys, nodes = np.unique(np.ravel_multi_index((kinds[:, None, None], x, y), sizes), return_inverse=True)
    node_kinds, *node_places = np.unravel_index(keys, sizes)
    matrix = sparse.csr_array((weights.ravel(), nodes.ravel(), np.arange(0, weights.size + 1, 4)))
    return matrix, np.column_stack(node_places).astype(float), node_kinds


class Tents:
    """α as a stack of tents: the bilinear shapes of grids whose steps double. Its time grows with n.

    A grid of step h carries what α loses from h/2 to h. Each tent is a sum of the finest ones, so U is the product of
    `_finest`, from the piles to the finest nodes, and `_stack`, from those to every tent.
    """

    def __init__(self, table: FactorTable, points: Array, kinds: Indices) -> None:
        step = radius_that_holds(points, _NEIGHBOURS_IN_A_STEP)
        self._finest, nodes, node_kinds = _tents((points - points.min(axis=0)) / step, kinds)
        widths = 2.0 ** np.arange(np.ceil(np.log2(nodes.max())) + 1)
        every_kind, piles_at = np.arange(table.kind_count), self._finest.sum(axis=0)
        squared = np.tile((step * widths[:, None] / 2) ** 2, table.kind_count)
        losses = -np.diff(table.at(squared, every_kind, every_kind), axis=0, append=0.0).clip(max=0.0)
        stack = []
        for width, lost in zip(widths, losses, strict=True):
            tents = _tents(nodes / width, np.zeros_like(node_kinds))[0]
            heights = sparse.diags_array(np.sqrt(lost[node_kinds] / _MEAN_SQUARE))
            stack.append(heights @ tents[:, piles_at @ tents >= _LEAST_UNDER_A_TENT])
        self._stack = sparse.hstack(stack, format="csr")
        self._own = (self._finest @ self._stack).power(2).sum(axis=1)

    def inverse(self, diagonal: Array) -> Precondition:
        finest, stack, stiffness = self._finest, self._stack, 1 / _remainder(diagonal, self._own)
        at_nodes = finest.T @ sparse.diags_array(stiffness) @ finest
        capacitance = sparse.eye_array(stack.shape[1]) + stack.T @ (at_nodes @ stack)
        # It is definite, so it needs no pivoting, and keeps the order that gives the least fill.
        factors = splu(capacitance.tocsc(), "MMD_AT_PLUS_A", 0.0, relax=1, options={"SymmetricMode": True})

        def precondition(residual: Array) -> Array:
            heights = factors.solve(stiffness * residual @ finest @ stack)
            return np.asarray(stiffness * (residual - finest @ (stack @ heights)))

        return precondition
