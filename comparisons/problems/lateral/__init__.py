"""Passive and laterally loaded piles: their methods, their checks and their views."""

from collections.abc import Iterator, Sequence

from cases.lateral.case import PROFILES, VALUES, LateralPile
from comparisons.problem import Pairing, Problem
from comparisons.problems.lateral.findings import findings
from comparisons.problems.lateral.floors import floor
from comparisons.problems.lateral.methods import LOAD_PROFILES, METHODS
from comparisons.problems.lateral.plots import charts, shade
from comparisons.problems.lateral.scenes import scenes
from comparisons.problems.lateral.section import section

LOAD_TOLERANCE = 1e-5
"""The passive load has no mesh behind it on either side, so it is held to more digits than the pile."""


def _pairings(case: LateralPile, names: Sequence[str]) -> Iterator[Pairing]:
    pile = [name for name in (*VALUES, *PROFILES) if name not in LOAD_PROFILES]
    yield Pairing("verification", "zhu2013", "fe-1d", pile)
    yield Pairing("verification", "zhu2013", "fe-1d", LOAD_PROFILES, LOAD_TOLERANCE)


PROBLEM = Problem(
    methods=METHODS,
    pairings=_pairings,
    headline=("head_displacement", "max_moment"),
    published_tolerance=0.01,
    section=section,
    floor=floor,
    findings=findings,
    charts=charts,
    shade=shade,
    scenes=scenes,
)
