"""A rigid cap on beams, in balance with their springs and with the ground behind those."""

from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, gmres

from cases.arrays import Array, Indices
from cases.errors import NoSolutionError
from cases.group.frame.cap import RigidCap
from cases.group.frame.results import Bent
from fem.assembly import one_thread
from fem.axisymmetric.tangent import factorise_definite
from fem.beams.loading import LAST_CORRECTION, SECANT_SHARES, SOFTENING_STEPS
from fem.foundation.equilibrium import BALANCE, LEAST_DAMPING, MOST_DAMPING, MOST_FURTHER_STEPS
from fem.group.frame.members import Members
from fem.newton import Linearised, newton, raise_load

_STEP_ACCURACY, _STIFFNESS_ACCURACY, _MOST_ITERATIONS = 1e-3, 1e-7, 150
"""Of GMRES. Newton's method judges its own result, but a stiffness is reported as it is."""
_SMALLEST_STEP = 2e-3
"""As a share of the load, and then of the load carried. It gives the share that the message of a collapse shows."""
_ROUGHLY = 3e-3
"""The last correction of an answer that is only to be compared with another, as a share of the largest movement."""
_RUNAWAY = 10
"""A spring that slips this many times the longest pile is taken to have no equilibrium."""


@dataclass(frozen=True)
class GroundBehind:
    """The ground behind the springs at `places`. Their forces p move it by `stiffness`⁻¹ p, plus `between(p)`."""

    places: Indices
    stiffness: sparse.csr_array
    between: Callable[[Array], Array] | None = None


class Skeleton:
    """The beams joined to the cap. Its unknowns z are the piles' own, and then the cap's modes."""

    def __init__(self, cap: RigidCap, members: Sequence[Members]) -> None:
        self.cap, self.members, self.modes = cap, members, cap.modes.shape[1]
        self.kinds = [each.beams.kind for each in members]
        of_cap, of_own = zip(*(each.beams.in_the_cap(cap) for each in members), strict=True)
        self.unknowns = sparse.hstack([sparse.block_diag(of_own), sparse.csr_array(np.vstack(of_cap))], "csr")
        self.reading = sparse.block_diag([each.reading() for each in members], "csr") @ self.unknowns
        self.loads = np.concatenate([each.loads() for each in members]) @ self.unknowns
        self.free = np.concatenate([each.free.ravel() for each in members])
        self._springs = np.cumsum([each.free.size for each in members])[:-1]
        self._beams = np.cumsum([each.beams.size * len(each.free) for each in members])[:-1]

    def by_kind(self, springs: Array) -> list[tuple[Members, Array]]:
        return list(zip(self.members, np.split(springs, self._springs), strict=True))

    def beams(self, z: Array) -> list[Array]:
        return np.split(self.unknowns @ z, self._beams)

    def pile_loads(self, forces: Array) -> list[Array]:
        return [members.parts(own)[2].sum(axis=1) for members, own in self.by_kind(forces)]

    def stiffness(self, pile_loads: list[Array]) -> sparse.csr_array:
        blocks = [each.beams.stiffness(loads) for each, loads in zip(self.members, pile_loads, strict=True)]
        return self.unknowns.T @ sparse.block_diag(blocks, "csr") @ self.unknowns

    def forces(self, z: Array, pile_loads: list[Array]) -> Array:
        parts = zip(self.members, self.beams(z), pile_loads, strict=True)
        return np.asarray(np.concatenate([each.beams.forces(u, loads) for each, u, loads in parts]) @ self.unknowns)


@dataclass(frozen=True)
class Balanced:
    """The cap's movement in its modes, each head's six forces, and each kind's shape and the forces of its springs."""

    movement: Array
    heads: Array
    bents: list[Bent]
    forces: list[Array]
    unknowns: Array


