"""The controls under a window's panels."""

from functools import partial
from typing import Any

import numpy as np

from cases.schema.measures import LENGTH
from comparisons.drawing.charts import INK
from comparisons.views.plotter import plain
from comparisons.views.stage import AXES
from comparisons.views.window import Window


class Sliders:
    """One for each choice. What each offers follows the method."""

    def __init__(self, window: Window) -> None:
        self.window, self._sliders = window, list[Any]()
        window.plotter.subplot(1, 0)
        for index, name in enumerate(self._offers()):
            left, height = 0.03 + 0.245 * (index % 4), 0.62 - 0.38 * (index // 4)
            ends = {"pointa": (left, height), "pointb": (left + 0.2, height), "title": name, "color": INK}
            sizes = {"style": "modern", "title_height": 0.08, "slider_width": 0.08, "tube_width": 0.02}
            slider = window.plotter.add_slider_widget(partial(self._slide, name), (0, 1), value=0, **ends, **sizes)
            slider.GetRepresentation().ShowSliderLabelOff()
            self._sliders.append(slider)
        self._show_choices()

    def _offers(self) -> dict[str, tuple[Any, dict[Any, str]]]:
        """Each control's present value, and the text of each value that it can take."""
        stage, scene, choice = self.window.stage, self.window.stage.scene, self.window.choice
        references = {
            each.scene.reference: each.labels.get(each.scene.reference or "", "No finite elements")
            for each in self.window.stages
        }
        positions = sorted({choice.position, *np.linspace(*stage.span(choice.axis), 101)})
        return {
            "formula": (choice.formula, {name: stage.labels[name] for name in scene.formulas} or {None: "No formula"}),
            "method": (scene.reference, references),
            "field": (choice.field, {name: scene.quantities[name].label for name in scene.fields}),
            "load": (choice.load, stage.loads),
            "exaggeration": (choice.exaggeration, {each: f"Movement × {each:g}" for each in stage.exaggerations}),
            "axis": (choice.axis, {axis: f"Section across {axis}" for axis in AXES}),
            "position": (choice.position, {at: f"at {stage.display.text(round(at, 3), LENGTH)}" for at in positions}),
        }

    def _show_choices(self) -> None:
        for slider, (value, texts) in zip(self._sliders, self._offers().values(), strict=True):
            slider.GetRepresentation().SetValue(list(texts).index(value) / max(len(texts) - 1, 1))
            slider.GetRepresentation().SetTitleText(plain(texts[value]))

    def _slide(self, name: str, share: float) -> None:
        if len(self._sliders) < len(offers := self._offers()):  # PyVista calls it once as each slider is made
            return
        value = list(offers[name][1])[round(share * (len(offers[name][1]) - 1))]
        if name == "axis":
            self.window.choose(section=(value, sum(self.window.stage.span(value)) / 2))
        else:
            self.window.choose(**{"section": (self.window.choice.axis, value)} if name == "position" else {name: value})
        self._show_choices()
