"""A drawing of the group, its cap and its load."""

import numpy as np

from cases.arrays import Array
from cases.group.case import PileGroup
from comparisons.drawing.charts import PILE, Chart, add_legend
from comparisons.drawing.display import Display
from comparisons.drawing.sections import Section

_MOST_DRAWN = 25


def _direction(case: PileGroup) -> tuple[Array, str]:
    """That in which the ground pushes, or else the axis along which the piles lean most, or else spread most."""
    group = case.group
    if case.surcharges or case.horizontal_movement:
        return group.push, "the ground's push"
    x, y = np.abs(group.slopes()).sum(axis=0) if group.is_raked else np.ptp(group.centred(), axis=0)
    axis = int(y > 1.01 * x)
    return np.eye(2)[axis], "xy"[axis]


def _loaded(case: PileGroup, along: Array, otherwise: list[float]) -> list[float]:
    """Where any columns and walls stand, across the view."""
    if not (case.raft and (standing := case.raft_load(case.loads[0]).standing[0])):
        return otherwise
    places = np.unique([(point - case.raft.datum) @ along for each in standing for point in each.line])
    return list(places[:: 1 + len(places) // _MOST_DRAWN])


def section(case: PileGroup, display: Display) -> Chart:
    """The piles that lie on a few lines across the view."""
    group, radius, length = case.group, case.diameters.max() / 2, case.deepest_tip
    (along, name), free = _direction(case), group.free_length
    heads, slopes = (group.centred() @ along).round(6), (group.slopes() @ along).round(6)
    places, toes = np.unique(heads), heads + slopes * (free + case.tip_depths)
    drawn = places[np.unique(np.linspace(0, len(places) - 1, _MOST_DRAWN).round().astype(int))]
    arrow, nearest = float(group.eccentricity @ along), float((heads + slopes * free).min())
    left, right = places[0] - 2 * radius, places[-1] + 2 * radius
    if case.raft:
        left, right = np.sort(case.raft.corners @ along)[[0, -1]]
    margin = max(0.4 * (right - left), 0.15 * length)
    listed = case.listed_depth - case.layers[-1].thickness
    bottom = min(max(1.25 * length, 1.1 * (case.rigid_base or listed)), 4 * length)
    behind = [nearest - fill.distance - fill.width for fill in case.surcharges]
    first = min(left, arrow, toes.min(), *behind) - margin * (1.5 if case.horizontal_movement else 1 / 3)
    drawing = Section(case, display, first, max(right, arrow, toes.max()) + 2 * margin, -0.2 * bottom - free, bottom)
    under = -free or (0.0 if case.raft and case.raft.bears else -0.02 * bottom)
    piles = np.column_stack([-case.tip_depths, case.diameters / 2, heads, toes])
    for up, half, head, toe in np.unique(piles[np.isin(heads, drawn)], axis=0):  # the shortest in front
        drawing.polygon(
            [head - half, head + half, toe + half, toe - half], [under, under, -up, -up], PILE, label="pile"
        )
    top, kind = -0.06 * bottom - free, "bending" if case.raft_bends else group.cap
    drawing.box(left, right, top, under, "#4a5460", label=f"{kind} {'raft' if case.raft else 'cap'}")
    for place in _loaded(case, along, [arrow] if kind == "rigid" else drawn.tolist()):
        drawing.arrow((place, top - 0.12 * bottom), (place, top))
    drawing.fills(case.surcharges, length, nearest)
    if case.horizontal_movement:
        rows = [(depth - case.pile.head_depth, moved) for depth, moved in case.horizontal_movement.rows]
        drawing.movement(rows, first + 0.7 * margin, 0.6 * margin)
    add_legend(drawing.axes)
    caption = f"The group along {name}, from the piles' centroid. The two axes have different scales."
    if len(drawn) < len(places):
        caption += f" Only {len(drawn)} of its {case.group.count:,} piles are drawn."
    return Chart("section", caption, drawing.axes)
