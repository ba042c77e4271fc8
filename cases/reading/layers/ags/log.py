"""The rows of GEOL as layers, without those that are only remarks."""

import math
import re
from collections.abc import Mapping

from cases.errors import InputError
from cases.reading.account import refuse
from cases.reading.layers.ags.groups import HOLE, Cells, Group, hole_of
from cases.reading.layers.soils.description import describe
from cases.reading.layers.soils.words import MADE_GROUND, ROCK, TOPSOIL, Soil, soil_called
from cases.reading.tables.levels import SURVEYED
from cases.reading.tables.table import Table, Values
from cases.schema.units import UnitError

GEOL = {"name": "GEOL_DESC", "top": "GEOL_TOP", "bottom": "GEOL_BASE"}
_CODES = ("GEOL_GEOL", "GEOL_GEO2", "GEOL_FORM", "GEOL_STAT", "GEOL_BGS", "GEOL_LEG")
_LEGENDS = {"101": TOPSOIL, "102": MADE_GROUND, "2": "clay", "3": "silt", "4": "sand", "5": "gravel", "6": "peat"}
_LEGENDS |= {"7": "cobbles", "805": "chalk", "8": ROCK}
"""The standard's legend codes have three digits, of which the first gives the soil."""
_MADE = re.compile(r"(?i)mg|mgr|made[ _]?ground|fill")


def _coded_soil(row: Cells, meanings: Mapping[tuple[str, str], str]) -> Soil | None:
    """By the file's own list of abbreviations, or else by the code's word or its standard number."""
    for heading in (heading for heading in ("GEOL_LEG", "GEOL_GEOL") if row.get(heading)):
        code = row[heading]
        if soils := describe(meanings.get((heading, code), "")).soils or describe(code).soils:
            return soils[0]
        if heading == "GEOL_LEG" and meanings.get((heading, code), code) == code and re.fullmatch(r"\d{3}", code):
            return soil_called(_LEGENDS.get(code) or _LEGENDS.get(code[0], ""))
    return None


def _soils_from_codes(table: Table, groups: Mapping[str, Group]) -> None:
    """A code decides where the description names no soil, and where it says that the soil is made ground."""
    listed = groups.get("ABBR", Group()).rows.values()
    meanings = {(row.get("ABBR_HDNG", ""), row.get("ABBR_CODE", "")): row.get("ABBR_DESC", "") for row in listed}
    told = []
    for number, layer in table.rows:
        row, soils = groups["GEOL"].rows[number], describe(layer.get("name", "")).soils
        code = row.get("GEOL_GEOL", "")
        is_natural = not any(MADE_GROUND in soil for soil in soils)
        is_made = is_natural and _MADE.fullmatch(meanings.get(("GEOL_GEOL", code)) or code)
        if soil := (MADE_GROUND,) if is_made else None if soils else _coded_soil(row, meanings):
            table.coded_soils[number] = (soil,)
            told.append(f"row {number} is {soil[0]}")
    if told and table.source.rest.get("strata"):
        table.warn(f"by their codes and not by their descriptions, {', '.join(told)}.")


def _leave_out_remarks(table: Table) -> None:
    """A log has rows for the end of the hole, for a note at one depth, and for a detail within a layer."""

    def is_soil(layer: Values) -> bool:
        return bool(describe(layer.get("name", "")).soils)

    spans = [layer for _, layer in table.rows if layer.keys() >= {"top", "bottom"} and layer["bottom"] > layer["top"]]

    def is_within_another(layer: Values) -> bool:
        top, bottom = layer.get("top", layer.get("bottom")), layer.get("bottom", layer.get("top"))
        others = (other for other in spans if other is not layer and (is_soil(other) or "bottom" not in layer))
        return top is None or any(
            other["top"] <= top < other["bottom"] and bottom <= other["bottom"] for other in others
        )

    def is_remark(layer: Values) -> bool:
        if "bottom" not in layer:
            return not is_soil(layer) or is_within_another(layer)
        return layer.get("top", 0.0) == layer["bottom"] or (
            "top" in layer and not is_soil(layer) and is_within_another(layer)
        )

    table.keep(
        [row for i, row in enumerate(table.rows) if all(row[1] != earlier for _, earlier in table.rows[:i])], "a repeat"
    )
    table.keep([row for row in table.rows if not is_remark(row[1])], "a remark, and no layer")


