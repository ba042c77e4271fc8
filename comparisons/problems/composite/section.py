"""A drawing of the unit cell."""

import math

import numpy as np

from cases.composite.case import CompositeGround
from comparisons.drawing.charts import PILE, Chart, add_legend
from comparisons.drawing.display import Display
from comparisons.drawing.sections import Section


def section(case: CompositeGround, display: Display) -> Chart:
    """The cell from the raft down."""
    reach = math.sqrt((case.pile.section_area + case.soil_area) / math.pi)
    depth, cushion, radius = case.compressible_depth, case.cushion.thickness, case.pile.diameter / 2
    raft = cushion + 0.03 * depth
    drawing = Section(case, display, -reach, reach, -raft - 0.12 * depth, 1.05 * depth)
    drawing.box(-radius, radius, 0, case.pile.length, PILE, label="pile")
    drawing.box(-reach, reach, -cushion, 0, "#f3ecdc", hatch="....", label="cushion")
    drawing.box(-reach, reach, -raft, -cushion, "#4a5460", label="rigid raft")
    for x in np.linspace(-0.85, 0.85, 7) * reach:
        drawing.arrow((x, -raft - 0.08 * depth), (x, -raft))
    add_legend(drawing.axes)
    caption = f"The unit cell as a cylinder of equal area. The pile takes {case.replacement_ratio:.1%} of it."
    return Chart("section", f"{caption} The two axes have different scales.", drawing.axes)
