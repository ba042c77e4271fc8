"""The p-y curves that a method used, as a table for the report."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from cases.arrays import Array
from cases.beams.winkler import WinklerBeam
from cases.lateral.case import LateralPile
from cases.results.solution import Solution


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


def with_curves(case: LateralPile, solve: Callable[[float], Solution]) -> Callable[[float], Solution]:
    """The curves are the same at every load, so only the first one's answer carries them."""

    def solver(load: float) -> Solution:
        solution = solve(load)
        if load != min(case.loads):
            return solution
        return replace(solution, tables={**solution.tables, "p-y-curves": curve_table(case)})

    return solver
