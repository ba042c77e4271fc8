"""Whole commands and a fit against release 0.2.0, which is taken from git and runs on the same libraries."""

import io
import json
import os
import sys
import tarfile
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

import cases
from benchmarks.harness import Race, compile_packages, is_quick, race, run, take_turns

RELEASE, PEER = "c0ca553", "release 0.2.0"
ROOT = Path(__file__).parents[1]
GROUPS = {"nine-pile-group": "hybrid", "column-on-layered-ground": "hybrid", "piled-raft": "fe-axisymmetric/single"}
"""Each case, and a method in it that no correction has moved since the release."""
FIT = """
import json, time
import pilecheck

case, fit, start = pilecheck.example("shenton-273-1500"), pilecheck.fit, time.perf_counter()
found = fit(case, {"layers[0].friction_angle": (30, 55), "layers[0].lateral.subgrade_modulus": "10:1000 MN/m^3"})
print(json.dumps([time.perf_counter() - start, list(found.values.values())]))
"""
"""The script that each side runs."""


def _python(root: Path, *arguments: str | Path) -> bytes:
    """Python on the packages in `root`."""
    return run(sys.executable, "-P", *arguments, env=os.environ | {"PYTHONPATH": str(root)})


def _first_values(folder: Path, method: str) -> list[float]:
    results = json.loads((folder / "results.json").read_bytes())["results"][method]
    return [next(iter(result["values"].values())) for result in results]


def _command(
    work: str, words: list[str], release: Path, target: float, count: int, method: str, case: str = ""
) -> Race:
    """The first value of a `method` must agree at every load, in the folder of any `case`."""
    outs = {root: Path(tempfile.mkdtemp(dir=release)) for root in (ROOT, release)}
    ours, theirs = (partial(_python, root, "-m", "pilecheck", *words, "--out", out) for root, out in outs.items())
    turns = race(ours, theirs, 1 if is_quick() else count)
    gap = np.abs(np.divide(*(_first_values(out / case, method) for out in outs.values())) - 1).max()
    assert gap < 1e-6, f"{work}: {method} differs by {gap:.0e}"
    return Race(work, PEER, turns, target, f"`{method}` to {gap:.0e}")


def _fit(release: Path) -> Race:
    answers = {}

    def seconds(root: Path) -> float:
        taken, answers[root] = json.loads(_python(root, "-c", FIT))
        return float(taken)

    turns = take_turns(partial(seconds, ROOT), partial(seconds, release), 1 if is_quick() else 3)
    gap = np.abs(np.divide(answers[ROOT], answers[release]) - 1).max()
    assert gap < 1e-4, f"the fitted values differ by {gap:.0e}"
    return Race("a lateral fit to 19 readings", PEER, turns, 5, f"fitted values to {gap:.0e}")


def _many_load_cases(release: Path) -> Race:
    """The bundled column's piles and ground on a grid of 10 by 5, under seeded forces and moments."""
    forces = np.random.default_rng(0).uniform([20e3, -15e3, -30e3], [45e3, 15e3, 30e3], (500, 3)).round().tolist()
    rows = [{"name": f"C{n}", "load": p, "moment_x": x, "moment_y": y} for n, (p, x, y) in enumerate(forces, 1)]
    changes = {"group.grid": {"rows": 5, "columns": 10, "spacing": 1.8}, "load_cases": rows}
    file = release / "many.toml"
    file.write_text(cases.dumps(cases.example("column-on-layered-ground").replace(changes)), encoding="utf-8")
    return _command("500 load cases on 50 piles, whole command", ["run", str(file)], release, 5, 1, "hybrid")


def rows() -> Iterator[Race]:
    with tempfile.TemporaryDirectory() as folder:
        with tarfile.open(fileobj=io.BytesIO(run("git", "archive", RELEASE, cwd=ROOT))) as archive:
            archive.extractall(release := Path(folder))
        compile_packages(release)
        for name, method in GROUPS.items():
            yield _command(f"`run {name}`", ["run", name], release, 2, 5, method)
        yield _fit(release)
        yield _command("`reproduce`", ["reproduce"], release, 1, 3, "zhu2013", "pile-beside-fill")
        if not is_quick():
            yield _many_load_cases(release)
