"""`layered` under a rectangular raft that bends: a Ritz plate on the exact solution for layered ground.

Under columns the pile loads change sharply from one pile to the next, so every pile has its own segments, which slip.
With their forces and the rectangles' as q, the ground's flexibility F and the plate's C,

    slip(q) + F q = rigid movement + C (loads − q)
"""

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.spatial.distance import cdist

from analytic.ground.layers import Layers
from analytic.ground.rectangles import Bowl
from analytic.group.pile.segments import spacings
from analytic.group.raft.piled_raft import Shared
from analytic.group.raft.raft_ground import RaftGround
from analytic.group.raft.reinforced_ground import SEGMENTS, Bearing, apart_and_at_surface, with_ground
from analytic.group.raft.ritz_plate import RitzPlate
from analytic.group.summing.factor_group import FactorGroup, cap_on
from analytic.group.summing.sharing import NO_LIMIT, Dense, share
from cases.arrays import Array, Indices
from cases.group.case import PileGroup
from cases.group.raft_cap import RaftCap
from cases.group.springs import Spring, Springs
from cases.parts.rafts.quantities import pile_values
from cases.parts.rafts.results import BentRaft, plate_results

MOST_PILES, _MOST_SIZES = 500, 8
"""Under a raft that bends. Their flexibility is one dense matrix."""
_MANY, _FEW_SEGMENTS = 60, (6, 0.5)
"""Of more piles than the first, each has so many segments, and a lowest one so many diameters long."""
_ROUND_A_HEAD = np.array([[1, 1], [1, -1], [-1, 1], [-1, -1]]) / 4
"""In diameters. Four points that give the mean of a cubic over a head."""


def unsuited(case: PileGroup) -> str | None:
    """Why `layered` does not take a case's raft, or None."""
    if case.raft and case.raft.outline:
        return "takes a rectangular raft only"
    if case.raft_bends and (case.group.count > MOST_PILES or case.size_count > _MOST_SIZES):
        return f"takes up to {MOST_PILES} piles of {_MOST_SIZES} sizes under a raft that bends"
    return None


def _flexibility(case: PileGroup, layers: Layers, ground: RaftGround, sizes: list[Bearing], which: Indices) -> Array:
    """Between the piles' parts, pile by pile, and then the rectangles of a raft that bears."""
    points, distances, starts = case.pile_points, spacings(case), np.cumsum([0, *(len(size.own) for size in sizes)])
    apart, surface = apart_and_at_surface(
        layers, distances, case.diameters.min() / 2, np.vstack([s.spans for s in sizes])
    )
    parts = [np.arange(starts[size], starts[size + 1]) for size in which]
    part_of, pile_of = np.concatenate(parts), np.arange(len(which)).repeat(list(map(len, parts)))
    spline, spacing = CubicSpline(np.log(distances), apart), np.log(cdist(points, points).clip(distances[0]))
    piles = np.vstack([spline(row)[pile_of, own[:, None], part_of] for row, own in zip(spacing, parts, strict=True)])
    for pile, size in enumerate(which):
        piles[np.ix_(pile_of == pile, pile_of == pile)] = sizes[size].own
    if not ground.cap.raft.bears:
        return piles
    mutual = (
        Bowl.around_pile(distances, surface).flexibilities(points, *ground.edges)[pile_of, :, part_of] / ground.areas
    )
    return np.block([[piles, mutual], [mutual.T, ground.mean_flexibility()]])


