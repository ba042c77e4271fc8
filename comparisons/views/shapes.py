"""A scene made ready to draw: values in the units shown, colour ranges, and the exaggeration."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cases.arrays import Array
from comparisons.drawing.display import Display
from comparisons.drawing.scenes import Part, Scale, Scene

BANDS = 21
"""Colours on a scale. The count is odd, so a diverging scale has a neutral band on zero."""

_SEQUENTIAL, _DIVERGING = ("viridis", "YlOrRd", "PuBu"), ("RdBu_r", "PuOr_r")


@dataclass(frozen=True)
class Bar:
    """A colour bar."""

    label: str
    colours: str
    limits: tuple[float, float]


@dataclass(frozen=True, eq=False)
class Shape:
    """A part as arrays alone. `cells` holds the connectivity of each block of lines, triangles or quadrilaterals."""

    points: Array
    cells: Sequence[np.ndarray]
    displacement: Array
    values: Array | None
    bar: Bar | None
    colour: str
    opacity: float


@dataclass(frozen=True, eq=False)
class Drawing:
    """`swatches` names the plain colours. `exaggeration` is 0 where nothing moves."""

    shapes: Sequence[Shape]
    bars: Sequence[Bar]
    swatches: dict[str, str]
    eye: tuple[float, float, float]
    exaggeration: float


def _bar(scale: Scale, parts: Sequence[Part], display: Display, index: int) -> Bar:
    values = np.concatenate(
        [np.ravel(part.values) for part in parts if part.scale == scale and part.values is not None]
    )
    low, high = display.convert(scale.limits or (values.min(), values.max()), scale.quantity.measure).tolist()
    low = 0.0 if abs(low) < 1e-9 * abs(high) else low
    if scale.diverging:
        high = max(abs(low), abs(high)) or 1.0
        low = -high
    elif high - low <= 1e-9 * abs(high):
        low, high = low - (0.05 * abs(low) or 1.0), high + (0.05 * abs(high) or 1.0)
    palettes = _DIVERGING if scale.diverging else _SEQUENTIAL
    return Bar(display.label(scale.quantity), palettes[index % len(palettes)], (low, high))


def _exaggeration(shapes: Sequence[Shape]) -> float:
    """A round factor that makes the largest movement at most 4% of the scene, and never shrinks it."""
    largest = max(float(np.abs(shape.displacement).max()) for shape in shapes)
    if not largest:
        return 0.0
    wanted = max(0.04 * float(np.ptp(np.vstack([shape.points for shape in shapes]), axis=0).max()) / largest, 1.0)
    decade = 10.0 ** math.floor(math.log10(wanted))
    return decade * max(step for step in (1, 2, 5) if step * decade <= wanted * (1 + 1e-9))


def prepare(scene: Scene, display: Display) -> Drawing:
    """Everything that the renderer and the key need."""
    scales = list(dict.fromkeys(part.scale for part in scene.parts if part.scale))
    bars = {
        scale: _bar(scale, scene.parts, display, [s for s in scales if s.diverging == scale.diverging].index(scale))
        for scale in scales
    }
    shapes = [
        Shape(
            part.mesh.points,
            [block.data for block in part.mesh.cells],
            np.zeros_like(part.mesh.points) if part.displacement is None else part.displacement,
            display.convert(part.values, part.scale.quantity.measure) if part.scale else None,
            bars[part.scale] if part.scale else None,
            part.colour,
            part.opacity,
        )
        for part in scene.parts
    ]
    swatches = {part.label: part.colour for part in scene.parts if part.label and not part.scale}
    return Drawing(shapes, list(bars.values()), swatches, scene.eye, scene.exaggeration or _exaggeration(shapes))
