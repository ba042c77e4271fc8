"""The layered ground as an axisymmetric continuum, and its flexibility under the forces of a pile."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import sparse

from cases.arrays import Array
from cases.parts.axial import AxialCase
from fem.assembly import gauss_points
from fem.axisymmetric.continuum import Continuum
from fem.axisymmetric.elastic import ElasticSolver
from fem.axisymmetric.materials import Elastic
from fem.axisymmetric.sampling import sampler
from fem.axisymmetric.strata import Strata
from fem.foundation.bars import Bars
from meshes.grid import PILE, graded
from meshes.half_space import FAR, MANY_LAYERS

_DISTANCES_PER_DECADE = 12
"""s·F is smooth in ln s, so a spline through this many adds far less error than the mesh does."""
_BATCH = 2**23
"""Displacements that are solved together, over all loads: 64 MB."""
_BESIDE_A_BOUNDARY = (-0.4, -0.1, 0.1, 0.4)
"""Further grid lines, as shares of the bar's two elements that meet at a layer boundary, where strain peaks."""
_LEAST_REACH = 1e-3
"""In radii. The elements at a point load are small beside the top layer, unless that is thinner than a few of these."""
_SAME_RADIUS = 0.01
"""A bell within this share of the shaft's radius would leave only a sliver in the grid."""
_EMPTY = 1e-6
"""The share of the softest layer's modulus that is left in a borehole, so that its elements can stay in the mesh."""


def _punch(radii: Array) -> tuple[Array, Array]:
    """Rings between these radii, and each one's share of a rigid punch's load: sin φ dφ at r = r0 sin φ."""
    angles, weights = gauss_points(np.arcsin(radii / radii[-1]))
    shares = np.sin(angles) * weights
    return radii[-1] * np.sin(angles), shares / shares.sum()


def _refined(lines: Array, finer: Array) -> Array:
    """The `lines`, and those of `finer` that leave no sliver beside one."""
    return np.union1d(lines, finer[np.abs(finer[:, None] - lines).min(axis=1) > np.gradient(finer) / 3])


class Flexibility(NamedTuple):
    """A matrix for a pile's `own` forces, and one `between` two piles at each of the ground's distances."""

    own: Array
    between: Array


class Ground(Strata):
    """The soil out to fixed boundaries `far` times the pile's length, or the foundation's width, away.

    `distances` are where its settlement is read: from one diameter to past the group and its settlement bowl.
    """

    def __init__(self, case: AxialCase, far: float = FAR) -> None:
        self.radius, length, width = float(case.diameters.min()) / 2, case.deepest_tip, case.plan_width
        furthest = max(2 * width + 4 * length, 200 * self.radius)  # past any pile, and any bowl that is drawn
        decades = np.log10(furthest / (2 * self.radius))
        self.distances = (
            2 * self.radius * 10 ** (np.arange(np.ceil(_DISTANCES_PER_DECADE * decades) + 1) / _DISTANCES_PER_DECADE)
        )
        super().__init__(case, max(far * max(length, width), 2 * self.distances[-1]))
        self._flexibilities: dict[tuple[bytes, bytes, float, int], Flexibility] = {}

    def _along(self, bars: Bars) -> Array:
        """The depths of the grid lines beside the piles: the bars' nodes, and the layer boundaries.

        Of many thin layers each is one row of elements, and a node adds a line only where its elements are thinner.
        """
        nodes, crossed = bars.nodes, np.array([z for z in self.interfaces if z < self.length])
        if len(crossed) > MANY_LAYERS:
            thickness = np.diff([0, *crossed, self.length])[np.searchsorted(crossed, nodes)]
            return self.with_interfaces(np.union1d(nodes[np.gradient(nodes) < thickness], [0, *bars.tips]))
        beside = np.add.outer(np.searchsorted(nodes, bars.boundaries), _BESIDE_A_BOUNDARY).ravel()
        return self.with_interfaces(np.union1d(nodes, np.interp(beside, range(len(nodes)), nodes)))

    def grid(self, bars: Bars, radius: float, refinement: int, point_load: bool) -> tuple[Array, Array]:
        """Radii and depths. Elements are smallest where strain is singular: at the shaft, its tip and a point load."""
        across, along = graded([0, radius, self.side], [radius], 2 * radius, refinement, growth=0.6), self._along(bars)
        if point_load:
            top = min([self.length, *self.interfaces])
            reach = max(min(radius, top / 2) / 4, _LEAST_REACH * radius)
            near = partial(graded, corners=[0], reach=reach, refinement=refinement, growth=0.6)
            across, along = (
                _refined(across, near([0, radius])),
                _refined(along, near([0, min(2 * radius, self.length)])),
            )
        return across, np.union1d(along, self.below_tips(radius, refinement, growth=1.3))

    def flexibility(self, bars: Bars, radius: float, refinement: int) -> Flexibility:
        """The settlement at the bars' forces per unit of each: on the same pile, and on one at each of `distances`."""
        key = bars.shaft.tobytes(), bars.plates.tobytes(), radius, refinement
        if key not in self._flexibilities:
            self._flexibilities[key] = UnitLoads(self, bars, radius, refinement).solve()[0]
        return self._flexibilities[key]

    def bored(
        self, bars: Bars, radius: float, length: float, refinement: int, point_load: bool = False, bell: float = 0.0
    ) -> Array:
        """A pile's flexibility under its own forces, in an empty borehole whose wall and floor cannot move sideways.

        In whole ground, the soil in the pile's place would hang on to the base, and stiffen it by a third once the
        shaft has slipped. `point_load` asks only for the grid that whole ground has under one. `bell` is a radius.
        """
        places, (across, down) = bars.forces_of(length), self.grid(bars, radius, refinement, point_load)
        if bell > radius * (1 + _SAME_RADIUS):
            across = graded([0, radius, bell, self.side], [radius, bell], 2 * radius, refinement, growth=0.6)
        mesh, tip = self.mesh(across, down), bars.depths[places[-1]]
        inside = (mesh.points[:, 0] <= radius) & (mesh.points[:, 1] <= tip)
        mesh.point_sets["lining"] = np.flatnonzero(inside)
        mesh.cell_data["region"][0][inside[mesh.cells[0].data].all(axis=1)] = PILE
        empty = Elastic(_EMPTY * min(material.modulus for material in self.materials.values()), 0.0)
        body, solver = self.fixed_body(mesh, {PILE: empty})
        forces = _own_forces(body, bars, radius, across[across <= max(radius, bell)], down)[places]
        own = np.hstack([forces @ displacements for displacements in _in_batches(solver, forces)])
        return np.asarray((own + own.T) / 2)


