"""`approximate-hybrid`: one curve for every pile, and one interaction factor for every pair."""

import numpy as np

from analytic.group.boundary_elements import ElasticPile
from analytic.group.interaction import Interaction
from analytic.group.load_transfer import LoadTransfer, measured_curve
from analytic.group.sharing import Sharing
from analytic.group.stability import STABLE, STIFF_SPRINGS, added_flexibility
from cases.arrays import Array
from cases.group.cap import Cap
from cases.group.case import CURVE_SHARES, PileGroup
from cases.results.solution import Solution

_SLOPE_STEP = 0.01
"""The slope of α is taken over this share of the spacing: short beside its curvature, and long beside rounding."""


class ApproximateHybrid:
    """Sᵢ = f(Qᵢ) + Su Σⱼ≠ᵢ αᵢⱼ Qⱼ (Shen Biwen et al., 2003). The set-up is done once and serves every load."""

    def __init__(self, case: PileGroup) -> None:
        self.transfer = None
        if case.load_test is None:
            self.transfer = LoadTransfer(case)
            self.curve, self.cap = self.transfer.curve, case.cap()
        else:
            self.curve = measured_curve(case.load_test)
            self.cap = Cap(case.group, case.pile.diameter, self.curve.forces[-1], -self.curve.forces[0])
        self.elastic = ElasticPile(case)
        self.interaction = Interaction(self.elastic, self.cap.points)
        if self.cap.rigid and case.group.count > len(self.cap.demand):
            self.interaction.added_flexibility = self._added_flexibility(float(case.group.neighbours()[0].min()))

    def _added_flexibility(self, closest: float) -> float:
        """Zero unless the curve is too stiff for the interaction.

        α is convex, so its tangent at the closest spacing, carried back to s = 0, caps what the interaction can cancel.
        That spares most large groups the eigenvalue.
        """
        self_flexibility, unit_settlement = 1 / self.curve.stiffest, self.elastic.unit_settlement
        alpha, alpha_further = self.elastic.factor(closest * np.array([1, 1 + _SLOPE_STEP]))
        alpha_at_zero = alpha + (alpha - alpha_further) / _SLOPE_STEP
        if unit_settlement * alpha_at_zero <= STABLE * self_flexibility:
            return 0.0
        cancelled = self.interaction.most_cancelled(self.cap.modes)
        return float(added_flexibility(np.array(self_flexibility), np.array(cancelled), np.array(unit_settlement)))

    def _share(self, load: float) -> tuple[Array, Array]:
        """Each pile's load and settlement."""
        cap, curve = self.cap, self.curve
        if not cap.rigid:
            loads = load * cap.shares
            return loads, curve.slip(loads) + self.interaction @ loads
        secant = curve.forces[-1] / curve.slips[-1]
        state = Sharing(curve.force, curve.stiffness, secant, self.interaction, cap.modes).solve(load * cap.demand)
        # Added flexibility acts only on the part of the loads that statics leaves open.
        by_statics = cap.modes @ cap.demand * load / len(cap.modes)
        return state.forces, state.settlements - self.interaction.added_flexibility * by_statics

    def solve(self, load: float) -> Solution:
        """The answer at one load on the cap."""
        cap = self.cap
        cap.require(load)
        loads, settlements = self._share(load)
        mean, shares = load / len(loads), np.array(CURVE_SHARES)
        values = cap.values(loads, settlements) | {
            "capacity": cap.capacity,
            "single_pile_settlement": float(self.curve.slip(np.array(mean))),
            "single_pile_curve": self.curve.slip(shares * np.where(shares > 0, cap.compression, cap.tension)),
            **self.elastic.values(),
        }
        return Solution(
            float(load),
            values,
            self.transfer.profiles(mean) if self.transfer else {},
            {"interaction": self.elastic.table()},
            cap.notes(loads) + [STIFF_SPRINGS] * bool(self.interaction.added_flexibility),
            cap.imbalance(load, loads),
        )


def approximate_hybrid(case: PileGroup, load: float) -> Solution:
    """A pile group by the approximate hybrid method. For several loads, keep one `ApproximateHybrid(case)`.

    >>> import cases
    >>> round(1000 * approximate_hybrid(cases.example("nine-pile-group"), 3000).values["settlement"])
    31
    """
    return ApproximateHybrid(case).solve(load)
