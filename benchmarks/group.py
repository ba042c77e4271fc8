"""10,000 irregularly placed piles under a rigid cap, at half of capacity, against one dense solve of that size."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from scipy import linalg

import cases
from analytic.group.approximate import ApproximateHybrid
from analytic.group.layered import Layered
from benchmarks.harness import Growth, Race, best_time, peak_memory
from cases.results.solution import Solution

PILES = 10_000
LAYERS = {
    "layers": [
        {"thickness": thickness, "modulus": modulus, "shaft": {"law": "hyperbolic", "limit_stress": stress}}
        for thickness, modulus, stress in ((7, 6e3, 20), (8, 4e4, 60), (20, 1.5e4, 40))
    ],
    "ground": {"rigid_base": 35},
}


def dense_solve(size: int) -> Callable[[], object]:
    """One solve of a random matrix."""
    matrix = np.random.default_rng(0).random((size, size))
    return lambda: linalg.solve(matrix, matrix[0])


def field(count: int) -> dict:
    """The paper's piles and soil, scattered over a field: a grid at 4 diameters, thinned and shaken by up to one."""
    random, side = np.random.default_rng(0), int(np.ceil(np.sqrt(1.25 * count)))
    places = 1.6 * np.indices((side, side)).reshape(2, -1).T[random.permutation(side**2)[:count]]
    group = {"positions": (places + random.uniform(-0.4, 0.4, places.shape)).tolist()}
    return cases.example("nine-pile-group").to_data() | {"group": group, "observations": []}


def _solve(data: dict, method: Any = ApproximateHybrid) -> tuple[Any, Solution]:
    """Everything from plain data on: validation, the curve, the boundary elements, the matrix and the iteration."""
    model = method(cases.from_dict(data))
    return model, model.solve(model.cap.capacity / 2)


def _check(data: dict) -> str:
    """Put the answer back into the method's equations, with α from its spline and not from the solver's matrix."""
    model, solution = _solve(data)
    points, loads, settlements = model.cap.points, solution.values["pile_loads"], solution.values["pile_settlements"]
    own = settlements.copy()
    for pile, point in enumerate(points):
        distances = np.delete(np.hypot(*(points - point).T), pile)
        own[pile] -= model.elastic.unit_settlement * model.elastic.factor(distances) @ np.delete(loads, pile)
    yielded = loads >= model.cap.compression * (1 - 1e-12)
    gaps = np.where(yielded, np.minimum(own - model.curve.slips[-1], 0), own - model.curve.slip(loads))
    gap = np.abs(gaps).max() / settlements.mean()
    moments = np.abs(loads @ points).max() / (solution.load * points.std())
    assert gap < 1e-6 and moments < 1e-8 and abs(loads.sum() / solution.load - 1) < 1e-8
    assert not model.interaction.added_flexibility
    return f"every pile's equation holds to {gap:.0e}, with {yielded.sum():,} piles at their limit"


def rows() -> Iterator[Race | Growth]:
    large, small = field(PILES), field(PILES // 10)
    agreement = _check(large)
    _check(small)
    ours, tenth, memory = best_time(lambda: _solve(large), 3), best_time(lambda: _solve(small)), peak_memory()
    site = large | LAYERS
    layered, solution = best_time(lambda: _solve(site, Layered), 3), _solve(site, Layered)[1]
    assert solution.imbalance < 1e-8
    layered_memory, theirs = peak_memory(), dense_solve(PILES)
    work = f"{PILES:,} irregular piles, rigid cap, half of capacity, set-up included"
    peer = "one scipy.linalg.solve of that size"
    yield Race(work, peer, ours, theirs, 1, agreement, memory, 1.5)
    balance = f"equilibrium to {solution.imbalance:.0e}"
    yield Race("the same by layered, in three layers", peer, layered, theirs, 1, balance, layered_memory, 1.5)
    yield Growth("approximate-hybrid, piles", (PILES // 10, PILES), (tenth, ours), 2)
