"""The methods for a pile group."""

from collections.abc import Callable
from functools import lru_cache

from analytic.group.approximate import ApproximateHybrid
from analytic.group.hybrid import Hybrid
from cases.group.case import NEEDS_SPRINGS, PileGroup
from cases.results.solution import Solution
from comparisons.checking.problem import Method, Refinement, Setting
from fem.group.bonded_pile import BondedPile
from fem.group.coupled import CoupledPiles, require_size
from fem.group.lone_pile import LonePile

FORMULA, HYBRID, BARS = "approximate-hybrid", "hybrid", "fe-1d"
COUPLED, BONDED = "fe-axisymmetric", "fe-axisymmetric/single"

_GROUP_LIMITS = (
    "The piles are equal and vertical, and carry axial force only. The cap is clear of the ground.",
    "The soil between the piles stays elastic, so the capacity leaves out block failure, and consolidation is ignored.",
)
_HALF_SPACE = "The interaction is that of a half-space. It misses a rigid base and any change of soil below the tips."

_bonded = lru_cache(maxsize=3)(BondedPile)
"""Two methods use the same three meshes."""


def _coupled(case: PileGroup, setting: Setting) -> Callable[[float], Solution]:
    require_size(case, setting.level)
    return CoupledPiles(case, setting.level, bonded=_bonded(case, setting.level)).solve


def _needs_springs(case: PileGroup) -> str | None:
    return None if case.has_springs else NEEDS_SPRINGS


METHODS = (
    Method(
        FORMULA,
        "One load-settlement curve for every pile, and Poulos's elastic interaction factors between them.",
        lambda case, setting: ApproximateHybrid(case).solve,
        limits=(*_GROUP_LIMITS, _HALF_SPACE),
        citation="Shen Biwen et al. (2003). Approximate hybrid method for computing the settlement of pile groups. "
        "In Chinese.",
    ),
    Method(
        HYBRID,
        "Every pile in segments on nonlinear springs, with Mindlin's solution between the segments of different piles.",
        lambda case, setting: Hybrid(case).solve,
        limits=(_HALF_SPACE, "It takes up to about 200 piles."),
        citation="Chow's hybrid method, as given by Shen Biwen et al. (2003).",
        unsuited=_needs_springs,
    ),
    Method(
        BARS,
        "One pile alone, as a bar on the same springs, under the mean pile load.",
        lambda case, setting: LonePile(case, setting.level).solve,
        Refinement(finest=6),
        limits=("It has no interaction, so it verifies the single-pile curve and not the group's settlement.",),
        unsuited=_needs_springs,
    ),
    Method(
        COUPLED,
        "Every pile as a bar on the same springs, coupled through an axisymmetric model of the layered ground.",
        _coupled,
        Refinement(),
        limits=(
            "It takes up to about 120 piles. A pile's own springs do not feel a rigid base; the interaction does.",
        ),
        unsuited=_needs_springs,
    ),
    Method(
        BONDED,
        "One elastic pile bonded to the layered ground, which gives Su, α and the ground's settlement for any group.",
        lambda case, setting: _bonded(case, setting.level).solve,
        Refinement(),
        main=False,
    ),
)
