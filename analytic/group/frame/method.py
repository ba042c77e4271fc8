"""`frame`: the group as practice computes it, with p-y springs, p-multipliers and axial curves."""

from functools import cached_property

import numpy as np

from analytic.beams.yielding import raise_load
from analytic.group.frame.axial import axial_springs
from analytic.group.frame.balance import Balance, State
from analytic.group.frame.bending import Beams
from analytic.group.frame.torsion import torsion_curve
from cases.arrays import Array
from cases.group.case import PileGroup
from cases.group.frame.cap import AXIAL, RigidCap
from cases.group.frame.piles import kind_of_each, kinds_of, require_springs_beside
from cases.group.frame.results import Bent, frame_solution
from cases.group.springs import Springs
from cases.results.solution import Solution

_SMALLEST_STEP = 2e-3
"""As a share of the load carried. It gives the share that the message of a collapse shows."""
_CURVE_POINTS = 200
"""Settlements at which the axial force along a pile is found, and between which it is read."""


class Frame:
    """A rigid cap under six loads, on piles that may be raked. The set-up serves every load.

    Each pile has `layered`'s axial curve and factors, transfer matrices on its p-y springs, and a torsional spring.
    `axial` is what holds the piles along their axes.
    """

    def __init__(self, case: PileGroup) -> None:
        require_springs_beside(case)
        self.kinds = kinds_of(case)
        which = kind_of_each(self.kinds)
        self.axial, self._piles = axial_springs(case, self.kinds, which)
        self.cap = RigidCap(case, *self.axial.limits(which))
        self._beams = [Beams(kind, self.cap.pinned) for kind in self.kinds]
        self._springs = Springs(self.axial.curves, which), Springs(list(map(torsion_curve, self.kinds)), which)
        self._unloaded = np.array([curve.unloaded for curve in self.axial.curves])[which]

    def solve(self, load: float) -> Solution:
        """The answer at one load. Raises `NoSolutionError`, which names the cause, if the piles cannot carry it."""
        cap = self.cap
        cap.require(load)
        multipliers, resultants = cap.multipliers(load), cap.resultants(load) @ cap.modes
        balance = Balance(cap, self._beams, *self._springs, self.axial.matrix, resultants, multipliers)
        rest, softens = balance.at_rest(self._unloaded), any(kind.beam.softens for kind in self.kinds)
        reached, state = raise_load(balance.solve, rest, 1.0, softens, _SMALLEST_STEP)
        if reached < 1:
            raise cap.collapse(load, reached, state.forces, self.kinds, self._yielded(state))
        bents = [self._bent(index, state, multipliers) for index in range(len(self.kinds))]
        stiffnesses = {"secant": self._secant_stiffness(balance, state), "initial": state.initial}
        return frame_solution(cap, load, state.movement, state.forces, bents, stiffnesses, multipliers)

    def _secant_stiffness(self, balance: Balance, state: State) -> Array | None:
        """The cap's, with every spring on its secant at a state."""
        slips = zip(self._springs, state.slips, (self._unloaded, 0 * self._unloaded), strict=False)
        linear = balance.linear(1.0, state, 1.0, [springs.chord(at, start).clip(1e-6) for springs, at, start in slips])
        return linear.stiffness if linear else None

    def _yielded(self, state: State) -> float:
        pairs = zip(self._beams, state.slips[2:], strict=True)
        return max(beams.springs.share_used(np.hypot(*y.T).T, beams.weights) for beams, y in pairs)

    @cached_property
    def _axial_forces(self) -> list[tuple[Array, Array]]:
        """For each kind, places along it, and the axial force there at some points of its curve."""
        found = []
        for pile in self._piles:
            slips = pile.curve.slips
            some = slips[np.unique(np.linspace(0, len(slips) - 1, _CURVE_POINTS).round().astype(int))]
            found.append((pile.edges, pile.axial_forces(some)))
        return found

    def _bent(self, index: int, state: State, multipliers: Array) -> Bent:
        beams, axial = self._beams[index], None
        if self._piles:
            (places, forces), loads = self._axial_forces[index], state.forces[beams.kind.piles, AXIAL]
            axial = places, np.column_stack([np.interp(loads, forces[:, 0], column) for column in forces.T])
        deflection, slope, moment, shear = np.moveaxis(state.shapes[index], 2, 0)
        return Bent(beams.kind, beams.places, deflection, slope, moment, shear, axial, multipliers[beams.kind.piles])


def frame(case: PileGroup, load: float) -> Solution:
    """A pile group under six load components. For several loads, keep one `Frame(case)`.

    >>> import cases
    >>> case = cases.example("bridge-pier")
    >>> round(1000 * frame(case, case.loads[1]).values["sway_x"])
    3
    """
    return Frame(case).solve(load)
