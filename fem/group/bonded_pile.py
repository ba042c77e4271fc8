"""One elastic pile bonded to the layered ground: Su, α and the ground's settlement, by axisymmetric elements."""

import math

import meshio
import numpy as np
from scipy.interpolate import CubicSpline

from cases.errors import InputError
from cases.group import SPACING_RATIOS, PileGroup
from cases.solution import Array, Solution
from fem.axisymmetric.materials import MOST_POISSON, Elastic
from fem.axisymmetric.sampling import sampler
from fem.group.ground import Ground
from meshes.grid import PILE
from meshes.half_space import FAR, half_space_mesh


class BondedPile:
    """A solid cylinder of the pile's diameter and axial stiffness, under an even pressure on its head.

    α comes from reciprocity: a second pile in this one's field settles by the mean of the ground's settlement along it,
    weighted by the forces that it would itself pass to the soil. Each level of `refinement` halves every element.
    """

    def __init__(self, case: PileGroup, refinement: int = 1, *, far: float = FAR) -> None:
        ground, pile, self.count = Ground(case, far), case.pile, case.group.count
        self.notes, self.distances = ground.notes, ground.distances
        self.mesh = half_space_mesh(
            ground.radius, ground.length, ground.interfaces, refinement, rigid_base=ground.bottom, width=ground.side
        )
        modulus = pile.modulus * pile.section_area / (math.pi * ground.radius**2)
        body, solver = ground.held(self.mesh, {PILE: Elastic(modulus, min(pile.poisson, MOST_POISSON))})
        load = body.traction(self.mesh.point_sets["head"])
        load /= load.sum()
        displacement = solver.solve(load, polish=True)
        self.displacement, self.unit_settlement = body.nodal(displacement), float(load @ displacement)
        self.imbalance = abs(1 + float(solver.reactions(displacement, load)[1::2].sum()))

        faces = np.union1d(self.mesh.point_sets["shaft"], self.mesh.point_sets["tip"])
        passed = body.nodal(load - body.forces(body.stresses(displacement), PILE))[faces, 1]
        depths, level = np.unique(body.points[faces, 1], return_inverse=True)
        field = (sampler(body, self.distances[:, None], depths) @ displacement).reshape(len(self.distances), -1)
        self.factors, self.ground = field @ np.bincount(level, passed) / self.unit_settlement, field[:, 0]
        at = pile.diameter * np.array(SPACING_RATIOS)
        self._listed = CubicSpline(np.log(self.distances), np.column_stack([self.factors, self.ground]))(np.log(at)).T

    def values(self) -> dict[str, float | Array]:
        factors, ground = self._listed
        return {"unit_settlement": self.unit_settlement, "interaction_factors": factors, "ground_settlements": ground}

    def table(self) -> dict[str, Array]:
        return {"distance [m]": self.distances, "alpha": self.factors, "ground settlement [m/kN]": self.ground}

    def solve(self, load: float) -> Solution:
        """The values, which do not depend on the load, and the mesh with its displacement under the mean pile load."""
        if not 0 < load < np.inf:
            raise InputError(f"load: must be a force greater than 0, not {load}")
        moved = {"displacement": np.pad(self.displacement * load / self.count, ((0, 0), (0, 1)))}
        mesh = meshio.Mesh(self.mesh.points, self.mesh.cells, moved, self.mesh.cell_data)
        tables = {"interaction": self.table()}
        return Solution(float(load), self.values(), {}, tables, self.notes, self.imbalance, mesh)
