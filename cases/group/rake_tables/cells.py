"""One cell as a slope, in metres across for each metre of depth, or as a direction in plan."""

import math
import re
import unicodedata
from dataclasses import dataclass
from enum import StrEnum

from cases.reading.tables.grids import UNCOMPUTED, Cell, Shown
from cases.reading.tables.stated import cell_text


class Form(StrEnum):
    """What a heading says that its bare numbers are."""

    DEGREES = "deg"
    PERCENT = "%"
    ONE_IN = "1 in N"
    ACROSS_TO_DOWN = "H:V"
    DOWN_TO_ACROSS = "V:H"
    UNCLEAR = "unclear"


class CellError(ValueError):
    """What is wrong with a cell, and its mend, in words that follow the cell's text."""


class BareNumberError(CellError):
    """A number that the case must explain."""


@dataclass(frozen=True)
class Slope:
    """A signed slope, with how it was `written`, for the account."""

    value: float
    written: str = ""


FROM_VERTICAL, FROM_HORIZONTAL = "degrees from the vertical", "degrees from the horizontal, as they are over 45"
AS_A_TIME = "a time of day such as 01:04, which a spreadsheet makes of 1:4"
MOST_N = 1000
"""Of 1 in N. A larger figure is a spreadsheet's number for a date, or stands for a vertical pile."""

_MARKS = str.maketrans("º˚−–—∶⁄", "°°---:/")
_N = r"(\d{1,9}(?:[.,]\d*)?(?:e-\d{1,2})?|[.,]\d+)"
_DEGREES = r"°|deg\.?|degrees?|度"
_VERTICAL = re.compile(r"|0+([.,]0*)?|[-/]|v|vert\.?|vertical|plumb|none|no|n/?a|nan|null|直桩?|垂直|竖直")
_QUANTITY = re.compile(rf"{_N} ?(?:({_DEGREES})|(%))?")
_RATIO = re.compile(rf"{_N} ?([hv]?) ?(?:[:/]|in|on|to) ?{_N} ?([hv]?)")
_TIME = re.compile(r"(?!12.*am)(\d\d?):(\d\d):00(?: ?am)?")
_DATE = re.compile(r"\d+([-/.])\d+\1\d+.*|\d+[-. ]+[a-z]{3}\.?|[a-z]{3}[-. ]+\d+|\d+月.*|.*\d:\d+:\d.*")
_RETYPE = "is a date or a time, which a spreadsheet makes of 1/4 or 1:4; type the rake again, as 1 in 4"
_POINTS = "n nne ne ene e ese se sse s ssw sw wsw w wnw nw nnw"
_BEARINGS = {point: 22.5 * step for step, point in enumerate(_POINTS.split())}
_BEARINGS |= {"+y": 0, "+x": 90, "-y": 180, "-x": 270, "y+": 0, "x+": 90, "y-": 180, "x-": 270}


def shown(cell: Cell) -> str:
    """A cell's text, with the unit that a worksheet's format adds."""
    return f"{cell_text(cell)} {cell.unit}" if isinstance(cell, Shown) else cell_text(cell)


def plain(text: str) -> str:
    """In lower case, with one spelling of each mark."""
    return unicodedata.normalize("NFKC", text.translate(_MARKS)).translate(_MARKS).casefold().strip("' ")


def _signed(text: str) -> tuple[float, str]:
    """The sign and the rest. Brackets make a number negative, as in any table."""
    if text == UNCOMPUTED:
        raise CellError("cannot be read; open the workbook in a spreadsheet and save it")
    text = re.sub(rf"^\({_N}\)$", r"-\1", plain(text))
    return -1.0 if text.startswith("-") else 1.0, re.sub(r"^[-+] ?", "", text)


def _number(digits: str) -> float:
    """No rake or angle runs to thousands, so a comma is a decimal mark."""
    return float(digits.replace(",", "."))


def bare_number(text: str) -> float | None:
    """The size of a number that has no unit, or None for any other cell."""
    number = None if text == UNCOMPUTED else re.fullmatch(_N, _signed(text)[1])
    return _number(number[1]) if number else None


def _ratio(first: float, second: float, form: Form | None) -> Slope:
    """With no labels the smaller figure is the horizontal one. A 0 is that in any case."""
    if form not in (Form.ACROSS_TO_DOWN, Form.DOWN_TO_ACROSS) or not first:
        return Slope(min(first, second) / (max(first, second) or 1), "a ratio, whose smaller figure is horizontal")
    across, down = (first, second) if form == Form.ACROSS_TO_DOWN else (second, first)
    if across > down:
        raise CellError(f"is flatter than 45° as {form}; see whether H and V have changed places")
    return Slope(across / down, f"a ratio, as {form}")


