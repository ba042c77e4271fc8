"""The piles of one kind as Hermite beams, and the springs on which they bear."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from cases.arrays import Array
from cases.beams.py_curves import in_both_planes, stiffness_in_both_planes
from cases.group.frame.cap import ACROSS, AXIAL, TWIST, RigidCap
from cases.group.frame.piles import Kind
from cases.group.frame.results import Bent
from cases.group.springs import Springs
from fem.beams.elements import GAUSS, WEIGHTS, Sampling, bending_bands, bending_forces
from fem.foundation.springs import Bilinear

_LEAST_SECANT = 1e-6
"""In kN/m. A spring that carries nothing is told to Newton's method as this stiff, so that no pile is free to spin."""


class Beams:
    """Between `nodes` and integrated over cells between `edges`, which are given as depths.

    A pile's unknowns are a value and a slope at each node for three fields: its shifts along its own x and y, and its
    twist. Then comes its head's movement along its axis, as the bar's shortening belongs to the axial springs.
    """

    def __init__(self, kind: Kind, nodes: Array, edges: Array) -> None:
        self.kind, self.nodes, self.edges = kind, nodes / kind.cosine, edges / kind.cosine
        cells = np.diff(self.edges)[:, None]
        self.places, self.weights = (self.edges[:-1, None] + cells * GAUSS).ravel(), (cells * WEIGHTS).ravel()
        self.depth, self.size = self.places * kind.cosine, 6 * len(nodes) + 1
        self.values, slopes = (Sampling(self.nodes, self.places, slope=each).matrix() for each in (False, True))
        self._stretching = slopes.T @ sparse.diags_array(self.weights) @ slopes
        self._rigidity = np.full(len(nodes) - 1, kind.size.pile.rigidity)

    def fields(self, unknowns: Array) -> Array:
        """As (pile, field, unknown)."""
        return unknowns.reshape(-1, self.size)[:, :-1].reshape(-1, 3, 2 * len(self.nodes))

    def _tensions(self, pile_loads: Array) -> Array:
        """For each field, the factor on ∫ u' v' ds: compression softens a shift, and GJ resists a twist."""
        return np.column_stack([-pile_loads, -pile_loads, np.full(len(pile_loads), self.kind.torsional_rigidity)])

    @cached_property
    def _parts(self) -> list[sparse.csr_array]:
        """One pile's stiffness with no axial force, and what a unit of compression takes from it."""
        bands, count = bending_bands(np.diff(self.nodes), self._rigidity), 2 * len(self.nodes)
        lower = sparse.dia_array((bands, -np.arange(len(bands))), shape=(count, count))
        bending, stretching, none = lower + sparse.tril(lower, -1).T, self._stretching, sparse.csr_array((1, 1))
        fields = (bending, bending, self.kind.torsional_rigidity * stretching), (stretching, stretching, 0 * bending)
        return [sparse.block_diag([*each, none], "csr") for each in fields]

    def stiffness(self, pile_loads: Array) -> sparse.csr_array:
        scales = sparse.eye_array(len(pile_loads)), sparse.diags_array(-pile_loads)
        return sum(sparse.kron(*pair, "csr") for pair in zip(scales, self._parts, strict=True))

    def forces(self, unknowns: Array, pile_loads: Array) -> Array:
        """`stiffness` times the unknowns, in a form that balances exactly."""
        u = self.fields(unknowns)
        forces = self._tensions(pile_loads)[..., None] * (u.reshape(-1, u.shape[2]) @ self._stretching).reshape(u.shape)
        forces[:, :2] += bending_forces(np.diff(self.nodes), self._rigidity, u[:, :2])
        return np.pad(forces.reshape(len(u), -1), ((0, 0), (0, 1))).ravel()

    def in_the_cap(self, cap: RigidCap) -> tuple[Array, sparse.csr_array]:
        """The unknowns from the cap's modes, and from those that are the piles' own."""
        count, heads = 2 * len(self.nodes), (cap.heads @ cap.modes)[self.kind.piles]
        at_head = np.array([0, count, 1, count + 1, self.size - 1, 2 * count])  # in the order of a head's movements
        of_cap = np.zeros((len(heads), self.size, heads.shape[2]))
        of_cap[:, at_head] = heads
        freed = [2, 3, TWIST] if self.kind.torsion_limit else [2, 3]  # a shaft with no friction would spin
        own = np.setdiff1d(np.arange(self.size), np.delete(at_head, freed) if cap.pinned else at_head)
        own = own[np.argsort(own % count, kind="stable")]  # node by node, which keeps the factors narrow
        of_own = sparse.kron(sparse.eye_array(len(heads)), sparse.eye_array(self.size, format="csc")[:, own], "csr")
        return of_cap.reshape(-1, heads.shape[2]), of_own


