"""Load an elastic-plastic body step by step, cutting the step where equilibrium cannot be found.

Where the dilation angle is below the friction angle, the tangent is not symmetric and soon loses stability, and
Newton's method stalls long before any collapse. Each step is therefore solved in passes. A pass holds the part of the
strength that depends on stress at its last value, which leaves an associated soil with the right dilation, and so a
convex problem. Passes repeat until the displacement stands still. The idea is commonly credited to Krabbenhoft and
others (2012). Associated flow needs one pass.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import sparse

from cases.arrays import Array, Indices
from cases.errors import InputError, NoSolutionError
from fem.assembly import one_thread
from fem.axisymmetric.constraints import Constraints
from fem.axisymmetric.continuum import Continuum
from fem.axisymmetric.plasticity import Plastic
from fem.axisymmetric.softening import Softening, TangentStiffness
from fem.newton import line_search, newton_step

Supports = Callable[[float, Array], tuple[Array, Callable[[], sparse.sparray]]]
"""At a load and a displacement: the nodal forces of springs and interfaces, and a function for their tangent."""

SMALLEST_STEP = 2e-3
"""A step below this share of the load carried is not tried: the body has collapsed."""
_STEP_GROWTH, _STEP_CUT = 1.5, 3
"""The factor on a load step after one that converged, and its divisor after one that did not."""
_LAST_STEP_STRETCH = 1.25
"""A step is stretched this far to reach the target, so that no sliver of load is left for a step of its own."""
_RUNAWAY = 10
"""A step that moves the body this many times as far as all before it is a collapse."""

_LOOSE, _TIGHT = 3e-4, 1e-7
"""Residuals, as a share of the load: on the way, where the next step mends them, and at a load that is reported."""
_MOST_ITERATIONS = 200
"""Many, because points on the edge of the plastic zone pass in and out of it, which makes convergence linear."""
_FIRST_DAMPING, _LEAST_DAMPING = 1e-4, 1e-9
"""Shares of the elastic moduli. With none, the tangent of a plastic zone that is free to flow would be singular."""

_PASS_TOLERANCE, _MOST_PASSES = 2e-3, 25
"""Passes end when the load's work changes by less than this share, which is well under the mesh error."""
_RELAXATION = 0.3
"""A pass keeps this share of the last one's strengths, so that they do not swing from pass to pass."""


@dataclass(frozen=True, eq=False)
class Equilibrium:
    """A load, its displacement and total stresses, and the displacement per load over the last step."""

    load: float
    displacement: Array
    stresses: Sequence[Array]
    rate: Array


class Zone(NamedTuple):
    """The quadrature points of one soil within one block of elements."""

    block: int
    points: Indices
    soil: Plastic

    def stress(self, stresses: Sequence[Array]) -> Array:
        return stresses[self.block].reshape(-1, 4)[self.points]


@dataclass(frozen=True, eq=False)
class _Response:
    """The body after a trial increment. `yielded` has the points of each zone that yield, and ∂σ/∂trial there."""

    stresses: list[Array]
    residual: Array
    yielded: list[tuple[Zone, Callable[[], Array]]]
    support_tangent: Callable[[], sparse.sparray] | None


def next_damping(damping: float, step_length: float) -> float:
    """The share of their elastic moduli that yielding points keep in the next tangent.

    It changes the way to equilibrium, and not the equilibrium. A full step shows that the tangent can be trusted, so
    the damping falls toward Newton's own method. A step that the line search had to shorten shows that the tangent is
    too soft, so the damping rises, and the faster for a shorter step.
    """
    factor = 0.25 if step_length > 0.99 else 1.5 if step_length > 0.3 else 4
    return min(max(damping * factor, _LEAST_DAMPING), 1.0)


