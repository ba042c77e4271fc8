"""Load an elastic-plastic body step by step, cutting the step where equilibrium cannot be found.

Where the dilation angle is below the friction angle, the tangent is not symmetric and soon loses stability, and
Newton's method stalls long before any collapse. Each step is therefore solved in passes. A pass holds the part of the
strength that depends on stress at its last value, which leaves an associated soil with the right dilation, and so a
convex problem. Passes repeat until the displacement stands still. The idea is commonly credited to Krabbenhoft and
others (2012). Associated flow needs one pass.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from cases.arrays import Array
from cases.errors import InputError, NoSolutionError
from fem.axisymmetric.constraints import Constraints, spreading
from fem.axisymmetric.continuum import Continuum
from fem.axisymmetric.plasticity import Plastic
from fem.axisymmetric.tangent import factorise
from fem.newton import Linearised, line_search

Supports = Callable[[float, Array], tuple[Array, Callable[[], sparse.sparray]]]
"""At a load and a displacement: the nodal forces of springs and interfaces, and a function for their tangent."""

SMALLEST_STEP = 2e-3
"""A step below this share of the load carried is not tried: the body has collapsed."""

_ITERATIONS, _PASSES, _SETTLED = 200, 25, 2e-3
_RUNAWAY = 10  # a step that moves the body this many times as far as all before it is a collapse
_LOOSE, _TIGHT = 3e-4, 1e-7


@dataclass(frozen=True, eq=False)
class Equilibrium:
    """A load, its displacement and total stresses, and the displacement per load over the last step."""

    load: float
    displacement: Array
    stresses: Sequence[Array]
    rate: Array


class YieldingSolver:
    """A body under a growing multiple of the nodal forces `pattern`. A region not in `soils` stays elastic.

    Build the body with `reduced=True`, or it is too strong in dilatant flow.

    The `initial` stresses are taken to balance the body's weight, so they cause no displacement.
    """

    def __init__(
        self,
        body: Continuum,
        constraints: Constraints,
        soils: Mapping[int, Plastic],
        pattern: Array,
        initial: Sequence[Array] | None = None,
        supports: Supports | None = None,
    ) -> None:
        self.body, self.pattern, self.supports, self.equations = body, pattern, supports, constraints.equations()
        self.spread, rest = spreading(self.equations), np.zeros(body.size)
        self.start = Equilibrium(0.0, rest, initial or body.stresses(rest), rest)
        self.weight = body.forces(self.start.stresses)
        self.vertical = np.unique(self.equations[1::2][self.equations[1::2] >= 0])
        self.zones = [
            (index, np.flatnonzero(np.repeat(block.regions == region, len(block.shape.weights))), soil)
            for index, block in enumerate(body.blocks)
            for region, soil in soils.items()
            if region in block.regions
        ]
        for index, points, soil in self.zones:
            stress = self.start.stresses[index].reshape(-1, 4)[points]
            if (soil.demand(stress) > soil.strength + 1e-9 * np.abs(stress).max(initial=0)).any():
                raise InputError(f"{soil}: yields under its initial stress")

    def _strengths(self, stresses: Sequence[Array]) -> list[Array]:
        return [soil.associated_strength(stresses[index].reshape(-1, 4)[at]) for index, at, soil in self.zones]

    def _respond(
        self, last: Equilibrium, load: float, strengths: Sequence[Array], change: Array
    ) -> tuple[list[Array], Array, Callable[[float], sparse.sparray]]:
        """After a `change` of displacement: the stresses, the unbalanced force, and the tangent at some damping."""
        stresses = [before + added for before, added in zip(last.stresses, self.body.stresses(change), strict=True)]
        softened = []
        for (index, points, soil), strength in zip(self.zones, strengths, strict=True):
            stress = stresses[index].reshape(-1, 4)
            outside = soil.associated.demand(stress[points]) > strength
            if outside.any():
                stress[points[outside]], derivative = soil.associated.project(
                    stress[points[outside]], strength[outside]
                )
                softened.append((index, points[outside], derivative, soil.elastic.matrix))
        held, support = self.supports(load, last.displacement + change) if self.supports else (0.0, None)

        def tangent(damping: float) -> sparse.sparray:
            moduli = [
                np.repeat(each, stress.shape[1], 1) for each, stress in zip(self.body.moduli, stresses, strict=True)
            ]
            for index, points, derivative, elastic in softened:
                moduli[index].reshape(-1, 4, 4)[points] = derivative @ elastic + damping * elastic
            matrix = self.body.stiffness(self.equations, moduli)
            return matrix if support is None else matrix + self.spread.T @ support() @ self.spread

        return stresses, load * self.pattern + self.weight - self.body.forces(stresses) - held, tangent

    def _balance(
        self, last: Equilibrium, load: float, strengths: Sequence[Array], change: Array, tolerance: float
    ) -> Equilibrium | None:
        """Newton's method. Yielding points keep a little elastic stiffness while the line search has to hold back."""
        damping, size, stresses = 1e-4, load * np.abs(self.pattern).sum(), list[Array]()

        runaway = _RUNAWAY * np.abs(last.displacement).max() or np.ptp(self.body.points)

        def system(trial: Array) -> Linearised:
            stresses[:], force, tangent = self._respond(last, load, strengths, trial)
            return force, lambda right: self.spread @ factorise(tangent(damping))(self.spread.T @ right)

        force, solve = system(change)
        for _ in range(_ITERATIONS):
            left = self.spread.T @ force / size
            if np.linalg.norm(left) <= tolerance and abs(left[self.vertical].sum()) <= 1e4 * tolerance**2 + 1e-9:
                return Equilibrium(load, last.displacement + change, stresses, change / (load - last.load))
            try:
                step = solve(force)
            except np.linalg.LinAlgError:
                return None
            if not np.isfinite(step).all():
                return None
            trial, (force, solve) = line_search(system, change, step, float(step @ force))
            if np.abs(trial).max() > runaway:
                return None
            share = float((trial - change) @ step / (step @ step))
            change, damping = trial, damping * (0.25 if share > 0.99 else 1.5 if share > 0.3 else 4)
            damping = min(max(damping, 1e-9), 1.0)
        return None

    def _step(self, last: Equilibrium, load: float, tolerance: float) -> Equilibrium | None:
        change, stresses = last.rate * (load - last.load), last.stresses
        if all(soil.dilation_angle == soil.friction_angle for *_, soil in self.zones):
            return self._balance(last, load, self._strengths(stresses), change, tolerance)
        if last.load:
            stresses = [a + (b - a) * load / last.load for a, b in zip(self.start.stresses, stresses, strict=True)]
            strengths = self._strengths(stresses)
        else:
            unlimited = [np.full(len(points), np.inf) for _, points, _ in self.zones]
            if (elastic := self._balance(last, load, unlimited, change, _LOOSE)) is None:
                return None
            # Elastic tension would leave points with no strength, so the passes come down from above.
            strengths = [each.clip(each.mean()) for each in self._strengths(elastic.stresses)]
            change = elastic.displacement
        work = np.inf
        for _ in range(_PASSES):
            if (found := self._balance(last, load, strengths, change, _LOOSE)) is None:
                return None
            before, work, change = (
                work,
                float(self.pattern @ found.displacement),
                found.displacement - last.displacement,
            )
            if abs(work - before) <= _SETTLED * abs(work):
                return self._balance(last, load, strengths, change, tolerance)
            fresh = self._strengths(found.stresses)
            strengths = [new + 0.3 * (old - new) for new, old in zip(fresh, strengths, strict=True)]
        return None

    def raise_to(
        self,
        load: float,
        last: Equilibrium | None = None,
        growth: float = 0.25,
        progress: Callable[[float], None] = lambda share: None,
    ) -> Equilibrium:
        """Go on from `last`, or from no load. No step adds more than `growth` times the load already carried.

        Raises `NoSolutionError` with the last load carried, if that is less than `load`.
        """
        last = self.start if last is None or last.load > load else last
        begin, step = last.load, growth * last.load or load * growth / 4
        while last.load < load:
            target = load if last.load + 1.25 * step >= load else last.load + step
            if found := self._step(last, target, _TIGHT if target == load else _LOOSE):
                last, step = found, min(1.5 * step, growth * found.load)
                progress((last.load - begin) / (load - begin))
            elif (step := (target - last.load) / 3) < SMALLEST_STEP * (last.load or load):
                raise NoSolutionError(f"the ground collapses; the last load carried is {last.load:.4g}", last.load)
        return last
