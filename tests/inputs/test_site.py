"""A buried head, water above the ground, and warnings that come once."""

import numpy as np
import pytest
from pytest import approx

import analytic
import cases
import comparisons
from tests.inputs.sites import COMPOSITE, GROUP, LATERAL, bending, read, said

SAND = {"unit_weight": 19, "friction_angle": 33, "lateral": {"law": "api-sand", "subgrade_modulus": "16 MN/m3"}}
RUBBING = {"law": "effective-stress", "adhesion": 5, "friction_angle": 25, "earth_pressure": 0.6, "limit_slip": 0.004}
AXIAL = {"modulus": 2e4, "unit_weight": 19, "shaft": RUBBING}


def test_the_code_sums_the_layers_below_a_buried_head():
    table = "Layer,Top (m),Bottom (m),Eoed (MPa)\nFill,0,4,\nClay,4,9,6\nSilt,9,16,10\nSand,16,24,25"
    case = read(COMPOSITE, table, pile=COMPOSITE["pile"] | {"head_depth": 4})
    assert analytic.jgj79(case, 250).values["settlement"] == approx(0.0516, abs=5e-5)
    assert "dug away" in case.estimates()[0]
    with pytest.raises(cases.InputError, match="layers: stop at 24 m, above the pile's tip at 25 m"):
        case.replace({"pile.head_depth": 13})
    with pytest.raises(cases.InputError, match=r"layers\[0\]\.modulus: is missing"):
        case.replace({"pile.head_depth": 3})


def lateral_site(above, fill):
    """Ground with `above` metres more clay, under a `fill`. Strength, p-y curves and movement vary with depth."""
    clay = {"law": "matlock-clay", "undrained_strength": [20 - 2 * above, 28], "strain": 0.01}
    curves = {"law": "table", "curves": [[4 + above + fill, 0.01, 90], [8 + above + fill, 0.01, 200]]}
    layers = [{"thickness": 4 + above, "unit_weight": 17, "lateral": clay}]
    layers += [{"thickness": 4, "unit_weight": 18, "lateral": curves}, {"thickness": 20} | SAND]
    moved = [[0, 0.02 + 0.002 * (above + fill)], [10 + above + fill, 0]]
    return LATERAL | {"layers": layers, "soil_movement": {"profile": moved}}


def axial_site(base, soil):
    lower = soil | {"thickness": 25, "modulus": 5e4}
    return lambda above, fill: base | {"layers": [soil | {"thickness": 5 + above}, lower]}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("site", "methods"),
    [
        (lateral_site, "zhu2013,fe-1d"),
        (axial_site(COMPOSITE, AXIAL), "qi2009,jgj79,fe-1d,fe-axisymmetric/substratum"),
        (axial_site(GROUP | {"group": {"positions": [[0, 0], [2, 0]]}}, GROUP["layers"][0]), None),
    ],
)
def test_a_buried_head_gives_what_the_borehole_cut_by_hand_gives(site, methods, tmp_path):
    by_hand = cases.from_dict(site(0, 0) | {"ground": {"water_table": 1, "rigid_base": 28}})
    data = site(2, 1.5) | {"ground": {"water_table": 4.5, "rigid_base": 31.5}}
    data["layers"] = [{"name": "fill", "thickness": 1.5}, *data["layers"]]
    buried = cases.from_dict(data | {"pile": data["pile"] | {"head_depth": 3.5}})
    ours, theirs = (comparisons.compare(case, methods) for case in (buried, by_hand))
    assert ours.verified
    assert ours.results.keys() == theirs.results.keys()
    for method, (result,) in ours.results.items():
        for name, value in theirs.results[method][0].values.items():
            assert (
                result.values[name] is None if value is None else np.allclose(result.values[name], value, 1e-6, 1e-12)
            )
    assert "below the head" in (ours.write(tmp_path).parent / "figures/section.svg").read_text(encoding="utf-8")


def test_a_head_cannot_be_both_above_and_below_the_ground():
    with pytest.raises(cases.InputError, match=r"pile\.head_depth: .* give one of them"):
        cases.from_dict(LATERAL).replace({"pile.head_depth": 2, "pile.free_length": 1})


def test_water_above_the_ground_only_submerges_it():
    case = cases.from_dict(LATERAL | {"layers": [{"thickness": 40} | SAND], "ground": {"water_table": "-8 m"}})
    assert bending(case) == (3.67, 162.9)
    assert "8 m above the ground" in case.estimates()[0]
    assert bending(case.replace({"layers[0].effective_unit_weight": 19 - 9.81, "ground": {}})) == (3.67, 162.9)


def test_a_pinned_head_that_takes_the_load_names_the_free_one():
    assert 'write fixity = "free"' in said(cases.from_dict(LATERAL).replace({"head.fixity": "pinned"}))


def test_one_wrong_unit_in_many_layers_is_one_warning():
    (warning,) = read(COMPOSITE, "h,E\n" + "".join(f"1,{8 + index}\n" for index in range(30))).warnings()
    assert warning.startswith("layers[0].modulus: 8 kPa is outside")
    assert warning.endswith("layers[6] and 23 more.")


@pytest.mark.parametrize(
    ("layer", "advice"),
    [
        ({"name": "peat", "modulus": 467}, None),
        ({"name": "Unit 3", "modulus": 250, "unit_weight": 10.7}, None),
        ({"name": "rock", "modulus": 7.25e6}, None),
        ({"name": "Weathered SANDSTONE", "modulus": 2e7, "cohesion": 9e3}, None),
        ({"modulus": 4e7, "unit_weight": 26}, None),
        ({"modulus": 467}, "is usual only in peat"),
        ({"name": "very soft organic clay", "modulus": 467, "unit_weight": 15}, "is usual only in peat"),
        ({"name": "clay with rock fragments", "modulus": 2e7}, "is usual only in rock"),
        ({"name": "dense gravel", "modulus": 200}, 'Did you mean "200 MPa"'),
        ({"name": "mudstone", "modulus": 300}, 'Did you mean "300 MPa"'),
        ({"name": "stiff clay", "modulus": 2e7}, 'Did you mean "2e+07 Pa"'),
        ({"name": "peat", "modulus": 0.5}, "Did you mean"),
    ],
)
def test_real_peat_and_rock_are_not_taken_for_a_wrong_unit(layer, advice):
    warnings = cases.from_dict(COMPOSITE | {"layers": [{"thickness": 40} | layer]}).warnings()
    assert [advice in warning for warning in warnings] == [True] * bool(advice)
