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
_TERMS = 10
"""Of the exponential's series. At βh = 0.1 the next term is below rounding."""
_FIELD_TERMS = 7
"""The next is below 1e-9 while N h²/EI is under 1, which is beyond buckling."""


def transfer_matrices(size: Array, rigidity: Array, axial: Array, stiffness: Array, load: Array) -> Array:
    """One 5×5 matrix a segment, from N, k and p of shape (segments, 2). Exact to rounding for βh up to 0.1."""
    system = np.zeros((2, len(size), 5, 5))
    system[..., 0, 1] = system[..., 2, 3] = 1
    system[..., 1, 2], system[..., 2, 1] = 1 / rigidity, -axial.T
    system[..., 3, 0], system[..., 3, 4] = -stiffness.T, load.T
    upper, lower = system * size[:, None, None]
    exponent = (upper + lower) / 2 + np.sqrt(3) / 12 * (lower @ upper - upper @ lower)
    total = np.eye(5) + exponent / _TERMS
    for term in range(_TERMS - 1, 0, -1):
        total = np.eye(5) + exponent @ total / term
    return np.asarray(total)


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


def solve_states(matrices: Array, scale: Array, head: End, toe: End, head_values: Array) -> Array:
    """(u, θ, M, Q) at every joint. `scale` holds their natural sizes, and `head_values` what the head prescribes.

    A product of the matrices would grow as exp(βL) and lose every digit. Kept as the equations U Sᵢ − Sᵢ₊₁ = 0 between
    two end conditions each side, they are as well conditioned as the pile itself.
    """
    count = 4 * len(matrices) + 4
    bands, right_side = np.zeros((9, count)), np.zeros(count)  # entry (row, column) sits at [3 + row − column, column]
    for row, column in np.ndindex(4, 4):
        bands[5 + row - column, column:-4:4] = matrices[:, row, column] * scale[column] / scale[row]
    bands[1, 4:] = -1
    right_side[2:-2] = -(matrices[:, :4, 4] / scale).ravel()
    ends = (0, 0, _conditions(head, -1), head_values), (-2, -1, _conditions(toe, 1), np.zeros(2))
    for first_row, joint, conditions, values in ends:
        sizes = np.abs(conditions * scale).max(axis=1)
        for row, column in np.ndindex(2, 4):
            place = 4 * joint + column
            bands[3 + first_row + row - place, place] = conditions[row, column] * scale[column] / sizes[row]
        right_side[first_row + np.arange(2)] = values / sizes
    states = linalg.solve_banded((5, 3), bands, right_side, check_finite=False).reshape(-1, 4) * scale
    for _, joint, conditions, values in ends:  # what is prescribed by itself is exact, and not so to rounding only
        alone = np.count_nonzero(conditions, axis=1) == 1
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
