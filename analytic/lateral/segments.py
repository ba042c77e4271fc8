"""A pile cut into segments, and the iteration that finds which of its springs have yielded."""

from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from analytic.beams.passive import passive_load
from analytic.beams.transfer import GAUSS, Chain, is_stable, transfer_matrices
from analytic.beams.yielding import MOST_ITERATIONS, SECANT_SHARES, step_length
from cases.arrays import Array
from cases.beams.winkler import RUNAWAY, WinklerBeam

_TOLERANCE, _STALL_TOLERANCE = 1e-10, 1e-7
"""Shares of the largest displacement. The second does for a step that has stopped shrinking, as it is then rounding."""


@dataclass(frozen=True)
class Shape:
    """The state (u, θ, M, Q) at each of `edges`."""

    edges: Array
    states: Array

    def displacement(self, depth: Array) -> Array:
        """u between the edges, as the cubic that matches u and θ at both."""
        index = (np.searchsorted(self.edges, depth, "right") - 1).clip(0, len(self.edges) - 2)
        size = self.edges[index + 1] - self.edges[index]
        t, top, bottom = (depth - self.edges[index]) / size, self.states[index], self.states[index + 1]
        rise = bottom[:, 0] - top[:, 0]
        off_chord = (1 - t) * (size * top[:, 1] - rise) - t * (size * bottom[:, 1] - rise)
        return top[:, 0] + t * rise + t * (1 - t) * off_chord

    def within(self, shares: Array) -> Array:
        """The same at the same shares of every segment's length, as (segment, share)."""
        u, turn, size, t = self.states[:, 0], self.states[:, 1], self.edges[1:] - self.edges[:-1], shares
        ends = np.array([u[:-1], u[1:] - u[:-1], size * turn[:-1], size * turn[1:]])
        return np.asarray(ends.T @ np.array([1 + 0 * t, t * t * (3 - 2 * t), t * (1 - t) ** 2, t * t * (t - 1)]))


class _Linearised(NamedTuple):
    """The springs' slopes, the transfer matrices on them, and whether those slopes are the true tangents."""

    stiffness: Array
    matrices: Array
    is_tangent: bool