class Equilibrium:
    """With the springs' forces q and the ground's p,

        beams     K(N) z + Bᵀ q = loads
        springs   q = q(B z − free − v − g)
        ground    p = K_own v,   g = G p,   p = q

    v is what a pile's own forces move the ground by, and g is what the other piles add. The unknowns are z, v and g.
    N is each head's axial force, all along its pile. `multipliers` scale each pile's springs across it.
    """

    def __init__(self, skeleton: Skeleton, ground: GroundBehind, multipliers: Array) -> None:
        self.skeleton, self.ground, self._multipliers = skeleton, ground, multipliers
        self._behind = sparse.eye_array(len(skeleton.free), format="csc")[:, ground.places]
        self._slips_of = sparse.hstack([skeleton.reading, -self._behind], "csr")
        self._ends = np.cumsum([skeleton.reading.shape[1], len(ground.places)])
        self._cap = slice(self._ends[0] - skeleton.modes, self._ends[0])
        self._rest = np.zeros(self._ends[1] + len(ground.places))

    def _slips(self, share: float, unknowns: Array) -> Array:
        z_and_v, g = np.split(unknowns, self._ends[1:])
        return np.asarray(self._slips_of @ z_and_v - self._behind @ g - share * self.skeleton.free)

    def _of_springs(self, response: Callable[..., ArrayLike], slips: Array, *others: float | None) -> Array:
        parts = self.skeleton.by_kind(slips)
        return np.hstack(
            [response(each, own, self._multipliers[each.beams.kind.piles], *others) for each, own in parts]
        )

    def _pile_loads(self, unknowns: Array) -> list[Array]:
        """From the ground's forces, which unlike the springs' are near to balance at every step."""
        return self.skeleton.pile_loads(self._behind @ (self.ground.stiffness @ np.split(unknowns, self._ends)[1]))

    def _linearise(self, resultants: Array, share: float, unknowns: Array) -> Linearised:
        (z, v, _), slips, skeleton = np.split(unknowns, self._ends), self._slips(share, unknowns), self.skeleton
        forces = self._of_springs(Members.forces, slips)
        on_beams = share * skeleton.loads - skeleton.forces(z, self._pile_loads(unknowns)) - forces @ skeleton.reading
        on_beams[self._cap] += share * resultants
        excess = forces[self.ground.places] - self.ground.stiffness @ v
        error = (np.abs(on_beams).sum() + np.abs(excess).sum()) / (np.abs(forces).sum() or 1.0)
        step = partial(self._step, unknowns, slips, np.clip(error, LEAST_DAMPING, MOST_DAMPING))
        return Linearised(np.concatenate([on_beams, excess, excess]), step)

    def _solver(self, unknowns: Array, slips: Array, lean: float | None) -> Callable[[Array, Array, float], Array]:
        """Gives the change in the unknowns, from a residual of forces and one of g. Raises `LinAlgError` if unstable.

        Each pile with its own ground is factorised, and GMRES finds the g that those answers give back.
        """
        diagonal, beside = self._of_springs(Members.tangent, slips, lean)
        springs = sparse.diags_array([beside[:-1], diagonal, beside[:-1]], offsets=(-1, 0, 1), format="csr")
        pull, ground = self._slips_of.T @ springs, self.ground
        elastic = sparse.block_diag([self.skeleton.stiffness(self._pile_loads(unknowns)), ground.stiffness], "csr")
        order = np.r_[: self._cap.start, self._cap.stop : self._ends[1], self._cap]  # the cap ties all, so it goes last
        alone = factorise_definite(sparse.csr_array(elastic + pull @ self._slips_of), order)

        def of_others(forces: Array) -> Array:
            assert ground.between is not None
            return ground.between(ground.stiffness @ alone(forces)[self._ends[0] :])

        def solve(residual: Array, lag: Array, accuracy: float) -> Array:
            g = lag
            if ground.between is not None:
                system = LinearOperator((len(g),) * 2, lambda g: g - of_others(pull @ (self._behind @ g)), dtype=float)
                g, failed = gmres(system, lag + of_others(residual), rtol=accuracy, restart=_MOST_ITERATIONS, maxiter=3)
                if failed and accuracy < _STEP_ACCURACY:
                    raise np.linalg.LinAlgError
            return np.append(alone(residual + pull @ (self._behind @ g)), g)

        return solve

    def _step(self, unknowns: Array, slips: Array, damping: float, residual: Array) -> Array:
        """Where the tangent is not positive definite, lean toward the secant, so that the step goes downhill."""
        (_, v, g), ground = np.split(unknowns, self._ends), self.ground
        lag = ground.between(ground.stiffness @ v) - g if ground.between else g
        runs_away = np.abs(slips).max() > _RUNAWAY * self.skeleton.cap.case.deepest_tip
        for lean in () if runs_away else np.unique(np.clip(SECANT_SHARES, damping, 1)):
            try:
                return self._solver(unknowns, slips, lean)(residual[: self._ends[1]], lag, _STEP_ACCURACY)
            except np.linalg.LinAlgError:
                continue
        raise np.linalg.LinAlgError

    def _attempt(self, resultants: Array, share: float, guess: Array) -> Array | None:
        """A stable equilibrium, or None."""
        if (unknowns := newton(partial(self._linearise, resultants, share), guess, LAST_CORRECTION)) is None:
            return None
        try:
            self._solver(unknowns, self._slips(share, unknowns), LEAST_DAMPING)
        except np.linalg.LinAlgError:
            return None
        return None if self.skeleton.cap.has_failed(self._pile_loads_in_order(share, unknowns)) else unknowns

    def _pile_loads_in_order(self, share: float, unknowns: Array) -> Array:
        of_kinds = self.skeleton.pile_loads(self._of_springs(Members.forces, self._slips(share, unknowns)))
        piles = np.concatenate([kind.piles for kind in self.skeleton.kinds])
        return np.concatenate(of_kinds)[np.argsort(piles)]

    def _balanced(self, share: float, unknowns: Array) -> Balanced:
        skeleton, z = self.skeleton, unknowns[: self._ends[0]]
        kinds = skeleton.by_kind(self._of_springs(Members.forces, self._slips(share, unknowns)))
        heads, bents = np.empty((len(self._multipliers), 6)), []
        for (members, forces), u in zip(kinds, skeleton.beams(z), strict=True):
            bent, heads[members.beams.kind.piles] = members.bent(u, forces)
            bents.append(bent)
        return Balanced(z[self._cap], heads, bents, [forces for _, forces in kinds], unknowns)

    def _yielded(self, found: Balanced) -> float:
        """The largest share of its soil's whole resistance sideways that a kind of pile uses."""
        shares = []
        for members, forces in zip(self.skeleton.members, found.forces, strict=True):
            used = np.hypot(*members.parts(forces)[0].T).sum(axis=0) / self._multipliers[members.beams.kind.piles]
            shares.append(float(used.mean() / members.limits.sum()))
        return max(shares)

    def solve(self, load: float) -> Balanced:
        """Raises `NoSolutionError` with the cause, if the piles cannot carry the load."""
        cap, last = self.skeleton.cap, (0.0, self._rest)
        resultants = cap.resultants(load) @ cap.modes
        steps = SOFTENING_STEPS if any(kind.beam.softens for kind in self.skeleton.kinds) else 1

        def attempt(start: float, step: float, guess: Array) -> Array | None:
            nonlocal last
            if (unknowns := self._attempt(resultants, start + step, guess)) is not None:
                last = start + step, unknowns
            return unknowns

        with one_thread():
            try:
                for start in np.arange(steps) / steps:
                    raise_load(partial(attempt, start), last[1], 1 / steps, steps * _SMALLEST_STEP)
            except NoSolutionError:
                gap = 4 * _SMALLEST_STEP  # a step of at most this has failed, which may be far beyond what is carried
                while (gap := gap / 2) > _SMALLEST_STEP * max(last[0], 1e-6) and last[0] + gap < 1:
                    attempt(last[0], gap, last[1])
                found = self._balanced(*last)
                raise cap.collapse(load, last[0], found.heads, self.skeleton.kinds, self._yielded(found)) from None
            found = self._balanced(1.0, last[1])
            for _ in range(MOST_FURTHER_STEPS):  # on rock, a step that is small beside the sway still moves a force
                if cap.imbalance(load, found.heads, 0.0) <= BALANCE:
                    break
                if (further := newton(partial(self._linearise, resultants, 1.0), found.unknowns, np.inf)) is not None:
                    found = self._balanced(1.0, further)
        return found

    def roughly_on(self, members: Sequence[Members], load: float, found: Balanced) -> Array | None:
        """The cap's movement with the same beams on other springs, from an answer on its own. None if they fail."""
        skeleton, cap = copy(self.skeleton), self.skeleton.cap
        skeleton.members = members
        other = Equilibrium(skeleton, self.ground, self._multipliers)
        with one_thread():
            unknowns = newton(
                partial(other._linearise, cap.resultants(load) @ cap.modes, 1.0), found.unknowns, _ROUGHLY
            )
        return None if unknowns is None else unknowns[self._cap]

    def stiffness(self, found: Balanced | None) -> Array | None:
        """The cap's in its modes, with every spring on its chord there, or else at rest. None if that is unstable."""
        unknowns = found.unknowns if found else self._rest
        slips = (
            self._slips(1.0, unknowns) if found else np.concatenate([each.at_rest for each in self.skeleton.members])
        )
        loads, lag = np.zeros((self.skeleton.modes, self._ends[1])), self._rest[self._ends[1] :]
        loads[:, self._cap] = np.eye(len(loads))
        try:
            with one_thread():
                solve = self._solver(unknowns, slips, None)
                return np.asarray(np.linalg.inv([solve(load, lag, _STIFFNESS_ACCURACY)[self._cap] for load in loads]))
        except np.linalg.LinAlgError:
            return None