class BendingRaft:
    """The load is one more force, which statics alone decides. So it is raised with the others, in any steps."""

    def __init__(self, case: PileGroup, group: FactorGroup, ground: RaftGround, layers: Layers) -> None:
        cap = cap_on(case, group.curves[0])
        assert isinstance(cap, RaftCap)
        self.case, self.cap, self.group, self.ground, self.plate = case, cap, group, ground, RitzPlate(cap.raft)
        cut = _FEW_SEGMENTS if case.group.count > _MANY else SEGMENTS
        sizes = [Bearing(size, layers, group.curves[0], cut) for size in case.sizes()[0]]
        piles, areas = [sizes[size] for size in group.which], ground.areas[: len(ground.areas) * cap.raft.bears]
        limits = np.minimum(cap.limit_pressure * cap.soil_share * areas, NO_LIMIT[-1])
        springs = [each for pile in piles for each in pile.springs] + [
            Spring(np.zeros(2), np.array([0, most])) for most in limits
        ]
        free = np.concatenate([*(pile.free for pile in piles), np.full(len(areas), ground.free[0])])
        self._springs, of_ground = with_ground(springs, _flexibility(case, layers, ground, sizes, group.which), free)

        # Each force stands at a pile's head or on a rectangle.
        self._place = np.arange(len(piles) + len(areas)).repeat([len(pile.own) for pile in piles] + [1] * len(areas))
        heads = sum(self.plate.at(cap.points + case.diameters[:, None] * at) for at in _ROUND_A_HEAD) / 4
        self._terms = np.vstack([heads, self.plate.over_rectangles(ground.edges)[: len(areas)]])
        self._modes = cap.raft.modes(np.vstack([cap.points, ground.centres[: len(areas)]]))
        self._per_work = self._terms @ self.plate.flexibility
        self._both = of_ground + (self._per_work @ self._terms.T)[np.ix_(self._place, self._place)]
        self._over, self._of_load = cap.raft.quadrature(*self.plate.lines), float(of_ground.diagonal().mean())

    def _forces(self, work: Array, size: float, resultants: Array) -> tuple[Array, Array]:
        """On each head and rectangle, under loads of some `size` that do this `work`. Then the rigid movement."""
        of_load = -(self._per_work @ work)[self._place, None] / size
        own = np.array([[work @ self.plate.flexibility @ work / size**2]])
        listed = [*self._springs, Spring(self._of_load * NO_LIMIT, NO_LIMIT)]
        modes = np.pad(self._modes[self._place], ((0, 1), (0, 1)))
        modes[-1, -1] = 1
        flexibility = Dense(np.block([[self._both, of_load], [of_load.T, own]]))
        state = share(
            Springs(listed, np.arange(len(listed))), flexibility, modes, np.append(resultants, size), self.cap.most_drag
        )
        plane = np.linalg.lstsq(modes, state.settlements)[0]
        return np.bincount(self._place, state.forces[:-1]).astype(float), plane[:3].astype(float)

    def solve(self, load: float) -> Shared:
        """How the piles and the soil share one load."""
        cap, ground, plate, standing = self.cap, self.ground, self.plate, self.case.raft_load(load)
        points, applied = standing.forces(self._over, min(cap.raft.sides / plate.counts) / 4)
        work = plate.work(points, applied)
        forces, plane = self._forces(work, float(np.abs(applied).sum()) or 1.0, applied @ cap.raft.modes(points))
        work, (loads, on_soil) = work - forces @ self._terms, np.split(forces, [len(cap.points)])
        bowed, contact = plate.settlement(work), on_soil if len(on_soil) else 0 * ground.areas
        bent = BentRaft(
            lambda at: bowed(at) + cap.raft.modes(at) @ plane,
            plate.lines,
            moments := plate.moments(work),
            np.ones_like(moments[0]),
            list(ground.edges),
            contact.reshape(ground.edges.shape[1] - 1, -1),
        )
        values, tables = plate_results(standing, bent)
        values |= pile_values(loads, self._per_work[: len(loads)] @ work + cap.modes @ plane)
        modes, pressures = cap.raft.modes(ground.centres), contact / ground.areas
        notes = cap.contact_notes(loads, modes, pressures / cap.soil_share, ground.areas)
        return Shared(values, self.group.own_settlements(loads), contact @ modes, notes, tables, pressures)
