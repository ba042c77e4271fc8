"""A raft on the meshed ground: its patches, how they bear, and the settlement of the ground under and around it."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import Any, NamedTuple

import meshio
import numpy as np
from scipy import sparse
from scipy.interpolate import interpn

from cases.arrays import Array, Indices
from cases.errors import InputError
from cases.parts.axial import AxialCase
from cases.parts.rafts.loading import RaftLoad
from cases.results.drag import drag_and_neutral_depth, drag_at_reversal
from fem.foundation.bars import Bars
from fem.foundation.contact import Contact
from fem.foundation.coupling import Coupling
from fem.foundation.equilibrium import Equilibrium, Foundation, Members
from fem.foundation.ground import Ground
from fem.foundation.influence import Influence
from fem.foundation.patches import Patches
from fem.foundation.plate.bending import BendingRaft
from fem.foundation.plate.elements import PER_NODE
from fem.foundation.plate.exports import matching_springs
from fem.foundation.plate.subgrade import RaftOnSprings, lone_stiffnesses
from fem.foundation.springs import Bilinear
from meshes.block import block_mesh, depth_lines, plan_lines

_MOVED_TO_SPRINGS = 0.1
"""A patch's contact is rigid, so this share of its own flexibility is moved into a spring, which changes no answer.

A chequered pressure has a third of that flexibility, so what is left stays positive definite.
"""
_TRACE = 1e-5
"""With this share of a row of patches' stiffness, a raft that has lifted off a line of piles cannot roll about it."""
_MOST_PAIRS = 1e7
"""Of a point and a patch. To read more points than this allows, neighbouring patches are taken together."""
_SHOWN_BELOW = 1.5
"""The field reaches a raft's width or a pile's length beside the raft, and this many times that below the tips."""

Table = Callable[[Influence], Array]
"""Picks one of an influence's tables, as (radius, reading, load)."""


class Moved(NamedTuple):
    """The raft's settlement `over` each pile, and what is reported of the raft itself."""

    over: Array
    values: dict[str, Any]
    tables: dict[str, dict[str, Array]]
    notes: list[str]


