"""A rigid cap on 50 piles under 20 load cases of six components, against OpenSeesPy."""

from collections.abc import Iterator
from functools import partial
from typing import Any
from unittest import mock

import numpy as np

import cases
from analytic import Frame
from analytic.group.frame import axial
from benchmarks import frame_opensees as opensees
from benchmarks.harness import Race, race
from cases.arrays import Array
from cases.results.solution import Solution

ROWS, COLUMNS, LOADS, SPACING = 10, 5, 20, 2.4
MESHES = {"leanest model": np.append(np.linspace(0, 10, 14), 20), "a node every 0.5 m": np.linspace(0, 20, 41)}
"""In metres along a pile. The first has the fewest nodes that keep the sway and the heads' forces within 1%."""


def pier(rows: int, columns: int, shares: Array) -> Any:
    """The bundled pier's piles and ground on a larger grid, whose two outer columns are raked.

    Each row of `shares` is a load case, with six numbers from −1 to 1.
    """
    rakes, count = np.zeros((rows, columns, 2)), rows * columns
    rakes[:, 0, 0], rakes[:, -1, 0], arm = -0.2, 0.2, SPACING * np.sqrt(count / 12)
    loads = count * (shares * [200, 110, 110, 200 * arm, 200 * arm, 60 * arm] + [800, 0, 0, 0, 0, 0])
    names = "load", "force_x", "force_y", "moment_x", "moment_y", "torsion"
    changes = {
        "group.grid": {"rows": rows, "columns": columns, "spacing": SPACING},
        "group.rakes": rakes.reshape(-1, 2).tolist(),
        "load_cases": [dict(zip(names, row, strict=True)) for row in loads.tolist()],
    }
    return cases.example("bridge-pier").replace(changes)


def _ours(case: Any, frame: Frame | None) -> list[Solution]:
    """The whole answers, with profiles and stiffness tables. Without a `frame`, its axial curves and factors too."""
    return list(map((frame or Frame(case)).solve, case.loads))


def _theirs(models: list[list[opensees.Command]], nodes: int) -> list[tuple[Array, Array]]:
    return [opensees.solve(model, range(1, ROWS * COLUMNS * nodes, nodes)) for model in models]


def _agreement(ours: list[Solution], theirs: list[tuple[Array, Array]]) -> str:
    """The worst gap in any load case, as a share of that quantity's largest value in all of them."""
    cap, heads = (np.array(each).T for each in zip(*theirs, strict=True))
    found = {
        ("sway_x", "sway_y"): cap[:2],
        ("settlement",): cap[2],
        ("tilt_x", "tilt_y"): [-cap[4], cap[3]],
        ("pile_loads",): heads[0],
        ("pile_shears",): np.hypot(*heads[1:3]),
        ("pile_moments",): np.hypot(*heads[4:]),
        ("twist",): cap[5],
    }
    gaps = []
    for names, values in found.items():
        wanted = np.array([np.transpose([each.values[name] for each in ours]) for name in names])
        gaps.append(np.abs(wanted - values).max() / np.abs(wanted).max())
    *others, twist = gaps
    assert max(others) < 0.012 and twist < 0.025, f"the answers differ by {gaps}"
    return f"the cap's twist to {twist:.1%}, its other movements and the heads' forces to {max(others):.1%}"


def rows() -> Iterator[Race]:
    """The peer is handed our axial curves, and its piles do not settle each other.

    Ours are timed with that interaction, and compared without it.
    """
    case = pier(ROWS, COLUMNS, np.random.default_rng(0).uniform(-1, 1, (LOADS, 6)))
    with mock.patch.object(axial, "_between", return_value=0.0):
        apart = Frame(case)
    answers, work = list(map(apart.solve, case.loads)), f"{ROWS * COLUMNS} piles and {LOADS} load cases by `frame`"
    for name, places in MESHES.items():
        theirs = partial(_theirs, [list(opensees.model(apart, places, load)) for load in case.loads], len(places))
        agreement = _agreement(answers, theirs())
        for start, frame in ("given the axial curves", Frame(case)), ("set-up included", None):
            turns = race(partial(_ours, case, frame), theirs, 5)
            yield Race(f"{work}, {start}", f"OpenSeesPy, {name}", turns, 3, agreement)
