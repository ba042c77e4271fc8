"""A pile schedule: a table of where each pile stands and, if it says so, of its diameter and length."""

import re
from collections.abc import Iterable
from typing import Any

from cases.parts.positions import POSITIONS
from cases.reading.origin import Origin
from cases.reading.tables.columns import Column
from cases.reading.tables.grids import Cell
from cases.reading.tables.table import Table
from cases.schema.measures import LENGTH

_SIZES = (
    Column(
        "diameter",
        LENGTH,
        ("pile diameter", "桩径"),
        ("d", "dia", "diam", "pile dia", "shaft diameter", "ø", "φ", "直径"),
    ),
    Column(
        "length", LENGTH, ("pile length", "桩长"), ("l", "len", "design length", "embedded length", "有效桩长", "长度")
    ),
)
_SIZE_WORDS = {"diameter": r"(?i)dia|size|[ø⌀]|径|^d\b", "length": r"(?i)length|toe|tip|长|^l\b"}
_RAKE = re.compile(r"(?i)rake|batter|inclin|斜|倾")
_DIRECTION = re.compile(
    r"(?i)angle|slope|azimuth|bearing(?!\W*(cap|str|lay|res))|direction|orient|tilt|lean|\bdip\b|\bdeg|°|^[αβθ]|alpha|"
    r"[vh]\s*:\s*[vh1]|neigung|winkel|lutning|schoor|方位|角"
)
_RATIO = re.compile(r"(?i)1\s*[hv]?\s*(:|in)\s*[1-9][\d.,]*\s*[hv]?|[1-9][\d.,]*\s*[hv]?\s*(:|in)\s*1\s*[hv]?")
_VERTICAL = re.compile(r"(?i)9?0([.,]0*)?\s*(°|deg|%)?|0\s*:\s*\d+|[-–—/]|v|vert\.?|vertical|plumb|none|no|n/?a|直桩?")


def _first_rake(cells: Iterable[Cell]) -> Cell | None:
    return next((cell for cell in cells if not _VERTICAL.fullmatch(str(cell))), None)


def _judge_rakes(table: Table) -> None:
    """Refuse a rake, by its heading or by a ratio such as 5:1. A heading that only hints at one raises the alarm."""
    mend = f"Only vertical piles are modelled. If these may be taken as vertical, {table.to_read('rake', False)}"
    columns = {heading: list(cells.values()) for heading, cells in table.spare.items()}
    if heading := table.headings.pop("rake", None):
        columns[heading] = [row["rake"] for _, row in table.rows if "rake" in row]
    elif "rake" in table.named:
        return
    for text, cells in columns.items():
        rake, where = _first_rake(cells), f'{table.name}, column "{text}"'
        if text == heading or _RAKE.search(text):
            if rake is not None:
                table.doubt(f"{where}: gives a rake of {rake}. {mend}")
            table.unused.pop(text, None)
            table.headings["rake, which must be 0"] = text
        elif rake is not None and all(_RATIO.fullmatch(str(cell)) or _VERTICAL.fullmatch(str(cell)) for cell in cells):
            table.refute(f"{where}: {rake} is the slope of a raked pile. {mend}")
        elif rake is not None and _DIRECTION.search(text):
            del table.unused[text]
            table.alarm(f'column "{text}" suggests raked piles, but all were taken as vertical. {mend}.')


def _judge_sizes(table: Table) -> None:
    """Warn of a column that seems to tell of a size but is not read."""
    for heading, cells in table.spare.items():
        for size, words in _SIZE_WORDS.items():
            if re.search(words, heading) and size not in {*table.headings, *table.named}:
                differs = "The piles differ in it. " * (len(set(cells.values())) > 1)
                table.unused[heading] = f"{differs}If it is each pile's {size}, {table.to_read(size, heading)}."


def read_schedule(file: Any, origin: Origin) -> dict[str, Any]:
    """The group's `positions`, and its `diameters` and `lengths` where the file has those columns."""
    table = POSITIONS.table(file, "positions", origin, () if origin.forgiving else (*_SIZES, Column("rake")))
    _judge_rakes(table)
    _judge_sizes(table)
    rows, sizes = [row for _, row in table.rows], [size.name for size in _SIZES if size.name in table.headings]
    return {"positions": [[row["x"], row["y"]] for row in rows]} | {f"{s}s": [row[s] for row in rows] for s in sizes}
