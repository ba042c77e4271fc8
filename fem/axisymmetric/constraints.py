"""Fixed and tied unknowns, which are removed exactly rather than by penalties."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from cases.arrays import Indices
from fem.axisymmetric.continuum import Continuum
from fem.axisymmetric.symmetry import RADIAL, TANGENTIAL, VERTICAL, Symmetry


class Constraints:
    """What holds a body. Each method returns self, so calls chain.

    A point on the axis has one displacement from every side. So U = 0 there or, in the first harmonic, U = V and W = 0.
    """

    def __init__(self, body: Continuum) -> None:
        self.size, self._unknowns = body.size, body.unknowns
        self._links: list[Indices] = []
        radii = body.points[:, 0]
        axis = np.flatnonzero(radii <= 1e-14 * radii.max())
        self.fix(body.idle.ravel())
        if body.symmetry is Symmetry.AXIAL:
            self.fix(axis, RADIAL)
        elif body.symmetry is Symmetry.FIRST_HARMONIC:
            self.fix(axis, VERTICAL)._link(body.unknowns(axis, RADIAL), body.unknowns(axis, TANGENTIAL))

    def _link(self, first: ArrayLike, second: ArrayLike) -> Constraints:
        self._links.append(np.stack(np.broadcast_arrays(first, second)).reshape(2, -1))
        return self

    def fix(self, nodes: Indices, *directions: int) -> Constraints:
        """Hold nodes in the given directions, or in all."""
        return self._link(self._unknowns(nodes, *directions), self.size)

    def tie(self, nodes: Indices, others: Indices, direction: int) -> Constraints:
        """Make each of `nodes` move with the matching one of `others`."""
        return self._link(self._unknowns(nodes, direction), self._unknowns(others, direction))

    def level(self, nodes: Indices) -> Constraints:
        """Make nodes settle as one, as under a smooth rigid raft."""
        return self.tie(nodes, nodes[:1], VERTICAL)

    def equations(self) -> Indices:
        """The equation of each unknown, or −1 for a fixed one. Tied unknowns share theirs."""
        first, second = np.concatenate(self._links, axis=1)
        graph = sparse.coo_array((np.ones(len(first)), (first, second)), shape=(self.size + 1, self.size + 1))
        groups = connected_components(graph, directed=False)[1].astype(np.intp)
        groups, ground = groups[:-1], groups[-1]
        return np.where(groups == ground, -1, groups - (groups > ground))


def spreading(equations: Indices) -> sparse.csr_array:
    """T, which gives every unknown from the equations' values. Tᵀ gathers forces."""
    free = np.flatnonzero(equations >= 0)
    return sparse.csr_array((np.ones(len(free)), (free, equations[free])), shape=(len(equations), equations.max() + 1))
