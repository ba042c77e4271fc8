"""Transfer matrices of a beam on linear springs, solved as one banded system.

The state S = (u, θ, M, Q, 1) obeys S' = A S:

    u' = θ      θ' = M/EI      M' = Q − N θ      Q' = p − k u

The paper's matrices (29), (37) and (49) are exp(A h) for a segment with constant N, k and p. Summed as a series, that
exponential needs no roots, so any N and k will do. A is sampled at the segment's two Gauss points, and Magnus's
commutator term accounts for its change between them, which makes the error fall as h⁴.
"""

from functools import reduce
from itertools import pairwise

import numpy as np
from scipy import linalg
from scipy.special import factorial

from cases.arrays import Array
from cases.beams.ends import End

GAUSS = 0.5 + np.array([-1, 1]) * np.sqrt(3) / 6
_SERIES = 1 / factorial(np.arange(12).reshape(3, 4))
"""Of the exponential, in fours so that it takes only five products. At βh = 0.1 the next term is below rounding."""
_ROWS, _COLUMNS = np.indices((4, 4))
_FIELD_TERMS = 7
"""The next is below 1e-9 while N h²/EI is under 1, which is beyond buckling."""


def transfer_matrices(size: Array, rigidity: Array, axial: Array, stiffness: Array, load: Array) -> Array:
    """One 5×5 matrix a segment, from N, k and p of shape (segments, 2). Exact to rounding for βh up to 0.1.

    It is exp X, with X = h (A₁ + A₂)/2 + √3 h² (A₂A₁ − A₁A₂)/12, whose two terms are written out a line each.
    """
    along = np.array([axial, stiffness, load])
    (n, k, p), (dn, dk, dp) = along @ [0.5, 0.5] * size, along @ [-1.0, 1.0] * (np.sqrt(3) / 12 * size**2)
    powers = np.zeros((4, len(size), 5, 5))
    identity, x, square, cube = powers
    identity.reshape(-1, 25)[:, ::6] = 1
    x[:, 0, 1], x[:, 1, 2], x[:, 2, 1], x[:, 2, 3], x[:, 3, 0], x[:, 3, 4] = size, size / rigidity, -n, size, -k, p
    x[:, 1, 1], x[:, 2, 2], x[:, 2, 0], x[:, 3, 1], x[:, 2, 4] = dn / rigidity, -dn / rigidity, dk, -dk, -dp
    np.matmul(x, x, out=square)
    np.matmul(square, x, out=cube)
    first, second, third = (_SERIES @ powers.reshape(4, -1)).reshape(3, -1, 5, 5)
    fourth = square @ square
    return np.asarray(first + fourth @ (second + fourth @ third))


def field_series(size: Array, rigidity: float) -> Array:
    """The 4×4 transfer matrices of lengths with no springs, as (power, ...) for a series in the axial force N.

    With λ² = N/EI, c0 is cos λh and each further c is the integral of the last.
    """
    powers = np.arange(_FIELD_TERMS).reshape(-1, *[1] * size.ndim)
    c0, c1, c2, c3 = (size ** (2 * powers + n) / factorial(2 * powers + n) / (-rigidity) ** powers for n in range(4))
    one, none, lost = (powers == 0) + 0 * c0, 0 * c0, np.concatenate([0 * c1[:1], -c1[:-1]])  # −N c1
    rows = [
        [one, c1, c2 / rigidity, c3 / rigidity],
        [none, c0, c1 / rigidity, c2 / rigidity],
        [none, lost, c0, c1],
        [none, none, none, one],
    ]
    return np.moveaxis(np.array(rows), (0, 1), (-2, -1))


def span_stiffness(matrices: Array) -> Array:
    """From transfer matrices, the forces on both ends of each span, as a matrix on (u, θ) at both ends and 1.

    The forces that work on (u, θ) are (Q, −M) at the top, and the opposite at the bottom.
    """
    n = (matrices.shape[-1] - 1) // 2
    moves, forces = matrices[..., :n, :], matrices[..., n : 2 * n, :]
    same = np.broadcast_to(np.eye(n), moves[..., :n].shape)
    top = np.linalg.solve(moves[..., n:-1], np.concatenate([-moves[..., :n], same, -moves[..., -1:]], axis=-1))
    bottom = forces[..., n:-1] @ top + np.concatenate([forces[..., :n], 0 * same, forces[..., -1:]], axis=-1)
    half = n // 2
    return np.concatenate([top[..., half:, :], -top[..., :half, :], -bottom[..., half:, :], bottom[..., :half, :]], -2)


