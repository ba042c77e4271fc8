"""Find a table in its file: the separator or the worksheet, and the header row."""

import re
from collections.abc import Iterable, Sequence
from itertools import islice

from cases.errors import InputError
from cases.reading.origin import Origin
from cases.reading.tables.columns import Column, Headings, Rank
from cases.reading.tables.grids import SEPARATORS, Candidate, Row, text_candidates
from cases.reading.tables.numbers import is_number
from cases.reading.tables.table import Table
from cases.reading.tables.workbooks import ZIP, rows_of_only_sheet, sheet_candidates
from cases.reading.text import decode
from cases.schema.messages import some

HEADER_WITHIN = 50
Score = tuple[int, int]


def split_sheet(name: str) -> tuple[str, str]:
    """The file and the worksheet in "book.xlsx#Sheet"."""
    named = re.fullmatch(r"(?i)(.*\.xls[xm])#(.+)", name)
    return (named[1], named[2]) if named else (name, "")


def _candidates(name: str, origin: Origin) -> list[Candidate]:
    """Every way to read the file as rows of cells. The content decides its kind, not the name."""
    file, sheet = split_sheet(name)
    content = origin.read(file)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{file}: is an old xls or a password-protected workbook; save it as plain xlsx or CSV")
    zipped = content.startswith(ZIP)
    found = sheet_candidates(content, file) if zipped else text_candidates(decode(content, file, origin.notes), file)
    if sheet and not (found := [each for each in found if each.sheet.casefold() == sheet.casefold()]):
        raise InputError(f'{file}: has no visible sheet "{sheet}"; check its name')
    return found


def _score(row: Row, headings: Headings, separator: str) -> Score:
    """The known columns in a row with the firm ones counted twice, and then their plain count.

    A line that holds another separator is not split at its spaces.
    """
    texts = [cell for cell in row[1] if isinstance(cell, str) and cell and not is_number(cell)]
    if separator == " " and any(mark in text for text in texts for mark in SEPARATORS):
        return 0, 0
    found = [match for text in texts if (match := headings.match(text))]
    known = {match.column.name for match in found} - {"borehole", "test"}
    return len(known) + len({match.column.name for match in found if match.rank == Rank.FIRM}), len(known)


def best_header(rows: Iterable[Row], headings: Headings, separator: str) -> tuple[Score, int]:
    """The score of the best header among the first rows, and that row's index."""
    scores = [_score(row, headings, separator) for row in islice(rows, HEADER_WITHIN)] or [(0, 0)]
    return max(scores), scores.index(max(scores))


def choose(table: Table, origin: Origin, headings: Headings, wanted_sheet: str = "") -> Candidate | None:
    """The candidate with the best header, or None if none has one. Of several sheets, `wanted_sheet` goes first."""
    scored = [(best_header(each.skim(), headings, each.separator)[0], each) for each in _candidates(table.name, origin)]
    scored = [(score, each) for score, each in scored if score[0]]
    if wanted_sheet:
        scored = [pair for pair in scored if pair[1].sheet.casefold() == wanted_sheet.casefold()] or scored
    if not scored:
        return None
    best, chosen = max(scored, key=lambda pair: pair[0])
    if len(tied := [each.sheet for score, each in scored if each.sheet and score == best]) > 1:
        raise InputError(f'{table.name}: sheets {some(tied)} all fit; name one, as in "{table.name}#{tied[0]}"')
    if others := [each.sheet for score, each in scored if each.sheet != chosen.sheet and score[1] > 1]:
        mend = f'To read another, name it, as in "{table.name}#{others[0]}".'
        table.warn(f"the sheet {chosen.sheet} was read, and not {some(others)}, which would also fit. {mend}")
    return chosen


def without_header(table: Table, origin: Origin, columns: Sequence[Column], positional: bool) -> Candidate:
    """The candidate that holds numbers alone, one for each of `columns`, where that is allowed."""
    first_rows = []
    for candidate in sorted(_candidates(table.name, origin), key=lambda each: each.separator == ","):
        rows = [cells for _, cells in islice(candidate.skim(), HEADER_WITHIN)]
        if positional and rows and all(len(cells) == len(columns) and all(map(is_number, cells)) for cells in rows):
            table.warn(f"has no header, and was read as {', '.join(column.name for column in columns)}.")
            return candidate
        first_rows += [(candidate.separator != " " and len(cells) > 1, len(cells), cells) for cells in rows]
    widest = max(first_rows, key=lambda row: row[:2], default=(False, 0, []))[2]
    table.unused = {str(cell)[:60]: "" for cell in widest if cell != "" and not is_number(cell)}
    names = ", ".join(column.name for column in columns[:8])
    raise InputError(f"{table.name}: no header row found; name the columns, as in {names}")


def refuse_length(table: Table, origin: Origin, most: int, candidate: Candidate | None = None) -> None:
    """Stop at far too many rows of numbers, before any is converted. The case itself holds the exact limit.

    Without a `candidate`, this is a first glance at a workbook.
    """
    allowed, content = most + 2 * HEADER_WITHIN, origin.read(split_sheet(table.name)[0])
    if candidate is None:
        count = rows_of_only_sheet(content, table.name) if content.startswith(ZIP) else 0
    else:
        count = len(list(islice((row for row in candidate.skim() if any(map(is_number, row[1]))), allowed + 1)))
    if count > allowed:
        raise InputError(f"{table.name}: has more rows than the limit of {most:,}; give fewer")
