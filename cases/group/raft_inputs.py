"""What a group's raft conflicts with, and what a report must say of it. Each function takes a `PileGroup`."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from cases.group.cap import Cap
from cases.parts.rafts import remarks
from cases.schema.model import Conflicts


def _uncovered(case: Any) -> Conflicts:
    raft, points = case.raft, case.pile_points
    if raft.outline:
        for pile in np.flatnonzero(~raft.covers(points, case.diameters / 2))[:1]:
            where = "pile {} at ({:.10g}, {:.10g})".format(pile, *points[pile] + raft.datum)
            yield "raft.outline", f"leaves {where} outside the raft; give both in the same coordinates, or enlarge it"
        return
    for key, needed in zip(("width", "length"), raft.protruding(points, case.diameters).T, strict=True):
        if needed.any():
            mend = f"it is centred on the piles' centroid, so give at least {needed.max():.6g} m"
            yield f"raft.{key}", f"leaves pile {needed.argmax()} outside the raft; {mend}"


def _of_supports(case: Any) -> Conflicts:
    for key in (key for key in ("columns", "walls") if getattr(case.raft, key)):
        yield f"raft.{key}", "share out every load, and load_cases gives each column its own; give only one of the two"
    for index, row in enumerate(case.load_cases):
        if not row.columns:
            yield f"load_cases[{index}].columns", "is missing; give them in every load case, or in none"
        if off := list(remarks.off_the_raft(case.raft, f"load_cases[{index}].columns", row.columns)):
            yield from off
            return


def conflicts(case: Any) -> Conflicts:
    """Of a case that has a raft, or columns that need one."""
    if not (raft := case.raft):
        yield "raft", "is missing, and the columns of load_cases stand on one; add it"
        return
    yield from _uncovered(case)
    yield from remarks.conflicts(raft)
    yield from _of_supports(case) if case.has_supports else ()
    if case.group.shares:
        yield "group.shares", "do not suit a raft, which spreads its load as a pressure; remove one of the two"
    if case.group.cap == "flexible" and (
        raft.thickness or raft.outline or raft.columns or raft.walls or case.has_supports
    ):
        mend = "remove it, and give raft.thickness"
        yield "group.cap", f'"flexible" is for a rectangle with no stiffness under a plane of pressure; {mend}'
    if not raft.bears and len(Cap(case.group, case.pile.diameter).axes) < 2:
        yield "raft.bears", "is false and the piles stand in one row, so the cap is a mechanism; remove the raft"


def assumptions(case: Any) -> Iterator[str]:
    """Of a case that has a raft."""
    if case.raft.bears and case.raft.limit_pressure is None:
        yield "raft.limit_pressure is not given, so the soil under the raft never fails, however high the pressure."
    if case.group.cap == "flexible":
        yield (
            "The raft is perfectly flexible, and the load is spread over it as a plane of pressure. A pile takes only "
            "what stands on its own head. In uplift the piles take all, by statics."
        )
    supports = [column for row in case.load_cases or () for column in row.columns]
    yield from remarks.assumptions(case.raft, "They act with every load, unfactored, and add to it", supports)
