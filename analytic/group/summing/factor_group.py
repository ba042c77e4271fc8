"""The approximate method's equations, whichever ground gave its curves and its interaction factors."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from analytic.group.summing.interaction import Interaction
from analytic.group.summing.sharing import Sharing
from analytic.group.summing.stability import STABLE
from cases.arrays import Array, Indices
from cases.group.cap import Cap
from cases.group.case import PileGroup
from cases.group.factors import Factors
from cases.group.quantities import CURVE_SHARES
from cases.group.springs import Spring, Springs

_SLOPE_STEP = 0.01
"""The slope of α is taken over this share of the spacing: short beside its curvature, and long beside rounding."""


def cap_on(case: PileGroup, curve: Spring) -> Cap:
    """The cap on the case's springs or, where it has a load test, on piles that follow that `curve`."""
    return case.cap_on(curve.forces[-1], -curve.forces[0]) if case.load_test else case.cap()


def plainly_stable(case: PileGroup, curve: Spring, elastic: Factors) -> bool:
    """Whether the interaction of equal piles surely cancels less than their curve's least flexibility.

    α is convex, so its tangent at the closest spacing, carried back to s = 0, caps what the interaction can cancel.
    That spares most large groups an eigenvalue.
    """
    alpha, alpha_further = elastic.factor(case.group.spacings().min() * np.array([1, 1 + _SLOPE_STEP]))
    alpha_at_zero = alpha + (alpha - alpha_further) / _SLOPE_STEP
    return bool(elastic.unit_settlement * alpha_at_zero <= STABLE / curve.stiffest)


class FactorGroup:
    """Sᵢ = fᵢ(Qᵢ) + Su Σⱼ≠ᵢ αᵢⱼ Qⱼ, where pile i follows the one of `curves` at its place in `which`."""

    def __init__(self, cap: Cap, curves: Sequence[Spring], which: Indices, interaction: Interaction) -> None:
        self.cap, self.curves, self.which, self.interaction = cap, curves, which, interaction
        self._sharing = Sharing(Springs(curves, which), interaction, cap.modes, cap.most_drag, cap.is_held)

    @property
    def indeterminate(self) -> bool:
        """Whether statics leaves the pile loads open, so that stiffness shares them out."""
        return self.cap.rigid and len(self.which) > len(self.cap.demand)

    def own_settlements(self, loads: Array) -> Array:
        """fᵢ(Qᵢ) for each pile."""
        own = np.empty(len(self.which))
        for index, curve in enumerate(self.curves):
            own[self.which == index] = curve.slip(loads[self.which == index])
        return own

    def _share(self, load: float) -> tuple[Array, Array, Array]:
        """Each pile's load, its settlement, and the part fᵢ(Qᵢ) of that which is its own."""
        cap = self.cap
        if not cap.rigid:
            own = self.own_settlements(loads := cap.resultants(load))
            return loads, own + self.interaction @ loads, own
        state = self._sharing.solve(cap.resultants(load))
        # Added flexibility acts only on the part of the loads that statics leaves open.
        return state.forces, state.settlements - self.interaction.added_flexibility * cap.by_statics(load), state.slips

    def _lone_pile(self, load: float) -> dict[str, Any]:
        """The values of one of equal piles, alone."""
        (curve,), shares = self.curves, np.array(CURVE_SHARES)
        return {
            "single_pile_settlement": float(curve.slip(np.array(load / len(self.which)))),
            "single_pile_curve": curve.slip(shares * np.where(shares > 0, self.cap.compression, self.cap.tension)),
        }
