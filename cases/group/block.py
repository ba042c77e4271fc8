"""What the ground's own strength lets a group carry, however much its piles and its raft add up to.

After Poulos (2001), the capacity is the lesser of that sum and of a block's: the piles and the soil between them,
which shears on its sides and fails under its base, with any raft outside it. Only the vertical force is counted.
"""

import math
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
lazy import shapely

from cases.arrays import Array
from cases.parts.strength import Strength, strength_at, strong_layers

_FELT, _SAMPLES = 2.0, 200
"""Layers count to this many widths below a base, at so many depths."""
_SQUEEZED = 5
"""Samples, or a twentieth of the width. A weak layer that is thinner squeezes out, and carries in inverse proportion
to its thickness. So does a harmonic mean over this window, which is near to Meyerhof and Chaplin's 5 + B/3h."""


class GroundCapacity(NamedTuple):
    """In kN: of the `block`, and of the `raft` alone on the soil between the piles. Infinite where not known.

    A cap that is clear of the ground has a raft of none.
    """

    block: float = math.inf
    raft: float = math.inf


def net_bearing_pressure(strength: Strength, sides: Array, depth: float, overburden: float, weight: float) -> float:
    """Of a rectangle in one soil: undrained by Skempton (1951) on Prandtl's 2 + π, drained by EN 1997-1, annex D."""
    (width, length), phi = np.sort(sides), math.radians(strength.friction_angle)
    if not phi:
        return float(
            (2 + math.pi) * strength.cohesion * (1 + 0.2 * width / length) * (1 + 0.2 * min(depth / width, 2.5))
        )
    nq = math.exp(math.pi * math.tan(phi)) * math.tan(math.pi / 4 + phi / 2) ** 2
    of_surcharge, of_weight = (
        nq * (1 + width / length * math.sin(phi)) - 1,
        (nq - 1) * math.tan(phi) * (1 - 0.3 * width / length),
    )
    return float((strength.cohesion / math.tan(phi) + overburden) * of_surcharge + weight * width * of_weight)


def _under(case: Any, sides: Array, depth: float) -> float:
    """The least pressure that fails any soil below a base, where its load spreads at 1 in 2."""
    reach = _FELT * float(sides.min())
    parts, pressures = case.slices(depth + reach), []
    for below in reach * (np.arange(_SAMPLES) + 0.5) / _SAMPLES:
        part = next(part for part in parts if part.bottom > depth + below)
        strength = (
            strength_at(case, part.index, depth + below) if depth + below < (case.rigid_base or math.inf) else None
        )
        top = max(part.top, depth)
        overburden, spread = part.overburden + part.weight * (top - part.top), sides + top - depth
        pressure = net_bearing_pressure(strength, spread, top, overburden, part.weight) if strength else math.inf
        pressures.append(pressure * spread.prod() / sides.prod())
    weakest = float(np.convolve(1 / np.array(pressures), np.ones(_SQUEEZED) / _SQUEEZED, "valid").max())
    return 1 / weakest if weakest else math.inf


def _on_the_sides(case: Any, depth: float) -> float:
    """Per metre of the perimeter. A layer that gives no strength has its shaft's limit."""
    total = 0.0
    for part in case.along_shaft():
        if (length := min(part.bottom, depth) - part.top) > 0:
            strength = strength_at(case, part.index, part.top + length / 2)
            total += length * (
                strength.on_a_face(part.overburden + part.weight * length / 2) if strength else part.layer.limit_stress
            )
    return total


@lru_cache(maxsize=8)
def ground_capacity(case: Any) -> GroundCapacity:
    """The block is the least convex outline round the heads, down to the mean tip. A lone pile is none."""
    if not strong_layers(case):
        return GroundCapacity()
    raft, bearing, depth = case.raft, 0.0, float(case.tip_depths.mean())
    if raft and raft.bears:
        bearing = min(raft.bearing_limit, _under(case, raft.rectangle, 0.0))
    hull = shapely.multipoints(case.pile_points).convex_hull
    outline = hull.buffer(case.diameters.max() / 2, cap_style="square", join_style="mitre", mitre_limit=1.5)
    sides = np.hypot(*np.diff(outline.minimum_rotated_rectangle.exterior.coords[:3], axis=0).T)
    block = outline.length * _on_the_sides(case, depth) + outline.area * _under(case, sides, depth)
    if raft and (outside := raft.shape.difference(outline).area) and bearing:
        block += bearing * outside
    return GroundCapacity(
        block if case.group.count > 1 else math.inf, bearing * raft.soil_area(case.diameters) if raft else 0.0
    )
