"""A heading is read for what it says. A column that is left out and might matter is never passed over in silence."""

import pytest
from pytest import approx

import analytic
import cases
from cases.reading.tables.columns import Column, Headings
from cases.schema.measures import UNIT_WEIGHT
from tests.inputs.sites import COMPOSITE, GROUP, LATERAL, POWER, bending, read, refusal, said

CLAY = {"file": "t", "lateral": {"law": "matlock-clay", "strain": 0.02, "undrained_strength": 60}}
TEST, SURVEY = {"load_test": {"curve": "t"}}, {"head": {}, "soil_movement": {"profile": "t"}}
PLAN = {"group": {"positions": "t"}}


@pytest.mark.parametrize(
    "heading", ["su (kPa)", "cu [kPa]", "Undrained shear strength", "Undrained shear strength, su (kPa)", "Mean su/kPa"]
)
def test_undrained_strength(heading):
    table = f'Layer,Top (m),Bottom (m),γ (kN/m3),"{heading}"\nSoft clay,0,6,17,12\nFirm clay,6,30,18,'
    assert bending(read(LATERAL, table, layers=CLAY)) == (14.40, 281.3)


def test_each_row_takes_the_law_that_its_cells_complete():
    table = (
        "Layer,Top (m),Bottom (m),γ (kN/m3),φ (deg),su (kPa),ε50,k (MN/m3)\nClay,0,6,17,,25,0.02,\nSand,6,30,20,35,,,20"
    )
    assert bending(case := read(LATERAL, table)) == (7.94, 211.8)
    assert case.warnings() == []
    assert "the matlock-clay law needs strain too" in refusal(LATERAL, table.replace("ε50", "Ip"))


@pytest.mark.parametrize(
    "heading", ["γ'", "γ′", "gamma’", "Unit weight γ'", "Effective unit weight", "Submerged unit weight", "浮重度γ'"]
)
def test_an_effective_weight_loses_no_water(heading):
    table = f"Top (m),Bottom (m),{heading} (kN/m3),φ' (deg),Subgrade modulus (MN/m3)\n0,6,10.5,32,16\n6,30,11,36,30"
    assert bending(read(LATERAL, table, ground={"water_table": 0})) == (3.63, 162.9)


def test_a_table_that_takes_only_a_total_weight_does_not_know_an_effective_one():
    assert Headings([Column("unit_weight", UNIT_WEIGHT)]).match("γ'") is None


def test_weights_in_two_ways():
    layers = {"file": "t", "lateral": POWER, "unit_weight": 17}
    case = read(LATERAL, "h,γ,γ'\n5,19,9\n5,,10\n5,,", layers=layers)
    assert [(x.unit_weight, x.effective_unit_weight) for x in case.layers] == [(19, None), (None, 10), (17, None)]
    assert """column "γ'" is left out in row 2""" in said(case)
    light = read(LATERAL, "h,γ\n20,10.5", layers=layers, ground={"water_table": 0})
    assert "call it effective_unit_weight" in said(light)


@pytest.mark.parametrize(
    "table",
    [
        "土层,层厚h(m),重度γ(kN/m³),压缩模量Es(MPa)\n黏土,5,18.5,6\n粉土,7,19,10\n细砂,8,20,25",
        "地层名称,层底埋深/m,孔隙比e,压缩模量Es1-2/MPa\n黏土,5,0.9,6\n粉土,12,0.7,10\n细砂,20,0.6,25",
        "h_m,Eoed_kN_m2\n5,6000\n7,10000\n8,25000",
        "Thickness (m),e0,Constrained modulus Es (MPa)\n5,0.9,6\n7,0.75,10\n8,0.6,25",
        "Depth to base (m bgl),e (-),Eoed (t/m2)\n5,2.9,611.8\n12,0.75,1019.7\n20,0.6,2549.3",
        'h (m),Eoed (kPa)\n5.0,"6,000"\n7,"10,000"\n8,"25,000"',
        'h (m),Eoed (kPa),w (%)\n5,"6,000",31.5\n7,"10,000",28\n8,"25,000",19',
        "h (m);Eoed (kPa)\n5,0;6.000\n7;10.000\n8;25.000",
    ],
)
def test_a_borehole_table_gives_the_codes_settlement(table):
    assert analytic.jgj79(read(COMPOSITE, table), 250).values["settlement"] == approx(0.0516, abs=5e-5)


