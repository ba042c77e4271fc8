"""A window with a choice of field and load, and an exaggeration slider."""

from functools import cache, partial
from typing import Any

from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.drawing.display import Display, load_text
from comparisons.problems import presentation_of
from comparisons.views.plotter import add_drawing, aim, new_plotter
from comparisons.views.shapes import Drawing, prepare

_SLIDER = {"style": "modern", "title_height": 0.02, "slider_width": 0.02, "tube_width": 0.006, "color": "black"}


class Window:
    """`choose` does what the widgets do."""

    def __init__(self, comparison: ComparisonRecord, display: Display, **options: Any) -> None:
        self.comparison, self.display, self.drawings = comparison, display, cache(self._drawings)
        self.loads = sorted(
            load for load in comparison.case.loads if any(comparison.at(m, load) for m in comparison.results)
        )
        self.load = self.loads[-1] if comparison.governing_load is None else comparison.governing_load
        self.field, first = next(iter(self.drawings(self.load).items()))
        self.exaggeration, self.actors = first.exaggeration, list[Any]()
        self.plotter = new_plotter(title="pilecheck", window_size=(1200, 900), **options)
        self._add_widgets()
        self.choose()
        aim(self.plotter, first)
        self.plotter.camera.zoom(0.8)

    def _drawings(self, load: float) -> dict[str, Drawing]:
        return {
            s.title: prepare(s, self.display)
            for s in presentation_of(self.comparison.case).scenes(self.comparison, load)
        }

    def _add_widgets(self) -> None:
        for index, title in enumerate(reversed(self.drawings(self.load))):
            pick = partial(self.choose, field=title)
            height = 14 + 32 * index
            self.plotter.add_radio_button_widget(pick, "field", title == self.field, None, (14, height), size=22)
            self.plotter.add_text(title, (44, height), font_size=9)
        if len(self.loads) > 1:
            ends = {"pointa": (0.05, 0.84), "pointb": (0.25, 0.84), "title": "Load step", "fmt": "%.0f"}
            self.plotter.add_slider_widget(
                lambda step: self.choose(load=self.loads[round(step) - 1]),
                (1, len(self.loads)),
                self.loads.index(self.load) + 1,
                **_SLIDER | ends,
            )
        ends = {"pointa": (0.05, 0.7), "pointb": (0.25, 0.7), "title": "Exaggeration", "fmt": "%.1f"}
        self.plotter.add_slider_widget(
            lambda factor: self.choose(exaggeration=factor),
            (0, 5 * self.exaggeration or 1),
            self.exaggeration,
            **_SLIDER | ends,
        )

    def choose(self, field: str | None = None, load: float | None = None, exaggeration: float | None = None) -> None:
        """Change what is shown. The camera stays."""
        self.field, self.load = field or self.field, self.load if load is None else load
        self.exaggeration = self.exaggeration if exaggeration is None else exaggeration
        for title in list(self.plotter.scalar_bars.keys()):  # or a bar would keep the range of an earlier load
            self.plotter.remove_scalar_bar(title, render=False)
        for actor in self.actors:
            self.plotter.remove_actor(actor, reset_camera=False, render=False)
        drawing = self.drawings(self.load).get(self.field)
        self.actors = add_drawing(self.plotter, drawing, self.exaggeration, bars=True) if drawing else []
        if drawing and drawing.swatches:
            entries = [[label, colour, "rectangle"] for label, colour in drawing.swatches.items()]
            self.plotter.add_legend(entries, bcolor="#3c4550", size=(0.13, 0.028 * len(entries)), loc="center left")
        heading = f"{self.field} at {load_text(self.comparison.case, self.load, self.display)}"
        self.plotter.add_text(heading + ("" if drawing else ": no solution"), font_size=11, name="heading")
        self.plotter.reset_camera_clipping_range()
