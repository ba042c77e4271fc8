"""Recognise a column, and its unit, from a heading."""

import difflib
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import IntEnum

from cases.reading.tables import vocabulary
from cases.schema.measures import DISPLACEMENT, Measure
from cases.schema.units import UnitError, is_unit

LEVELS = {"top": "top_level", "bottom": "bottom_level", "depth": "level"}
"""A table that may have one of these depths may have the level in its place."""

_LONGEST_HEADING = 120
_NO_UNIT = ("", "-", "–", "—", "1", "/")
_BRACKETS = re.compile(r"(.*?)[\[({]([^\[({]*)[\])}]\W*")
_PRIMES = str.maketrans(dict.fromkeys("′’‘`´ʹʼ＇", "'"))
_FROM_A_DATUM = re.compile(r"(?i)(m|ft)\W*(?:(bgl|bgs|bml|below .*)|a?od|rl|ahd|a?[cp]d|a?m?sl|nap|nh?n|ngf|above .*)")


@dataclass(frozen=True)
class Column:
    """A column that a table may have. One without a `measure` holds text.

    `aliases` are further headings for it, and `loose` ones yield to those. A `raw` one keeps its cells as they are.
    """

    name: str
    measure: Measure | None = None
    aliases: Sequence[str] = ()
    loose: Sequence[str] = ()
    raw: bool = False

    @property
    def keys(self) -> set[str]:
        return _keys(vocabulary.FIRM.get(self.name, ""), self.name, *self.aliases)

    @property
    def accumulates(self) -> bool:
        """Whether a test's record may give it step by step as well as in total."""
        return self.name == "load" or (self.measure == DISPLACEMENT and "." not in self.name)


class Rank(IntEnum):
    """Of several headings for one input, the highest is read."""

    LOOSE = 0
    FIRM = 1
    TOTAL = 2
    STATED = 3


@dataclass(frozen=True)
class Match:
    """What a heading means."""

    column: Column
    rank: Rank
    unit: str = ""
    sign: float = 1.0


def key(text: str) -> str:
    """A heading without its case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", text).casefold())


def _keys(listed: str, *more: str) -> set[str]:
    return {key(text) for text in (*listed.split("|"), *more)} - {""}


_TOTAL = "|".join(_keys(vocabulary.TOTAL))
_QUALIFIER = "|".join(sorted(_keys(f"{vocabulary.MEASURED}|{vocabulary.TOTAL}"), key=len, reverse=True))


def bare_unit(text: str) -> str:
    """A unit without its brackets. Empty for the marks that mean "no unit"."""
    unit = unicodedata.normalize("NFKC", text).strip(" []{}()")
    return "" if unit in _NO_UNIT else unit


def fits(unit: str, column: Column) -> bool:
    """Whether a unit has the column's dimension."""
    try:
        return column.measure is not None and bool(column.measure.factor(unit))
    except UnitError:
        return False


def split_unit(heading: str) -> tuple[str, str]:
    """The name and the unit of any heading, known or not. A unit in brackets need not be a known one."""
    text = unicodedata.normalize("NFKC", heading[:_LONGEST_HEADING])
    if bracketed := _BRACKETS.fullmatch(text):
        return bracketed[1], bare_unit(bracketed[2])
    return next(((name, unit) for name, unit in reversed(_gaps(text)) if unit[1:] or unit == "m"), (text, ""))


def _gaps(text: str) -> list[tuple[str, str]]:
    """Each way to read a heading as a name and a unit without brackets, the shortest unit first."""
    gaps = reversed(list(re.finditer(r"\s+in\s+|[\s_,/:-]+|(?=[°%])", text)))
    splits = ((text[: gap.start()], re.sub(r"_(per_)?(?=m\d|ft\d)", "/", text[gap.end() :])) for gap in gaps)
    return [(name, unit) for name, unit in splits if unit and (is_unit(unit.lower()) or _FROM_A_DATUM.fullmatch(unit))]


