"""The continuum against full 3D solids and boundary elements, and its convergence."""

import json
from pathlib import Path

import numpy as np
import pytest

import cases
import fem
from tests.group.frame.groups import COMPONENTS, assert_alike, frame_case, head_forces, stiffness, values
from tests.group.random_cases import grid, layer

CAPS = json.loads((Path(__file__).parents[1] / "caps.json").read_text(encoding="utf-8"))
"""From ten-node tetrahedra, in right-handed axes with z down. Each pile is [x, y, dx/dz, dy/dz]."""
AS_LOAD_CASE, Z_UP = np.array([1, 1, 1, 1, -1, 1]), np.array([1, 1, -1, -1, -1, 1])
BONDED = {"tip": {"limit_pressure": 1e5, "failure_ratio": 0}}


def bonded(thickness, modulus, poisson):
    return layer(thickness, modulus, 1e4, poisson, failure_ratio=0)


@pytest.mark.parametrize(("name", "tolerance"), [("one", 0.05), ("six, vertical", 0.05), ("six, raked", 0.08)])
def test_the_cap_moves_and_loads_its_piles_as_a_solid_does(name, tolerance):
    """A thousandth of the solid's load, as its axial forces do not soften its piles."""
    solid, load = CAPS[name], np.array([0.6, 0.3, 4, 0.5, -1, 0.4])
    points, rakes = np.hsplit(np.array(solid["piles"]), 2)
    group = {"positions": points.tolist(), "rakes": rakes.tolist(), "lengths": (12 * np.hypot(1, rakes[:, 0])).tolist()}
    row = dict(zip(COMPONENTS, (load * AS_LOAD_CASE).tolist(), strict=True))
    case = frame_case(group, row, layers=[bonded(6, 8e3, 0.4), bonded(18, 4e4, 0.3)], **BONDED)
    found, flexibility = fem.FrameInGround(case, 1).solve(case.loads[0]), np.array(solid["flexibility"])

    scale = np.sqrt(np.outer(flexibility.diagonal(), flexibility.diagonal()))
    ours = np.linalg.inv(stiffness(found)) * np.outer(Z_UP, Z_UP)
    assert ours / scale == pytest.approx(flexibility / scale, abs=tolerance)
    moved = flexibility @ load
    assert_alike(values(found, "sway_x", "sway_y", "settlement"), moved[:3], tolerance)
    assert_alike(values(found, "tilt_y", "tilt_x", "twist"), (moved * AS_LOAD_CASE)[3:], tolerance)
    heads = np.array(solid["heads"]) @ load * AS_LOAD_CASE
    for parts in [2], [0, 1], [3, 4]:
        missed = np.linalg.norm((head_forces(found) - heads)[:, parts], axis=1)
        assert missed.max() < 0.1 * np.linalg.norm(heads[:, parts], axis=1).max()


def test_three_piles_in_a_half_space_match_multifebe():
    ground = {"layers": [bonded(20, 7e3, 0.5)], "ground": {}, "pile": {"diameter": 0.4, "length": 10, "modulus": 2e7}}
    case = frame_case(grid(1, 3, 1.2), {"load": 0.6, "force_x": 0.2, "moment_y": 0.3}, **ground, **BONDED)
    found = fem.FrameInGround(case, 1, stiffness=False).solve(case.loads[0])
    expected = [10.82e-3, 10.91e-3, 0.00254, 54, 154, 392]
    assert 1e3 * values(found, "settlement", "sway_x", "tilt_x", "pile_loads") == pytest.approx(expected, rel=0.06)


@pytest.mark.slow
def test_the_pier_converges_under_every_load():
    """Its dead load drags ground with a kink past the raked piles, which must leave no spike in their shear."""
    case = cases.example("bridge-pier")
    meshes = [fem.FrameInGround(case, level, stiffness=False) for level in range(3)]
    for load in case.loads:
        found = [mesh.solve(load) for mesh in meshes]
        coarse, middle, fine = (values(each, "settlement", "sway_x", "sway_y") for each in found)
        assert np.abs(fine - middle).max() < np.abs(middle - coarse).max() / 4
        assert_alike(middle, fine, 1e-3)
        for name in "largest_moments", "max_pile_shear", "pile_loads":
            assert_alike(found[1].values[name], found[2].values[name], 0.02)
        assert not found[2].notes
