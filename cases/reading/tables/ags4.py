"""Layers from an AGS4 file: the strata of GEOL, with the mean of the laboratory's results in each.

The format is quoted CSV whose first cell says what a line is, so the standard library reads it. python-ags4 would add
pandas, cap the version of rich, and bring the LGPL, for the twenty lines of `_groups`.
"""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from statistics import fmean

from cases.errors import InputError
from cases.reading.account import rows_text
from cases.reading.origin import Origin
from cases.reading.tables.grids import all_rows, text_rows
from cases.reading.tables.levels import SURVEYED
from cases.reading.tables.table import Table
from cases.reading.text import decode
from cases.schema.measures import LENGTH, Measure
from cases.schema.messages import some
from cases.schema.units import UnitError

_RESULTS = {
    "unit_weight": ("Mg/m3", ("LDEN_BDEN", "TRIT_BDEN", "TRET_BDEN", "CONG_BDEN", "SHBT_BDEN")),
    "lateral.undrained_strength": ("kPa", ("TRIT_CU", "TRET_CU", "LVAN_VNPK", "LPEN_PPEN")),
    "friction_angle": ("deg", ("TREG_PHI", "SHBG_PHI")),
    "cohesion": ("kPa", ("TREG_COH", "SHBG_PCOH")),
}
"""For each input, the standard's unit and its headings, the best test first. A layer takes the first that it has."""
_CODES = ("GEOL_GEOL", "GEOL_GEO2", "GEOL_FORM", "GEOL_STAT", "GEOL_BGS", "GEOL_LEG")
_BOOKKEEPING = {"PROJ", "TRAN", "ABBR", "DICT", "FILE", "TYPE", "UNIT", "LOCA", "SAMP", "GEOL"}


@dataclass
class _Group:
    """The units and the numbered rows of one group, by heading."""

    headings: list[str] = field(default_factory=list)
    units: dict[str, str] = field(default_factory=dict)
    rows: list[tuple[int, dict[str, str]]] = field(default_factory=list)

    def read(self, row: Mapping[str, str], heading: str, measure: Measure, unit: str = "m") -> float:
        """A cell in base units. `unit` stands where the file gives none."""
        return measure.read(f"{row.get(heading, '')} {self.units.get(heading) or unit}")


def is_ags(content: bytes) -> bool:
    """Whether a file starts as AGS3 or AGS4 does, in any encoding."""
    return bool(
        re.search(rb'(?m)^\W{0,4}(GROUP"?\s*,\s*"?[A-Z]{4}\b|\*\*[A-Z]{4}")', content[:2000].replace(b"\0", b""))
    )


def _groups(text: str, name: str) -> dict[str, _Group]:
    groups: dict[str, _Group] = {}
    group = _Group()
    for number, (kind, *cells) in all_rows(text_rows(text, name, ","), name):
        texts = [str(cell) for cell in cells]
        if str(kind).startswith("**"):
            raise InputError(f"{name}: is in the AGS3 format; export it as AGS4")
        if kind == "GROUP" and texts:
            group = groups.setdefault(texts[0], _Group())
        elif kind == "HEADING":
            group.headings = texts
        elif kind in ("UNIT", "DATA") and len(texts) != len(group.headings):
            count = f"{len(texts)} cells for {len(group.headings)} headings"
            raise InputError(f"{name}, row {number}: has {count}; mend it")
        elif kind == "UNIT":
            group.units = dict(zip(group.headings, texts, strict=True))
        elif kind == "DATA":
            group.rows.append((number, dict(zip(group.headings, texts, strict=True))))
        elif kind != "TYPE" and groups:
            raise InputError(f"{name}, row {number}: must start with GROUP, HEADING, UNIT, TYPE or DATA; mend it")
    return groups


def _read_strata(table: Table, geol: _Group, wanted: str) -> str:
    """Fill the rows of one borehole, and return its name."""
    table.keep([(number, {"borehole": row.get("LOCA_ID", "")}) for number, row in geol.rows])
    table.headings = {"borehole": "LOCA_ID", "name": "GEOL_DESC", "top": "GEOL_TOP", "bottom": "GEOL_BASE"}
    borehole, cells = table.one_borehole(wanted), dict(geol.rows)
    for number, layer in table.rows:
        table.codes[number] = [code for heading in _CODES if (code := cells[number].get(heading))]
        if name := cells[number].get("GEOL_DESC") or next(iter(table.codes[number]), ""):
            layer["name"] = name
        for end in "top", "bottom":
            table.units[end] = geol.units.get(table.headings[end]) or "m"
            try:
                layer[end] = geol.read(cells[number], table.headings[end], LENGTH)
            except UnitError as error:
                raise InputError(f"{table.at(number, end)}: {error}") from None
    return borehole


