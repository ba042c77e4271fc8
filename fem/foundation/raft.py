"""A raft on the meshed ground: its patches, how they bear, and the settlement of the ground under and around it."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import meshio
import numpy as np
from scipy import sparse
from scipy.interpolate import interpn
from scipy.spatial.distance import cdist

from cases.arrays import Array, Indices
from cases.parts.axial import AxialCase
from cases.results.drag import drag_and_neutral_depth
from fem.foundation.bars import Bars
from fem.foundation.contact import Contact
from fem.foundation.coupling import Coupling
from fem.foundation.equilibrium import Foundation, Members
from fem.foundation.ground import Ground
from fem.foundation.influence import Influence
from fem.foundation.patches import Patches
from fem.foundation.springs import Bilinear
from meshes.block import block_mesh, plan_lines
from meshes.grid import graded

_MOVED_TO_SPRINGS = 0.1
"""A patch's contact is rigid, so this share of its own flexibility is moved into a spring, which changes no answer.

A chequered pressure has a third of that flexibility, so what is left stays positive definite.
"""
_TRACE = 1e-5
"""With this share of a row of patches' stiffness, a raft that has lifted off a line of piles cannot roll about it."""
_MOST_PAIRS = 1e7
"""Of a point and a patch. To read more points than this allows, neighbouring patches are taken together."""
_POINTS_AT_ONCE = 128
_MOST_BOUNDARIES = 12

Table = Callable[[Influence], Array]
"""Picks one of an influence's tables, as (radius, reading, load)."""


