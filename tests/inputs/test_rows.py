"""No row is reordered, dropped or repeated in silence."""

import json

import pytest
from openpyxl.styles import Font
from pytest import approx

import analytic
import comparisons
from cases.reading.tables import reader
from tests.inputs.sites import COMPOSITE, GROUP, LATERAL, bending, read, refusal, said, sheet

PLAN, SURFACE = {"group": {"positions": "t"}}, {"ground": {"level": 32}}
LEVELS = [
    "Base (m),m (MN/m4)\n26.5,2\n12,30",
    "Top,Bottom,m (MN/m4)\n32,26.5,2\n26.5,12,30",
    "Top,Thickness,m (MN/m4)\n32,5.5,2\n26.5,14.5,30",
    "Base level (m),m (MN/m4)\n26.5,2\n12,30",
    "Top (mOD),Base (m AOD),m (MN/m4)\n32,26.5,2\n26.5,12,30",
    "层底标高(m),m (MN/m4)\n26.5,2\n12,30",
]
HOLES = "Borehole,Soil,Thickness (m),m (MN/m4)\nBH1,Clay,4,3\n,Sand,6,10\nBH2,Clay,5,3\n,Sand,19,10"


@pytest.mark.parametrize("table", LEVELS)
def test_levels_need_the_surface(table):
    assert "ground.level" in refusal(LATERAL, table)
    assert bending(read(LATERAL, table, **SURFACE)) == (12.63, 293.8)


def test_levels_below_the_datum_and_depths_beside_a_level():
    assert bending(read(LATERAL, "Base,m (MN/m4)\n-3.5,2\n-18,30", ground={"level": 2})) == (12.63, 293.8)
    assert bending(read(LATERAL, "Base,m (MN/m4)\n5.5,2\n20,30", **SURFACE)) == (12.63, 293.8)
    both = "Base depth,Base level,m (MN/m4)\n5.5,26.5,2\n20,12,30"
    assert bending(read(LATERAL, both)) == (12.63, 293.8)
    assert "puts the surface at 32 m" in said(read(LATERAL, both, ground={"level": 30}))
    assert 'column "Base" was read as depths' in said(read(LATERAL, "Top level,Base,m\n32,20,2000", **SURFACE))
    assert "leaves a gap" in refusal(LATERAL, LEVELS[1], ground={"level": 33})


def test_other_tables_take_levels_too():
    survey = {"soil_movement": {"profile": "t"}, **SURFACE}
    case = read(LATERAL, "Elevation (m),u (mm)\n32,30\n20,0", **survey)
    assert case.soil_movement.rows == ((0, 0.03), (12, 0))
    assert "If it holds levels" in said(read(LATERAL, "z (m),u (mm)\n32,30\n20,0", **survey))
    buried = {"observations": [{"file": "t"}], "pile": LATERAL["pile"] | {"head_depth": 2}, **SURFACE}
    assert read(LATERAL, "Level,Moment\n30,0\n26,199", **buried).observations[0].depth == (0, 4)


def test_rows_out_of_order():
    case = read(LATERAL, "Top,Bottom,m (MN/m4)\n5.5,20,30\n0,5.5,2")
    assert bending(case) == (12.63, 293.8)
    assert "were sorted" in said(case)
    assert "row 4: starts again from above" in refusal(LATERAL, "Base,m\n4,3000\n10,9000\n5,3000\n24,9000")


def test_two_boreholes_are_not_stacked():
    assert "names the boreholes BH1, BH2" in refusal(LATERAL, HOLES)
    case = read(LATERAL, HOLES, layers={"file": "t", "borehole": "bh-2"})
    assert ([layer.thickness for layer in case.layers], case.warnings()) == ([5, 19], [])
    assert "stop at 10 m" in refusal(LATERAL, HOLES, layers={"file": "t", "borehole": "BH1"})
    assert "choose from BH1, BH2" in refusal(LATERAL, HOLES, layers={"file": "t", "borehole": "BH3"})
    assert "no column" in refusal(LATERAL, "h,m\n20,6000", layers={"file": "t", "borehole": "BH1"})


@pytest.mark.parametrize(
    ("table", "warning"),
    [
        (
            HOLES.replace("Borehole", "Sondage").replace("\n,S", "\nBH1,S", 1).replace("\n,S", "\nBH2,S"),
            "parts the rows",
        ),
        ("h,m\n4,3000\n6,9000\nh,m\n5,3000\n9,9000", "If another borehole or test starts there"),
        (",h,m\nBH1,,\n,10,3000\nBH2,,\n,9,9000", "rows 2, 4: were left out"),
        ("h,m\n20,3000\n#5,4000", "row 3: was left out as a comment"),
    ],
)
def test_rows_that_may_be_anothers_or_are_left_out_are_warned_of(table, warning):
    assert warning in said(read(LATERAL, table))


def test_a_sheet_for_each_borehole():
    def second(first):
        other = first.parent.create_sheet("BH2")
        for row in ["h", "m"], [30, 4000]:
            other.append(row)

    book = sheet(["h", "m", "γ"], [20, 6000, 18], change=second)
    assert "and not BH2" in said(read(LATERAL, book))
    assert read(LATERAL, book, layers={"file": "t", "borehole": "BH2"}).layers[0].thickness == 30


