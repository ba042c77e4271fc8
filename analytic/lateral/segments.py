"""A pile cut into segments, and the iteration that finds which of its springs have yielded."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from analytic.lateral.arching import arching_load
from analytic.lateral.stress import surcharge_stress
from analytic.lateral.transfer import GAUSS, is_stable, solve_states, transfer_matrices
from cases.arrays import Array
from cases.lateral.winkler import RUNAWAY, WinklerBeam

_ITERATIONS = 80


def passive_load(beam: WinklerBeam, depth: Array, load: float) -> tuple[Array, Array, Array]:
    """The surcharge stress, the load that it puts on the pile, and the arching regime."""
    case = beam.case
    if not (case.surcharges and case.row):
        return np.zeros(len(depth)), np.zeros(len(depth)), np.zeros(len(depth))
    stress = load * surcharge_stress(case.surcharges, depth, case.row.spacing) * beam.embedded(depth)
    cohesion, angle, rest, diameter = beam.soil(depth)
    return stress, *arching_load(stress, rest, cohesion, angle, case.row.spacing, diameter)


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
        bow = (1 - t) * (size * top[:, 1] - rise) - t * (size * bottom[:, 1] - rise)
        return top[:, 0] + t * rise + t * (1 - t) * bow


class Segments:
    """The segments between `edges`, with the springs and the axial force at two Gauss points in each."""

    def __init__(self, beam: WinklerBeam, edges: Array) -> None:
        self.beam, self.edges, self.size = beam, edges, np.diff(edges)
        self.depth = (edges[:-1, None] + self.size[:, None] * GAUSS).ravel()
        interval = beam.interval(edges[:-1] + self.size / 2)
        self.rigidity, self.turns = beam.rigidity[interval], beam.rate[interval] * self.size
        self.springs, self.axial = beam.springs(self.depth), beam.axial_force(self.depth).reshape(-1, 2)
        self.ends = beam.case.head.holds, beam.case.toe.holds
        reach, rigidity = 1 / max(beam.rate.max(), 1 / beam.case.pile.total_length), beam.rigidity.mean()
        self.scale = np.array([1, 1 / reach, rigidity / reach**2, rigidity / reach**3])

    def _matrices(self, stiffness: Array, load: Array, axial_factor: float = 1.0) -> Array:
        along = axial_factor * self.axial, stiffness.reshape(-1, 2), load.reshape(-1, 2)
        return transfer_matrices(self.size, self.rigidity, *along)

    def stands(self, axial_factor: float) -> bool:
        """Whether the straight pile is stable under a multiple of its axial forces."""
        unloaded = np.zeros(len(self.depth))
        matrices = self._matrices(self.springs.secant(unloaded), unloaded, axial_factor)
        return is_stable(matrices, self.turns, *self.ends)

    def balance(self, load: float, y: Array) -> tuple[Shape, Array] | None:
        """The stable equilibrium at a load factor and its spring displacements, from a guess at those. None if none.

        Each round replaces every spring by the line through its present point, so a yielded spring becomes the constant
        load of the paper's plastic segment, and then moves toward the answer for as long as that lowers the energy.
        """
        beam, head = self.beam, self.beam.case.head
        applied = passive_load(beam, self.depth, load)[1] + load * beam.free_load(self.depth)
        movement, weights = load * beam.movement(self.depth), self.size.repeat(2)
        head_state = load * np.array([0, 0, head.moment * (not head.holds[1]), head.shear * (not head.holds[0])])
        carried, before = None, np.inf  # the reaction that the present shape of the pile is in equilibrium with
        for _ in range(_ITERATIONS):
            reaction, tangent = self.springs.respond(y)
            if (found := self._stable_lines(y, tangent, applied - reaction, y + movement)) is None:
                return None
            stiffness, matrices, true_tangent = found
            shape = Shape(self.edges, solve_states(matrices, self.scale, *self.ends, head_state))
            step = shape.displacement(self.depth) - movement - y
            change, size = np.abs(step).max(), np.abs(shape.states[:, 0]).max()
            if not beam.yields or change <= 1e-10 * size or before <= change <= 1e-7 * size:
                adrift = beam.can_drift and not tangent.any()
                return (shape, y + step) if true_tangent and not adrift else None
            target, share = reaction + stiffness * step, 1.0
            if carried is not None:
                share = self._share(y, step, carried, target, weights)
                target = carried + share * (target - carried)
            y, carried, before = y + share * step, target, change
            if not np.abs(y).max() < RUNAWAY * beam.case.pile.total_length:
                return None
        return None

    def _stable_lines(self, y: Array, tangent: Array, net: Array, u: Array) -> tuple[Array, Array, bool] | None:
        """The tangent slopes and their matrices or, if the pile is unstable on those, slopes nearer to the secants."""
        secant = self.springs.secant(y)
        may_be_unstable = self.beam.most_compression or (tangent < 0).any()
        for share in (1e-9, 0.01, 0.1, 1.0):
            stiffness = tangent + share * (secant - tangent)
            matrices = self._matrices(stiffness, net + stiffness * u)
            if not may_be_unstable or is_stable(matrices, self.turns, *self.ends):
                return stiffness, matrices, share < 0.01
        return None

    def _share(self, y: Array, step: Array, carried: Array, target: Array, weights: Array) -> float:
        """How far along `step` the unbalanced reaction still does work."""

        def work(share: float) -> float:
            unbalanced = carried + share * (target - carried) - self.springs.respond(y + share * step)[0]
            return float(weights * step @ unbalanced)

        start = work(0.0)
        if start <= 0 or work(1.0) >= -0.25 * start:
            return 1.0
        return float(brentq(work, 0.0, 1.0, xtol=1e-14, rtol=1e-3, disp=False))
