"""Rakes in a pile schedule. A rake points from the head toward the toe, and north is +y."""

import datetime
import re
import tomllib

import numpy as np
import pytest
from pytest import approx

import cases
from cases.reading.origin import Origin
from tests.inputs.sites import GROUP, read, refusal, said, sheet

TAN_14 = 0.249328


def plan(**columns):
    return {"group": {"positions": {"file": "t", "columns": columns} if columns else "t"}}


def schedule(headings, *rows):
    return "\n".join([f"x;y;{headings}", *(f"{-30 * pile};{7 * pile};{row}" for pile, row in enumerate(rows))])


def rakes(table, **columns):
    return read(GROUP, table, **plan(**columns)).group.slopes()


def refused(table, **columns):
    return refusal(GROUP, table, **plan(**columns))


def lines(message):
    """The `columns` of each line that a message says to write."""
    return [tomllib.loads(line)["columns"] for line in re.findall(r"columns = \{.*?\}", message)]


@pytest.mark.parametrize(
    ("heading", "cell", "slope"),
    [
        *(("Rake", cell, 0.25) for cell in ("1:4", "4:1", "1 in 4", "4V:1H", "1H : 4V", "1/4", "25%", "3:12", "1：4")),
        *(("Rake", cell, 0.25) for cell in ("01:04", "04:01:00", "1:04:00 AM", "¼")),
        *(("Batter", cell, TAN_14) for cell in ("14°", "14 deg", "14,0º", "76°")),
        *((heading, "4", 0.25) for heading in ("Rake (1 in N)", "Rake 1:x", "Batter (V:H)", "斜度 (n:1)", "Rake (1:)")),
        *((heading, "14", TAN_14) for heading in ("Inclination (°)", "rake_deg", "Rake angle from vertical [deg]")),
        ("Rake (H:V)", "0.25", 0.25),
        ("Rake 1:n (H:V)", "4", 0.25),
        ("Pile rake (%)", "90", 0.9),
        ("Rake", "1:2,5", 0.4),
        ("Rake", "1:1", 1),
    ],
)
def test_a_rake_as_it_is_written(heading, cell, slope):
    assert rakes(schedule(f"{heading};Bearing", f"{cell};90", ";")) == approx(np.array([[slope, 0], [0, 0]]), rel=1e-5)


@pytest.mark.parametrize(
    "cell", ["", "0", "0.0", "V", "Vertical", "-", "–", "90°", "90", "0:1", "1V:0H", "n/a", "直桩"]
)
def test_vertical_piles_have_no_rakes(cell):
    case = read(GROUP, schedule("Rake;Bearing", f"{cell};0", "0;180"), **plan())
    assert (case.group.rakes, case.origin.alarms()) == (None, [])


@pytest.mark.parametrize(
    ("heading", "cell", "toward"),
    [
        ("Bearing", "0", (0, 1)),
        ("Azimuth (°)", "30", (0.5, 0.866025)),
        ("Rake bearing", "270°", (-1, 0)),
        ("Bearing (deg from north)", "-90", (-1, 0)),
        ("Bearing", "S30°W", (-0.5, -0.866025)),
        ("Direction", "N", (0, 1)),
        ("Direction", "SSW", (-0.382683, -0.923880)),
        ("Rake direction", "South-east", (0.707107, -0.707107)),
        ("Direction", "+x", (1, 0)),
        ("Direction", "−Y", (0, -1)),
    ],
)
def test_a_direction_as_it_is_written(heading, cell, toward):
    case = read(GROUP, schedule(f"Rake;{heading}", f"1:5;{cell}", "V;-"), **plan())
    assert case.group.rakes[0] == approx(np.array(toward) / 5, rel=1e-5)
    assert not case.origin.warnings()


