"""The columns of a schedule that may tell of rakes, and what their headings say."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Self

from cases.errors import InputError
from cases.group.rake_tables.cells import Form, is_vertical, plain, shown
from cases.reading.tables.columns import Column, key, split_unit
from cases.reading.tables.stated import unsigned
from cases.reading.tables.table import Table

AXES, DIRECTIONS = ("rake_x", "rake_y"), ("bearing", "direction")
RAKE_COLUMNS = tuple(Column(name, raw=True) for name in ("rake", *AXES, *DIRECTIONS))
"""The names for `columns`. The table's reader knows no heading for them, so they never sway its choice of a header."""

_FORMS = {
    Form.DEGREES: r"°|\bdeg(rees?)?\b|\(度\)",
    Form.PERCENT: r"%|\bper ?cent\b",
    Form.ONE_IN: r"\b1 ?h? ?(:|/|in) ?([nmx] ?v?\b|(?=\)|$))|\b[nmx] ?v? ?: ?1 ?h?\b",
    Form.ACROSS_TO_DOWN: r"\bh ?[:/] ?v\b",
    Form.DOWN_TO_ACROSS: r"\bv ?[:/] ?h\b",
    Form.UNCLEAR: r"\b(m?rad|radians?|gons?|grads?|mils?|mm ?/ ?m|in ?/ ?ft)\b|‰",
}
_UNITS = re.compile("|".join(_FORMS.values()))
_RAKE = "(rake|raking|batter|inclination|incline|斜度|斜率|倾斜度|倾斜角|倾斜|倾角)"
_ANY = "(pile|design|angle|ratio|slope|of|in|(from|to)(the)?(vertical|horizontal)|斜?桩)*"
_OF_A_RAKE = f"({_RAKE}|pile|toe|plan|of|in)*"
_FROM_NORTH = "(clockwise|cw)?(from(north|n))?"
_AXIS = "{any}({rake}{any}(along)?{0}(dir|direction)?|{0}{rake}|d{0}dz){any}"
_HEADINGS = {
    "rake": f"{_ANY}{_RAKE}{_ANY}",
    "rake_x": _AXIS.format("x", any=_ANY, rake=_RAKE),
    "rake_y": _AXIS.format("y", any=_ANY, rake=_RAKE),
    "bearing": f"({_RAKE}|plan|compass|(pile|toe)(?=az))*(bearing|azimuth){_OF_A_RAKE}(angle)?{_FROM_NORTH}",
    "direction": f"{_OF_A_RAKE}(direction|dir|orientation|towards?|angle|方向|方位角?){_OF_A_RAKE}",
}
"""Each must match a whole heading, so that "Rake tolerance", "Toe bearing" and "Bearing stratum" match none."""


def _words(text: str) -> str:
    return plain(text).replace("_", " ")


@dataclass(eq=False)
class Written:
    """A column as the file has it, at its place from 0. `stated` is the input that the case's `columns` makes of it."""

    table: Table
    place: int
    stated: str = ""

    @classmethod
    def spare(cls, table: Table) -> list[Self]:
        """Those that are not read yet."""
        places = (place for place, (text, _) in enumerate(table.header) if text)
        return [cls(table, place) for place in places if place not in table.places.values()]

    @cached_property
    def cells(self) -> dict[int, str]:
        """The filled ones, by row."""
        spare = {} if self.stated else self.table.spare.get(self.heading, {})
        cells = ((number, row.get(self.stated, spare.get(number))) for number, row in self.table.rows)
        return {number: shown(cell) for number, cell in cells if cell is not None}

    @property
    def given(self) -> str:
        """Its heading in the case, which may add a sign or a unit."""
        return str(self.table.source.columns.get(self.stated, ""))

    @property
    def heading(self) -> str:
        return self.table.header[self.place][0] or f"#{self.place + 1}"

    @property
    def is_repeated(self) -> bool:
        """Whether another column has the same heading. `cells` may then be the other's."""
        return sum(text == self.heading for text, _ in self.table.header) > 1

    @property
    def sign(self) -> float:
        return 1.0 if self.given in ("", self.heading) else unsigned(self.given)[1]

    @cached_property
    def _said(self) -> str:
        return _words(" | ".join([*self.table.header[self.place], self.given]))

    @cached_property
    def form(self) -> Form | None:
        forms = {form for form, pattern in _FORMS.items() if re.search(pattern, self._said)}
        forms |= {Form.ACROSS_TO_DOWN} if not forms and re.search(r"\bd[xy]\W*dz\b", self._said) else set()
        forms -= {Form.ACROSS_TO_DOWN, Form.DOWN_TO_ACROSS} if Form.ONE_IN in forms else set()
        return Form.UNCLEAR if len(forms) > 1 else next(iter(forms), None)

    @cached_property
    def datum(self) -> str:
        """Whence its angles are measured, if it says."""
        said = re.search(r"(?:from|to) (?:the )?(vertical|horizontal)", self._said)
        return said[1] if said else ""

    @cached_property
    def first_rake(self) -> str:
        """The first cell that is not that of a vertical pile, if there is one."""
        return next((text for text in dict.fromkeys(self.cells.values()) if not is_vertical(text, self.form)), "")

    def is_headed(self, name: str) -> bool:
        """Whether its heading is one for an input, but for any unit."""
        words = _words(" ".join(self.table.header[self.place]))
        return bool(re.fullmatch(_HEADINGS[name], key(_UNITS.sub("", words))))

    def handle(self, form: Form | None = None) -> str:
        """How `columns` names it, with a form for its numbers if one is wanted."""
        by_number = self.is_repeated or (form and split_unit(self.heading)[1])
        name = "-" * (self.sign < 0) + (f"#{self.place + 1}" if by_number else self.heading)
        return f"{name} ({form})" if form else name

    def at(self, row: int) -> str:
        return f'{self.table.name}, row {row}, column "{self.heading}"'

    def enter(self, name: str, how: str) -> None:
        """Put it in the account, as read."""
        self.table.headings[name], self.table.places[name] = self.heading, self.place
        self.table.units[name] = how + "; with its sign turned" * (self.sign < 0)
        self.table.unused.pop(self.heading, None)
        self.table.spare.pop(self.heading, None)


def only_one(table: Table, name: str, suits: Callable[[Written], object]) -> Written | None:
    """The column that the case gives for an input, or else the one spare column that suits. Two are refused."""
    if name in table.named:
        return Written(table, table.places[name], name) if name in table.places else None
    first, second, *_ = *filter(suits, Written.spare(table)), None, None
    if first and second:
        both = f'columns "{first.heading}" and "{second.heading}" may both be the {name}'
        raise InputError(f"{table.name}: {both}; for the first, {table.to_read(name, first.handle())}")
    return first
