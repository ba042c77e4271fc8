"""One pile in layered ground that reaches far to the side."""

from collections.abc import Sequence

import meshio
import numpy as np

from cases.arrays import Array, Indices
from cases.parts.ground import SAME_DEPTH
from meshes.grid import FIRST_LAYER, PILE, graded, grid_mesh

FAR = 2000.0
"""A half-space is cut off at this many pile lengths. The settlement that is lost is about 1/FAR of the pile's."""
MANY_LAYERS = 12
"""With more interfaces than this, refinement leaves a thin layer whole."""


def half_space_mesh(
    radius: float,
    length: float,
    interfaces: Sequence[float] = (),
    refinement: int = 0,
    *,
    rigid_base: float | None = None,
    width: float | None = None,
    depths: Sequence[float] | Array = (),
    radii: Sequence[float] | Array = (),
) -> meshio.Mesh:
    """A pile bonded to the ground, graded toward its shaft, head and tip. See `meshes.grid` for the conventions.

    `interfaces` are the depths at which one layer ends and the next begins, so n of them give the regions
    `FIRST_LAYER` to `FIRST_LAYER` + n beside `PILE`. The mesh stops at `rigid_base` and `width`, or else far away.
    Grid lines also pass through any `depths` and `radii`, such as the ends of loaded segments. Beside the usual
    boundaries, `point_sets` has "head", "shaft" and "tip". Each level of `refinement` halves every cell.
    """
    far = FAR * max(length, radius)
    bottom, side = rigid_base or far, width or max(far, 20 * (rigid_base or 0.0))
    bottom = length if bottom < length * (1 + SAME_DEPTH) else bottom

    def region(r: Array, z: Array) -> Indices:
        return np.where((r < radius) & (z < length), PILE, FIRST_LAYER + np.searchsorted(interfaces, z))

    across = graded(_distinct([0, radius, side], radii, radius), [radius], radius / 4, refinement)
    lines = _distinct([0, length, bottom], [*interfaces, *depths], length)
    down = graded(lines, [0, length], radius / 4, refinement, sparing=len(interfaces) > MANY_LAYERS)
    mesh = grid_mesh(across, down, region)
    r, z = mesh.points[:, :2].T
    faces = {"head": (z == 0) & (r <= radius), "shaft": (r == radius) & (z <= length)}
    faces["tip"] = (z == length) & (r <= radius)
    mesh.point_sets |= {name: np.flatnonzero(on) for name, on in faces.items()}
    return mesh


def _distinct(needed: list[float], wanted: Sequence[float] | Array, size: float) -> list[float]:
    """The `needed` lines, and those of the `wanted` that lie within them and leave no sliver."""
    lines = list(needed)
    for line in wanted:
        if 0 < line < needed[-1] and np.abs(np.subtract(lines, line)).min() > SAME_DEPTH * size:
            lines.append(float(line))
    return lines
