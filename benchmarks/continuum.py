"""The continuum group: 2,000 piles on the finest of its three meshes, against one dense solve of 15,000 unknowns."""

from collections.abc import Iterator

import numpy as np

import cases
from analytic import layered
from benchmarks.group import LAYERS, dense_solve, field
from benchmarks.harness import Race, peak_memory, race
from fem import CoupledPiles

PILES, UNKNOWNS = 2_000, 15_000


def rows() -> Iterator[Race]:
    case = cases.from_dict(field(PILES) | LAYERS)
    load = case.cap().capacity / 2
    solution, memory = CoupledPiles(case, 2).solve(load), peak_memory()
    gap = layered(case, load).values["settlement"] / solution.values["settlement"] - 1
    assert solution.imbalance < 1e-8 and np.abs(gap) < 0.12
    work = f"{PILES:,} irregular piles in three layers by fe-axisymmetric, finest mesh, set-up included"
    agreement = f"equilibrium to {solution.imbalance:.0e}; layered is {gap:+.1%} in settlement"
    peer = f"one scipy.linalg.solve of {UNKNOWNS:,} unknowns"
    yield Race(
        work, peer, race(lambda: CoupledPiles(case, 2).solve(load), dense_solve(UNKNOWNS)), 1, agreement, memory, 2
    )