class YieldingSolver:
    """A body under a growing multiple of the nodal forces `pattern`. A region not in `soils` stays elastic.

    At each load it finds the displacement u with no residual:

        r = load · pattern + weight − ∫ Bᵀσ dV − support forces(u)

    The `initial` stresses are taken to balance the body's weight, so they cause no displacement. Build the body with
    `reduced=True`, or it is too strong in dilatant flow. `on_the_way` is the residual, as a share of the load, to which
    the steps and passes before a reported load are balanced.
    """

    def __init__(
        self,
        body: Continuum,
        constraints: Constraints,
        soils: Mapping[int, Plastic],
        pattern: Array,
        initial: Sequence[Array] | None = None,
        supports: Supports | None = None,
        on_the_way: float = _LOOSE,
    ) -> None:
        self.on_the_way = on_the_way
        self.body, self.pattern, self.supports = body, pattern, supports
        self.tangent, at_rest = TangentStiffness(body, constraints.equations()), np.zeros(body.size)
        self.start = Equilibrium(0.0, at_rest, initial or body.stresses(at_rest), at_rest)
        self.weight = body.forces(self.start.stresses)
        self.vertical = np.setdiff1d(self.tangent.equations[1::2], [-1])
        self.zones = [
            Zone(index, np.flatnonzero(np.repeat(block.regions == region, len(block.shape.weights))), soil)
            for index, block in enumerate(body.blocks)
            for region, soil in soils.items()
            if region in block.regions
        ]
        for zone in self.zones:
            stress = zone.stress(self.start.stresses)
            rounding = 1e-9 * np.abs(stress).max(initial=0)
            if (zone.soil.demand(stress) > zone.soil.strength + rounding).any():
                raise InputError(f"{zone.soil}: yields under its initial stress")

    def raise_to(
        self,
        load: float,
        last: Equilibrium | None = None,
        growth: float = 0.25,
        progress: Callable[[float], None] = lambda share: None,
        *,
        exact: bool = True,
    ) -> Equilibrium:
        """Go on from `last`, or from no load. No step adds more than `growth` times the load already carried.

        Unless it is `exact`, the last step is balanced no better than those on the way.
        Raises `NoSolutionError` with the last load carried, if that is less than `load`.
        """
        last = self.start if last is None or last.load > load else last
        begin = last.load
        step = growth * begin or growth * load / 4  # from rest, as if a quarter of the load were carried
        while last.load < load:
            target = load if last.load + _LAST_STEP_STRETCH * step >= load else last.load + step
            with one_thread():
                equilibrium = self._step(last, target, _TIGHT if exact and target == load else self.on_the_way)
            if equilibrium:
                last, step = equilibrium, min(_STEP_GROWTH * step, growth * equilibrium.load)
                progress((last.load - begin) / (load - begin))
            elif (step := (target - last.load) / _STEP_CUT) < SMALLEST_STEP * (last.load or load):
                raise NoSolutionError(f"the ground collapses; the last load carried is {last.load:.4g}", last.load)
        return last

    def _step(self, last: Equilibrium, load: float, tolerance: float) -> Equilibrium | None:
        """One load step, from a first guess that goes on as the last step went."""
        increment = last.rate * (load - last.load)
        if all(zone.soil.dilation_angle == zone.soil.friction_angle for zone in self.zones):
            return self._newton(last, load, self._strengths(last.stresses), increment, tolerance)
        if last.load:
            pairs = zip(self.start.stresses, last.stresses, strict=True)
            extrapolated = [initial + (stress - initial) * load / last.load for initial, stress in pairs]
            return self._passes(last, load, self._strengths(extrapolated), increment, tolerance)
        unlimited = [np.full(len(zone.points), np.inf) for zone in self.zones]
        if (elastic := self._newton(last, load, unlimited, increment, self.on_the_way)) is None:
            return None
        # Elastic tension would leave points with no strength, so the passes come down from above.
        strengths = [each.clip(each.mean()) for each in self._strengths(elastic.stresses)]
        return self._passes(last, load, strengths, elastic.displacement, tolerance)

    def _passes(
        self, last: Equilibrium, load: float, strengths: Sequence[Array], increment: Array, tolerance: float
    ) -> Equilibrium | None:
        """Solve with the strengths held and renew them from the stresses, until the load's work stands still."""
        previous_work = np.inf
        for _ in range(_MOST_PASSES):
            if (equilibrium := self._newton(last, load, strengths, increment, self.on_the_way)) is None:
                return None
            increment = equilibrium.displacement - last.displacement
            work = float(self.pattern @ equilibrium.displacement)
            if abs(work - previous_work) <= _PASS_TOLERANCE * abs(work):
                return self._newton(last, load, strengths, increment, tolerance)
            renewed = self._strengths(equilibrium.stresses)
            strengths = [new + _RELAXATION * (old - new) for new, old in zip(renewed, strengths, strict=True)]
            previous_work = work
        return None

    def _newton(
        self, last: Equilibrium, load: float, strengths: Sequence[Array], increment: Array, tolerance: float
    ) -> Equilibrium | None:
        """Damped Newton's method on the increment of displacement since `last`, with the strengths held."""
        respond = partial(self._respond, last, load, strengths)
        runaway = _RUNAWAY * np.abs(last.displacement).max() or np.ptp(self.body.points)
        response, damping = respond(increment), _FIRST_DAMPING
        for _ in range(_MOST_ITERATIONS):
            if self._is_balanced(response.residual, load, tolerance):
                rate = increment / (load - last.load)
                return Equilibrium(load, last.displacement + increment, response.stresses, rate)
            if (step := newton_step(partial(self._solve_tangent, response, damping), response.residual)) is None:
                return None
            step_length, response = line_search(respond, increment, step, response.residual)
            increment, damping = increment + step_length * step, next_damping(damping, step_length)
            if np.abs(increment).max() > runaway:
                return None
        return None

    def _is_balanced(self, residual: Array, load: float, tolerance: float) -> bool:
        """Whether the residual's norm is small, and its vertical sum too, in which small residuals could add up.

        The sum may be 1e-3 of the load at the loose tolerance. At the tight one it is a tenth of the 1e-8
        that a report checks.
        """
        relative = self.tangent.gather @ residual / (load * np.abs(self.pattern).sum())
        vertical_sum = abs(relative[self.vertical].sum())
        return bool(np.linalg.norm(relative) <= tolerance and vertical_sum <= 1e4 * tolerance**2 + 1e-9)

    def _strengths(self, stresses: Sequence[Array]) -> list[Array]:
        """The strength to hold at each point of each zone."""
        return [zone.soil.associated_strength(zone.stress(stresses)) for zone in self.zones]

    def _respond(self, last: Equilibrium, load: float, strengths: Sequence[Array], increment: Array) -> _Response:
        """The elastic trial stresses, returned to the yield surface where they lie outside it, and the residual."""
        stresses = [before + added for before, added in zip(last.stresses, self.body.stresses(increment), strict=True)]
        yielded = []
        for zone, strength in zip(self.zones, strengths, strict=True):
            trial = zone.stress(stresses)
            if (outside := zone.soil.associated.demand(trial) > strength).any():
                returned, derivative = zone.soil.associated.return_map(trial[outside], strength[outside])
                stresses[zone.block].reshape(-1, 4)[zone.points[outside]] = returned
                yielded.append((zone._replace(points=zone.points[outside]), derivative))
        support_forces, tangent = self.supports(load, last.displacement + increment) if self.supports else (0.0, None)
        residual = load * self.pattern + self.weight - self.body.forces(stresses) - support_forces
        return _Response(stresses, residual, yielded, tangent)

    def _solve_tangent(self, response: _Response, damping: float, residual: Array) -> Array:
        """K⁻¹ r, with the return's consistent moduli at each yielding point, plus `damping` of the elastic ones."""
        softenings = [
            Softening(zone.block, zone.points, (derivative() - (1 - damping) * np.eye(4)) @ zone.soil.elastic.matrix)
            for zone, derivative in response.yielded
        ]
        supports = None if response.support_tangent is None else response.support_tangent()
        return self.tangent.solve(softenings, supports, residual)
