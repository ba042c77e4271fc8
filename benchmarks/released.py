"""Plasticity and whole commands against release 0.1.0, which is taken from git and runs on the same libraries."""

import io
import json
import os
import sys
import tarfile
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import cases
from benchmarks.commands import LATERAL_CASES
from benchmarks.harness import Race, compile_packages, race, run, take_turns

RELEASE, PEER = "03a864c", "release 0.1.0"
ROOT = Path(__file__).parents[1]
PLASTIC_AGREEMENT = 0.02
"""The release's loosely balanced steps move its results by up to 1%, and its missing apex by as much again."""
PLASTICITY = """
import json, sys, time
import cases, comparisons

case, start = cases.load(sys.argv[1]), time.perf_counter()
comparison = comparisons.compare(case, "fe-axisymmetric/plasticity")
seconds, results = time.perf_counter() - start, comparison.results["fe-axisymmetric/plasticity"]
assert not comparison.failures and max(result.imbalance for result in results) < 1e-8
print(json.dumps([seconds, [[r.values["settlement"], r.values["pile_head_stress"]] for r in results]]))
"""
"""The script that each side runs."""


def _layer(thickness: float, modulus: float, weight: float, shaft: float, slip: float, c: float, phi: float) -> dict:
    soil = {"constrained_modulus": modulus, "unit_weight": weight, "cohesion": c, "friction_angle": phi}
    return soil | {"thickness": thickness, "shaft": {"law": "bilinear", "stiffness": shaft, "limit_slip": slip}}


TUTORIAL = {
    "problem": "composite-ground",
    "loads": [120, 240],
    "pile": {"diameter": 0.4, "length": 12, "modulus": 25e6},
    "cell": {"spacing": 1.6},
    "raft": {"width": 24, "length": 40},
    "cushion": {"thickness": 0.25, "modulus": 4e4},
    "layers": [
        _layer(4.5, 6e3, 18.5, 8e3, 0.004, 15, 18),
        _layer(6.5, 9.5e3, 19, 12e3, 0.004, 8, 26),
        _layer(9, 24e3, 20, 20e3, 0.0035, 1, 33),
    ],
}
"""The tutorial's site, with strengths that are usual for its clay, silt and sand."""


def _python(root: Path, *arguments: str | Path) -> bytes:
    """Python on the packages in `root`."""
    return run(sys.executable, "-P", *arguments, env=os.environ | {"PYTHONPATH": str(root)})


def _plasticity(work: str, data: dict[str, Any], release: Path) -> Race:
    file, answers = release / "case.toml", {}
    file.write_text(cases.dumps(cases.from_dict(data)), encoding="utf-8")

    def seconds(root: Path) -> float:
        taken, answers[root] = json.loads(_python(root, "-c", PLASTICITY, file))
        return float(taken)

    turns = take_turns(partial(seconds, ROOT), partial(seconds, release))
    gap = np.abs(np.divide(answers[ROOT], answers[release]) - 1).max()
    assert gap < PLASTIC_AGREEMENT, f"{work}: the answers differ by {gap:.1%}"
    return Race(f"plasticity on {work}, three meshes", PEER, turns, 5, f"settlement and head stress to {gap:.1%}")


def _command(work: str, words: str, release: Path, target: float, count: int, case: str = "") -> Race:
    """The formula's values must agree, in the folder of `case`. `python -m comparisons` is the command in both."""
    outs = {root: Path(tempfile.mkdtemp(dir=release)) for root in (ROOT, release)}
    ours, theirs = (partial(_python, root, "-m", "comparisons", *words.split(), "--out", outs[root]) for root in outs)
    turns = race(ours, theirs, count)
    stored = (json.loads((out / case / "results.json").read_bytes())["results"]["zhu2013"] for out in outs.values())
    gap = np.abs(np.divide(*([result["values"]["max_moment"] for result in each] for each in stored)) - 1).max()
    assert gap < 1e-6, f"{work}: the moments differ by {gap:.0e}"
    return Race(work, PEER, turns, target, f"largest moment to {gap:.0e}")


def rows() -> Iterator[Race]:
    with tempfile.TemporaryDirectory() as folder:
        with tarfile.open(fileobj=io.BytesIO(run("git", "archive", RELEASE, cwd=ROOT))) as archive:
            archive.extractall(release := Path(folder), filter="data")
        compile_packages(release)
        for name in LATERAL_CASES:
            words = f"run {name} --methods zhu2013,fe-1d"
            yield _command(f"`{name}` by `zhu2013,fe-1d`, whole command", words, release, 2, 9)
        yield _command("`reproduce`, whole command", "reproduce", release, 1 / 2, 3, LATERAL_CASES[0])
        field_test = cases.example("cushioned-pile-field-test").to_data() | {"observations": []}
        yield _plasticity("the field test, six loads", field_test, release)
        yield _plasticity("the tutorial's cell, two loads", TUTORIAL, release)
