"""Meshes and supports that the tests share."""

import numpy as np

from fem.axisymmetric.constraints import Constraints
from fem.axisymmetric.symmetry import RADIAL
from meshes.grid import graded, grid_mesh
from meshes.quadratic import quadratic_mesh


def recut(mesh, cells, shake=0.0):
    """A grid as "quadrilaterals", "triangles" or "mixed", its inner corners moved at random by up to `shake`."""
    points, quads, regions = mesh.points[:, :2].copy(), mesh.cells[0].data[:, :4], mesh.cell_data["region"][0]
    inner = np.setdiff1d(np.arange(len(points)), np.concatenate(list(mesh.point_sets.values())))
    points[inner] += np.random.default_rng(0).uniform(-shake, shake, (len(inner), 2))
    split = np.arange(len(quads)) % 2 < {"quadrilaterals": 0, "mixed": 1, "triangles": 2}[cells]
    halves = [("triangle", quads[split][:, half], regions[split]) for half in ([0, 1, 2], [0, 2, 3])]
    return quadratic_mesh(points, [("quad", quads[~split], regions[~split]), *halves])


def footing_ground(refinement, far, reach=0.25, growth=1.0, cells="quadrilaterals"):
    """Ground graded toward the edge of a circle of unit radius, and the nodes under that circle."""
    radii = graded([0, 1, far], [1], reach, refinement, growth=growth)
    mesh = recut(grid_mesh(radii, graded([0, far], [0], reach, refinement, growth=growth)), cells)
    top = mesh.point_sets["top"]
    return mesh, top[mesh.points[top, 0] <= 1]


def boxed(body):
    """A fixed base and a smooth side."""
    return Constraints(body).fix(body.mesh.point_sets["base"]).fix(body.mesh.point_sets["side"], RADIAL)
