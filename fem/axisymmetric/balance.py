"""Balance one increment of load on a yielding body whose strengths are held, by a damped Newton's method.

The increment of displacement sought has no residual:

    r = load · pattern + weight − ∫ Bᵀσ dV − support forces(u)

A yielding point has no stiffness in its direction of flow, but all of its elastic stiffness against it. So a Newton
step overshoots where points unload, and the line search then cuts it for the whole body. The next tangent therefore
stiffens just those points. Damping changes the way to equilibrium, and not the equilibrium.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import sparse

from cases.arrays import Array, Indices
from fem.axisymmetric.constraints import Constraints
from fem.axisymmetric.continuum import Continuum
from fem.axisymmetric.held_strength import HeldSoil
from fem.axisymmetric.softening import Softening, TangentStiffness
from fem.newton import line_search, newton_step

Supports = Callable[[float, Array], tuple[Array, Callable[[], sparse.sparray]]]
"""At a load and a displacement: the nodal forces of springs and interfaces, and a function for their tangent."""

_RUNAWAY = 10
"""A step that moves the body this many times as far as all before it is a collapse."""
_MOST_ITERATIONS = 200
"""Many, because points on the edge of the plastic zone pass in and out of it, which makes convergence linear."""
_FIRST_DAMPING, _LEAST_DAMPING = 1e-4, 1e-9
"""Shares of the elastic moduli. With none, the tangent of a plastic zone that is free to flow would be singular."""
_UNLOADING_GAIN, _UNLOADING_MEMORY = 0.5, 0.3
"""The share of its missed stiffness that a point gains, and the share of that kept an iteration later.
With all of it, a point that does go on yielding would converge slowly."""
_FRESH_ENOUGH = 0.1
"""A tangent whose whole step cuts the residual to this share serves again. Its factors cost 15 of its solutions."""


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
    held: HeldSoil

    @property
    def moduli(self) -> Array:
        return self.held.soil.elastic.matrix

    def of(self, tensors: Sequence[Array]) -> Array:
        """Its own rows of the body's stresses or strains."""
        return tensors[self.block].reshape(-1, 4).take(self.points, axis=0)


@dataclass(frozen=True, eq=False)
class _Response:
    """The body after a trial increment. `yielded` has the points of each zone that yield, and ∂σ/∂trial there."""

    stresses: list[Array]
    residual: Array
    yielded: list[tuple[Zone, Callable[[], Array]]]
    support_tangent: Callable[[], sparse.sparray] | None


def next_damping(damping: float, step_length: float) -> float:
    """The share of their elastic moduli that all yielding points keep in the next tangent.

    It falls toward Newton's own method, unless the line search had to cut the step to a tenth. That shows a tangent
    that is too soft all over, as near collapse.
    """
    return min(max(damping * (0.25 if step_length > 0.1 else 4), _LEAST_DAMPING), 1.0)


