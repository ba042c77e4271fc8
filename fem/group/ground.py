"""The layered ground as an axisymmetric continuum, and its flexibility between the springs of two piles."""

from itertools import groupby

import meshio
import numpy as np
from scipy.interpolate import CubicSpline

from cases.arrays import Array
from cases.group.case import PileGroup
from cases.parts.ground import SAME_DEPTH
from fem.assembly import TWO_POINT_GAUSS
from fem.axisymmetric.constraints import Constraints
from fem.axisymmetric.continuum import Continuum
from fem.axisymmetric.elastic import ElasticSolver
from fem.axisymmetric.materials import MOST_POISSON, Elastic
from fem.axisymmetric.sampling import sampler
from meshes.grid import FIRST_LAYER, graded, grid_mesh
from meshes.half_space import FAR

_DISTANCES_PER_DECADE = 12
"""s·F is smooth in ln s, so a spline through this many adds far less error than the mesh does."""


class Ground:
    """The soil out to fixed boundaries `far` times the pile's length, or the group's width, away.

    `distances` are where its settlement is read: from one diameter to past the group and its settlement bowl.
    """

    def __init__(self, case: PileGroup, far: float = FAR) -> None:
        self.radius, self.length = case.pile.diameter / 2, case.pile.length
        width, base = 2 * float(np.hypot(*case.group.centred().T).max()), case.rigid_base
        furthest = max(2 * width + 4 * self.length, 200 * self.radius)  # past any pile, and any bowl that is drawn
        decades = np.log10(furthest / (2 * self.radius))
        self.distances = (
            2 * self.radius * 10 ** (np.arange(np.ceil(_DISTANCES_PER_DECADE * decades) + 1) / _DISTANCES_PER_DECADE)
        )
        self.side = max(far * max(self.length, width), 2 * self.distances[-1])
        self.bottom = min(base or self.side, self.side)
        self.bottom = self.length if self.bottom < self.length * (1 + SAME_DEPTH) else self.bottom
        runs = groupby(case.slices(self.bottom), lambda part: (part.layer.youngs_modulus, part.layer.poisson))
        strata = [(constants, list(run)[-1].bottom) for constants, run in runs]
        slack = SAME_DEPTH * self.length
        self.interfaces = [self.length if abs(z - self.length) <= slack else z for _, z in strata[:-1]]
        self.materials = {
            FIRST_LAYER + index: Elastic(modulus, min(poisson, MOST_POISSON))
            for index, ((modulus, poisson), _) in enumerate(strata)
        }
        capped = any(poisson > MOST_POISSON for (_, poisson), _ in strata)
        self.notes = [f"Poisson's ratio is taken as at most {MOST_POISSON} in the continuum."] * capped

    def fixed_body(self, mesh: meshio.Mesh, others: dict[int, Elastic]) -> tuple[Continuum, ElasticSolver]:
        """The body of a mesh with these layers and any `others`, fixed at its side and base."""
        body = Continuum(mesh, self.materials | others)
        return body, ElasticSolver(body, Constraints(body).fix(mesh.point_sets["base"]).fix(mesh.point_sets["side"]))

    def flexibility(self, nodes: Array, refinement: int) -> tuple[Array, Array]:
        """The settlement at a pile's springs per unit force on its own, and on those of a pile at each of `distances`.

        The springs are one at each of the depths `nodes`, then the base. A node's force is a ring of shear on the
        shaft, spread by its linear shape function, and the same function weights the settlement at the distance s.
        The ground is whole, without the piles.
        """
        radius, length = self.radius, self.length
        # The elements are smallest at the shaft's two ends, where the strain is singular, and grow away from them.
        across = graded([0, radius, self.side], [radius], 2 * radius, refinement, growth=0.9)
        breaks = [0, length, self.bottom, *self.interfaces]
        along = graded(
            [z for z in breaks if z <= length], [0, length], radius, refinement, growth=2, largest=length / 3
        )
        below = graded([z for z in breaks if z >= length], [length], radius, refinement, growth=1.3)
        mesh = grid_mesh(
            across, np.union1d(along, below), lambda r, z: FIRST_LAYER + np.searchsorted(self.interfaces, z)
        )
        body, solver = self.fixed_body(mesh, {})

        cuts = np.union1d(nodes, along)
        depths = np.append(cuts[:-1, None] + np.diff(cuts)[:, None] * TWO_POINT_GAUSS, length)
        sizes = np.append(np.repeat(np.diff(cuts), 2), 0.0)
        weights = np.array([*(np.interp(depths, nodes, row) * sizes for row in np.eye(len(nodes))), sizes == 0])
        weights /= weights.sum(axis=1, keepdims=True)
        loads = sampler(body, radius, depths).T @ weights.T
        disc = body.traction(np.flatnonzero((body.points[:, 1] == length) & (body.points[:, 0] <= radius)))
        loads[:, -1] = disc / disc.sum()
        displacements = solver.solve(loads)
        settlements = sampler(body, self.distances[:, None], depths) @ displacements
        table = weights @ settlements.reshape(len(self.distances), len(depths), -1)
        return loads.T @ displacements, (table + table.transpose(0, 2, 1)) / 2

    def between(self, table: Array, distances: Array) -> Array:
        """A table over `self.distances`, read at others. The spline is of s·F against ln s, which levels off."""
        spline = CubicSpline(np.log(self.distances), table.T * self.distances, axis=-1)
        return np.asarray(spline(np.log(distances)) / distances).T
