"""Pile groups: their methods, their checks and their views."""

from analytic.group.summing.stability import STIFF_SPRINGS
from comparisons.checking.problem import Problem
from comparisons.drawing.presentation import Presentation
from comparisons.problems.group.charts import charts
from comparisons.problems.group.checks import HEADLINE, floor, ladder, pairings
from comparisons.problems.group.design import design
from comparisons.problems.group.envelope import sheets
from comparisons.problems.group.findings import findings
from comparisons.problems.group.methods import METHODS
from comparisons.problems.group.scenes import add_fields, scenes
from comparisons.problems.group.section import section

PROBLEM = Problem(
    METHODS,
    pairings,
    lambda case: HEADLINE,
    published_tolerance=0.025,
    floor=floor,
    ladder=ladder,
    add_fields=add_fields,
    design=design,
)
PRESENTATION = Presentation(
    section, findings, charts=charts, scenes=scenes, sheets=sheets, doubts=[STIFF_SPRINGS, "tilt is not unique"]
)
