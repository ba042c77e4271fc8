"""The block of ground under a raft: the formula's field on the finite elements' mesh, and both in 3D."""

from collections.abc import Callable, Iterator
from functools import partial

import meshio
import numpy as np

from cases.arrays import Array, Indices
from cases.parts.axial import AxialCase
from cases.schema.measures import DISPLACEMENT, Quantity
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.checking.records import Result
from comparisons.drawing.charts import PILE
from comparisons.drawing.cutaway import Cutaway
from comparisons.drawing.display import Display, load_text
from comparisons.drawing.piles import downward, tubes
from comparisons.drawing.scenes import Part, Scale, Scene
from meshes.block import block_lines

FORMULA_FIELD, DIFFERENCE_FIELD = "formula_settlement", "settlement_difference"
_EYE = (1.0, -1.3, 0.75)

Field = Callable[[Result, Array, Array], Array]
"""A formula's settlement as (point in plan, depth), from its result, the points and the depths."""


def add_formula_field(comparison: ComparisonRecord, elements: str, formula: str, field: Field) -> None:
    """Give each mesh of `elements` the formula's settlement, and that less its own."""
    for result in comparison.results.get(elements, ()):
        if (mesh := result.mesh) is not None and (other := comparison.at(formula, result.load)):
            depths = block_lines(mesh)[2]
            mesh.point_data[FORMULA_FIELD] = field(other, mesh.points[:: len(depths), :2], depths).ravel()
            mesh.point_data[DIFFERENCE_FIELD] = mesh.point_data[FORMULA_FIELD] - mesh.point_data["settlement"]


def _cut_open(case: AxialCase, mesh: meshio.Mesh) -> tuple[Cutaway, Indices]:
    """The block with a quarter cut away through the middle pile, and the piles that the cuts pass through."""
    assert case.raft is not None
    lines, points = block_lines(mesh), case.pile_points
    middle = points[np.hypot(*points.T).argmin()]
    x, y = (int(np.abs(line - at).argmin()) for line, at in zip(lines, middle, strict=False))
    beyond = (points - [lines[0][x], lines[1][y]]) * [1, -1]
    on_cuts = np.flatnonzero(np.abs(beyond.min(axis=1)) < case.diameters / 2)
    return Cutaway(case, mesh, (x, y), _EYE, case.raft.sides / 2), on_cuts


def ground_scenes(comparison: ComparisonRecord, elements: str, formula: str, load: float) -> Iterator[Scene]:
    """The ground's settlement by finite elements and, if the formula ran, by it and as their difference."""
    case, result = comparison.case, comparison.at(elements, load)
    assert isinstance(case, AxialCase)
    if result is None or result.mesh is None:
        return
    fields, (block, on_cuts), piles = result.mesh.point_data, _cut_open(case, result.mesh), []
    if len(on_cuts):
        mesh, pile = tubes(case, on_cuts, case.diameters / 2, 12)
        heads = downward(result.values["pile_settlements"][pile])
        piles.append(Part(mesh, colour=PILE, label="piles on the cuts", displacement=heads))
    both = np.concatenate([fields[name] for name in ("settlement", FORMULA_FIELD) if name in fields])
    shared = Scale(Quantity("Settlement", DISPLACEMENT), limits=(both.min(), both.max()))
    apart = Scale(Quantity("Difference in settlement", DISPLACEMENT), diverging=True)
    views = (
        ("ground", f"The ground by {elements}", "settlement", shared),
        ("ground-formula", f"The ground by {formula}", FORMULA_FIELD, shared),
        ("ground-difference", f"{formula} less {elements}", DIFFERENCE_FIELD, apart),
    )
    caption = (
        f"The ground under and around the raft at {load_text(case, load, Display())}, with a quarter cut away. Lines "
        "mark the raft's rim and the layers."
    )
    stretch = max(1.0, float(f"{0.06 * block.lines[2][-1] / (np.abs(both).max() or np.inf):.1g}"))
    for key, title, name, scale in (view for view in views if view[2] in fields):
        moved = fields[name if name == FORMULA_FIELD else "settlement"]
        parts = [*block.parts(fields[name], scale, downward(moved)), *piles]
        yield Scene(key, title, caption, parts, _EYE, stretch, partial(block.contours, key, fields[name], scale))
