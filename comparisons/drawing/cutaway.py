"""A block of ground, cut open to show a field on its faces."""

from collections.abc import Iterator

import meshio
import numpy as np

from cases.arrays import Array
from cases.parts.case import Case
from cases.schema.measures import LENGTH
from comparisons.drawing.charts import INK, SOILS, Chart, new_axes
from comparisons.drawing.display import Display
from comparisons.drawing.scenes import Part, Scale
from meshes.block import block_lines, outer_faces

UPWARD = np.array([1.0, 1.0, -1.0])
"""Turns (x, y, depth) into a scene's axes."""


class Cutaway:
    """The block without the part of larger x and smaller y than its grid lines `cut`, as it is seen from `eye`.

    Lines mark the boundaries between layers, and any rim at the surface whose half sides are `rim`.
    """

    def __init__(
        self, case: Case, mesh: meshio.Mesh, cut: tuple[int, int], eye: tuple[float, ...], rim: Array | None = None
    ) -> None:
        self.lines, self.cut, self.eye, self.points = block_lines(mesh), cut, eye, mesh.points * UPWARD
        self.shape = tuple(map(len, self.lines))
        kept = np.ones(np.subtract(self.shape, 1), dtype=bool)
        kept[cut[0] :, : cut[1]] = False
        faces = outer_faces(kept)
        self.nodes, renumbered = np.unique(faces, return_inverse=True)
        self.surface = meshio.Mesh(self.points[self.nodes], [("quad", renumbered.reshape(-1, 4))])
        edges = np.stack([faces, np.roll(faces, 1, axis=1)], axis=-1).reshape(-1, 2)
        middles, level = self.points[edges].mean(axis=1), np.ptp(self.points[edges, 2], axis=1) == 0
        marked = level & np.isclose(-middles[:, 2:], case.elastic_layers(self.lines[2][-1])[0][:-1]).any(axis=1)
        if rim is not None:
            marked |= (middles[:, 2] == 0) & np.isclose(np.abs(middles[:, :2] / rim).max(axis=1), 1)
        self._ends = edges[marked].ravel()

    def parts(self, values: Array | None, scale: Scale | None, displacement: Array) -> Iterator[Part]:
        """The faces, with a field or in plain soil, and the lines."""
        shown = None if values is None else values[self.nodes]
        yield Part(self.surface, shown, scale, SOILS[0], displacement=displacement[self.nodes])
        if len(ends := self._ends):
            lifted = self.points[ends] + 2e-3 * np.ptp(self.points) * np.array(self.eye)  # or the faces hide them
            lines = meshio.Mesh(lifted, [("line", np.arange(len(ends)).reshape(-1, 2))])
            yield Part(lines, colour=INK, displacement=displacement[ends])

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
