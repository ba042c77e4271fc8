"""Find load tests of several piles that share one table, under a heading that is not known for a pile's name."""

import re
from collections import defaultdict
from itertools import groupby, permutations

from cases.reading.tables.grids import Cell
from cases.reading.tables.numbers import is_number
from cases.reading.tables.stated import cell_text
from cases.reading.tables.table import Table
from cases.schema.messages import some

Readings = list[tuple[float, float]]
_OF_ONE_TEST = re.compile(r"(?i)cycl|stage|phase|step|loading|reload|hold|循环|[加卸]载|级")
_ONE_PILE = 1.5
"""Of two loadings of one pile, the one that went higher moved no less, but for creep. This factor allows for that."""


def _records(table: Table, cells: dict[int, Cell], movement: str) -> dict[str, Readings]:
    """The load and the movement under each label. Numbers count as labels only if they stand in blocks."""
    records, label = defaultdict(list), next(iter(cells.values()))
    for number, row in table.rows:
        label = cells.get(number, label)
        if movement in row:
            records[cell_text(label)].append((row["load"], abs(row[movement])))
    in_blocks = len(list(groupby(cells.values()))) == len(set(cells.values()))
    return records if in_blocks or not any(map(is_number, cells.values())) else {}


def _are_separate_loadings(records: dict[str, Readings]) -> bool:
    """Whether each record rises, and they all pass through the same loads."""
    if len(records) < 2 or not all(max(readings)[0] > readings[0][0] for readings in records.values()):
        return False
    return max(readings[0][0] for readings in records.values()) < min(max(each)[0] for each in records.values())


def check_one_test(table: Table, movement: str) -> None:
    """Refuse readings that a spare column parts into tests which no one pile can have given. Else raise the alarm."""
    if "load" not in table.headings or {"depth", "test"} & {*table.headings, *table.named}:
        return
    for heading in sorted(table.spare, key=lambda heading: any(map(is_number, table.spare[heading].values()))):
        records = _records(table, table.spare[heading], movement)
        if not _are_separate_loadings(records) or any(map(_OF_ONE_TEST.search, (heading, *records))):
            continue
        parts = f'column "{heading}" parts the readings into {some(list(records))}'
        if table.key == "observations":
            mend = f"for an observation of each, {table.to_read('test', heading)}"
        else:
            mend = f"to read the first, {table.source.mend(where={heading: next(iter(records))})}"
        peaks = [max(readings) for readings in records.values()]
        if any(low[0] <= high[0] and low[1] > _ONE_PILE * high[1] for low, high in permutations(peaks, 2)):
            table.refute(f"{table.name}: {parts}, which cannot be tests of one pile; {mend}")
        else:
            table.alarm(f"{parts}, which were read as one test. If they are of several piles, then {mend}.")
        return