def test_a_void_ratio_is_no_modulus():
    message = refusal(COMPOSITE, "Layer,Thickness (m),e0,Es (MPa)\nClay,5,0.9,6\nSilt,17,0.75,10")
    assert "Es may be either modulus" in message
    assert 'column "e0" is left out. It is taken for a void ratio' in message
    assert read(COMPOSITE, "h,e,E (MPa)\n20,0.9,8").layers[0].modulus == 8000
    assert read(COMPOSITE, "h,E0\n20,8000").layers[0].modulus == 8000


@pytest.mark.parametrize(
    ("heading", "scale"),
    [
        ("Position X,Position Y", 1),
        ("Easting (m),Northing (m)", 1),
        ("E (m),N (m)", 1),
        ("X (in.),Y (in.)", 0.0254),
        ("X coord (ft.),Y coord (ft.)", 0.3048),
    ],
)
def test_positions(heading, scale):
    case = read(GROUP, f"{heading}\n0,0\n30,40", **PLAN)
    assert case.group.positions[1] == approx((30 * scale, 40 * scale))


@pytest.mark.parametrize(
    "table",
    [
        "Load (kN),Settlement (mm),Cumulative settlement (mm)\n400,1.5,1.5\n800,2.1,3.6\n1200,3.4,7",
        "荷载Q(kN),本级沉降(mm),累计沉降量(mm)\n400,1.5,1.5\n800,2.1,3.6\n1200,3.4,7",
        "Load (kN),Total load (kN),Average settlement (mm)\n400,400,1.5\n400,800,3.6\n400,1200,7",
        "Applied load (tonnes),Average settlement (in.)\n40.789,0.059055\n81.577,0.14173\n122.366,0.27559",
    ],
)
def test_a_load_test_is_read_in_totals(table):
    assert sum(read(GROUP, table, **TEST).load_test.curve, ()) == approx((400, 0.0015, 800, 0.0036, 1200, 0.007), 1e-4)


def test_an_inclinometer_is_read_in_totals():
    rows = "0.5,8,30\n3,18,22\n6,4,4\n12,0,0"
    case = read(LATERAL, f"Depth (m),Displacement (mm),Cumulative displacement (mm)\n{rows}", **SURVEY)
    assert bending(case) == (29.99, 385.7)
    assert 'column "Displacement (mm)" is left out. It rivals "Cumulative displacement (mm)"' in said(case)
    assert "running sum" in refusal(LATERAL, f"Depth (m),Displacement (mm),Summe\n{rows}", **SURVEY)
    for separator in ",;\t":
        table = "Depth (m),Cumulative displacement (mm)\n0.5,30\n3,22\n6,4\n12,0".replace(",", separator)
        alone = read(LATERAL, table, **SURVEY)
        assert (bending(alone), alone.warnings()) == ((29.99, 385.7), [])


@pytest.mark.parametrize(
    ("heading", "doubt"),
    [
        ("Dry unit weight (kN/m3)", 'It rivals "γ"'),
        ("γd", 'It rivals "γ"'),
        ("Critical state friction angle (deg)", "It looks like friction_angle"),
        ("Kohäsion (kPa)", "Its unit would suit"),
        ("Wichte kN/m3", "Its unit would suit"),
        ("su1", "It looks like lateral.undrained_strength"),
        ("Strength", "It looks like lateral.undrained_strength"),
        ("Eu", "It looks like modulus"),
        ("k", "If it is lateral.subgrade_modulus in kN/m^3"),
        ("k (m/s)", "its unit does not fit"),
        ("su (kPa)", "the power law has no use for it"),
        ("SPT N", None),
        ("Water content (%)", None),
        ("Cc", None),
    ],
)
def test_a_column_that_is_left_out_is_judged(heading, doubt):
    (warning,) = read(LATERAL, f"h,γ,m,{heading}\n20,18,6000,15").warnings()
    assert warning == f"t: these columns are not used: {heading}." if doubt is None else doubt in warning
    assert heading in warning


