"""`shen2003` against a general boundary value solver, and the growth of the two-column model."""

from collections.abc import Iterator

import numpy as np
from scipy.integrate import solve_bvp

import analytic
import cases
import fem
from benchmarks.harness import Growth, Race, best_time, race
from cases.arrays import Array

LOAD = 146.0


def _by_collocation(case: cases.CompositeGround) -> float:
    """The head stress, with slip in limit slips and stress in raft pressures, which suits the solver's tolerance."""
    m, pile, layer, cushion = case.replacement_ratio, case.pile, case.layers[0], case.cushion
    assert layer.shaft is not None
    slip, shed = layer.shaft.limit_slip, layer.shaft.adhesion * pile.perimeter / pile.section_area / LOAD
    soil, tip = layer.column_modulus, case.tip_stiffness

    def slopes(_: Array, state: Array) -> Array:
        strain = (1 - m * state[1]) / (1 - m) / soil - state[1] / pile.modulus
        return np.array([strain * LOAD / slip, -shed * state[0].clip(-1, 1)])

    def ends(top: Array, bottom: Array) -> Array:
        squeeze = (top[1] - 1) / (1 - m) * cushion.thickness / cushion.modulus
        return np.array([top[0] + squeeze * LOAD / slip, bottom[0] - bottom[1] * LOAD / tip / slip])

    depth = np.linspace(0, pile.length, 11)
    guess = np.array([2 * depth / pile.length - 1, np.full(11, 5.0)])
    answer = solve_bvp(slopes, ends, depth, guess, tol=1e-6, max_nodes=100_000)
    assert answer.success
    return float(answer.y[1, 0] * LOAD)


def rows() -> Iterator[Race | Growth]:
    case = cases.example("cushioned-pile-field-test")
    assert isinstance(case, cases.CompositeGround)
    gap = abs(analytic.shen2003(case, LOAD).values["pile_head_stress"] / _by_collocation(case) - 1)
    assert gap < 1e-6
    turns = race(lambda: analytic.shen2003(case, LOAD), lambda: _by_collocation(case), 21, 10)
    yield Race("`shen2003`, one load, with profiles", "`solve_bvp` at 1e-6", turns, 20, f"head stress, {gap:.0e}")

    longer = [case.replace({"pile.length": length, "layers[0].thickness": length}) for length in (19, 190)]
    small, large = (len(fem.CompositeColumns(each, 3).size) for each in longer)
    quick, slow = (best_time(lambda: fem.CompositeColumns(each, 3).solve(LOAD)) for each in longer)  # noqa: B023
    yield Growth("composite `fe-1d`, elements", (small, large), (quick, slow), 1.1)
