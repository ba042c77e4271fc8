"""Whole commands: a lateral run with and without the continuum, a sweep on two workers, and the start alone."""

import json
import shutil
import sys
import sysconfig
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.harness import Race, race, run

PILECHECK = str(Path(sysconfig.get_path("scripts"), "pilecheck"))
LATERAL_CASES = "pile-beside-fill", "steel-tube-in-sand"
SWEEP = "sweep cushioned-pile-field-test --vary cell.spacing=0.4:1:12 --vary cushion.thickness=0.05:0.5:10"


def _sweep(folder: str) -> Race:
    def on(workers: int) -> None:
        shutil.rmtree(out := Path(folder, f"sweep-{workers}"), ignore_errors=True)  # or it would resume
        run(PILECHECK, *SWEEP.split(), f"--workers={workers}", "--out", out)

    turns = race(lambda: on(2), lambda: on(1))
    table, same = (Path(folder, f"sweep-{workers}", "sweep.csv").read_bytes() for workers in (1, 2))
    assert table == same and b"failed" not in table
    return Race("sweep of 120 axisymmetric cases on 2 workers, whole command", "1 worker", turns, 1.7, "same table")


def _lateral(name: str, folder: str) -> Race:
    command, out = (PILECHECK, "run", name, "--out"), Path(folder, name)
    turns = race(lambda: run(*command, out), lambda: run(*command, f"{out}-beam", "--methods=zhu2013,fe-1d"), 7)
    imbalance = json.loads((out / "results.json").read_bytes())["results"]["fe-axisymmetric"][-1]["imbalance"]
    assert imbalance < 1e-8
    peer = "the same without the continuum"
    return Race(f"`{name}`, whole command", peer, turns, 1 / 2, f"balances to {imbalance:.0e}")


def rows() -> Iterator[Race]:
    with tempfile.TemporaryDirectory() as folder:
        yield from (_lateral(name, folder) for name in LATERAL_CASES)
        yield _sweep(folder)
    turns = race(lambda: run(PILECHECK, "--help"), lambda: run(sys.executable, "-c", "import scipy.linalg"), 21)
    yield Race("`pilecheck --help`", '`python -c "import scipy.linalg"`', turns, 1, "nothing to compare")
