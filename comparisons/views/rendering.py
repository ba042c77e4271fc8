"""Get pictures from a child process, and carry on without them if it dies."""

import logging
import os
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext

from comparisons import child
from comparisons.checking.second_core import SOLVER
from comparisons.child import Child, is_frozen, standing_by
lazy from comparisons.drawing.charts import Chart
lazy from comparisons.views.stills import Still

NO_OPENGL = (
    "3D pictures need OpenGL, which did not work here. On Debian or Ubuntu, install libegl1 and libgl1-mesa-dri, or "
    "libosmesa6."
)
_NO_RENDERER = "3D pictures are drawn by a second Python process, which a frozen program cannot start."
TIMEOUT = 300
_WORKER = "comparisons.views.worker"
_BACK_END = "VTK_DEFAULT_OPENGL_WINDOW"


def why_no_pictures() -> str:
    """For when `render` gives none."""
    return _NO_RENDERER if is_frozen() else NO_OPENGL


def standby() -> AbstractContextManager[None]:
    """Start one child for a command: it first takes a share of the methods, and then draws."""
    return child.standby(SOLVER, later=_WORKER)


def render(stills: Sequence[Still]) -> list[bytes]:
    """A PNG of each, or none. It tries VTK's own choice of back end and then software, unless the user has set one."""
    if not stills:
        return []
    for back_end in [{}] if _BACK_END in os.environ else [{}, {_BACK_END: "vtkOSOpenGLRenderWindow"}]:
        with nullcontext(standing_by[0]) if standing_by and not back_end else Child(_WORKER, **back_end) as painter:
            if pictures := painter.submit(f"{_WORKER}:pngs", stills, TIMEOUT).result():
                return list(pictures)
    logging.getLogger(__name__).warning(why_no_pictures())
    return []


def start_svg(chart: Chart) -> Callable[[], bytes]:
    """Offer a chart to a renderer that stands by. Call what this returns for its SVG, drawn here if need be."""
    offer = standing_by[0].submit(f"{_WORKER}:svg", chart, TIMEOUT) if standing_by else None
    return lambda: (offer and not offer.cancel() and offer.result()) or chart.svg()