def _field_depths(case: AxialCase, bars: Bars, ground: Ground, reach: float) -> Array:
    """Closest at the surface and the tips, through the thickest layers' ends, and down to `reach` below the tips."""
    bottom = min(ground.bottom, ground.length + reach)
    crossed = np.array([z for z in ground.interfaces if z < bottom])
    thickness = np.diff([0, *crossed, bottom])
    main = crossed[np.argsort(-np.maximum(thickness[1:], thickness[:-1]), kind="stable")[:_MOST_BOUNDARIES]]
    breaks = [0, ground.length, bottom, *main, *bars.tips[: _MOST_BOUNDARIES // 2]]
    return graded(breaks, [0, ground.length], 4 * case.diameters.min(), growth=0.9, largest=bottom / 10)


class RaftOnGround:
    """The ground under a case's raft and piles. Given the radius of a `cell`, it has the stress in the soil too."""

    def __init__(self, case: AxialCase, ground: Ground, bars: Bars, refinement: int, cell: float | None = None) -> None:
        assert case.raft is not None
        self.case, self.raft, self.ground, self.bars = case, case.raft, ground, bars
        self.points, self.diameters = case.pile_points, case.diameters
        self.patches = Patches(self.raft, self.points, self.diameters, refinement)
        self.margin = max(float(self.raft.sides.min()), ground.length)
        self.depths = _field_depths(case, bars, ground, 1.5 * self.margin)
        self.influences = {
            d: Influence(ground, bars, d / 2, refinement, self.depths, cell) for d in np.unique(self.diameters)
        }

    def place(self, places: Indices, coupling: Coupling) -> None:
        """Say which of the bars' forces each pile has, and what acts between the piles."""
        self._places, self.coupling = places, coupling
        self.contact = Contact(self.patches, self.points, self.diameters, self.influences, places)

    def rigid(self, piles: Members, limit: float = np.inf, cushion: float = 0.0, free: float = 0.0) -> Foundation:
        """Piles and patches under a rigid raft. The patches carry no tension, and at most the pressure `limit`.

        `cushion` is its compression per unit pressure, and `free` what the surface settles unloaded.
        """
        patches, own = self.patches, self.contact.own
        moved, area, soil = (
            _MOVED_TO_SPRINGS * own * patches.size.min() / patches.size.max(),
            patches.size.prod(),
            patches.soil[:, None],
        )
        springs = Bilinear(
            soil / (cushion + moved * area), 0.0, np.where(soil > 0, limit, 0.0) * soil, _TRACE / patches.counts.max()
        )
        heads, sizes = sparse.csr_array(self.raft.modes(patches.centres)), np.zeros(len(soil), dtype=int)
        members = Members(heads, springs, np.full((1, 1, 1), own - moved), sizes, np.full(soil.shape, free))
        return Foundation([piles, members], self._between)

    def _between(self, forces: Sequence[Array]) -> list[Array]:
        piles, patches = self.contact(forces)
        return [piles + self.coupling(forces[0]), patches]

    def _sources(self, forces: Array, most: float) -> tuple[Array, Array, float]:
        """At most `most` groups of patches: where each one's force acts, that force, and the radius of its area."""
        counts = self.patches.counts
        while counts.prod() > most and not (counts % 2).any():
            counts = counts // 2
        total, *moments = (self.patches.sums(forces * lever, counts).ravel() for lever in (1, *self.patches.centres.T))
        loaded = total > 0
        radius = float(np.sqrt(self.raft.area / counts.prod() / np.pi))
        return np.column_stack(moments)[loaded] / total[loaded, None], total[loaded], radius

    def read(self, table: Table, points: Array, forces: Sequence[Array], blurred: bool = False) -> Array:
        """A table's readings at points in plan, summed over the forces of the piles and of the patches.

        A patch acts as a disc of its area. That leaves a ripple just under the raft, unless each disc is `blurred` too.
        """
        spread, total = np.zeros((len(self.points), len(self.bars.depths) + 1)), []
        np.put_along_axis(spread, self._places, forces[0], axis=1)
        for diameter, influence in self.influences.items():
            alike = self.diameters == diameter
            total.append(
                _sum(influence.radii, table(influence)[..., :-1], points, self.points[alike], spread[alike, :-1])
            )
        sources, loads, radius = self._sources(forces[1].ravel(), _MOST_PAIRS / len(points))
        thinnest = self.influences[self.diameters.min()]
        of_patch = thinnest.over_discs(table(thinnest)[..., -1:], radius)
        of_patch = thinnest.over_discs(of_patch, radius) if blurred else of_patch
        return np.asarray(sum(total) + _sum(thinnest.radii, of_patch, points, sources, loads[:, None]))

    def of_patches(self, forces: Sequence[Array]) -> Array:
        """What the forces settle each patch."""
        return self.contact(forces)[1] + self.contact.own * forces[1].ravel()

    def surface(self, points: Array, forces: Sequence[Array]) -> Array:
        """What the forces settle the surface at points in plan."""
        return self.read(lambda influence: influence.settlements[:, :1], points, forces)[:, 0]

    def values(self, load: float, forces: Sequence[Array], along: Array, free: float = 0.0) -> dict[str, Any]:
        """What is reported of the ground and the contact under a force, and of piles with the forces `along` them."""
        on_soil = float(forces[0].sum() - along.sum() + forces[1].sum()) if self.bars.lids else float(forces[1].sum())
        values = self.raft.ground_values(load, on_soil, self.diameters, free + self.surface(self.raft.beside, forces))
        pressures = self.patches.zone_pressures(forces[1])
        drag = np.array(
            [drag_and_neutral_depth(*self.bars.along(*pile)) for pile in zip(self.case.lengths, along, strict=True)]
        )
        values |= {"max_contact_pressure": float(pressures.max()), "contact_pressures": pressures}
        return values | {"neutral_depths": drag[:, 1], "drag_loads": drag[:, 0]}

    def field(self, forces: Sequence[Array]) -> meshio.Mesh:
        """The block of ground, with what the forces settle it as the point data "settlement"."""
        x, y = map(partial(plan_lines, margin=self.margin), self.raft.sides, self.points.T)
        parts = self.case.slices(self.depths[-1])
        mesh = block_mesh(x, y, self.depths, [part.bottom for part in parts[:-1]], [part.index for part in parts])
        plan = mesh.points[:: len(self.depths), :2]
        settlements = self.read(lambda influence: influence.settlements, plan, forces, blurred=True)
        # Groups of patches are too coarse for the contact itself, whose settlement is known patch by patch.
        centres, under = [np.unique(along) for along in self.patches.centres.T], self.raft.covers(plan)
        contact = self.of_patches(forces).reshape(self.patches.counts)
        settlements[under, 0] = interpn(centres, contact, plan[under], bounds_error=False, fill_value=None)
        mesh.point_data["settlement"] = settlements.ravel()
        return mesh


def _sum(radii: Array, table: Array, points: Array, sources: Array, forces: Array) -> Array:
    """Σ table(distance) · forces over the sources, as (point, reading). `radii` are in geometric steps.

    Each source is first shared between the two radii beside its distance, so that the table is used only once.
    """
    by_radius, totals = table.transpose(0, 2, 1).reshape(-1, table.shape[1]), []
    for some in np.array_split(points, 1 + len(points) // _POINTS_AT_ONCE):
        place = np.log(cdist(sources, some).clip(radii[0], radii[-2]) / radii[0]) / np.log(radii[1] / radii[0])
        rows = (place.astype(int) + np.arange(len(some)) * len(radii)).ravel()
        starts, shape = np.arange(len(sources) + 1) * len(some), (len(some) * len(radii), len(sources))
        upper = place.ravel() % 1
        shared = sum(
            sparse.csc_array((share, rows + step, starts), shape) @ forces
            for step, share in enumerate((1 - upper, upper))
        )
        totals.append(np.reshape(shared, (len(some), -1)) @ by_radius)
    return np.vstack(totals)
