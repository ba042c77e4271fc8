"""Passive and laterally loaded piles: their methods, their checks and their views."""

from comparisons.checking.problem import Problem
from comparisons.drawing.presentation import Presentation
from comparisons.problems.lateral.charts import charts, shade
from comparisons.problems.lateral.checks import floor, headline, ladder, pairings
from comparisons.problems.lateral.design import design
from comparisons.problems.lateral.findings import cautions, findings
from comparisons.problems.lateral.methods import METHODS
from comparisons.problems.lateral.scenes import scenes
from comparisons.problems.lateral.section import section

PROBLEM = Problem(METHODS, pairings, headline, published_tolerance=0.01, floor=floor, ladder=ladder, design=design)
PRESENTATION = Presentation(section, findings, charts, shade, scenes, cautions, doubts=["is not to be trusted"])
