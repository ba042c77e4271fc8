"""Qi et al. (2009): composite ground with stress-dependent friction."""

from collections.abc import Iterator

from cases.composite import CompositeGround
from comparisons.comparison import Comparison
from comparisons.display import Display
from comparisons.papers.paper import Claim, Paper, table_claim
from comparisons.problems.composite.findings import impossible_table


def _claims(comparison: Comparison, display: Display) -> Iterator[Claim]:
    case = comparison.case
    assert isinstance(case, CompositeGround)
    table = next(observation for observation in case.observations if observation.kind == "published")
    reason = impossible_table(case, table, display)
    cause = f"The table does not follow from the paper's inputs. {reason}" if reason else ""
    yield table_claim(comparison, display, "qi2009", "pile_head_stress", cause=cause)


PAPER = Paper("Qi et al. (2009)", "stress-dependent-friction", _claims)
