"""500 piles that bend in the continuum, on three meshes at once: the memory, and the time against a quarter as many."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from benchmarks.frame import pier
from benchmarks.harness import Race, peak_memory, race
from cases.results.solution import Solution
from fem import FrameInGround

_PUSHED = np.array([[-0.25, -0.7, 1.0, 0.5, -0.3, 0.8]])
"""One load case, under which the clay yields beside the piles."""


def _series(case: Any) -> list[Solution]:
    """As in a run, all three meshes are held together, and the finest gives the cap's stiffness tables too."""
    models = [FrameInGround(case, level, stiffness=level == 2) for level in range(3)]
    return [model.solve(case.loads[0]) for model in models]


def rows() -> Iterator[Race]:
    """Each takes minutes, so there is one turn."""
    large, small, found = pier(25, 20, _PUSHED), pier(25, 5, _PUSHED), list[Solution]()
    turns = race(lambda: found.extend(_series(large)), lambda: _series(small), 1)
    _, coarser, finest = found
    gap = abs(coarser.values["sway"] / finest.values["sway"] - 1)
    assert finest.imbalance < 1e-8 and gap < 0.01 and "secant-stiffness" in finest.tables
    agreement = f"equilibrium to {finest.imbalance:.0e}; the last two meshes' sways to {gap:.0e}"
    work = "500 piles that bend by fe-axisymmetric, three meshes, set-up included"
    yield Race(work, "our 125", turns, 1 / 16, agreement, peak_memory(), 2)
