"""A unit cell in equilibrium, and the forces along its pile."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cases.arrays import Array, subdivided
from fem.axisymmetric.interface import Interface
from fem.composite.cell import Cell
from meshes.grid import PILE


@dataclass(frozen=True, eq=False)
class CellState:
    """The `displacement` and the added `stresses` under a raft `pressure`, with the slip and stress on the shaft.

    Axial force comes from nodal reactions and the integral of the friction. A stress read near the pile's corners
    would be singular.
    """

    cell: Cell
    pressure: float
    displacement: Array
    stresses: Sequence[Array]
    interface: Interface
    slip: Array
    soil_stress: Array

    @cached_property
    def head_force(self) -> float:
        """What holds the pile's head nodes, less the share of the friction that acts on the corner."""
        reaction = self.cell.body.forces(self.stresses, PILE)[2 * self.cell.head + 1].sum()
        return float(reaction + self.interface.forces(self.slip, self.soil_stress)[0])

    @property
    def imbalance(self) -> float:
        """The share of the load that the base and the springs miss."""
        cell = self.cell
        friction = cell.slip.T @ self.interface.forces(self.slip, self.soil_stress)
        fixed = 2 * cell.base + 1
        fixed = fixed[cell.springs.diagonal()[fixed] == 0]
        reactions = (cell.springs @ self.displacement).sum() - (cell.body.forces(self.stresses) + friction)[fixed].sum()
        return float(abs(reactions / (self.pressure * cell.load.sum()) - 1))

    def along(self, depths: Array) -> dict[str, Array]:
        """The slip, the axial force, the soil's added stress, the local limit friction, and the friction."""
        case, interface = self.cell.case, self.interface
        force = self.head_force - interface.carried(self.slip, self.soil_stress, depths)
        stress = (self.pressure * (case.soil_area + case.pile.section_area) - force) / case.soil_area
        element, slip = interface.locate(depths)[0], interface.slip_at(self.slip, depths)
        limit = self.cell.adhesion[element] + interface.friction[element] * (stress + case.effective_stress(depths))
        # At a boundary between layers, the held limit is that of the element's own side.
        inward = depths + 1e-9 * ((interface.ends[element] + interface.ends[element + 1]) / 2 - depths)
        held = interface.held_limit(inward)
        friction = np.where(np.isnan(held), limit.clip(0), held) * (slip / interface.limit_slip[element]).clip(-1, 1)
        return {"slip": slip, "axial_force": force, "soil_stress": stress, "limit": limit, "friction": friction}

    def fine_depths(self, first: int = 0, last: int | None = None) -> Array:
        """Eight depths an element, close enough to interpolate between, from one element's end to another's."""
        ends = self.interface.ends[first : None if last is None else last + 1]
        return subdivided(ends, 8)
