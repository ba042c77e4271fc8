"""The tangent of a yielding body, against a full assembly and a dense solve."""

import numpy as np
import pytest
from pytest import approx
from scipy import sparse

from fem.axisymmetric import softening
from fem.axisymmetric.constraints import spreading
from fem.axisymmetric.continuum import Continuum
from fem.axisymmetric.materials import Elastic
from fem.axisymmetric.softening import Softening, TangentStiffness
from meshes.grid import FIRST_LAYER, grid_mesh
from tests.axisymmetric.bodies import boxed, recut

ELASTIC = Elastic(1e4, 0.3)


def under_raft(cells="quadrilaterals", *, reduced=True):
    mesh = recut(grid_mesh(np.linspace(0, 1, 4), np.linspace(0, 3, 7)), cells)
    body = Continuum(mesh, {FIRST_LAYER: ELASTIC}, reduced=reduced)
    return body, boxed(body).level(mesh.point_sets["top"]).equations()


@pytest.mark.parametrize("widest", [0, 1000], ids=["sparse", "band"])
@pytest.mark.parametrize(("cells", "reduced"), [("quadrilaterals", True), ("mixed", True), ("mixed", False)])
def test_it_matches_a_dense_solve(cells, reduced, widest, monkeypatch):
    monkeypatch.setattr(softening, "_WIDEST_BAND", widest)
    (body, equations), random = under_raft(cells, reduced=reduced), np.random.default_rng(0)
    softenings, moduli = [], []
    for index, block in enumerate(body.blocks):
        kept = random.choice([1, 1, 0.5, 0.01], (*block.volumes.shape, 1, 1))
        points = np.flatnonzero(kept < 1)
        softenings.append(Softening(index, points, (kept.reshape(-1, 1, 1)[points] - 1) * ELASTIC.matrix))
        moduli.append(kept * ELASTIC.matrix)
    stiffness, spread = body.stiffness(equations, moduli).toarray(), spreading(equations).toarray()
    tangent, residual = TangentStiffness(body, equations), random.normal(size=body.size)
    links = 30 * random.random((body.size, body.size)) * (random.random((body.size, body.size)) < 0.01)
    symmetric, indefinite = links + links.T, -5e3 * np.eye(body.size)
    for supports in 0 * links, symmetric, links, indefinite, symmetric:
        expected = spread @ np.linalg.solve(stiffness + spread.T @ supports @ spread, spread.T @ residual)
        found = tangent.factorise(softenings, sparse.csr_array(supports) if supports.any() else None)(residual)
        assert found == approx(expected, abs=1e-9 * np.abs(expected).max())


@pytest.mark.parametrize("widest", [0, 1000], ids=["sparse", "band"])
def test_a_singular_tangent_is_reported(widest, monkeypatch):
    monkeypatch.setattr(softening, "_WIDEST_BAND", widest)
    body, equations = under_raft()
    tangent = TangentStiffness(body, equations)
    tangent.elastic[:] = 0
    with pytest.raises(np.linalg.LinAlgError):
        tangent.factorise([], None)


def test_a_raft_leaves_the_band_one_row_of_elements_wide():
    """An element's first and last nodes are a level of 7 nodes, a level of 4 and 2 more apart."""
    assert TangentStiffness(*under_raft()).width <= 2 * (7 + 4 + 2) + 1
