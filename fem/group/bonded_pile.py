"""One elastic pile bonded to the layered ground: Su, α and the ground's settlement, by axisymmetric elements."""

import math

import meshio
import numpy as np

from cases.arrays import Array
from cases.group.case import SPACING_RATIOS, PileGroup
from cases.parts.case import check_load
from cases.results.solution import Solution
from fem.axisymmetric.materials import MOST_POISSON, Elastic
from fem.axisymmetric.sampling import sampler
from fem.group.bars import MOST_BOUNDARIES
from fem.group.ground import Ground
from meshes.grid import PILE, graded
from meshes.half_space import FAR, half_space_mesh


def _added_by_a_neighbour(case: PileGroup, ground: Ground, refinement: int) -> Array:
    """Su·α at each of the ground's distances: the settlement of two bars under unit loads, less that of one."""
    boundaries, length = case.main_boundaries(MOST_BOUNDARIES), ground.length
    # The shear peaks at both ends, so the bar's elements start there at one diameter.
    nodes = graded(boundaries, [0, length], 2 * ground.radius, refinement, growth=3, largest=length / 2)
    self_flexibility, interaction = ground.flexibility(nodes, refinement)
    depths = np.append(nodes, length)
    alone = self_flexibility + np.minimum.outer(depths, depths) / (case.pile.modulus * case.pile.section_area)
    single, paired = (
        np.linalg.solve(matrix, np.ones(len(depths))).sum(axis=-1) for matrix in (alone, alone + interaction)
    )
    return np.asarray(1 / paired - 1 / single)


class BondedPile:
    """A solid cylinder of the pile's diameter and axial stiffness, under an even pressure on its head.

    It gives Su and the ground's settlement. Two piles are not axisymmetric, so α is that of two bars bonded to the
    same ground. Each level of `refinement` halves every element.
    """

    def __init__(self, case: PileGroup, refinement: int = 1, *, far: float = FAR) -> None:
        ground, pile, self.count = Ground(case, far), case.pile, case.group.count
        self.cap = case.cap() if case.has_springs else None
        self.notes, self.distances = ground.notes, ground.distances
        self.mesh = half_space_mesh(
            ground.radius, ground.length, ground.interfaces, refinement, rigid_base=ground.bottom, width=ground.side
        )
        modulus = pile.modulus * pile.section_area / (math.pi * ground.radius**2)
        body, solver = ground.fixed_body(self.mesh, {PILE: Elastic(modulus, min(pile.poisson, MOST_POISSON))})
        load = body.traction(self.mesh.point_sets["head"])
        load /= load.sum()
        displacement = solver.solve(load, polish=True)
        self.displacement, self.unit_settlement = body.nodal(displacement), float(load @ displacement)
        self.imbalance = abs(1 + float(solver.reactions(displacement, load)[1::2].sum()))

        self.ground = sampler(body, self.distances, 0.0) @ displacement
        self.factors = _added_by_a_neighbour(case, ground, refinement) / self.unit_settlement
        at = pile.diameter * np.array(SPACING_RATIOS)
        self._listed = ground.between(np.column_stack([self.factors, self.ground]), at).T

    def values(self) -> dict[str, float | Array]:
        factors, ground = self._listed
        return {"unit_settlement": self.unit_settlement, "interaction_factors": factors, "ground_settlements": ground}

    def table(self) -> dict[str, Array]:
        return {"distance [m]": self.distances, "alpha": self.factors, "ground settlement [m/kN]": self.ground}

    def solve(self, load: float) -> Solution:
        """The values, which do not depend on the load, and the mesh with its displacement under the mean pile load."""
        check_load(load)
        if self.cap is not None:
            self.cap.require(load)
        fields = {"displacement": np.pad(self.displacement * load / self.count, ((0, 0), (0, 1)))}
        mesh = meshio.Mesh(self.mesh.points, self.mesh.cells, fields, self.mesh.cell_data)
        tables = {"interaction": self.table()}
        return Solution(float(load), self.values(), {}, tables, self.notes, self.imbalance, mesh)
