"""Mindlin's solution, the boundary elements and the bonded pile, against outside truth and each other."""

import numpy as np
import pytest
from scipy.integrate import dblquad

from analytic.group.factors.boundary_elements import ElasticPile
from analytic.group.pile.mindlin import base_load, point_load, shaft_load
from cases.results.distances import at_distances
from fem.foundation.bars import Bars
from fem.foundation.ground import Ground
from fem.group.bonded_pile import BondedPile
from meshes.half_space import FAR
from tests.group.random_cases import grid, group_case, layer


def uniform(slenderness, stiffness, poisson):
    pile = {"diameter": 1, "length": slenderness, "modulus": 1e4 * stiffness}
    return group_case(grid(1, 1), pile=pile, layers=[layer(slenderness, 1e4, poisson=poisson)])


@pytest.mark.parametrize("nu", [0, 0.3, 0.5])
def test_mindlin_becomes_boussinesq_and_kelvin(nu):
    r, z = np.array([0.3, 2.0]), np.array([0.0, 1.5])
    distance = np.hypot(r, z)
    assert point_load(r, z, 0, nu) == pytest.approx((2 * (1 - nu) + (z / distance) ** 2) / (4 * np.pi * distance))
    kelvin = (3 - 4 * nu + (z / distance) ** 2) / (16 * np.pi * (1 - nu) * distance)
    assert point_load(r, z + 1e7, 1e7, nu) == pytest.approx(kelvin, rel=1e-5)


@pytest.mark.parametrize("distance", [0.2, 0.4])
def test_the_shaft_integral_matches_adaptive_quadrature(distance):
    def integrand(angle, c):
        return point_load(np.sqrt((distance - 0.2) ** 2 + 0.8 * distance * np.sin(angle / 2) ** 2), 0.55, c, 0.3)

    total = sum(dblquad(integrand, *ends, 0, np.pi, epsabs=1e-8, epsrel=1e-7)[0] for ends in ((0.5, 0.55), (0.55, 0.7)))
    ours = shaft_load(distance, np.array([0.55]), np.array([0.5, 0.7]), 0.2, 0.3)
    assert ours.item() == pytest.approx(total / (0.2 * np.pi), rel=1e-5)


def test_the_base_at_the_surface_is_a_rigid_punch():
    punch = (1 - 0.3) / (4 * 0.2)
    assert base_load(0.0, np.zeros(1), 0.0, 0.2, 0.3).item() == pytest.approx(punch, rel=1e-9)
    assert base_load(0.6, np.zeros(1), 0.0, 0.2, 0.3).item() == pytest.approx(punch * 2 / np.pi * np.arcsin(1 / 3))


def test_the_papers_piles_give_the_reference_factors():
    values = ElasticPile(group_case()).values()
    assert values["unit_settlement"] == pytest.approx(19.26e-6, rel=0.005)
    assert values["interaction_factors"] == pytest.approx([0.622, 0.535, 0.429, 0.294, 0.175], rel=0.005)


def test_a_rigid_pile_matches_poulos_and_davis():
    """w E d/P = 0.074, a chart reading as commonly quoted."""
    case = uniform(25, 1e7, 0.5)
    for model in ElasticPile(case), BondedPile(case):
        assert model.unit_settlement * 1e4 == pytest.approx(0.074, rel=0.05)


@pytest.mark.slow_after(3)
@pytest.mark.parametrize("stiffness", [100, 1000, 10_000])
@pytest.mark.parametrize(("slenderness", "poisson"), [(10, 0.3), (25, 0.5), (50, 0.2)])
def test_finite_and_boundary_elements_agree_in_a_half_space(slenderness, stiffness, poisson):
    case = uniform(slenderness, stiffness, poisson)
    ours, theirs = ElasticPile(case).values(), BondedPile(case).values()
    assert ours["unit_settlement"] == pytest.approx(theirs["unit_settlement"], rel=0.015)
    for name in "interaction_factors", "ground_settlements":
        assert np.abs(ours[name] - theirs[name]).max() < 0.02 * theirs[name].max()


def test_far_from_the_pile_the_ground_settles_as_under_a_point_load():
    pile = BondedPile(uniform(10, 1000, 0.3))
    assert pile.ground[-1] == pytest.approx((1 - 0.3**2) / (np.pi * 1e4 * pile.distances[-1]), rel=0.015)
    assert pile.imbalance < 1e-10


def test_the_far_boundary_is_far_enough():
    near, usual, distant = (BondedPile(group_case(), far=far).values() for far in (10, FAR, 10 * FAR))
    for name, value in distant.items():
        assert np.abs(usual[name] - value).max() < 0.002 * np.max(value)
        assert np.abs(near[name] - value).max() > 0.01 * np.max(value)


def test_the_meshed_flexibility_between_two_bases_is_mindlins():
    ground = Ground(case := group_case())
    table = ground.flexibility(Bars(case, 1), 0.2, 1).between
    for spacing in 1.2, 8.0:
        expected = base_load(spacing, np.array([10.0]), 10.0, 0.2, 0.4).item() / (1e4 / 2.8)
        assert at_distances(ground.distances, table, np.array([spacing]))[0, -1, -1] == pytest.approx(
            expected, rel=0.01
        )


def test_a_very_stiff_layer_acts_as_a_rigid_base():
    rock = BondedPile(group_case(layers=[layer(15, 1e4), layer(5, 1e9)]))
    base = BondedPile(group_case(**{"ground.rigid_base": 15}))
    assert rock.unit_settlement == pytest.approx(base.unit_settlement, rel=1e-3)
