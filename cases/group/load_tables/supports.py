"""Load cases from the rows of one support, or of several, whose actions are then summed."""

import re
import unicodedata
from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from math import dist, fsum
from typing import Any

from cases.arrays import Array
from cases.errors import InputError
from cases.group.load_tables.axes import Actions, Frame, moved
from cases.reading.account import rows_text
from cases.reading.tables.table import Table
from cases.schema.messages import some

Point = tuple[float, float]
_EXTREME = re.compile(r"(?i)\b(max|min)")
_VERTICAL = ("load", "moment_x", "moment_y")
_OVERHANG = 3.0
"""In metres. A column that stands further than this beyond the outermost pile is hardly on the same cap."""
_DECIMALS = 6
"""Of a kN*m. Rounding in a lever arm must not leave a moment on a pile or a row that cannot carry one."""


@dataclass(frozen=True)
class Support:
    """The actions at one support in one load case, from the row `number` of the table."""

    number: int
    label: str
    place: Point | None
    case: str
    step: str
    actions: Actions


def supports_of(labels: Table, actions: dict[int, Actions], frame: Frame) -> list[Support]:
    """Where a table has supports, a label or a place holds until the next one is given."""
    rows, label, case, places = dict(labels.rows), "", "", dict[str, Point | None]()
    supports: list[Support] = []
    for number, own in actions.items():
        row = rows.get(number, {})
        place = frame.in_plan({name: value for name, value in row.items() if isinstance(value, float)})
        label = row.get(
            "support", label if "support" in labels.headings or not place else "({:g}, {:g})".format(*place)
        )
        places[label] = place or places.get(label)
        case = row.get("name", case if label and supports and label != supports[-1].label else "")
        supports.append(Support(number, label, places[label], case, row.get("step", ""), own))
    repeats = Counter((each.label, each.case) for each in supports)
    stepped = {case for (_, case), count in repeats.items() if count > 1}
    return [
        replace(each, case=f"{each.case} {each.step}".strip()) if each.case in stepped else each for each in supports
    ]


def _about(centroid: Point, supports: list[Support], places: list[Point]) -> dict[str, Any]:
    """The sum of the supports' actions, as a load case."""
    shifted = [
        moved(each.actions, x - centroid[0], y - centroid[1]) for each, (x, y) in zip(supports, places, strict=True)
    ]
    names = dict.fromkeys(name for actions in shifted for name in actions)
    return {name: round(fsum(actions.get(name, 0.0) for actions in shifted), _DECIMALS) + 0.0 for name in names}


def _one_by_one(centroid: Point, supports: list[Support], places: list[Point]) -> dict[str, Any]:
    """The same for a raft, on which each support keeps its own place, force and moments."""
    columns = [
        {"name": each.label or None, "x": x, "y": y} | {k: v for k, v in each.actions.items() if k in _VERTICAL}
        for each, (x, y) in zip(supports, places, strict=True)
    ]
    return {k: v for k, v in _about(centroid, supports, places).items() if k not in _VERTICAL} | {"columns": columns}


def _is_off_the_cap(place: Point, piles: Array) -> bool:
    return bool((place < piles.min(axis=0) - _OVERHANG).any() or (place > piles.max(axis=0) + _OVERHANG).any())


def _summed(
    table: Table, supports: list[Support], piles: Array, centroid: Point, pick: str, apart: bool
) -> list[dict[str, Any]]:
    cases, labels, spellings = defaultdict(list), {each.label: each.place for each in supports}, dict[str, str]()
    for support in supports:
        folded = "".join(unicodedata.normalize("NFKC", support.case).casefold().split())
        cases[spellings.setdefault(folded, support.case)].append(support)
    if nowhere := [label for label, place in labels.items() if place is None]:
        mend = "To sum them, the table needs each one's coordinates"
        raise InputError(f"{table.name}: has the supports {some(list(labels), 20)}; for the first, {pick}. {mend}"
                         + f", and {some(nowhere)} have none" * (len(nowhere) < len(labels)))  # fmt: skip
    for case, own in cases.items():
        if len(own) > len({each.label for each in own}):
            twice = f'{rows_text([each.number for each in own])} give a support twice in the load case "{case}"'
            raise InputError(f"{table.name}: {twice}; {table.to_read('name', 'ITS HEADING')}, or pick rows with where")
        if absent := [label for label in labels if label not in {each.label for each in own}]:
            table.alarm(f'the load case "{case}" has no row for {some(absent)}, which was taken to carry nothing.')
    if far := [label for label, place in labels.items() if place and not apart and _is_off_the_cap(place, piles)]:
        mend = "Give the piles in the same coordinates, and pick this cap's supports with where"
        table.alarm(f"the supports {some(far)} stand clear of the piles, and were summed with the rest. {mend}.")
    if any(_EXTREME.search(f"{each.case} {each.step}") for each in supports):
        table.warn("maxima or minima were summed over the supports, though they need not act together.")
    how, join = ("each where it stands", _one_by_one) if apart else ("summed about the piles' centroid", _about)
    table.picked[table.headings.get("support", "x, y")] = f"{len(labels)} supports, {how}"
    return [
        {"name": case or None} | join(centroid, own, [place for each in own if (place := labels[each.label])])
        for case, own in cases.items()
    ]


def load_cases(
    table: Table, supports: list[Support], frame: Frame, piles: Array, heading: str, apart: bool
) -> list[dict[str, Any]]:
    """The rows of `load_cases`. `heading` is that of the supports, which a raft keeps `apart`."""
    labels = list(dict.fromkeys(each.label for each in supports))
    centroid: Point = tuple(piles.mean(axis=0).tolist())
    if len(labels) > 1:
        first = supports[0]
        pick = table.source.mend(where={heading: labels[0]}) if heading else "use where or range"
        names = [each.case for each in supports if each.case]
        if frame.axes or len(set(names)) < len(names) or (frame.origin and not names):
            return _summed(table, supports, piles, centroid, pick, apart)
        if heading not in (table.headings.get("name"), "") or (first.place and not heading):
            taken = f"each row was read as a load case of this cap, though they are of the supports {some(labels)}"
            table.alarm(f"{taken}. For the first alone, {pick}. With axes and coordinates, they are summed.")
    elif apart and all(each.place for each in supports) and not frame.origin:
        return [
            {"name": each.case or None} | _one_by_one(centroid, [each], [each.place or centroid]) for each in supports
        ]
    elif (place := supports[0].place) and not frame.origin and dist(place, centroid) > 10**-3:
        at = f"its support stands at ({place[0]:g}, {place[1]:g}), but was taken to be over the piles' centroid"
        same = f"If the piles have the same coordinates, {table.source.mend(origin=list(place))}"
        table.alarm(f"{at}. {same}. If not, give origin = [{centroid[0]:.12g}, {centroid[1]:.12g}].")
    return [
        {"name": each.case or None} | (_about(centroid, [each], [frame.origin]) if frame.origin else each.actions)
        for each in supports
    ]
