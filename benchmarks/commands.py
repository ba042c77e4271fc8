"""Whole commands: a lateral run with and without the continuum, a sweep on two workers, and the start alone."""

import json
import subprocess
import sys
import sysconfig
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.harness import Race, best_time

PILECHECK = str(Path(sysconfig.get_path("scripts"), "pilecheck"))
SWEEP = "sweep cushioned-pile-field-test --vary cell.spacing=0.4:1:12 --vary cushion.thickness=0.05:0.5:10"


def run(*command: str) -> None:
    subprocess.run(command, check=True, capture_output=True)


def _sweep(workers: int) -> tuple[float, bytes]:
    with tempfile.TemporaryDirectory() as folder:
        seconds = best_time(lambda: run(PILECHECK, *SWEEP.split(), f"--workers={workers}", f"--out={folder}"), 1)
        return seconds, Path(folder, "sweep.csv").read_bytes()


def _lateral(name: str) -> Race:
    with tempfile.TemporaryDirectory() as folder:
        command = PILECHECK, "run", name, f"--out={folder}"
        theirs = best_time(lambda: run(*command, "--methods=zhu2013,fe-1d"), 3)
        ours = best_time(lambda: run(*command), 3)
        imbalance = json.loads(Path(folder, "results.json").read_bytes())["results"]["fe-axisymmetric"][-1]["imbalance"]
    assert imbalance < 1e-8
    return Race(
        f"`{name}`, whole command",
        "the same without the continuum",
        ours,
        theirs,
        1 / 2,
        f"balances to {imbalance:.0e}",
    )


def rows() -> Iterator[Race]:
    yield from map(_lateral, ("pile-beside-fill", "steel-tube-in-sand"))

    (alone, table), (together, same) = _sweep(1), _sweep(2)
    assert table == same
    assert b"failed" not in table
    yield Race(
        "sweep of 120 axisymmetric cases, 2 workers, whole command", "1 worker", together, alone, 1.7, "same table"
    )

    ours = best_time(lambda: run(PILECHECK, "--help"), 20)
    theirs = best_time(lambda: run(sys.executable, "-c", "import scipy.linalg"), 20)
    yield Race("`pilecheck --help`", '`python -c "import scipy.linalg"`', ours, theirs, 1, "nothing to compare")
