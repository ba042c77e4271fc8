"""A valid file that cannot be used names the export setting at fault."""

import subprocess
import sys

import pytest
import pyvista
from vtkmodules.vtkIOLegacy import vtkUnstructuredGridWriter
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridWriter

import cases
import meshes

GMSH = """
import sys, gmsh
gmsh.initialize(readConfigFiles=False)
gmsh.option.setNumber("General.Terminal", 0)
gmsh.option.setNumber("Mesh.MshFileVersion", 4.1)
gmsh.model.occ.addRectangle(0, 0, 0, 1, 1)
gmsh.model.occ.synchronize()
gmsh.model.addPhysicalGroup(2, [1], name="soil")
for setting in sys.argv[2:]:
    gmsh.option.setNumber("Mesh." + setting.split("=")[0], float(setting.split("=")[1]))
gmsh.model.mesh.generate(2)
gmsh.write(sys.argv[1])
"""


@pytest.mark.slow_after(3)
@pytest.mark.parametrize(
    ("settings", "mend"),
    [
        ("SaveAll=1", "Mesh.SaveAll = 0"),
        ("SaveAll=1 MshFileVersion=2.2", "Mesh.SaveAll = 0"),
        ("SaveParametric=1", "Mesh.SaveParametric = 0"),
        ("SaveParametric=1 MshFileVersion=2.2", "Mesh.SaveParametric = 0"),
        ("MshFileVersion=4.2", "Mesh.MshFileVersion = 4.1"),
        ("MshFileVersion=4.0", "Mesh.MshFileVersion = 4.1"),
        ("ElementOrder=3", "Mesh.ElementOrder = 1 or 2"),
        ("ElementOrder=3 SecondOrderIncomplete=1", "Mesh.ElementOrder = 1 or 2"),
    ],
)
def test_gmsh(tmp_path, settings, mend):
    if subprocess.run([sys.executable, "-c", "import gmsh"], capture_output=True).returncode:
        pytest.skip("needs the OpenGL and X11 libraries that Gmsh links to")
    subprocess.run([sys.executable, "-c", GMSH, tmp_path / "a.msh", *settings.split()], check=True)
    with pytest.raises(cases.InputError, match=mend):
        meshes.read_mesh(tmp_path / "a.msh")


@pytest.mark.parametrize(
    ("kind", "change", "mend"),
    [
        (vtkXMLUnstructuredGridWriter, lambda writer, grid: writer.SetCompressorTypeToLZ4(), "compressor type ZLib"),
        (vtkXMLUnstructuredGridWriter, lambda writer, grid: grid.add_field_data(["a"], "note"), "array of text"),
        (vtkUnstructuredGridWriter, lambda writer, grid: None, "legacy"),
    ],
)
def test_vtu(field_test, tmp_path, kind, change, mend):
    meshes.write_mesh(path := tmp_path / "a.vtu", meshes.unit_cell_mesh(field_test))
    grid, writer = pyvista.read(path), kind()
    change(writer, grid)
    writer.SetInputData(grid)
    writer.SetFileName(str(path))
    writer.Write()
    with pytest.raises(cases.InputError, match=mend):
        meshes.read_mesh(path)
