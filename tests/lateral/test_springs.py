"""The p-y laws, against separately worked values."""

import numpy as np
import pytest

from cases import InputError
from cases.beams.py_laws import sand_coefficients
from cases.beams.winkler import WinklerBeam

CLAY = {"law": "matlock-clay", "undrained_strength": 20, "strain": 0.02}  # y50 = 50 mm
TABLE = {"law": "table", "curves": [[2, 0.01, 100], [2, 0.03, 60], [6, 0, 0], [6, 0.02, 400]]}


def reaction(case, law, depth, y):
    case = case.replace({"layers[0].lateral": law}) if law else case
    return WinklerBeam(case).springs(np.full(len(y), float(depth))).respond(np.array(y, dtype=float))[0]


@pytest.mark.parametrize(("angle", "chart"), [(30, (1.9, 2.7, 28)), (35, (3.0, 3.4, 54)), (40, (4.6, 4.4, 104))])
def test_sand_coefficients_match_the_chart_as_commonly_quoted(angle, chart):
    assert sand_coefficients(angle) == pytest.approx(chart, rel=0.03)


def test_api_sand(tube):
    c1, c2, c3 = sand_coefficients(35)
    assert reaction(tube, None, 2, [1e-8, -1]) == pytest.approx([21e3 * 2e-8, -1.4 * (2 * c1 + c2) * 18])
    assert reaction(tube, None, 25, [9]) == pytest.approx([0.9 * c3 * 225])
    cyclic = tube.replace({"layers[0].lateral.loading": "cyclic", "layers[0].p_multiplier": 0.5})
    assert reaction(cyclic, None, 2, [1]) == pytest.approx([0.5 * 0.9 * (2 * c1 + c2) * 18])


def test_matlock_clay(uniform):
    limit, cyclic = (3 + 36 / 20 + 1) * 20, CLAY | {"loading": "cyclic"}
    assert reaction(uniform, CLAY, 2, [0.05 / 8, 0.05, 0.4, 2]) == pytest.approx(limit * np.array([0.25, 0.5, 1, 1]))
    assert reaction(uniform, CLAY, 20, [1]) == pytest.approx([180])
    kept = 2 / (6 / (18 / 20 + 0.5))  # z/zr, with zr = 6 D/(γ D/su + J)
    shares = np.array([0.5, 0.72, 0.72 * (1 + kept) / 2, 0.72 * kept, 0.72 * kept])
    assert reaction(uniform, cyclic, 2, [0.05, 0.15, 0.45, 0.75, 3]) == pytest.approx(limit * shares)
    assert reaction(uniform, cyclic, 20, [3]) == pytest.approx([0.72 * 180])
    assert reaction(uniform, CLAY | {"undrained_strength": [0, 500]}, 50, [1]) == pytest.approx([9 * 50])


def test_cyclic_clay_has_a_transition_depth_of_at_least_two_and_a_half_diameters(uniform):
    very_soft = CLAY | {"undrained_strength": 4, "loading": "cyclic"}  # 6 D/(γ D/su + J) is only 1.2 m
    for depth, kept in (1, 0.4), (2, 0.8), (3, 1.0):
        limit = min(3 + 5 * depth, 9) * 4
        assert reaction(uniform, very_soft, depth, [0.15, 3]) == pytest.approx([0.72 * limit, 0.72 * kept * limit])


@pytest.mark.parametrize(("given", "reach"), [("sand", 3 * 0.5 / 80), ({"clay_strain": 0.01}, 0.1), ("4 mm", 0.004)])
def test_power_law(uniform, given, reach):
    law = {"law": "power", "m": "2 MN/m^3.5", "z0": 1, "n": 0.5, "yield_displacement": given}
    slender = uniform.replace({"pile.diameter": 0.5})
    assert reaction(slender, law, 3, [0.001, 1]) == pytest.approx([2.0, 2000 * reach])


def test_tables_interpolate_in_y_and_in_depth(uniform):
    assert reaction(uniform, TABLE, 1, [0.005, -0.02, 1]) == pytest.approx([50, -80, 60])
    assert reaction(uniform, TABLE, 3, [0.005, 0.02, 1]) == pytest.approx([62.5, 160, 145])
    assert reaction(uniform, TABLE, 9, [0.01]) == pytest.approx([200])


@pytest.mark.parametrize(
    "law", [CLAY, CLAY | {"loading": "cyclic"}, TABLE, {"law": "api-sand", "subgrade_modulus": 1e4}]
)
def test_the_tangent_is_the_slope(tube, law):
    y = np.geomspace(1.1e-5, 0.9, 40)
    springs = WinklerBeam(tube.replace({"layers[0].lateral": law})).springs(np.full(40, 3.0))
    slope = (springs.respond(y + 1e-9)[0] - springs.respond(y - 1e-9)[0]) / 2e-9
    assert springs.respond(y)[1] == pytest.approx(slope, rel=1e-5, abs=1e-3)


def test_a_table_of_a_law_gives_that_law_s_answer(solve, uniform):
    power = uniform.replace({"layers[0].lateral.yield_displacement": 0.01})
    table = uniform.replace(
        {"layers[0].lateral": {"law": "table", "curve": [["10 mm", 200]]}, "layers[0].p_multiplier": 0.5}
    )
    assert dict(solve(table, 4).values) == pytest.approx(dict(solve(power, 4).values), rel=1e-8)


