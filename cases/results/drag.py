"""What is reported of piles in ground that settles past them."""

from collections.abc import Callable
from typing import Any

import numpy as np

from cases.arrays import Array

_LEVEL = 1e-7
"""Axial forces within this share of each other are level, as along a shaft with no friction. The highest counts."""
_SHARP = 0.8
"""Friction next to a sharp peak is at least this share of the next one's. Beside a round peak it is 1/3 to 3/5."""


def drag_and_neutral_depth(depths: Array, axial_forces: Array) -> tuple[float, float]:
    """One pile's largest axial force less its head's, and the depth of that force.

    A peak between two lower forces is read from the parabola through the three, as it seldom lies on one of `depths`.
    """
    slack = _LEVEL * np.abs(axial_forces).max()
    at = int(np.argmax(axial_forces >= axial_forces.max() - slack))
    depth, peak = depths[at], axial_forces[at]
    if 0 < at < len(depths) - 1 and axial_forces[at + 1] < peak - slack:
        curvature, slope, _ = np.polyfit(depths[at - 1 : at + 2] - depth, axial_forces[at - 1 : at + 2], 2)
        depth, peak = depth - slope / (2 * curvature), peak - slope**2 / (4 * curvature)
    return float(peak - axial_forces[0]), float(depth)


def drag_at_reversal(depths: Array, axial_forces: Array) -> tuple[float, float]:
    """The same in ground that settles, where friction may reverse at once and leave a peak too sharp for a parabola.

    Such a peak is where the straight lines from above and from below meet.
    """
    found, at = [], int(axial_forces.argmax())
    slopes = np.diff(axial_forces) / np.diff(depths)
    for top in range(max(at - 1, 2), min(at + 1, len(depths) - 3)):
        (higher, above, within, below, lower), length = slopes[top - 2 : top + 3], depths[top + 1] - depths[top]
        is_peak = min(above, -below) > _LEVEL * np.abs(slopes).max() and above >= within >= below
        if is_peak and (above >= _SHARP * higher or below <= _SHARP * lower):
            down = length * (within - below) / (above - below)
            found.append((float(axial_forces[top] + above * down - axial_forces[0]), float(depths[top] + down)))
    return max(found, default=drag_and_neutral_depth(depths, axial_forces))


def drag_results(
    drag_loads: Array, neutral_depths: Array, axial_forces: Callable[[int], tuple[Array, Array]]
) -> tuple[dict[str, Any], dict[str, dict[str, Array]]]:
    """The values of a group, which are those of the pile with the most drag, and its tables.

    `axial_forces(pile)` gives depths along a pile and the force at each.
    """
    most = int(np.argmax(drag_loads >= (1 - _LEVEL) * drag_loads.max()))
    values = {"drag_load": float(drag_loads[most]), "neutral_depth": float(neutral_depths[most])}
    table: Any = {"pile": np.arange(len(drag_loads)), "drag load [kN]": drag_loads, "neutral depth [m]": neutral_depths}
    depths, forces = axial_forces(most)
    along: Any = {"pile": np.full(len(depths), most), "depth [m]": depths, "axial force [kN]": forces}
    return values, {"drag": table, "dragged_pile": along}
