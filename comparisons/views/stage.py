"""A scene made ready to draw. The browser's viewer, the window and the pictures all show what is decided here."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import to_hex
from matplotlib.ticker import MaxNLocator

from cases.arrays import Array
from cases.schema.measures import LENGTH
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.checking.problem import VERIFICATION_TOLERANCE
from comparisons.drawing.charts import CUSHION, FILL, PILE, SOILS
from comparisons.drawing.display import Display, layer_name, load_text, percent
from comparisons.drawing.scenes import FILL_REGION, Scene, Side, Solid
from comparisons.problems import presentation_of
from meshes import grid

NO_SCENE = "has no 3D view; run the case again with its default methods"
EYE = (0.42, -1.0, 0.42)
"""The direction from which a scene is first seen: from in front of its section, and a little above."""
AXES = {"x": (-1.0, 0.0, 0.0), "y": (0.0, 1.0, 0.0), "depth": (0.0, 0.0, -1.0)}
"""The normal of each section, toward the side that is kept."""
LIGHTING = {"ambient": 0.7, "diffuse": 0.36}
"""Soft, so that a colour can be read off its bar."""
NUDGE = 1e-6
"""Of the scene's size. A section is moved this far into the side that is kept, so that no face lies in it."""
MATERIALS = {FILL_REGION: "Surcharge", grid.CUSHION: "Cushion", grid.PILE: "Pile"}
_BANDS = 21
"""Colours on a scale. The count is odd, so a diverging scale has a neutral band on zero."""
PALETTES = {name: list(map(to_hex, colormaps[name](np.linspace(0, 1, _BANDS)))) for name in ("viridis", "RdBu_r")}
_MOVEMENT_DRAWN = 0.04
"""Of the scene's size, at most."""
_LEAST_NAMED = 0.035
"""Of the scene's height. A thinner layer has no room for its name, which pointing at it still gives."""
_MOST_TICKS = 7, 4, 7
"""Along an axis as long as the scene. The y axis is seen foreshortened."""
_LETTER = 0.016
"""Its width, as a share of a panel's."""
_NOISE = 1e-6
"""Of a field's largest value at any load. A scale is never narrower, so rounding never shows as colour."""


class Bar(NamedTuple):
    """A colour scale, in the units shown."""

    label: str
    palette: str
    low: float
    high: float

    @property
    def ticks(self) -> list[float]:
        return _ticks(self.low, self.high, 5)


@dataclass(frozen=True)
class Panel:
    """One side of a comparison: the field of one of `methods`, or the first's less the second's. It moves as the last.

    Without a `bar` nothing is coloured, and `note` says why.
    """

    side: Side
    title: str
    methods: tuple[str, ...]
    bar: Bar | None
    note: str = ""


@dataclass(frozen=True)
class Choice:
    """What is shown. The section is at `position` along an `axis`, in metres."""

    formula: str | None
    field: str
    load: float
    exaggeration: float
    axis: str
    position: float


class Mark(NamedTuple):
    """Text at the `end` of a line, in metres as drawn. A section across y pushes it back, or else it `hides`."""

    text: str
    start: tuple[float, float, float]
    end: tuple[float, float, float]
    hides: bool = False


def _ticks(low: float, high: float, most: int) -> list[float]:
    ticks, slack = MaxNLocator(most, steps=[1, 2, 5, 10]).tick_values(low, high), 1e-6 * (high - low)
    return [float(f"{tick:.10g}") * (abs(tick) > slack) + 0.0 for tick in ticks if low - slack <= tick <= high + slack]


def _round_factors(most: float) -> list[float]:
    """1, 2, 5, 10 and so on."""
    factors = (step * 10.0**decade for decade in range(int(math.log10(most)) + 1) for step in (1, 2, 5))
    return [factor for factor in factors if factor <= most]


