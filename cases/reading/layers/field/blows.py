"""The results of standard penetration tests, as logs write them."""

import re
from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

from cases.correlations import spt
from cases.reading.account import rows_text
from cases.reading.layers.ags.groups import Cells, Group
from cases.reading.layers.field.cone_files import number_in
from cases.reading.layers.field.options import share
from cases.reading.tables.table import Table
from cases.schema.units import UnitError

DRIVE, MOST_BLOWS = 0.3, 100.0
"""The blows are counted for this many metres. A refusal is extended to that length, up to this many blows."""
_WHOLE_DRIVE, _REFUSAL, _SEATING_REFUSAL = 0.295, 50.0, 25.0
_SHORT = re.compile(r"(?i)(?:N\s*=\s*)?(\d+)\s*(?:/|for)\s*(\d+(?:\.\d+)?)\s*(mm|cm|in\w*|\"|''|”|)\s*(?:$|[(-])")
_WHOLE = re.compile(r"(?i)(?:.*\bN\s*=\s*)?([>≥]?)\s*(\d+(?:[.,]\d)?)\s*(\+?)\s*(?:$|\()")
_INCREMENTS = re.compile(r"\d+\s*[-,/]\s*(\d+)\s*[-,/]\s*(\d+)")


class Count(NamedTuple):
    """The blows for a whole drive."""

    blows: float
    is_refusal: bool = False

    @classmethod
    def of(cls, blows: float, driven: float) -> Count:
        if driven >= _WHOLE_DRIVE:
            return cls(blows)
        return cls(max(blows, min(blows * DRIVE / max(driven, 1e-3), MOST_BLOWS)), True)


class Test(NamedTuple):
    depth: float
    n60: float
    is_refusal: bool


def count_in(cell: str | float) -> Count | None:
    """From 23, "N=23 (3,4/5,5,6,7)", "4-10-13", "50/75 mm", '50/3"', ">50", "refusal" or "WOH".

    A length with no unit is in the first of inches, cm and mm in which it is short of a whole drive.
    """
    if isinstance(cell, float):
        return Count(cell) if 0 <= cell < 999 else None
    if short := _SHORT.match(cell):
        length = float(short[2])
        unit = short[3].lower() or ("in" if length <= 12 else "cm" if length <= 30 else "mm")
        return Count.of(float(short[1]), length * {"mm": 1e-3, "cm": 1e-2}.get(unit, 0.0254))
    if increments := _INCREMENTS.fullmatch(cell):
        return Count(float(increments[1]) + float(increments[2]))
    if (whole := _WHOLE.match(cell)) and (blows := float(whole[2].replace(",", "."))) < 999:
        return Count(blows, bool(whole[1] or whole[3] or re.search(r"(?i)for|mm", cell)))
    if re.fullmatch(r"(?i)r|ref\.?|refusal", cell):
        return Count(_REFUSAL, True)
    return Count(0.0) if re.fullmatch(r"(?i)wo?[hr]", cell) else None


def _cell(row: Cells, heading: str) -> float | None:
    value = number_in(row.get(f"ISPT_{heading}"))
    return value if value is not None and 0 <= value < 999 else None


def _count_of(group: Group, row: Cells) -> Count | None:
    """The increments tell best whether the drive was whole, as many logs write a refusal's 50 blows as its N."""
    blows, lengths = ([_cell(row, f"{kind}{step}") for step in range(3, 7)] for kind in ("INC", "PEN"))
    driven = 0.0
    with suppress(UnitError):
        steps = (step for step, each in enumerate(zip(blows, lengths, strict=True), 3) if None not in each)
        driven = sum(group.read(row, f"ISPT_PEN{step}", unit="mm") for step in steps)
    total, given = sum(filter(None, blows)), _cell(row, "NVAL")
    if total >= _SEATING_REFUSAL and any(each is not None for each in lengths) and driven < _WHOLE_DRIVE:
        return Count.of(total, driven)
    if not (total or given) and (_cell(row, "SEAT") or _cell(row, "INC1") or 0) >= _SEATING_REFUSAL:
        return Count(MOST_BLOWS, True)
    reported = count_in(row.get("ISPT_REP", ""))
    if given is not None and not (reported and reported.is_refusal):
        return Count(given)
    main = _cell(row, "MAIN") or total
    return reported or (Count(main) if main else None)


Logged = tuple[int, float | None, Count | None, float | None]
"""A row's number, the depth that its test stands for, its count, and its hammer's energy ratio."""


def logged_in(group: Group, hole: str, stated: float | None) -> Iterable[Logged]:
    """The tests of an AGS file's ISPT. The middle of a test's main drive is 0.3 m below its top."""
    for number, row in group.of_hole(hole).items():
        top = group.length(row, "ISPT_TOP")
        energy = stated or _cell(row, "ERAT") or _cell(row, "ER")
        yield number, None if top is None else round(top + DRIVE, 6), _count_of(group, row), energy


def tests_of(table: Table, logged: Iterable[Logged]) -> list[Test]:
    """At the standard energy, from the top down. The table's account is told of each guess."""
    tests, unknown = [], []
    for number, depth, count, energy in logged:
        if depth is None or depth < 0 or count is None:
            table.left_out["an SPT with no depth or no count that can be read"].append(number)
            continue
        ratio = share(energy or 0.0, "energy_ratio")
        unknown += [number] * (ratio is None)
        n60 = spt.at_standard_energy(count.blows, ratio or spt.STANDARD_ENERGY)
        tests.append(Test(depth, round(n60, 1), count.is_refusal))
    if unknown:
        which = "its SPTs give" if len(unknown) == len(tests) else f"the SPTs of {rows_text(unknown)} give"
        mend = table.source.mend(energy_ratio="60%")
        table.warn(f"{which} no energy ratio, so it was taken as 60%. To state the hammer's, {mend}.")
    return sorted(tests)
