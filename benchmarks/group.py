"""Irregular piles under a rigid cap at half of capacity: 100,000 against 10,000, and those against a dense solve."""

import json
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any
from unittest import mock

import numpy as np
from scipy import linalg

import cases
from analytic.group.approximate import ApproximateHybrid
from analytic.group.layered import Layered
from analytic.group.summing import interaction
from benchmarks.commands import PILECHECK
from benchmarks.harness import Growth, Race, best_time, peak_memory, race, run
from cases.results.solution import Solution

PILES, CHECKED = 10_000, 1_000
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


def _check(data: dict, method: Any) -> str:
    """Put some of the answer back into the method's equations, summed pair by pair with α from its spline."""
    model, solution = _solve(data, method)
    points, loads, settlements = model.cap.points, solution.values["pile_loads"], solution.values["pile_settlements"]
    piles = np.random.default_rng(0).permutation(len(points))[:CHECKED]
    own, curve = settlements[piles], model.curves[0]
    for row, pile in enumerate(piles):
        distances = np.delete(np.hypot(*(points - points[pile]).T), pile)
        own[row] -= model.elastic.unit_settlement * model.elastic.factor(distances) @ np.delete(loads, pile)
    gap = np.abs(curve.force(own) - loads[piles]).max() / loads.mean()
    assert gap < 1e-4 and solution.imbalance < 1e-8 and not model.interaction.added_flexibility
    return f"pile loads to {gap:.0e} of their mean"


def _on_grids(data: dict, method: Any) -> None:
    with mock.patch.object(interaction, "MOST_DIRECT", 0):
        _solve(data, method)


def _whole_command(data: dict, theirs: Callable[[], object]) -> Race:
    """With its start, its load curve and its report."""
    with tempfile.TemporaryDirectory() as folder:
        case, file, out = cases.from_dict(data), Path(folder, "field.toml"), Path(folder, "out")
        assert isinstance(case, cases.PileGroup)
        file.write_text(cases.dumps(case.replace({"loads": [case.cap().capacity / 2]})), encoding="utf-8")
        turns = race(lambda: run(PILECHECK, "run", file, "--methods=approximate-hybrid", "--out", out), theirs)
        stored = json.loads((out / "results.json").read_bytes())
    imbalance = stored["results"]["approximate-hybrid"][0]["imbalance"]
    assert imbalance < 1e-8 and stored["curves"]
    work = f"{PILES:,} piles by `approximate-hybrid`, whole command"
    return Race(work, "one `scipy.linalg.solve`", turns, 1 / 1.5, f"balances to {imbalance:.0e}")


def rows() -> Iterator[Race | Growth]:
    """The largest groups come first, since they take less memory than the direct sum."""
    methods = {"`approximate-hybrid`": (ApproximateHybrid, {}), "`layered`, in three layers": (Layered, LAYERS)}
    large, usual, small = field(10 * PILES), field(PILES), field(PILES // 10)
    agreements = {name: _check(large | site, method) for name, (method, site) in methods.items()}
    memory = peak_memory()
    for name, (method, site) in methods.items():
        work, ours = f"{10 * PILES:,} piles by {name}", partial(_solve, large | site, method)
        for peer, solve in (f"our {PILES:,}, made to use grids", _on_grids), (f"our {PILES:,}", _solve):
            yield Race(
                work, peer, race(ours, partial(solve, usual | site, method), 5), 1 / 15, agreements[name], memory, 3
            )
    memory, theirs = peak_memory(), dense_solve(PILES)
    for name, (method, site) in methods.items():
        turns, agreement = race(partial(_solve, usual | site, method), theirs), _check(usual | site, method)
        yield Race(f"{PILES:,} piles by {name}", "one `scipy.linalg.solve`", turns, 1, agreement, memory, 1.5)
    yield _whole_command(usual, theirs)
    times = best_time(lambda: _solve(small)), best_time(lambda: _solve(usual), 3)
    yield Growth("approximate-hybrid, piles", (PILES // 10, PILES), times, 2)
