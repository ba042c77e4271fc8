"""Give each row of a log its soil and its stratum, and tell of every choice that was not plain."""

import re
from collections import defaultdict
from collections.abc import Collection

from cases.reading.account import refuse, rows_text
from cases.reading.layers.soils.description import describe
from cases.reading.layers.soils.strata import Fit, fit, fit_by_any_word
from cases.reading.layers.soils.words import ROCK, Soil
from cases.reading.source import toml
from cases.reading.tables.table import Table
from cases.schema.messages import some

_LIKE_SOIL = re.compile(r"(?i)(completely|extremely)(\s+\w+){0,2}\s+(decomposed|weathered)|structureless|residual soil")


def soils_of(table: Table, number: int, name: str) -> tuple[Soil, ...]:
    """A row's principal soils: those that its codes gave it, or else those of its name."""
    return table.coded_soils.get(number) or describe(name).soils


def _called(soils: tuple[Soil, ...]) -> str | None:
    return " and ".join(dict.fromkeys(soil[0] for soil in soils)) or None


def _own_stratum(table: Table, number: int, name: str) -> str:
    """The mend that singles out a layer."""
    return f"add the stratum {toml(name or next(iter(table.codes.get(number, [])), ''))} = {{ ... }} to layers.strata"


def _doubt(found: Fit, name: str, soils: tuple[Soil, ...]) -> str | None:
    """What to tell of the stratum that a row took, other than of a mixture."""
    if len(found.strata) > 1:
        return f'the strata {some(found.strata)} fit alike, and "{found.strata[0]}" was taken, as it is named first'
    if not found.strata:
        stratum = toml(soils[0][-1] if soils and ROCK in soils[0] else soils[0][0] if soils else name)
        mend = f". To give it inputs, add {stratum} = {{ ... }} to layers.strata" * bool(soils or name)
        soil = _called(soils) or "a layer that names no soil"
        return f"{soil} has no stratum, so only its row and the keys beside file count{mend}"
    if found.strata[0].lower() in (ROCK, "chalk") and _LIKE_SOIL.search(describe(name).clause):
        return f'the stratum "{found.strata[0]}" was taken, but the log says that it has weathered to a soil'
    return None


def choose_strata(table: Table, strata: Collection[str]) -> list[str | None]:
    """The stratum of each row. It is entered in the table's `soils`, beside the row's soil."""
    doubts, problems = defaultdict(list), []
    for number, row in table.rows:
        name, codes = row.get("name", ""), table.codes.get(number, ())
        soils = soils_of(table, number, name)
        found = fit_by_any_word(name, codes, strata) if table.dated else fit(name, codes, soils, strata)
        table.soils.append((_called(soils), next(iter(found.strata), None)))
        if found.unlike and len(found.strata) > 1 and number not in table.codes:  # an AGS log is read as delivered
            fits = f'"{name}" fits the strata {some(found.strata)}'
            problems.append(f"{table.at(number, 'name')}: {fits}; {_own_stratum(table, number, name)}")
        elif found.unlike:
            took = f'row {number} is {_called(soils)}, and took the stratum "{found.strata[0]}" throughout'
            table.alarm(f"{took}. To say what it is, {_own_stratum(table, number, name)}.")
        elif strata and not table.dated and (doubt := _doubt(found, name, soils)):
            doubts[doubt].append(number)
    refuse(problems)
    table.remarks += [f"{table.name}, {rows_text(numbers)}: {doubt}." for doubt, numbers in doubts.items()]
    taken = [stratum for _, stratum in table.soils]
    if idle := [f'"{stratum}"' for stratum in strata if stratum not in taken]:
        names = some(list(dict.fromkeys(row["name"][:60] for _, row in table.rows if "name" in row))) or "no names"
        table.warn(f"no layer belongs to the strata {some(idle)}. Check their spelling; the layers have: {names}.")
    return taken