def test_a_bad_cell_matters_only_where_its_law_is_used():
    table = "h,γ,su (kPa)\n20,18,25-40"
    assert read(LATERAL, table, layers={"file": "t", "lateral": POWER}).layers[0].lateral.m == 6000
    assert 'row 2, column "su (kPa)"' in refusal(LATERAL, table, layers=CLAY)


def test_two_likely_headings_are_not_chosen_between():
    message = refusal(GROUP, "Load,Head settlement (mm),Mean settlement (mm)\n400,1,2", **TEST)
    assert "may both be settlement" in message


@pytest.mark.parametrize(
    ("table", "inputs"),
    [
        ("h,γ,Bettung,Ip\n20,18,6,30", {}),
        ("h,m,Bettung,Ip\n2,6000,6,30", {}),
        ("h,m,Bettung,Ip\n20,soft,6,30", {}),
        ("Bettung,Ip\n6,30", {}),
        ("depth,Bettung,Ip\n1,6,30", SURVEY),
        ("load,Bettung,Ip\n1,6,30", {"observations": [{"file": "t"}]}),
    ],
)
def test_every_refusal_lists_the_columns_that_were_not_recognised(table, inputs):
    assert "t: these columns were not recognised: Bettung, Ip." in refusal(LATERAL, table, **inputs)


def test_a_wider_heading_lends_its_unit():
    case = read(LATERAL, ",Depth (ft),,\nSoil,From,To,m\nClay,0,100,6000")
    assert case.layers[0].thickness == approx(30.48)
    assert 'column "To" was read in ft' in said(case)
    titled = read(GROUP, "Pile coordinates (ft)\nx,y\n0,0\n9,0", **PLAN)
    assert (titled.group.positions[1], "as the title says" in said(titled)) == ((9, 0), True)


def test_a_pile_schedule_is_not_solved_as_equal_vertical_piles_in_silence():
    table = "Pile,X (m),Y (m),Diameter (mm),Length (m),Rake\nP1,0,0,500,8,0\nP2,3,0,900,10,1:4"
    assert 'column "Rake": gives a rake of 1:4, but no direction' in refusal(GROUP, table, **PLAN)
    case = read(GROUP, table.replace("1:4", "vertical"), **PLAN)
    assert (case.group.diameters, case.group.lengths) == ((0.5, 0.9), (8, 10))
    toes = read(GROUP, "x,y,Toe level (m)\n0,0,-8\n3,0,-10", **PLAN)
    assert "The piles differ in it. If it is each pile's length, write positions" in said(toes)


def test_a_cohesion_does_not_pass_for_the_undrained_strength():
    assert "layers[0].cohesion: is not used" in said(read(LATERAL, "h,γ,c (kPa)\n20,17,12", layers=CLAY))


def test_a_rival_with_another_dimension_yields():
    case = read(GROUP, "Load (%),Load (kN),Settlement_mm\n25,400,1", **TEST)
    assert case.load_test.curve == ((400, 0.001),)


def test_tons_are_ambiguous():
    assert "metric, short or long" in refusal(GROUP, "Load (tons),Settlement (mm)\n40,2", **TEST)


def test_warnings_outlive_a_change_and_reach_a_case_built_in_python(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "t.csv").write_text("Base,m,su\n26.5,2000,9\n12,30000,9", encoding="utf-8")
    case = cases.LateralPile(**LATERAL | {"layers": "t.csv", "ground": {"level": 32}})
    assert 'column "su" is left out' in said(case.replace({"head.shear": 50}))
    assert case.replace({"layers": LATERAL["layers"]}).warnings() == []
