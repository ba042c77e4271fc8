"""The unit cell of composite ground as a cylinder of equal area. See `meshes.grid` for the conventions."""

import math
from dataclasses import dataclass

import meshio
import numpy as np

from cases.arrays import Array, Indices
from cases.composite.case import CompositeGround
from meshes.grid import CUSHION, FIRST_LAYER, PILE, graded, grid_mesh
from meshes.line import line_mesh

MOST_COARSE_CELLS = 2_000
"""The limit on the first mesh of a series, whose third has 16 times as many."""
_PUNCHED_CELLS, _PUNCHED_REACH = (3, 4, 4), 16
"""Over the head, beside it, and up through the cushion; and how much further than usual their grading reaches.

Smaller cells at the corner only slow the solver, and more cells across widen its band.
"""


@dataclass(frozen=True)
class CellOutline:
    """The cell's dimensions. Both radii come from areas. The cushion lies above the pile's head, at negative depth."""

    case: CompositeGround
    bottom: float

    @classmethod
    def of(cls, case: CompositeGround, substratum: bool = True) -> CellOutline:
        """Down to the tips, or with `substratum` through whatever soil the case lists below them."""
        return cls(case, case.compressible_depth if substratum and case.has_substratum else case.pile.length)

    @property
    def radii(self) -> Array:
        """The axis, the shaft and the cell's side."""
        pile = self.case.pile.section_area
        return np.sqrt(np.array([0, pile, pile + self.case.soil_area]) / math.pi)

    @property
    def depths(self) -> Array:
        """The raft, the head, the tip, and the bottom of each slice of ground."""
        length = self.case.pile.length
        below = [part.bottom for part in self.case.slices(self.bottom) if part.bottom > length * (1 + 1e-5)]
        depths = [-self.case.cushion.thickness, 0.0, *(part.bottom for part in self.case.along_shaft()), *below]
        return np.unique([*depths, self.bottom])

    def region(self, r: Array, z: Array) -> Indices:
        """The region at each point."""
        parts = self.case.slices(self.bottom)
        layer = np.array([part.index for part in parts])[np.searchsorted([part.bottom for part in parts[:-1]], z)]
        return np.select(
            [z < 0, (r < self.radii[1]) & (z < self.case.pile.length)], [CUSHION, PILE], FIRST_LAYER + layer
        )


def _from_corner(corner: float, end: float, reach: float, count: int, refinement: int) -> Array:
    """Graded lines that make `count` cells on the coarsest mesh."""
    growth = 2 * math.asinh(math.sqrt(abs(end - corner) / reach)) / count
    return graded([corner, end], [corner], reach, refinement, growth=growth)


def unit_cell_mesh(
    case: CompositeGround, refinement: int = 0, *, substratum: bool = True, punched: bool = False
) -> meshio.Mesh:
    """Graded toward the pile's two corners. Each level of `refinement` halves every cell.

    A cushion that is `punched` shears on bands that cross it from the pile's edge, so it gets more and evener cells.
    """
    outline, length = CellOutline.of(case, substratum), case.pile.length
    (_, shaft, side), depths = outline.radii, outline.depths
    reach = min(shaft, side - shaft, 2 * case.cushion.thickness) / 4
    largest = max(length, (outline.bottom - length) / 2) / 3
    across = graded(outline.radii, [shaft], reach, refinement, growth=1.4)
    down = graded(depths, [0, length], reach, refinement, growth=1.4, largest=largest)
    if punched:
        ends = zip((shaft, shaft, 0.0), (0.0, side, depths[0]), _PUNCHED_CELLS, strict=True)
        inner, outer, cushion = (_from_corner(a, b, _PUNCHED_REACH * reach, n, refinement) for a, b, n in ends)
        across, down = np.union1d(inner, outer), np.union1d(cushion, down[down >= 0])
    return grid_mesh(across, down, outline.region)


def column_mesh(case: CompositeGround, sizes: Array, refinement: int = 0) -> meshio.Mesh:
    """One cell across each column, for a model whose level planes stay plane. `sizes` has one for each slice."""
    outline = CellOutline.of(case, substratum=False)
    depths = line_mesh(outline.depths[1:].tolist(), sizes.tolist(), refinement).points[:, 2]
    return grid_mesh(outline.radii, np.concatenate([outline.depths[:1], depths]), outline.region)
