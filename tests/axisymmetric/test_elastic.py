"""The elastic solver against exact solutions, and against scikit-fem."""

import numpy as np
import pytest
from pytest import approx

from cases import InputError
from comparisons.checking.mesh_error import mesh_error
from fem.axisymmetric.constraints import Constraints
from fem.axisymmetric.continuum import Continuum
from fem.axisymmetric.elastic import ElasticSolver
from fem.axisymmetric.materials import Elastic
from fem.axisymmetric.sampling import sampler
from fem.axisymmetric.sections import LevelSections
from fem.axisymmetric.symmetry import RADIAL, VERTICAL
from meshes.grid import FIRST_LAYER, PILE, grid_mesh
from meshes.half_space import half_space_mesh
from meshes.quadratic import refined
from tests.axisymmetric.bodies import boxed, footing_ground, recut

CELLS = ["quadrilaterals", "triangles"]


def square(count, cells, shake=0.0):
    return recut(grid_mesh(np.linspace(0, 1, count + 1), np.linspace(0, 1, count + 1)), cells, shake)


def assert_bounded(series, exact, tolerance):
    assert series[-1] == approx(exact, tolerance)
    assert abs(series[-1] - exact) <= mesh_error(series).bound < 0.05 * abs(exact)


@pytest.mark.parametrize("poisson", [0, 0.3, 0.499])
@pytest.mark.parametrize("cells", [*CELLS, "mixed"])
@pytest.mark.parametrize("reduced", [False, True])
def test_patch(cells, poisson, reduced):
    mesh = square(4, cells, shake=0.06)
    body, sides = Continuum(mesh, {FIRST_LAYER: Elastic(1000, poisson)}, reduced=reduced), mesh.point_sets
    solver = ElasticSolver(body, Constraints(body).fix(sides["base"], VERTICAL))
    loads = body.traction(sides["top"], (0, 7)) + body.traction(sides["side"], (-3, 0))
    displacement = solver.solve(loads)
    outward, downward = (poisson * 10 - 3) / 1000, (poisson * 6 - 7) / 1000
    assert body.nodal(displacement) == approx((body.points - [0, 1]) * [outward, downward], abs=1e-12)
    assert np.abs(body.recover(body.stresses(displacement)) - [-3, -7, -3, 0]).max() < 1e-9
    assert solver.reactions(displacement, loads)[2 * sides["base"] + 1].sum() == approx(-7 * np.pi, 1e-10)
    depths = np.array([0, 0.13, 0.5, 0.98])
    sections = LevelSections(body, depths, lambda region: region == FIRST_LAYER)
    assert sections.areas == approx(np.pi)
    assert sections.pressure() @ displacement == approx(7)
    assert sections.settlement() @ displacement == approx((depths - 1) * downward)


@pytest.mark.parametrize("poisson", [0.3, 0.499])
@pytest.mark.parametrize("cells", CELLS)
def test_manufactured_solution_converges_at_third_order(cells, poisson):
    """The field keeps its volume, so its load is −G∇²u for every ν, and locking would show as lost accuracy."""
    material, k = Elastic(2 * (1 + poisson), poisson), np.pi

    def exact(r, z):
        return -k * (r - r**3) * np.cos(k * z), (2 - 4 * r**2) * np.sin(k * z)

    def weight(r, z):
        return k**2 * exact(r, z)[0] - 8 * k * r * np.cos(k * z), k**2 * exact(r, z)[1] + 16 * np.sin(k * z)

    errors, (r, z) = [], np.random.default_rng(1).random((2, 2000))
    for level in range(1, 4):
        mesh = refined(square(3, cells, shake=0.05), level)
        body, sides = Continuum(mesh, {FIRST_LAYER: material}), mesh.point_sets
        held = Constraints(body).fix(sides["side"], RADIAL).fix(sides["top"], VERTICAL).fix(sides["base"], VERTICAL)
        shear = body.traction(sides["side"], lambda r, z: (0, -8 * np.sin(k * z)))
        displacement = ElasticSolver(body, held).solve(body.body_force(weight) + shear)
        found = [sampler(body, r, z, direction) @ displacement for direction in (RADIAL, VERTICAL)]
        errors.append(np.sqrt(np.mean(np.subtract(found, exact(r, z)) ** 2)))
    assert -np.polyfit(range(3), np.log2(errors), 1)[0] == approx(3, abs=0.15)
    assert errors[-1] < 1e-4


@pytest.mark.parametrize("poisson", [0.3, 0.499])
@pytest.mark.parametrize("cells", CELLS)
def test_thick_cylinder(cells, poisson):
    series, inner, outer = [], 1.0, 3.0
    for level in range(3):
        mesh = refined(recut(grid_mesh(np.linspace(inner, outer, 5), np.array([0, 0.5])), cells), level)
        body, sides = Continuum(mesh, {FIRST_LAYER: Elastic(1, poisson)}), mesh.point_sets
        held, load = Constraints(body).fix(sides["top"], VERTICAL), body.traction(sides["axis"], (1, 0))
        displacement = ElasticSolver(body, held.fix(sides["base"], VERTICAL)).solve(load)
        series.append(load @ displacement / load.sum())
    a = inner**2 / (outer**2 - inner**2)
    assert_bounded(series, (1 + poisson) * a * ((1 - 2 * poisson) * inner + outer**2 / inner), 1e-3)
    hoop = body.recover(body.stresses(displacement))[:, 2]
    assert hoop == approx(a * (1 + outer**2 / body.points[:, 0] ** 2), 0.02)


