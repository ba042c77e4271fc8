"""The exact solution for layered ground, against Mindlin, a published program and the meshed ground."""

import numpy as np
import pytest

from analytic import Layered
from analytic.ground.hankel import Transform, disc, punch, ring
from analytic.ground.layers import Layers
from analytic.group.factors.boundary_elements import ElasticPile
from analytic.group.factors.layered_pile import layers_of
from analytic.group.pile.mindlin import base_load, gauss, shaft_load
from fem.foundation.bars import Bars
from fem.foundation.ground import Ground
from tests.group.random_cases import grid, group_case, layer

TRANSFORM = Transform(0.1, 100)


def planes(depths):
    return np.column_stack([depths, depths])


def settlements(layers, weights, receivers, sources):
    return np.tensordot(weights, layers.spectrum(TRANSFORM.wavenumbers, receivers, sources), 1)


@pytest.mark.parametrize("nu", [0, 0.3, 0.5])
def test_equal_layers_give_mindlins_solution(nu):
    layers, edges = Layers([3, 7.5, 20], [1] * 3, [nu] * 3), np.array([0, 0.05, 2, 6, 10])
    z, bands = np.array([0, 1, 6, 9.9, 10, 14]), np.column_stack([edges[:-1], edges[1:]])
    for distance in 0.4, 1, 10, 100:
        shaft = settlements(layers, TRANSFORM.apart(ring(0.2), distance), planes(z), bands)
        base = settlements(layers, TRANSFORM.apart(punch(0.2), distance), planes(z), planes([10.0]))
        assert shaft == pytest.approx(shaft_load(distance, z, edges, 0.2, nu), rel=1e-5)
        assert base[:, 0] == pytest.approx(base_load(distance, z, 10, 0.2, nu), rel=1e-5)
    points, weights = gauss(200)
    own = np.array([weights @ shaft_load(0.2, top + (bottom - top) * points, edges, 0.2, nu) for top, bottom in bands])
    assert settlements(layers, TRANSFORM.coaxial(ring(0.2), ring(0.2)), bands, bands) == pytest.approx(own, rel=1e-5)
    rigid = settlements(layers, TRANSFORM.coaxial(punch(0.2), punch(0.2)), planes([0.0]), planes([0.0]))
    assert rigid.item() == pytest.approx((1 - nu) / 0.8, rel=1e-5)


def test_a_pavement_settles_as_ellea1_has_it():
    """The program's values as commonly quoted, under 1.1 MPa on a circle of radius 0.15 m."""
    layers = Layers([0.15, 0.75, 1], [3e6 / 2.6, 2e5 / 2.7, 4e4 / 2.8], [0.3, 0.35, 0.4])
    unit = settlements(layers, TRANSFORM.apart(disc(0.15), 0), planes([0, 0.15, 0.3, 0.5, 0.75, 1]), planes([0.0]))
    expected = [1.0508, 1.0235, 0.8769, 0.7726, 0.6931, 0.5777]
    assert 1e3 * 1100 * np.pi * 0.15**2 * unit[:, 0] == pytest.approx(expected, rel=2e-4)


def test_thin_layers_on_a_rigid_base_under_a_wide_load_compress_as_in_an_oedometer():
    layers = Layers([0.1, 0.3], [2e3, 5e4], [0.2, 0.4], rigid_base=True)
    unit = settlements(layers, TRANSFORM.apart(disc(50), 0), planes([0, 0.3]), planes([0.0]))
    expected = 0.1 / (2e3 * 1.6 / 0.6) + 0.2 / (5e4 * 1.2 / 0.2)
    assert np.pi * 50**2 * unit[:, 0] == pytest.approx([expected, 0], abs=1e-4 * expected)


def test_in_a_half_space_su_and_alpha_are_those_of_the_papers_boundary_elements():
    case = group_case()
    ours, theirs = Layered(case).elastic.values(), ElasticPile(case).values()
    for name, value in theirs.items():
        assert ours[name] == pytest.approx(value, rel=1e-3)


def seeded_profile(seed):
    """Up to six layers whose moduli span a factor of 100, a quarter of them with ν = 0.499."""
    random = np.random.default_rng(seed)
    count, length = random.integers(2, 7), random.uniform(8, 30)
    thicknesses = length * random.uniform(1, 2) * (random.dirichlet(np.ones(count)) + 0.02)
    moduli = 2e3 * 100 ** random.permutation([0, 1, *random.random(count - 2)])
    poissons = np.where(random.random(count) < 0.25, 0.499, random.uniform(0.1, 0.45, count))
    layers = [layer(h, modulus, 30, nu) for h, modulus, nu in zip(thicknesses, moduli, poissons, strict=True)]
    ground = {"rigid_base": length * random.uniform(1.2, 3)} if seed % 3 == 0 else {}
    pile = {"diameter": random.uniform(0.4, 1.2), "length": length, "modulus": 3e7}
    return group_case(grid(1, 1), pile=pile, layers=layers, ground=ground)


def flexibility_gap(case, refinement=2):
    """Under even shear on each stratum and under the base: on the pile itself, and out to 10 diameters."""
    bars, ground, radius = Bars(case, refinement), Ground(case), case.pile.diameter / 2
    jumps = np.diff(bars.shaft) == 0
    edges, band = np.array([0, *bars.boundaries, case.pile.length]), np.cumsum([0, *jumps, True])
    even = (band == np.arange(len(edges))[:, None]) * bars.quadrature(edges)[1].sum(axis=1)
    even /= even.sum(axis=1, keepdims=True)
    own, between = (even @ part @ even.T for part in ground.flexibility(bars, radius, refinement))

    spans = np.column_stack([edges, np.append(edges[1:], edges[-1])])
    spectrum = layers_of(case).spectrum(TRANSFORM.wavenumbers, spans, spans)
    shapes = [ring(radius)] * (len(spans) - 1) + [punch(radius)]
    exact = np.einsum("ijk,kij->ij", [[TRANSFORM.coaxial(a, b) for a in shapes] for b in shapes], spectrum)
    gaps = [np.abs((own - exact) / np.sqrt(np.outer(exact.diagonal(), exact.diagonal()))).max()]
    for index in 4, 8, 12:
        exact = np.einsum("jk,kij->ij", [TRANSFORM.apart(s, ground.distances[index]) for s in shapes], spectrum)
        gaps.append(np.abs(between[index] - (exact + exact.T) / 2).max() / np.abs(exact).max())
    return max(gaps)


@pytest.mark.slow_after(3)
@pytest.mark.parametrize("seed", range(100))
def test_the_meshed_ground_has_the_same_flexibility(seed):
    assert flexibility_gap(seeded_profile(seed)) < 0.01
