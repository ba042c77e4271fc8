"""The closed forms against the papers, separate prototypes and a general boundary value solver."""

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import dblquad, quad, solve_bvp

import analytic
import cases
from analytic.composite.head_balance import head_penetrations
from analytic.composite.summation import stress_area
from cases.parts.rafts.plan import Raft


def column(method, case, name):
    return [method(case, load).values[name] for load in case.loads]


def test_shen_matches_its_paper(field_test):
    assert column(analytic.shen2003, field_test, "pile_head_stress") == approx(
        [708, 1722, 2302, 3457, 4031, 4529], 6e-3
    )
    assert column(analytic.shen2003, field_test, "soil_surface_stress") == approx([107, 182, 217, 283, 315, 343], 6e-3)


def test_shen_matches_the_reference(field_test):
    expected = [711.67, 1729.84, 2312.27, 3471.01, 4047.18, 4547.56]
    assert column(analytic.shen2003, field_test, "pile_head_stress") == approx(expected, 1e-4)
    values = analytic.shen2003(field_test, 146).values
    names = "neutral_depth", "head_penetration", "tip_penetration", "reinforced_zone_compression"
    assert [values[name] for name in names] == approx([1.2665, 5.630e-3, 5.224e-3, 11.070e-3], 1e-4)
    assert analytic.shen2003(field_test, 20).values["pile_head_stress"] == approx(77.623, 1e-4)


def test_qi_matches_the_reference(qi_test):
    expected = [675.83, 1431.22, 1831.40, 2611.62, 2996.39, 3329.52]
    assert column(analytic.qi2009, qi_test, "pile_head_stress") == approx(expected, 1e-4)
    assert analytic.qi2009(qi_test, 146).tables["zones"]["bottom [m]"] == approx([0.5907, 1.3424, 2.0783, 2.5], 1e-4)
    assert analytic.qi2009(qi_test, 20).values["pile_head_stress"] == approx(88.758, 1e-4)


def test_qis_table_needs_more_penetration_than_the_shaft_gives(qi_test):
    assert head_penetrations(qi_test, 4806, 326) == approx((41.7e-3, 27.8e-3), 2e-3)
    own = analytic.qi2009(qi_test, 612).values
    needed, most = head_penetrations(qi_test, own["pile_head_stress"], own["soil_surface_stress"])
    assert needed <= most


@pytest.mark.parametrize(
    ("changes", "load", "directions"),
    [
        ({}, 20, [0]),
        ({"tip.pile_stiffness": 2e6}, 100, [-1, 0]),
        ({"cushion.thickness": 0.01}, 100, [0, 1]),
        ({}, 300, [-1, 0, 1]),
    ],
)
def test_each_regime_solves_the_differential_equations(field_test, changes, load, directions):
    case = field_test.replace(changes)
    m, shaft = case.replacement_ratio, case.layers[0].shaft

    def slopes(z, state):
        slip, pile = state[0] * 1e-3, state[1] * load
        friction = shaft.stiffness * np.clip(slip, -shaft.limit_slip, shaft.limit_slip)
        strain = (load - m * pile) / (1 - m) / 8500 - pile / 2e7
        return np.array([strain * 1e3, -friction * np.pi * 0.15 / 0.0176 / load])

    def ends(head, tip):
        squeeze = (head[1] - 1) * load / (1 - m) * case.cushion.thickness / 16100
        return np.array([head[0] + 1e3 * squeeze, tip[0] - 1e3 * tip[1] * load / case.tip.pile_stiffness])

    grid = np.linspace(0, 2.5, 200)
    truth = solve_bvp(slopes, ends, grid, np.array([grid - 1, 4 + 0 * grid]), tol=1e-6, max_nodes=50_000)
    solution = analytic.shen2003(case, load)
    slip, pile = truth.sol(solution.profiles["depth"])
    assert truth.success
    assert list(solution.tables["zones"]["slip direction"]) == directions
    assert solution.profiles["axial_force"] == approx(pile * load * 0.0176, 1e-5)
    assert solution.profiles["pile_settlement"] - solution.profiles["soil_settlement"] == approx(slip * 1e-3, abs=1e-7)


