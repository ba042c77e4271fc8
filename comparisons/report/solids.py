"""The 3D views of a report: a picture of each, and the data for turning it in the browser."""

import base64
import re
from dataclasses import dataclass
from functools import cache
from importlib import resources

from comparisons.comparison import Comparison
from comparisons.display import Display
from comparisons.report.document import file_name
from comparisons.report.pages import Picture
from comparisons.views.drawing import prepare
from comparisons.views.key import key_picture, stack
from comparisons.views.rendering import render


@dataclass(frozen=True)
class Solid:
    """One scene. Without OpenGL its `picture` is None, and `flat` may stand in. `archive` is in base 64."""

    name: str
    title: str
    caption: str
    key: Picture
    picture: Picture | None
    flat: Picture | None
    archive: str


@cache
def viewer_script() -> str:
    """The vtk.js viewer that trame-vtk ships, without the icons that it would fetch or its reading of the address."""
    page = resources.files("trame_vtk.tools").joinpath("static_viewer.html").read_text(encoding="utf-8")
    script = page.partition('<script type="module">')[2].rpartition("</script>")[0]
    script = re.sub(r"([\"`])https?://[^\"`]*icon[^\"`]*\1", '"data:,"', script)
    return script.replace("window.location.search", '""')


def solids(comparison: Comparison, display: Display) -> list[Solid]:
    """The problem's scenes at the governing load."""
    load = comparison.governing_load
    scenes = [] if load is None else list(comparison.problem.scenes(comparison, load))
    drawings = [prepare(scene, display) for scene in scenes]
    found = []
    for scene, drawing, rendered in zip(scenes, drawings, render(drawings), strict=True):
        name, caption = file_name(scene.name), display.prose(scene.caption)
        key = Picture("key.png", "Key", key_picture(drawing))
        picture = rendered.picture and Picture(f"figures/3d-{name}.png", caption, stack(rendered.picture, key.content))
        flat = Picture.of(scene.flat(display)) if scene.flat and not picture else None
        archive = base64.b64encode(rendered.archive or b"").decode()
        found.append(Solid(name, scene.title, caption, key, picture or None, flat, archive))
    return found
