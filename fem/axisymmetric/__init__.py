"""A general axisymmetric solver on meshio meshes of `quad9` and `triangle6` cells.

A point is (r, depth, 0). Node n has the unknowns 2n (outward) and 2n + 1 (downward). Forces are totals over the whole
ring. Strains and stresses are ordered (rr, zz, θθ, rz), with engineering shear strain and, inside the solver, tension
positive.

Another `Symmetry` turns the same elements to plane strain, or to the first harmonic round the axis. That has a third
unknown at each node, and the further strains (rθ, θz).
"""

from fem.axisymmetric.constraints import Constraints
from fem.axisymmetric.continuum import Continuum
from fem.axisymmetric.elastic import ElasticSolver
from fem.axisymmetric.materials import Elastic
from fem.axisymmetric.plasticity import DruckerPrager, MohrCoulomb
from fem.axisymmetric.symmetry import Symmetry
from fem.axisymmetric.yielding import YieldingSolver

__all__ = [
    "Constraints",
    "Continuum",
    "DruckerPrager",
    "Elastic",
    "ElasticSolver",
    "MohrCoulomb",
    "Symmetry",
    "YieldingSolver",
]
