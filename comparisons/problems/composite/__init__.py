"""Composite ground: its methods, its checks and its views."""

from collections.abc import Iterator, Sequence

from cases.composite.case import PROFILES, CompositeGround
from cases.results.solution import Solution
from comparisons.problem import Pairing, Problem
from comparisons.problems.composite.findings import findings
from comparisons.problems.composite.ladder import FAMILY
from comparisons.problems.composite.methods import METHODS, formula_of
from comparisons.problems.composite.scenes import scenes
from comparisons.problems.composite.section import section, shade_slip
from comparisons.problems.composite.waterfall import waterfalls

_HEADLINE = ("settlement", "pile_head_stress", "soil_surface_stress")
_COLUMN_VALUES = (
    *_HEADLINE,
    "stress_ratio",
    "neutral_depth",
    "head_penetration",
    "tip_penetration",
    "reinforced_zone_compression",
    "substratum_settlement",
)


def _pairings(case: CompositeGround, names: Sequence[str]) -> Iterator[Pairing]:
    formula = formula_of(case)
    for reference in "fe-1d", f"{FAMILY}/paper":
        yield Pairing("verification", formula, reference, (*_COLUMN_VALUES, *PROFILES))
    reason = "the formula holds the shaft's stiffness constant over each elastic branch"
    yield Pairing("model", formula, "fe-1d/local", _HEADLINE, reason=reason)
    reason = "the code smears the piles into the soil, has no cushion, and applies an empirical factor"
    # The code sums the listed soil only, so it cannot be held against a settlement with an S2 from elsewhere.
    like_for_like = case.has_substratum or case.substratum is None
    summed = ("settlement", "reinforced_zone_compression") if like_for_like else ("reinforced_zone_compression",)
    yield Pairing("model", "jgj79", "fe-1d", summed, reason=reason)
    if any(name.startswith(f"{FAMILY}/") and name != f"{FAMILY}/paper" for name in names):
        yield Pairing("model", "jgj79", FAMILY, summed, reason=reason)
        reason = "the continuum drops assumptions that the formula makes; the ladder shows what each one costs"
        yield Pairing("model", formula, FAMILY, (*_HEADLINE, "reinforced_zone_compression"), reason=reason)


def _floor(case: CompositeGround, name: str, reference: Solution) -> float:
    """A penetration or the neutral depth may be near zero. They are then judged on 1% of their natural size."""
    if name.endswith("_penetration"):
        return 0.01 * max(abs(reference.values.get(f"{end}_penetration") or 0.0) for end in ("head", "tip"))
    return 0.01 * case.pile.length if name == "neutral_depth" else 0.0


PROBLEM = Problem(
    methods=METHODS,
    pairings=_pairings,
    headline=_HEADLINE,
    published_tolerance=0.006,
    section=section,
    floor=_floor,
    findings=findings,
    charts=waterfalls,
    shade=shade_slip,
    scenes=scenes,
)