class RaftOnGround:
    """The ground under a case's raft and piles. Given the radius of a `cell`, it has the stress in the soil too."""

    def __init__(self, case: AxialCase, ground: Ground, bars: Bars, refinement: int, cell: float | None = None) -> None:
        assert case.raft is not None
        self.case, self.raft, self.ground, self.bars = case, case.raft, ground, bars
        self.points, self.diameters = case.pile_points, case.diameters
        self.patches = Patches(self.raft, self.points, self.diameters, refinement)
        self.bending = BendingRaft(self.patches, self.points, self.diameters, refinement) if case.raft_bends else None
        self.margin = max(float(self.raft.sides.min()), ground.length)
        bottom = min(ground.bottom, ground.length + _SHOWN_BELOW * self.margin)
        self.depths = depth_lines(bars.tips, bottom, ground.interfaces, float(self.diameters.min()))
        self.influences = {
            d: Influence(ground, bars, d / 2, refinement, self.depths, cell) for d in np.unique(self.diameters)
        }

    def place(self, places: Indices, coupling: Coupling) -> None:
        """Say which of the bars' forces each pile has, and what acts between the piles."""
        self._places, self.coupling = places, coupling
        self.contact = Contact(self.patches, self.points, self.diameters, self.influences, places)

    def foundation(self, piles: Members, limit: float = np.inf, cushion: float = 0.0, free: float = 0.0) -> Foundation:
        """Piles and patches under the raft. The patches carry no tension, and at most the pressure `limit`.

        `cushion` is its compression per unit pressure, and `free` what the surface settles unloaded.
        """
        patches, own, soil = self.patches, self.contact.own, self.patches.soil[:, None]
        moved = _MOVED_TO_SPRINGS * own * patches.size.min() / patches.size.max()
        # A patch that the edge cuts is a smaller punch, whose flexibility goes inversely as the root of its area.
        whole, share = patches.size.prod(), patches.areas[:, None] / patches.size.prod()
        slopes = soil * bool(limit) / (cushion + whole * (moved + own * (np.sqrt(share) - share).clip(0)))
        limits = np.where(soil > 0, limit, 0.0) * soil
        springs = Bilinear(slopes, 0.0, limits, _TRACE / patches.counts.max())
        heads, sizes = sparse.csr_array(self.raft.modes(patches.centres)), np.zeros(len(soil), dtype=int)
        members = Members(heads, springs, np.full((1, 1, 1), own - moved), sizes, np.full(soil.shape, free))
        if not (bending := self.bending):
            return Foundation([piles, members], self._between)
        on_plate = replace(piles, heads=bending.on_piles), replace(members, heads=bending.on_patches), bending.strains
        return Foundation(on_plate, self._between, PER_NODE)

    def loads(self, load: RaftLoad) -> Array:
        """The forces on a plate's unknowns, or a rigid raft's three resultants."""
        return self.bending.loads(load) if self.bending else self.resultants(load)

    def resultants(self, load: RaftLoad) -> Array:
        """In the raft's `modes`."""
        if not (self.raft.outline or self.bending or load.standing[0]):
            return np.append(load.force, load.moments / self.raft.spread)
        points, forces = load.forces(self.raft.quadrature(), np.inf)
        return forces @ self.raft.modes(points)

    def moved(self, load: RaftLoad, found: Equilibrium, exports: bool, added: float = 0.0) -> Moved:
        """The raft at an equilibrium, with a settlement `added` all over. A plate may give springs as `exports`."""
        if not (bending := self.bending):
            plane = found.cap + np.array([added, 0.0, 0.0])
            return Moved(self.raft.modes(self.points) @ plane, self.raft.settlement_values(plane), {}, [])
        unknowns = found.cap + added * (np.arange(len(found.cap)) % PER_NODE == 0)
        values, tables = bending.results(load, unknowns, found.forces)
        springs, notes = matching_springs(bending, bending.loads(load), unknowns, found.forces) if exports else ({}, [])
        return Moved(bending.on_piles @ unknowns, values, tables | springs, notes)

    def on_springs(self, piles: Members, cushion: float = 0.0) -> RaftOnSprings:
        """The plate on the stiffness of the ground under an even pressure with no piles, and on that of lone piles."""
        if not self.bending:
            raise InputError("raft.thickness: is missing; a plate on springs needs it")
        areas = self.patches.areas
        settlement = areas @ self.of_patches([0 * piles.free, areas]) / areas.sum()
        return RaftOnSprings(self.case, self.bending, 1 / float(settlement + cushion), lone_stiffnesses(piles))

    def _between(self, forces: Sequence[Array]) -> list[Array]:
        piles, patches = self.contact(forces)
        return [piles + self.coupling(forces[0]), patches, *(0 * strains for strains in forces[2:])]

    def read(self, table: Table, points: Array, forces: Sequence[Array], blurred: bool = False) -> Array:
        """A table's readings at points in plan, summed over the forces of the piles and of the patches.

        A patch acts as a disc of its area. That leaves a ripple just under the raft, unless each disc is `blurred` too.
        """
        spread, total = np.zeros((len(self.points), len(self.bars.depths) + 1)), []
        np.put_along_axis(spread, self._places, forces[0], axis=1)
        for diameter, influence in self.influences.items():
            alike, of_pile = self.diameters == diameter, table(influence)[..., :-1]
            total.append(influence.superpose(of_pile, points, self.points[alike], spread[alike, :-1]))
        sources, loads, radius = self.patches.grouped(forces[1].ravel(), _MOST_PAIRS / len(points))
        thinnest = self.influences[self.diameters.min()]
        of_patch = thinnest.over_discs(table(thinnest)[..., -1:], radius)
        of_patch = thinnest.over_discs(of_patch, radius) if blurred else of_patch
        return np.asarray(sum(total) + thinnest.superpose(of_patch, points, sources, loads[:, None]))

    def of_patches(self, forces: Sequence[Array]) -> Array:
        """What the forces settle each patch."""
        return self.contact(forces)[1] + self.contact.own * forces[1].ravel()

    def surface(self, points: Array, forces: Sequence[Array]) -> Array:
        """What the forces settle the surface at points in plan."""
        return self.read(lambda influence: influence.settlements[:, :1], points, forces)[:, 0]

    def values(self, load: float, forces: Sequence[Array], along: Array, free: float = 0.0) -> dict[str, Any]:
        """What is reported of the ground and the contact under a force, and of piles with the forces `along` them."""
        on_soil = float(forces[0][:, : int(self.bars.lids)].sum() + forces[1].sum())
        values = self.raft.ground_values(load, on_soil, self.diameters, free + self.surface(self.raft.beside, forces))
        read = drag_at_reversal if self.bars.dragged else drag_and_neutral_depth
        drag = np.array([read(*axial) for axial in map(self.bars.along, self.case.lengths, along)])
        values |= self.patches.zone_values(forces[1])
        return values | {"neutral_depths": drag[:, 1], "drag_loads": drag[:, 0]}

    @cached_property
    def _block(self) -> meshio.Mesh:
        x, y = map(partial(plan_lines, margin=self.margin), self.raft.sides, self.points.T)
        return block_mesh(x, y, self.depths, self.case)

    def field(self, forces: Sequence[Array]) -> meshio.Mesh:
        """The block of ground, with what the forces settle it as the point data "settlement". Loads share its cells."""
        mesh = meshio.Mesh(self._block.points, self._block.cells, cell_data=dict(self._block.cell_data))
        plan = mesh.points[:: len(self.depths), :2]
        settlements = self.read(lambda influence: influence.settlements, plan, forces, blurred=True)
        # Groups of patches are too coarse for the contact itself, whose settlement is known patch by patch.
        centres, under = [np.unique(along) for along in self.patches.centres.T], self.raft.covers(plan)
        contact = self.of_patches(forces).reshape(self.patches.counts)
        settlements[under, 0] = interpn(centres, contact, plan[under], bounds_error=False, fill_value=None)
        mesh.point_data["settlement"] = settlements.ravel()
        return mesh
