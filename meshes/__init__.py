"""Meshes, as meshio objects."""

from meshes.line import line_mesh

__all__ = [
    "line_mesh",
]
