"""`fe-1d` for a lateral pile: Hermite beams with geometric stiffness, on p-y springs at Gauss points."""

from functools import partial

import meshio
import numpy as np
from scipy.linalg.lapack import dpbtrf, dpbtrs

from cases.arrays import Array
from cases.errors import NoSolutionError
from cases.lateral.case import LateralPile
from cases.lateral.winkler import RUNAWAY, WinklerBeam, rotation_notes
from cases.parts.loads import check_load
from cases.results.solution import Solution
from fem.lateral.elements import GAUSS, WEIGHTS, Integration, Sampling, bending_bands, bending_forces
from fem.lateral.layout import beam_mesh, cell_edges
from fem.lateral.passive import PassiveLoad
from fem.lateral.recovery import RunningIntegral, plastic_zones
from fem.newton import Linearised, newton, raise_load

_LAST_CORRECTION = 1e-8
"""Newton's method stops at a correction of this relative size. It is still applied, so the error is far smaller."""
_SOFTENING_STEPS = 8
"""Springs that soften can balance a load in more than one way, so they are loaded in steps to stay on the path."""
_SMALLEST_STEP = 2e-5
"""As a share of the load. It gives the critical load factor the four digits that its message shows."""
_SECANT_SHARES = (0, 1e-4, 0.01, 0.1, 1)
"""How far the springs' stiffness leans from the tangent to the secant, tried in turn until the matrix is definite."""
_LEAST_EXPONENT, _EXPONENT_TOLERANCE = -60.0, 1e-7
"""The buckling factor is sought as a power of 2, so that it has the same digits however small it is."""