class Balance:
    """A held body under its `weight` and a multiple of `pattern`, which yields in the `zones`."""

    def __init__(
        self,
        body: Continuum,
        constraints: Constraints,
        zones: Sequence[Zone],
        pattern: Array,
        weight: Array,
        supports: Supports | None,
    ) -> None:
        self.body, self.zones, self.pattern, self.weight, self.supports = body, zones, pattern, weight, supports
        self.tangent = TangentStiffness(body, constraints.equations())
        self.vertical = np.setdiff1d(self.tangent.equations[1::2], [-1])
        self._last_factors: Callable[[Array], Array] | None = None

    def find(
        self, last: Equilibrium, load: float, strengths: Sequence[Array], increment: Array, tolerance: float
    ) -> Equilibrium | None:
        """From a guess of the `increment` of displacement since `last`. None if there is no convergence.

        The first step takes the tangent of the last equilibrium, which knows better than a guess which points yield.
        """
        respond = partial(self._respond, last, load, strengths)
        runaway = _RUNAWAY * np.abs(last.displacement).max() or np.ptp(self.body.points)
        response, damping = respond(increment), _FIRST_DAMPING
        unloading = [np.zeros(block.volumes.size) for block in self.body.blocks]
        solve, self._last_factors, reuse = self._last_factors, None, True
        for _ in range(_MOST_ITERATIONS):
            if self._is_balanced(response.residual, load, tolerance):
                self._last_factors, rate = solve, increment / (load - last.load)
                return Equilibrium(load, last.displacement + increment, response.stresses, rate)
            moduli = [derivative() @ zone.moduli for zone, derivative in response.yielded]
            if solve is None or not reuse:
                try:
                    solve = self._factorise(response, moduli, [damping + each for each in unloading])
                except np.linalg.LinAlgError:
                    return None
            if (step := newton_step(solve, response.residual)) is None:
                return None
            whole = respond(increment + step)
            unloading = self._next_unloading(unloading, response, moduli, step, whole)
            step_length, reached = line_search(respond, increment, step, response.residual, whole)
            reuse = step_length == 1 and self._norm(reached.residual) < _FRESH_ENOUGH * self._norm(response.residual)
            increment, damping, response = increment + step_length * step, next_damping(damping, step_length), reached
            if np.abs(increment).max() > runaway:
                return None
        return None

    def _norm(self, residual: Array) -> float:
        return float(np.linalg.norm(self.tangent.gather @ residual))

    def _is_balanced(self, residual: Array, load: float, tolerance: float) -> bool:
        """Whether the residual's norm is small, and its vertical sum too, in which small residuals could add up.

        The sum may be 1e-3 of the load at the loose tolerance. At the tight one it is a tenth of the 1e-8
        that a report checks.
        """
        relative = self.tangent.gather @ residual / (load * np.abs(self.pattern).sum())
        vertical_sum = abs(relative[self.vertical].sum())
        return bool(np.linalg.norm(relative) <= tolerance and vertical_sum <= 1e4 * tolerance**2 + 1e-9)

    def _respond(self, last: Equilibrium, load: float, strengths: Sequence[Array], increment: Array) -> _Response:
        """The elastic trial stresses, returned to the yield surface where they lie outside it, and the residual."""
        stresses = [before + added for before, added in zip(last.stresses, self.body.stresses(increment), strict=True)]
        yielded = []
        for zone, strength in zip(self.zones, strengths, strict=True):
            trial = zone.of(stresses)
            if (outside := zone.held.yields(trial, strength)).any():
                returned, derivative = zone.held.return_map(trial[outside], strength[outside])
                stresses[zone.block].reshape(-1, 4)[zone.points[outside]] = returned
                yielded.append((zone._replace(points=zone.points[outside]), derivative))
        support_forces, tangent = self.supports(load, last.displacement + increment) if self.supports else (0.0, None)
        residual = load * self.pattern + self.weight - self.body.forces(stresses) - support_forces
        return _Response(stresses, residual, yielded, tangent)

    def _factorise(
        self, response: _Response, moduli: Sequence[Array], damping: Sequence[Array]
    ) -> Callable[[Array], Array]:
        """K⁻¹, with the return's consistent `moduli` at each yielding point, plus its `damping` of the elastic ones."""
        softenings = [
            Softening(
                zone.block, zone.points, tangent - (1 - damping[zone.block][zone.points, None, None]) * zone.moduli
            )
            for (zone, _), tangent in zip(response.yielded, moduli, strict=True)
        ]
        return self.tangent.factorise(softenings, response.support_tangent and response.support_tangent())

    def _next_unloading(
        self, unloading: Sequence[Array], before: _Response, moduli: Sequence[Array], step: Array, after: _Response
    ) -> list[Array]:
        """Each point's own damping, from the stiffness along a `step` that its tangent D missed:

        (Δσ − D Δε) · Δε / (D_elastic Δε · Δε)
        """
        renewed = [_UNLOADING_MEMORY * each for each in unloading]
        strains = [block.strains(step) for block in self.body.blocks]
        for (zone, _), tangent in zip(before.yielded, moduli, strict=True):
            strain = zone.of(strains)
            missed = zone.of(after.stresses) - zone.of(before.stresses) - np.einsum("pij,pj->pi", tangent, strain)
            work, elastic_work = np.vecdot(missed, strain), np.vecdot(strain @ zone.moduli, strain)
            share = np.divide(work, elastic_work, out=np.zeros_like(work), where=elastic_work > 0)
            own = renewed[zone.block]
            own[zone.points] = np.maximum(own[zone.points], _UNLOADING_GAIN * share)
        return renewed
