"""The whole command on a raft of 375 cushioned piles, against the same without `fe-raft`."""

import json
import resource
import tempfile
from collections.abc import Iterator
from pathlib import Path

import cases
from benchmarks.commands import PILECHECK
from benchmarks.harness import Race, peak_memory, race, run

CELL_METHODS = "shen2003,jgj79,fe-1d,fe-axisymmetric"
SITE = {"raft": {"width": 24, "length": 40}, "pile.length": 12, "ground.rigid_base": 20, "loads": [120, 240]}


def rows() -> Iterator[Race]:
    with tempfile.TemporaryDirectory() as folder:
        case, out = Path(folder, "raft.toml"), Path(folder, "out")
        case.write_text(cases.dumps(cases.example("raft-on-cushioned-piles").replace(SITE)), encoding="utf-8")
        command = PILECHECK, "run", case, "--out"
        turns = race(lambda: run(*command, out), lambda: run(*command, f"{out}-cell", f"--methods={CELL_METHODS}"))
        result = json.loads((out / "results.json").read_bytes())["results"]["fe-raft"][-1]
    assert len(result["values"]["pile_loads"]) == 375 and result["imbalance"] < 1e-8
    work, agreement = "375 cushioned piles at two loads, whole command", f"balances to {result['imbalance']:.0e}"
    yield Race(work, "the same without fe-raft", turns, 1 / 3, agreement, peak_memory(resource.RUSAGE_CHILDREN), 2)