class Headings:
    """The headings that one kind of table knows. With `firm_only`, those that the first release knew.

    The inputs of `on_request` have no heading of their own, and are read only where a case gives them one.
    """

    def __init__(self, columns: Sequence[Column], firm_only: bool = False, on_request: Sequence[Column] = ()) -> None:
        levels = [Column(LEVELS[column.name], column.measure) for column in columns if column.name in LEVELS]
        self.columns, self.firm_only = {column.name: column for column in (*columns, *levels)}, firm_only
        self._known: dict[str, Match] = {}
        for column in reversed(self.columns.values()):
            loose = _keys(vocabulary.LOOSE.get(column.name, ""), *column.loose) | column.keys
            self._known |= dict.fromkeys(loose, Match(column, Rank.LOOSE))
        for column in reversed([column for column in columns if column.name not in vocabulary.NEVER_FIRM]):
            self._known |= dict.fromkeys(column.keys, Match(column, Rank.FIRM))
        self.columns |= {column.name: column for column in on_request}

    def _with_symbol(self, text: str) -> Match | None:
        """A name and its own symbol, in either order, as in "Unit weight γ" or "层厚h"."""
        whole = key(text)
        for cut in range(1, len(whole)):
            for name, symbol in (whole[:cut], whole[cut:]), (whole[cut:], whole[:cut]):
                if not (named := self._known.get(name)) or len(name) < (4 if name.isascii() else 2):
                    continue
                if (own := self._known.get(symbol)) and own.column is named.column:
                    apart = re.search(r"[\s(\[]", text.strip())
                    return replace(named, rank=min(named.rank, own.rank) if apart else Rank.LOOSE)
                if symbol in _keys(vocabulary.SYMBOLS.get(named.column.name, "")):
                    return replace(named, rank=Rank.LOOSE)
        return None

    def _qualified(self, text: str) -> Match | None:
        """A heading with words such as "mean" or "cumulative" at either end."""
        whole = key(text)
        rest = re.sub(f"^(?:{_QUALIFIER})+|(?:{_QUALIFIER})+$", "", whole)
        found = self._known.get(rest) or self._with_symbol(rest)
        if found is None or found.column.measure is None:
            return None
        if not re.search(_TOTAL, whole):
            return replace(found, rank=Rank.LOOSE)
        return replace(found, rank=Rank.TOTAL) if found.column.accumulates else None

    def _find(self, text: str) -> Match | None:
        """By a name without a unit. A prime makes a unit weight the effective one."""
        found = self._known.get(key(text)) or self._with_symbol(text) or self._qualified(text)
        if self.firm_only:
            return found if found and found.rank == Rank.FIRM else None
        if found and found.column.name == "unit_weight" and re.search(r"(?i)(γ|gamma|weight|wt|重度)\W?'", text):
            effective = self.columns.get("effective_unit_weight")
            return replace(found, column=effective) if effective else None
        return found

    def with_unit(self, found: Match, unit: str) -> Match:
        """A length above a datum, such as "mOD", makes a depth a level."""
        if found.column.name in (*LEVELS, *LEVELS.values()) and (datum := _FROM_A_DATUM.fullmatch(unit)):
            name = found.column.name if datum[2] else LEVELS.get(found.column.name, found.column.name)
            return replace(found, column=self.columns[name], unit=datum[1])
        return replace(found, unit=unit)

    def _unbracketed(self, found: Match, unit: str) -> Match | None:
        """Without brackets, a slash within the unit could as well part two names."""
        if "/" not in unit or found.rank != Rank.FIRM:
            return self.with_unit(found, unit)
        return None if self.firm_only else replace(found, rank=Rank.LOOSE, unit=unit)

    def match(self, heading: str) -> Match | None:
        """The column and unit of "E (MPa)", "S-mm", "depth_m", "p / kPa" or "Load in kN"."""
        text = unicodedata.normalize("NFKC", heading[:_LONGEST_HEADING].translate(_PRIMES))
        text = re.sub(r"^'(.*)'$", r"\1", text)
        text = re.sub(r"(?<=[\s(\[])[kK] N(?=m?\b)", "kN", text)  # or "Fx k N" would be Fxk in newtons
        whole = self._find(text.replace("%", "percent").replace("°", "deg"))
        if (bracketed := _BRACKETS.fullmatch(text)) and (found := self._find(bracketed[1])):
            unit = bare_unit(bracketed[2])
            return whole if whole and not is_unit(unit) else self.with_unit(found, unit)
        if whole:
            return whole
        for name, unit in _gaps(text):
            found = self._find(name)
            if found and found.column.measure and (unit.lower() not in ("t", "g") or fits(unit, found.column)):
                return self._unbracketed(found, unit)  # but a lone t or g may be a subscript
        return None

    def near(self, heading: str) -> Column | None:
        """The column that an unknown heading is probably a misspelling of."""
        name = key(re.split(r"[\[(]", heading[:_LONGEST_HEADING])[0])
        firm = [known for known, found in self._known.items() if len(known) > 4 and found.rank == Rank.FIRM]
        close = difflib.get_close_matches(name, firm, 1, 0.85)
        return self._known[close[0]].column if close else None

    def resembled(self, name: str) -> list[Column]:
        """The columns of numbers that an unknown name hints at, the fullest hint first.

        It may hold a known name or Greek letter, be a part of one, or be a symbol with a subscript, such as "su1".
        """
        whole, words = key(name), re.findall(r"[^\W\d_]+", name.casefold())
        symbols = {word for word in words if len(word) > 1 or re.fullmatch(rf"{word}\d+", whole)}
        symbols |= {"e"} if re.fullmatch(r"E\W?[a-z]{1,3}\d*", name.strip()) else set()

        def hints_at(known: str) -> bool:
            held = known in whole and (len(known) > 3 or not known.isascii())
            return held or known in symbols - {"to"} or (len(whole) > 5 and whole in known)

        columns = (self._known[known].column for known in sorted(filter(hints_at, self._known), key=len, reverse=True))
        return sorted((each for each in columns if each.measure), key=lambda each: each.name in vocabulary.NEVER_FIRM)
