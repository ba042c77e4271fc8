"""Put a drawing on a PyVista plotter."""

from typing import Any

import numpy as np
import pyvista
from matplotlib import colormaps
from matplotlib.colors import ListedColormap

from comparisons.views.shapes import BANDS, Drawing, Shape

SIZE = (900, 900)


def new_plotter(**options: Any) -> Any:
    """A white window lit from the camera, softly enough that colours can be read off the key."""
    plotter = pyvista.Plotter(lighting="none", **{"window_size": SIZE} | options)
    plotter.set_background("white")
    plotter.add_light(pyvista.Light(light_type="headlight"))
    return plotter


def _surface(shape: Shape, exaggeration: float) -> Any:
    blocks = [np.insert(cells, 0, cells.shape[1], axis=1).ravel() for cells in shape.cells]
    kind = "lines" if shape.cells[0].shape[1] == 2 else "faces"
    points = (shape.points + exaggeration * shape.displacement).astype(np.float32)
    return pyvista.PolyData(points, **{kind: np.concatenate(blocks)})


def add_drawing(plotter: Any, drawing: Drawing, exaggeration: float, bars: bool = False) -> list[Any]:
    """Add each shape, and return the actors."""
    actors = []
    for shape in drawing.shapes:
        surface = _surface(shape, exaggeration)
        style: dict[str, Any] = {"ambient": 0.7, "diffuse": 0.36, "opacity": shape.opacity, "line_width": 2}
        if shape.bar is None or shape.values is None:
            style |= {"color": shape.colour, "lighting": not surface.n_lines}
        else:
            surface["values"] = np.ravel(shape.values).astype(np.float32)
            place = {"position_x": 0.86, "position_y": 0.52 - 0.42 * drawing.bars.index(shape.bar), "height": 0.36}
            bar = place | {
                "title": shape.bar.label,
                "vertical": True,
                "fmt": "%.3g",
                "title_font_size": 14,
                "label_font_size": 13,
            }
            # The browser's viewer blends between table entries, so each band is repeated to keep its edges in place.
            table = ListedColormap(colormaps[shape.bar.colours].resampled(BANDS)(np.arange(BANDS).repeat(12)))
            style |= {"scalars": "values", "cmap": table, "clim": shape.bar.limits, "n_colors": table.N}
            style |= {"show_scalar_bar": bars, "scalar_bar_args": bar}
        actors.append(plotter.add_mesh(surface, reset_camera=False, render=False, **style))
    return actors


def aim(plotter: Any, drawing: Drawing) -> None:
    """Look from the drawing's direction, from as near as shows all of it."""
    points = np.vstack([shape.points + drawing.exaggeration * shape.displacement for shape in drawing.shapes])
    toward = np.array(drawing.eye) / np.linalg.norm(drawing.eye)
    right = np.cross((0, 0, 1), toward)
    right /= np.linalg.norm(right)
    frame = np.array([right, np.cross(toward, right), toward])
    seen = points @ frame.T
    middle = (seen.min(axis=0) + seen.max(axis=0)) / 2
    seen -= middle
    distance = (seen[:, 2] + 1.04 * np.abs(seen[:, :2]).max(axis=1) / np.tan(np.radians(15))).max()
    plotter.camera_position = [tuple(middle @ frame + distance * toward), tuple(middle @ frame), (0, 0, 1)]
    plotter.camera.view_angle = 30
    plotter.reset_camera_clipping_range()
