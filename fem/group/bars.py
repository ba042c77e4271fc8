"""The piles of a group as bars with a spring at each node, tied by the cap."""

import meshio
import numpy as np
from scipy import sparse

from cases.arrays import Array
from cases.group.case import PileGroup
from cases.group.springs import in_parallel
from meshes.line import line_mesh

MOST_BOUNDARIES = 4
"""The layer boundaries that get a node. Each adds a spring to every pile, and the group's matrix is dense in them."""
_PER_DECAY_LENGTH, _FEWEST_ELEMENTS, _MOST_ELEMENTS = 2, 6, 12
"""Elements on the coarsest mesh: enough to show how a pile sheds its load, and few enough to take a hundred piles."""
_NEGLIGIBLE = 1e-12
"""A spring that carries less than this share of the pile's capacity is left out, as it has no finite flexibility."""


def bar_nodes(case: PileGroup, refinement: int) -> Array:
    """The depths of one pile's nodes. A compressible pile gets more, as its load is shed within a short length."""
    shafts, boundaries = case.springs()[0], case.strata()[0]
    rates = np.sqrt([spring.stiffest / (case.pile.modulus * case.pile.section_area) for spring in shafts])
    count = np.clip(np.ceil(_PER_DECAY_LENGTH * rates @ np.diff(boundaries)), _FEWEST_ELEMENTS, _MOST_ELEMENTS)
    mesh = line_mesh(case.main_boundaries(MOST_BOUNDARIES).tolist(), case.pile.length / count, refinement)
    return np.asarray(mesh.points[:, 2])


class Bars:
    """The unknowns are the cap's movements, then each lower node's settlement relative to its pile's head.

    `springs` are those of one pile that carry anything, and `bearing` their places among its nodes and its base.
    `reach` gives the pile's settlement at every spring from the unknowns, and `stiffness` is that of the bars.
    """

    def __init__(self, case: PileGroup, nodes: Array) -> None:
        self.cap, self.nodes, count = case.cap(), nodes, case.group.count
        (shafts, base), boundaries = case.springs(), case.strata()[0]
        cuts = np.union1d(nodes, boundaries)
        middles, springs = (cuts[:-1] + cuts[1:]) / 2, []
        for row in np.eye(len(nodes)):
            shape = np.interp(middles, nodes, row) * np.diff(cuts)
            lengths = np.bincount(np.searchsorted(boundaries[1:-1], middles), shape, len(shafts))
            springs.append(in_parallel((h, spring) for h, spring in zip(lengths, shafts, strict=True) if h > 0))
        springs.append(base)
        self.bearing = np.flatnonzero([spring.forces[-1] > _NEGLIGIBLE * self.cap.compression for spring in springs])
        self.springs = [springs[index] for index in self.bearing]

        self.heads = sparse.csr_array(self.cap.modes if self.cap.rigid else np.eye(count))
        self.demand = self.cap.demand if self.cap.rigid else self.cap.shares
        relative = np.eye(len(nodes))[:, 1:]
        at_springs = sparse.kron(sparse.eye_array(count), relative[self.bearing.clip(max=len(nodes) - 1)], "csr")
        self.reach = sparse.hstack([sparse.kron(self.heads, np.ones((len(self.bearing), 1))), at_springs], "csr")
        self.axial = case.pile.modulus * case.pile.section_area / np.diff(nodes)
        strain = np.diff(relative, axis=0)
        bar = sparse.csr_array(strain.T * self.axial @ strain)
        self.stiffness = sparse.block_diag([sparse.csr_array((len(self.demand),) * 2), *[bar] * count], "csr")

    def settlements(self, unknowns: Array) -> Array:
        """Of every node, as (pile, node)."""
        cap, relative = np.split(unknowns, [len(self.demand)])
        return (self.heads @ cap)[:, None] + np.pad(relative.reshape(-1, len(self.nodes) - 1), ((0, 0), (1, 0)))

    def mesh(self, settlements: Array) -> meshio.Mesh:
        """Lines whose points are (x, y, depth), from the piles' centroid."""
        plan = np.repeat(self.cap.points, len(self.nodes), axis=0)
        points = np.column_stack([plan, np.tile(self.nodes, len(settlements))])
        upper = np.arange(len(points)).reshape(settlements.shape)[:, :-1].ravel()
        forces = {"axial_force": [(-np.diff(settlements) * self.axial).ravel()]}
        lines = [("line", np.column_stack([upper, upper + 1]))]
        return meshio.Mesh(points, lines, {"settlement": settlements.ravel()}, forces)
