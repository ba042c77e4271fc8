"""Recognise a column, and its unit, from a heading."""

import difflib
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from cases.schema.measures import Measure
from cases.schema.units import UnitError, conversion

# What engineers write for a field, beside its own name.
_SYNONYMS = {
    "name": "layer|layer name|soil|soil type|stratum|description|土层|土层名称",
    "thickness": "h|layer thickness|厚度|层厚",
    "top": "from|depth from|from depth|top depth|depth top|z top|top of layer|层顶深度",
    "bottom": "to|depth to|to depth|bottom depth|depth bottom|base|base depth|z bottom|bottom of layer|层底深度",
    "modulus": "e|e0|youngs modulus|young modulus|elastic modulus|deformation modulus|弹性模量|变形模量",
    "constrained_modulus": "eoed|e oed|oedometer modulus|oedometric modulus|compression modulus|压缩模量",
    "poisson": "ν|nu|μ|poissons ratio|poisson ratio|泊松比",
    "unit_weight": "γ|gamma|total unit weight|bulk unit weight|重度",
    "cohesion": "c|黏聚力|粘聚力",
    "friction_angle": "φ|phi|内摩擦角",
    "dilation_angle": "ψ|psi|dilatancy angle",
    "undrained_strength": "su|cu|undrained shear strength",
    "depth": "z|深度",
    "settlement": "s|沉降",
    "displacement": "u|deflection|位移",
    "moment": "m|bending moment|弯矩",
    "x": "easting|east|x coordinate|x坐标",
    "load": "荷载",
}
_NO_UNIT = ("", "-", "–", "—", "1", "/")
_BRACKETS = re.compile(r"(.*?)[\[({]([^\[({]*)[\])}]\W*")


@dataclass(frozen=True)
class Column:
    """A column that a table may have. One without a `measure` holds text. `aliases` are further headings for it."""

    name: str
    measure: Measure | None = None
    aliases: Sequence[str] = ()

    @property
    def keys(self) -> set[str]:
        return {key(text) for text in (self.name, *self.aliases, *_SYNONYMS.get(self.name, "").split("|"))} - {""}


def key(text: str) -> str:
    """A heading without its case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", text).casefold())


def bare_unit(text: str) -> str:
    """A unit without its brackets. Empty for the marks that mean "no unit"."""
    unit = unicodedata.normalize("NFKC", text).strip(" []{}()")
    return "" if unit in _NO_UNIT else unit


def is_unit(text: str) -> bool:
    try:
        conversion(f"m*{text}", f"{text}*m")
    except UnitError:
        return False
    return True


class Headings:
    """The headings that one kind of table knows."""

    def __init__(self, columns: Sequence[Column]) -> None:
        self._known = {name: column for column in reversed(columns) for name in column.keys}

    def _find(self, text: str) -> Column | None:
        """By the whole text, or by a name followed by its own symbol, as in "Unit weight γ"."""
        name, _, symbol = text.strip().rpartition(" ")
        both = self._known.get(key(name))
        return self._known.get(key(text)) or (both if both is self._known.get(key(symbol)) else None)

    def match(self, heading: str) -> tuple[Column, str] | None:
        """The column and unit of "E (MPa)", "S-mm", "depth_m", "p / kPa" or "Load in kN"."""
        text = unicodedata.normalize("NFKC", heading[:120])
        if (bracketed := _BRACKETS.fullmatch(text)) and (column := self._find(bracketed[1])):
            return column, "" if self._find(bracketed[2]) is column and not is_unit(bracketed[2]) else bare_unit(
                bracketed[2]
            )
        if column := self._find(text.replace("%", "percent").replace("°", "deg")):
            return column, ""
        for gap in reversed(list(re.finditer(r"\s+in\s+|[\s_,/:-]+|(?=[°%])", text))):
            column, unit = self._find(text[: gap.start()]), re.sub(r"_(per_)?(?=m\d|ft\d)", "/", text[gap.end() :])
            if column and column.measure and unit and is_unit(unit.lower()):
                return column, unit
        return None

    def near(self, heading: str) -> Column | None:
        """The column that an unknown heading is probably a misspelling of."""
        name = key(re.split(r"[\[(]", heading[:120])[0])
        close = difflib.get_close_matches(name, [known for known in self._known if len(known) > 4], 1, 0.85)
        return self._known[close[0]] if close else None
