"""Read and write axisymmetric meshes with named regions, as Gmsh (.msh) or VTU files."""

import os
import tempfile
from collections.abc import Iterator, Mapping
from pathlib import Path

import meshio
import numpy as np

from cases.arrays import Indices
from cases.errors import InputError
from cases.reading.origin import read_bytes
from cases.schema import limits
from cases.schema.messages import some, suggest
from meshes.exports import other_cells, unnamed, unreadable
from meshes.grid import FIRST_LAYER, region_name
from meshes.quadratic import KINDS, free_edges, quadratic_mesh


def _suffix(name: str | os.PathLike[str]) -> str:
    if (suffix := Path(name).suffix.lower()) not in (".msh", ".vtu"):
        raise InputError(f"{name}: must be a Gmsh (.msh) or VTU (.vtu) file")
    return suffix


def write_mesh(path: str | os.PathLike[str], mesh: meshio.Mesh) -> None:
    """Gmsh gets a physical group for each region and boundary. VTU has no names, so it gets a 0/1 array for each."""
    regions = mesh.cell_data["region"]
    names = {region_name(number): number for number in np.unique(np.concatenate(regions)).tolist()}
    if _suffix(path) == ".vtu":
        cell_data = {name: [(block == number).astype(np.uint8) for block in regions] for name, number in names.items()}
        every = np.arange(len(mesh.points))
        point_data = {name: np.isin(every, nodes).astype(np.uint8) for name, nodes in mesh.point_sets.items()}
        meshio.vtu.write(
            path, meshio.Mesh(mesh.points, mesh.cells, mesh.point_data | point_data, mesh.cell_data | cell_data)
        )
        return
    cells, tags = list(mesh.cells), [block + 1 for block in regions]
    groups, edges = {name: np.array([number + 1, 2]) for name, number in names.items()}, free_edges(mesh)
    for tag, (name, nodes) in enumerate(mesh.point_sets.items(), max(names.values()) + 2):
        if len(lines := edges[np.isin(edges, nodes).all(axis=1)]):
            cells.append(meshio.CellBlock("line3", lines))
            tags.append(np.full(len(lines), tag))
            groups[name] = np.array([tag, 1])
    tagged = meshio.Mesh(mesh.points, cells, mesh.point_data, {"gmsh:physical": tags, "gmsh:geometrical": tags}, groups)
    meshio.gmsh.write(path, tagged, fmt_version="2.2", binary=True)  # meshio's text form garbles point data


def _parse(content: bytes, suffix: str) -> meshio.Mesh:
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, f"mesh{suffix}")).write_bytes(content)
        try:
            return (meshio.gmsh if suffix == ".msh" else meshio.vtu).read(path)
        except Exception as error:  # a damaged file fails in meshio in many ways
            raise InputError(unreadable(content, suffix, error)) from None


def _members(mesh: meshio.Mesh, index: int, known: Mapping[str, int]) -> Iterator[tuple[str, np.ndarray]]:
    """Each name in the file, with the cells of one block that bear it."""
    data = {name: np.ravel(blocks[index]) for name, blocks in mesh.cell_data.items()}
    if "gmsh:physical" in data and mesh.field_data:
        groups = {name: tag for name, (tag, dimension) in mesh.field_data.items() if dimension == 2}
        yield from ((name, data["gmsh:physical"] == tag) for name, tag in groups.items())
    elif flags := [name for name in data if name.strip().lower() in known]:
        yield from ((name, data[name] != 0) for name in flags)
    elif "region" in data:
        yield from ((region_name(int(number)), data["region"] == number) for number in np.unique(data["region"]))


def _regions(mesh: meshio.Mesh, index: int, known: Mapping[str, int], suffix: str) -> Indices:
    regions = np.full(len(mesh.cells[index]), -1)
    for name, within in _members(mesh, index, known):
        if within.any() and name.strip().lower() not in known:
            raise InputError(f'the region "{name}" is unknown; {suggest(name, known)}')
        if (regions[within] >= 0).any():
            raise InputError(f'the region "{name}" overlaps another; put each element in one region')
        regions[within] = known.get(name.strip().lower(), -1)
    if (regions < 0).any():
        x, y = mesh.points[mesh.cells[index].data[np.argmin(regions)], :2].mean(axis=0)
        mend = f"use {some(sorted(known, key=lambda name: '_' in name))}: {unnamed(mesh, suffix)}"
        raise InputError(f"the element at x = {x:.4g}, y = {y:.4g} is in no named region; {mend}")
    return regions


def parse_mesh(content: bytes, name: str, regions: Mapping[str, int]) -> meshio.Mesh:
    """The checked, quadratic mesh in a file's bytes. `regions` gives the number for each lower-case name.

    A region is a Gmsh physical surface. In a VTU file it is a cell array of that name that is not 0 inside the
    region, or else a number in the cell array "region". Lines and vertices are ignored.
    """
    suffix = _suffix(name)
    try:
        mesh = _parse(content, suffix)
        surfaces = {index: block for index, block in enumerate(mesh.cells) if block.dim > 1 and len(block)}
        if other := [block.type for block in surfaces.values() if block.type not in KINDS]:
            raise InputError(f"has {other[0]} cells; {other_cells(other[0], suffix)}")
        if not surfaces:
            raise InputError("has no triangles or quadrilaterals; mesh the r-z section, and name each surface")
        points = np.array(mesh.points, dtype=float)
        if any(block.data.min() < 0 or block.data.max() >= len(points) for block in surfaces.values()):
            raise InputError("has an element whose node is missing; export it again")
        if not np.isfinite(points).all() or np.ptp(points[:, 2:], axis=0).sum() > 1e-9 * np.ptp(points):
            raise InputError("must lie in the x-y plane, with x the radius and y vertical")
        points[np.abs(points[:, 0]) < 1e-9 * np.ptp(points[:, 0]), 0] = 0
        return quadratic_mesh(
            points[:, :2], [(b.type, b.data, _regions(mesh, i, regions, suffix)) for i, b in surfaces.items()]
        )
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def read_mesh(path: str | os.PathLike[str], regions: Mapping[str, int] | None = None) -> meshio.Mesh:
    """The checked, quadratic mesh in a Gmsh or VTU file. By default `regions` are those that `write_mesh` names."""
    usual = {region_name(number): number for number in range(FIRST_LAYER + limits.LAYERS)} | {"soil": FIRST_LAYER}
    return parse_mesh(read_bytes(Path(path)), os.fspath(path), regions or usual)
