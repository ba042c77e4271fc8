"""The methods for composite ground."""

from collections.abc import Callable

import analytic
from cases.composite.case import CompositeGround
from comparisons.problem import Method, Refinement, per_load
from comparisons.problems.composite.ladder import RUNG_METHODS
from fem.composite.columns import CompositeColumns

_COLUMN_LIMITS = (
    "The raft is rigid and wide and the piles are evenly spaced, so one cell stands for all. Edge piles differ.",
    "Level planes in the soil stay plane, and the cushion acts as two separate springs.",
    "Soil, cushion and tip stay elastic. Only the shaft yields, so no bearing failure is foreseen.",
)


def formula_of(case: CompositeGround) -> str:
    """The closed form that belongs to a case's shaft law."""
    return "shen2003" if case.shaft_law == "bilinear" else "qi2009"


def _needs(law: str) -> Callable[[CompositeGround], str | None]:
    return lambda case: None if case.shaft_law == law else f'needs the "{law}" shaft law, not "{case.shaft_law}"'


METHODS = (
    Method(
        "shen2003",
        "Closed form for a pile column and a soil column, with constant limit friction.",
        per_load(analytic.shen2003),
        limits=_COLUMN_LIMITS,
        citation="Shen Wei, Chi Yuejun and Song Erxiang (2003). Settlement calculation of composite ground with rigid "
        "piles including pile-soil-cushion interaction. In Chinese.",
        unsuited=_needs("bilinear"),
    ),
    Method(
        "qi2009",
        "Closed form for a pile column and a soil column, with limit friction that follows effective stress.",
        per_load(analytic.qi2009),
        limits=(*_COLUMN_LIMITS, "Each elastic branch of the shaft has one stiffness, taken where it slips most."),
        citation="Qi Le et al. (2009), on shaft friction in composite ground whose piles penetrate the cushion and the "
        "substratum. In Chinese.",
        unsuited=_needs("effective-stress"),
    ),
    Method(
        "jgj79",
        "The design code's composite-modulus method, with its empirical factor ψs.",
        per_load(analytic.jgj79),
        limits=("It gives no load sharing and ignores the cushion. The sum stops at the last layer listed.",),
        citation="JGJ 79-2012, Technical code for ground treatment of buildings, 7.1.7 and 7.1.8, as commonly quoted.",
        unsuited=lambda case: None if case.jgj79 else "needs jgj79.composite_capacity and jgj79.natural_capacity",
    ),
    Method(
        "fe-1d",
        "Two bar columns on nonlinear springs: the formula's own idealisation, by finite elements.",
        lambda case, setting: CompositeColumns(case, setting.level).solve,
        Refinement(finest=6),
    ),
    Method(
        "fe-1d/local",
        "The same bars, with each spring's stiffness following the effective stress beside it.",
        lambda case, setting: CompositeColumns(case, setting.level, local_law=True).solve,
        Refinement(),
        unsuited=_needs("effective-stress"),
        main=False,
    ),
    *RUNG_METHODS,
)
