"""A pile schedule: a table of where each pile stands and, if it says so, of its diameter, length and rake."""

import re
from typing import Any

from cases.group.rake_tables.columns import RAKE_COLUMNS
from cases.group.rake_tables.reader import read_rakes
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


def _judge_sizes(table: Table) -> None:
    """Warn of a column that seems to tell of a size but is not read."""
    for heading, cells in table.spare.items():
        for size, words in _SIZE_WORDS.items():
            if re.search(words, heading) and size not in {*table.headings, *table.named}:
                differs = "The piles differ in it. " * (len(set(cells.values())) > 1)
                table.unused[heading] = f"{differs}If it is each pile's {size}, {table.to_read(size, heading)}."


def read_schedule(file: Any, origin: Origin) -> dict[str, Any]:
    """The group's `positions`, its `diameters` and `lengths` where the file has those columns, and any `rakes`."""
    table = POSITIONS.table(file, "positions", origin, () if origin.forgiving else _SIZES, RAKE_COLUMNS)
    rakes = read_rakes(table)
    _judge_sizes(table)
    rows, sizes = [row for _, row in table.rows], [size.name for size in _SIZES if size.name in table.headings]
    read = {"positions": [[row["x"], row["y"]] for row in rows]} | {f"{s}s": [row[s] for row in rows] for s in sizes}
    return read | ({"rakes": rakes} if rakes else {})
