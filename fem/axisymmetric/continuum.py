"""A meshed body of revolution: its stiffness, internal forces, consistent loads and stresses."""

from collections.abc import Callable, Mapping, Sequence

import meshio
import numpy as np
from scipy import sparse

from cases.arrays import Array, Indices
from cases.errors import InputError
from fem.assembly import assemble_vector
from fem.axisymmetric.elements import CENTRE_FROM_EDGES, REDUCED, Elements
from fem.axisymmetric.materials import Elastic
from fem.axisymmetric.symmetry import VERTICAL, Symmetry
from meshes.grid import region_name
from meshes.shapes import GAUSS_POINTS, GAUSS_WEIGHTS, SHAPES, line_shapes

Field = Callable[[Array, Array], Sequence[Array | float]]
"""The components of a load at (r, z): outward, downward and, in the first harmonic, that which works on V."""


class Continuum:
    """A mesh with a material for each number in its cell data "region".

    A displacement or force is a flat vector of `size` entries; `nodal` turns it into one row a mesh point. Stresses
    are lists with one array (element, point, component) for each of `blocks`. A body that yields should be `reduced`;
    the centre nodes of its quadrilaterals are then `idle`.
    """

    def __init__(
        self,
        mesh: meshio.Mesh,
        materials: Mapping[int, Elastic],
        *,
        reduced: bool = False,
        symmetry: Symmetry = Symmetry.AXIAL,
    ) -> None:
        self.symmetry, self.components = symmetry, symmetry.components
        self.mesh, self.points, self.materials = mesh, mesh.points[:, :2], materials
        self.blocks: list[Elements] = []
        self.moduli: list[Array] = []
        spare, shapes = len(self.points), REDUCED if reduced else SHAPES
        for cells, regions in zip(mesh.cells, mesh.cell_data["region"], strict=True):
            if cells.type not in SHAPES:
                raise InputError(f"mesh: has {cells.type} cells; the solver takes {' and '.join(SHAPES)}")
            numbers, which = np.unique(regions, return_inverse=True)
            if missing := [region_name(number) for number in numbers.tolist() if number not in materials]:
                raise InputError(f"mesh: the region {missing[0]} has no material")
            nodes = cells.data.astype(np.intp)
            self.blocks.append(Elements(shapes[cells.type], self.points, nodes, regions, spare, symmetry))
            moduli = [materials[number].moduli(symmetry.strain_count) for number in numbers.tolist()]
            self.moduli.append(np.array(moduli)[which, None])
            spare += self.blocks[-1].bubbles
        self.size = self.components * spare
        eight_noded = [block.cells for block in self.blocks if block.shape is REDUCED["quad9"]]
        self._rings, self.idle = np.hsplit(np.vstack([np.empty((0, 9), dtype=np.intp), *eight_noded]), [8])

    def unknowns(self, nodes: Indices, *directions: int) -> Indices:
        """The places of the nodes' unknowns in the given directions, or in all, along a new last axis."""
        return self.components * np.asarray(nodes)[..., None] + np.array(directions or range(self.components))

    def nodal(self, displacement: Array) -> Array:
        """The components at each mesh point."""
        nodal = displacement.reshape(-1, self.components)[: len(self.points)].copy()
        nodal[self.idle[:, 0]] = CENTRE_FROM_EDGES @ nodal[self._rings]
        return nodal

    def stresses(self, displacement: Array) -> list[Array]:
        """The elastic stresses at the quadrature points."""
        return [b.strains(displacement) @ moduli[:, 0] for b, moduli in zip(self.blocks, self.moduli, strict=True)]

    def forces(self, stresses: Sequence[Array], region: int | None = None) -> Array:
        """The nodal forces that hold the stresses, of the whole body or of one region cut free."""
        total = np.zeros(self.size)
        for block, stress in zip(self.blocks, stresses, strict=True):
            chosen = slice(None) if region is None else block.regions == region
            total += assemble_vector(block.dofs[chosen], block.forces(stress)[chosen], self.size)
        return total

    def stiffness(self, equations: Indices, moduli: Sequence[Array] | None = None) -> sparse.csc_array:
        """The stiffness between equations. `equations` has one for each unknown, or −1 where that is fixed."""
        count, total = int(equations.max()) + 1, None
        for block, tangent in zip(self.blocks, moduli or self.moduli, strict=True):
            numbers = (equations[block.dofs] % (count + 1)).astype(np.int32)
            width = numbers.shape[1]
            places = np.repeat(numbers, width, axis=1).ravel(), np.tile(numbers, width).ravel()
            matrix = sparse.csc_array((block.matrices(tangent).ravel(), places), shape=(count + 1, count + 1))
            total = matrix if total is None else total + matrix
        assert total is not None
        return total[:count, :count]

    def edges(self, nodes: Indices) -> Indices:
        """The (start, end, middle) of each element edge that lies wholly within `nodes`, once each."""
        among = np.zeros(len(self.points), dtype=bool)
        among[nodes] = True
        edges = np.concatenate([block.cells[:, block.shape.edges].reshape(-1, 3) for block in self.blocks])
        edges = edges[among[edges].all(axis=1)]
        return edges[np.unique(edges[:, 2], return_index=True)[1]]

    def _surface(self, nodes: Indices) -> tuple[Indices, Array, Array, Array]:
        """The edges among `nodes`, and the shape functions, positions and areas at their quadrature points."""
        edges, (values, slopes) = self.edges(nodes), line_shapes(GAUSS_POINTS)
        if not len(edges):
            raise InputError("mesh: no element edge lies along the nodes of a loaded or supported surface")
        positions, tangents = values @ self.points[edges], slopes @ self.points[edges]
        areas = self.symmetry.extent(positions[..., 0]) * np.linalg.norm(tangents, axis=-1) * GAUSS_WEIGHTS
        return edges, values, positions, areas

    def traction(self, nodes: Indices, stress: Field | tuple[float, ...] = (0.0, 1.0)) -> Array:
        """The consistent nodal forces of an (outward, downward) stress on the edges among `nodes`.

        The edges may lie inside the body. Divided by its sum, the default is a unit ring load spread evenly over
        them, and its product with a displacement is then their mean settlement.
        """
        edges, values, positions, areas = self._surface(nodes)
        parts = stress(positions[..., 0], positions[..., 1]) if callable(stress) else stress
        forces = np.stack([(part * areas) @ values for part in parts], axis=-1)
        return assemble_vector(self.unknowns(edges, *range(len(parts))), forces, self.size)

    def body_force(self, weight: Field) -> Array:
        """The consistent nodal forces of a force per volume."""
        total = np.zeros(self.size)
        for block in self.blocks:
            values = block.shape.functions(block.shape.points)[0]
            parts = weight(block.positions[..., 0], block.positions[..., 1])
            total += assemble_vector(block.dofs, np.stack([(p * block.volumes) @ values for p in parts], -1), self.size)
        return total

    def bedding(self, nodes: Indices, stiffness: float) -> sparse.csr_array:
        """The matrix of vertical springs, of `stiffness` per area, under the edges among `nodes`."""
        edges, values, _, areas = self._surface(nodes)
        matrices, dofs = (
            np.einsum("eq,qi,qj->eij", stiffness * areas, values, values),
            self.unknowns(edges, VERTICAL)[..., 0],
        )
        places = np.repeat(dofs, 3, axis=1).ravel(), np.tile(dofs, 3).ravel()
        return sparse.csr_array((matrices.ravel(), places), shape=(self.size, self.size))

    def recover(self, values: Sequence[Array]) -> Array:
        """Quadrature-point values (element, point, component) at the mesh points, averaged over the elements there.

        Stress jumps between regions, so give a mesh its own points on each side where that matters.
        """
        total, count = np.zeros((len(self.points), values[0].shape[-1])), np.zeros(len(self.points))
        for block, value in zip(self.blocks, values, strict=True):
            nodal = block.extrapolation(block.shape.nodes) @ value
            total += np.column_stack(
                [assemble_vector(block.cells, part, len(count)) for part in nodal.transpose(2, 0, 1)]
            )
            count += np.bincount(block.cells.ravel(), minlength=len(count))
        return total / count.clip(1)[:, None]
