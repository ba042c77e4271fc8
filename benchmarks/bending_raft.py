"""400 piles under a raft that bends, against the same under a rigid one."""

from collections.abc import Iterator
from typing import Any

import cases
from benchmarks.harness import Race, peak_memory, race
from cases.results.solution import Solution
from fem import CoupledPiles

_COLUMNS = [[x, y, 0.8, 1] for x in range(-21, 22, 7) for y in range(-21, 22, 7)]
_RIGID = {"group.grid": {"rows": 20, "columns": 20, "spacing": 2.4}, "loads": [450_000], "raft.columns": _COLUMNS}
_RIGID |= {"raft.width": 48, "raft.length": 48}


def _series(case: Any) -> list[Solution]:
    """As in a run: three meshes, of which the finest gives the ground's field and any springs for export."""
    return [CoupledPiles(case, level, field=level == 2).solve(case.loads[0]) for level in range(3)]


def rows() -> Iterator[Race]:
    rigid, found = cases.example("piled-raft").replace(_RIGID), list[Solution]()
    bending = rigid.replace({"raft.thickness": 1.2, "raft.modulus": "30 GPa"})
    turns = race(lambda: found.extend(_series(bending)), lambda: _series(rigid), 2)
    imbalance = found[-1].imbalance or 0.0
    assert imbalance < 1e-8 and "pile-springs" in found[-1].tables
    work = "400 piles under a raft that bends, three meshes, set-up included"
    yield Race(work, "a rigid raft", turns, 1 / 2, f"balances to {imbalance:.0e}", peak_memory(), 2)
