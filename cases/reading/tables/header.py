"""Decide what each column of a table means, and in which unit it is."""

from collections import defaultdict
from contextlib import suppress

from cases.reading.account import refuse
from cases.reading.tables.columns import Headings, Match, Rank, bare_unit, fits, key, split_unit
from cases.reading.tables.grids import Cell, Row, Shown
from cases.reading.tables.numbers import is_number, plain_number
from cases.reading.tables.table import Table
from cases.reading.tables.vocabulary import NEED_A_UNIT
from cases.schema.units import UnitError, is_unit

Found = dict[int, Match]
"""The meaning at each place of the header."""

_MOST_VOID_RATIO = {"e": 20.0, "E": 3.0}
"""Peat comes near the first. A capital may be a modulus that has lost its MPa, which gets a warning of its own."""


def cells_at(place: int, rows: list[Row]) -> list[Cell]:
    """The filled cells of one column."""
    return [cells[place] for _, cells in rows if place < len(cells) and cells[place] != ""]


def unit_row(found: Found, header: Row, rows: list[Row]) -> dict[int, str]:
    """The units at each place in the first of `rows`, if that is a row of units."""
    cells = enumerate(rows[0][1][: len(header[1])] if rows else ())
    below = {place: bare_unit(str(cell)) for place, cell in cells if cell != header[1][place]}
    texts = [text for place, text in below.items() if text and place in found and found[place].column.measure]
    has_number = any(is_number(text) and not text.startswith("1/") for text in texts)
    return below if not has_number and any(map(is_unit, texts)) else {}


def _unit_above(place: int, found: Found, above: list[Cell]) -> str:
    """The unit of a wider heading, such as "Depth (ft)" over "From" and "To"."""
    while place >= len(above) or above[place] == "":
        place -= 1
        if place not in found or found[place].unit:
            return ""
    text = str(above[place])
    return bare_unit(text) if is_unit(bare_unit(text)) else split_unit(text)[1]


def _add_units(
    table: Table, found: Found, headings: Headings, header: Row, above: list[Cell], below: dict[int, str]
) -> None:
    """Take each missing unit from the row below the header, or else from the one above."""
    problems = []
    for place, match in [(place, match) for place, match in found.items() if match.column.measure]:
        if not match.unit and below.get(place):
            found[place] = headings.with_unit(match, below[place])
        elif below.get(place) and match.column.measure and fits(match.unit, match.column):
            second = headings.with_unit(match, below[place]).unit
            if (
                not fits(second, match.column)
                or len({match.column.measure.factor(u) for u in (match.unit, second)}) > 1
            ):
                where = f'{table.name}, row {header[0] + 1}, column "{header[1][place]}"'
                problems.append(f'{where}: "{below[place]}" contradicts the heading; give the unit once')
    refuse(problems)
    unitless = [place for place, match in found.items() if match.column.measure and not match.unit]
    is_title = not any(cell != "" for cell in above[1:])
    for place, unit in {place: _unit_above(place, found, above) for place in unitless}.items():
        wider, heading = headings.with_unit(found[place], unit), header[1][place]
        if not (unit and fits(wider.unit, wider.column)) or table.forgiving:
            continue
        if not is_title:
            found[place] = wider
            table.warn(f'column "{heading}" was read in {unit}, which stands above its heading.')
        elif wider.column.measure and wider.column.measure.factor(wider.unit) != 1:
            table.warn(f'column "{heading}" has no unit of its own. If it is in {unit}, as the title says, head it so.')


def rough_numbers(cells: list[Cell]) -> list[tuple[float, str]]:
    """Each number with its own unit, read loosely: enough to judge what a column holds."""
    numbers = []
    for cell in cells:
        if isinstance(cell, float):
            numbers.append((float(cell), cell.unit if isinstance(cell, Shown) else ""))
            continue
        with suppress(UnitError):
            number, unit = plain_number(cell if "." in cell else cell.replace(",", "."), ".")
            numbers.append((float(number), unit))
    return numbers


