"""The unit cell in 3D: its settlement by finite elements, by the formula on the same mesh, and their difference."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from analytic.composite.summation import compliance, settlement_field
from cases.arrays import Array, Indices
from cases.composite.case import CompositeGround
from cases.results.solution import Solution
from cases.schema.measures import DISPLACEMENT, LENGTH, Quantity
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.drawing.charts import CUSHION, INK, PILE, SOILS, Chart, new_axes
from comparisons.drawing.display import Display, load_text
from comparisons.drawing.ground_block import add_formula_field, ground_scenes
from comparisons.drawing.scenes import Part, Scale, Scene
from comparisons.problems.composite.methods import RAFT, formula_of
from meshes import grid
from meshes.revolve import cut_faces, outline, swept, triangulate

_KEPT = np.radians(np.linspace(0, 270, 37))
_WIDTH = 0.26
"""The least radius drawn, as a share of the depth. A slimmer cell is stretched sideways to be seen."""


@dataclass(frozen=True)
class _Cell:
    """The finite element mesh as triangles. Each region has its own points."""

    case: CompositeGround
    points: Array
    triangles: Indices
    regions: Indices

    def formula_settlement(self, formula: Solution) -> Array:
        """Each column's settlement at every point. It is linear through the cushion, and fades below the tips."""
        case, (radius, depth), profiles = self.case, self.points.T, formula.profiles
        region = np.zeros(len(depth), dtype=int)
        region[self.triangles] = self.regions[:, None]
        pile, soil = (np.interp(depth, profiles["depth"], profiles[f"{part}_settlement"]) for part in ("pile", "soil"))
        over_pile = radius <= radius[region == grid.PILE].max() * (1 + 1e-9)
        head = np.where(over_pile, pile, soil)
        cushion = head + (head - formula.values["settlement"]) * depth / case.cushion.thickness
        if case.has_substratum:
            levels = np.geomspace(case.pile.length, case.compressible_depth, 60)
            left = np.array([compliance(case, level, case.compressible_depth) for level in levels])
            soil = soil * np.interp(depth, levels, left / left[0])
        return np.select([region == grid.CUSHION, region == grid.PILE], [cushion, pile], soil)

    @property
    def stretch(self) -> int:
        return max(1, round(_WIDTH * np.ptp(self.points[:, 1]) / self.points[:, 0].max()))

    def parts(self, values: Array, scale: Scale, settlement: Array) -> Iterator[Part]:
        """The field on the cut and on top, the materials on the wall, and each region's outline."""
        points, moved = self.points * (self.stretch, 1), np.column_stack([0 * settlement, settlement])
        edges = {region: outline(self.triangles[self.regions == region]) for region in np.unique(self.regions)}
        every = np.concatenate(list(edges.values()))
        lid = every[np.isclose(points[every, 1], points[:, 1].min()).all(axis=1)]
        for surface in cut_faces(points, self.triangles, _KEPT[[0, -1]]), swept(points, lid, _KEPT):
            yield Part(surface.mesh, values[surface.nodes], scale, displacement=surface.vectors(moved))
        lines = cut_faces(points, every, _KEPT[[0, -1]] + (-0.02, 0.02))
        yield Part(lines.mesh, colour=INK, displacement=lines.vectors(moved))
        for region, own in edges.items():
            wall = swept(points, own[np.isclose(points[own, 0], points[own, 0].max()).all(axis=1)], _KEPT)
            colour, label = self._material(int(region))
            yield Part(wall.mesh, colour=colour, label=label, displacement=wall.vectors(moved))

    def _material(self, region: int) -> tuple[str, str]:
        if region < grid.FIRST_LAYER:
            return (PILE, "") if region == grid.PILE else (CUSHION, "cushion")
        index = region - grid.FIRST_LAYER
        # An older folder's mesh may have more layers than its table is now read to have.
        name = self.case.layers[index].name if index < len(self.case.layers) else None
        return SOILS[index % len(SOILS)], name or f"layers[{index}]"

    def contours(self, name: str, values: Array, scale: Scale, display: Display) -> Chart:
        """The field in the r-z plane."""
        from matplotlib.ticker import MaxNLocator

        unit, measure = display.unit(LENGTH), scale.quantity.measure
        axes = new_axes(f"Radius [{unit}]", f"Depth [{unit}]", downward=True, size=(4.4, 4.6))
        radius, depth = display.convert(self.points, LENGTH).T
        peak = np.abs(values).max() or 1e-9
        levels = display.convert(np.linspace(*(scale.limits or (-peak, peak)), num=22), measure)
        colours = "RdBu_r" if scale.diverging else "viridis"
        filled = axes.tricontourf(radius, depth, self.triangles, display.convert(values, measure), levels, cmap=colours)
        ends = outline(self.triangles)
        axes.plot(
            *(np.column_stack([side[ends], np.full(len(ends), np.nan)]).ravel() for side in (radius, depth)),
            color=INK,
            lw=0.6,
        )
        axes.figure.colorbar(filled, label=display.label(scale.quantity), ticks=MaxNLocator(6))
        return Chart(f"contours-{name}", f"{scale.quantity.label} in the r-z plane, with each region outlined.", axes)


def add_fields(comparison: ComparisonRecord) -> None:
    """Put the formula's settlement on the mesh of the whole raft's ground."""
    assert isinstance(comparison.case, CompositeGround)
    add_formula_field(comparison, RAFT, formula_of(comparison.case), partial(settlement_field, comparison.case))


def scenes(comparison: ComparisonRecord, load: float) -> Iterator[Scene]:
    """The ground under any whole raft, then the cell: three views of each, or one if the formula did not run."""
    case, elements = comparison.case, comparison.at("fe-axisymmetric", load)
    assert isinstance(case, CompositeGround)
    yield from ground_scenes(comparison, RAFT, formula_of(case), load)
    if elements is None or elements.mesh is None:
        return
    cell = _Cell(case, elements.mesh.points[:, :2], *triangulate(elements.mesh))
    computed, name = elements.mesh.point_data["settlement"], formula_of(case)
    fields = {"finite-elements": ("Settlement by finite elements", computed)}
    if formula := comparison.at(name, load):
        fields["formula"] = f"Settlement by {name}", cell.formula_settlement(formula)
    shared = np.concatenate([values for _, values in fields.values()])
    scales = dict.fromkeys(fields, Scale(Quantity("Settlement", DISPLACEMENT), limits=(shared.min(), shared.max())))
    if formula:
        fields["difference"] = "Formula less finite elements", fields["formula"][1] - computed
        scales["difference"] = Scale(Quantity("Difference in settlement", DISPLACEMENT), diverging=True)
    caption = (
        f"On the mesh of {comparison.method('fe-axisymmetric').name} at {load_text(case, load, Display())}, with a "
        "quarter cut away. The pile is the outlined core, and the outer wall shows the materials."
    ) + f" Radii are stretched {cell.stretch} times." * (cell.stretch > 1)
    exaggeration = max(1.0, float(f"{0.4 * case.cushion.thickness / np.abs(shared).max():.1g}"))
    for key, (title, values) in fields.items():
        parts = list(cell.parts(values, scales[key], values if key == "formula" else computed))
        yield Scene(
            key, title, caption, parts, (1, -1, 0.5), exaggeration, partial(cell.contours, key, values, scales[key])
        )