def _conditions(end: End, outward: int) -> Array:
    """The two combinations of (u, θ, M, Q) that an end prescribes. `outward` is −1 at the head and +1 at the toe.

    They are u, or else Q less its spring's force; and θ, or else M less its spring's moment.
    """
    (holds_u, holds_theta), (shear_spring, moment_spring) = end.holds, end.springs
    force = [1, 0, 0, 0] if holds_u else [-outward * shear_spring, 0, 0, 1]
    moment = [0, 1, 0, 0] if holds_theta else [0, outward * moment_spring, 1, 0]
    return np.array([force, moment], dtype=float)


class Chain:
    """The equations of `count` segments between two ends. `scale` holds the natural sizes of (u, θ, M, Q).

    A product of the matrices would grow as exp(βL) and lose every digit. Kept as the equations U Sᵢ − Sᵢ₊₁ = 0 between
    two end conditions each side, they are as well conditioned as the pile itself.
    """

    def __init__(self, count: int, scale: Array, head: End, toe: End) -> None:
        self._scale, self._head, self._toe = scale, _conditions(head, -1), _conditions(toe, 1)
        at_head, at_toe = self._head * scale, self._toe * scale
        self._sizes = np.abs(at_head).max(axis=1)
        # LAPACK's band storage, as (joint, column of its state, place): entry (row, column) is at 8 + row − column.
        self._bands = np.zeros((count + 1, 4, 14))
        self._bands[1:, :, 6] = -1
        rows, columns = _ROWS[:2], _COLUMNS[:2]
        self._bands[0, columns, 8 + rows - columns] = at_head / self._sizes[:, None]
        self._bands[-1, columns, 10 + rows - columns] = at_toe / np.abs(at_toe).max(axis=1, keepdims=True)

    def states(self, matrices: Array, head_values: Array) -> Array:
        """(u, θ, M, Q) at every joint, with the `head_values` that the head prescribes."""
        scale, bands = self._scale, self._bands.copy()
        bands[:-1, _COLUMNS, 10 + _ROWS - _COLUMNS] = matrices[:, :4, :4] * (scale / scale[:, None])
        right_side = np.concatenate([head_values / self._sizes, (matrices[:, :4, 4] / -scale).ravel(), np.zeros(2)])
        *_, solved, failed = linalg.lapack.dgbsv(5, 3, bands.reshape(-1, 14).T, right_side, overwrite_ab=True)
        if failed:
            raise np.linalg.LinAlgError("singular matrix")
        states = solved.reshape(-1, 4) * scale
        # What is prescribed by itself is exact, and not so to rounding only.
        for joint, conditions, values in (0, self._head, head_values), (-1, self._toe, np.zeros(2)):
            alone = (conditions != 0).sum(axis=1) == 1
            states[joint, conditions[alone].argmax(axis=1)] = values[alone]
        return np.asarray(states)


def is_stable(matrices: Array, turns: Array, head: End, toe: End) -> bool:
    """Whether every small displacement of the pile takes work: Wittrick and Williams's count is zero.

    `turns` is βh of each segment. Segments are joined into spans of βh up to 1, too short to buckle with their ends
    clamped, and the spans' exact stiffnesses must add up to a positive definite whole.
    """
    reached = np.cumsum(turns)
    cuts = np.searchsorted(reached, np.linspace(0, reached[-1], int(reached[-1]) + 2)[1:-1])
    spans = pairwise([0, *cuts, len(turns)])
    joined = np.array([reduce(np.dot, matrices[first:last][::-1]) for first, last in spans])
    stiffness = span_stiffness(joined)[..., :4]
    for span, offset, end in ((0, 0, head), (-1, 2, toe)):
        stiffness[span, offset : offset + 2, offset : offset + 2] += np.diag(end.springs)
        for held in offset + np.flatnonzero(end.holds):
            stiffness[span, held], stiffness[span, :, held], stiffness[span, held, held] = 0, 0, 1
    bands = np.zeros((4, 2 * len(joined) + 2))
    for row, column in zip(*np.tril_indices(4), strict=True):
        bands[row - column, column : column + 2 * len(joined) : 2] += stiffness[:, row, column]
    return bool(linalg.lapack.dpbtrf(bands, lower=1)[1] == 0)
