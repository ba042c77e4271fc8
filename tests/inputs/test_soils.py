"""A layer's soil is the principal one of its description, and its stratum goes by that."""

import pytest

from cases.reading.layers.soils.description import describe
from tests.inputs.sites import LATERAL, read, refusal, said

DESCRIPTIONS = {
    "clay": [
        "Firm brown sandy gravelly CLAY. Sand is fine. Gravel is of flint.",
        "stiff grey clay with pockets of sand",
        "FIRM SILTY CLAY WITH BANDS OF SAND",
        "Stiff fissured CLAY with partings of SILT (LONDON CLAY FORMATION)",
        "Very stiff CLAY with chalk gravel and cobbles of sandstone",
        "Clay, sandy, some gravel",
        "Soft peaty CLAY",
        "粉质黏土夹粉砂",
    ],
    "silt": ["Very soft SILT. Sand is fine.", "Soft clayey sandy SILT (ALLUVIAL CLAY)", "soft silt with clay lenses"],
    "sand": [
        "Dense clayey SAND and GRAVEL",
        "BOULDER CLAY: dense silty SAND",
        "Loose SAND, becoming CLAY at base",
        "Medium dense SAND (weathered SANDSTONE)",
    ],
    "gravel": ["Dense sandy flint GRAVEL with a little clay", "Clay-bound GRAVEL"],
    "peat": ["Spongy black fibrous PEAT with lenses of clay", "Soft clayey PEAT"],
    "chalk": ["Structureless CHALK composed of sandy SILT and GRAVEL", "White CHALK recovered as silty gravel"],
    "made ground": [
        "MADE GROUND: Soft black CLAY with tile pieces",
        "Loose grey SAND with brick (MADE GROUND)",
        "Fill - firm clay",
        "Firm CLAY. [Made Ground]",
    ],
    "mudstone": ["Weak grey MUDSTONE. Discontinuities are infilled with clay."],
    "sandstone": ["Strong SANDSTONE with thin bands of clay"],
    None: ["No recovery", "Sand is fine to coarse.", "Void"],
}
STRATA = {name: {"lateral": {"m": number}} for number, name in enumerate(("clay", "sand", "rock", "fill"), 1)}


@pytest.mark.parametrize(("soil", "text"), [(soil, text) for soil, texts in DESCRIPTIONS.items() for text in texts])
def test_the_principal_soil(soil, text):
    assert next((each[0] for each in describe(text).soils), None) == soil


def taken(*names, strata=STRATA):
    rows = "".join(f'\n"{name}",20' for name in names)
    case = read(LATERAL, f"Soil,h{rows}", layers={"file": "t", "lateral": {"m": 99}, "strata": strata})
    return [layer.lateral.m for layer in case.layers], case


def test_silt_peat_and_chalk_take_no_other_soils_stratum():
    moduli, case = taken(
        *(DESCRIPTIONS[soil][0] for soil in ("silt", "peat", "chalk", "clay", "mudstone", "made ground"))
    )
    assert moduli == [99, 99, 99, 1, 3, 4]
    assert all(f"{soil} has no stratum" in said(case) for soil in ("silt", "peat", "chalk"))


def test_a_fuller_phrase_or_a_formation_goes_before_the_soil():
    strata = STRATA | {"soft clay": {"lateral": {"m": 5}}, "London Clay": {"lateral": {"m": 6}}}
    names = "Soft CLAY", "Stiff CLAY (London Clay)", "Firm CLAY", "Dense SAND with pockets of soft clay"
    assert taken(*names, strata=strata)[0] == [5, 6, 1, 2]


def test_a_mixture_of_unlike_soils_must_be_named():
    layers = {"file": "t", "strata": STRATA}
    assert 'add the stratum "Interbedded CLAY and SAND"' in refusal(
        LATERAL, "Soil,h\nInterbedded CLAY and SAND,20", layers=layers
    )
    assert "took the stratum" in taken("Interbedded SAND and PEAT")[1].origin.alarms()[0]