def _objection(heading: str, match: Match, cells: list[Cell]) -> str | None:
    """Why a column is not what its heading suggests, or None. The text is empty where it is plainly no input."""
    name, measure, symbol = match.column.name, match.column.measure, key(split_unit(heading)[0])
    if measure is None:  # a column "CPT" may hold a borehole's name, or a cone's readings
        return "" if symbol == "cpt" and all(map(is_number, cells)) else None
    bare = not match.unit and not any(unit for _, unit in rough_numbers(cells[:20]))
    if name == "modulus" and symbol in ("e", "e0") and bare:
        most = _MOST_VOID_RATIO["e" if "e" in heading else "E"]
        if all(0 < number <= most for number, _ in rough_numbers(cells)):
            return "It is taken for a void ratio. If it is a modulus, give its unit."
    if match.rank == Rank.FIRM:
        return None
    if bare and symbol == "e50" and any(number >= 1 for number, _ in rough_numbers(cells)):
        return f'It may be a modulus or a strain. If it is ε50, head it "{name} (%)".'
    if bare and symbol in NEED_A_UNIT:
        return f'If it is {name}, give its unit, or head it "{name}".'
    if not any(map(is_number, cells)):
        return f"It looks like the total {name}, but holds no numbers." if match.rank == Rank.TOTAL else ""
    try:
        measure.factor(match.unit or measure.base)
    except UnitError as error:
        return f"It looks like {name}, but its unit does not fit: {str(error).rstrip('.?')}."
    return None


def _settle_rivals(table: Table, found: Found, header: Row) -> None:
    """Keep the best heading for each input. Loose ones that tie are all left out."""
    rivals, problems, texts = defaultdict(list), [], [str(cell) for cell in header[1]]
    for place, match in found.items():
        rivals[match.column.name].append(place)
    for name, places in rivals.items():
        fitting = [place for place in places if not found[place].unit or fits(found[place].unit, found[place].column)]
        rank, numeric = max(found[place].rank for place in fitting or places), found[places[0]].column.measure
        first, *tied = (place for place in fitting or places if found[place].rank == rank)
        both = f'"{texts[first]}" and "{texts[tied[0]]}"' if tied else ""
        if tied and numeric and rank != Rank.LOOSE:
            problems.append(f"{table.name}, row {header[0]}: columns {both} both mean {name}; rename or remove one")
            continue
        for place in (place for place in places if place != first or (tied and numeric)):
            why = f'It rivals "{texts[first]}", which is read as {name}. If it is the one meant, remove that one.'
            why = f'{both} may both be {name}. Head the one that is meant "{name}".' if tied else why
            table.unused[texts[place]] = why if numeric else ""
            del found[place]
    refuse(problems)


def _unit_text(match: Match, own: set[str]) -> str:
    """The unit that a column is read in, for the report. `own` are its cells' units, empty for a bare number."""
    measure = match.column.measure
    if measure is None:
        return ""
    units = [f"{unit} in the cell" for unit in sorted(own - {"", match.unit})]
    rest = match.unit or (measure.base and f"{measure.base}, as none is given")
    return "; ".join(filter(None, [rest if own & {"", match.unit} or not own else "", *units]))


def recognise(table: Table, headings: Headings, header: Row, above: list[Cell], rows: list[Row]) -> tuple[Found, bool]:
    """The meaning at each place, and whether the first of `rows` holds units. `above` is the row over the header."""
    texts = [str(cell) for cell in header[1]]
    found = {place: match for place, text in enumerate(texts) if (match := headings.match(text))}
    table.unused = {text: "" for place, text in enumerate(texts) if text and place not in found}
    below = unit_row(found, header, rows)
    _add_units(table, found, headings, header, above, below)
    for place in list(found) if rows and not table.forgiving else ():
        if (why := _objection(texts[place], found[place], cells_at(place, rows[bool(below) :]))) is not None:
            table.unused[texts[place]] = why
            del found[place]
    _settle_rivals(table, found, header)
    for place, match in found.items():
        name, own = match.column.name, {unit for _, unit in rough_numbers(cells_at(place, rows[bool(below) :])[:200])}
        table.headings[name], table.units[name] = texts[place], _unit_text(match, own)
        table.stated[name] = {unit or match.unit for unit in own}
        table.guessed |= {name} if match.rank != Rank.FIRM else set()
    _refuse_slips(table, found, headings, header[0])
    return found, bool(below)


def _refuse_slips(table: Table, found: Found, headings: Headings, row: int) -> None:
    """A firm heading with a unit that does not fit, and a near miss of a heading that the table lacks."""
    problems = []
    for match in found.values():
        try:
            if match.unit and match.column.measure:
                match.column.measure.factor(match.unit)
        except UnitError as error:
            problems.append(f"{table.at(row, match.column.name)}: {error}")
    for text in (text for text in table.unused if not headings.match(text)):
        if (near := headings.near(text)) and near.name not in table.headings and near.measure:
            advice = f'did you mean "{near.name}"? If not, rename it'
            problems.append(f'{table.name}, row {row}, column "{text}": unknown heading; {advice}')
    refuse(problems)
