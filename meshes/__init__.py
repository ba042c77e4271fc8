"""Meshes, as meshio objects."""

from meshes.files import read_mesh, write_mesh
from meshes.grid import CUSHION, FIRST_LAYER, PILE
from meshes.half_space import half_space_mesh
from meshes.line import line_mesh
from meshes.quadratic import refined
from meshes.unit_cell import unit_cell_mesh

__all__ = [
    "CUSHION",
    "FIRST_LAYER",
    "PILE",
    "half_space_mesh",
    "line_mesh",
    "read_mesh",
    "refined",
    "unit_cell_mesh",
    "write_mesh",
]
