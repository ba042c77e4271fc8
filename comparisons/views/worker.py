"""The child process that renders stills and charts. Its window opens on import, while the parent is still solving."""

import io
from collections.abc import Sequence

from comparisons.drawing.charts import Chart
from comparisons.views.plotter import add_panel, aim, clear, new_plotter
from comparisons.views.stills import Still

svg = Chart.svg
_SIZE, _FONT = (900, 900), 30
_plotter = new_plotter(off_screen=True, window_size=_SIZE)
_plotter.screenshot()


def _png(still: Still) -> bytes:
    clear(_plotter)
    add_panel(_plotter, still.stage, still.panel, still.choice, _FONT)
    aim(_plotter, still.stage, still.stage.scene.section)
    _plotter.render()
    _plotter.screenshot(stream := io.BytesIO())
    return stream.getvalue()


def pngs(stills: Sequence[Still]) -> list[bytes]:
    return [_png(still) for still in stills]
