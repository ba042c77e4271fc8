"""The load tables of structural programs. Each is made here from known pile loads, by M = r × F."""

import numpy as np
import pytest
from pytest import approx

import analytic
from tests.inputs.sites import GROUP, read, refusal, said, sheet

PILES = np.array([[10.0, 5.0], [13.0, 5.0], [10.0, 7.4]])
CAP = {key: value for key, value in GROUP.items() if key != "loads"} | {"group": {"positions": PILES.tolist()}}
CENTROID = PILES.mean(axis=0)
SHARES, PUSH, TWIST = np.array([300.0, 500.0, 700.0]), np.array([40.0, -25.0]), 60.0
FROM_Z_UP = {"z-up": np.eye(3), "y-up": np.array([[1, 0, 0], [0, 0, 1], [0, -1, 0]])}


def components(axes="z-up", about=CENTROID, reactions=False):
    """The six components that load the piles with SHARES, push their centroid, and twist it from x toward y."""
    down = np.array([0, 0, 1.0 if axes == "z-down" else -1.0])
    forces = [*(share * down for share in SHARES), np.array([*PUSH, 0])]
    arms = [np.array([*(point - about), 0]) for point in (*PILES, CENTROID)]
    moment = sum(map(np.cross, arms, forces)) + np.array([0, 0, TWIST])
    turn = FROM_Z_UP.get(axes, np.eye(3))
    return (-1 if reactions else 1) * np.concatenate([turn @ sum(forces), turn @ moment])


def cells(values, separator=","):
    return separator.join(f"{value:.6f}" for value in values)


def loaded(content, **keys):
    return read(CAP, content, load_cases={"file": "t", **keys})


def assert_right(case, number=0):
    row = case.load_cases[number]
    assert analytic.hybrid(case, case.loads[number]).values["pile_loads"] == approx(SHARES, rel=1e-4)
    assert (row.force_x, row.force_y, row.torsion) == approx((*PUSH, TWIST), rel=1e-4)
    assert case.origin.alarms() == []


@pytest.mark.parametrize("axes", ["z-up", "z-down", "y-up"])
@pytest.mark.parametrize("reactions", [False, True])
@pytest.mark.parametrize("origin", [None, [2.0, -1.0]])
def test_any_axes_sense_and_origin_give_the_same_piles(axes, reactions, origin):
    row = components(axes, CENTROID if origin is None else np.array(origin), reactions)
    keys = {"axes": axes, "reactions": reactions} | ({"origin": origin} if origin else {})
    assert_right(loaded(f"Fx,Fy,Fz,Mx,My,Mz\n{cells(row)}", **keys))