@pytest.mark.parametrize("heading", ["Angle", "Direction", "Rake angle", "方位角", "Azimuth from x"])
def test_an_open_heading_is_stated(heading):
    table = schedule(f"Rake;{heading}", "1:4;0", "1:4;90")
    compass, anticlockwise = lines(refused(table))
    assert rakes(table, **compass).tolist() == [[0, 0.25], [0.25, 0]]
    assert rakes(table, **anticlockwise).tolist() == [[0.25, 0], [0, 0.25]]
    assert rakes(table, **compass, rake="-Rake").tolist() == [[0, -0.25], [-0.25, 0]]
    assert rakes(table, direction=f"-{heading}").tolist() == [[0.25, 0], [0, -0.25]]


@pytest.mark.parametrize("headings", ["Rake;Bearing", "Rake (approx.);Bearing", "Rake x;Pile", "Rake (x);Rake (y)"])
def test_a_bare_number_is_stated(headings):
    table, stated = schedule(headings, "5;90"), {"rake": "Rake (approx.)"} if "approx" in headings else {}
    ratio, degrees = lines(refused(table, **stated))
    assert rakes(table, **ratio)[0] == approx([0.2, 0])
    assert rakes(table, **degrees)[0] == approx([0.0874887, 0])


@pytest.mark.parametrize("headings", ["Rake x;Rake y", "Batter X;Batter Y", "dx/dz;dy/dz", "X rake;Y rake"])
def test_a_signed_rake_along_each_axis(headings):
    table = schedule(headings, "-1:4;", "0,25;(0,1)", "0;+1 in 5")
    assert rakes(table).tolist() == [[-0.25, 0], [0.25, -0.1], [0, 0.2]]
    assert rakes(table, rake_y=-4).tolist() == [[-0.25, 0], [0.25, 0.1], [0, -0.2]]
    assert not rakes(table, rake=False).any()


def test_a_row_of_units_counts():
    table = "x,y,Rake x,Rake y\nm,m,%,deg\n0,0,0.5,-14"
    assert rakes(table)[0] == approx([0.005, -TAN_14], rel=1e-5)


@pytest.mark.parametrize("columns", [{}, {"rake": "Rake"}])
def test_a_workbook_is_read_as_it_is_shown(columns):
    def as_percent(page):
        page["C3"].number_format = "0%"

    rows = ["x", "y", "Rake", "Bearing"], [0, 0, datetime.time(1, 4), 90], [-3, 0, 0.2, 180]
    assert rakes(sheet(*rows, change=as_percent), **columns).tolist() == [[0.25, 0], [0, -0.2]]
    assert "is a date or a time" in refused(sheet(rows[0], [0, 0, datetime.date(2026, 1, 4), 90]), **columns)


@pytest.mark.parametrize(
    ("headings", "row", "words"),
    [
        ("Rake;Bearing", "4H:1V;0", 'row 3, column "Rake": "4H:1V" is flatter than 45°'),
        ("Rake (H:V);Bearing", "4:1;0", "flatter than 45°"),
        ("Rake (V:H);Bearing", "0.25;0", "flatter than 45°"),
        ("Rake (deg from horizontal);Bearing", "14;0", "flatter than 45°"),
        ("Rake;Bearing", "120%;0", "flatter than 45°"),
        ("Rake x;Rake y", "0.8;0.8", 'row 3, columns "Rake x" and "Rake y": together are flatter'),
        ("Rake;Bearing", "135°;0", "is over 90°"),
        ("Rake;Bearing", "-1:4;0", "has a sign"),
        ("Rake;Bearing", "04-Jan;0", "is a date"),
        ("Rake (1:N);Bearing", "46026;0", "is a date"),
        ("Rake x;Rake y", "0.0444444444;0", "is a date or a time"),
        ("Rake x (rad);Rake y", "0.2;0", "a unit that is not read"),
        *(("Rake;Bearing", f"{cell};0", "is not a rake") for cell in ("yes", "inf", "1e999", "#REF!", "1H:4H")),
        ("Rake;Bearing", "1:4;", 'row 3, column "Bearing": gives no direction'),
        *(("Rake;Bearing", f"1:4;{cell}", "is not a direction") for cell in ("400", "x", "outward", "nan")),
        ("Rake;Azimuth (gon)", "1:4;100", "is not in degrees"),
        *((f"Rake;{other}", "1:4;90", "but no direction") for other in ("Bearing capacity", "Bearing (kPa)", "N")),
        ("Rake;Bearing stratum", "1:4;S", "but no direction"),
        ("Rake;Batter;Bearing", "1:4;1:5;0", "may both be the rake"),
        ("Rake;Rake;Bearing", "1:4;0;0", "may both be the rake"),
        ("Rake;Bearing;Direction", "1:4;0;S", "may both be the bearing"),
        ("Rake;Rake x", "1:4;1:4", "both give the rake"),
        ("Rake tolerance;Bearing", "1:75;0", "but is not read"),
        ("Slope;Bearing", "5:1;0", "is the slope of a raked pile"),
    ],
)
def test_what_is_refused(headings, row, words):
    assert words in refused(schedule(headings, ";" * headings.count(";"), row))