def _angle(degrees: float, datum: str) -> Slope:
    if degrees > 90:
        raise CellError("is over 90°; give the angle from the vertical, and the direction in a column of its own")
    if degrees in (0, 90):
        return Slope(0.0)
    if (datum == "vertical" and degrees > 45) or (datum == "horizontal" and degrees < 45):
        raise CellError(f"is flatter than 45°, as an angle from the {datum}; correct it, or the heading")
    slope = min(math.tan(math.radians(min(degrees, 90 - degrees))), 1.0)
    return Slope(slope, FROM_HORIZONTAL if degrees > 45 else FROM_VERTICAL)


def _was_a_time(number: float) -> bool:
    """Whether a number is the share of a day that a spreadsheet stores for 1:1 to 1:11, or for N:1."""
    minutes = round(number * 1440)
    return number < 1 and abs(number * 1440 - minutes) < 1e-4 and (60 < minutes < 72 or minutes % 60 == 1)


def _quantity(number: float, form: Form | None, datum: str) -> Slope:
    if form == Form.DEGREES or (number == 90 and form in (None, Form.UNCLEAR)):
        return _angle(number, datum)
    if form == Form.PERCENT:
        if number > 100:
            raise CellError("is flatter than 45°, which is 100%; correct it")
        return Slope(number / 100, "per cent of the depth")
    if form == Form.UNCLEAR:
        raise CellError("has a unit that is not read, or two; write the rakes as 1:4, 25% or 14°")
    if form is None:
        raise BareNumberError("may be an angle or a ratio")
    if number > MOST_N or _was_a_time(number):
        raise CellError(f"is no rake; write 0 for a vertical pile. It may be the number that {_RETYPE}")
    slope = _ratio(number, 1, form)
    return Slope(slope.value, "1 in N") if form == Form.ONE_IN and number >= 1 else slope


def _size(text: str, form: Form | None, datum: str) -> Slope:
    if _VERTICAL.fullmatch(text):
        return Slope(0.0)
    if quantity := _QUANTITY.fullmatch(text):
        own = Form.DEGREES if quantity[2] else Form.PERCENT if quantity[3] else form
        return _quantity(_number(quantity[1]), own, datum)
    if time := _TIME.fullmatch(text):
        return Slope(_ratio(float(time[1]), float(time[2]), form).value, AS_A_TIME)
    if (ratio := _RATIO.fullmatch(text)) and not (ratio[2] and ratio[2] == ratio[4]):
        if ratio[2] or ratio[4]:
            form = Form.ACROSS_TO_DOWN if ratio[2] == "h" or ratio[4] == "v" else Form.DOWN_TO_ACROSS
        return _ratio(_number(ratio[1]), _number(ratio[3]), form)
    raise CellError(_RETYPE if _DATE.fullmatch(text) else "is not a rake; write one as 1:4, 25% or 14°, or 0 for none")


def slope(text: str, form: Form | None = None, datum: str = "") -> Slope:
    """The slope in a cell. `datum` is "vertical" or "horizontal" where the heading says whence an angle is measured.

    >>> [slope(text).value for text in ("1:4", "4V:1H", "-25%", "90°")]
    [0.25, 0.25, -0.25, 0.0]
    """
    sign, rest = _signed(text)
    size = _size(rest, form, datum)
    return Slope(sign * size.value, size.written) if size.value else Slope(0.0)


def is_vertical(text: str, form: Form | None = None) -> bool:
    try:
        return not slope(text, form).value
    except CellError:
        return False


def named_bearing(text: str) -> float | None:
    """The compass bearing of "SSW", "north-east", "N30°E" or "-x", or None for any other cell."""
    text = re.sub(r"(n)orth-?|(s)outh-?|(e)ast-?|(w)est-?| ", lambda word: "".join(word.groups("")), plain(text))
    if (quadrant := re.fullmatch(rf"([ns]){_N}°?([ew])", text)) and (angle := _number(quadrant[2])) <= 90:
        return (angle if quadrant[1] == "n" else 180 - angle) * (1 if quadrant[3] == "e" else -1)
    return _BEARINGS.get(text)


def plan_angle(text: str, form: Form | None) -> float:
    """An angle in plan, in degrees."""
    sign, rest = _signed(text)
    quantity = _QUANTITY.fullmatch(rest)
    if not quantity or quantity[3] or _number(quantity[1]) > 360:
        raise CellError("is not a direction; write degrees up to 360, a compass point such as NE, or +x, -x, +y or -y")
    if not quantity[2] and form not in (None, Form.DEGREES):
        raise CellError("is not in degrees, by its heading; give the directions in degrees")
    return sign * _number(quantity[1])
