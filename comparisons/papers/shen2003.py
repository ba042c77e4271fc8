"""Shen, Chi and Song (2003): composite ground with constant limit friction."""

from collections.abc import Iterator

import cases
from analytic import shen2003
from cases.schema.measures import STRESS, Quantity
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.drawing.display import Display
from comparisons.papers.paper import Claim, Erratum, Paper, table_claim
from comparisons.problems.composite.methods import PLASTIC
from fem import CompositeColumns

_CASE = "cushioned-pile-field-test"


def _claims(comparison: ComparisonRecord, display: Display) -> Iterator[Claim]:
    yield table_claim(comparison, display, "shen2003", "pile_head_stress")
    yield table_claim(comparison, display, "shen2003", "soil_surface_stress")


def _errata() -> Iterator[Erratum]:
    case = cases.example(_CASE)
    assert isinstance(case, cases.CompositeGround)
    printed, mended, implied = (
        case.replace({"layers[0].shaft.stiffness": k}) for k in ("5e4 N/m^3", "5e4 kN/m^3", f"{5e4 / 0.001} Pa/m")
    )
    yield Erratum(
        "the shaft stiffness k",
        "k = 5×10⁴ N/m³",
        "k = 5×10⁴ kN/m³",
        Quantity("Pile head stress at 146 kPa", STRESS),
        shen2003(printed, 146).values["pile_head_stress"],
        shen2003(mended, 146).values["pile_head_stress"],
        CompositeColumns(implied).solve(146).values["pile_head_stress"],
        "Finite elements with k = τu/du, from the paper's own τu ≈ 5×10⁴ Pa and du ≈ 1 mm. Its table has 708 kPa.",
    )


PAPER = Paper("Shen, Chi and Song (2003)", _CASE, _claims, _errata, ("default", PLASTIC))
