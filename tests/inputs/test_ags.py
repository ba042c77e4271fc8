"""Layers from AGS files, and inputs by stratum."""

import pytest
from pytest import approx

from tests.inputs.sites import GROUP, LATERAL, POWER, bending, read, refusal, said


def group(name, headings, units, *rows):
    lines = [["GROUP", name], ["HEADING", *headings.split()], ["UNIT", *units], *(["DATA", *row] for row in rows)]
    return "".join(",".join(f'"{cell}"' for cell in line) + "\r\n" for line in lines) + "\r\n"


GEOL = group(
    "GEOL",
    "LOCA_ID GEOL_TOP GEOL_BASE GEOL_DESC GEOL_GEOL",
    ["", "m", "m", "", ""],
    ["BH1", "0.00", "6.00", "Soft sandy CLAY, with pockets of sand", "ALV"],
    ["BH1", "6.00", "30.00", "Dense SAND", "RTD"],
    ["BH2", "0.00", "25.00", "Stiff CLAY", "LC"],
)
SITE = (
    group("PROJ", "PROJ_ID", [""], ["1"])
    + group("LOCA", "LOCA_ID LOCA_GL", ["", "m"], ["BH1", "32.00"], ["BH2", "30.00"])
    + GEOL
    + group(
        "LDEN",
        "LOCA_ID SAMP_TOP SPEC_DPTH LDEN_BDEN",
        ["", "m", "m", "Mg/m3"],
        ["BH1", "1.00", "", "1.70"],
        ["BH1", "3.00", "3.10", "1.80"],
        ["BH1", "5.80", "6.00", "2.00"],
        ["BH2", "2.00", "2.00", "2.20"],
    )
    + group(
        "TRIT",
        "LOCA_ID SAMP_TOP TRIT_CU",
        ["", "m", "kPa"],
        *(["BH1", z, su] for z, su in (("2", "20"), ("4", "30"), ("5", ">200"))),
        ["BH2", "3", "150"],
    )
    + group("LVAN", "LOCA_ID SAMP_TOP LVAN_VNPK", ["", "m", "kPa"], ["BH1", "2", "90"])
    + group("SHBG", "LOCA_ID SAMP_TOP SHBG_PCOH SHBG_PHI", ["", "m", "kPa", "deg"], ["BH1", "9", "0", "35"])
    + group("WSTG", "LOCA_ID WSTG_DPTH", ["", "m"], ["BH1", "2.50"])
    + group("ISPT", "LOCA_ID ISPT_TOP ISPT_NVAL", ["", "m", ""], ["BH1", "8", "35"])
)
STRATA = {"clay": {"lateral": {"strain": 0.02}}, "RTD": {"lateral": {"subgrade_modulus": "20 MN/m3"}}}
BH1 = {"file": "t", "borehole": "BH1"}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_geol_gives_the_layers(encoding):
    case = read(LATERAL, GEOL.encode(encoding), layers=BH1 | {"lateral": POWER})
    assert [(layer.name[:10], layer.thickness) for layer in case.layers] == [("Soft sandy", 6), ("Dense SAND", 24)]
    assert (bending(case), case.warnings()) == ((7.32, 202.9), [])


def test_the_laboratory_gives_weight_and_strength():
    case = read(LATERAL, SITE, layers=BH1 | {"strata": STRATA}, ground={"level": 31})
    clay, sand = case.layers
    assert (clay.unit_weight, sand.unit_weight) == approx((1.75 * 9.80665, 2 * 9.80665))
    assert (clay.lateral.law, clay.lateral.undrained_strength, clay.friction_angle) == ("matlock-clay", (25,), None)
    assert (sand.lateral.law, sand.friction_angle, sand.cohesion) == ("api-sand", 35, 0)
    for words in (
        "plain mean",
        ">200",
        '"LVAN_VNPK" is left out',
        "struck at 2.50",
        "ISPT",
        "level 32 m",
    ):
        assert words in said(case)
    assert "TRIT_CU, 2 tests, 20 to 30" in case.origin.tables["t", "layers"].units["lateral.undrained_strength"]


