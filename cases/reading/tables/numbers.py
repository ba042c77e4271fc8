"""Read numbers with either decimal mark, and refuse those that could be read both ways."""

import re
import unicodedata
from collections.abc import Iterable

from cases.schema.units import UnitError

_NUMBER = re.compile(r"'?([-+]?)([.,]?\d(?:[\d.,]|[ '’](?=\d{3}(?!\d)))*)([eE][-+]?\d+)?\s*(.*)")
_IN_BRACKETS = re.compile(r"\(\s*(?!1\s*/)([.,]?\d[^()]*?)\s*\)\s*([^()]*)")
"""An accountant's negative number, perhaps with a unit. "(1/m)" is a unit alone."""
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_FORMS = {
    ".": re.compile(r"(?:\d*|[1-9]\d{0,2}([, '’])\d{3}(?:\1\d{3})*)(?:\.\d*)?"),
    ",": re.compile(r"(?:\d*|[1-9]\d{0,2}([. '’])\d{3}(?:\1\d{3})*)(?:,\d*)?"),
}
ASSUMED_POINT = "assumed"
"""In place of a decimal mark where no number shows one. A point is then a decimal mark, and a comma is in doubt."""


def _parts(cell: str) -> re.Match[str] | None:
    if not cell.isascii():  # nearly every cell of a long table is, and then there is nothing to rewrite
        cell = re.sub(r"(?<=\d)(?=[⁻⁰¹²³⁴-⁹])", "^", cell).replace("º", "°")
        cell = unicodedata.normalize("NFKC", cell).replace("−", "-").replace("–", "-")
    if cell[:1] == "(" and (negative := _IN_BRACKETS.fullmatch(cell)):
        cell = f"-{negative[1]} {negative[2]}".strip()
    return _NUMBER.fullmatch(cell)


def is_number(cell: str | float) -> bool:
    """Whether a cell starts as a number does."""
    return isinstance(cell, float) or _parts(cell) is not None


def decimal_mark(cells: Iterable[str | float], separator: str) -> str | None:
    """The one decimal mark that the table's unambiguous numbers use, or None if they use both.

    With no such number a point is assumed, except in a file with semicolons: those usually come with decimal commas.
    """
    marks = set()
    for cell in cells:
        if isinstance(cell, str) and (parts := _parts(cell)):
            possible = [mark for mark, form in _FORMS.items() if form.fullmatch(parts[2])]
            marks |= set(possible) if len(possible) == 1 else set()
    if not marks:
        return None if separator == ";" else ASSUMED_POINT
    return marks.pop() if len(marks) == 1 else None


def marks_thousands(cell: str | float, mark: str | None) -> bool:
    """Whether a cell such as "8,000" is read as thousands only because other numbers show the decimal mark."""
    parts = _parts(cell) if isinstance(cell, str) and mark in _FORMS else None
    return bool(parts and not parts[3] and (either := _EITHER_WAY.fullmatch(parts[2])) and either[1] != mark)


def plain_number(cell: str, mark: str | None) -> tuple[str, str]:
    """A cell's number as Python writes it, and its unit, if any."""
    parts = _parts(cell)
    possible = [each for each, form in _FORMS.items() if parts and form.fullmatch(parts[2])]
    if parts is None or not possible:
        raise UnitError(f'"{cell:.40}" is not a number')
    sign, digits, exponent, unit = parts.groups("")
    if either := _EITHER_WAY.fullmatch(digits):
        if exponent or (mark == ASSUMED_POINT and either[1] == "."):
            mark = either[1]
        if mark not in _FORMS:
            whole, decimal = digits.replace(either[1], ""), digits[:-1] if digits.endswith("0") else f"{digits}0"
            mend = f"write {whole} for thousands, or {decimal} for a decimal"
            raise UnitError(f'"{cell}" is ambiguous, as the table does not settle its decimal mark; {mend}')
        possible = [mark]
    return sign + re.sub(rf"[^\d{possible[0]}]", "", digits).replace(",", ".") + exponent, unit
