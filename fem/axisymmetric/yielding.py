"""Load an elastic-plastic body step by step, cutting the step where equilibrium cannot be found.

Where the dilation angle is below the friction angle, the tangent is not symmetric and soon loses stability, and
Newton's method stalls long before any collapse. Each step is therefore solved in passes. A pass holds the part of the
strength that depends on stress at its last value, which leaves an associated soil with the right dilation, and so a
convex problem. Passes repeat until the displacement stands still. The idea is commonly credited to Krabbenhoft and
others (2012). Associated flow needs one pass.
"""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from cases.arrays import Array
from cases.errors import InputError, NoSolutionError
from fem.assembly import one_thread
from fem.axisymmetric.balance import Balance, Equilibrium, Supports, Zone
from fem.axisymmetric.constraints import Constraints
from fem.axisymmetric.continuum import Continuum
from fem.axisymmetric.plasticity import Plastic

SMALLEST_STEP = 2e-3
"""A step below this share of the load carried is not tried: the body has collapsed."""
_STEP_GROWTH, _STEP_CUT = 1.5, 3
"""The factor on a load step after one that converged, and its divisor after one that did not."""
_LAST_STEP_STRETCH = 1.25
"""A step is stretched this far to reach the target, so that no sliver of load is left for a step of its own."""

_LOOSE, _TIGHT = 3e-4, 1e-7
"""Residuals, as a share of the load: on the way, where the next step mends them, and at a load that is reported."""

_PASS_TOLERANCE, _MOST_PASSES = 2e-3, 25
"""Passes end when the load's work changes by less than this share, which is well under the mesh error."""
_RELAXATION = 0.3
"""A pass keeps this share of the last one's strengths, so that they do not swing from pass to pass."""


class YieldingSolver:
    """A body under a growing multiple of the nodal forces `pattern`. A region not in `soils` stays elastic.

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
        self.body, self.pattern, self.on_the_way, at_rest = body, pattern, on_the_way, np.zeros(body.size)
        self.start = Equilibrium(0.0, at_rest, initial or body.stresses(at_rest), at_rest)
        self.zones = [
            Zone(index, np.flatnonzero(np.repeat(block.regions == region, len(block.shape.weights))), soil)
            for index, block in enumerate(body.blocks)
            for region, soil in soils.items()
            if region in block.regions
        ]
        for zone in self.zones:
            stress = zone.of(self.start.stresses)
            rounding = 1e-9 * np.abs(stress).max(initial=0)
            if (zone.soil.demand(stress) > zone.soil.strength + rounding).any():
                raise InputError(f"{zone.soil}: yields under its initial stress")
        self.balance = Balance(body, constraints, self.zones, pattern, body.forces(self.start.stresses), supports)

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
            return self.balance.find(last, load, self._strengths(last.stresses), increment, tolerance)
        if last.load:
            pairs = zip(self.start.stresses, last.stresses, strict=True)
            extrapolated = [initial + (stress - initial) * load / last.load for initial, stress in pairs]
            return self._passes(last, load, self._strengths(extrapolated), increment, tolerance)
        unlimited = [np.full(len(zone.points), np.inf) for zone in self.zones]
        if (elastic := self.balance.find(last, load, unlimited, increment, self.on_the_way)) is None:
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
            if (equilibrium := self.balance.find(last, load, strengths, increment, self.on_the_way)) is None:
                return None
            increment = equilibrium.displacement - last.displacement
            work = float(self.pattern @ equilibrium.displacement)
            if abs(work - previous_work) <= _PASS_TOLERANCE * abs(work):
                return self.balance.find(last, load, strengths, increment, tolerance)
            renewed = self._strengths(equilibrium.stresses)
            strengths = [new + _RELAXATION * (old - new) for new, old in zip(renewed, strengths, strict=True)]
            previous_work = work
        return None

    def _strengths(self, stresses: Sequence[Array]) -> list[Array]:
        """The strength to hold at each point of each zone."""
        return [zone.soil.associated_strength(zone.of(stresses)) for zone in self.zones]
