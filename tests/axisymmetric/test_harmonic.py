"""The first harmonic against exact solutions. Loads and displacements are in the order (U, W, V)."""

import numpy as np
import pytest
from numpy.polynomial import Polynomial
from pytest import approx

from cases import InputError
from fem.axisymmetric import Constraints, Continuum, Elastic, ElasticSolver, Symmetry
from fem.axisymmetric.sampling import sampler
from fem.axisymmetric.symmetry import RADIAL, VERTICAL
from meshes.grid import FIRST_LAYER, graded, grid_mesh
from meshes.quadratic import refined
from tests.axisymmetric.test_elastic import CELLS, square


def harmonic(mesh, material):
    return Continuum(mesh, {FIRST_LAYER: material}, symmetry=Symmetry.FIRST_HARMONIC)


@pytest.mark.parametrize("poisson", [0, 0.3, 0.499])
@pytest.mark.parametrize("cells", [*CELLS, "mixed"])
def test_patch_in_simple_shear_and_in_pure_bending(cells, poisson):
    mesh, material = square(4, cells, shake=0.06), Elastic(1000, poisson)
    body, sides = harmonic(mesh, material), mesh.point_sets
    r, z = (body.points - [0, 1]).T

    shear = body.traction(sides["top"], (-5, 0, -5)) + body.traction(sides["side"], (0, 5, 0))
    displacement = ElasticSolver(body, Constraints(body).fix(sides["base"])).solve(shear)
    assert body.nodal(displacement) == approx(np.outer(5 * z / material.shear, [1, 0, 1]), abs=1e-11)
    assert np.abs(body.recover(body.stresses(displacement)) - [0, 0, 0, 5, 0, 5]).max() < 1e-8

    held = Constraints(body).fix(sides["base"], VERTICAL).fix(np.intersect1d(sides["base"], sides["axis"]), RADIAL)
    displacement = ElasticSolver(body, held).solve(body.traction(sides["top"], lambda r, z: (0, -1000 * r, 0)))
    exact = np.column_stack([-(z**2 + poisson * r**2) / 2, r * z, -(z**2 - poisson * r**2) / 2])
    assert body.nodal(displacement) == approx(exact, abs=1e-9)


@pytest.mark.parametrize("cells", CELLS)
def test_manufactured_solution_converges_at_third_order_and_does_not_lock(cells):
    """u = curl(φ ey) + curl(ψ ez) keeps its volume, so its load is −G∇²u for every ν.

    φ = f(r) sin²kz and ψ = r f(r) sin kz sin θ, with f = (1 − r²)².
    """
    x, k = Polynomial([0, 1]), np.pi
    f = (1 - x**2) ** 2

    def curls(terms, of_psi, r, z):
        """φ = Σ a(r) cos mz over the terms (a, m), and ψ = r of_psi(r) sin kz sin θ."""
        by_z = sum(-m * a(r) * np.sin(m * z) for a, m in terms)
        by_r = sum(a.deriv()(r) * np.cos(m * z) for a, m in terms)
        return by_z + of_psi(r) * np.sin(k * z), -by_r, by_z + (x * of_psi).deriv()(r) * np.sin(k * z)

    terms = [(f / 2, 0), (-f / 2, 2 * k)]
    laplacians = [(m**2 * a - a.deriv(2) - a.deriv() // x, m) for a, m in terms]
    of_psi = k**2 * f - f.deriv(2) - 3 * f.deriv() // x

    errors, (r, z) = {0.3: [], 0.499: []}, np.random.default_rng(1).random((2, 1000))
    for level in range(1, 4):
        mesh = refined(square(3, cells, shake=0.05), level)
        for poisson, found in errors.items():
            body, sides = harmonic(mesh, Elastic(2 * (1 + poisson), poisson)), mesh.point_sets
            held = Constraints(body).fix(sides["side"]).fix(sides["top"]).fix(sides["base"])
            displacement = ElasticSolver(body, held).solve(
                body.body_force(lambda r, z: curls(laplacians, of_psi, r, z))
            )
            sampled = [sampler(body, r, z, direction) @ displacement for direction in range(3)]
            found.append(np.sqrt(np.mean(np.subtract(sampled, curls(terms, f, r, z)) ** 2)))
    for found in errors.values():
        assert -np.polyfit(range(3), np.log2(found), 1)[0] == approx(3, abs=0.15)
    assert errors[0.499][-1] < 2 * errors[0.3][-1] < 1e-3  # locking would cost a factor of hundreds


@pytest.mark.parametrize("poisson", [0.3, 0.499])
def test_cerrutis_horizontal_point_load(poisson):
    lines = graded([0, 1e4], [0], 0.1, 1, growth=0.9)
    mesh = grid_mesh(lines, lines)
    body = harmonic(mesh, Elastic(2 * (1 + poisson), poisson))
    held = Constraints(body).fix(mesh.point_sets["base"]).fix(mesh.point_sets["side"])
    displacement = ElasticSolver(body, held).solve(sampler(body, 0, 0, RADIAL).toarray()[0])
    r, z = np.array([[1, 0], [3, 0], [0, 2], [1, 1], [2, 5], [6, 1.5]]).T
    distance, soft = np.hypot(r, z), 1 - 2 * poisson
    v = 1 + soft * distance / (distance + z)
    u = v + (r / distance) ** 2 - soft * (r / (distance + z)) ** 2
    w = r * z / distance**2 + soft * r / (distance + z)
    found = [4 * np.pi * distance * (sampler(body, r, z, direction) @ displacement) for direction in range(3)]
    assert found[0] == approx(u, 0.01)
    assert found[2] == approx(v, 0.01)
    assert found[1] == approx(w, 0.01, 0.002)


def test_a_body_that_can_drift_sideways_is_refused():
    body = harmonic(mesh := square(2, "quadrilaterals"), Elastic(1, 0.3))
    with pytest.raises(InputError, match="nothing holds the body sideways"):
        ElasticSolver(body, Constraints(body).fix(mesh.point_sets["base"], VERTICAL))
