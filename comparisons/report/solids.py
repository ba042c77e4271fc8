"""The 3D views of a report: a picture of each, and the data for turning it in the browser."""

import base64
import re
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache
from importlib import resources

from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.drawing.display import Display
from comparisons.drawing.scenes import Scene
from comparisons.problems import presentation_of
from comparisons.report.document import file_name
from comparisons.report.pages import Picture
from comparisons.views.key import key_picture, stack
from comparisons.views.rendering import Rendered, render
from comparisons.views.shapes import Drawing, prepare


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


def _solid(scene: Scene, drawing: Drawing, rendered: Rendered, display: Display) -> Solid:
    name, caption, key = (
        file_name(scene.name),
        display.prose(scene.caption),
        Picture("key.png", "Key", key_picture(drawing)),
    )
    picture = (
        Picture(f"figures/3d-{name}.png", caption, stack(rendered.picture, key.content)) if rendered.picture else None
    )
    flat = Picture.of(scene.flat(display)) if scene.flat and not picture else None
    return Solid(name, scene.title, caption, key, picture, flat, base64.b64encode(rendered.archive or b"").decode())


def start_solids(comparison: ComparisonRecord, display: Display) -> Callable[[], list[Solid]]:
    """Start rendering the scenes at the governing load. Call what this returns to wait for them."""
    load = comparison.governing_load
    scenes = [] if load is None else list(presentation_of(comparison.case).scenes(comparison, load))
    drawings, pool = [prepare(scene, display) for scene in scenes], ThreadPoolExecutor(1)
    rendering = pool.submit(render, drawings)
    pool.shutdown(wait=False)
    return lambda: [_solid(*each, display) for each in zip(scenes, drawings, rendering.result(), strict=True)]