@dataclass(frozen=True, eq=False)
class Members:
    """Beams on springs. Each contact has a pair across the pile and one about it, and other springs act along it.

    - `shares`: (Gauss point, contact), how a contact's force is spread along the pile.
    - `sideways`: the force at each contact and its slope, from the size of the slip there, up to its `limits`.
    - `free`: what the ground would move at each spring without piles. `applied`: forces at the Gauss points.
    """

    beams: Beams
    shares: sparse.csr_array
    sideways: Callable[[Array], tuple[Array, Array]]
    limits: Array
    twisting: Bilinear
    axial: Springs
    free: Array
    applied: Array
    unloaded: float = 0.0

    @property
    def at_rest(self) -> Array:
        """The slips at which the springs carry nothing. An axial curve has its own in ground that moves."""
        across, about, along = self.parts(0 * self.free)
        return joined(across, about, along + self.unloaded).ravel()

    def parts(self, springs: Array) -> tuple[Array, Array, Array]:
        """A value of each spring as (pile, contact, plane), (pile, contact) and (pile, axial spring)."""
        count = self.shares.shape[1]
        across, about, along = np.hsplit(springs.reshape(self.free.shape), [2 * count, 3 * count])
        return across.reshape(-1, count, 2), about, along

    def reading(self) -> sparse.csr_array:
        """The piles' movement at each spring, from their unknowns."""
        means, along = self.shares.T @ self.beams.values, np.ones((self.axial.which.shape[1], 1))
        across = sparse.hstack([sparse.kron(means, plane[:, None]) for plane in np.eye(2)])
        return sparse.kron(sparse.eye_array(len(self.free)), sparse.block_diag([across, means, along]), "csr")

    def loads(self) -> Array:
        """The nodal forces of what is `applied`."""
        nodal = np.moveaxis(self.applied, 2, 1).reshape(-1, len(self.beams.places)) @ self.beams.values
        return np.pad(nodal.reshape(len(self.free), -1), ((0, 0), (0, 2 * len(self.beams.nodes) + 1))).ravel()

    def forces(self, slips: Array, multipliers: Array) -> Array:
        across, about, along = self.parts(slips)
        sideways = in_both_planes(self.sideways, across, multipliers[:, None])[0]
        return joined(sideways, self.twisting.force(about), self.axial.force(along)).ravel()

    def tangent(self, slips: Array, multipliers: Array, lean: float | None) -> tuple[Array, Array]:
        """The diagonal of the springs' stiffness, and the entries beside it that tie each pair.

        It leans by a share from the tangent to the secant. With None, it is the chord from no force.
        """
        across, about, along = self.parts(slips)
        _, tangent, secant = in_both_planes(self.sideways, across, multipliers[:, None])
        pairs = stiffness_in_both_planes(across, secant + (1 - (lean or 1.0)) * (tangent - secant), secant)
        twisting = np.where(about, self.twisting.secant_at(about), self.twisting.slope).clip(_LEAST_SECANT)
        if lean is None:
            axial = self.axial.chord(along, self.unloaded)
        else:
            twisting = np.maximum(self.twisting.stiffness(about), lean * twisting)
            axial = np.where((axial := self.axial.stiffness(along)) > 0, axial, lean * self.axial.secant_at(along))
        diagonal = joined(np.diagonal(pairs, axis1=2, axis2=3), twisting, axial)
        return diagonal.ravel(), joined(pairs[..., 1] * (1, 0), 0 * about, 0 * along).ravel()

    def bent(self, unknowns: Array, forces: Array) -> tuple[Bent, Array]:
        """The piles' shape and their heads' six forces, by statics from the toes up."""
        beams, (across, about, along) = self.beams, self.parts(forces)
        u = beams.fields(unknowns)[:, :2].reshape(-1, 2 * len(beams.nodes))
        deflection, slope = (
            (Sampling(beams.nodes, beams.edges, slope=each).matrix() @ u.T)
            .reshape(len(beams.edges), -1, 2)
            .swapaxes(0, 1)
            for each in (False, True)
        )
        by_contact = across.swapaxes(0, 1).reshape(across.shape[1], -1)
        net = (self.shares @ by_contact).reshape(len(beams.places), -1, 2).swapaxes(0, 1) - self.applied
        shear, lever = (_below(each) for each in (net, net * beams.places[:, None]))
        pile_loads = along.sum(axis=1)
        moment = shear * beams.edges[:, None] - lever + pile_loads[:, None, None] * (deflection[:, -1:] - deflection)
        heads = np.empty((len(pile_loads), 6))
        heads[:, ACROSS] = np.hstack([shear[:, 0], -moment[:, 0]])
        heads[:, AXIAL], heads[:, TWIST] = pile_loads, about.sum(axis=1)
        return Bent(beams.kind, beams.edges, deflection, slope, moment, shear), heads


def joined(across: Array, about: Array, along: Array) -> Array:
    """The inverse of `Members.parts`, as (pile, spring)."""
    return np.hstack([across.reshape(len(across), -1), about, along])


def _below(at_gauss_points: Array) -> Array:
    """The sum over all the Gauss points below each edge."""
    sums = np.cumsum(at_gauss_points[:, ::-1], axis=1)[:, ::-1][:, :: len(GAUSS)]
    return np.pad(sums, ((0, 0), (0, 1), (0, 0)))


def torsion_springs(beams: Beams) -> tuple[Array, Array]:
    """The stiffness and the limit at each Gauss point, times its weight."""
    boundaries, *per_metre = beams.kind.torsion_springs()
    stratum = np.searchsorted(boundaries[1:-1], beams.places)
    stiffness, limit = (np.where(beams.places > 0, each[stratum], 0.0) * beams.weights for each in per_metre)
    return stiffness, limit
