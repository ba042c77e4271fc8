"""Fixed and tied unknowns, which are removed exactly rather than by penalties."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from cases.arrays import Indices
from fem.axisymmetric.continuum import Continuum

RADIAL, VERTICAL = 0, 1


class Constraints:
    """What holds a body. Points on the axis never move radially. Each method returns self, so calls chain."""

    def __init__(self, body: Continuum) -> None:
        self.size = body.size
        self._links: list[Indices] = []
        radii = body.points[:, 0]
        self.fix(np.flatnonzero(radii <= 1e-14 * radii.max()), RADIAL).fix(body.idle.ravel())

    def _link(self, first: ArrayLike, second: ArrayLike) -> "Constraints":
        self._links.append(np.stack(np.broadcast_arrays(first, second)).reshape(2, -1))
        return self

    def fix(self, nodes: Indices, *directions: int) -> "Constraints":
        """Hold nodes in the given directions, or in both."""
        return self._link(2 * np.asarray(nodes)[:, None] + np.array(directions or (RADIAL, VERTICAL)), self.size)

    def tie(self, nodes: Indices, others: Indices, direction: int) -> "Constraints":
        """Make each of `nodes` move with the matching one of `others`."""
        return self._link(2 * nodes + direction, 2 * others + direction)

    def level(self, nodes: Indices) -> "Constraints":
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
