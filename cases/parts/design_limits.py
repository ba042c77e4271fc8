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
    """Of a raft that bends. Its moment and shear are for each metre, as means over a strip."""

    angular_distortion: Slope | None = None
    raft_moment: Annotated[float, POSITIVE, LINE_MOMENT, Usual(1, 2e5)] | None = None
    raft_shear: Annotated[float, POSITIVE, LINE_LOAD, Usual(1, 1e5)] | None = None


class CompositeLimits(RaftLimits):
    """The stresses are means over the raft, and `pile_load` is for the most loaded pile."""

    settlement: Movement | None = None
    differential_settlement: Movement | None = None
    pile_head_stress: Stress | None = None
    pile_load: Force | None = None
    soil_surface_stress: Stress | None = None


class GroupLimits(RaftLimits):
    """`pile_load` and `tension` are at the heads. `axial_force` with its drag, `moment` and `shear` hold all along."""

    settlement: Movement | None = None
    uplift: Movement | None = None
    differential_settlement: Movement | None = None
    tilt: Slope | None = None
    pile_load: Force | None = None
    tension: Annotated[float, NOT_NEGATIVE, FORCE, Usual(1, 2e5)] | None = None
    drag_load: Force | None = None
    axial_force: Force | None = None
    contact_pressure: Stress | None = None
    sway: Movement | None = None
    twist: Slope | None = None
    moment: Moment | None = None
    shear: Force | None = None


class LateralLimits(Limits):
    """`displacement` and `moment` hold anywhere along the pile, and `tilt` and `shear` at its head."""

    displacement: Movement | None = None
    tilt: Slope | None = None
    moment: Moment | None = None
    shear: Force | None = None
