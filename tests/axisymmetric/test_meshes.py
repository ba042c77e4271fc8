"""Building, refining, writing and reading axisymmetric meshes."""

import meshio
import numpy as np
import pytest
from pytest import approx

from cases import InputError, OutOfScopeError
from fem.axisymmetric.continuum import Continuum
from fem.axisymmetric.materials import Elastic
from meshes.files import parse_mesh, read_mesh, write_mesh
from meshes.grid import graded, region_name
from meshes.half_space import half_space_mesh
from meshes.quadratic import free_edges, quadratic_mesh, refined
from meshes.unit_cell import unit_cell_mesh
from tests.axisymmetric.bodies import recut

NAMES = {region_name(number): number for number in range(5)}


def volumes(mesh):
    blocks = Continuum(mesh, dict.fromkeys(range(5), Elastic(1, 0))).blocks
    return sum(np.bincount(block.regions, block.volumes.sum(axis=1), 5) for block in blocks)


def test_graded_lines_are_nested_and_pass_through_every_break():
    coarse, fine = (graded([-1, 0, 0.3, 7, 50], [0, 7], 0.05, level) for level in (0, 1))
    assert {-1, 0, 0.3, 7, 50} <= set(coarse)
    assert fine[::2] == approx(coarse)
    assert np.diff(fine).min() > 0
    assert np.diff(fine)[fine[:-1] == 7] < 0.3 * np.diff(coarse)[coarse[:-1] == 7]


def test_regions_have_their_volumes_and_names(field_test):
    cell = unit_cell_mesh(field_test.replace({"ground.rigid_base": 4.5}))
    assert volumes(cell) == approx([0.2756 * 0.15, 0.0176 * 2.5, 0.2756 * 4.5 - 0.0176 * 2.5, 0, 0])
    assert set(cell.cell_sets) == {"cushion", "pile", "layer_0"}
    pile = half_space_mesh(0.5, 10, [4], rigid_base=12, width=30)
    assert volumes(pile) / np.pi == approx([0, 2.5, 899.75 * 4, 900 * 8 - 1.5, 0])
    assert set(pile.point_sets) == {"axis", "side", "top", "base", "head", "shaft", "tip"}


def test_refining_keeps_a_curved_edge_and_a_conforming_mesh():
    points = np.array([[1, 0], [2, 0], [2, 1], [1, 1], [1.5, 0], [2.2, 0.5], [1.5, 1], [1, 0.5], [0, 0.5]])
    blocks = [("quad8", np.arange(8)[None], np.array([1])), ("triangle", np.array([[0, 8, 3]]), np.array([2]))]
    mesh = quadratic_mesh(points, blocks)
    assert volumes(refined(mesh, 2)) == approx(volumes(mesh))
    assert len(free_edges(refined(mesh, 2))) == 4 * 5
    with pytest.raises(OutOfScopeError, match="limit"):
        refined(mesh, 12)


@pytest.mark.parametrize("suffix", [".msh", ".vtu"])
def test_files_keep_the_regions(suffix, tmp_path):
    mesh, path = recut(half_space_mesh(0.5, 10, [4], rigid_base=12, width=30), "mixed"), tmp_path / f"pile{suffix}"
    write_mesh(path, mesh)
    again = read_mesh(path)
    assert volumes(again) == approx(volumes(mesh))
    assert len(again.points) == len(mesh.points)
    stored = meshio.read(path, "gmsh" if suffix == ".msh" else "vtu")
    assert {"pile", "layer_1", "base"} <= {*stored.field_data, *stored.cell_data, *stored.point_data}


SQUARE = [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0]]


@pytest.mark.parametrize(
    ("points", "cells", "data", "message"),
    [
        (SQUARE, ("quad", [[0, 1, 3, 2]]), {"pile": [1]}, "pile element at .* is inverted"),
        (SQUARE, ("triangle", [[0, 1, 2], [0, 1, 3]]), {"pile": [1, 1]}, "overlaps a neighbour"),
        (np.subtract(SQUARE, [0.5, 0, 0]), ("quad", [[0, 1, 2, 3]]), {"cushion": [1]}, "cushion .* negative radius"),
        (SQUARE, ("quad", [[0, 1, 2, 3]]), {"colour": [1]}, "in no named region; use cushion, pile"),
        (SQUARE, ("quad", [[0, 1, 2, 3]]), {"pile": [1], "cushion": [1]}, "overlaps another"),
        (SQUARE, ("quad", [[0, 1, 2, 3]]), {"region": [9]}, '"layer_7" is unknown'),
        (SQUARE, ("quad", [[0, 1, 2, 9]]), {"pile": [1]}, "node is missing"),
        (SQUARE, ("tetra", [[0, 1, 2, 3]]), {"pile": [1]}, "tetra"),
        (SQUARE, ("line", [[0, 1]]), {"pile": [1]}, "no triangles or quadrilaterals"),
        (np.roll(SQUARE, 1, 1), ("quad", [[0, 1, 2, 3]]), {"pile": [1]}, "x-y plane"),
    ],
)
def test_bad_meshes_are_refused_by_name(points, cells, data, message, tmp_path):
    cell_data = {name: [np.array(values)] for name, values in data.items()}
    meshio.vtu.write(tmp_path / "a.vtu", meshio.Mesh(np.array(points, dtype=float), [cells], cell_data=cell_data))
    with pytest.raises(InputError, match=f"a.vtu: .*{message}"):
        parse_mesh((tmp_path / "a.vtu").read_bytes(), "a.vtu", NAMES)


@pytest.mark.parametrize("name", ["a.msh", "a.vtu", "a.inp"])
@pytest.mark.parametrize("content", [b"", b"\xff\x00 nonsense", b"$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Nodes\n1 2"])
def test_damaged_files_are_refused(name, content):
    with pytest.raises(InputError, match=name):
        parse_mesh(content, name, NAMES)
