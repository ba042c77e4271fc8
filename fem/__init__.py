"""Finite element models. Each is built from a case and a refinement level, and solves one load at a time."""

lazy from fem import axisymmetric as axisymmetric
lazy from fem.composite.columns import CompositeColumns
lazy from fem.composite.raft import CompositeRaft
lazy from fem.composite.unit_cell import UnitCell
lazy from fem.group.bonded_pile import BondedPile
lazy from fem.group.coupled import CoupledPiles
lazy from fem.group.frame.continuum import FrameInGround
lazy from fem.group.frame.on_springs import FrameOnSprings
lazy from fem.group.lone_pile import LonePile
lazy from fem.lateral.arching.depths import PlanSections
lazy from fem.lateral.beam import LateralBeam
lazy from fem.lateral.continuum.pile import LateralContinuum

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
