"""A group whose cap bears on the ground: a rigid raft, one that bends, or a perfectly flexible one."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import meshio
import numpy as np

from cases.arrays import Array
from cases.group.case import PileGroup
from cases.group.raft_cap import RaftCap
from fem.foundation.equilibrium import Foundation, Members
from fem.foundation.plate.bending import LAST_STEP
from fem.foundation.raft import RaftOnGround
from fem.newton import TOLERANCE


@dataclass(frozen=True)
class RaftState:
    """The heads' settlements, the `forces` of the piles and the patches on the ground, and the raft's own values."""

    heads: Array
    forces: Sequence[Array]
    values: dict[str, Any]
    tables: dict[str, dict[str, Array]] = field(default_factory=dict)
    notes: Sequence[str] = ()


class PiledRaft:
    """Adds the patches to the `piles` of a group."""

    def __init__(self, case: PileGroup, cap: RaftCap, ground: RaftOnGround, piles: Members) -> None:
        self.case, self.cap, self.ground, self.piles = case, cap, ground, piles
        self.free = float(case.ground_settlement(np.zeros(1))[0])
        self._modes = cap.raft.modes(ground.patches.centres)

    def _stiff(self, load: float, exports: bool) -> RaftState:
        ground, standing = self.ground, self.case.raft_load(load)
        foundation = ground.foundation(self.piles, self.cap.limit_pressure, free=self.free)
        found = foundation.solve(ground.loads(standing), tolerance=LAST_STEP if ground.bending else TOLERANCE)
        moved = ground.moved(standing, found, exports)
        return RaftState(moved.over, found.forces, moved.values, moved.tables, moved.notes)

    def _flexible(self, load: float) -> RaftState:
        """Statics gives the patches' forces, and the piles then stand in ground that those settle."""
        ground, raft, patches = self.ground, self.cap.raft, self.ground.patches
        on_heads, on_soil = self.cap.flexible_loads(load, patches.centres, patches.soil)
        pressed = replace(self.piles, free=self.piles.free + ground.contact([0 * self.piles.free, on_soil])[0])
        found = Foundation([pressed], lambda forces: [ground.coupling(*forces)]).solve(on_heads)
        heads, forces = found.cap, [found.forces[0], on_soil]
        if load <= 0:
            return RaftState(heads, forces, self.cap.hanging(heads))
        soil = self.free + ground.of_patches(forces)
        plane = (self._modes.T @ (patches.soil * soil) + self.cap.modes.T @ (self.cap.head_areas * heads)) / raft.area
        stations = self.cap.at_stations(self.free + ground.surface(raft.stations, forces), heads)
        return RaftState(heads, forces, raft.settlement_values(plane, stations, heads, soil[patches.soil > 0]))

    def solve(self, load: float, exports: bool) -> tuple[RaftState, Array, float]:
        """The state at one load, the forces along each pile, and the share of the load that is out of balance."""
        state = self._stiff(load, exports) if self.cap.rigid else self._flexible(load)
        along = state.forces[0][:, int(self.ground.bars.lids) :]
        state.values.update(self.ground.values(load + self.cap.permanent[0], state.forces, along, self.free))
        on_soil = self._modes.T @ state.forces[1].ravel()
        return state, along, self.cap.imbalance(load, state.forces[0].sum(axis=1), on_soil)

    def notes(self, state: RaftState, pile_loads: Array) -> list[str]:
        """Where the raft lifts, and where it and the piles are at their limits."""
        soil, forces = self.ground.patches.soil, state.forces[1].ravel()
        notes = self.cap.contact_notes(pile_loads, self._modes[soil > 0], forces[soil > 0] / soil[soil > 0])
        return [*notes, *state.notes]

    def field(self, state: RaftState) -> meshio.Mesh:
        """The block of ground, with any settlement of its own."""
        mesh = self.ground.field(state.forces)
        mesh.point_data["settlement"] += self.case.ground_settlement(mesh.points[:, 2])
        return mesh
