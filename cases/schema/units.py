"""Turn text such as "150 mm" or "20 kN/m³" into kN, m, kPa and degrees.

A unit is split into names and small whole powers by one pattern, and only names from the list below reach pint. No
text from a file is ever evaluated.
"""

import difflib
import math
import re
import unicodedata
from functools import cache, lru_cache
from typing import Any

lazy import pint

LONGEST_TEXT = 80

# Only what a geotechnical engineer writes. With pint's full list "Mpa" and "pci" would parse as something else.
# A mass stands for its weight under standard gravity, so a density is a unit weight.
_DEFINITIONS = """
m = [length] = _ = metre = metres = meter = meters
kN = [force]
deg = [angle] = _ = degree = degrees
rad = 57.29577951308232 * deg = _ = radian = radians
mrad = 0.001 * rad
percent = 0.01
mm = 1e-3 * m
cm = 1e-2 * m
km = 1e3 * m
inch = 0.0254 * m = in = inches
ft = 0.3048 * m = _ = foot = feet
yd = 3 * ft
N = 1e-3 * kN
daN = 10 * N
MN = 1e3 * kN
GN = 1e6 * kN
kgf = 9.80665 * N = kg
gf = 1e-3 * kgf = g
tf = 1e3 * kgf = t = tonne = tonnes = Te = Mg = tonf = Mton
lbf = 4.4482216152605 * N = lb = lbs
kip = 1e3 * lbf = _ = kips
kPa = kN / m ** 2
Pa = 1e-3 * kPa
MPa = 1e3 * kPa
GPa = 1e6 * kPa
bar = 100 * kPa
psi = lbf / inch ** 2
ksi = kip / inch ** 2
psf = lbf / ft ** 2
ksf = kip / ft ** 2
tsf = 2 * ksf
pcf = lbf / ft ** 3
kcf = kip / ft ** 3
pci = lbf / inch ** 3
"""
_NAMES = {name.lower(): name for name in re.findall(r"(?<![\w\[])[A-Za-z]+(?![\w\]])", _DEFINITIONS)}
_MILLI_OR_MEGA = {"mPa": "MPa", "mN": "MN", "Mm": "mm", "mg": "Mg"}

_QUANTITY = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(.*)")
_FACTOR = re.compile(r"\s*([*/.]|-(?!\d)|)\s*([A-Za-z]+)(?:\^?([-+]?\d))?")
_MOMENT = re.compile(r"(?i)\b((?:[kM]|da)?N(?=c?mm?\b|mm?\d)|(?:kgf?|tf?|tonf)(?=c?m\b)|(?:kips?|lbf?)(?=(?:ft|in)\b))")
"""The force in a moment's unit that is written as one word, such as kNm, Tm or kipft."""
_SPELLINGS = {"**": "^", "·": "*", "⋅": "*", "∙": "*", "×": "*", "−": "-", "°": "deg", "%": "percent"}


class UnitError(ValueError):
    """Text that is not a number with a known unit of the right dimension."""


@cache
def _registry() -> Any:
    registry: Any = pint.UnitRegistry(None)
    registry.load_definitions(_DEFINITIONS.splitlines())
    return registry


def _normalise(text: str) -> str:
    if len(text) > LONGEST_TEXT:
        raise UnitError(f"the text is longer than {LONGEST_TEXT} characters; write one number and its unit")
    text = re.sub(r"(?<=\d)(?=[⁻⁰¹²³⁴-⁹])", "^", text)  # or 10³ would be folded into 103
    text = unicodedata.normalize("NFKC", text.replace("º", "°").replace("˚", "°"))
    for typed, plain in _SPELLINGS.items():
        text = text.replace(typed, plain)
    return text.strip()


def _named(name: str) -> Any:
    if name in _MILLI_OR_MEGA:
        raise UnitError(f'"{name}" confuses milli and mega; did you mean "{_MILLI_OR_MEGA[name]}"?')
    if name.lower() in ("ton", "tons"):
        raise UnitError(f'"{name}" may be metric, short or long; write "tonne", or convert short tons to kip')
    if name.lower() not in _NAMES:
        close = difflib.get_close_matches(name.lower(), _NAMES, n=1)
        raise UnitError(f'unknown unit "{name}"' + (f'; did you mean "{_NAMES[close[0]]}"?' if close else ""))
    return _registry().Quantity(1.0, _registry().get_name(_NAMES[name.lower()]))


@lru_cache(maxsize=512)
def _unit(text: str) -> Any:
    plain = _MOMENT.sub(r"\1*", _normalise(text))
    plain = re.sub(r"^1\s*/", "/", re.sub(r"(?<=[A-Za-z])\.(?![A-Za-z])", "", plain))  # as in "in."
    unit, position, below = _registry().Quantity(1.0), 0, False
    while position < len(plain):
        match = _FACTOR.match(plain, position)
        if match is None or (below and match[1] != "/"):
            raise UnitError(f'cannot read the unit "{text}"; write it like "kN/m^3" or "kN*m"')
        below = match[1] == "/"
        unit = unit * _named(match[2]) ** (int(match[3] or 1) * (-1 if below else 1))
        position = match.end()
    return unit


@lru_cache(maxsize=512)
def conversion(unit: str, target: str) -> float:
    """How many `target` make one `unit`."""
    if unit == target:
        return 1.0
    ratio = (_unit(unit) / _unit(target)).to_root_units()
    if not ratio.dimensionless:
        raise UnitError(f'"{unit}" has the wrong dimension')
    return float(f"{ratio.magnitude:.15g}")


def is_unit(text: str) -> bool:
    """Whether text is a known unit, of any dimension."""
    try:
        _unit(text)
    except UnitError:
        return False
    return bool(text)


def split_quantity(text: str) -> tuple[float, str]:
    """The number and the unit of "150 mm". The unit is empty for a bare number."""
    match = _QUANTITY.fullmatch(_normalise(text))
    if match is None:
        raise UnitError(f'"{text}" does not start with a number')
    if re.match(r"[,.'^]?\s*\d", match[2]) and not match[2].startswith("1/"):
        raise UnitError(f'the number in "{text}" is ambiguous; write it like 1500, 1.5 or 1.5e3')
    if not math.isfinite(number := float(match[1])):
        raise UnitError(f'the number in "{text}" is too large')
    return number, match[2]
