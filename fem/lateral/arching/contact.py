"""Coulomb friction between the soil and a rigid pile that stands still."""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import sparse

from cases.arrays import Array, Indices
from fem.assembly import assemble_matrix, assemble_vector
from fem.axisymmetric.continuum import Continuum

_RIGIDITY = 30.0
"""The contact's stiffness in both directions, in G per radius. It adds 1% to the movement, and nothing to a limit."""


class Contact:
    """At each node of the shaft, the added pressure σ and the shear τ grow by k times the soil's movement, within

        |τ| ≤ adhesion + friction σ

    `adhesion` is the strength under the initial stress. Slip is associated, as the soil's flow is, so a trial stress
    returns to the nearest point of that cone. With friction, the contact opens at the cone's apex.
    """

    def __init__(self, body: Continuum, nodes: Indices, shear_modulus: float, adhesion: float, friction: float) -> None:
        self.size, self.dofs, points = body.size, body.unknowns(nodes), body.points[nodes]
        self.adhesion, self.friction, radius = adhesion, friction, np.hypot(*points[0])
        self.areas, self.stiffness = body.traction(nodes)[self.dofs[:, 1]], _RIGIDITY * shear_modulus / radius
        self.axes = np.stack([-points, points[:, ::-1] * [-1, 1]], axis=1) / radius  # into the pile, and round it

    def __call__(self, displacement: Array) -> tuple[Array, Callable[[], sparse.sparray]]:
        """The nodal forces that the soil puts on the pile, and a function for their tangent."""
        trial = self.stiffness * (self.axes @ displacement[self.dofs][..., None])[..., 0]
        normal = np.column_stack([np.full(len(trial), -self.friction), np.copysign(1.0, trial[:, 1])])
        multiplier = ((normal * trial).sum(axis=1) - self.adhesion).clip(0) / (1 + self.friction**2)
        stresses = trial - multiplier[:, None] * normal
        slides = (multiplier > 0) / (1 + self.friction**2)
        moduli = np.eye(2) - slides[:, None, None] * normal[:, :, None] * normal[:, None, :]
        if self.friction:
            opens = multiplier > np.abs(trial[:, 1])
            stresses[opens], moduli[opens] = (-self.adhesion / self.friction, 0.0), 0.0
        matrices = (self.stiffness * self.areas)[:, None, None] * (self.axes.mT @ moduli @ self.axes)
        forces = self.areas[:, None] * (stresses[:, None] @ self.axes)[:, 0]
        return assemble_vector(self.dofs, forces, self.size), partial(assemble_matrix, self.dofs, matrices, self.size)