def _close(table: Table, end: float | None, tip: float) -> None:
    """Fill blank depths from the neighbours, and close the gaps and overlaps that the pile cannot feel."""
    if all("top" in layer for _, layer in table.rows):
        table.keep(sorted(table.rows, key=lambda row: row[1]["top"]))
    last_number, last = table.rows[-1]
    if "bottom" not in last and end is not None and end > last.get("top", end):
        last["bottom"] = end
        table.warn(f"row {last_number} has no base, and was taken to reach the end of the hole at {end:g} m.")
    within: set[int] = set()
    above: Values = {"bottom": 0.0}
    for number, layer in table.rows:
        top = layer.get("top", above.get("bottom"))
        if "bottom" not in above and top is not None:
            above["bottom"] = top
            table.warn(f"the layer above row {number} has no base, and was taken to end where that row starts.")
        step = abs(top - above["bottom"]) if top is not None else 0.0
        depth = min(top, above["bottom"]) if top is not None else -math.inf
        is_below_tip = depth >= tip
        if is_below_tip and layer.get("bottom", top) <= above["bottom"]:
            within.add(number)
            table.flaws.append((depth, f"row {number} lies within the layer above; mend it"))
            continue
        if is_below_tip and step > SURVEYED:
            mend = f"to start each layer at the base of the one above, {table.to_read('top', False)}"
            table.flaws.append((depth, f"row {number} leaves a gap or is an overlap; {mend}"))
        if step and (step <= SURVEYED or is_below_tip):
            layer["top"] = above["bottom"]
            table.warn(
                f"row {number} starts at {top:g} m, and was taken to start at the base above, {layer['top']:g} m."
            )
        above = layer
    table.keep([row for row in table.rows if row[0] not in within], "out of order, and below the pile's tip")


def read_log(table: Table, groups: Mapping[str, Group], wanted: str, tip: float) -> str:
    """Fill the rows of one borehole, and return its name. A fault above the depth `tip` is refused."""
    geol = groups["GEOL"]
    table.keep([(number, {"borehole": hole_of(row)}) for number, row in sorted((geol.rows | geol.faulty).items())])
    table.headings["borehole"] = next((heading for heading in HOLE if heading in geol.headings), HOLE[0])
    hole, problems = table.one_borehole(wanted), []
    for number in (number for number, _ in table.rows if number in geol.faulty):
        if (top := geol.length(geol.faulty[number], table.headings.get("top", "")) or 0.0) < tip:
            raise InputError(f"{table.name}, row {number}: {geol.faults[number]}; mend it")
        table.flaws.append((top, f"row {number} {geol.faults[number]}; mend it"))
    table.keep([row for row in table.rows if row[0] in geol.rows], "faulty, and below the pile's tip")
    for number, layer in table.rows:
        cells = geol.rows[number]
        table.codes[number] = [code for heading in _CODES if (code := cells.get(heading))]
        if name := cells.get(table.headings.get("name", "")) or next(iter(table.codes[number]), ""):
            layer["name"] = name
        for end in (end for end in ("top", "bottom") if end in table.headings):
            table.units[end] = geol.units.get(table.headings[end]) or "m"
            try:
                layer |= {end: geol.read(cells, table.headings[end])} if cells.get(table.headings[end]) else {}
            except UnitError as error:
                problems.append(f"{table.at(number, end)}: {error}")
    refuse(problems)
    _leave_out_remarks(table)
    refuse([] if table.rows else [f'{table.name}: has no layer with depths in the borehole "{hole}"; choose another'])
    places = groups.get("LOCA") or groups.get("HOLE", Group())
    ends = (
        places.length(row, heading) for row in places.of_hole(hole).values() for heading in ("LOCA_FDEP", "HOLE_FDEP")
    )
    _close(table, next(filter(None, ends), None), tip)
    _soils_from_codes(table, groups)
    return hole
