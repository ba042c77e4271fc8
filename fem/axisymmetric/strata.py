"""A case's layers as elastic ground, out to fixed boundaries."""

import meshio
import numpy as np

from cases.arrays import Array
from cases.errors import OutOfScopeError
from cases.parts.case import Case
from cases.parts.ground import SAME_DEPTH
from fem.axisymmetric.constraints import Constraints
from fem.axisymmetric.continuum import Continuum
from fem.axisymmetric.elastic import ElasticSolver
from fem.axisymmetric.materials import MOST_POISSON, Elastic
from fem.axisymmetric.symmetry import RADIAL, Symmetry
from meshes.grid import FIRST_LAYER, graded, grid_mesh
from meshes.half_space import MANY_LAYERS

MOST_LAYERS = 300
"""Each is a row of elements at the least. With more, the finest mesh would take minutes and gigabytes."""


class Strata:
    """The ground as far as the radius `side`, and as deep, unless a rigid base ends it. Like layers are merged."""

    def __init__(self, case: Case, side: float) -> None:
        self.length, self.side = case.deepest_tip, side
        self.bottom = min(case.rigid_base or side, side)
        self.bottom = self.length if self.bottom < self.length * (1 + SAME_DEPTH) else self.bottom
        (bottoms, layers), self._slack = case.elastic_layers(self.bottom), SAME_DEPTH * self.length
        if len(layers) > MOST_LAYERS:
            raise OutOfScopeError(f"the ground has {len(layers)} layers, and the limit is {MOST_LAYERS}; merge some")
        self.interfaces = [self.length if abs(z - self.length) <= self._slack else z for z in bottoms[:-1]]
        self.materials = {
            FIRST_LAYER + index: Elastic(layer.youngs_modulus, min(layer.poisson, MOST_POISSON))
            for index, layer in enumerate(layers)
        }
        capped = any(layer.poisson > MOST_POISSON for layer in layers)
        self.notes = [f"Poisson's ratio is taken as at most {MOST_POISSON} in the continuum."] * capped

    def with_interfaces(self, lines: Array) -> Array:
        """Grid lines along the piles, and the layers' boundaries there."""
        crossed = (z for z in self.interfaces if z < self.length)
        return np.union1d(lines, [z for z in crossed if np.abs(lines - z).min() > self._slack])

    def below_tips(self, reach: float, refinement: int, growth: float) -> Array:
        """Grid lines that spread out from the tips to the bottom, through the layers' boundaries."""
        breaks = [self.length, self.bottom, *(z for z in self.interfaces if z > self.length)]
        return graded(breaks, [self.length], reach, refinement, growth=growth, sparing=len(breaks) > MANY_LAYERS)

    def mesh(self, radii: Array, depths: Array) -> meshio.Mesh:
        """The whole ground between these grid lines, with no pile in it."""
        return grid_mesh(radii, depths, lambda r, z: FIRST_LAYER + np.searchsorted(self.interfaces, z))

    def fixed_body(
        self, mesh: meshio.Mesh, others: dict[int, Elastic], symmetry: Symmetry = Symmetry.AXIAL
    ) -> tuple[Continuum, ElasticSolver]:
        """The body of a mesh with these layers and any `others`, fixed at its side and base, and held by any lining."""
        body = Continuum(mesh, self.materials | others, symmetry=symmetry)
        held = Constraints(body).fix(mesh.point_sets["base"]).fix(mesh.point_sets["side"])
        return body, ElasticSolver(
            body, held.fix(mesh.point_sets["lining"], RADIAL) if "lining" in mesh.point_sets else held
        )
