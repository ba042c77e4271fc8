"""The pile alone: Hermite beams with geometric stiffness, their supports, and what follows from them by statics."""

import meshio
import numpy as np

from cases.arrays import Array
from cases.beams.winkler import WinklerBeam, rotation_notes
from cases.results.solution import Solution
from fem.beams.elements import GAUSS, WEIGHTS, Integration, Sampling, bending_bands, bending_forces
from fem.lateral.recovery import RunningIntegral

_ROUNDING_AT_THE_HEAD = 12
"""An element's shear is 12 EI/h³ times the difference of two displacements, each of which is rounded."""


class Structure:
    """The beams of a line `mesh`. Loads per metre are given at `depth`, the Gauss points of the cells between `edges`.

    Its stiffness is `bending`, which holds the end springs too, less `geometric`. Both are bands. Up to the
    `residual`, a load may be an array of many, with a row of unknowns for each.
    """

    def __init__(self, beam: WinklerBeam, mesh: meshio.Mesh, edges: Array) -> None:
        self.case, self.mesh, self.edges = beam.case, mesh, edges
        self.nodes = nodes = mesh.points[:, 2].copy()
        self.size = nodes[1:] - nodes[:-1]
        self.rigidity = beam.rigidity[beam.interval(nodes[:-1] + self.size / 2)]
        cells = (edges[1:] - edges[:-1])[:, None]
        self.depth, self.weights = (edges[:-1, None] + cells * GAUSS).ravel(), (cells * WEIGHTS).ravel()
        self.values = Integration(nodes, self.depth, self.weights)

        self.axial, self.bending = beam.axial_force(self.depth), bending_bands(self.size, self.rigidity)
        self.slopes = Integration(nodes, self.depth, self.weights, slope=True) if self.axial.any() else None
        self.geometric = self.slopes.bands(self.axial) if self.slopes else 0.0
        self.free_load, self.stations = beam.free_load(self.depth), beam.profile_depths()
        head, toe = self.case.head, self.case.toe
        self._ends, self._end_springs = (
            np.array([0, 1, -2, -1]) % (2 * len(nodes)),
            np.array(head.springs + toe.springs),
        )
        self.held = self._ends[list(head.holds + toe.holds)]
        self.bending[0, self._ends] += self._end_springs

    def placed(self, load: float | Array, unknowns: Array) -> Array:
        """The unknowns with the head at any given displacement. No step of Newton's method moves a held one."""
        if self.case.head.displacement is None:
            return unknowns
        placed = unknowns.copy()
        placed[..., 0] = load * self.case.head.displacement
        return placed

    def supported(self, bands: Array) -> Array:
        """A stiffness, changed in place so that each held unknown stands alone."""
        for dof in self.held:
            before = np.arange(1, min(dof, 3) + 1)
            bands[..., dof], bands[..., before, dof - before] = (1, 0, 0, 0), 0
        return bands

    def residual(self, load: float | Array, net_load: Array, unknowns: Array) -> Array:
        """External less internal nodal forces, and 0 at the supports."""
        forces = self._unbalanced(load, net_load, unknowns)
        forces[..., self._ends] -= self._end_springs * unknowns[..., self._ends]
        forces[..., self.held] = 0
        return forces

    def _unbalanced(self, load: float | Array, net_load: Array, unknowns: Array) -> Array:
        """At a support or an end spring, this is its reaction reversed."""
        forces = self.values.forces(net_load) - bending_forces(self.size, self.rigidity, unknowns)
        if self.slopes:
            forces += self.slopes.forces(self.axial * self.slopes(unknowns))
        forces[..., 0] += load * self.case.head.shear
        forces[..., 1] -= load * self.case.head.moment
        return forces

    def head_shears(self, loads: Array, net_load: Array, unknowns: Array) -> Array:
        """For many loads: the shear that each applies, and any reaction."""
        reactions = -self._unbalanced(loads, net_load, unknowns)[:, 0] if self.case.head.holds[0] else 0.0
        return loads * self.case.head.shear + reactions

    def _summed(self, at_head: Array, net_load: Array, rotation: Array) -> tuple[RunningIntegral, RunningIntegral]:
        """Shear and moment, summed down from those at the head."""
        shear = RunningIntegral(self.edges, at_head[0], net_load)
        return shear, RunningIntegral(self.edges, at_head[1], shear.at_gauss() - self.axial * rotation)

    def _statics(
        self, load: float, unknowns: Array, net_load: Array, gross_load: Array, rotation: Array
    ) -> tuple[RunningIntegral, RunningIntegral, float]:
        """Shear and moment, and the share of the load by which their sums from the head miss the toe's.

        A reaction is only known to the rounding of its element's stiffness times its displacement. At a head that is
        moved far, that can be much. So once the miss is measured, such a head takes its reactions from statics.
        """
        head, length = self.case.head, self.case.pile.total_length
        support_forces = np.zeros(len(unknowns))
        support_forces[self._ends] -= self._end_springs * unknowns[self._ends]
        if self.held.size:
            support_forces[self.held] = -self._unbalanced(load, net_load, unknowns)[self.held]
        at_head = np.array([load * head.shear + support_forces[0], load * head.moment - support_forces[1]])
        shear, moment = self._summed(at_head, net_load, rotation)
        missed = np.array([shear.ends[-1] + support_forces[-2], (moment.ends[-1] - support_forces[-1]) / length])
        force_scale = self.weights @ gross_load + np.abs(shear.ends).max() + np.abs(moment.ends).max() / length
        if self.held.size:
            moved = np.abs(unknowns[::2]).max() + _ROUNDING_AT_THE_HEAD * abs(load * (head.displacement or 0.0))
            force_scale += 1e-7 * moved * (self.rigidity / self.size**3).max()
        if head.displacement is not None:
            known = np.logical_not(self.case.toe.holds)  # the toe's forces that are no reactions themselves
            effects = np.array([[1.0, 0.0], [1.0, 1.0]]) * head.holds * known[:, None]
            correction = np.linalg.lstsq(effects, missed * known)[0] * (1, length)
            shear, moment = self._summed(at_head - correction, net_load, rotation)
        return shear, moment, float(np.abs(missed).sum() / (force_scale or 1.0))

    def solution(self, load: float, unknowns: Array, net_load: Array, gross_load: Array) -> Solution:
        """The pile's own values and profiles. `gross_load` sums the sizes of the loads, to judge the imbalance by."""
        depth = self.stations
        rotations = Sampling(self.nodes, np.concatenate([self.depth, depth]), slope=True)(unknowns)
        rotation = rotations[: len(self.depth)]
        shear, moment, imbalance = self._statics(load, unknowns, net_load, gross_load, rotation)
        displacement = RunningIntegral(self.edges, unknowns[0], rotation)
        profiles = {
            "depth": depth,
            "displacement": displacement(depth),
            "rotation": rotations[len(self.depth) :],
            "moment": moment(depth),
            "shear": shear(depth),
        }
        max_moment, moment_depth = moment.peak()
        values = {
            "head_displacement": float(unknowns[0]),
            "head_rotation": float(unknowns[1]),
            "ground_displacement": float(displacement(np.zeros(1))[0]),
            "head_shear": float(shear.ends[0]),
            "head_moment": float(moment.ends[0]),
            "max_displacement": displacement.peak()[0],
            "max_moment": max_moment,
            "max_moment_depth": moment_depth if unknowns.any() else None,
        }
        fields = {"displacement": unknowns[::2], "rotation": unknowns[1::2]}
        at_nodes = self.edges.searchsorted(self.nodes)
        fields |= {"moment": moment.ends[at_nodes], "shear": shear.ends[at_nodes]}
        mesh = meshio.Mesh(self.mesh.points, self.mesh.cells, fields, {"bending_stiffness": [self.rigidity]})
        return Solution(float(load), values, profiles, {}, rotation_notes(rotation), imbalance, mesh)
