"""A Reissner-Mindlin plate of MITC4 rectangles (Bathe and Dvorkin 1985), with free edges.

Each node has a settlement w and two slopes β of the normal. With D = E t³/12(1 − ν²), and moments positive in sagging,

    Mx = −D (∂βx/∂x + ν ∂βy/∂y)      Mxy = −D (1 − ν)/2 (∂βx/∂y + ∂βy/∂x)      Qx = 5/6 G t (∂w/∂x − βx)

The shear strain along a side is that at the side's middle, so a thin plate does not lock. An element that an edge of
the raft or of a zone cuts is integrated exactly over each part, as in the finite cell method.
"""

import numpy as np
from scipy import ndimage, sparse

from cases.arrays import Array, Indices
from cases.parts.rafts.plan import Raft
from cases.parts.rafts.polygons import lattice
from meshes.plate import CORNERS, plate_mesh

PER_NODE = 3
_SHEAR_FACTOR = 5 / 6
_SLIVER = 0.01
"""A cell with less than this share on the raft would hardly hold its outer nodes. Its neighbour takes that part."""
_SIGNS = 2 * CORNERS - 1
_TERMS = np.vstack([np.ones(4), _SIGNS.T, _SIGNS.prod(axis=1)]) / 4
"""From a field at the corners, its terms in 1, ξ, η and ξη."""
_MODES = 9
"""The ways in which an element strains: three even curvatures, two that vary, and two terms of each shear."""


def _modes(sizes: Array) -> Array:
    """Those nine from an element's twelve unknowns, as (element, mode, unknown). A rigid movement gives none."""
    w, along_x, along_y = (np.kron(_TERMS, unit) for unit in np.eye(3))
    per_x, per_y = 2 / sizes.T[..., None]
    curvatures = [per_x * along_x[1], per_y * along_y[2], per_y * along_x[2] + per_x * along_y[1]]
    shears = [
        per_x * w[1] - along_x[0],
        per_x * w[3] - along_x[2],
        per_y * w[2] - along_y[0],
        per_y * w[3] - along_y[1],
    ]
    return np.stack([*curvatures, per_x * along_x[3], per_y * along_y[3], *shears], axis=1)


def _strains(local: Array, sizes: Array) -> Array:
    """κx, κy, κxy, γx and γy from the modes, at points (ξ, η) of elements with these sizes."""
    (xi, eta), oblong, strains = local.T, sizes[:, 0] / sizes[:, 1], np.zeros((len(local), 5, _MODES))
    strains[:, range(5), [0, 1, 2, 5, 7]] = 1
    strains[:, [0, 1, 2, 2, 3, 4], [3, 4, 3, 4, 6, 8]] = np.column_stack([eta, xi, xi * oblong, eta / oblong, eta, xi])
    return strains


def _rigidities(raft: Raft, thickness: Array) -> Array:
    assert raft.modulus is not None
    nu, found = raft.poisson, np.zeros((len(thickness), 5, 5))
    bending = raft.modulus * thickness**3 / (12 * (1 - nu**2))
    found[:, :3, :3] = np.multiply.outer(bending, [[1, nu, 0], [nu, 1, 0], [0, 0, (1 - nu) / 2]])
    found[:, 3, 3] = found[:, 4, 4] = _SHEAR_FACTOR * raft.modulus / (2 * (1 + nu)) * thickness
    return found


class Plate:
    """Between `lines` along x and y. Its stiffness is `root`ᵀ `root`, and `over` is its quadrature."""

    def __init__(self, raft: Raft, lines: list[Array]) -> None:
        (x, y), self.lines, self.over = lines, lines, raft.quadrature(*lines)
        sizes, shape = lattice(np.diff(x), np.diff(y)), (len(x) - 1, len(y) - 1)
        shares = np.bincount(self.over.cells, self.over.areas, len(sizes)) / sizes.prod(axis=1)
        kept = shares > _SLIVER
        self.mesh, self._sizes = plate_mesh(x, y, kept), sizes[kept]
        self._corners: Indices = self.mesh.cells[0].data
        nearest = ndimage.distance_transform_edt(~kept.reshape(shape), return_distances=False, return_indices=True)
        self._element_of = (np.cumsum(kept) - 1).reshape(shape)[tuple(nearest)]

        points, areas, thickness, cells = self.over
        elements = self._element_of.ravel()[cells]
        strains = _strains(self._local(points, elements), self._sizes[elements])
        energies = (strains.mT @ _rigidities(raft, thickness) @ strains).reshape(len(areas), -1)
        summing = sparse.csr_array((areas, (elements, np.arange(len(areas)))))
        self._roots = np.linalg.cholesky((summing @ energies).reshape(-1, _MODES, _MODES)).mT @ _modes(self._sizes)
        self._unknowns = (3 * self._corners[..., None] + np.arange(3)).reshape(-1, 12)
        entries = self._roots.ravel(), self._unknowns.repeat(_MODES, axis=0).ravel()
        self.root = sparse.csr_array((*entries, np.arange(0, self._roots.size + 1, 12)))

    def _local(self, points: Array, elements: Indices) -> Array:
        return np.asarray(2 * (points - self.mesh.points[self._corners[elements, 0]]) / self._sizes[elements] - 1)

    def reading(self, points: Array) -> sparse.csr_array:
        """The settlement at points, from the unknowns. A point beside the elements is read from the nearest."""
        cell = (np.searchsorted(lines[1:-1], along) for lines, along in zip(self.lines, points.T, strict=True))
        elements = self._element_of[tuple(cell)]
        weights = (1 + self._local(points, elements)[:, None] * _SIGNS).prod(axis=2) / 4
        entries = weights.ravel(), 3 * self._corners[elements].ravel(), np.arange(0, weights.size + 1, 4)
        return sparse.csr_array(entries, shape=(len(points), self.root.shape[1]))

    def _on_grid(self, nodal: Array, *along: int) -> Array:
        """Sums at the mesh's points as (x, y), over the length that each stands for along each of these axes."""
        found = np.zeros(tuple(map(len, self.lines)))
        found.flat[self.mesh.point_data["node"]] = nodal
        for axis in along:
            found /= np.expand_dims(np.convolve(np.diff(self.lines[axis]), [0.5, 0.5]), 1 - axis)
        return found

    def inside(self) -> Array:
        """The share of the area about each node that is on the raft."""
        return self._on_grid((self.over.areas @ self.reading(self.over.points))[::PER_NODE], 0, 1)

    def actions(self, unknowns: Array) -> Array:
        """Mx, My, Mxy, Qx and Qy at the nodes, from the forces that the elements pass across each line.

        So the moment of a whole section is that of statics.
        """
        forces = (self._roots.mT @ (self._roots @ unknowns[self._unknowns, None])).reshape(-1, 4, 3)

        def across(axis: int, part: int) -> Array:
            nodal = np.bincount(self._corners.ravel(), (forces[..., part] * _SIGNS[:, axis] / 2).ravel())
            return self._on_grid(nodal.astype(float), 1 - axis)

        return np.array([-across(0, 1), -across(1, 2), -(across(0, 2) + across(1, 1)) / 2, across(0, 0), across(1, 0)])
