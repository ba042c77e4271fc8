"""A user's own mesh of the unit cell, checked against the case that names it."""

from itertools import pairwise

import meshio
import numpy as np

from cases.arrays import Array
from cases.composite.case import CompositeGround
from cases.errors import InputError
from meshes.files import parse_mesh
from meshes.grid import CUSHION, FIRST_LAYER, PILE, region_name
from meshes.quadratic import free_edges, quadratic_mesh, refined
from meshes.shapes import SHAPES
from meshes.unit_cell import MOST_COARSE_CELLS, CellOutline

FIT = 0.01
"""A dimension of the mesh within this share of the case's is moved onto it. One further off is refused."""


def user_cell_mesh(case: CompositeGround, refinement: int = 0) -> meshio.Mesh:
    """The mesh in `continuum.mesh`, in the conventions of `meshes.grid`, with each cell split `refinement` times.

    Its regions are "pile", "cushion", and "soil" or the layers by their names or as "layer_0" and so on. x is the
    radius in metres, and y may point up or down from any level.
    """
    name = case.continuum.mesh
    if name is None:
        raise InputError("continuum.mesh: is missing; name a Gmsh or VTU file")
    try:
        mesh = parse_mesh(case.origin.read(name), name, _names(case))
    except InputError as error:
        raise InputError(f"continuum.mesh: {error}") from None
    try:
        return refined(_fitted(mesh, case), refinement)
    except InputError as error:
        raise InputError(f"continuum.mesh: {name}: {error}") from None


def _names(case: CompositeGround) -> dict[str, int]:
    """The number of each name. "soil", and a name that layers share, take the one after the last layer's."""
    anywhere = FIRST_LAYER + len(case.layers)
    given = [(layer.name or "").strip().lower() for layer in case.layers]
    own = {name: FIRST_LAYER + given.index(name) if given.count(name) == 1 else anywhere for name in given if name}
    return {**own, **{region_name(number): number for number in range(anywhere)}, "soil": anywhere}


def _fit(values: Array, marks: dict[str, tuple[float, float]], slack: float) -> Array:
    """Stretch coordinates so that each (found, wanted) mark meets its place exactly."""
    for what, (found, wanted) in marks.items():
        if abs(found - wanted) > FIT * abs(wanted) + slack:
            raise InputError(f"{what} is {abs(found):.4g} m in the mesh, but {abs(wanted):.4g} m in the case")
    found_all, wanted_all = np.transpose(sorted(marks.values()))
    for mark in found_all:
        values = np.where(np.abs(values - mark) <= slack, mark, values)
    return np.interp(values, found_all, wanted_all)


def _fitted(mesh: meshio.Mesh, case: CompositeGround) -> meshio.Mesh:
    outline, blocks = CellOutline.of(case), list(zip(mesh.cells, mesh.cell_data["region"], strict=True))
    if (count := sum(len(cells) for cells in mesh.cells)) > MOST_COARSE_CELLS:
        raise InputError(f"has {count:,} elements; the limit is {MOST_COARSE_CELLS:,}, as each is split into 16")
    extents = {}
    for name, number in ("pile", PILE), ("cushion", CUSHION), ("soil", FIRST_LAYER):
        nodes = np.concatenate(
            [cells.data[np.minimum(region, FIRST_LAYER) == number].ravel() for cells, region in blocks]
        )
        if not len(nodes):
            raise InputError(f'has no region "{name}"; add it')
        extents[number] = mesh.points[nodes]
    down = 1 if extents[CUSHION][:, 1].mean() < extents[PILE][:, 1].mean() else -1
    head = (down * extents[PILE][:, 1]).min()
    r, z = mesh.points[:, 0], down * mesh.points[:, 1] - head
    slack = 1e-6 * r.max()
    across = {
        "the least radius": (r.min(), 0.0),
        "the pile's radius": (extents[PILE][:, 0].max(), outline.radii[1]),
        "the cell's radius": (r.max(), outline.radii[2]),
    }
    r = _fit(r, across, slack)
    marks = {
        "the cushion's thickness": (z.min(), -case.cushion.thickness),
        "the head's depth": (0.0, 0.0),
        "the pile's length": ((down * extents[PILE][:, 1]).max() - head, case.pile.length),
        "the depth of the base": (z.max(), outline.bottom),
    }
    # Layers that differ in name and thickness alone need no edge between them.
    kinds = [layer.model_dump(exclude={"name", "thickness"}) for layer in case.layers]
    levels = z[np.concatenate([cells.data[:, : len(SHAPES[cells.type].edges)].ravel() for cells in mesh.cells])]
    for above, below in pairwise(case.slices(outline.bottom)):
        if kinds[above.index] != kinds[below.index] and abs(below.top / case.pile.length - 1) > 1e-5:
            found, counts = np.unique(levels[np.abs(levels - below.top) <= FIT * below.top], return_counts=True)
            if not len(found):
                raise InputError(f"has no element edges along the top of layers[{below.index}], at {below.top:g} m")
            best = np.lexsort((np.abs(found - below.top), counts < 2))[0]
            marks[f"the top of layers[{below.index}]"] = found[best], below.top
    points = np.column_stack([r, _fit(z, marks, slack)])

    kind_of = np.array([-2, -1, *(kinds.index(kind) for kind in kinds)])
    straight = []
    for cells, named in blocks:
        corners = cells.data[:, : len(SHAPES[cells.type].edges)]
        centre = points[corners].mean(axis=1, keepdims=True)
        region = outline.region(*centre[:, 0].T)
        beside_corners = outline.region(*(points[corners] + 1e-4 * (centre - points[corners])).transpose(2, 0, 1))
        anywhere = named == len(kind_of)
        misplaced = np.where(anywhere, region < FIRST_LAYER, kind_of[named * ~anywhere] != kind_of[region])
        straddling = (kind_of[beside_corners] != kind_of[region, None]).any(axis=1)
        for bad, fault in (straddling, "crosses a boundary of"), (misplaced, "is named otherwise, but lies in"):
            if bad.any():
                (x, y), there = mesh.points[corners[np.argmax(bad)], :2].mean(axis=0), int(region[np.argmax(bad)])
                raise InputError(f"the element at x = {x:.4g}, y = {y:.4g} {fault} the case's {region_name(there)}")
        straight.append((cells.type, corners, region))
    # Every boundary in a cell is straight, so the edge nodes are put midway again after the stretch.
    fitted = quadratic_mesh(points, straight)
    middles = free_edges(fitted)[:, 2]
    if len(inside := np.setdiff1d(middles, np.concatenate(list(fitted.point_sets.values())))):
        x, depth = fitted.points[inside[0], :2]
        raise InputError(f"has a gap at radius {x:.4g} m, depth {depth:.4g} m; make the regions share their nodes")
    return fitted
