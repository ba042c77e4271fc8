"""Give each layer the mean of the laboratory's results in it, from the specimens that stand for the ground."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean

from cases.reading.account import rows_text
from cases.reading.layers.ags.groups import Cells, Group
from cases.reading.layers.classifying import soils_of
from cases.reading.layers.soils.words import ROCK
from cases.reading.tables.table import Table
from cases.schema.measures import Measure
from cases.schema.units import UnitError

WEIGHT, STRENGTH = "unit_weight", "lateral.undrained_strength"
Test = dict[str, str]
"""The heading of each input that one kind of test gives."""


def _each(name: str, headings: str) -> list[Test]:
    return [{name: heading} for heading in headings.split()]


TESTS: Sequence[list[Test]] = (
    _each(WEIGHT, "LDEN_BDEN CLSS_BDEN TRIT_BDEN TRIX_BDEN TRET_BDEN CONG_BDEN SHBT_BDEN"),
    _each(STRENGTH, "TRIT_CU TRIX_CU TRIG_CU TRET_CU LVAN_VNPK CLSS_VNPK CLSS_HVP LPEN_PPEN CLSS_PPEN"),
    [
        {"friction_angle": "TREG_PHI", "cohesion": "TREG_COH"},
        {"friction_angle": "TRIG_PHI", "cohesion": "TRIG_COH"},
        {"friction_angle": "SHBG_PHI", "cohesion": "SHBG_PCOH"},
    ],
)
"""Of each list, a layer takes the first test that it has. CLSS, TRIX and the results in TRIG are AGS3's."""
_UNITS = {WEIGHT: "Mg/m3", STRENGTH: "kPa", "friction_angle": "deg", "cohesion": "kPa"}
_POSSIBLE = {WEIGHT: (7.0, 26.5), STRENGTH: (0.1, 2000.0), "friction_angle": (1.0, 60.0), "cohesion": (0.0, 500.0)}
"""In base units. Peat is hardly lighter than water, and no soil is heavier than its grains, at 2.7 Mg/m³. The other
bounds lie well beyond any soil's values, and within the fillers such as 0 and 9999 that stand for no result."""
_IN_ROCK = _POSSIBLE | {WEIGHT: (7.0, 33.0), STRENGTH: (0.1, 1e5), "cohesion": (0.0, 5e4)}
_GENERAL = {"TRIT": "TRIG", "TRIX": "TRIG", "TRET": "TREG", "SHBT": "SHBG"}
"""The group that describes the specimen whose stages another group lists."""
_SPECIMEN = ("SAMP_TOP", "SAMP_REF", "SAMP_TYPE", "SAMP_ID", "SPEC_REF", "SPEC_DPTH")
_REMADE = re.compile(r"(?i)(?<!not )\b(re-?mou?ld|(re-?)?compact(ed|ion)|re-?constitut|disturbed)")


@dataclass(frozen=True)
class Stage:
    """One row of results. A specimen may be sheared in several stages."""

    number: int
    specimen: tuple[str, ...]
    depth: float
    values: Mapping[str, float]


def _specimen(row: Cells, headings: Sequence[str] = _SPECIMEN) -> tuple[str, ...]:
    """The keys of a specimen, in which 2.0 and 2.00 are one depth."""
    return tuple(re.sub(r"(\.\d*?)0*$", r"\1", row.get(heading, "")).rstrip(".") for heading in headings)


def _unfit(row: Cells, test: Test, group: str) -> str | None:
    """Why a specimen, whose `row` includes its general one, does not stand for the ground."""
    name, heading = next(iter(test.items()))
    general = _GENERAL.get(group, group)
    condition, kind = row.get(f"{general}_COND", ""), row.get(f"{general}_TYPE", "")
    remarks = [row.get(each, "") for each in ("SPEC_PREP", f"{general}_REM") if general in _GENERAL.values()]
    if re.fullmatch(r"(?i)r|rem|rc", condition) or any(
        map(_REMADE.search, [kind, *([condition] if condition else remarks)])
    ):
        return "a remoulded specimen"
    consolidated = re.match(r"(?i)c[aik0]*[ud]|consol|drained|effective", kind)
    if name == STRENGTH and general == "TRIG" and consolidated:
        return "a strength after consolidation, which is not that in the ground"
    return "a test in total stress, which gives no c′ or φ′" if heading == "TRIG_PHI" and not consolidated else None


