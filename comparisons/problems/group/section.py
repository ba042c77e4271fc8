"""A drawing of the group, its cap and its load."""

import numpy as np

from cases.group.case import PileGroup
from comparisons.drawing.charts import PILE, Chart, add_legend
from comparisons.drawing.display import Display
from comparisons.drawing.sections import Section

_MOST_DRAWN = 25


def section(case: PileGroup, display: Display) -> Chart:
    """The group seen along its narrower side."""
    points, radius, length = case.group.centred(), case.diameters.max() / 2, case.deepest_tip
    axis = int(np.ptp(points[:, 1]) > 1.01 * np.ptp(points[:, 0]))
    places = np.unique(points[:, axis].round(6))
    drawn = places[np.unique(np.linspace(0, len(places) - 1, _MOST_DRAWN).round().astype(int))]
    arrow = case.group.eccentricity[axis]
    left, right = places[0] - 2 * radius, places[-1] + 2 * radius
    if case.raft:
        left, right = case.raft.sides[axis] * np.array([-0.5, 0.5])
    margin = max(0.4 * (right - left), 0.15 * length)
    listed = case.listed_depth - case.layers[-1].thickness
    bottom = min(max(1.25 * length, 1.1 * (case.rigid_base or listed)), 4 * length)
    drawing = Section(
        case, display, min(left, arrow) - margin / 3, max(right, arrow) + 2 * margin, -0.2 * bottom, bottom
    )
    under = 0.0 if case.raft else -0.02 * bottom
    piles = np.column_stack([-case.lengths, case.diameters / 2, points[:, axis].round(6)])
    for up, half, place in np.unique(piles[np.isin(piles[:, 2], drawn)], axis=0):  # the shortest in front
        drawing.box(place - half, place + half, under, -up, PILE, label="pile")
    drawing.box(
        left, right, -0.06 * bottom, under, "#4a5460", label=f"{case.group.cap} {'raft' if case.raft else 'cap'}"
    )
    for place in [arrow] if case.group.cap == "rigid" else drawn:
        drawing.arrow((place, -0.18 * bottom), (place, -0.06 * bottom))
    add_legend(drawing.axes)
    caption = f"The group along {'xy'[axis]}, from the piles' centroid. The two axes have different scales."
    if len(drawn) < len(places):
        caption += f" Only {len(drawn)} of its {case.group.count:,} piles are drawn."
    return Chart("section", caption, drawing.axes)