def _own_forces(body: Continuum, bars: Bars, radius: float, base: Array, down: Array) -> sparse.csr_array:
    """A row of nodal forces for a unit of each of a pile's forces. It also weights the settlement read there.

    `base` has the radii of the grid under the base.
    """
    (depths, weights), (rings, shares) = bars.means(down), _punch(base)
    shafts = sparse.csr_array(weights[: len(bars.shaft)]) @ sampler(body, radius, depths)
    plates = [sparse.csr_array(shares[None]) @ sampler(body, rings, depth) for depth in bars.plates]
    return sparse.csr_array(sparse.vstack([shafts, *plates]))


def _in_batches(solver: ElasticSolver, loads: sparse.csr_array) -> Iterator[Array]:
    """A column of displacements for each row of `loads`."""
    count = max(_BATCH // loads.shape[1], 1)
    return (solver.solve(loads[first : first + count].T.toarray("C")) for first in range(0, loads.shape[0], count))


class UnitLoads:
    """The whole ground, with no piles, under a unit of each of a pile's forces and, last, any `point_load` on top."""

    def __init__(self, ground: Ground, bars: Bars, radius: float, refinement: int, point_load: bool = False) -> None:
        self.across, down = ground.grid(bars, radius, refinement, point_load)
        self.body, self._solver = ground.fixed_body(ground.mesh(self.across, down), {})
        own = _own_forces(self.body, bars, radius, self.across[self.across <= radius], down)
        depths, weights = bars.means(down)
        means = sparse.kron(sparse.eye_array(len(ground.distances)), sparse.csr_array(weights))
        others = means @ sampler(self.body, ground.distances[:, None], depths)
        self._readings, self._count = sparse.vstack([own, others], "csr"), len(weights)
        self._loads = sparse.vstack([own, *[sampler(self.body, 0.0, 0.0)] * point_load], "csr")

    def solve(self, *readers: Callable[[Array], Array]) -> tuple[Flexibility, list[Array]]:
        """The flexibility, and what each of `readers` makes of displacements. Both have a column for each load."""
        batches = [
            [self._readings @ displacements, *(read(displacements) for read in readers)]
            for displacements in _in_batches(self._solver, self._loads)
        ]
        table, *read = map(np.hstack, zip(*batches, strict=True))
        table = table[:, : self._count].reshape(-1, self._count, self._count)
        table = (table + table.mT) / 2
        return Flexibility(table[0], table[1:]), read
