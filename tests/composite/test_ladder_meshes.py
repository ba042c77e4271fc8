"""Cases that name a mesh of their own."""

import pickle
import subprocess
import sys

import numpy as np
import pytest
from pytest import approx

import cases
import comparisons
from cases import InputError
from fem.composite.unit_cell import UnitCell
from meshes.files import write_mesh
from meshes.unit_cell import unit_cell_mesh

# The field test on 2 m more soil, with rounded radii and y upward. Gmsh runs in a process of its own.
GMSH = """
import sys, gmsh
path, version, order, recombine = sys.argv[1], *map(float, sys.argv[2:])
gmsh.initialize(readConfigFiles=False)
gmsh.option.setNumber("General.Terminal", 0)
shapes = gmsh.model.occ
boxes = [(0, 10, 0.296, 0.15), (0, 7.5, 0.075, 2.5), (0, 5.5, 0.296, 4.5)]
made = [(2, shapes.addRectangle(x, y, 0, width, height)) for x, y, width, height in boxes]
cushion, pile, ground = ({tag for _, tag in parts} for parts in shapes.fragment(made, [])[1])
shapes.synchronize()
for name, tags in ("Cushion", cushion), ("pile", pile), ("soil", ground - pile):
    gmsh.model.addPhysicalGroup(2, list(tags), name=name)
gmsh.model.addPhysicalGroup(1, [1], name="an edge")
gap = lambda x, y: abs(x - 0.075) + min(abs(y - 10), abs(y - 7.5))
gmsh.model.mesh.setSizeCallback(lambda dimension, tag, x, y, *_: min(0.3, 0.004 + 0.8 * gap(x, y)))
for option, value in ("MshFileVersion", version), ("ElementOrder", order), ("RecombineAll", recombine):
    gmsh.option.setNumber(f"Mesh.{option}", value)
gmsh.model.mesh.generate(2)
gmsh.write(path)
"""


@pytest.fixture
def own_mesh(case_file):
    """A bundled case on a fixed base at 4.5 m that names a mesh beside it."""

    def write(mesh, name="cushioned-pile-field-test"):
        return case_file(name, ("[cell]", f'[continuum]\nmesh = "{mesh}"\n[ground]\nrigid_base = 4.5\n[cell]'))

    return write


@pytest.mark.slow_after(1)
@pytest.mark.parametrize(
    ("name", "options"), [("cushioned-pile-field-test", "4.1 1 0"), ("stress-dependent-friction", "2.2 2 1")]
)
def test_a_mesh_made_by_gmsh_agrees_with_the_built_in_one(own_mesh, tmp_path, name, options):
    if subprocess.run([sys.executable, "-c", "import gmsh"], capture_output=True).returncode:
        pytest.skip("needs the OpenGL and X11 libraries that Gmsh links to")
    subprocess.run([sys.executable, "-c", GMSH, tmp_path / "cell.msh", *options.split()], check=True)
    case = cases.load(own_mesh("cell.msh", name)).replace({"loads": [146], "observations": []})
    (theirs,) = comparisons.compare(case, "fe-axisymmetric/substratum").results["fe-axisymmetric"]
    (ours,) = comparisons.compare(case.replace({"continuum": {}}), "fe-axisymmetric/substratum").results[
        "fe-axisymmetric"
    ]
    assert len(theirs.mesh.points) != len(ours.mesh.points)
    assert theirs.imbalance < 1e-9
    for value in "pile_head_stress", "settlement", "tip_penetration":
        spread = theirs.mesh_errors[value].bound + ours.mesh_errors[value].bound
        assert abs(theirs.values[value] - ours.values[value]) <= spread < 0.03 * ours.values[value]
    assert theirs.profiles["axial_force"] == approx(ours.profiles["axial_force"], 0.02)


@pytest.mark.slow
def test_the_report_keeps_the_mesh_and_verifies_without_the_original(field_test, own_mesh, pilecheck, tmp_path):
    write_mesh(tmp_path / "cell.vtu", unit_cell_mesh(field_test.replace({"ground.rigid_base": 4.5})))
    path = own_mesh("cell.vtu")
    case = pickle.loads(pickle.dumps(cases.load(path)))
    assert pilecheck("run", path, "--out", tmp_path / "out", "--methods", "fe-axisymmetric/substratum").exit_code == 0
    (tmp_path / "cell.vtu").unlink()
    assert pilecheck("verify", tmp_path / "out").exit_code == 0
    built_in = UnitCell(case.replace({"continuum": {}}), refinement=0).solve(146)
    assert UnitCell(case, refinement=0).solve(146).values == approx(built_in.values, 1e-7)


def test_a_case_built_in_python_reads_from_the_working_folder(field_test, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    data = field_test.to_data() | {"continuum": {"mesh": "cell.msh"}}
    with pytest.raises(InputError, match=r"continuum\.mesh: .*no such file"):
        cases.CompositeGround(**data)
    write_mesh("cell.msh", unit_cell_mesh(field_test))
    assert cases.CompositeGround(**data).origin.files == {"cell.msh": (tmp_path / "cell.msh").read_bytes()}


def rename(mesh, old, new):
    mesh.cell_data["region"][0][mesh.cell_data["region"][0] == old] = new


def detach(mesh):
    cells = mesh.cells[0].data
    mesh.points = np.vstack([mesh.points, mesh.points[cells[8]]])
    cells[8] = len(mesh.points) - 9 + np.arange(9)


@pytest.mark.parametrize(
    ("spoil", "changes", "message"),
    [
        (lambda mesh: rename(mesh, 0, 2), {}, 'has no region "cushion"'),
        (lambda mesh: rename(mesh, 3, 2), {}, "named otherwise, but lies in the case's layer_1"),
        (detach, {}, "has a gap"),
        (None, {"pile.length": 2.4}, "the pile's length is 2.5 m in the mesh, but 2.4 m in the case"),
        (None, {"cell.soil_area": 0.3}, "the cell's radius"),
        (None, {"ground.rigid_base": 6}, "the depth of the base"),
        (
            None,
            {"layers[0].thickness": 1.1, "layers[1].thickness": 1.4},
            r"no element edges along the top of layers\[1\]",
        ),
    ],
)
def test_a_mesh_that_is_not_the_cases_cell_is_refused(field_test, tmp_path, spoil, changes, message):
    layer = field_test.to_data()["layers"][0]
    case = field_test.replace({"layers": [layer | {"thickness": 1}, layer | {"thickness": 1.5, "modulus": 2e4}]})
    mesh = unit_cell_mesh(case)
    if spoil:
        spoil(mesh)
    write_mesh(tmp_path / "cell.vtu", mesh)
    data = case.replace(changes).to_data() | {"continuum": {"mesh": str(tmp_path / "cell.vtu")}}
    with pytest.raises(InputError, match=f"continuum.mesh: .*{message}"):
        UnitCell(cases.from_dict(data), refinement=0)
