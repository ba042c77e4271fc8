"""The strength of the ground itself, wherever a case gives it: in a layer, in its α law, or in its p-y law."""

import math
from collections.abc import Sequence
from itertools import groupby
from typing import Any, ClassVar, Literal, NamedTuple

import numpy as np

from cases.schema.model import Model

LEAST_COHESION = 1.0
"""In kPa, for soil with friction. Without any, the surface has no strength, and no load has a balance there."""


class Yielding(Model):
    """How ground yields in a continuum."""

    on_request: ClassVar[tuple[str, ...]] = ("yield_criterion",)

    yield_criterion: Literal["mohr-coulomb", "drucker-prager", "von-mises"] = "mohr-coulomb"
    """The choice "von-mises" is √J2 ≤ su for undrained layers, and Mohr-Coulomb for the rest."""


class Strength(NamedTuple):
    """The cohesion in kPa, which is su where there is no friction, and the angles in degrees."""

    cohesion: float
    friction_angle: float = 0.0
    dilation_angle: float = 0.0

    @property
    def at_rest(self) -> float:
        """K0, by Jaky."""
        return 1 - math.sin(math.radians(self.friction_angle))

    def on_a_face(self, vertical: float) -> float:
        """The shear stress that a vertical plane takes at rest, under this vertical effective stress."""
        return self.cohesion + self.at_rest * vertical * math.tan(math.radians(self.friction_angle))


def usual_dilation(friction_angle: float) -> float:
    """φ − 30°, and at least 0: the usual rule for sand."""
    return max(friction_angle - 30, 0.0)


def _undrained(layer: Any) -> tuple[float, ...]:
    """su, as one value or those at the top and the bottom. Empty if the layer gives none."""
    laws = (getattr(getattr(layer, key, None), "undrained_strength", ()) for key in ("shaft", "lateral"))
    return (layer.cohesion,) if layer.cohesion and not layer.friction_angle else next(filter(None, laws), ())


def strength_at(case: Any, index: int, depth: float) -> Strength | None:
    """Of a layer, at a depth below the pile's head. None if it gives none, or has friction and no weight on it.

    It is drained if the layer has friction, unless its α law gives su.
    """
    layer = case.layers[index]
    if (friction := layer.friction_angle) and not getattr(getattr(layer, "shaft", None), "undrained_strength", None):
        if not all(each.has_weight for key, each in case.layers_below_head.items() if key <= index):
            return None
        dilation = getattr(layer, "dilation_angle", None)
        dilation = usual_dilation(friction) if dilation is None else dilation
        return Strength(max(layer.cohesion or 0.0, LEAST_COHESION), friction, dilation)
    if not any(given := _undrained(layer)):
        return None
    top = sum(above.thickness for above in case.layers[:index]) - case.pile.head_depth
    return Strength(max(float(np.interp(depth, (top, top + layer.thickness), (given[0], given[-1]))), LEAST_COHESION))


def strong_layers(case: Any) -> list[int]:
    """Those between the pile's head and any rigid base that give their strength."""
    parts = case.slices(case.rigid_base or 2 * max(case.listed_depth, case.deepest_tip))
    return sorted({part.index for part in parts if strength_at(case, part.index, part.top)})


def strength_breaks(case: Any, bottom: float, kept: Sequence[float], least_gap: float) -> list[float]:
    """The depths that are `kept`, and those at which the soil's stiffness or strength jumps, unless next to another."""

    def kind(part: Any) -> tuple[object, ...]:
        ends = (strength_at(case, part.index, depth) for depth in (part.top, part.bottom))
        return part.layer.youngs_modulus, part.layer.poisson, *ends

    breaks = list(kept)
    for _, run in groupby(case.slices(bottom), kind):
        if np.abs(np.subtract(breaks, depth := list(run)[-1].bottom)).min() > least_gap:
            breaks.append(depth)
    return breaks
