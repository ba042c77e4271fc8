"""Where the beam's nodes go, and the cells over which its springs and loads are integrated.

The two are kept apart. A cell may be as thin as any layer, but an element that thin would ruin the matrix.
"""

import math
from collections.abc import Sequence

import meshio
import numpy as np

from cases.arrays import Array, subdivided
from cases.beams.ends import holds_a_beam
from cases.beams.winkler import WinklerBeam
from cases.errors import InputError, OutOfScopeError
from meshes.line import line_mesh

MOST_CELLS = 200_000
"""The limit on the cells of one mesh, which bounds its memory."""
_FEWEST_ELEMENTS, _FEWEST_CELLS = 16, 128
"""On the coarsest mesh. Even a stiff pile needs these to follow its loads and its yield fronts."""
_SHORTEST_PART = 0.02
"""The ground surface gets a node only if it is this share of the pile from any other, which leaves no sliver."""
_MOST_WITHOUT_SOIL, _MOST_ELEMENTS = 512.0, 2048
"""The condition of a beam's matrix grows with the fourth power of its elements, so more would add only rounding."""
_SURFACE_GRADING = 0.4 ** np.arange(1, 7)
"""Further edges just below the surface, as shares of one cell."""
_LONGEST_TURN, SHORTEST_TURN = 0.5, 0.003
"""Bounds on βh. Below the shorter, the springs would be lost in the rounding of the bending stiffness."""


def _support_stiffness(beam: WinklerBeam) -> float:
    """In kN/m: that of all the soil and, where end springs would hold the pile by themselves, of the weakest."""
    case = beam.case
    as_shear = np.array([case.head.springs, case.toe.springs]) / [1, case.pile.total_length**2]
    of_ends = 0.0 if case.needs_soil or not as_shear.any() else as_shear[as_shear > 0].min()
    return float(beam.stiffest @ np.diff(beam.boundaries) + of_ends)


def beam_mesh(beam: WinklerBeam, refinement: int, elements: int | None) -> meshio.Mesh:
    """Even elements between the changes of section. Each level halves them, until rounding would outweigh the gain."""
    if refinement < 0 or (elements is not None and elements < 1):
        raise InputError("refinement: must be at least 0, and elements at least 1")
    pile = beam.case.pile
    length, joints = pile.total_length, pile.joints
    if pile.free_length and min(map(abs, joints)) > _SHORTEST_PART * length:
        joints = sorted([0.0, *joints])
    if elements is not None:
        return line_mesh(joints, length / (elements * 2**refinement))
    mean_rate = (_support_stiffness(beam) / (4 * length * beam.rigidity.max())) ** 0.25
    held = holds_a_beam(beam.case.head.holds, beam.case.toe.holds)
    most = max(mean_rate * length / SHORTEST_TURN, _MOST_WITHOUT_SOIL if held else 4.0)
    needed = beam.rate.max() * length / _LONGEST_TURN
    # A mesh error needs two halvings, so the first mesh has at most a quarter of the most elements.
    count = math.ceil(max(needed, min(_FEWEST_ELEMENTS, most / 4)))
    halvings = min(refinement, max(2, int(math.log2(min(most, max(_MOST_ELEMENTS, 16 * needed)) / count))))
    return line_mesh(joints, length / (count * 2**halvings))


def cell_edges(beam: WinklerBeam, nodes: Array, refinement: int, cuts: Sequence[float] | Array = ()) -> Array:
    """Cells that end at every node, break and cut, and shrink toward the surface, where loads and springs turn fast.

    Each level has four times as many, so the error of integrating across a kink falls as fast as the elements' own.
    """
    count = len(nodes) - 1
    pieces = math.ceil(max(_FEWEST_CELLS * 4**refinement / count, 2**refinement))
    if count * pieces > MOST_CELLS:
        raise OutOfScopeError(f"the beam would need {count * pieces:,} integration cells; the limit is {MOST_CELLS:,}")
    even = subdivided(nodes, pieces)
    graded = min((nodes[-1] - nodes[0]) / (count * pieces), nodes[-1]) * _SURFACE_GRADING
    edges = np.sort(np.concatenate([even, graded, beam.breaks, cuts]))
    return edges[np.concatenate([edges[1:] - edges[:-1] > 1e-12 * nodes[-1], [True]])]