def test_a_stratum_overrides_the_file_and_says_so():
    strata = STRATA | {"ALV": {"effective_unit_weight": 7, "lateral": POWER}, "Peat": {"unit_weight": 11}}
    case = read(LATERAL, SITE, layers=BH1 | {"strata": strata})
    clay = case.layers[0]
    assert (clay.unit_weight, clay.effective_unit_weight, clay.lateral.law) == (None, 7, "power")
    assert 'the stratum "ALV" gives it instead' in said(case)
    assert 'no layer belongs to the strata "clay", "Peat"' in said(case)


def test_strata_serve_any_table_and_any_problem():
    shaft = {"law": "hyperbolic", "limit_stress": 30}
    layers = {"file": "t", "shaft": shaft, "strata": {"CLAY": {"modulus": 8e3}, "sand": {"modulus": 5e4}}}
    for content, more in (SITE, BH1), ("name,h\nSoft clay,6\nSand,24", {}):
        assert [layer.modulus for layer in read(GROUP, content, layers=layers | more).layers] == [8e3, 5e4]
    assert "fits the strata CLAY, sand" in refusal(GROUP, "name,h\nclay and sand,30", layers=layers)


@pytest.mark.parametrize(
    ("content", "layers", "message"),
    [
        (SITE, {"file": "t"}, "names the boreholes BH1, BH2"),
        (SITE, BH1, "the matlock-clay law needs strain too"),
        (SITE, BH1 | {"strata": {"clay": 3}}, "strata: must give a table for each name"),
        (SITE, BH1 | {"strata": {"clay": {"lateral": 3}}}, "must be a table"),
        (SITE.replace('"BH1","6.00"', '"BH1","6.50"'), BH1, 'column "GEOL_TOP": 6.5 m leaves a gap'),
        (SITE.replace('"30.00","Dense', '"","Dense'), BH1, 'column "GEOL_BASE"'),
        (SITE.replace(',"RTD"', ""), BH1, "has 4 cells for 5 headings"),
        (SITE.replace(GEOL, ""), BH1, "no rows in a GEOL group"),
        ('"**PROJ"\n"*PROJ_ID"\n"1"\n', BH1, "no rows in a GEOL group"),
    ],
)
def test_a_doubtful_file_is_refused_with_its_cause(content, layers, message):
    assert message in refusal(LATERAL, content, layers=layers)


ONE_CLAY = group("GEOL", "LOCA_ID GEOL_TOP GEOL_BASE GEOL_DESC", ["", "m", "m", ""], ["A", "0", "30", "Firm CLAY"])
SPECIMEN = "LOCA_ID SAMP_TOP SPEC_REF"


def clay(*groups, **keys):
    """The one layer, and the warnings. Its strength is 77 kPa unless a test gives one."""
    lateral = {"law": "matlock-clay", "strain": 0.01, "undrained_strength": 77}
    case = read(LATERAL, ONE_CLAY + "".join(groups), layers={"file": "t", "unit_weight": 19, "lateral": lateral} | keys)
    return case.layers[0], said(case)


def test_a_specimen_counts_once_however_many_stages_it_has():
    rows = ["A", "2", "1", "20"], ["A", "2.00", "1", "30"], ["A", "2", "1", "40"], ["A", "5", "1", "60"]
    assert clay(group("TRIT", f"{SPECIMEN} TRIT_CU", ["", "m", "", "kPa"], *rows))[0].lateral.undrained_strength == (
        45,
    )


def test_cohesion_and_friction_come_from_the_same_tests():
    units = ["", "m", "", "kPa", "deg"]
    triaxial = group("TREG", f"{SPECIMEN} TREG_COH TREG_PHI", units, ["A", "2", "1", "", "30"])
    layer, _ = clay(triaxial, group("SHBG", f"{SPECIMEN} SHBG_PCOH SHBG_PHI", units, ["A", "3", "1", "25", "18"]))
    assert (layer.friction_angle, layer.cohesion or 0) == (30, 0)


def test_a_strength_after_consolidation_is_read_only_on_request():
    tests = group("TRET", f"{SPECIMEN} TRET_CU", ["", "m", "", "kPa"], ["A", "2", "1", "200"])
    layer, told = clay(tests)
    assert layer.lateral.undrained_strength == (77,) and "after consolidation" in told
    assert clay(tests, columns={"undrained_strength": "TRET_CU"})[0].lateral.undrained_strength == (200,)