class Segments:
    """The segments between `edges`, with the springs and the axial force at two Gauss points in each."""

    def __init__(self, beam: WinklerBeam, edges: Array) -> None:
        self.beam, self.edges, self.size = beam, edges, np.diff(edges)
        self.depth = (edges[:-1, None] + self.size[:, None] * GAUSS).ravel()
        interval = beam.interval(edges[:-1] + self.size / 2)
        self.rigidity, self.turns = beam.rigidity[interval], beam.rate[interval] * self.size
        self.springs, self.axial = beam.springs(self.depth), beam.axial_force(self.depth).reshape(-1, 2)
        self.ends = beam.case.head, beam.case.toe
        bending_length, rigidity = 1 / max(beam.rate.max(), 1 / beam.case.pile.total_length), beam.rigidity.mean()
        scale = np.array([1, 1 / bending_length, rigidity / bending_length**2, rigidity / bending_length**3])
        self._chain = Chain(len(self.size), scale, *self.ends)

    def _matrices(self, stiffness: Array, load: Array, axial_factor: float = 1.0) -> Array:
        along = axial_factor * self.axial, stiffness.reshape(-1, 2), load.reshape(-1, 2)
        return transfer_matrices(self.size, self.rigidity, *along)

    def is_stable_under(self, axial_factor: float) -> bool:
        """Whether the straight pile is stable under a multiple of its axial forces."""
        unloaded = np.zeros(len(self.depth))
        matrices = self._matrices(self.springs.secant(unloaded), unloaded, axial_factor)
        return is_stable(matrices, self.turns, *self.ends)

    @cached_property
    def collapse_load(self) -> float:
        """The load factor at which a pile with two free ends turns as a rigid body, with every spring at its limit.

        It is the least ratio of the springs' work to the load's, over the depths about which it may turn. It is
        infinite for any other pile, and for one with an axial force, a fill or springs that soften.
        """
        beam, (head, toe), weights = self.beam, self.ends, self.size.repeat(2) / 2
        is_plain = not (any(head.resists + toe.resists) or self.axial.any() or beam.case.surcharges or beam.softens)
        if not (is_plain and np.isfinite(self.springs.limit).all()):
            return np.inf
        limits, loads = self.springs.limit * weights, beam.free_load(self.depth) * weights
        z = self.depth - self.edges[0]
        above, moments_above = np.cumsum(limits), np.cumsum(limits * z)
        resisted = z * (2 * above - above[-1]) - (2 * moments_above - moments_above[-1])  # Σ limit · |lever|
        applied = np.abs(head.moment + z * (head.shear + loads.sum()) - loads @ z)
        return float(np.divide(resisted, applied, out=np.full(len(z), np.inf), where=applied > 0).min())

    def balance(self, load: float, y: Array) -> tuple[Shape, Array] | None:
        """The stable equilibrium at a load factor and its spring displacements, from a guess at those. None if none.

        This is Newton's method. Each iteration replaces every spring by its tangent at the present point, so a yielded
        spring becomes the constant load of the paper's plastic segment. It then moves toward that linear answer for as
        long as the energy falls. It ends when the springs give the reaction that the linear answer took them to give,
        or when the answer no longer moves.
        """
        beam, head = self.beam, self.beam.case.head
        applied = passive_load(beam, self.depth, load)[1] + load * beam.free_load(self.depth)
        movement, weights = load * beam.movement(self.depth), self.size.repeat(2)
        pushed = (head.displacement or 0.0) if head.holds[0] else head.shear
        head_values = load * np.array([pushed, 0.0 if head.holds[1] else head.moment])
        required: Array | None = None  # the soil reaction that the pile's present shape is in equilibrium with
        previous_size, (reaction, tangent) = np.inf, self.springs.respond(y)
        for _ in range(MOST_ITERATIONS):
            if (linear := self._linearise(y, tangent, applied - reaction, y + movement)) is None:
                return None
            shape = Shape(self.edges, self._chain.states(linear.matrices, head_values))
            step = shape.within(GAUSS).ravel() - movement - y
            step_size, linear_reaction = np.abs(step).max(), reaction + linear.stiffness * step
            at_end = self.springs.respond(y + step)
            misfit, held = np.abs([at_end[0] - linear_reaction, at_end[1] * (y + step)]) @ weights
            fits = misfit < _TOLERANCE * held
            if fits or not beam.yields or _has_converged(step_size, previous_size, np.abs(shape.states[:, 0]).max()):
                adrift = beam.can_drift and not tangent.any()
                return (shape, y + step) if linear.is_tangent and not adrift else None
            if required is None:
                length, required = 1.0, linear_reaction
            else:
                known = {0.0: reaction, 1.0: at_end[0]}
                length = step_length(partial(self._work, y, step, required, linear_reaction, known))
                required = required + length * (linear_reaction - required)
            y, previous_size = y + length * step, step_size
            reaction, tangent = at_end if length == 1 else self.springs.respond(y)
            if not np.abs(y).max() < RUNAWAY * beam.case.pile.total_length:
                return None
        return None

    def balance_from(self, load: float, near: Shape) -> Shape | None:
        """The same, from a shape that is near it."""
        found = self.balance(load, near.displacement(self.depth) - load * self.beam.movement(self.depth))
        return found and found[0]

    def _linearise(self, y: Array, tangent: Array, net_load: Array, u: Array) -> _Linearised | None:
        """The pile on its springs' tangents or, if it is unstable on those, on slopes nearer to the secants."""
        secant = self.springs.secant(y)
        may_be_unstable = self.beam.most_compression or (tangent < 0).any()
        for share in SECANT_SHARES:
            stiffness = tangent + share * (secant - tangent)
            matrices = self._matrices(stiffness, net_load + stiffness * u)
            if not may_be_unstable or is_stable(matrices, self.turns, *self.ends):
                return _Linearised(stiffness, matrices, share == SECANT_SHARES[0])
        return None

    def _work(
        self, y: Array, step: Array, required: Array, required_at_end: Array, known: dict[float, Array], length: float
    ) -> float:
        """Of the residual along a step, at a share of its length. The springs' reactions are `known` at some."""
        reaction = known[length] if length in known else self.springs.respond(y + length * step)[0]
        return float(self.size.repeat(2) * step @ (required + length * (required_at_end - required) - reaction))


def _has_converged(step_size: float, previous_size: float, displacement: float) -> bool:
    return step_size <= _TOLERANCE * displacement or previous_size <= step_size <= _STALL_TOLERANCE * displacement