class LateralBeam:
    """Finds u with ∫ (EI u'' v'' − N u' v' + p(u − soil) v) dz = ∫ q v dz + H v(head) − M v'(head) for every v.

    Each level of `refinement` halves the elements, whose error falls as h⁴. `elements` sets their number at level 0.

    >>> import cases
    >>> round(LateralBeam(cases.example("pile-beside-fill")).solve(1.0).values["max_moment"], 1)
    280.7
    """

    def __init__(self, case: LateralPile, refinement: int = 2, *, elements: int | None = None) -> None:
        self.case, self.beam = case, (beam := WinklerBeam(case))
        self.mesh = beam_mesh(beam, refinement, elements)
        self.nodes = nodes = self.mesh.points[:, 2].copy()
        self.size, self.edges = nodes[1:] - nodes[:-1], cell_edges(beam, nodes, refinement)
        self.rigidity = beam.rigidity[beam.interval(nodes[:-1] + self.size / 2)]
        cells = (self.edges[1:] - self.edges[:-1])[:, None]
        self.depth, self.weights = (self.edges[:-1, None] + cells * GAUSS).ravel(), (cells * WEIGHTS).ravel()
        self.values = Integration(nodes, self.depth, self.weights)
        self.springs, self.movement = beam.springs(self.depth), beam.movement(self.depth)
        self.initial = self.springs.respond(np.zeros(len(self.depth)))[1]

        self.axial, self.bending = beam.axial_force(self.depth), bending_bands(self.size, self.rigidity)
        self.slopes = Integration(nodes, self.depth, self.weights, slope=True) if self.axial.any() else None
        self.geometric = self.slopes.bands(self.axial) if self.slopes else 0.0
        self.structure = self.bending - self.geometric
        self.free_load = beam.free_load(self.depth)
        ends = zip((0, 1, 2 * len(nodes) - 2, 2 * len(nodes) - 1), case.head.holds + case.toe.holds, strict=True)
        self.held = np.array([dof for dof, held in ends if held], dtype=np.intp)

        self.stations = beam.profile_depths()
        self.passive = [PassiveLoad(beam, z) for z in (self.depth, self.stations)] if case.surcharges else []

    def solve(self, load: float = 1.0) -> Solution:
        """The answer at one load factor. Raises `NoSolutionError` with the critical axial force or load factor."""
        check_load(load)
        if (elastic := self._factor(self.structure + self.values.bands(self.initial))) is None:
            raise self._buckling()
        steps = _SOFTENING_STEPS if self.beam.softens else 1
        unknowns, reached = np.zeros(2 * len(self.nodes)), 0.0
        for step in range(1, steps + 1):
            unknowns, reached = self._advance(elastic, unknowns, reached, load * step / steps), load * step / steps
        return self._solution(load, unknowns)

    def _advance(self, elastic: Array, unknowns: Array, start: float, end: float) -> Array:
        """From the equilibrium at the load factor `start` to that at `end`."""
        try:
            return raise_load(partial(self._attempt, elastic, start), unknowns, end - start, _SMALLEST_STEP)
        except NoSolutionError as error:
            reached = start + (error.limit or 0.0)
            # Steps are shares of `end`. If the limit lies far below that, aim lower, so that it has its digits.
            if end > 1e-12 and reached < end / 4:
                self._advance(elastic, unknowns, start, max(2 * reached, 1e-4 * end))
            raise self.beam.collapse(reached) from None

    def _factor(self, bands: Array) -> Array | None:
        """The Cholesky factor with the supports applied, or None if the pile is unstable with this stiffness."""
        for dof in self.held:
            before = np.arange(1, min(dof, 3) + 1)
            bands[:, dof], bands[before, dof - before] = (1, 0, 0, 0), 0
        factor, failed = dpbtrf(bands, lower=1, overwrite_ab=1)
        return None if failed else factor

    def _buckling(self) -> NoSolutionError:
        """Bisect for the factor on the axial forces at which the stiffness stops being positive definite."""
        elastic, low, high = self.bending + self.values.bands(self.initial), _LEAST_EXPONENT, 0.0
        if self._factor(elastic.copy()) is None:
            return NoSolutionError("the springs are too weak beside the pile's stiffness to hold it; check the units")
        while high - low > _EXPONENT_TOLERANCE:
            middle = (low + high) / 2
            stable = self._factor(elastic - 2**middle * self.geometric) is not None
            low, high = (middle, high) if stable else (low, middle)
        return self.beam.buckling(2**high)

    def _applied(self, load: float) -> Array:
        """The load per metre at the Gauss points."""
        return load * self.free_load + self.passive[0].at(load) if self.passive else load * self.free_load

    def _residual(self, load: float, net_load: Array, unknowns: Array) -> Array:
        """External less internal nodal forces. At a support, that is its reaction reversed."""
        forces = self.values.forces(net_load) - bending_forces(self.size, self.rigidity, unknowns)
        if self.slopes:
            forces += self.slopes.forces(self.axial * self.slopes(unknowns))
        forces[0] += load * self.case.head.shear
        forces[1] -= load * self.case.head.moment
        return forces

    def _attempt(self, elastic: Array, start: float, increment: float, guess: Array) -> Array | None:
        """A stable equilibrium at a higher load factor, or None. From rest, the first guess is the elastic answer."""
        load = start + increment
        applied, movement = self._applied(load), load * self.movement
        if not guess.any():
            forces = self._residual(load, applied + self.initial * movement, guess)
            forces[self.held] = 0
            guess = dpbtrs(elastic, forces, lower=1)[0]
        equilibrium = newton(partial(self._linearise, load, applied, movement), guess, _LAST_CORRECTION)
        if equilibrium is None:
            return None
        return equilibrium if self._is_stable(self.values(equilibrium) - movement) else None

    def _is_stable(self, y: Array) -> bool:
        """Only compression or softening can make the tangent indefinite. Else any spring short of its limit will do."""
        tangent = self.springs.respond(y)[1]
        if self.beam.softens or self.beam.most_compression:
            return self._factor(self.structure + self.values.bands(tangent)) is not None
        return not self.beam.can_drift or bool(tangent.any())

    def _linearise(self, load: float, applied: Array, movement: Array, unknowns: Array) -> Linearised:
        y = self.values(unknowns) - movement
        reaction, tangent = self.springs.respond(y)
        residual = self._residual(load, applied - reaction, unknowns)
        residual[self.held] = 0
        return Linearised(residual, partial(self._solve_tangent, y, tangent))

    def _solve_tangent(self, y: Array, tangent: Array, residual: Array) -> Array:
        """Where the tangent is not positive definite, lean toward the secant, so that the step goes downhill."""
        if not self.beam.yields or np.abs(y).max() < RUNAWAY * self.case.pile.total_length:
            for share in _SECANT_SHARES:
                stiffness = tangent + share * (self.springs.secant(y) - tangent) if share else tangent
                if (factor := self._factor(self.structure + self.values.bands(stiffness))) is not None:
                    return np.asarray(dpbtrs(factor, residual, lower=1)[0])
        raise np.linalg.LinAlgError

    def _statics(
        self, load: float, unknowns: Array, y: Array, rotation: Array
    ) -> tuple[RunningIntegral, RunningIntegral, float]:
        """Shear and moment, summed down from the head, and the share of the load by which they miss the toe's."""
        head, length = self.case.head, self.case.pile.total_length
        applied, reaction = self._applied(load), self.springs.respond(y)[0]
        support_forces = np.zeros(len(unknowns))
        if self.held.size:
            support_forces[self.held] = -self._residual(load, applied - reaction, unknowns)[self.held]
        shear = RunningIntegral(self.edges, load * head.shear + support_forces[0], applied - reaction)
        moment = RunningIntegral(
            self.edges, load * head.moment - support_forces[1], shear.at_gauss() - self.axial * rotation
        )
        toe_residual = abs(shear.ends[-1] + support_forces[-2]) + abs(moment.ends[-1] - support_forces[-1]) / length
        movement_load = np.abs(self.springs.respond(load * self.movement)[0]) if self.case.soil_movement else 0.0
        force_scale = self.weights @ (np.abs(applied) + np.abs(reaction) + movement_load) + np.abs(shear.ends).max()
        if self.held.size:  # a reaction is only known to the rounding of its element's stiffness
            force_scale += 1e-7 * np.abs(unknowns[::2]).max() * (self.rigidity / self.size**3).max()
        return shear, moment, float(toe_residual / ((force_scale + np.abs(moment.ends).max() / length) or 1.0))

    def _solution(self, load: float, unknowns: Array) -> Solution:
        beam, depth = self.beam, self.stations
        y = self.values(unknowns) - load * self.movement
        rotations = Sampling(self.nodes, np.concatenate([self.depth, depth]), slope=True)(unknowns)
        rotation = rotations[: len(self.depth)]
        shear, moment, imbalance = self._statics(load, unknowns, y, rotation)
        displacement, springs = RunningIntegral(self.edges, unknowns[0], rotation), beam.springs(depth)
        u = displacement(depth)
        table = springs.table(depth, u - load * beam.movement(depth))
        profiles = {
            "depth": depth,
            "displacement": u,
            "rotation": rotations[len(self.depth) :],
            "moment": moment(depth),
            "shear": shear(depth),
            "soil_reaction": table["p [kN/m]"],
        }
        if self.passive:
            profiles |= {"surcharge_stress": load * self.passive[1].stress, "passive_load": self.passive[1].at(load)}
        ratios = table["y [m]"] / springs.yield_displacement, y / self.springs.yield_displacement
        zones = plastic_zones(np.concatenate([depth, self.depth]), np.concatenate(ratios))
        max_moment, moment_depth = moment.peak()
        values = {
            "head_displacement": float(unknowns[0]),
            "head_rotation": float(unknowns[1]),
            "max_displacement": displacement.peak()[0],
            "max_moment": max_moment,
            "max_moment_depth": moment_depth if unknowns.any() else None,
            "plastic_depth": float(zones["bottom [m]"][zones["top [m]"] <= 0].max(initial=0.0)),
        }
        fields = {"displacement": unknowns[::2], "rotation": unknowns[1::2]}
        at_nodes = self.edges.searchsorted(self.nodes)
        fields |= {"moment": moment.ends[at_nodes], "shear": shear.ends[at_nodes]}
        mesh = meshio.Mesh(self.mesh.points, self.mesh.cells, fields, {"bending_stiffness": [self.rigidity]})
        tables = {"springs": table, "plastic-zones": zones}
        return Solution(float(load), values, profiles, tables, rotation_notes(rotation), imbalance, mesh)
