"""The block of ground under a raft: the formula's field on the finite elements' mesh, and both in 3D."""

from collections.abc import Callable, Iterator
from functools import partial

import meshio
import numpy as np

from cases.arrays import Array, Indices
from cases.parts.axial import AxialCase
from cases.schema.measures import DISPLACEMENT, LENGTH, Quantity
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.checking.records import Result
from comparisons.drawing.charts import INK, PILE, Chart, new_axes
from comparisons.drawing.display import Display, load_text
from comparisons.drawing.piles import downward, tubes
from comparisons.drawing.scenes import Part, Scale, Scene
from meshes.block import block_lines, outer_faces

FORMULA_FIELD, DIFFERENCE_FIELD = "formula_settlement", "settlement_difference"
_UPWARD, _EYE = np.array([1.0, 1.0, -1.0]), (1.0, -1.3, 0.75)

Field = Callable[[Result, Array, Array], Array]
"""A formula's settlement as (point in plan, depth), from its result, the points and the depths."""


def add_formula_field(comparison: ComparisonRecord, elements: str, formula: str, field: Field) -> None:
    """Give each mesh of `elements` the formula's settlement, and that less its own."""
    for result in comparison.results.get(elements, ()):
        if (mesh := result.mesh) is not None and (other := comparison.at(formula, result.load)):
            depths = block_lines(mesh)[2]
            mesh.point_data[FORMULA_FIELD] = field(other, mesh.points[:: len(depths), :2], depths).ravel()
            mesh.point_data[DIFFERENCE_FIELD] = mesh.point_data[FORMULA_FIELD] - mesh.point_data["settlement"]


class _Cutaway:
    """The block without the quarter of larger x and smaller y. The cuts pass through the middle pile."""

    def __init__(self, case: AxialCase, mesh: meshio.Mesh) -> None:
        assert case.raft is not None
        self.case, self.lines, points = case, block_lines(mesh), case.pile_points
        self.shape, self.points, self.corner = tuple(map(len, self.lines)), mesh.points * _UPWARD, case.raft.sides / 2
        middle = points[np.hypot(*points.T).argmin()]
        self.cut = x, y = [int(np.abs(line - at).argmin()) for line, at in zip(self.lines, middle, strict=False)]
        kept = np.ones(np.subtract(self.shape, 1), dtype=bool)
        kept[x:, :y] = False
        faces = outer_faces(kept)
        self.nodes, renumbered = np.unique(faces, return_inverse=True)
        self.surface = meshio.Mesh(self.points[self.nodes], [("quad", renumbered.reshape(-1, 4))])
        beyond = (points - [self.lines[0][x], self.lines[1][y]]) * [1, -1]
        self.on_cuts = np.flatnonzero(np.abs(beyond.min(axis=1)) < case.diameters / 2)
        self._edges = self._outlines(faces)

    def _outlines(self, faces: Indices) -> Indices:
        """The edges of the cutaway's faces that lie along the raft's rim, or along a main boundary between layers."""
        edges = np.stack([faces, np.roll(faces, 1, axis=1)], axis=-1).reshape(-1, 2)
        middles, level = self.points[edges].mean(axis=1), np.ptp(self.points[edges, 2], axis=1) == 0
        rim = (middles[:, 2] == 0) & np.isclose(np.abs(middles[:, :2] / self.corner).max(axis=1), 1)
        boundaries = self.case.elastic_layers(self.lines[2][-1])[0][:-1]
        return np.asarray(edges[rim | level & np.isclose(-middles[:, 2:], boundaries).any(axis=1)])

    def parts(self, values: Array, scale: Scale, settlement: Array, heads: Array) -> Iterator[Part]:
        """The field on the faces, the outlines, and the piles that the cuts pass through."""
        yield Part(self.surface, values[self.nodes], scale, displacement=downward(settlement[self.nodes]))
        ends = self._edges.ravel()
        lifted = self.points[ends] + 2e-3 * np.ptp(self.points) * np.array(_EYE)  # or the faces would hide the lines
        yield Part(
            meshio.Mesh(lifted, [("line", np.arange(len(ends)).reshape(-1, 2))]),
            colour=INK,
            displacement=downward(settlement[ends]),
        )
        if len(self.on_cuts):
            mesh, pile = tubes(self.case, self.on_cuts, self.case.diameters / 2, 12)
            yield Part(mesh, colour=PILE, label="piles on the cuts", displacement=downward(heads[pile]))

    def contours(self, name: str, values: Array, scale: Scale, display: Display) -> Chart:
        """The field on the cut along x."""
        unit, measure = display.unit(LENGTH), scale.quantity.measure
        axes = new_axes(f"x [{unit}]", f"Depth [{unit}]", downward=True)
        peak = np.abs(values).max() or 1e-9
        low, high = display.convert(scale.limits or (-peak, peak), measure)
        section = display.convert(values.reshape(self.shape)[:, self.cut[1]].T, measure)
        x, depth = (display.convert(self.lines[axis], LENGTH) for axis in (0, 2))
        filled = axes.contourf(
            x, depth, section, 20, vmin=low, vmax=high, cmap="RdBu_r" if scale.diverging else "viridis"
        )
        axes.figure.colorbar(filled, label=display.label(scale.quantity))
        return Chart(f"contours-{name}", f"{scale.quantity.label} on a section along x.", axes)


def ground_scenes(comparison: ComparisonRecord, elements: str, formula: str, load: float) -> Iterator[Scene]:
    """The ground's settlement by finite elements and, if the formula ran, by it and as their difference."""
    case, result = comparison.case, comparison.at(elements, load)
    assert isinstance(case, AxialCase)
    if result is None or result.mesh is None:
        return
    fields, block = result.mesh.point_data, _Cutaway(case, result.mesh)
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
        parts = list(block.parts(fields[name], scale, moved, result.values["pile_settlements"]))
        yield Scene(key, title, caption, parts, _EYE, stretch, partial(block.contours, key, fields[name], scale))
