"""One elastic pile bonded to the layered ground: Su, α and the ground's settlement, by axisymmetric elements."""

import math

import meshio
import numpy as np

from cases.arrays import Array
from cases.group.case import PileGroup
from cases.group.factors import Factors
from cases.parts.loads import as_load, check_load
from cases.results.solution import Solution
from fem.axisymmetric.materials import MOST_POISSON, Elastic
from fem.axisymmetric.sampling import sampler
from fem.foundation.bars import Bars
from fem.foundation.ground import Ground
from meshes.grid import PILE
from meshes.half_space import FAR, half_space_mesh


def _added_by_a_neighbour(case: PileGroup, ground: Ground, refinement: int) -> Array:
    """Su·α at each of the ground's distances: the settlement of two bars under unit loads, less that of one."""
    bars = Bars(case, refinement, dragged=bool(case.soil_movement))
    own, interaction = ground.flexibility(bars, ground.radius, refinement)
    alone = own + bars.shortening(case)
    single, paired = (
        np.linalg.solve(matrix, np.ones(len(alone))).sum(axis=-1) for matrix in (alone, alone + interaction)
    )
    return np.asarray(1 / paired - 1 / single)


class BondedPile(Factors):
    """A solid cylinder of the pile's diameter and axial stiffness, under an even pressure on its head.

    It gives Su and the ground's settlement. Two piles are not axisymmetric, so α is that of two bars bonded to the
    same ground. Each level of `refinement` halves every element.
    """

    def __init__(self, case: PileGroup, refinement: int = 1, *, far: float = FAR, ground: Ground | None = None) -> None:
        case = case.equal_piles()
        ground, pile, self.count = ground or Ground(case, far), case.pile, case.group.count
        self.cap, self.notes = case.cap() if case.has_springs else None, ground.notes
        self.mesh = half_space_mesh(
            ground.radius, ground.length, ground.interfaces, refinement, rigid_base=ground.bottom, width=ground.side
        )
        modulus = pile.axial_stiffness / (math.pi * ground.radius**2)
        body, solver = ground.fixed_body(self.mesh, {PILE: Elastic(modulus, min(pile.poisson, MOST_POISSON))})
        load = body.traction(self.mesh.point_sets["head"])
        load /= load.sum()
        displacement = solver.solve(load, polish=True)
        self.displacement, unit_settlement = body.nodal(displacement), float(load @ displacement)
        self.imbalance = abs(1 + float(solver.reactions(displacement, load)[1::2].sum()))
        surface = sampler(body, ground.distances, 0.0) @ displacement
        del body, solver  # a second mesh follows
        factors = _added_by_a_neighbour(case, ground, refinement) / unit_settlement
        super().__init__(pile.circle, unit_settlement, ground.distances, factors, surface)

    def solve(self, load: float) -> Solution:
        """The values, which do not depend on the load, and the mesh with its displacement under the mean pile load."""
        check_load(load)
        if self.cap is not None:
            self.cap.require(load)
        fields = {"displacement": np.pad(self.displacement * load / self.count, ((0, 0), (0, 1)))}
        mesh = meshio.Mesh(self.mesh.points, self.mesh.cells, fields, self.mesh.cell_data)
        tables = {"interaction": self.table()}
        return Solution(as_load(load), self.values(), {}, tables, self.notes, self.imbalance, mesh)
