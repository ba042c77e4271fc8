"""`fe-frame`: Hermite beams on the same springs as `frame`, in one rigid cap."""

from dataclasses import replace

import numpy as np
from scipy import linalg, sparse

from cases.arrays import Array, subdivided
from cases.group.case import PileGroup
from cases.group.frame.cap import RigidCap
from cases.group.frame.piles import AxialSprings, Kind, beside_the_fills, kind_of_each, kinds_of, require_springs_beside
from cases.group.frame.results import frame_solution
from cases.group.springs import Spring, Springs
from cases.results.solution import Solution
from fem.beams.layout import beam_mesh, cell_edges
from fem.beams.passive import PassiveLoad
from fem.foundation.springs import Bilinear
from fem.group.frame.equilibrium import Equilibrium, GroundBehind, Skeleton
from fem.group.frame.limits import require_room
from fem.group.frame.members import Beams, Members, joined, torsion_springs

_TURN, _FEWEST = 1.0, 12
"""βh of an element on the stiffest springs, and the least count of elements, on the coarsest mesh."""
_CELLS = 2
"""In each element, or more on a coarse mesh."""
_ENTRIES_PER_POINT = 100
"""What a Gauss point's three springs add to the matrices of a step."""


def _beams(kind: Kind, refinement: int) -> Beams:
    beam = kind.beam
    elements = max(_FEWEST, int(np.ceil(beam.rate.max() * beam.case.pile.total_length / kind.cosine / _TURN)))
    nodes = beam_mesh(beam, refinement, elements).points[:, 2]
    halves = subdivided(nodes, _CELLS)[:-1]
    return Beams(kind, nodes, cell_edges(beam, nodes, 0, halves))


def _members(beams: Beams, curve: Spring) -> Members:
    """Each Gauss point is a contact."""
    kind, count, weights = beams.kind, len(beams.kind.piles), beams.weights
    springs, (stiffness, limit) = kind.beam.springs(beams.depth), torsion_springs(beams)
    movement = kind.across(kind.ground_movement(beams.depth))
    applied = np.zeros_like(movement)
    if kind.case.surcharges:
        rows, which = beside_the_fills(kind)
        per_depth = np.array([PassiveLoad(row, beams.depth).at(1.0) for row in rows])[which]
        applied = kind.across((kind.cosine * weights * per_depth)[..., None] * np.append(kind.push, 0))

    def sideways(y: Array) -> tuple[Array, Array]:
        reaction, slope = springs.respond(y)
        return weights * reaction, weights * slope

    free = joined(movement, np.zeros(movement.shape[:2]), np.zeros((count, 1)))
    axial, each = Springs([curve], np.zeros((count, 1), dtype=np.intp)), sparse.eye_array(len(weights), format="csr")
    twisting = Bilinear(stiffness, -limit, limit)
    return Members(beams, each, sideways, weights * springs.limit, twisting, axial, free, applied, curve.unloaded)


class FrameOnSprings:
    """It takes what holds the piles along their axes as given, and works out all else by elements of its own.

    Each level of `refinement` halves the beams, whose error falls as h⁴.

    >>> import analytic, cases
    >>> case = cases.example("bridge-pier")
    >>> beams = FrameOnSprings(case, analytic.Frame(case).axial, refinement=0)
    >>> round(1000 * beams.solve(case.loads[2]).values["sway_y"], 1)
    8.3
    """

    def __init__(self, case: PileGroup, axial: AxialSprings, refinement: int = 2, *, stiffness: bool = True) -> None:
        require_springs_beside(case)
        kinds, self._with_stiffness = kinds_of(case), stiffness
        beams = [_beams(kind, refinement) for kind in kinds]
        require_room(case, [_ENTRIES_PER_POINT * len(each.places) for each in beams], kinds)
        self.cap = RigidCap(case, *axial.limits(kind_of_each(kinds)))
        members = list(map(_members, beams, axial.curves))
        self._skeleton, order = Skeleton(self.cap, members), np.concatenate([kind.piles for kind in kinds])
        last_of_each = np.cumsum(np.concatenate([np.full(*each.free.shape) for each in members])) - 1
        self._ground = GroundBehind(last_of_each, sparse.csr_array(linalg.inv(axial.matrix[np.ix_(order, order)])))

    def solve(self, load: float) -> Solution:
        """The answer at one load. Raises `NoSolutionError`, which names the cause, if the piles cannot carry it."""
        self.cap.require(load)
        equilibrium = Equilibrium(self._skeleton, self._ground, multipliers := self.cap.multipliers(load))
        found = equilibrium.solve(load)
        states = {"secant": found, "initial": None} if self._with_stiffness else {}
        stiffnesses = {name: equilibrium.stiffness(state) for name, state in states.items()}
        bents = [replace(bent, multipliers=multipliers[bent.kind.piles]) for bent in found.bents]
        return frame_solution(self.cap, load, found.movement, found.heads, bents, stiffnesses, multipliers)
