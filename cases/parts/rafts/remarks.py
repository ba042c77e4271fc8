"""What a placed raft's inputs conflict with, and what a report must say of them."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from cases.parts.rafts import polygons
from cases.parts.rafts.loading import line_of_action, permanent_force
from cases.parts.rafts.parts import Footprint, Wall
from cases.parts.rafts.plan import Raft
from cases.schema.model import Conflicts

_NAMED, _ALONG_A_WALL = 3, 33
_CENTRED = 1e-3
"""As a share of the raft's size. A load that acts nearer than this to the datum needs no remark."""


def off_the_raft(raft: Raft, key: str, standing: Sequence[Footprint | Wall]) -> Conflicts:
    """The first few columns whose centre is not on the raft, or walls whose line is not."""
    points = np.array([np.linspace(each.line[0], each.line[-1], _ALONG_A_WALL) for each in standing]).reshape(-1, 2)
    distinct, which = np.unique(points, axis=0, return_inverse=True)
    off = ~raft.covers(distinct - raft.datum)[which].reshape(-1, _ALONG_A_WALL)
    (low, high), found = (
        (end(raft.corners + raft.datum, axis=0) for end in (np.min, np.max)),
        np.flatnonzero(off.any(axis=1)),
    )
    span = f"which spans x = {low[0]:.10g} to {high[0]:.10g} and y = {low[1]:.10g} to {high[1]:.10g}"
    for index in found[:_NAMED]:
        x, y = points[index * _ALONG_A_WALL + off[index].argmax()]
        name = f'"{standing[index].name}" ' * bool(standing[index].name)
        yield (
            f"{key}[{index}]",
            f"{name}is off the raft at ({x:.10g}, {y:.10g}); place it as the piles are, on the raft, {span}",
        )
    if len(found) > _NAMED:
        yield key, f"{len(found)} are off the raft in all; check the unit and the origin of their coordinates"


def conflicts(raft: Raft) -> Conflicts:
    """Columns, walls and zones that are not on it, and columns that stand on each other."""
    for key in (key for key in ("columns", "walls") if getattr(raft, key)):
        yield from off_the_raft(raft, f"raft.{key}", getattr(raft, key))
    for (x, y), count in Counter((each.x, each.y) for each in raft.columns).most_common(1):
        if count > 1:
            mend = "give each once. Of a table with several load cases, pick one with where, or give it as load_cases"
            yield "raft.columns", f"has {count} columns at ({x:.10g}, {y:.10g}); {mend}"
    for index, zone in enumerate(raft.zones):
        if not raft.shape.intersection(polygons.polygon(np.array(zone.outline) - raft.datum)).area:
            yield f"raft.zones[{index}].outline", "lies off the raft; place it as the piles are"


def assumptions(raft: Raft, of_permanent: str, supports: Sequence[Footprint] = ()) -> Iterator[str]:
    """`of_permanent` says how the problem takes the raft's weight and its even pressure."""
    standing: list[Footprint | Wall] = [*raft.columns, *raft.walls, *supports]
    if not supports and np.abs(at := line_of_action(raft)).max() > _CENTRED * raft.sides.max():
        where = "({:.6g}, {:.6g})".format(*(at + raft.datum).round(4) + 0.0)
        why = "the columns put it" if standing else "the raft has its centroid"
        yield f"The force acts at {where}, where {why}. Any moment adds to that."
    if not supports and len(standing) > 1 and not all("share" in each.model_fields_set for each in standing):
        yield "A column or a wall that gives no share has a share of 1, so those carry alike."
    if not raft.thickness:
        return
    if not standing:
        yield "raft.columns is not given, so the load is an even pressure. Columns bend a raft far more."
    elif not all(each.width for each in standing):
        yield f"A column or a wall with no width is taken as {raft.column_width:g} m wide; raft.column_width sets that."
    if force := permanent_force(raft):
        yield f"The raft's weight and its even pressure come to {force:.5g} kN. {of_permanent}."
    if not raft.unit_weight:
        yield "raft.unit_weight is not given, so the raft weighs nothing beyond what the loads include."
    yield f"The raft's moments and shears are means over a strip {raft.strip_width:.3g} m wide; raft.strip sets that."
    if not (raft.pile_stiffness and (raft.subgrade_modulus or not raft.bearing_limit)):
        yield (
            "Where raft.subgrade_modulus or raft.pile_stiffness is not given, fe-winkler takes the elastic stiffness "
            "of the ground under the raft alone, or of a pile alone. Give those of your structural model to check it."
        )
