"""Put one panel of a stage on a PyVista plotter."""

import re
from typing import Any

import numpy as np
import pyvista
from matplotlib.colors import ListedColormap, to_rgb

from comparisons.drawing.charts import INK
from comparisons.drawing.scenes import Solid
from comparisons.views.marks import EYE, frame, marks_at
from comparisons.views.scales import PALETTES, Bar
from comparisons.views.stage import AXES, LIGHTING, NUDGE, Choice, Panel, Stage


def new_plotter(**options: Any) -> Any:
    """A white window, lit from the camera."""
    plotter = pyvista.Plotter(lighting="none", border=False, **options)
    plotter.set_background("white")
    for renderer in plotter.renderers:
        renderer.add_light(pyvista.Light(light_type="headlight"))
    return plotter


def clear(plotter: Any) -> None:
    """Take every panel off. Lights, cameras and widgets stay."""
    for name in list(plotter.scalar_bars.keys()):
        plotter.remove_scalar_bar(name, render=False)
    for renderer in plotter.renderers[:3]:
        renderer.clear_actors()


def plain(text: str) -> str:
    """VTK would take these characters for mathematics or for a table."""
    return re.sub(r"[$|\\]", " ", text)


def _cut_open(stage: Stage, solid: Solid, panel: Panel, choice: Choice) -> Any:
    """The surface that the section leaves of a solid, and its lines. Each point keeps its place "at rest"."""
    volume, state = solid.volume, solid.states.get((panel.methods[-1], choice.load))
    kind = pyvista.CellType.HEXAHEDRON if volume.kind == "hexahedron" else pyvista.CellType.TETRA
    parts = [pyvista.UnstructuredGrid({kind: volume.cells}, volume.points)]
    parts[0]["region"], parts[0]["pile"] = volume.regions, volume.nodes[volume.cells[:, 0]]
    if solid.outline is not None:
        parts.append(pyvista.PolyData(volume.points, lines=np.insert(solid.outline, 0, 2, axis=1)))
        parts.append(pyvista.PolyData.from_regular_faces(volume.points, volume.skin[0]))
    values = stage.values(solid, panel, choice.field, choice.load)
    for part in parts:
        part.point_data["moved"] = volume.vectors(state.displacement) if state else 0 * volume.points
        part.point_data.update({} if values is None else {"values": values})
    if stage.is_cut(solid, choice.field):
        normal = np.array(AXES[choice.axis])
        along = choice.position * (-1 if choice.axis == "x" else 1) - solid.proud + NUDGE * stage.size
        plane = {"normal": normal, "origin": along * normal}
        parts = [part.clip(invert=False, **plane) for part in parts[:2]] + [part.slice(**plane) for part in parts[2:]]
    else:
        parts = parts[:2]
    shown = [part.extract_surface(algorithm=None) for part in parts if part.n_cells]
    for part in shown:
        part.point_data["at rest"] = part.points.copy()
        part.points = (part.points + choice.exaggeration * part["moved"]) * stage.stretch
    return shown


def _add_caption(plotter: Any, text: str, edge: str, font: int) -> None:
    """In the middle of a panel's "top" or "bottom" edge."""
    place = 0.5, 0.99 if edge == "top" else 0.005
    style = plotter.add_text(plain(text), position=place, color=INK, viewport=True, render=False).prop
    style.font_size, style.justification_horizontal, style.justification_vertical = font, "center", edge


def _add_bar(plotter: Any, bar: Bar, mapper: Any, name: str, font: int) -> None:
    """VTK would set the title on top of the numbers, so it is a caption of its own."""
    place = {"position_x": 0.12, "position_y": 0.045, "width": 0.76, "height": 0.06, "render": False}
    actor = plotter.add_scalar_bar(name, mapper=mapper, label_font_size=font, fmt="%g", **place)
    actor.SetUnconstrainedFontSize(True)
    actor.SetTitle("")
    actor.SetCustomLabels(pyvista.convert_array(np.array(bar.ticks), deep=True))
    actor.SetUseCustomLabels(True)
    _add_caption(plotter, bar.label, "bottom", font)


def _add_marks(plotter: Any, stage: Stage, choice: Choice, font: int) -> None:
    marks = list(marks_at(stage, choice.axis, choice.position))
    lines = pyvista.line_segments_from_points(np.vstack([ends for _, ends in marks]))
    plotter.add_mesh(lines, color=INK, pickable=False, reset_camera=False, render=False)
    for text, (start, end) in marks:
        label = pyvista.Label(plain(text), end, size=font)
        across, _, up = np.sign(end - start)
        label.prop.color = INK
        label.prop.justification_horizontal = "center" if up else "right" if across < 0 else "left"
        label.prop.justification_vertical = "top" if up < 0 else "bottom" if up else "center"
        plotter.add_actor(label, reset_camera=False, pickable=False, render=False)


def add_panel(plotter: Any, stage: Stage, panel: Panel, choice: Choice, font: int) -> list[tuple[Solid, Any]]:
    """Draw a panel in the active renderer, and return each solid's actor."""
    drawn, coloured = [], None
    for solid in stage.scene.solids:
        for part in _cut_open(stage, solid, panel, choice):
            style: dict[str, Any] = {"show_scalar_bar": False, "reset_camera": False, "render": False}
            if "region" not in part.cell_data:
                plotter.add_mesh(part, color=INK, lighting=False, pickable=False, line_width=font / 12, **style)
                continue
            if panel.bar and "values" in part.point_data:
                colours = ListedColormap(PALETTES[panel.bar.palette])
                style |= {"scalars": "values", "cmap": colours, "n_colors": colours.N, "clim": panel.bar[2:]}
            else:
                regions, of_cell = np.unique(part["region"], return_inverse=True)
                part.cell_data["colour"] = np.array([to_rgb(stage.colour(region)) for region in regions])[of_cell]
                style |= {"scalars": "colour", "rgb": True}
            drawn.append((solid, actor := plotter.add_mesh(part, **LIGHTING, **style)))
            actor.mapper.SetResolveCoincidentTopologyToPolygonOffset()
            coloured = actor.mapper if "cmap" in style else coloured
    if panel.bar and coloured:
        _add_bar(plotter, panel.bar, coloured, panel.side, font)
    _add_marks(plotter, stage, choice, font)
    _add_caption(plotter, f"{panel.title}\n{panel.note}", "top", font)
    return drawn


def aim(plotter: Any, stage: Stage, front: float) -> None:
    """Look at a stage from as near as shows all behind y = `front`, between its title and its bar."""
    width, height = np.multiply(plotter.window_size, np.subtract(*np.reshape(plotter.renderer.viewport, (2, 2))[::-1]))
    centre, across, up = frame(stage, front)
    centre -= (0, 0, 0.07 * up)
    plotter.camera_position = [centre + 4 * stage.size * np.array(EYE), centre, (0, 0, 1)]
    plotter.camera.enable_parallel_projection()
    plotter.camera.parallel_scale = max(up / 0.8, across * height / width)
    plotter.renderer.reset_camera_clipping_range()