UP, Y_UP = components(reactions=True), components("y-up", reactions=True)
KIP_FEET = np.repeat([4.4482216, 4.4482216 * 0.3048], 3)
EXPORTS = {
    "ETABS": (
        "TABLE:  Joint Reactions\nStory,Label,Unique Name,Output Case,Case Type,Step Type,FX,FY,FZ,MX,MY,MZ\n"
        f",,,,,,kN,kN,kN,kN-m,kN-m,kN-m\nBase,4,17,ULS,Combination,,{cells(UP)}\nBase,5,18,ULS,Combination,,1,1,9,0,0,0",
        {"axes": "z-up", "where": {"Label": 4}},
    ),
    "older ETABS": (f"Story\tPoint\tLoad\tFX\tFY\tFZ\tMX\tMY\tMZ\nBASE\t4\tULS\t{cells(UP, chr(9))}", {"axes": "z-up"}),
    "SAP2000": (
        "TABLE:  Joint Reactions\nJoint,OutputCase,CaseType,F1,F2,F3,M1,M2,M3\n"
        f"Text,Text,Text,Kip,Kip,Kip,Kip-ft,Kip-ft,Kip-ft\n7,ULS,LinStatic,{cells(UP / KIP_FEET)}",
        {"axes": "z-up"},
    ),
    "SAFE": (
        "Node,Point,OutputCase,CaseType,Fx,Fy,Fz,Mx,My,Mz\nText,Text,Text,Text,N,N,N,N-mm,N-mm,N-mm\n"
        f"7,7,ULS,Combination,{cells(UP * np.repeat([1e3, 1e6], 3))}",
        {"axes": "z-up"},
    ),
    "STAAD's output": (
        "SUPPORT REACTIONS -UNIT KIP  FEET    STRUCTURE TYPE = SPACE\n"
        f"JOINT,LOAD,FORCE-X,FORCE-Y,FORCE-Z,MOM-X,MOM-Y,MOM Z\n4,ULS,{cells(Y_UP / KIP_FEET)}",
        {"axes": "y-up"},
    ),
    "STAAD's grid": (
        ",,Horizontal,Vertical,Horizontal,Moment,,\nNode,L/C,Fx kN,Fy kN,Fz kN,Mx kNm,My kNm,Mz kNm\n"
        f"3,ULS,1,9,1,0,0,0\n,SLS,1,7,1,0,0,0\n7,ULS,{cells(Y_UP)}",
        {"axes": "y-up", "where": {"Node": "7"}},
    ),
    "Robot": (
        "Node/Case;FX (kN);FY (kN);FZ (kN);MX (kNm);MY (kNm);MZ (kNm)\n"
        f"7/ ULS;{cells(UP, ';').replace('.', ',')}\nSum of val.;{cells(UP, ';').replace('.', ',')}",
        {"axes": "z-up"},
    ),
    "SOFiSTiK": (
        "LC;NR;PX [kN];PY [kN];PZ [kN];MX [kNm];MY [kNm];MZ [kNm]\n"
        f"ULS;1001;{cells(components('z-down', reactions=True), ';')}",
        {"axes": "z-down"},
    ),
}


@pytest.mark.parametrize("program", EXPORTS)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_programs_export_is_read_as_it_was_saved(program, encoding):
    text, keys = EXPORTS[program]
    case = loaded(text.encode(encoding), reactions=True, **keys)
    assert [row.name for row in case.load_cases] == ["ULS"]
    assert_right(case)


@pytest.mark.parametrize("program", EXPORTS)
def test_without_its_axes_no_export_passes_in_silence(program):
    text, keys = EXPORTS[program]
    entry = {"file": "t"} | {name: value for name, value in keys.items() if name != "axes"}
    try:
        told = read(CAP, text, load_cases=entry).origin.alarms()
    except ValueError as error:
        told = [str(error)]
    assert 'axes = "' in " ".join(told)


def test_brackets_make_a_number_negative():
    row = ",".join(f"({-value:.4f})" if value < 0 else f"{value:.4f}" for value in components())
    assert_right(loaded(f"FX,FY,FZ,MX,MY,MZ\n{row}", axes="z-up"))


def supports(axes):
    """A column over each pile, in two load cases, with the pushes and the twist on the first."""
    alone = components(axes, PILES[0], reactions=True)
    turn, up = FROM_Z_UP[axes], np.array([0, 0, 1.0])
    rest = [np.concatenate([turn @ up * share, np.zeros(3)]) for share in SHARES[1:]]
    arms = [turn @ np.array([*(point - PILES[0]), 0]) for point in PILES[1:]]
    first = alone - sum(
        np.concatenate([each[:3], np.cross(arm, each[:3])]) for each, arm in zip(rest, arms, strict=True)
    )
    return "Joint,Case,X,Y,Z,FX,FY,FZ,MX,MY,MZ\n" + "\n".join(
        f"{joint},{name},{cells(turn @ np.array([*point, 0]))},{cells(factor * row)}"
        for joint, (point, row) in enumerate(zip(PILES, [first, *rest], strict=True))
        for name, factor in (("half", 0.5), ("whole", 1))
    )


@pytest.mark.parametrize("axes", ["z-up", "y-up"])
def test_several_supports_are_summed_with_their_coordinates(axes):
    case = loaded(supports(axes), axes=axes, reactions=True)
    assert [(row.name, row.load) for row in case.load_cases] == [("half", 750), ("whole", 1500)]
    assert_right(case, 1)


