"""A pile in API sand against OpenSeesPy and openpile, and the growth of the beam model."""

import json
import os
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import cases
from benchmarks.harness import Growth, Race, best_time, race, run, take_turns
from cases.arrays import Array
from cases.beams.py_laws import sand_coefficients
from fem.lateral.beam import LateralBeam

ELEMENTS, POINTS = 150, 50
WORK = f"lateral pile on API sand, {ELEMENTS} elements, build and solve"


def _ours(case: Any, elements: int = ELEMENTS) -> float:
    """From a loaded case to the whole answer: mesh, springs, solution, profiles, peaks and tables."""
    return LateralBeam(case, 0, elements=elements).solve(1.0).values["head_displacement"]


def _plain(case: Any) -> dict[str, float]:
    pile, layer = case.pile, case.layers[0]
    section = {"length": pile.length, "diameter": pile.diameter, "wall": pile.wall_thickness}
    soil = {"angle": layer.friction_angle, "subgrade": layer.lateral.subgrade_modulus, "weight": layer.unit_weight}
    return {**section, **soil, "shear": case.head.shear, "elements": ELEMENTS}


def _opensees(case: Any, *, one_anchor: bool, steps: int = 1) -> Callable[[], list[float]]:
    """Elastic beams on multilinear nodal springs, in equal load `steps`, with a banded symmetric solver.

    The springs' points are worked out here, outside the time, and only the head's displacement is read back. The usual
    model has a fixed node for each spring, and fixing those takes a third of its time. With `one_anchor` all share one.
    OpenSees warns of a spring that is long beside its coordinates, so that pile stands far from the origin.
    """
    import openseespy.opensees as ops

    pile, layer, size = case.pile, case.layers[0], case.pile.length / ELEMENTS
    depth, share = np.arange(ELEMENTS + 1) * size, np.full(ELEMENTS + 1, size)
    depth[0], share[[0, -1]] = size / 4, size / 2
    c1, c2, c3 = sand_coefficients(layer.friction_angle)
    limit = np.minimum(c1 * depth + c2 * pile.diameter, c3 * pile.diameter) * case.effective_stress(depth)
    limit *= np.maximum(3 - 0.8 * depth / pile.diameter, 0.9)
    x = np.array([0.15, 0.3, 0.45, 0.6, 0.8, 1.0, 1.25, 1.6, 2.2, 4.0])
    y, p = np.outer(limit / (layer.lateral.subgrade_modulus * depth), x), np.outer(limit * share, np.tanh(x))
    curves = np.stack([y, p], axis=-1).reshape(len(depth), -1).tolist()
    modulus, inertia, head, anchor = pile.modulus, pile.rigidity / pile.modulus, 1e8 * one_anchor, 1000

    def solve() -> list[float]:
        ops.wipe()
        ops.model("basic", "-ndm", 2, "-ndf", 3)
        ops.geomTransf("Linear", 1)
        for node, points in enumerate(curves, 1):
            ops.node(node, 0.0, level := head + (1 - node) * size)
            if node == 1 or not one_anchor:
                ops.node(fixed := anchor + node, 0.0, level)
                ops.fix(fixed, 1, 1, 1)
            ops.uniaxialMaterial("MultiLinear", node, *points)
            ops.element("zeroLength", anchor + node, fixed, node, "-mat", node, "-dir", 1)
        for node in range(1, ELEMENTS + 1):
            ops.element("elasticBeamColumn", node, node, node + 1, 1.0, modulus, inertia, 1)
        ops.fix(ELEMENTS + 1, 0, 1, 0)
        ops.timeSeries("Linear", 1)
        ops.pattern("Plain", 1, 1)
        ops.load(1, case.head.shear, 0.0, 0.0)
        ops.system("BandSPD")
        ops.numberer("Plain")
        ops.constraints("Plain")
        ops.test("NormUnbalance", 1e-4, 50)
        ops.algorithm("Newton")
        ops.integrator("LoadControl", 1 / steps)
        ops.analysis("Static")
        curve = []
        for _ in range(steps):
            assert ops.analyze(1) == 0
            curve.append(ops.nodeDisp(1, 1))
        return curve

    return solve


def _openpile(case: Any) -> dict[str, float]:
    """openpile needs an older Python and NumPy than ours, so it has an environment of its own."""
    command = [os.environ["OPENPILE_PYTHON"], Path(__file__).with_name("lateral_openpile.py"), json.dumps(_plain(case))]
    one_thread = os.environ | {"NUMBA_NUM_THREADS": "1"}
    return dict(json.loads(run(*command, env=one_thread).splitlines()[-1]))


def _agreement(ours: float, theirs: float) -> str:
    assert abs(ours / theirs - 1) < 0.01, f"the head displacements differ: {ours} and {theirs}"
    return f"head displacement, {1e3 * ours:.2f} and {1e3 * theirs:.2f} mm"


def _curve(case: Any) -> Race:
    def ours() -> Array:
        model = LateralBeam(case, 0, elements=ELEMENTS)
        return model.curve(np.arange(1, POINTS + 1) / POINTS)["head_displacement"]

    theirs = _opensees(case, one_anchor=True, steps=POINTS)
    gap = np.abs(ours() / theirs() - 1).max()
    assert gap < 0.01, f"the curves differ by {gap:.1%}"
    work, peer = f"its load curve of {POINTS} points", "OpenSeesPy, all springs on one fixed node, stepping"
    return Race(work, peer, race(ours, theirs, 21, 5), 3, f"every head displacement to {gap:.1%}")


def rows() -> Iterator[Race | Growth]:
    case = cases.example("steel-tube-in-sand")
    ours = partial(_ours, case)
    for way, one_anchor in ("all springs on one fixed node", True), ("as usually built", False):
        opensees = _opensees(case, one_anchor=one_anchor)
        yield Race(WORK, f"OpenSeesPy, {way}", race(ours, opensees, 41, 10), 3, _agreement(ours(), opensees()[-1]))
    yield _curve(case)
    if os.environ.get("OPENPILE_PYTHON"):
        turns = take_turns(lambda: best_time(ours, 10), lambda: _openpile(case)["seconds"])
        yield Race(WORK, "openpile", turns, 300, _agreement(ours(), _openpile(case)["displacement"]))

    # The pile grows with the count, so that the elements keep their size and the matrix its condition.
    sizes = 1_500, 15_000
    longer = [case.replace({"pile.length": n / 5, "layers[0].thickness": n / 5}) for n in sizes]
    quick, slow = (best_time(partial(_ours, each, n), 20) for each, n in zip(longer, sizes, strict=True))
    yield Growth("lateral `fe-1d`, elements", sizes, (quick, slow), 1.1)
