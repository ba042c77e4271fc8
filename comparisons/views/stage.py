"""A scene made ready to draw. The browser's viewer, the window and the pictures all show what is decided here."""

import math
from dataclasses import dataclass

import numpy as np

from cases.arrays import Array
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.checking.problem import VERIFICATION_TOLERANCE
from comparisons.drawing.charts import CUSHION, FILL, PILE, SOILS
from comparisons.drawing.display import Display, layer_name, load_text
from comparisons.drawing.scenes import CAP_REGION, FILL_REGION, Scene, Side, Solid
from comparisons.problems import presentation_of
from comparisons.views.scales import Bar, bar_over, negligible
from meshes import grid

NO_SCENE = "has no 3D view; run the case again with its default methods"
AXES = {"x": (-1.0, 0.0, 0.0), "y": (0.0, 1.0, 0.0), "depth": (0.0, 0.0, -1.0)}
"""The normal of each section, toward the side that is kept."""
LIGHTING = {"ambient": 0.7, "diffuse": 0.36}
"""Soft, so that a colour can be read off its bar."""
NUDGE = 1e-6
"""Of the scene's size. A section is moved this far into the side that is kept, so that no face lies in it."""
MATERIALS = {FILL_REGION: "Surcharge", CAP_REGION: "Cap", grid.CUSHION: "Cushion", grid.PILE: "Pile"}
_MOVEMENT_DRAWN = 0.04
"""Of the scene's size, at most."""
_ROUNDING = 1e-6
"""Of a field's largest value at any load."""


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
        self.short_names = [layer_name(case, index, longest=15) for index in bottoms]
        largest = max(np.abs(state.displacement).max() for solid in scene.solids for state in solid.states.values())
        wanted = min(scene.room, _MOVEMENT_DRAWN * self.size) / max(largest, 1e-9 * self.size)
        self.exaggeration = _round_factors(max(wanted, 1.0))[-1]
        self.exaggerations = [0.0, *_round_factors(10 * self.exaggeration)]
        self._noise = {name: self._noise_of(comparison, name) for name in scene.fields}

    def _noise_of(self, comparison: ComparisonRecord, field: str) -> dict[float, float]:
        """At each load, the size below which a field is rounding, or less than a verification could see."""
        states = (state for solid in self.scene.solids for state in solid.states.values())
        peak, noise = max(np.abs(state.fields.get(field, 0)).max() for state in states), {}
        for load in self.loads:
            result = next(filter(None, (comparison.at(method, load) for method in self.labels)))
            floor = comparison.problem.floor(comparison.case, field, result)
            noise[load] = self.factor(field) * max(_ROUNDING * peak, VERIFICATION_TOLERANCE * floor)
        return noise

    @staticmethod
    def colour(region: int) -> str:
        """That of a material, as in the drawing of the inputs."""
        fixed = {FILL_REGION: FILL, CAP_REGION: CUSHION, grid.CUSHION: CUSHION, grid.PILE: PILE}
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
        return not (solid.carried or solid.has(field)) or self.scene.solids[0].has(field)

    def section(self, field: str) -> float:
        """The y at which a field is first shown: the scene's own, or else just behind the piles that have it."""
        whole = [solid.volume.points[:, 1].max() for solid in self.scene.solids if not self.is_cut(solid, field)]
        return float(max(whole, default=self.scene.section))

    def first_choice(self, field: str | None = None) -> Choice:
        """The leading formula at the governing load."""
        field, formula = field or self.scene.fields[0], next(iter(self.scene.formulas), None)
        return Choice(formula, field, self.load, self.exaggeration, "y", self.section(field))

    def _extent(self, field: str, load: float, *methods: str) -> list[float]:
        """The least and the largest value on each solid that has any, in the units shown."""
        found = ((solid.field(field, load, *methods), solid.volume.nodes) for solid in self.scene.solids)
        shown = (self.factor(field) * values[nodes] for values, nodes in found if values is not None)
        return [float(end) for values in shown for end in (values.min(), values.max())]

    def panels(self, formula: str | None, field: str, load: float) -> list[Panel]:
        """The formula and the finite elements on one scale, and their difference, as far as the scene has each."""
        named: dict[Side, str | None] = {"formula": formula, "elements": self.scene.reference}
        sides = {side: method for side, method in named.items() if method}
        extents = {side: self._extent(field, load, method) for side, method in sides.items()}
        ends, panels = [end for extent in extents.values() for end in extent], []
        label, noise = self.display.label(self.scene.quantities[field]), self._noise[field][load]
        for side, method in sides.items():
            solved = any((method, load) in solid.states for solid in self.scene.solids)
            note = "" if extents[side] else "It does not give this field." if solved else "It has no solution here."
            bar = None if note else bar_over(label, ends, noise)
            panels.append(Panel(side, self.labels[method], (method,), bar, note))
        if len(sides) == 2:
            gaps, bar, note = self._extent(field, load, *sides.values()), None, "There is nothing to compare."
            if gaps and max(map(abs, gaps)) > negligible(ends, noise):
                bar, note = bar_over(label, gaps, noise, about_zero=True), ""
            elif gaps:
                note = f"They agree within {VERIFICATION_TOLERANCE:.1%}, so no difference is drawn."
            panels.append(Panel("difference", "Formula less finite elements", tuple(sides.values()), bar, note))
        return panels


def stages(comparison: ComparisonRecord, display: Display) -> list[Stage]:
    """Each scene of a comparison. The first is the one to lead with."""
    scenes = presentation_of(comparison.case).scenes(comparison)
    return [Stage(comparison, scene, display) for scene in scenes if scene.loads]
