"""A pile schedule: a table of where each pile stands and, if it says so, of its diameter and length."""

import os
import re
from typing import Any

from cases.parts.positions import POSITIONS
from cases.reading.origin import Origin
from cases.reading.tables.columns import Column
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
_VERTICAL = re.compile(r"(?i)9?0([.,]0*)?\s*(°|deg|%)?|0\s*:\s*\d+|[-–—/]|v|vert\.?|vertical|plumb|none|no|n/?a|直桩?")


def _judge_spare_columns(table: Table) -> None:
    """Refuse a rake, and warn of a column that seems to tell of a size but is not read."""
    for heading, cells in table.spare.items():
        if _RAKE.search(heading):
            if raked := [cell for cell in cells if not _VERTICAL.fullmatch(str(cell))]:
                mend = "only vertical piles are modelled, so remove the column if they may be taken as vertical"
                table.doubt(f'{table.name}, column "{heading}": gives a rake of {raked[0]}; {mend}')
            del table.unused[heading]
            table.headings["rake, which must be 0"] = heading
        for size, words in _SIZE_WORDS.items():
            if re.search(words, heading) and size not in table.headings:
                differs = "The piles differ in it. " * (len(set(cells)) > 1)
                table.unused[heading] = f'{differs}Only a column headed "{size}" gives each pile its own {size}.'


def read_schedule(name: str | os.PathLike[str], origin: Origin) -> dict[str, Any]:
    """The group's `positions`, and its `diameters` and `lengths` where the file has those columns."""
    table = POSITIONS.table(name, "positions", origin, () if origin.forgiving else _SIZES)
    _judge_spare_columns(table)
    rows, sizes = [row for _, row in table.rows], [size.name for size in _SIZES if size.name in table.headings]
    return {"positions": [[row["x"], row["y"]] for row in rows]} | {f"{s}s": [row[s] for row in rows] for s in sizes}