@pytest.mark.parametrize("error", ["#REF!", "#N/A", "#DIV/0!", "#NAME?", "#BEZUG!", "#####", "Err:502"])
@pytest.mark.parametrize("last", [False, True])
def test_a_failed_formula_is_no_comment(error, last):
    rows = [["x", "y"], [0, 0], [error, 0], *([] if last else [[3, 0]])]
    for content in sheet(*rows), "\n".join(",".join(map(str, row)) for row in rows):
        assert f'row 3, column "x": "{error}" is a spreadsheet\'s error' in refusal(GROUP, content, **PLAN)


def merge(*blocks):
    return lambda cells: [cells.merge_cells(block) for block in blocks]


def test_merged_rows_are_one_layer():
    group = GROUP | {
        "pile": {"diameter": 0.4, "length": 10, "modulus": "28 GPa"},
        "group": {"grid": {"rows": 3, "columns": 3, "spacing": 1.2}},
        "tip": {"limit_pressure": 400},
    }
    layers = {"file": "t", "shaft": {"law": "hyperbolic", "limit_stress": 30}}
    rows = ["name", "h", "E (MPa)", "sample"], ["clay", 4, 5, "S1"], [None, None, 7, "S2"], ["sand", 8, 30, "S3"]
    case = read(group, sheet(*rows, change=merge("A2:A3", "B2:B3", "C2:C3")), layers=layers)
    assert analytic.approximate_hybrid(case, 2000).values["settlement"] == approx(9.60e-3, abs=5e-6)
    assert "row 3: was left out as part of the row above" in said(case)
    assert "differs from row 2" in refusal(group, sheet(*rows, change=merge("B2:B3")), layers=layers)
    shared = read(group, sheet(["h", "E (MPa)"], [4, 5], [8, None], change=merge("B2:B3")), layers=layers)
    assert [(layer.thickness, layer.modulus) for layer in shared.layers] == [(4, 5000), (8, 5000)]


@pytest.mark.parametrize("heading", ["strain (%)", "ε50"])
@pytest.mark.parametrize(("value", "style"), [(0.02, "0.0%"), (2, '0.0"%"'), (2, r"0\%"), ("2%", "General")])
def test_a_percentage_is_divided_once(heading, value, style):
    rows = ["h", "γ", "su", heading], [30, 17, 30, value]
    book = sheet(*rows, change=lambda cells: setattr(cells["D2"], "number_format", style))
    tube = {"diameter": 1, "length": 30, "modulus": "210 GPa", "wall_thickness": 0.025}
    assert bending(read(LATERAL, book, pile=tube, head={"shear": 200}, ground={"water_table": 0}))[0] == 12.61


@pytest.mark.parametrize(
    ("change", "warning"),
    [
        (lambda cells: setattr(cells.row_dimensions[3], "hidden", True), "hidden or filtered out in row 3 was read"),
        (lambda cells: setattr(cells["A3"], "font", Font(strike=True)), "struck through in row 3 was read"),
        (lambda cells: setattr(cells.column_dimensions["B"], "hidden", True), 'column "y" is hidden'),
    ],
)
def test_what_the_sheet_does_not_show_is_warned_of(change, warning):
    case = read(GROUP, sheet(["x", "y"], [0, 0], [3, 0], [6, 0], change=change), **PLAN)
    assert case.group.count == 3
    assert warning in said(case)


@pytest.mark.slow
def test_too_many_piles_are_refused_before_any_row_is_converted(monkeypatch):
    monkeypatch.delattr(reader, "_convert")
    rows = [["x", "y"], *([index, 0] for index in range(20_200))]
    raft = COMPOSITE["raft"] | {"positions": "t"}
    for content in sheet(*rows), "\n".join(f"{x},{y}" for x, y in rows):
        assert "more rows than the limit of 20,000" in refusal(COMPOSITE, content, raft=raft)
    assert "more rows than the limit of 150,000" in refusal(GROUP, "x,y\n" + "1,0\n" * 150_200, **PLAN)


def test_the_report_shows_each_table_as_it_was_understood(tmp_path):
    case = read(LATERAL, "Base (ft),m (MN/m4),γ,SPT N\n# logged in rain\n60,6,18,12\nTotal,,,")
    page = comparisons.compare(case, "zhu2013").write(tmp_path).read_text(encoding="utf-8")
    for heading, meaning, unit in [
        ("Base (ft)", "bottom", "ft"),
        ("γ", "unit_weight", "kN/m^3, as none is given"),
        ("SPT N", "not used", ""),
        ("row 2", "left out as a comment", ""),
        ("row 4", "left out as a total or a remark", ""),
    ]:
        assert f"<td>{heading}</td><td>{meaning}</td><td>{unit}</td>" in page
    (table,) = json.loads((tmp_path / "results.json").read_bytes())["input_tables"]
    assert table["columns"][1] == {"heading": "m (MN/m4)", "meaning": "lateral.m", "unit": "MN/m4"}
