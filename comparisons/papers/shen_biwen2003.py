"""Shen Biwen et al. (2003): the approximate hybrid method for pile groups."""

from collections.abc import Iterator

import cases
from cases.group.case import PileGroup
from cases.schema.measures import DISPLACEMENT, Quantity
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.drawing.display import Display
from comparisons.papers.paper import Claim, Erratum, Paper, table_claim
lazy from analytic.group.approximate import approximate_hybrid

_CASE = "nine-pile-group"
_LAST_RATIO = 0.0353
"""The last column of table 1, at 3.6 MN."""


def _claims(comparison: ComparisonRecord, display: Display) -> Iterator[Claim]:
    for method in "approximate-hybrid", "hybrid":
        yield table_claim(comparison, display, method, "settlement", finite_elements="fe-axisymmetric")


def _errata() -> Iterator[Erratum]:
    case = cases.example(_CASE)
    assert isinstance(case, PileGroup)
    full = next(column for column in case.observations if column.method == "hybrid").values["settlement"][-1]
    yield Erratum(
        "the last column of table 1",
        "(R2 − R1)/R1",
        "|R2 − R1|/R2",
        Quantity("R2 at 3.6 MN, from R1 and that column", DISPLACEMENT),
        full * (1 + _LAST_RATIO),
        full / (1 + _LAST_RATIO),
        approximate_hybrid(case, case.loads[-1]).values["settlement"],
        "The approximate hybrid method, solved from the paper's inputs. Its table has 40.20 mm.",
        tolerance=0.025,
    )


PAPER = Paper("Shen Biwen et al. (2003)", _CASE, _claims, _errata)
