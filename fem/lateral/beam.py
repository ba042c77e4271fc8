"""`fe-1d` for a lateral pile: Hermite beams with geometric stiffness, on p-y springs at Gauss points."""

from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg.lapack import dpbtrf, dpbtrs
lazy from scipy.interpolate import make_interp_spline

from cases.arrays import Array
from cases.beams.case import BeamCase
from cases.beams.winkler import RUNAWAY, WinklerBeam
from cases.errors import InputError
from cases.parts.loads import check_load
from cases.results.solution import Solution
from fem.beams.elements import Sampling
from fem.beams.layout import beam_mesh, cell_edges
from fem.beams.loading import LAST_CORRECTION, SECANT_SHARES, SOFTENING_STEPS, advance, buckling
from fem.beams.passive import PassiveLoad
from fem.lateral.recovery import plastic_depth, plastic_zones
from fem.lateral.structure import Structure
from fem.newton import Linearised, newton

_GUIDES, _GUIDE_DEGREE, _ROUGHLY = 7, 5, 0.05
"""The loads of a curve that are solved first, their spline, and their last correction. These set only the speed."""
_ONE_STEP = 1e-4
"""Newton's method squares an error, so a correction below this share leaves about 1e-8."""


class LateralBeam:
    """Finds u with ∫ (EI u'' v'' − N u' v' + p(u − soil) v) dz = ∫ q v dz + H v(head) − M v'(head) for every v.

    End springs add their work on the left. Each level of `refinement` halves the elements, whose error falls as h⁴.
    `elements` sets their number at level 0.

    >>> import cases
    >>> round(LateralBeam(cases.example("pile-beside-fill")).solve(1.0).values["max_moment"], 1)
    280.7
    """

    def __init__(self, case: BeamCase, refinement: int = 2, *, elements: int | None = None) -> None:
        self.case, self.beam = case, (beam := WinklerBeam(case))
        self.mesh = beam_mesh(beam, refinement, elements)
        self.nodes = self.mesh.points[:, 2].copy()
        self.pile = pile = Structure(beam, self.mesh, cell_edges(beam, self.nodes, refinement))
        self.springs, self.movement = beam.springs(pile.depth), beam.movement(pile.depth)
        self.initial = self.springs.respond(np.zeros(len(pile.depth)))[1]
        self.passive = [PassiveLoad(beam, z) for z in (pile.depth, pile.stations)] if case.surcharges else []

    def solve(self, load: float = 1.0) -> Solution:
        """The answer at one load factor. Raises `NoSolutionError` with the critical axial force or load factor."""
        check_load(load)
        return self._solution(load, self._equilibrium(load))

    def curve(self, loads: ArrayLike) -> dict[str, Array]:
        """The head's displacement, rotation and shear and the ground line's displacement, at each of many load factors.

        They are those of `solve`, found together in a fraction of the time. It raises as `solve` does.

        >>> import cases
        >>> curve = LateralBeam(cases.example("steel-tube-in-sand")).curve(np.linspace(0.02, 1, 50))
        >>> round(1000 * float(curve["head_displacement"][-1]), 2)
        11.53
        """
        factors, back = np.unique(np.ravel(loads).astype(float), return_inverse=True)
        if not len(factors):
            raise InputError("loads: is empty; give at least one load factor")
        check_load(float(factors[0]))
        check_load(float(factors[-1]))
        if (unknowns := self._together(factors)) is None:
            unknowns = np.array([self._equilibrium(load) for load in factors.tolist()])
        shears = factors * self.case.head.shear
        if self.case.head.holds[0]:
            reaction = self.springs.respond(self.pile.values(unknowns) - np.outer(factors, self.movement))[0]
            shears = self.pile.head_shears(factors, self._applied(factors) - reaction, unknowns)
        line = Sampling(self.nodes, np.zeros(1))
        return {
            "head_displacement": unknowns[back, 0],
            "head_rotation": unknowns[back, 1],
            "head_shear": shears[back],
            "ground_displacement": (unknowns[:, line.dofs[:, 0]] @ line.shapes[:, 0])[back],
        }

    def _together(self, loads: Array) -> Array | None:
        """Ascending loads as one system of unconnected piles, or None if it fails or the loading path may matter.

        A few loads are solved roughly from rest. A spline through them starts the rest, and most then need one step.
        """
        if self.beam.softens or self.beam.most_compression:
            return None

        def balanced(loads: Array, guess: Array, tolerance: float) -> Array | None:
            linearise = partial(self._linearise, loads, self._applied(loads), np.outer(loads, self.movement))
            found = newton(linearise, self.pile.placed(loads, guess).ravel(), tolerance)
            return None if found is None else found.reshape(guess.shape)

        guides = loads[np.linspace(0, len(loads) - 1, min(len(loads), _GUIDES)).round().astype(int)]
        if (rough := balanced(guides, np.zeros((len(guides), 2 * len(self.nodes))), _ROUGHLY)) is None:
            return None
        guess = rough if len(guides) == len(loads) else make_interp_spline(guides, rough, _GUIDE_DEGREE)(loads)
        if (unknowns := balanced(loads, guess, 1.0)) is None:
            return None
        if (far := np.abs(unknowns - guess).max(axis=1) > _ONE_STEP * np.abs(unknowns).max(axis=1)).any():
            if (further := balanced(loads[far], unknowns[far], LAST_CORRECTION)) is None:
                return None
            unknowns[far] = further
        if not self.beam.can_drift:
            return unknowns
        y = self.pile.values(unknowns) - np.outer(loads, self.movement)
        is_held = ((np.abs(y) < self.springs.yield_displacement) & (self.initial > 0)).any(axis=1)
        return unknowns if is_held.all() else None

    def _equilibrium(self, load: float) -> Array:
        if (elastic := self._factor(self.initial)) is None:
            raise buckling(self.beam, lambda share: self._factor(self.initial, share) is not None)
        steps = SOFTENING_STEPS if self.beam.softens else 1
        unknowns, attempt = np.zeros(2 * len(self.nodes)), partial(self._attempt, elastic)
        for step in range(steps):
            unknowns = advance(self.beam, attempt, unknowns, load * step / steps, load * (step + 1) / steps)
        return unknowns

    def _factor(self, springs: Array, axial_share: float = 1.0) -> Array | None:
        """The Cholesky factor with the supports applied, or None if the pile is unstable on springs so stiff."""
        bands = self.pile.bending - axial_share * self.pile.geometric + self.pile.values.bands(springs)
        factor, failed = dpbtrf(self.pile.supported(bands).mT.reshape(-1, 4).T, lower=1, overwrite_ab=1)
        return None if failed else factor

    def _applied(self, load: float | Array) -> Array:
        """The load per metre at the Gauss points, with a row for each of many loads."""
        if isinstance(load, np.ndarray):
            return np.array([self._applied(each) for each in load.tolist()])
        return load * self.pile.free_load + self.passive[0].at(load) if self.passive else load * self.pile.free_load

    def _attempt(self, elastic: Array, load: float, guess: Array) -> Array | None:
        """A stable equilibrium at a higher load factor, or None. From rest, the first guess is the elastic answer."""
        applied, movement = self._applied(load), load * self.movement
        at_rest, guess = not guess.any(), self.pile.placed(load, guess)
        if at_rest:
            net_load = applied - self.initial * (self.pile.values(guess) - movement)
            guess = guess + dpbtrs(elastic, self.pile.residual(load, net_load, guess), lower=1)[0]
        equilibrium = newton(partial(self._linearise, load, applied, movement), guess, LAST_CORRECTION)
        if equilibrium is None:
            return None
        return equilibrium if self._is_stable(self.pile.values(equilibrium) - movement) else None

    def _is_stable(self, y: Array) -> bool:
        """Only compression or softening can make the tangent indefinite. Else any spring short of its limit will do."""
        tangent = self.springs.respond(y)[1]
        if self.beam.softens or self.beam.most_compression:
            return self._factor(tangent) is not None
        return not self.beam.can_drift or bool(tangent.any())

    def _linearise(self, load: float | Array, applied: Array, movement: Array, unknowns: Array) -> Linearised:
        unknowns = unknowns.reshape(*applied.shape[:-1], -1)
        y = self.pile.values(unknowns) - movement
        reaction, tangent = self.springs.respond(y)
        residual = self.pile.residual(load, applied - reaction, unknowns)
        return Linearised(residual.ravel(), partial(self._solve_tangent, y, tangent))

    def _solve_tangent(self, y: Array, tangent: Array, residual: Array) -> Array:
        """Where the tangent is not positive definite, lean toward the secant, so that the step goes downhill."""
        if not self.beam.yields or np.abs(y).max() < RUNAWAY * self.case.pile.total_length:
            for share in SECANT_SHARES:
                stiffness = tangent + share * (self.springs.secant(y) - tangent) if share else tangent
                if (factor := self._factor(stiffness)) is not None:
                    return np.asarray(dpbtrs(factor, residual, lower=1)[0])
        raise np.linalg.LinAlgError

    def _solution(self, load: float, unknowns: Array) -> Solution:
        beam, depth = self.beam, self.pile.stations
        y = self.pile.values(unknowns) - load * self.movement
        applied, reaction = self._applied(load), self.springs.respond(y)[0]
        movement_load = np.abs(self.springs.respond(load * self.movement)[0]) if self.case.soil_movement else 0.0
        gross_load = np.abs(applied) + np.abs(reaction) + movement_load
        bent, springs = self.pile.solution(load, unknowns, applied - reaction, gross_load), beam.springs(depth)
        table = springs.table(depth, bent.profiles["displacement"] - load * beam.movement(depth))
        profiles = {**bent.profiles, "soil_reaction": table["p [kN/m]"]}
        if self.passive:
            profiles |= {"surcharge_stress": load * self.passive[1].stress, "passive_load": self.passive[1].at(load)}
        ratios = table["y [m]"] / springs.yield_displacement, y / self.springs.yield_displacement
        zones = plastic_zones(np.concatenate([depth, self.pile.depth]), np.concatenate(ratios))
        values, tables = (
            {**bent.values, "plastic_depth": plastic_depth(zones)},
            {"springs": table, "plastic-zones": zones},
        )
        return replace(bent, values=values, profiles=profiles, tables=tables)