def test_the_site_is_offered_and_a_slope_is_told():
    told = clay(
        group("LOCA", "LOCA_ID LOCA_GL", ["", "m"], ["A", "12.5"]),
        group("HORN", "LOCA_ID HORN_TOP HORN_INCL", ["", "m", "deg"], ["A", "0", "60"]),
        group("WSTG", "LOCA_ID WSTG_DPTH", ["", "m"], ["A", "4.0"]),
        group("WSTD", "LOCA_ID WSTG_DPTH WSTD_POST", ["", "m", "m"], ["A", "4.0", "2.2"]),
    )[1]
    assert all(words in told for words in ("inclined at 60°", "ground.level = 12.5", "ground.water_table = 2.2"))


def test_a_faulty_row_that_is_not_needed_is_a_warning():
    assert "not read, in the group ISPT" in clay(group("ISPT", "LOCA_ID ISPT_TOP ISPT_NVAL", ["", "m", ""], ["A"]))[1]


AGS3 = """"**PROJ"
"*PROJ_ID"
"1"

"**GEOL"
"*HOLE_ID","*GEOL_TOP","*GEOL_BASE",
"*GEOL_DESC","*GEOL_GEOL"
"<UNITS>","m","m","",""
"BH1","0.00","6.00","Soft sandy","ALV"
"<CONT>","","","CLAY, with pockets of sand",""
"BH1","6.00","30.00","Dense SAND","RTD"

"**CLSS"
"*HOLE_ID","*SAMP_TOP","*CLSS_BDEN"
"<UNITS>","m","Mg/m3"
"BH1","1.00","1.75"
"BH1","6.00","2.00"

"**TRIX"
"*HOLE_ID","*SAMP_TOP","*TRIX_CU"
"<UNITS>","m","kN/m2"
"BH1","2.00","25"
"""


@pytest.mark.parametrize(
    "content",
    [
        AGS3,
        AGS3.encode("utf-16"),
        SITE.replace('"', "").replace("CLAY,", "CLAY").replace(",", ";").replace(".", ","),
        SITE.replace('","', "\t").replace('"', ""),
    ],
    ids=["AGS3", "AGS3 in UTF-16", "AGS4 saved by a spreadsheet with decimal commas", "AGS4 with tabs"],
)
def test_another_form_gives_the_same_layers(content):
    layers = BH1 | {"strata": STRATA, "friction_angle": 35}
    assert bending(read(LATERAL, content, layers=layers)) == bending(read(LATERAL, SITE, layers=layers))


@pytest.mark.parametrize(
    ("below", "warning"),
    [
        ([["BH1", "24", "60", "Stiff CLAY"]], "starts at 24 m, and was taken to start at the base above, 22 m"),
        ([["BH1", "22", "24"], ["BH1", "22", "60", "Stiff CLAY"]], "faulty, and below the pile's tip"),
        ([["BH1", "22", "60", "Stiff CLAY"], ["BH1", "23", "24", "SAND"]], "out of order, and below the pile's tip"),
    ],
)
def test_a_flaw_in_the_log_must_lie_below_the_longest_pile(below, warning):
    log = group("GEOL", "LOCA_ID GEOL_TOP GEOL_BASE GEOL_DESC", ["", "m", "m", ""], ["BH1", "0", "22", "CLAY"], *below)
    layers = BH1 | {key: GROUP["layers"][0][key] for key in ("modulus", "shaft")}
    pair = {"positions": [[0, 0], [3, 0]], "cap": "flexible"}
    assert warning in said(read(GROUP, log, layers=layers, group=pair | {"lengths": [20, 21]}))
    assert "the deepest tip is at 26 m" in refusal(GROUP, log, layers=layers, group=pair | {"lengths": [20, 26]})


def test_where_picks_the_rows_of_every_group():
    layers = {"file": "t", "strata": {"clay": STRATA["clay"]}}
    (clay,) = read(LATERAL, SITE, layers=layers | {"where": {"loca_id": "BH2"}}).layers
    assert (clay.thickness, clay.lateral.undrained_strength) == (25, (150,))
    assert 'choose from "BH1", "BH2"' in refusal(LATERAL, SITE, layers=layers | {"where": {"LOCA_ID": "BH3"}})