def test_several_supports_without_coordinates_need_where():
    text = "Joint,Case,FX,FY,FZ\n7,A,0,0,900\n8,A,0,0,600"
    assert 'where = { Joint = "7" }' in refusal(CAP, text, load_cases={"file": "t", "axes": "z-up", "reactions": True})
    assert loaded(text, axes="z-up", reactions=True, where={"Joint": 8}).load_cases[0].load == 600


@pytest.mark.parametrize(
    ("keys", "told"),
    [
        ({"axes": "z-up"}, "write reactions = true"),
        ({"axes": "y-up", "reactions": True}, '"FZ" seems to be the vertical'),
    ],
)
def test_axes_that_the_numbers_belie_get_a_red_line(keys, told):
    assert told in loaded("FX,FY,FZ\n3,2,900", **keys).origin.alarms()[0]


def test_columns_take_a_heading_with_its_sign():
    case = loaded("LC,FY,Lean\nA,-900,12", columns={"load": "-FY", "moment_y": "Lean"})
    assert (case.load_cases[0].load, case.load_cases[0].moment_y, case.origin.alarms()) == (900, 12, [])


def test_a_range_picks_one_of_two_tables_on_a_sheet():
    book = sheet(["SLS"], ["Case", "N"], ["A", 700], [], ["ULS"], ["Case", "N"], ["B", 950], ["C", 990])
    assert [row.load for row in loaded(book, range="A6:B8").load_cases] == [950, 990]


def test_a_plain_table_needs_no_axes():
    assert said(loaded("name,load,moment_x,moment_y\nA,900,10,20")).count("axes") == 0


@pytest.mark.parametrize(
    ("keys", "told"),
    [
        ({"axes": "up"}, 'axes: "up" is not a choice'),
        ({"reactions": True}, "axes: is missing"),
        ({"axes": "z-up", "origin": [1]}, "origin"),
        ({"axis": "z-up"}, "axes"),
        ({"columns": {"lod": "FZ"}}, "load"),
        ({"columns": {"load": "FQ"}}, 'choose from "Joint"'),
        ({"where": {"Joint": 9}}, 'choose from "7"'),
        ({"where": "7"}, "where: must give"),
        ({"range": "H4:B2"}, "from the top left"),
    ],
)
def test_a_bad_key_is_named_with_its_mend(keys, told):
    assert told in refusal(CAP, "Joint,FX,FY,FZ\n7,3,2,900", load_cases={"file": "t", **keys})


def test_a_sum_survives_a_blank_coordinate_and_a_name_in_capitals_but_not_a_lost_row():
    head, half, whole, *rest = supports("z-up").split("\n")
    blank = ",".join(cell if place not in (2, 3) else "" for place, cell in enumerate(whole.upper().split(",")))
    assert_right(loaded("\n".join([head, blank, half, *rest]), axes="z-up", reactions=True))
    assert "has no row for 0" in loaded("\n".join([head, whole, *rest]), axes="z-up", reactions=True).origin.alarms()[0]


def test_a_unit_split_by_a_space_is_not_taken_for_newtons():
    assert loaded("Fx K N,Fz K N\n1,-900", axes="z-up").load_cases[0].load == 900


def test_a_lone_support_off_the_centroid_asks_for_the_origin():
    text = f"Case,FX,FY,FZ,MX,MY,MZ,X,Y\nA,{cells(components(about=np.zeros(2)))},0,0"
    assert "write origin = [0.0, 0.0]" in loaded(text, axes="z-up").origin.alarms()[0]
    assert_right(loaded(text, axes="z-up", origin=[0, 0]))


def test_a_ton_must_be_stated():
    text, entry = "F3,M1\nTon,Ton-m\n-90,0", {"file": "t", "axes": "z-up"}
    assert 'columns = { fz = "F3 (tf)" }' in refusal(CAP, text, load_cases=entry)
    stated = loaded(text, axes="z-up", columns={"fz": "F3 (tf)", "mx": "M1 (tf-m)"})
    assert stated.load_cases[0].load == approx(90 * 9.80665)
