"""The beams of a row in balance with the elastic ground, past which they slip at the p-y law's limit."""

from functools import partial

import numpy as np
from scipy import linalg

from cases.arrays import Array
from cases.beams.winkler import RUNAWAY
from fem.assembly import one_thread
from fem.beams.elements import from_bands
from fem.beams.loading import LAST_CORRECTION, SECANT_SHARES, advance, buckling
from fem.beams.row import Row
from fem.beams.segments import segment_shares, summed
from fem.foundation.springs import Bilinear, moved_to_springs
from fem.lateral.structure import Structure
from fem.newton import Linearised, newton

Cholesky = tuple[Array, bool]


class RowEquilibrium:
    """For a pile of each of the row's sets, with the beam's unknowns u and the ground's shift v at each segment:

        beam   K u + Bᵀ P = loads        ground   v = free field + F P        slip   P = clip(k (B u − v), ±limit)

    B takes the mean over each segment. A slider is rigid below its limit, so 1/k is only a part of F that is moved
    into it. These are the least of an energy, which is convex but for the axial force.
    """

    def __init__(self, row: Row, pile: Structure) -> None:
        self.row, self.pile, self.beam, ground = row, pile, row.ground.beam, row.ground
        self._piles, self.spread = row.piles[:, None], segment_shares(ground.ends, pile.depth, np.ones(len(pile.depth)))
        self.means = np.array([pile.values.forces(per_metre) for per_metre in self.spread.T.toarray()])
        self._free_means = self.means.copy()
        self._free_means[:, pile.held] = 0
        self.limits = summed(self.spread, pile.weights * self.beam.springs(pile.depth).limit)
        moved = moved_to_springs(row.flexibility)
        self._ground = linalg.inv(row.flexibility - np.diag(moved))
        slopes = (self.limits > 0) / (moved.reshape(len(row.piles), -1) * self._piles)
        self.sliders = Bilinear(slopes, -self.limits, self.limits)

    def solve(self, load: float) -> tuple[Array, Array]:
        """Each set's u and P. Raises `NoSolutionError` with the critical axial force or load factor."""
        with one_thread():
            if not self._is_definite(self.sliders.slope):
                raise buckling(self.beam, partial(self._is_definite, self.sliders.slope))
            rest = np.zeros(len(self._piles) * sum(self.means.shape))
            u, v = self._split(advance(self.beam, self._attempt, rest, 0.0, load))
        return u, self.sliders.force(u @ self.means.T - v)

    def _split(self, unknowns: Array) -> tuple[Array, Array]:
        u, v = np.hsplit(unknowns.reshape(len(self._piles), -1), [self.means.shape[1]])
        return u, v

    def _attempt(self, load: float, guess: Array) -> Array | None:
        """A stable equilibrium, or None. Without compression, any segment short of its limit keeps a pile stable."""
        u, v = self._split(guess)
        guess = np.hstack([[self.pile.placed(load, own) for own in u], v]).ravel()
        if (equilibrium := newton(partial(self._linearise, load), guess, LAST_CORRECTION)) is None:
            return None
        u, v = self._split(equilibrium)
        tangent = self.sliders.stiffness(u @ self.means.T - v)
        if self.beam.most_compression:
            return equilibrium if self._is_definite(tangent) else None
        return equilibrium if not self.beam.can_drift or tangent.any(axis=1).all() else None

    def _linearise(self, load: float, unknowns: Array) -> Linearised:
        (u, v), pile = self._split(unknowns), self.pile
        forces = self.sliders.force(slips := u @ self.means.T - v)
        net_loads = load * pile.free_load - forces @ self.spread.T
        on_beams = np.array([pile.residual(load, net_load, own) for net_load, own in zip(net_loads, u, strict=True)])
        on_ground = self._piles * forces - (self._ground @ (v.ravel() - load * self.row.free_field)).reshape(v.shape)
        return Linearised(np.hstack([self._piles * on_beams, on_ground]).ravel(), partial(self._step, slips))

    def _factors(self, tangent: Array, axial_share: float = 1.0) -> tuple[list[Cholesky], Array, Cholesky]:
        """With the sliders' tangent D: the Cholesky factor of each A = K + BᵀDB, then A⁻¹BᵀD, and the factor of the
        ground with the beams condensed onto it. Raises `LinAlgError` unless the whole is positive definite.
        """
        stiffness = from_bands(self.pile.supported(self.pile.bending - axial_share * self.pile.geometric))
        means = self._free_means
        pulls = means.T * tangent[:, None, :]
        beams = [linalg.cho_factor(stiffness + pull @ means, check_finite=False) for pull in pulls]
        follow = np.array([linalg.cho_solve(*pair, check_finite=False) for pair in zip(beams, pulls, strict=True)])
        condensed = self._piles[:, :, None] * tangent[:, :, None] * (np.eye(len(means)) - means @ follow)
        return beams, follow, linalg.cho_factor(self._ground + linalg.block_diag(*condensed), check_finite=False)

    def _is_definite(self, tangent: Array, axial_share: float = 1.0) -> bool:
        try:
            self._factors(tangent, axial_share)
        except np.linalg.LinAlgError:
            return False
        return True

    def _step(self, slips: Array, residual: Array) -> Array:
        """Where the tangent is not positive definite, lean toward the secant, so that the step goes downhill."""
        tangent, (on_beams, on_ground) = self.sliders.stiffness(slips), self._split(residual)
        lean = np.where(tangent > 0, 0.0, self.sliders.secant_at(slips))
        runs_away = self.beam.yields and np.abs(slips).max() > RUNAWAY * self.beam.case.pile.total_length
        for share in () if runs_away else SECANT_SHARES:
            try:
                beams, follow, ground = self._factors(tangent + share * lean)
            except np.linalg.LinAlgError:
                continue
            alone = np.array(list(map(linalg.cho_solve, beams, on_beams / self._piles)))
            v = linalg.cho_solve(ground, (on_ground + (on_beams[:, None] @ follow)[:, 0]).ravel()).reshape(slips.shape)
            return np.hstack([alone + (follow @ v[..., None])[..., 0], v]).ravel()
        raise np.linalg.LinAlgError
