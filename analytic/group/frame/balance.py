"""The cap in balance on its piles' springs, under one load."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from scipy import linalg

from analytic.beams.yielding import MOST_ITERATIONS, SECANT_SHARES, step_length
from analytic.group.frame.bending import Beams
from cases.arrays import Array
from cases.beams.py_curves import in_both_planes, stiffness_in_both_planes
from cases.group.frame.cap import ACROSS, AXIAL, TWIST, RigidCap
from cases.group.springs import Springs

_RUNAWAY = 10
"""A cap that moves this many times its longest pile is taken to have no equilibrium."""
_LAST_STEP = 1e-4
"""As a share of the largest movement. The next would be far smaller, and the segments' own error is about this."""


@dataclass(frozen=True)
class State:
    """Each spring's slip, and the force that the piles' shape then requires of it.

    Both are lists: the axial springs, the torsional ones, and then the p-y springs of each kind of pile. The rest is of
    the last linear solution: the cap's movement and stiffness in its modes, each head's forces, and each kind's states.
    `initial` is the stiffness of the first solution, which starts from rest.
    """

    slips: list[Array]
    required: list[Array]
    movement: Array
    stiffness: Array
    forces: Array
    shapes: list[Array]
    initial: Array | None = None


@dataclass(frozen=True)
class Balance:
    """Newton's method, as for a lone pile. Each pile's axial force is that of the last iteration, all along it."""

    cap: RigidCap
    beams: list[Beams]
    axial: Springs
    torsion: Springs
    matrix: Array
    resultants: Array
    multipliers: Array

    def at_rest(self, unloaded: Array) -> State:
        """With the axial springs at the slips at which they are `unloaded`."""
        slips = [unloaded, np.zeros_like(unloaded), *(np.zeros_like(beams.movement) for beams in self.beams)]
        return State(slips, [0 * each for each in slips], np.zeros(0), np.zeros(0), np.zeros((len(unloaded), 6)), [])

    def _p_y(self, slips: list[Array]) -> list[tuple[Array, Array, Array]]:
        """For each kind: the reactions, and the springs' tangents and secants."""
        pairs = zip(self.beams, slips[2:], strict=True)
        return [
            in_both_planes(beams.springs.respond, y, self.multipliers[beams.kind.piles, None]) for beams, y in pairs
        ]

    def _reactions(self, slips: list[Array]) -> list[Array]:
        return [self.axial.force(slips[0]), self.torsion.force(slips[1]), *(each[0] for each in self._p_y(slips))]

    def linear(self, share: float, state: State, lean: float, slopes: list[Array]) -> State | None:
        """The frame on p-y springs that `lean` from their tangents to their secants, with these `slopes` for the axial
        and the torsional ones. None if it is unstable on them.
        """
        (slip, twist, *shifts), heads = state.slips, self.cap.heads @ self.cap.modes
        force, torque = self.axial.force(slip), self.torsion.force(twist)
        # Each head's forces are linear in the cap's movement and 1. Along the axis they are (1/k + A)⁻¹ (w − s + q/k).
        on_heads, springs, linears = np.zeros((*heads.shape[:2], heads.shape[2] + 1)), [], []
        causes = np.column_stack([heads[:, AXIAL], force / slopes[0] - slip])
        on_heads[:, AXIAL] = linalg.cho_solve(linalg.cho_factor(self.matrix + np.diag(1 / slopes[0])), causes)
        on_heads[:, TWIST] = np.column_stack([slopes[1][:, None] * heads[:, TWIST], torque - slopes[1] * twist])
        for beams, y, (reaction, tangent, secant) in zip(self.beams, shifts, self._p_y(state.slips), strict=True):
            piles = beams.kind.piles
            stiffness = stiffness_in_both_planes(y, tangent + lean * (secant - tangent), secant)
            at_rest = reaction - np.einsum("...ij,...j->...i", stiffness, y + share * beams.movement)
            if (linear := beams.linear(stiffness, share * beams.applied - at_rest, state.required[0][piles])) is None:
                return None
            of_head = linear.heads
            on_heads[piles, ACROSS] = np.dstack([of_head[..., :4] @ heads[piles, ACROSS], of_head[..., 4:]])
            springs.append((stiffness, at_rest))
            linears.append(linear)
        on_cap = np.einsum("pim,pin->mn", heads, on_heads)
        try:
            factor = linalg.cho_factor(on_cap[:, :-1], check_finite=False)
        except linalg.LinAlgError:
            return None
        movement = linalg.cho_solve(factor, share * self.resultants - on_cap[:, -1], check_finite=False)
        moved, forces = heads @ movement, on_heads @ np.append(movement, 1)
        slips = [moved[:, AXIAL] - self.matrix @ forces[:, AXIAL], moved[:, TWIST]]
        required, shapes = [forces[:, AXIAL], forces[:, TWIST]], []
        for beams, linear, (stiffness, at_rest) in zip(self.beams, linears, springs, strict=True):
            u, shape = linear.moved(moved[beams.kind.piles, ACROSS])
            shapes.append(shape)
            slips.append(u - share * beams.movement)
            required.append(at_rest + np.einsum("...ij,...j->...i", stiffness, u))
        initial = on_cap[:, :-1] if state.initial is None else state.initial
        return State(slips, required, movement, on_cap[:, :-1], forces, shapes, initial)

    def _slopes(self, state: State, lean: float) -> list[Array]:
        """A spring at its limit keeps the share `lean` of its secant."""
        pairs = zip((self.axial, self.torsion), state.slips, strict=False)
        return [np.maximum(each.stiffness(at), lean * each.secant_at(at).clip(1e-6)) for each, at in pairs]

    def _work(self, state: State, target: State, length: float) -> float:
        trial = _between(state, target, length)
        weights: list[Array | float] = [1.0, 1.0, *(beams.weights[:, None] for beams in self.beams)]
        parts = zip(weights, state.slips, target.slips, trial.required, self._reactions(trial.slips), strict=True)
        return sum(float(np.sum(weight * (end - start) * (asked - met))) for weight, start, end, asked, met in parts)

    def solve(self, share: float, state: State) -> State | None:
        """The stable equilibrium under a share of the load and of the ground's push, from a guess. None if none."""
        for iteration in range(MOST_ITERATIONS):
            trials = ((lean, self.linear(share, state, lean, self._slopes(state, lean))) for lean in SECANT_SHARES)
            lean, target = next((trial for trial in trials if trial[1]), (1.0, None))
            if target is None:
                return None
            size = max(float(np.abs(end - start).max()) for start, end in zip(state.slips, target.slips, strict=True))
            largest = max(np.abs(target.movement).max(), *(np.abs(shape[:, :, 0]).max() for shape in target.shapes))
            if size <= _LAST_STEP * largest:
                stands = lean == SECANT_SHARES[0] and not self.cap.has_failed(target.forces[:, AXIAL])
                return target if stands else None
            state = _between(state, target, step_length(partial(self._work, state, target)) if iteration else 1.0)
            if not max(np.abs(each).max() for each in state.slips) < _RUNAWAY * self.cap.case.deepest_tip:
                return None
        return None


def _between(start: State, end: State, length: float) -> State:
    """The piles are linear, so any state between two that they can take is one too."""

    def blend(first: list[Array], second: list[Array]) -> list[Array]:
        return [a + length * (b - a) for a, b in zip(first, second, strict=True)]

    return replace(end, slips=blend(start.slips, end.slips), required=blend(start.required, end.required))
