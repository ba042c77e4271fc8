"""Mohr-Coulomb soil in plane strain, pushed through a row of rigid piles."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import sparse

from cases.arrays import Array
from cases.errors import NoSolutionError
from fem.axisymmetric.balance import Equilibrium
from fem.axisymmetric.constraints import Constraints
from fem.axisymmetric.continuum import Continuum
from fem.axisymmetric.materials import Elastic
from fem.axisymmetric.plasticity import MohrCoulomb
from fem.axisymmetric.symmetry import RADIAL, VERTICAL, Symmetry
from fem.axisymmetric.yielding import YieldingSolver
from fem.lateral.arching.contact import Contact
from meshes.grid import FIRST_LAYER
from meshes.plan_section import plan_section_mesh

ALONG, ACROSS = RADIAL, VERTICAL
"""The mesh's two axes. The soil flows across the row."""
_STIFFNESS = 1e5
"""G over the soil's strength. With rigid piles no stress depends on it, and this keeps the strains small."""
_BYPASS = 0.02
"""In G: a spring that takes what the soil cannot. When it has half the load, the soil has moved tens of times as far
as it would elastically, and its own share has stopped growing."""
_FIRST_PUSH, _MOST_PUSH = 4.0, 2048.0
"""On half a pile, in strength times diameter. The first is below every limit. No surcharge comes near the second."""
_AT_YIELD = 1e-4
"""A point counts as yielded within this share of the soil's strength."""


@dataclass(frozen=True)
class Slab:
    """The soil at one depth, and the row in it. Its stress is `at_rest` in plan, and `vertical` across that plane."""

    diameter: float
    spacing: float
    roughness: float
    cohesion: float
    friction_angle: float
    poisson: float = 0.3
    at_rest: float = 0.0
    vertical: float = 0.0

    @property
    def friction(self) -> float:
        return float(np.tan(np.radians(self.friction_angle)))

    @property
    def active(self) -> float:
        """Rankine's active pressure."""
        root = float(np.tan(np.radians(45 - self.friction_angle / 2)))
        return self.vertical * root**2 - 2 * self.cohesion * root

    def strength(self, stress: float) -> float:
        """c + σ tan φ."""
        return self.cohesion + stress * self.friction


class Arch(NamedTuple):
    """The `force` on one pile per metre. For each cell: the added stresses (along, across, shear), with compression
    positive, and the share of its points that have yielded.
    """

    force: float
    stresses: Array
    yielded: Array


class Section:
    """The soil before the row is pushed by a smooth piston. Far behind the row it keeps its initial stress."""

    def __init__(self, slab: Slab, refinement: int) -> None:
        self.mesh = mesh = plan_section_mesh(slab.diameter, slab.spacing, refinement)
        self.strength, sides = slab.strength(slab.at_rest), mesh.point_sets
        elastic = Elastic(2 * (1 + slab.poisson) * _STIFFNESS * self.strength, slab.poisson)
        self.soil = MohrCoulomb(elastic, slab.cohesion, slab.friction_angle, slab.friction_angle)
        self.body = Continuum(mesh, {FIRST_LAYER: elastic}, reduced=True, symmetry=Symmetry.PLANE_STRAIN)
        self._held = Constraints(self.body).fix(sides["axis"], ALONG).fix(sides["side"], ALONG).level(sides["top"])
        self._piston = self.body.unknowns(sides["top"][:1], ACROSS)[0]
        at_rest = -np.array([slab.at_rest, slab.at_rest, slab.vertical, 0.0])
        self._initial = np.tile(at_rest, (*self.body.blocks[0].volumes.shape, 1))
        adhesion, friction = slab.roughness * self.strength, slab.roughness * slab.friction
        self._contact = Contact(self.body, sides["shaft"], elastic.shear, adhesion, friction)

    def solver(self, bypass: float = 0.0) -> YieldingSolver:
        """For a force on the piston, which a spring of `bypass` times G may share with the soil."""
        size, stiffness = self.body.size, bypass * self.soil.elastic.shear
        spring = sparse.coo_array(([stiffness], (self._piston, self._piston)), shape=(size, size)).tocsr()

        def supports(load: float, displacement: Array) -> tuple[Array, Callable[[], sparse.sparray]]:
            forces, tangent = self._contact(displacement)
            return forces + spring @ displacement, lambda: tangent() + spring

        pattern = np.bincount(self._piston, minlength=size).astype(float)
        return YieldingSolver(self.body, self._held, {FIRST_LAYER: self.soil}, pattern, [self._initial], supports)

    def arch(self, state: Equilibrium) -> Arch:
        stresses = state.stresses[0]
        spare = self.soil.strength - self.soil.demand(stresses.reshape(-1, 4)).reshape(stresses.shape[:2])
        force = 2 * float(self._contact(state.displacement)[0][ACROSS::2].sum())
        added = (self._initial - stresses).mean(axis=1)[:, [0, 1, 3]]
        return Arch(force, added, (spare < _AT_YIELD * self.strength).mean(axis=1))

    def under(self, stress: float) -> Arch:
        """With `stress` added before the row. Raises `NoSolutionError` if the soil flows."""
        half_spacing = np.ptp(self.body.points[:, ALONG])
        try:
            return self.arch(self.solver().raise_to(stress * half_spacing, growth=1.0))
        except NoSolutionError as error:
            reached = f"{2 * (error.limit or 0.0):.4g} of the {2 * stress * half_spacing:.4g} kN/m on a pile"
            raise NoSolutionError(f"a plan section finds no equilibrium above {reached}") from None


@lru_cache(maxsize=12)
def flow(spacing: float, roughness: float, friction_angle: float, refinement: int) -> tuple[Arch, bool]:
    """Soil of unit strength as it flows past piles of unit diameter, and whether it does. If not, the last state found.

    An all-round stress σ acts as a cohesion σ tan φ (Caquot's theorem). So under a stress σ behind the row, any soil of
    this φ flows at this state's force times (c + σ tan φ) D.
    """
    section = Section(Slab(1.0, spacing, roughness, 1.0, friction_angle), refinement)
    solver, push = section.solver(_BYPASS), _FIRST_PUSH
    state = solver.raise_to(push, growth=4.0, exact=False)
    while (arch := section.arch(state)).force > push and push < _MOST_PUSH:
        try:
            state, push = solver.raise_to(2 * push, state, growth=1.0, exact=False), 2 * push
        except NoSolutionError:
            break
    return arch, arch.force <= push
