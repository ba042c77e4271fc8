"""`fe-axisymmetric` for a group whose piles bend: beams in the meshed, layered ground, which slip along and across."""

from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy import sparse

from cases.arrays import Array
from cases.errors import OutOfScopeError
from cases.group.case import PileGroup
from cases.group.frame.cap import AXIAL, RigidCap
from cases.group.frame.piles import kind_of_each, kinds_of
from cases.group.frame.results import frame_solution
from cases.results.solution import Solution
from fem.group.frame.equilibrium import Balanced, Equilibrium, GroundBehind, Skeleton
from fem.group.frame.interaction import Interaction
from fem.group.frame.limits import require_room
from fem.group.frame.own_ground import OwnGround
from fem.group.frame.rings import COMPONENTS, Rings
from meshes.grid import graded

_MOST_BOUNDARIES, _FEWEST, _MOST = 6, 3, 12
"""Layer boundaries that get a station, and the longest elements between stations as a count in the deepest pile."""
_SPACINGS = 3
"""Between those counts, an element of the coarsest mesh is at most this many of the closest spacings long."""
_ENTRIES_PER_SEGMENT = 16
"""Times the square of a pile's segments: what it adds to the matrices of a step."""
_FURTHER = 0.05
"""The share by which the heads must sway further, with their limits scaled by the p-multipliers, for a note."""
_LEAST_SWAY = 0.1
"""As a share of the heads' movement along their axes. A smaller sway is judged as if it were this."""
NO_SHADOW = (
    "Each pile has a lone pile's limit on the soil's pressure, and piles that shade each other have less. With limits "
    "scaled by the p-multipliers they sway over 5% further, so the continuum's sway and moments may be too low."
)


def unsuited(case: PileGroup) -> str | None:
    """Why a group whose piles bend has no answer in the continuum, if it has none."""
    if case.rigid_base is None and not all(fill.length for fill in case.surcharges):
        return "settles without bound under an endless fill; give ground.rigid_base, or each surcharge's length"
    return None


def plan_reach(case: PileGroup) -> float:
    """A bound on the distance in plan between two points of the piles."""
    lean = float(np.hypot(*case.group.slopes().T).max())
    return case.plan_width + 2 * lean * (case.deepest_tip + case.group.free_length) + case.pile.circle


class GroupInGround:
    """The meshed ground for a group, which every load and both rungs share."""

    def __init__(self, case: PileGroup, refinement: int) -> None:
        case.require_springs()
        require_room(case)
        if why := unsuited(case):
            raise OutOfScopeError(f"the continuum {why}")
        kinds, group, length = kinds_of(case), case.group, case.deepest_tip
        self.own = [OwnGround(kind, refinement) for kind in kinds]
        require_room(case, [_ENTRIES_PER_SEGMENT * len(own.limits) ** 2 for own in self.own], kinds)
        limits = np.array([kind.straightened.pile_limits() for kind in kinds])[kind_of_each(kinds)]
        self.cap, order = RigidCap(case, *limits.T), np.concatenate([kind.piles for kind in kinds])
        closest = min(float(group.spacings().min()), length / _FEWEST)
        longest = np.clip(_SPACINGS * closest, length / _MOST, length / _FEWEST)
        breaks = case.main_boundaries(_MOST_BOUNDARIES)
        self.lines = graded(breaks, [0, length], closest, refinement, growth=2, largest=longest)
        points, slopes = group.at_ground()[order], group.slopes()[order]
        self.interaction, self.notes = None, []
        if group.count > 1 or case.surcharges:
            rings = Rings(case, self.lines, refinement, plan_reach(case))
            self.interaction = Interaction(rings, points, slopes, refinement) if group.count > 1 else None
            self.notes = rings.notes
        members = [own.members(own.under_fills(rings) if case.surcharges else 0.0) for own in self.own]
        self.skeleton = Skeleton(self.cap, members)


