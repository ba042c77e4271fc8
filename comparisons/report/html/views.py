"""The 3D part of a report: the viewer's data, and the pictures for paper and for a browser without WebGL."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

from comparisons.report.html.pages import Picture
from comparisons.report.html.viewer import library, viewer_data
from comparisons.views.contours import contours
from comparisons.views.rendering import render
from comparisons.views.stage import Stage
from comparisons.views.stills import Still, stills


@dataclass(frozen=True)
class Views:
    """Unless they were `rendered`, the pictures are flat contour plots. `names` are those of the stills."""

    names: Sequence[str]
    pictures: Sequence[Picture]
    rendered: bool
    data: dict[str, Any]
    library: str


def _caption(still: Still) -> str:
    _, stage, panel, choice = still
    subject = " less ".join(stage.labels[method] for method in panel.methods)
    movement = "to scale" if choice.exaggeration == 1 else f"exaggerated {choice.exaggeration:g} times"
    stretch = f", and radii are stretched {stage.scene.stretch} times" * (stage.scene.stretch > 1)
    return f"{subject}, at {stage.loads[choice.load]}. Movement is {movement}{stretch}."


def start_views(stages: Sequence[Stage]) -> Callable[[], Views | None]:
    """Start rendering. Call what this returns to wait for it."""
    wanted, pool = list(stills(stages)), ThreadPoolExecutor(1)
    rendering = pool.submit(render, wanted)
    pool.shutdown(wait=False)

    def finish() -> Views:
        data, drawn = viewer_data(stages), rendering.result()
        pictures = [
            Picture(f"figures/3d-{s.name}.png", _caption(s), png) for s, png in zip(wanted, drawn, strict=False)
        ]
        pictures = pictures or [Picture.of(chart) for chart in map(contours, wanted) if chart]
        return Views([still.name for still in wanted], pictures, len(drawn) == len(wanted), data, library())

    return finish if stages else lambda: None
