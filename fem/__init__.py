"""Finite element models. Each is built from a case and a refinement level, and solves one load at a time."""

from typing import TYPE_CHECKING

from cases.lazy import on_first_use

if TYPE_CHECKING:
    from fem.composite.columns import CompositeColumns
    from fem.composite.raft import CompositeRaft
    from fem.composite.unit_cell import UnitCell
    from fem.group.bonded_pile import BondedPile
    from fem.group.coupled import CoupledPiles
    from fem.group.frame.continuum import FrameInGround
    from fem.group.frame.on_springs import FrameOnSprings
    from fem.group.lone_pile import LonePile
    from fem.lateral.arching.depths import PlanSections
    from fem.lateral.beam import LateralBeam
    from fem.lateral.continuum.pile import LateralContinuum

__all__ = [
    "BondedPile",
    "CompositeColumns",
    "CompositeRaft",
    "CoupledPiles",
    "FrameInGround",
    "FrameOnSprings",
    "LateralBeam",
    "LateralContinuum",
    "LonePile",
    "PlanSections",
    "UnitCell",
]

_MODULES = {
    "composite.columns": "CompositeColumns",
    "composite.raft": "CompositeRaft",
    "composite.unit_cell": "UnitCell",
    "group.bonded_pile": "BondedPile",
    "group.coupled": "CoupledPiles",
    "group.frame.continuum": "FrameInGround",
    "group.frame.on_springs": "FrameOnSprings",
    "group.lone_pile": "LonePile",
    "lateral.arching.depths": "PlanSections",
    "lateral.beam": "LateralBeam",
    "lateral.continuum.pile": "LateralContinuum",
}
__getattr__, __dir__ = on_first_use(__name__, _MODULES)
