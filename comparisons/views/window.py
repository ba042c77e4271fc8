"""The formula, the finite elements and their difference side by side in PyVista, with linked cameras."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np
from vtkmodules.vtkRenderingCore import vtkCellPicker

from cases.errors import InputError
from cases.parts.loads import load_name
from cases.schema.measures import LENGTH
from cases.schema.messages import suggest
from comparisons.drawing.charts import INK
from comparisons.drawing.display import figures
from comparisons.drawing.scenes import Solid
from comparisons.views.plotter import add_panel, aim, clear, new_plotter, plain
from comparisons.views.stage import AXES, NO_SCENE, Panel, Stage
from meshes.volume import UPWARD

_FONT, _STRIP = 15, 0.24
"""In pixels, and the share of the window's height that the controls take."""


def _one_of(name: str, value: Any, choices: Mapping[Any, Any]) -> Any:
    if not isinstance(value, str | float | int) or value not in choices:
        raise InputError(f'{name}: "{value}" is not a choice; {suggest(str(value), [str(each) for each in choices])}')
    return choices[value]


def _checked_section(stage: Stage, section: Any) -> tuple[str, float]:
    if not (isinstance(section, tuple | list) and len(section) == 2 and isinstance(section[1], Real)):
        raise InputError(f'section: give an axis and a place in metres, such as ("depth", 2.5), not {section!r}')
    _one_of("section", section[0], AXES)
    low, high = stage.span(section[0])
    if not low <= (position := float(section[1])) <= high:
        raise InputError(
            f"section: {position:g} m is outside the model; give {section[0]} from {low:.4g} to {high:.4g}"
        )
    return section[0], position


def _reading(stage: Stage, panel: Panel, solid: Solid, surface: Any, picker: Any) -> str:
    cell = surface.GetCell(index := picker.GetCellId())
    corners = [cell.GetPointId(corner) for corner in range(cell.GetNumberOfPoints())]
    cell.InterpolateFunctions(picker.GetPCoords(), weights := [0.0] * len(corners))
    place = (weights @ surface["at rest"][corners] * UPWARD).round(3)
    where = ", ".join(f"{axis} {stage.display.text(along, LENGTH)}" for axis, along in zip(AXES, place, strict=True))
    what = f"Pile {surface['pile'][index]}" if solid.numbered else stage.material(surface["region"][index], place[2])
    if panel.bar is None or "values" not in surface.point_data:
        return f"{what} at {where}."
    return f"{what} at {where}. {panel.title}. {panel.bar.label}: {figures(weights @ surface['values'][corners])}"


class Window:
    """`choose` does what the controls do, and `read` what a click does."""

    def __init__(self, stages: Sequence[Stage], **options: Any) -> None:
        if not stages:
            raise InputError(f"the comparison {NO_SCENE}")
        self.stages, self.stage, self.choice = stages, stages[0], stages[0].first_choice()
        self._drawn: list[list[Any]] = []
        options = {"title": "pilecheck", "window_size": (1400, 860)} | options
        self.plotter = new_plotter(shape=(2, 3), groups=[(1, slice(None))], row_weights=[1 - _STRIP, _STRIP], **options)
        self.plotter.link_views([0, 1, 2])
        self.plotter.renderers[3].interactive = False
        self.plotter.track_click_position(self.read, "left", viewport=True)

    def choose(
        self,
        method: str | None = None,
        formula: str | None = None,
        field: str | None = None,
        load: float | str | None = None,
        exaggeration: float | None = None,
        section: tuple[str, float] | None = None,
    ) -> None:
        """Change what is shown. A choice that the new `method` does not have falls back to its first."""
        before, old = self.stage if self._drawn else None, self.choice
        if method is not None:
            self.stage = _one_of("method", method, {s.scene.reference: s for s in self.stages if s.scene.reference})
        stage, scene, new = self.stage, self.stage.scene, self.stage.first_choice()
        offered: dict[str, tuple[Any, dict[Any, Any]]] = {
            "formula": (formula, {name: name for name in scene.formulas}),
            "field": (field, {name: name for name in scene.fields}),
            "load": (load, {load_name(each) or each: each for each in stage.loads}),
        }
        for name, (asked, choices) in offered.items():
            kept = getattr(old if getattr(old, name) in choices.values() else new, name)
            key = load_name(asked) or asked if isinstance(asked, float) else asked
            new = replace(new, **{name: kept if asked is None else _one_of(name, key, choices)})
        moved = stage is before and (old.axis, old.position) != ("y", stage.section(old.field))
        kept_section = (old.axis, old.position) if moved else ("y", stage.section(new.field))
        axis, position = kept_section if section is None else _checked_section(stage, section)
        if exaggeration is None:
            exaggeration = (old if stage is before else new).exaggeration
        elif not (isinstance(exaggeration, Real) and 0 <= exaggeration < np.inf):
            raise InputError(f"exaggeration: must be a number of 0 or more, not {exaggeration!r}")
        self.choice = replace(new, exaggeration=exaggeration, axis=axis, position=position)
        self._draw()
        if stage is not before:
            self.plotter.subplot(0, 0)
            aim(self.plotter, stage, stage.low[1])

    def _draw(self) -> None:
        clear(self.plotter)
        stage, choice, self._drawn = self.stage, self.choice, []
        for column, panel in enumerate(stage.panels(choice.formula, choice.field, choice.load)):
            self.plotter.subplot(0, column)
            self._drawn.append([panel, add_panel(self.plotter, stage, panel, choice, _FONT)])
        self._tell(f"At {stage.loads[choice.load]}, with movement × {choice.exaggeration:g}. Click to read a value.")

    def _tell(self, text: str) -> None:
        self.plotter.subplot(1, 0)
        line = self.plotter.add_text(
            plain(text), position=(0.02, 0.84), color=INK, viewport=True, name="reading", render=False
        )
        line.prop.font_size = _FONT

    def read(self, pixel: Sequence[float]) -> None:
        """Show the place and the value under a pixel of the window."""
        for (panel, actors), renderer in zip(self._drawn, self.plotter.renderers, strict=False):
            picker = vtkCellPicker()
            if renderer.IsInViewport(*map(int, pixel)) and picker.Pick(*pixel, 0, renderer):
                solid, actor = next((solid, actor) for solid, actor in actors if actor is picker.GetActor())
                self._tell(_reading(self.stage, panel, solid, actor.mapper.dataset, picker))
                self.plotter.render()
