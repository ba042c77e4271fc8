"""Shen, Chi and Song (2003): composite ground with constant limit friction."""

from collections.abc import Iterator

from comparisons.comparison import Comparison
from comparisons.display import Display
from comparisons.papers.paper import Claim, Paper, table_claim


def _claims(comparison: Comparison, display: Display) -> Iterator[Claim]:
    yield table_claim(comparison, display, "shen2003", "pile_head_stress")
    yield table_claim(comparison, display, "shen2003", "soil_surface_stress")


PAPER = Paper("Shen, Chi and Song (2003)", "cushioned-pile-field-test", _claims)
