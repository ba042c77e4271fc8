"""Which export setting made a valid Gmsh or VTU file one that cannot be used, and how to change it."""

import re

import meshio

SAVE_ALL = "was saved with all its elements; export it with Mesh.SaveAll = 0, and each surface in a physical group"
_MSH_FORMAT = "export it with Mesh.MshFileVersion = 4.1 or 2.2"

_GMSH = {
    rb"\A\s*\$(NOD|MeshFormat\s+(3|4|4\.[02-9])\s)": f"is in a Gmsh format that is not read; {_MSH_FORMAT}",
    rb"\$PartitionedEntities": "is partitioned; export it whole, without -part or Mesh.NbPartitions",
    rb"\$ParametricNodes": "has parametric coordinates; export it with Mesh.SaveParametric = 0",
}
_VTU = {
    rb"\A# vtk DataFile": "is a legacy .vtk file; save it as an XML unstructured grid (.vtu)",
    rb'<VTKFile[^>]*type="PUnstructuredGrid"': "only lists the pieces of a parallel file; save it as one .vtu file",
    rb'<VTKFile[^>]*\stype="(?!Unstruct)': "is no unstructured grid; convert it, as ParaView's Append Datasets does",
    rb"vtkLZ4DataCompressor": "is compressed with LZ4; save it with the compressor type ZLib or None",
    rb'<(Data)?Array[^>]*type="(String|Bit)"': "has an array of text or bits; save it without that array",
}


def unreadable(content: bytes, suffix: str, error: Exception) -> str:
    """Why meshio could not read a file. Some settings leave no mark in it, and show only in how meshio fails."""
    marks = _GMSH if suffix == ".msh" else _VTU
    if fault := next((fault for mark, fault in marks.items() if re.search(mark, content)), None):
        return fault
    if suffix == ".vtu":
        if isinstance(error, KeyError):
            return f"has a kind of cell that is not read; {other_cells('', suffix)}"
        if re.search(rb'(?s)<AppendedData[^>]*encoding="raw".*</VTKFile>', content):
            return "has raw appended data; save it with the data mode Binary or Ascii"
        return "cannot be read as a VTU file; export it again"
    if "parametric" in str(error):
        return _GMSH[rb"\$ParametricNodes"]
    if "Incompatible cell data" in str(error):
        return SAVE_ALL
    if isinstance(error, KeyError) and b"$EndElements" in content:
        return f"has a kind of element that is not read; {other_cells('triangle', suffix)}"
    if content.rstrip().endswith(b"$EndEntities"):
        return "has no elements in its physical groups; mesh it in 2D before saving"
    return "cannot be read as a Gmsh file of format 2.2 or 4.1; export it again"


def unnamed(mesh: meshio.Mesh, suffix: str) -> str:
    """How to name the regions, for a mesh with an element that is in none."""
    if suffix == ".vtu":
        return "give each region a cell array of its name that is not 0 inside it"
    tags = mesh.cell_data.get("gmsh:physical", ())
    if mesh.field_data and tags and not any(block.any() for block in tags):
        return f"the file {SAVE_ALL}"
    return "make each surface a Physical Surface with a name"


def other_cells(kind: str, suffix: str) -> str:
    """How to be rid of a kind of cell that is not read."""
    if suffix == ".vtu":
        return "use triangles or quadrilaterals of order 1 or 2, and not their Lagrange, pixel or polygon forms"
    flat = kind.startswith(("triangle", "quad"))
    return "export it with Mesh.ElementOrder = 1 or 2" if flat else "mesh the r-z section in 2D alone"