def _tests(
    table: Table, group: _Group, borehole: str, heading: str, measure: Measure, unit: str
) -> Iterator[tuple[float, float]]:
    """The depth and the result of each test in the borehole."""
    for number, row in group.rows:
        if row.get("LOCA_ID", "") == borehole and row.get(heading):
            try:
                depth = group.read(row, "SPEC_DPTH" if row.get("SPEC_DPTH") else "SAMP_TOP", LENGTH)
                yield depth, group.read(row, heading, measure, unit)
            except UnitError as error:
                table.left_out[f"a test of {heading} that cannot be read: {error}"].append(number)


def _add_results(table: Table, groups: Mapping[str, _Group], borehole: str, name: str, measure: Measure) -> None:
    """Give each layer the mean of one input. A specimen on a boundary belongs to the layer below."""
    unit, headings = _RESULTS[name]
    tests = {h: list(_tests(table, groups[h[:4]], borehole, h, measure, unit)) for h in headings if h[:4] in groups}
    used, told = [], []
    for number, layer in table.rows:
        within = {h: [v for z, v in tests[h] if layer["top"] <= z < layer["bottom"]] for h in tests}
        if heading := next((heading for heading in within if within[heading]), None):
            results = within[heading]
            layer[name] = fmean(results)
            spread = f"{len(results)} tests, {min(results):.4g} to {max(results):.4g}" if results[1:] else "1 test"
            told.append(f"{layer[name]:.4g} {measure.base} in {rows_text([number])} ({heading}, {spread})")
            used.append(heading)
    if used:
        table.headings[name] = ", ".join(dict.fromkeys(used))
        table.units[name] = f"{groups[used[0][:4]].units.get(used[0]) or unit}; the mean is {'; '.join(told)}"
        table.guessed.add(name)
    for heading in (heading for heading in tests if tests[heading] and heading not in used):
        table.unused[heading] = f"It gives {name}, but each layer has a better test, or its specimens lie in none."


def read_ags4(table: Table, origin: Origin, wanted: str, inputs: Mapping[str, Measure | None]) -> None:
    """Fill a table with one borehole's layers, and with those of the `inputs` that the laboratory measured."""
    groups = _groups(decode(origin.read(table.name), table.name, origin.notes), table.name)
    if "GEOL" not in groups or not groups["GEOL"].rows:
        raise InputError(f"{table.name}: has no rows in a GEOL group, which gives the layers; export it with them")
    borehole = _read_strata(table, groups["GEOL"], wanted)
    for name in _RESULTS:
        if measure := inputs.get(name):
            _add_results(table, groups, borehole, name, measure)
    if measured := [name for name in _RESULTS if name in table.headings]:
        mend = "They are no design values: see the table under Inputs, and give your own in layers.strata."
        table.warn(f"{some(measured)}: each is the plain mean of a layer's tests. {mend}")

    def rows_of(group: str) -> list[dict[str, str]]:
        return [row for _, row in groups.get(group, _Group()).rows if row.get("LOCA_ID") == borehole]

    seen = {heading[:4] for listed in (*table.headings.values(), *table.unused) for heading in listed.split(", ")}
    table.unused |= {f"group {name}": "" for name in groups if name not in seen | _BOOKKEEPING and rows_of(name)}
    if strikes := [depth for row in rows_of("WSTG") if (depth := row.get("WSTG_DPTH"))]:
        del table.unused["group WSTG"]
        table.unused["WSTG_DPTH"] = f"Water was struck at {some(strikes)}. Only ground.water_table sets the water."
    if (surface := origin.site.level) is not None and (places := rows_of("LOCA")):
        with suppress(UnitError):
            if abs((level := groups["LOCA"].read(places[0], "LOCA_GL", LENGTH)) - surface) > SURVEYED:
                shift = f"but its layers were taken to start at ground.level, which is {surface:g} m"
                table.warn(f"{borehole} was bored from the level {level:g} m, {shift}.")