@pytest.mark.slow_after(2)
@pytest.mark.parametrize("poisson", [0.3, 0.499])
@pytest.mark.parametrize("cells", CELLS)
def test_loaded_circle_and_rigid_punch(cells, poisson):
    circle, punch = [], []
    for level in range(3):
        mesh, under = footing_ground(level, far=1e6, growth=1.2, cells=cells)
        body = Continuum(mesh, {FIRST_LAYER: Elastic(1, poisson)})
        load, centre = body.traction(under), sampler(body, 0, 0)
        circle.append((centre @ ElasticSolver(body, boxed(body)).solve(load))[0])
        punch.append((centre @ ElasticSolver(body, boxed(body).level(under)).solve(load))[0])
    assert_bounded(circle, 2 * (1 - poisson**2), 0.01)
    assert_bounded(punch, np.pi * (1 - poisson**2) / 2, 0.01)


def test_rigid_pile_matches_poulos_and_davis_and_many_loads_are_reciprocal():
    mesh = half_space_mesh(0.5, 25, refinement=1)
    body = Continuum(mesh, {PILE: Elastic(1e6, 0.2), FIRST_LAYER: Elastic(1, 0.499)})
    loads = np.column_stack([body.traction(mesh.point_sets[face]) for face in ("head", "shaft", "tip")])
    loads /= loads.sum(axis=0)
    flexibility = loads.T @ ElasticSolver(body, boxed(body)).solve(loads)
    assert flexibility == approx(0.074, 0.05)  # a chart reading, as commonly quoted
    assert flexibility == approx(flexibility.T, 1e-8)


def test_layered_model_agrees_with_scikit_fem():
    """The same element in mixed form: biquadratic displacement, and a pressure that is linear within each cell."""
    import skfem
    from scipy import sparse

    class LinearWithin(skfem.ElementQuad0):
        interior_dofs, maxdeg, dofnames, doflocs = 3, 1, ["u"] * 3, np.full((3, 2), 0.5)

        def lbasis(self, X, i):
            return [np.ones_like(X[0]), X[0], X[1]][i], 0 * X

    ours = half_space_mesh(0.4, 8, [3, 6], rigid_base=14, width=20)
    materials = {1: Elastic(3e7, 0.2), 2: Elastic(5e3, 0.49), 3: Elastic(2e4, 0.3), 4: Elastic(8e4, 0.25)}
    body = Continuum(ours, materials)
    displacement = ElasticSolver(body, boxed(body)).solve(body.traction(ours.point_sets["head"]), polish=True)

    corners = ours.points[ours.cells[0].data[:, :4]]
    mesh = skfem.MeshQuad.init_tensor(np.unique(corners[..., 0]), np.unique(corners[..., 1]))
    basis = skfem.Basis(mesh, skfem.ElementVector(skfem.ElementQuad2()), intorder=5)
    pressures = basis.with_element(LinearWithin())

    def constant(x, name):
        region = np.where((x[0] < 0.4) & (x[1] < 8), 0, 1 + np.searchsorted([3, 6], x[1]))
        return np.array([getattr(material, name) for material in materials.values()])[region]

    def strains(u, x):
        return u.grad[0, 0], u.grad[1, 1], u[0] / x[0], (u.grad[0, 1] + u.grad[1, 0]) / np.sqrt(2)

    @skfem.BilinearForm
    def distortion(u, v, w):
        a, b = strains(u, w.x), strains(v, w.x)
        product = sum(p * q for p, q in zip(a, b, strict=True)) - sum(a[:3]) * sum(b[:3]) / 3
        return 2 * constant(w.x, "shear") * product * w.x[0]

    swelling = skfem.BilinearForm(lambda u, q, w: sum(strains(u, w.x)[:3]) * q * w.x[0]).assemble(basis, pressures)
    give = skfem.BilinearForm(lambda p, q, w: p * q / constant(w.x, "bulk") * w.x[0]).assemble(pressures)
    matrix = distortion.assemble(basis) + swelling.T @ sparse.linalg.spsolve(give.tocsc(), swelling.tocsc())
    head = basis.boundary(lambda x: (x[1] == 0) & (x[0] < 0.4))
    load = skfem.LinearForm(lambda v, w: v[1] * w.x[0]).assemble(head)
    fixed = [
        basis.get_dofs(lambda x: x[1] == 14).all(),
        basis.get_dofs(lambda x: (x[0] == 0) | (x[0] == 20)).all("u^1"),
    ]
    theirs = skfem.solve(*skfem.condense(matrix.tocsr(), load, D=np.unique(np.concatenate(fixed))))
    for direction, dofs in enumerate(basis.split_indices()):
        found = sampler(body, *basis.doflocs[:, dofs], direction) @ displacement
        assert found == approx(theirs[dofs], abs=1e-8 * np.abs(theirs).max())


def test_bad_models_are_refused():
    mesh = square(2, "quadrilaterals")
    with pytest.raises(InputError, match="layer_0 has no material"):
        Continuum(mesh, {PILE: Elastic(1, 0.3)})
    with pytest.raises(InputError, match="Poisson"):
        Elastic(1, 0.5)
    with pytest.raises(InputError, match="outside the mesh"):
        sampler(Continuum(mesh, {FIRST_LAYER: Elastic(1, 0.3)}), 1.01, 0.5)
    body = Continuum(mesh, {FIRST_LAYER: Elastic(1, 0.3)})
    with pytest.raises(InputError, match="nothing holds"):
        ElasticSolver(body, Constraints(body))
    mesh.points[:, 1] *= -1
    with pytest.raises(InputError, match="inverted"):
        Continuum(mesh, {FIRST_LAYER: Elastic(1, 0.3)})
