"""Finite element models. Each is built from a case and a refinement level, and solves one load at a time."""

from fem.composite.columns import CompositeColumns
from fem.composite.raft import CompositeRaft
from fem.composite.unit_cell import UnitCell
from fem.group.bonded_pile import BondedPile
from fem.group.coupled import CoupledPiles
from fem.group.lone_pile import LonePile
from fem.lateral.arching.depths import PlanSections
from fem.lateral.beam import LateralBeam
from fem.lateral.continuum.pile import LateralContinuum

__all__ = [
    "BondedPile",
    "CompositeColumns",
    "CompositeRaft",
    "CoupledPiles",
    "LateralBeam",
    "LateralContinuum",
    "LonePile",
    "PlanSections",
    "UnitCell",
]