STIFF = {"law": "stiff-clay", "undrained_strength": [60, 160], "strain": 0.005}  # y50 = 12.5 mm
ROCK = {"law": "weak-rock", "compressive_strength": "3 MPa", "rock_modulus": "200 MPa", "rqd": "45%"}
SOFT = {"law": "jeanjean-clay", "undrained_strength": [4, 44], "shear_modulus": ["2 MPa", "22 MPa"]}


def ground(uniform, *layers, **changes):
    listed = [{"thickness": thickness, "unit_weight": 18, "lateral": law} for thickness, law in layers]
    return uniform.replace({"pile.length": 15, "layers": listed, **changes})


def test_stiff_clay(uniform):
    case = ground(uniform, (20, STIFF))
    # At 2 m, ca = 65 and pu = 3·65 + 36 + 65. At 12 m, 9 su = 1080 is above 3·90 + 216 + 540.
    assert reaction(case, None, 2, [0.0125 / 16, -0.0125, 0.2, 1]) == pytest.approx([74, -148, 296, 296])
    assert reaction(case, None, 12, [1]) == pytest.approx([1026])
    assert reaction(case, None, 15, [1]) == pytest.approx([9 * 135])
    # Under 1 m of other soil and 2 m of clay of 20 kPa, ca at 5 m is (40 + 130)/4.
    layered = ground(uniform, (1, {"law": "power", "m": 1e4}), (2, CLAY), (20, STIFF))
    assert reaction(layered, None, 5, [1]) == pytest.approx([5.5 * 42.5 + 90])
    # With 4 m dug away, su runs from 80 to 90 over the next 2 m.
    assert reaction(case.replace({"pile.head_depth": 4}), None, 2, [1]) == pytest.approx([4 * 85 + 36])


def test_weak_rock(uniform):
    case = ground(uniform, (4, CLAY), (20, ROCK), **{"pile.diameter": 2})
    # 3 m into it, αr = 0.7, pu = 0.7·3000·2·3.1 = 13,020 kN/m, Ki = 300 Em and yrm = 1 mm.
    assert reaction(case, None, 7, [1e-5, 0.001, 0.005, 0.016, 1]) == pytest.approx([600, 6510, 9734.72, 13020, 13020])
    assert reaction(case, None, 14, [1e-5, 1]) == pytest.approx([1000, 21840])
    weak = case.replace({"layers[1].lateral.rock_modulus": "1 MPa"})  # the straight start reaches pu by itself
    assert reaction(weak, None, 7, [0.04, 0.05]) == pytest.approx([12000, 13020])
    with pytest.raises(InputError, match=r'lateral.rqd: is a share from 0 to 1, not 45; .* "50%"'):
        case.replace({"layers[1].lateral.rqd": 45})


def test_jeanjean_clay(uniform):
    # At 5 m, su = 14, λ = 2, ξ = 0.35, Np = 11.3049 and Gmax/su = 500.
    assert reaction(ground(uniform, (20, SOFT)), None, 5, [0.01, 0.04, 9]) == pytest.approx(
        [73.1387, 120.5365, 158.2687]
    )
    even = ground(uniform, (20, SOFT | {"undrained_strength": 20, "shear_modulus": 6e3}), **{"pile.diameter": 2})
    assert reaction(even, None, 4, [0.08]) == pytest.approx([229.1808])  # ξ = 0.55, Np = 10.6685, tanh 0.6


@pytest.mark.parametrize(
    ("law", "upper", "lower"),
    [
        (STIFF, {"undrained_strength": [60, 70]}, {"undrained_strength": [70, 160]}),
        (ROCK, {}, {}),
        (
            SOFT,
            {"undrained_strength": [4, 8], "shear_modulus": [2e3, 4e3]},
            {"undrained_strength": [8, 44], "shear_modulus": [4e3, 22e3]},
        ),
    ],
)
def test_splitting_a_layer_changes_no_curve_and_each_slope_is_its_curves(uniform, law, upper, lower):
    depth, y = np.linspace(0.1, 15, 40), np.geomspace(1e-7, 0.3, 40)[::-1]
    whole = WinklerBeam(ground(uniform, (20, law))).springs(depth)
    split = WinklerBeam(ground(uniform, (2, law | upper), (18, law | lower))).springs(depth)
    force, slope = whole.respond(y)
    assert split.respond(y)[0] == pytest.approx(force)
    assert slope == pytest.approx((whole.respond(y * (1 + 1e-7))[0] - force) / (1e-7 * y), rel=1e-4)
    assert whole.respond(whole.yield_displacement)[0] == pytest.approx(whole.limit, rel=0.0101)
    assert whole.respond(0 * y)[1] == pytest.approx(whole.stiffest)


def test_clay_with_no_strength_at_the_surface(solve, uniform):
    law = SOFT | {"undrained_strength": [0, 40], "shear_modulus": [0, 2e4]}
    exact = solve(ground(uniform, (20, law))).values["head_displacement"]
    nearly = solve(ground(uniform, (20, law | {"shear_modulus": [1, 2e4]}))).values["head_displacement"]
    assert nearly == pytest.approx(exact, rel=1e-3)
