"""A still's section as a flat plot, for where there is no OpenGL."""

import numpy as np
from matplotlib.colors import ListedColormap

from cases.schema.measures import LENGTH
from comparisons.drawing.charts import INK, Chart, new_axes
from comparisons.views.scales import PALETTES
from comparisons.views.stills import Still
from meshes.volume import triangles_of


def contours(still: Still) -> Chart | None:
    """The field on the faces that lie nearest to the section. None if only piles have it."""
    _, stage, panel, choice = still
    ground, display = stage.scene.solids[0], stage.display
    if (
        panel.bar is None
        or ground.outline is None
        or (values := stage.values(ground, panel, choice.field, choice.load)) is None
    ):
        return None
    (x, y, z), faces = display.convert(ground.volume.points, LENGTH).T, ground.volume.faces()[0]
    faces = faces[np.ptp(y[faces], axis=1) == 0]
    on_plane = y == y[faces[np.abs(ground.volume.points[faces[:, 0], 1] - choice.position).argmin(), 0]]
    triangles = triangles_of(faces[on_plane[faces[:, 0]]]).reshape(-1, 3)
    axes = new_axes(*(f"{name} [{display.unit(LENGTH)}]" for name in ("x", "Depth")), downward=True)
    colours = ListedColormap(PALETTES[panel.bar.palette])
    levels = np.linspace(panel.bar.low, panel.bar.high, colours.N + 1)
    filled = axes.tricontourf(x, -z, triangles, values.clip(*levels[[0, -1]]), levels, cmap=colours)
    axes.figure.colorbar(filled, label=panel.bar.label, ticks=panel.bar.ticks)
    lines = ground.outline[np.ptp(z[ground.outline], axis=1) == 0]
    for depth in np.unique(-z[lines]):
        axes.axhline(depth, color=INK, linewidth=0.6)
    return Chart(f"contours-{still.name}", f"{panel.title}, on a section along x.", axes)