def test_what_contradicts_itself_is_refused():
    assert '"76°" is over 45° and row 2 is not' in refused(schedule("Rake;Bearing", "14°;0", "76°;0"))
    assert "or two" in refused(schedule("Rake (%);Bearing", "14;0"), rake="Rake (deg)")
    assert "does not say how" in refused(schedule("Rake;Toe bearing", "1:4;300"))
    assert "does not say how" in refused("x,y,Rake,Bearing\nm,m,,kPa\n0,0,1:4,300")
    assert "keep one" in refused(schedule("Rake;A;B", "1:4;0;0"), bearing="A", direction="B")
    assert "only beside a column rake" in refused(schedule("Angle", "30"), bearing="Angle")


def test_a_column_that_picks_the_rows_is_not_lost():
    table, source = schedule("Rake;Bearing", "1:4;90", "0;"), {"file": "t", "where": {"Rake": "1:4"}}
    (columns,) = lines(refusal(GROUP, table, group={"positions": source}))
    assert read(GROUP, table, group={"positions": source | {"columns": columns}}).group.rakes == ((0.25, 0),)


@pytest.mark.parametrize("heading", ["Use (%)", "Bearing capacity", "Bearing (kPa)", "N"])
def test_other_columns_suggest_no_rake(heading):
    assert not read(GROUP, schedule(heading, "90", "90"), **plan()).origin.alarms()


def test_the_account_says_how_they_were_understood():
    case = read(GROUP, schedule("Inclination;Azimuth", "76°;0", ";180"), **plan())
    (table,) = case.origin.tables.values()
    assert (table.headings["rake"], table.headings["bearing"]) == ("Inclination", "Azimuth")
    assert "from the horizontal" in table.units["rake"] and "clockwise from north" in table.units["bearing"]
    assert "a direction but no rake was taken as vertical, in row 3" in said(case)


def test_a_direction_beside_signed_rakes_gets_a_red_line():
    table = schedule("Rake x;Direction", "1:4;-x")
    (alarm,) = read(GROUP, table, **plan()).origin.alarms()
    assert not read(GROUP, table, **plan(**lines(alarm)[0])).origin.alarms()


def test_the_red_line_of_a_hint_reads_the_rakes():
    table = schedule("Azimuth;Tilt", "180;14", "0;0")
    case = read(GROUP, table, **plan())
    raked, vertical = lines(*case.origin.alarms())
    assert case.group.rakes is None
    assert rakes(table, **raked)[0] == approx([0, -TAN_14], rel=1e-5)
    assert not read(GROUP, table, **plan(**vertical)).origin.alarms()


@pytest.mark.parametrize(
    ("release", "headings"), [("0.1.0", "Rake;Bearing"), ("0.2.0", "dx/dz;dy/dz"), ("0.2.0", "Slope;Bearing")]
)
def test_an_earlier_release_keeps_its_vertical_piles(release, headings):
    origin = Origin(None, files={"t": schedule(headings, "1:4;0").encode()}).as_release(release)
    assert cases.from_dict(GROUP | plan(), origin).group.rakes is None