class FrameInGround:
    """A group under six loads, in the continuum. It is second-order accurate.

    Each level of `refinement` halves the beams' segments and the ground's elements.

    With `multipliers`, each pile's own ground is scaled as `frame` scales its springs, and the piles act on each other
    only vertically. Without `stiffness`, the cap's two tables of it are left out, which saves twelve solves.

    >>> import cases
    >>> case = cases.example("bridge-pier")
    >>> round(1000 * FrameInGround(case, refinement=0).solve(case.loads[2]).values["sway_y"])
    8
    """

    def __init__(
        self,
        case: PileGroup,
        refinement: int = 1,
        *,
        multipliers: bool = False,
        stiffness: bool = True,
        ground: GroupInGround | None = None,
    ) -> None:
        if not case.bends:
            raise OutOfScopeError('it is for piles that bend; give a horizontal load, or group.head = "fixed"')
        self._ground = ground = ground or GroupInGround(case, refinement)
        self.cap, self._with_multipliers, self._with_stiffness = ground.cap, multipliers, stiffness
        self._lumping = sparse.block_diag(
            [own.lumping(ground.lines, vertical=multipliers) for own in ground.own], "csr"
        )

    def _between(self, forces: Array) -> Array:
        assert self._ground.interaction is not None
        at_stations = (self._lumping @ forces).reshape(len(self.cap.points), -1, COMPONENTS)
        return np.asarray(self._ground.interaction(at_stations).ravel() @ self._lumping)

    def _equilibrium(self, multipliers: Array) -> Equilibrium:
        ground = self._ground
        stiffness = sparse.block_diag([own.stiffness(multipliers[own.kind.piles]) for own in ground.own], "csr")
        behind = GroundBehind(np.arange(stiffness.shape[0]), stiffness, ground.interaction and self._between)
        return Equilibrium(ground.skeleton, behind, multipliers)

    @cached_property
    def _initial(self) -> Array | None:
        return self._equilibrium(np.ones(len(self.cap.points))).stiffness(None)

    def _lacks_shadow(self, load: float, equilibrium: Equilibrium, found: Balanced) -> bool:
        """Elastic ground shades a pile's stiffness, but not its limit. Whether the sway would show that."""
        cap, ground = self.cap, self._ground
        if self._with_multipliers or (shares := cap.multipliers(load).clip(max=1)).min() == 1:
            return False
        parts = zip(ground.own, ground.skeleton.members, strict=True)
        weaker = [own.weakened(members, shares[own.kind.piles]) for own, members in parts]
        if (movement := equilibrium.roughly_on(weaker, load, found)) is None:
            return True
        before, after = (cap.heads @ cap.modes @ each for each in (found.movement, movement))
        sway, further = (np.hypot(*heads[:, :2].T).max() for heads in (before, after))
        return bool(further - sway > _FURTHER * max(sway, _LEAST_SWAY * np.abs(before[:, AXIAL]).max()))

    def solve(self, load: float) -> Solution:
        """The answer at one load. Raises `NoSolutionError`, which names the cause, if the piles cannot carry it."""
        cap, ground = self.cap, self._ground
        cap.require(load)
        multipliers = cap.multipliers(load) if self._with_multipliers else None
        equilibrium = self._equilibrium(np.ones(len(cap.points)) if multipliers is None else multipliers)
        found, bents, stiffnesses = equilibrium.solve(load), [], {}
        for own, members, bent, forces in zip(
            ground.own, ground.skeleton.members, found.bents, found.forces, strict=True
        ):
            along = [own.bars.along(own.kind.size.pile.length, each) for each in members.parts(forces)[2]]
            bents.append(replace(bent, axial=(along[0][0], np.array([forces for _, forces in along]))))
        if self._with_stiffness:
            initial = self._initial if multipliers is None else equilibrium.stiffness(None)
            stiffnesses = {"secant": equilibrium.stiffness(found), "initial": initial}
        notes = [*ground.notes, *[NO_SHADOW] * self._lacks_shadow(load, equilibrium, found)]
        return frame_solution(cap, load, found.movement, found.heads, bents, stiffnesses, multipliers, notes)
