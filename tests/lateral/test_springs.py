"""The p-y laws, against separately worked values."""

import numpy as np
import pytest

from cases.lateral.py_laws import sand_coefficients
from cases.lateral.winkler import WinklerBeam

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
