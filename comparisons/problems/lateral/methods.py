"""The methods for a lateral pile."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from analytic.lateral.passive_pile import zhu2013
from cases.arrays import Array
from cases.lateral.case import LateralPile
from cases.lateral.winkler import WinklerBeam
from cases.results.solution import Solution
from comparisons.checking.problem import Method, Refinement
from fem.lateral.beam import LateralBeam

LOAD_PROFILES = ("surcharge_stress", "passive_load")

_LIMITS = (
    "The soil is a bed of independent springs, and the pile stays elastic and turns little. Cracking and plastic "
    "hinges are not modelled, so check the moment against the section's capacity.",
    "The load is raised once. A cyclic p-y curve is an envelope, not a history.",
    "The passive load takes the piles as rigid and the soil between them as fully plastic. It does not fall as the "
    "pile moves, and it says nothing of consolidation, creep or the stability of the fill.",
)


def curve_table(case: LateralPile) -> dict[str, Array]:
    """The p-y curves with their multipliers: at every tenth of the pile, and on both sides of each boundary."""
    beam = WinklerBeam(case)
    edges = beam.boundaries[beam.boundaries >= 0]
    tenths = np.linspace(0, case.pile.length, 11)
    apart = np.abs(tenths[:, None] - edges).min(axis=1) > 1e-3 * case.pile.length
    depth = np.sort(np.concatenate([tenths[apart], edges, edges[edges < edges[-1]]]))[
        0 if case.pile.free_length else 1 :
    ]
    springs = beam.springs(depth)
    reach = np.where(np.isfinite(springs.yield_displacement), springs.yield_displacement, 0.01 * case.pile.diameter)
    y = np.outer([0, 0.001, 0.01, 0.03, 0.06, *np.arange(1, 11) / 10, 1.5, 2, 3, 4, 5, 6], reach)
    p, kept = np.array([springs.respond(row)[0] for row in y]), beam.embedded(depth) > 0
    return {"depth [m]": depth[kept].repeat(len(y)), "y [m]": y.T[kept].ravel(), "p [kN/m]": p.T[kept].ravel()}


def _with_curves(case: LateralPile, solve: Callable[[float], Solution]) -> Callable[[float], Solution]:
    """The curves are the same at every load, so only the first one's answer carries them."""

    def solver(load: float) -> Solution:
        solution = solve(load)
        if load != min(case.loads):
            return solution
        return replace(solution, tables={**solution.tables, "p-y-curves": curve_table(case)})

    return solver


METHODS = (
    Method(
        "zhu2013",
        "Transfer matrices for a beam on yielding springs with P-Δ, under a closed-form surcharge stress and arching.",
        lambda case, setting: _with_curves(case, partial(zhu2013, case)),
        limits=_LIMITS,
        citation="Zhu Mingxing, Gong Weiming, He Xiaoyuan and Xu Guoping (2013). Semi-analytical solution to "
        "deformation and internal force of passive piles under surcharge loads considering soil arching effect. "
        "In Chinese.",
    ),
    Method(
        "fe-1d",
        "Hermite beams on the same springs. Its passive load comes from quadrature of the point-load formula and "
        "numerical integration of the arching equations.",
        lambda case, setting: _with_curves(case, LateralBeam(case, setting.level).solve),
        Refinement(order=4, finest=5),
    ),
)
