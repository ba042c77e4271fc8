"""What a design may not exceed. Each limit is a size, and holds at every load of the case."""

import re
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator

from cases.schema.measures import (
    DISPLACEMENT,
    FORCE,
    LINE_LOAD,
    LINE_MOMENT,
    MOMENT,
    NOT_NEGATIVE,
    POSITIVE,
    ROTATION,
    STRESS,
    Usual,
)
from cases.schema.model import Model

_MOST_MOVEMENT, _MOST_SLOPE = 2.0, 0.2
"""In m and rad. No foundation is allowed more, so a larger figure is in millimetres, or is the n of "1 in n"."""


def _in_metres(movement: float) -> float:
    if movement >= _MOST_MOVEMENT:
        raise ValueError(f'is {movement:g} m, as a bare number is in metres; give the unit, as in "{movement:g} mm"')
    return movement


def _slope(value: Any) -> Any:
    """Takes "1/500", "1:500" and "1 in 500"."""
    ratio = re.fullmatch(r"\s*1\s*(?:/|:|in)\s*([1-9]\d*(?:\.\d+)?)\s*", value) if isinstance(value, str) else None
    return 1 / float(ratio[1]) if ratio else value


def _in_radians(slope: float) -> float:
    if slope >= _MOST_SLOPE:
        raise ValueError(f'is {slope:g} rad, as a bare number is in radians; write it like "1/500" or "0.1 deg"')
    return slope


Movement = Annotated[float, POSITIVE, DISPLACEMENT, AfterValidator(_in_metres)]
Slope = Annotated[float, POSITIVE, ROTATION, BeforeValidator(_slope), AfterValidator(_in_radians)]
Force = Annotated[float, POSITIVE, FORCE, Usual(1, 2e5)]
Moment = Annotated[float, POSITIVE, MOMENT, Usual(0.1, 2e6)]
Stress = Annotated[float, POSITIVE, STRESS, Usual(10, 5e5)]


class Limits(Model):
    """Each problem has its own."""


class RaftLimits(Limits):
    """Of a raft that bends."""

    angular_distortion: Slope | None = None
    """Between two columns of a raft that bends, such as "1/500"."""
    raft_moment: Annotated[float, POSITIVE, LINE_MOMENT, Usual(1, 2e5)] | None = None
    """Sagging or hogging, for each metre, as a mean over a strip."""
    raft_shear: Annotated[float, POSITIVE, LINE_LOAD, Usual(1, 1e5)] | None = None
    """For each metre, as a mean over a strip."""


class CompositeLimits(RaftLimits):
    """Allowable values, which hold at every load."""

    settlement: Movement | None = None
    """Of the raft."""
    differential_settlement: Movement | None = None
    """Across a raft that bends."""
    pile_head_stress: Stress | None = None
    """As a mean over all the piles."""
    pile_load: Force | None = None
    """On the most loaded pile of a whole raft."""
    soil_surface_stress: Stress | None = None
    """As a mean over the soil."""


class GroupLimits(RaftLimits):
    """Allowable values, which hold at every load."""

    settlement: Movement | None = None
    """At a rigid cap's centroid, or the largest of any other."""
    uplift: Movement | None = None
    """The same, upward."""
    differential_settlement: Movement | None = None
    """Across a flexible cap, or a raft that bends."""
    tilt: Slope | None = None
    """Of a rigid cap, such as "1/500"."""
    pile_load: Force | None = None
    """Compression at any pile's head."""
    tension: Annotated[float, NOT_NEGATIVE, FORCE, Usual(1, 2e5)] | None = None
    """Tension at any pile's head. 0 allows none."""
    drag_load: Force | None = None
    """Downdrag on any pile."""
    axial_force: Force | None = None
    """Anywhere along a pile, with its downdrag."""
    contact_pressure: Stress | None = None
    """A raft's mean pressure on the soil."""
    sway: Movement | None = None
    """The cap's horizontal movement."""
    twist: Slope | None = None
    """The cap's rotation in plan."""
    moment: Moment | None = None
    """Anywhere in any pile."""
    shear: Force | None = None
    """Anywhere in any pile."""


class LateralLimits(Limits):
    """Allowable values, which hold at every load."""

    displacement: Movement | None = None
    """Anywhere along the pile."""
    tilt: Slope | None = None
    """The head's rotation."""
    moment: Moment | None = None
    """Anywhere along the pile."""
    shear: Force | None = None
    """At a head that is held or moved."""