def test_qi_without_friction_is_shen(field_test):
    law = {"law": "effective-stress", "adhesion": 75, "friction_angle": 0, "earth_pressure": 1, "limit_slip": 1.5e-3}
    for angle in (0, 1e-7):
        case = field_test.replace({"layers[0].shaft": law | {"friction_angle": angle}})
        assert analytic.qi2009(case, 281).values == approx(analytic.shen2003(field_test, 281).values, 1e-7)


def test_a_smooth_shaft_leaves_two_springs_in_parallel(qi_test):
    case = qi_test.replace({"layers[0].shaft.adhesion": 0, "layers[0].shaft.friction_angle": 0})
    pile, soil = 0.15 / 16100 + 2.5 / 2e7 + 1 / 93764, 0.15 / 16100 + 2.5 / 15000 + 1 / 26790
    assert analytic.qi2009(case, 100).values["stress_ratio"] == approx(soil / pile, 1e-9)


def test_a_stiff_tip_has_no_neutral_plane(qi_test):
    values = analytic.qi2009(qi_test.replace({"tip.pile_stiffness": 1e8}), 146).values
    assert values["tip_penetration"] < 0
    assert values["neutral_depth"] is None


def test_a_very_long_pile_reaches_equal_strain(field_test):
    case = field_test.replace({"pile.length": 190, "layers[0].thickness": 190, "layers[0].shaft.stiffness": 2e6})
    profiles, m = analytic.shen2003(case, 146).profiles, case.replacement_ratio
    assert np.interp(95, profiles["depth"], profiles["soil_stress"]) == approx(146 * 8500 / (m * 2e7 + (1 - m) * 8500))


def test_stress_under_a_raft_is_boussinesqs():
    def stress(z):
        return 4 * dblquad(lambda x, y: 1.5 / np.pi * z**3 / (x * x + y * y + z * z) ** 2.5, 0, 2, 0, 5)[0]

    raft = Raft(width=4, length=10)
    assert stress_area(raft, 9) - stress_area(raft, 2.5) == approx(quad(stress, 2.5, 9)[0], 1e-8)


def test_substratum_adds_to_the_settlement(field_test):
    plain = analytic.shen2003(field_test, 146).values["settlement"]
    for changes, added in ({"ground.rigid_base": 4.5}, 146 * 2 / 8500), ({"substratum.settlement": "7 mm"}, 7e-3):
        assert analytic.shen2003(field_test.replace(changes), 146).values["settlement"] == approx(plain + added)


def test_tip_stiffness_is_estimated_and_said_so(field_test):
    case = field_test.replace({"tip": {}, "layers[0].poisson": 0.25})
    assert case.tip_stiffness == approx(149.9e3 / (1 + 2 / 16 + 2 / 256), 5e-4)
    plate = {"pile.diameter": 0.8, "pile.length": 10, "layers[0].thickness": 20, "layers[0].modulus": "17.72 MPa"}
    assert case.replace(plate | {"layers[0].poisson": 0.3}).tip_stiffness == approx(50.0e3, 1e-3)
    assert "132.3" in case.estimates()[0]


def test_jgj79_matches_the_worked_example(field_test):
    shaft = field_test.to_data()["layers"][0]["shaft"]
    layers = [{"thickness": h, "constrained_modulus": e, "shaft": shaft} for h, e in ((7, 6400), (14, 12e3), (4, 60e3))]
    code = {"composite_capacity": 339, "natural_capacity": 140}
    case = field_test.replace({"pile.length": 21, "layers": layers, "raft": {"width": 30, "length": 35}, "jgj79": code})
    values = analytic.jgj79(case, 316).values
    assert values["unfactored_settlement"] == approx(267.8e-3, 1e-3)
    assert values["settlement_factor"] == approx(0.25 - 0.05 * (values["equivalent_modulus"] - 20e3) / 15e3)
    assert values["settlement"] == approx(values["settlement_factor"] * values["unfactored_settlement"])


def test_a_method_refuses_the_other_shaft_law(qi_test):
    with pytest.raises(cases.OutOfScopeError, match="bilinear"):
        analytic.shen2003(qi_test, 146)
