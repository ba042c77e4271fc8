"""The multifrontal factors, against a dense solve."""

import numpy as np
import pytest
from pytest import approx
from scipy import sparse

from fem.axisymmetric import Continuum, Elastic, ElasticSolver
from fem.axisymmetric.constraints import spreading
from fem.axisymmetric.fronts import Cholesky, Pieces
from fem.axisymmetric.ordering import dissected
from meshes.grid import FIRST_LAYER, grid_mesh
from tests.axisymmetric.bodies import boxed, recut


def square(count, cells="quadrilaterals"):
    lines = np.linspace(0, 1, count + 1)
    return Continuum(recut(grid_mesh(lines, lines), cells), {FIRST_LAYER: Elastic(1e4, 0.3)})


@pytest.mark.parametrize("starts", [[0, 40], [0, 1, 2, 17, 39, 40], range(41)])
def test_any_fronts_solve_pieces_with_fixed_and_repeated_equations(starts):
    random, whole = np.random.default_rng(0), np.zeros((41, 41))
    pieces = [Pieces(np.arange(40)[:, None], np.ones((40, 1, 1)))]
    for width in 2, 5:
        roots = random.normal(size=(12, width, width))
        pieces.append(Pieces(random.integers(-1, 40, (12, width)), roots @ roots.mT))
    pieces[1].equations[0] = -1
    for equations, matrices in pieces:
        np.add.at(whole, (equations[:, :, None], equations[:, None]), matrices)
    factors = Cholesky(pieces, np.array(starts))
    for right in random.normal(size=40), random.normal(size=(40, 3)), np.eye(40)[:, [31]]:
        given = right.copy()
        assert factors.solve(right) == approx(np.linalg.solve(whole[:40, :40], given), abs=1e-12)
        assert (right == given).all()


def test_a_matrix_that_is_not_positive_definite_has_no_factors():
    with pytest.raises(np.linalg.LinAlgError):
        Cholesky([Pieces(np.array([[0, 1]]), np.array([[[1.0, 2], [2, 1]]]))], np.arange(3))


@pytest.mark.parametrize("kind", ["bedding", "far apart", "unsymmetric", "negative"])
def test_springs_of_every_kind_match_a_dense_solve(kind):
    body, random = square(7, "mixed"), np.random.default_rng(0)
    top, shape = body.mesh.point_sets["top"], (body.size, body.size)
    links = 30 * random.random(shape) * (random.random(shape) < 0.002)
    springs = {"bedding": body.bedding(top, 1e4), "far apart": links + links.T, "unsymmetric": links}
    springs, held = sparse.csr_array(springs.get(kind, -5e3 * np.eye(body.size))), boxed(body).level(top)
    spread, load = spreading(held.equations()), random.normal(size=body.size)
    matrix = (body.stiffness(held.equations()) + spread.T @ springs @ spread).toarray()
    expected = spread @ np.linalg.solve(matrix, spread.T @ load)
    assert ElasticSolver(body, held, springs).solve(load) == approx(expected, abs=1e-9 * np.abs(expected).max())


def test_no_cut_of_a_grid_is_longer_than_its_side():
    body = square(32)
    _, starts = dissected(body, boxed(body).equations())
    assert starts[-1] - starts[-2] <= 2 * 65
    assert np.diff(starts).max() <= 2 * 65