class Laboratory:
    """The results of one borehole. `measures` are those of the inputs that the problem's layers have."""

    def __init__(self, table: Table, groups: Mapping[str, Group], hole: str, measures: Mapping[str, Measure]) -> None:
        self.table, self.groups, self.hole, self.measures = table, groups, hole, measures

    def group_of(self, heading: str) -> str | None:
        """The name of the group that has a heading."""
        return next(
            (name for name in (heading[:4], *self.groups) if heading in self.groups.get(name, Group()).headings), None
        )

    def _leave_out(self, number: int, why: str) -> None:
        if number not in self.table.left_out[why]:
            self.table.left_out[why].append(number)

    def _rows(self, name: str) -> Iterator[tuple[int, Cells]]:
        """The borehole's rows of a group, each with the cells of its specimen's general row."""
        group, general = self.groups[name], self.groups.get(_GENERAL.get(name, ""), Group())
        keys = [heading for heading in _SPECIMEN if heading in group.headings and heading in general.headings]
        described = {_specimen(row, keys): row for row in general.of_hole(self.hole).values()}
        return ((n, described.get(_specimen(row, keys), {}) | row) for n, row in group.of_hole(self.hole).items())

    def _depth(self, name: str, number: int, row: Cells) -> float:
        group = self.groups[name]
        headings = ("SPEC_DPTH", "SAMP_TOP", f"{name}_DPTH", f"{name}_TOP")
        depth = group.read(row, next((heading for heading in headings if row.get(heading)), "SAMP_TOP"))
        if not self.table.dated and (top := group.length(row, "SAMP_TOP") or 0.0) > depth:
            self.table.warn(f"row {number} has a SPEC_DPTH above its sample, so its SAMP_TOP of {top:g} m was taken.")
            return top
        return depth

    def _stages(self, test: Test) -> Iterator[Stage]:
        lead = next(iter(test.values()))
        name = self.group_of(lead) or ""
        for number, row in self._rows(name) if name else ():
            if not (given := {each: heading for each, heading in test.items() if row.get(heading)}):
                continue
            if not self.table.dated and (
                why := _unfit(row, test, name) or (not row.get(lead) and f"a test with no {lead}")
            ):
                self._leave_out(number, why)
                continue
            try:
                read = self.groups[name].read
                values = {each: read(row, h, self.measures[each], _UNITS.get(each, "")) for each, h in given.items()}
                specimen = _specimen(row) if "SAMP_TOP" in row and not self.table.dated else (str(number),)
                yield Stage(number, specimen, self._depth(name, number, row), values)
            except UnitError as error:
                self._leave_out(number, f"a test of {lead} that cannot be read: {error}")

    def _is_possible(self, stage: Stage, test: Test, in_rock: bool) -> bool:
        for name, value in stage.values.items():
            low, high = (_IN_ROCK if in_rock else _POSSIBLE).get(name, (value, value))
            if not (low <= value <= high or self.table.dated):
                group = self.groups[self.group_of(test[name]) or ""]
                cell = f"{group.rows[stage.number][test[name]]} {group.units.get(test[name]) or _UNITS[name]}"
                self._leave_out(stage.number, f"impossible, for no such ground has a {test[name]} of {cell}")
                return False
        return True

    def _specimens(self, stages: list[Stage], test: Test, number: int, layer: Mapping) -> dict[str, list[float]]:
        """Each input's value in each of a layer's specimens. One on a boundary belongs to the layer below."""
        soils = soils_of(self.table, number, layer.get("name", ""))
        in_rock = not soils or any(ROCK in soil or "chalk" in soil for soil in soils)
        own = [s for s in stages if layer["top"] <= s.depth < layer["bottom"] and self._is_possible(s, test, in_rock)]
        whole = [stage for stage in own if len(stage.values) == len(test)] or own
        for stage in (stage for stage in own if stage not in whole):
            self._leave_out(stage.number, "a test with no cohesion, beside others that give both c and φ")
        by_specimen = defaultdict(list)
        for stage in whole:
            by_specimen[stage.specimen].append(stage.values)
        names = whole[0].values if whole else ()
        return {name: [fmean(each[name] for each in same) for same in by_specimen.values()] for name in names}

    def add(self, tests: Sequence[Test]) -> None:
        """Give each layer the mean of the first of these tests that it has."""
        table, stages = self.table, [list(self._stages(test)) for test in tests]
        used, told = defaultdict(list), defaultdict(list)
        for number, layer in table.rows:
            found = ((test, self._specimens(own, test, number, layer)) for test, own in zip(tests, stages, strict=True))
            test, results = next((each for each in found if each[1]), ({}, {}))
            for name, values in results.items():
                layer[name] = fmean(values)
                spread = f"{len(values)} tests, {min(values):.4g} to {max(values):.4g}" if values[1:] else "1 test"
                told[name].append(
                    f"{layer[name]:.4g} {self.measures[name].base} in {rows_text([number])} ({test[name]}, {spread})"
                )
                used[name].append(test[name])
        for name, headings in used.items():
            unit = self.groups[self.group_of(headings[0]) or ""].units.get(headings[0]) or _UNITS.get(name)
            table.headings[name] = ", ".join(dict.fromkeys(headings))
            table.units[name] = f"{unit or self.measures[name].base}; the mean is {'; '.join(told[name])}"
            table.guessed |= {name} - table.named
        left = {number for numbers in table.left_out.values() for number in numbers}
        for test, own in zip(tests, stages, strict=True):
            for name, heading in test.items():
                if heading not in used.get(name, ()) and any(name in s.values and s.number not in left for s in own):
                    why = f"It gives {name}, but each layer has a better test, or its specimens lie in none."
                    table.unused[heading] = f"{why} To use it, {table.to_read(name, heading)}."
