"""What stands around a stage: its axes and its layers' names, and the frame that holds it with them."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from cases.arrays import Array
from cases.schema.measures import LENGTH
from comparisons.views.scales import round_ticks
from comparisons.views.stage import Stage

EYE = (0.42, -1.0, 0.42)
"""The direction from which a scene is first seen: from in front of its section, and a little above."""
_LEAST_NAMED = 0.035
"""Of the scene's height. A thinner layer has no room for its name, which pointing at it still gives."""
_MOST_TICKS = 7, 4, 7
"""Along an axis as long as the scene. The y axis is seen foreshortened."""
_LETTER = 0.016
"""Its width, as a share of a panel's."""
_LEFT_MARGIN = 9
"""In letters."""


class Mark(NamedTuple):
    """Text at the `end` of a line, in metres as drawn. A section across y pushes it back, or else it `hides`."""

    text: str
    start: tuple[float, float, float]
    end: tuple[float, float, float]
    hides: bool = False


def _title(text: str, place: tuple[float, float, float], side: tuple[int, int, int]) -> Mark:
    """Its line is too short to see, and only says on which side of the place the text stands."""
    x, y, z = (along - 1e-6 * way for along, way in zip(place, side, strict=True))
    return Mark(text, (x, y, z), place)


def _axis_ticks(stage: Stage, axis: int) -> Iterator[tuple[str, float]]:
    """Each tick's text, and its place as drawn. Down the third axis the text is a depth."""
    shown = float(stage.display.convert(1.0, LENGTH)) * (-1 if axis == 2 else 1)
    length = (stage.high - stage.low)[axis] * stage.stretch[axis] / stage.size
    low, high = sorted((shown * stage.low[axis], shown * stage.high[axis]))
    for tick in round_ticks(low, high, max(2, round(_MOST_TICKS[axis] * length))):
        yield f"{tick:g}", float(tick / shown * stage.stretch[axis])


def marks(stage: Stage) -> Iterator[Mark]:
    """Three axes with their ticks, and the layers' names."""
    (left, front, bottom), (right, back, top) = (np.array([stage.low, stage.high]) * stage.stretch).tolist()
    unit, step, above = stage.display.unit(LENGTH), 0.025 * stage.size, 0.0
    foot = bottom - step
    yield Mark("", (left, front, foot), (left, front, top))
    yield _title(f"Depth [{unit}]", (left + step, front, top + 2.5 * step), (-1, 0, 0))
    yield from (Mark(text, (left, front, z), (left - step, front, z)) for text, z in _axis_ticks(stage, 2))
    yield Mark("", (right, front, foot), (left, front, foot))
    yield _title(f"x [{unit}]", ((left + right) / 2, front, foot - 3.5 * step), (0, 0, -1))
    yield from (Mark(text, (x, front, foot), (x, front, foot - step)) for text, x in _axis_ticks(stage, 0))
    yield Mark(f"y [{unit}]", (right, front, foot), (right, back + 5 * step, foot))
    yield from (Mark(text, (right, y, foot), (right + step, y, foot), True) for text, y in _axis_ticks(stage, 1))
    for name, (_, depth) in zip(stage.short_names, stage.layers, strict=True):
        if depth - above > _LEAST_NAMED * (top - bottom):
            z = -(above + depth) / 2
            yield Mark(name, (right, back, z), (right + step, back, z))
        above = depth


def marks_at(stage: Stage, axis: str, position: float) -> Iterator[tuple[str, Array]]:
    """The text and the two ends of each mark that shows with a section."""
    front = stage.scene.stretch * position if axis == "y" else -np.inf
    for mark in (mark for mark in marks(stage) if not (mark.hides and mark.end[1] < front)):
        yield mark.text, np.maximum([mark.start, mark.end], (-np.inf, front, -np.inf))


def frame(stage: Stage, front: float) -> tuple[Array, float, float]:
    """Seen from `EYE`: the middle of what lies behind y = `front`, and its half width and half height."""
    toward = np.divide(EYE, np.linalg.norm(EYE))
    right = np.cross((0, 0, 1), toward) / np.hypot(*toward[:2])
    axes, low = np.array([right, np.cross(toward, right), toward]), [stage.low[0], front, stage.low[2]]
    corners = np.array(list(product(*np.transpose([low, stage.high])))) * stage.stretch
    seen = np.vstack([corners, *(ends for _, ends in marks_at(stage, "y", front))]) @ axes.T
    margins = _LETTER * np.array([_LEFT_MARGIN, 1 + max(len(mark.text) for mark in marks(stage))])
    (across, up, _), middle = np.ptp(seen, axis=0) / 2, (seen.min(axis=0) + seen.max(axis=0)) / 2
    across = max(across / (1 - margins.sum()), 0.9 * up)
    return middle @ axes + right * across * (margins[1] - margins[0]), across, 1.1 * up
