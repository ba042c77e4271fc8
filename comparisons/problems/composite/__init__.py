"""Composite ground: its methods, its checks and its views."""

from comparisons.checking.problem import Problem
from comparisons.drawing.presentation import Presentation
from comparisons.problems.composite.charts import shade
from comparisons.problems.composite.checks import HEADLINE, floor, ladder, pairings
from comparisons.problems.composite.findings import findings
from comparisons.problems.composite.methods import METHODS
from comparisons.problems.composite.scenes import scenes
from comparisons.problems.composite.section import section

PROBLEM = Problem(METHODS, pairings, HEADLINE, published_tolerance=0.006, floor=floor, ladder=ladder)
PRESENTATION = Presentation(section, findings, shade=shade, scenes=scenes)