class Stage:
    """It holds no more of the comparison than its words, so that it can be sent to another process."""

    def __init__(self, comparison: ComparisonRecord, scene: Scene, display: Display) -> None:
        case, self.scene, self.display = comparison.case, scene, display
        self.labels = {name: comparison.label(name) for name in filter(None, [*scene.formulas, scene.reference])}
        self.loads = {load: load_text(case, load, display) for load in case.loads if load in scene.loads}
        governing = comparison.governing_load
        self.load = governing if governing in self.loads else max(self.loads, key=case.severity)
        points = np.vstack([solid.volume.points for solid in scene.solids])
        self.low, self.high, self.stretch = points.min(axis=0), points.max(axis=0), np.array([*[scene.stretch] * 2, 1])
        self.size = float(((self.high - self.low) * self.stretch).max())
        bottoms = {part.index: part.bottom for part in case.slices(max(-self.low[2], case.deepest_tip))}
        self.layers = [(layer_name(case, index), min(bottom, -self.low[2])) for index, bottom in bottoms.items()]
        """Each layer's name, and the depth of its bottom."""
        largest = max(np.abs(state.displacement).max() for solid in scene.solids for state in solid.states.values())
        wanted = min(scene.room, _MOVEMENT_DRAWN * self.size) / max(largest, 1e-9 * self.size)
        self.exaggeration = _round_factors(max(wanted, 1.0))[-1]
        self.exaggerations = [0.0, *_round_factors(10 * self.exaggeration)]
        self._peaks = {
            name: max(np.abs(s.fields.get(name, 0)).max() for solid in scene.solids for s in solid.states.values())
            for name in scene.fields
        }

    @staticmethod
    def colour(region: int) -> str:
        """That of a material, as in the drawing of the inputs."""
        fixed = {FILL_REGION: FILL, grid.CUSHION: CUSHION, grid.PILE: PILE}
        return fixed.get(region) or SOILS[(region - grid.FIRST_LAYER) % len(SOILS)]

    def material(self, region: int, depth: float) -> str:
        """What lies at a place. A block's cells may span thin layers, so a layer is found by its depth."""
        return MATERIALS.get(region) or next((name for name, z in self.layers if depth <= z), self.layers[-1][0])

    def span(self, axis: str) -> tuple[float, float]:
        """How far a section can go along "x", "y" or "depth"."""
        if axis == "depth":
            return -float(self.high[2]), -float(self.low[2])
        return float(self.low["xy".index(axis)]), float(self.high["xy".index(axis)])

    def factor(self, field: str) -> float:
        """From a field's base unit to that shown."""
        return float(self.display.convert(1.0, self.scene.quantities[field].measure))

    def values(self, solid: Solid, panel: Panel, field: str, load: float) -> Array | None:
        """What colours each point of a solid, in the units shown."""
        values = solid.field(field, load, *panel.methods) if panel.bar else None
        return None if values is None else self.factor(field) * values[solid.volume.nodes]

    def is_cut(self, solid: Solid, field: str) -> bool:
        """Piles are left whole if they alone have the field."""
        return not solid.has(field) or self.scene.solids[0].has(field)

    def section(self, field: str) -> float:
        """The y at which a field is first shown: the scene's own, or else just behind the piles that have it."""
        whole = [solid.volume.points[:, 1].max() for solid in self.scene.solids if not self.is_cut(solid, field)]
        return float(max(whole, default=self.scene.section))

    def first_choice(self, field: str | None = None) -> Choice:
        """The leading formula at the governing load."""
        field, formula = field or self.scene.fields[0], next(iter(self.scene.formulas), None)
        return Choice(formula, field, self.load, self.exaggeration, "y", self.section(field))

    def _extent(self, field: str, load: float, *methods: str) -> list[float]:
        """The least and the largest value on each solid that has any."""
        found = ((solid.field(field, load, *methods), solid.volume.nodes) for solid in self.scene.solids)
        return [float(end(values[nodes])) for values, nodes in found if values is not None for end in (np.min, np.max)]

    def _bar(self, field: str, ends: list[float], about_zero: bool = False) -> Bar:
        """A scale that is wider than any rounding in the values. One with both signs is centred on zero."""
        peak, low, high = max(map(abs, ends)), min(ends), max(ends)
        least = max(VERIFICATION_TOLERANCE * peak, _NOISE * self._peaks[field]) or 1 / self.factor(field)
        if about_zero := about_zero or min(-low, high) > 0.1 * peak or peak < least:
            low, high = -max(peak, least), max(peak, least)
        elif high - low < least:
            low, high = high - 0.05 * peak, high + 0.05 * peak
        label, factor = self.display.label(self.scene.quantities[field]), self.factor(field)
        return Bar(label, "RdBu_r" if about_zero else "viridis", factor * low, factor * high)

    def panels(self, formula: str | None, field: str, load: float) -> list[Panel]:
        """The formula and the finite elements on one scale, and their difference, as far as the scene has each."""
        named: dict[Side, str | None] = {"formula": formula, "elements": self.scene.reference}
        sides = {side: method for side, method in named.items() if method}
        extents = {side: self._extent(field, load, method) for side, method in sides.items()}
        ends, panels = [end for extent in extents.values() for end in extent], []
        for side, method in sides.items():
            solved = any((method, load) in solid.states for solid in self.scene.solids)
            note = "" if extents[side] else "It does not give this field." if solved else "It has no solution here."
            panels.append(Panel(side, self.labels[method], (method,), None if note else self._bar(field, ends), note))
        if len(sides) == 2:
            gaps, bar, note = self._extent(field, load, *sides.values()), None, "There is nothing to compare."
            if gaps and max(map(abs, gaps)) > max(
                VERIFICATION_TOLERANCE * max(map(abs, ends)), _NOISE * self._peaks[field]
            ):
                bar, note = self._bar(field, gaps, about_zero=True), ""
            elif gaps:
                note = f"They agree within {percent(VERIFICATION_TOLERANCE)}, so no difference is drawn."
            panels.append(Panel("difference", "Formula less finite elements", tuple(sides.values()), bar, note))
        return panels

    def _axis_ticks(self, axis: int) -> Iterator[tuple[str, float]]:
        """Each tick's text, and its place as drawn. Down the third axis the text is a depth."""
        shown = float(self.display.convert(1.0, LENGTH)) * (-1 if axis == 2 else 1)
        length = (self.high - self.low)[axis] * self.stretch[axis] / self.size
        low, high = sorted((shown * self.low[axis], shown * self.high[axis]))
        for tick in _ticks(low, high, max(2, round(_MOST_TICKS[axis] * length))):
            yield f"{tick:g}", float(tick / shown * self.stretch[axis])

    def marks(self) -> Iterator[Mark]:
        """Three axes with their ticks, and the layers' names."""
        (left, front, bottom), (right, back, top) = (np.array([self.low, self.high]) * self.stretch).tolist()
        unit, step, above = self.display.unit(LENGTH), 0.025 * self.size, 0.0
        foot = bottom - step
        yield Mark("", (left, front, foot), (left, front, top))
        yield Mark(f"Depth [{unit}]", (left + 1.01 * step, front, z := top + 2.5 * step), (left + step, front, z))
        yield from (Mark(text, (left, front, z), (left - step, front, z)) for text, z in self._axis_ticks(2))
        yield Mark("", (right, front, foot), (left, front, foot))
        yield Mark(f"x [{unit}]", (x := (left + right) / 2, front, foot - 3.49 * step), (x, front, foot - 3.5 * step))
        yield from (Mark(text, (x, front, foot), (x, front, foot - step)) for text, x in self._axis_ticks(0))
        yield Mark(f"y [{unit}]", (right, front, foot), (right, back + 5 * step, foot))
        yield from (Mark(text, (right, y, foot), (right + step, y, foot), True) for text, y in self._axis_ticks(1))
        for name, depth in self.layers:
            if depth - above > _LEAST_NAMED * (top - bottom):
                yield Mark(
                    name[:15] + "…" * (len(name) > 15),
                    (right, back, z := -(above + depth) / 2),
                    (right + step, back, z),
                )
            above = depth

    def marks_at(self, axis: str, position: float) -> Iterator[tuple[str, Array]]:
        """The text and the two ends of each mark that shows with a section."""
        front = self.scene.stretch * position if axis == "y" else -np.inf
        for mark in (mark for mark in self.marks() if not (mark.hides and mark.end[1] < front)):
            yield mark.text, np.maximum([mark.start, mark.end], (-np.inf, front, -np.inf))

    def frame(self, front: float) -> tuple[Array, float, float]:
        """Seen from `EYE`: the middle of what lies behind y = `front`, and its half width and half height."""
        toward = np.divide(EYE, np.linalg.norm(EYE))
        right = np.cross((0, 0, 1), toward) / np.hypot(*toward[:2])
        axes, low = np.array([right, np.cross(toward, right), toward]), [self.low[0], front, self.low[2]]
        corners = np.array(list(product(*np.transpose([low, self.high])))) * self.stretch
        seen = np.vstack([corners, *(ends for _, ends in self.marks_at("y", front))]) @ axes.T
        margins = _LETTER * np.array([9, 1 + max(len(mark.text) for mark in self.marks())])
        (across, up, _), middle = np.ptp(seen, axis=0) / 2, (seen.min(axis=0) + seen.max(axis=0)) / 2
        across = max(across / (1 - margins.sum()), 0.9 * up)
        return middle @ axes + right * across * (margins[1] - margins[0]), across, 1.1 * up


def stages(comparison: ComparisonRecord, display: Display) -> list[Stage]:
    """Each scene of a comparison. The first is the one to lead with."""
    scenes = presentation_of(comparison.case).scenes(comparison)
    return [Stage(comparison, scene, display) for scene in scenes if scene.loads]
