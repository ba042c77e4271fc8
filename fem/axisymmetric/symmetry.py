"""How a body's displacement varies across the plane of its mesh, and the strains that follow from that."""

from enum import Enum

import numpy as np

from cases.arrays import Array

RADIAL, VERTICAL, TANGENTIAL = 0, 1, 2
"""The unknowns of a node: U, W and, in the first harmonic, V."""


class Symmetry(Enum):
    """The displacement (ur, uz, uθ) in terms of the amplitudes on the mesh.

        AXIAL            (U, W, 0)
        FIRST_HARMONIC   (U cos θ, W cos θ, −V sin θ)      U = V is a shift toward θ = 0
        PLANE_STRAIN     (U, W, 0), with r and z as Cartesian axes and θ across their plane

    Loads and stresses vary with θ as the displacements do, and are given by their amplitudes too.
    """

    AXIAL = "axial"
    FIRST_HARMONIC = "first harmonic"
    PLANE_STRAIN = "plane strain"

    @property
    def components(self) -> int:
        """The unknowns of a node."""
        return 3 if self is Symmetry.FIRST_HARMONIC else 2

    @property
    def strain_count(self) -> int:
        return 2 * self.components

    def extent(self, radius: Array) -> Array:
        """What an area of the mesh is multiplied by in an integral of work: ∮ r dθ, ∮ cos²θ r dθ, or a unit length."""
        if self is Symmetry.PLANE_STRAIN:
            return np.ones_like(radius)
        return (2 * np.pi if self is Symmetry.AXIAL else np.pi) * radius

    def fill_operator(self, strain: Array, gradient: Array, values: Array, radius: Array) -> None:
        """Write B, as (..., strain, node, unknown), from the shape functions' `values` and `gradient`.

        εrr = ∂U/∂r      εzz = ∂W/∂z      εθθ = (U − V)/r      γrz = ∂U/∂z + ∂W/∂r
        −γrθ = ∂V/∂r + (U − V)/r          −γθz = ∂V/∂z + W/r
        """
        by_r, by_z = gradient[..., 0, :], gradient[..., 1, :]
        strain[..., 0, :, RADIAL] = strain[..., 3, :, VERTICAL] = by_r
        strain[..., 1, :, VERTICAL] = strain[..., 3, :, RADIAL] = by_z
        if self is not Symmetry.PLANE_STRAIN:
            strain[..., 2, :, RADIAL] = over_r = values / radius
        if self is Symmetry.FIRST_HARMONIC:
            strain[..., 2, :, TANGENTIAL] = -over_r
            strain[..., 4, :, RADIAL], strain[..., 4, :, TANGENTIAL] = over_r, by_r - over_r
            strain[..., 5, :, VERTICAL], strain[..., 5, :, TANGENTIAL] = over_r, by_z
