"""A plan section through a row of piles: half a pile and half a gap, between two lines of symmetry."""

import meshio
import numpy as np
lazy from scipy.spatial import KDTree

from cases.arrays import Array
from meshes.grid import FIRST_LAYER, graded, grid_mesh
from meshes.quadratic import quadratic_mesh

_SECTORS = 8
"""Elements round the half pile on the coarsest mesh. A multiple of 4, so that lines meet the square's corners."""


def plan_section_mesh(diameter: float, spacing: float, refinement: int = 0) -> meshio.Mesh:
    """A point is (y along the row, x across it, 0), from the pile's centre. The soil comes from "top", at least x.

    Rings fill the square that belongs to the pile, and a strip runs on from it each way. Beside the usual boundaries,
    `point_sets` has "shaft". Each level of `refinement` halves every cell.
    """
    radius, half = diameter / 2, spacing / 2
    corner = np.sqrt(2) * half
    rings = graded([radius, corner], [radius], radius, refinement)
    angles = np.linspace(-np.pi / 2, np.pi / 2, _SECTORS * 2**refinement + 1)
    square = grid_mesh(rings, angles)
    distance, angle = square.points[:, :2].T
    edge = half / np.maximum(np.abs(np.cos(angle)), np.abs(np.sin(angle)))
    distance = radius + (distance - radius) * (edge - radius) / (corner - radius)
    parts = [(np.column_stack([np.cos(angle), np.sin(angle)]) * distance[:, None], square.cells[0].data)]
    beyond = half + max(spacing, 3 * diameter) * (np.linspace(0, 1, 2 * 2**refinement + 1) + 0.5) ** 2 / 2
    strip = grid_mesh(angles[: len(angles) // 4 + 1] + np.pi / 2, beyond - beyond[0] + half)
    along, across = half * np.tan(strip.points[:, 0]), strip.points[:, 1]
    parts += [(np.column_stack([along, side * across]), strip.cells[0].data) for side in (-1, 1)]
    mesh = _joined(parts, half)
    mesh.point_sets["shaft"] = np.flatnonzero(np.hypot(*mesh.points[:, :2].T) < radius * (1 + 1e-9))
    return mesh


def _joined(parts: list[tuple[Array, np.ndarray]], size: float) -> meshio.Mesh:
    """One mesh from the (points, cells) of parts that meet at their edges."""
    points = np.vstack([points for points, _ in parts])
    starts = np.cumsum([0, *(len(points) for points, _ in parts)])
    cells = np.vstack([cells + start for (_, cells), start in zip(parts, starts, strict=False)])
    first = np.array([min(same) for same in KDTree(points).query_ball_point(points, 1e-10 * size)])
    return quadratic_mesh(points, [("quad9", first[cells], np.full(len(cells), FIRST_LAYER))])
