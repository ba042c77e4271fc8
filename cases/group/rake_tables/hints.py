"""Columns that are not read as rakes but suggest them. No raked pile is taken as vertical in silence."""

import re

from cases.group.rake_tables.cells import Form, bare_number, is_vertical
from cases.group.rake_tables.columns import AXES, Written
from cases.reading.tables.table import Table

_RAKE = re.compile(r"(?i)rake|batter|inclin|斜|倾")
_HINT = re.compile(
    r"(?i)angle|slope|azimuth|bearing(?![\W_]*(cap|str|lay|res|pre|k?pa|mpa|kn))|direction|orient|tilt|lean|\bdip\b|"
    r"\bdeg|°|^[αβθ]|alpha|[vh]\s*:\s*[vh1]|\b1\s*(:|in)\s*n\b|neigung|winkel|lutning|schoor|方位|方向|角"
)
_AS_A_RATIO = re.compile(r"(?i)slope|ratio|neigung|lutning|schoor|^[nm]$")
_RATIO = re.compile(r"(?i)1\s*[hv]?\s*(:|in)\s*[1-9][\d.,]*\s*[hv]?|[1-9][\d.,]*\s*[hv]?\s*(:|in)\s*1\s*[hv]?")


def as_vertical(table: Table) -> str:
    """The mend that does without the rakes."""
    return f"To take the piles as vertical, {table.to_read('rake', False)}"


def suggests_a_direction(column: Written) -> bool:
    return column.is_headed("direction") or bool(_HINT.search(column.heading))


def _holds_ratios(column: Written) -> bool:
    return all(_RATIO.fullmatch(text) or is_vertical(text, column.form) for text in column.cells.values())


def _may_be_the_rake(column: Written) -> bool:
    """By its heading, or as a column of angles that no more than lean."""
    sizes = [bare_number(text.rstrip("° ")) for text in set(column.cells.values()) if not is_vertical(text)]
    if column.is_headed("bearing") or not all(size and size <= 90 for size in sizes):
        return False
    leans = all(size and not 30 < size < 60 for size in sizes) and not re.search(r"(?i)dir|orient", column.heading)
    return bool(_AS_A_RATIO.search(column.heading) or (leans and _HINT.search(column.heading)))


def _as_raked(table: Table, filled: list[Written]) -> str:
    """The likeliest line that reads the piles as raked, with what it supposes."""
    rake = max(filter(_may_be_the_rake, filled), key=lambda each: bool(_AS_A_RATIO.search(each.heading)), default=None)
    plan = next((each for each in filled if each is not rake and suggests_a_direction(each)), None)
    name = "bearing" if plan is None or plan.is_headed("bearing") else "direction"
    line, supposed = {"rake": "ITS HEADING", name: plan.handle() if plan else "ITS HEADING"}, []
    if rake:
        form = rake.form or (Form.ONE_IN if _AS_A_RATIO.search(rake.heading) else Form.DEGREES)
        line["rake"] = rake.handle(None if rake.form else form)
        supposed.append(f'"{rake.heading}" is the rake ({form})')
    if plan and name == "direction":
        supposed.append(f'"{plan.heading}" points to the toe, turning from +x toward +y')
    compass = " For a compass bearing, put bearing in place of direction." * (name == "direction")
    return f"If {' and '.join(supposed) or 'they are raked'}, {table.source.mend(columns=line)}.{compass}"


def judge_unread(table: Table) -> None:
    """For piles that are all taken as vertical: refuse a column that shows a rake, and raise the alarm at a hint."""
    spare = Written.spare(table)
    filled = [column for column in spare if column.first_rake]
    for column in filled:
        where = f'{table.name}, column "{column.heading}"'
        mend = f"If it is the piles' rake, {table.to_read('rake', column.handle())}. {as_vertical(table)}"
        if _RAKE.search(column.heading):
            table.doubt(f"{where}: tells of a rake by {column.first_rake}, but is not read. {mend}")
        elif _holds_ratios(column):
            table.refute(f"{where}: {column.first_rake} is the slope of a raked pile. {mend}")
    vertical = [column for column in spare if column.is_headed("rake") and column.cells and not column.first_rake]
    hints = [each for each in filled if _HINT.search(each.heading) and not (vertical and each.is_headed("bearing"))]
    for column in vertical[:1]:
        column.enter("rake", "every pile is vertical")
    if hints:
        table.unused.pop(hints[0].heading, None)
        suggests = f'column "{hints[0].heading}" suggests raked piles, but all were taken as vertical'
        table.alarm(f"{suggests}. {_as_raked(table, filled)} {as_vertical(table)}.")


def judge_rivals(table: Table, read: dict[str, Written]) -> None:
    """Raise the alarm at a column that may change the meaning of those `read`, until the case states them all."""
    names = ("rake",) if "rake" in read else AXES
    for column in Written.spare(table) if set(names) - table.named else ():
        turns = names == AXES and (column.is_headed("direction") or column.is_headed("bearing"))
        if column.first_rake and (turns or _RAKE.search(column.heading)):
            table.unused.pop(column.heading, None)
            mend = table.source.mend(columns={n: n in read and (read[n].given or read[n].handle()) for n in names})
            table.alarm(f'column "{column.heading}" may tell of the rakes too, but is not read. If rightly so, {mend}.')
