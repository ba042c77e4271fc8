"""What a case asks of its report: a title block, and the loads to draw."""

import math
from collections.abc import Sequence
from contextlib import suppress
from typing import Annotated

from pydantic import Field

from cases.parts.loads import load_name
from cases.schema.measures import Measure, OneOrMore
from cases.schema.model import Model
from cases.schema.units import UnitError

ALL = "all"
_Text = Annotated[str, Field(min_length=1, max_length=200, coerce_numbers_to_str=True)]


class Report(Model):
    """The title block, and which loads are drawn."""

    project: _Text | None = None
    """For the title block."""
    job_number: _Text | None = None
    """For the title block."""
    revision: _Text | None = None
    """For the title block."""
    author: _Text | None = None
    """Gets a line to sign."""
    checker: _Text | None = None
    """Gets a line to sign."""
    draw: Annotated[tuple[_Text, ...], OneOrMore()] = ()
    """With many loads, those to draw besides the ones that govern: names, sizes, or "all"."""

    @property
    def title_block(self) -> dict[str, str]:
        """Each of its entries that is given."""
        return self.model_dump(exclude={"draw"}, exclude_none=True)


def loads_called(text: str, loads: Sequence[float], measure: Measure) -> list[float]:
    """Those of `loads` that one entry of `Report.draw` stands for."""
    if text == ALL or load_name(loads[0]):
        return [load for load in loads if text in (ALL, load_name(load))]
    with suppress(UnitError):
        size = measure.read(text)
        return [load for load in loads if math.isclose(load, size, rel_tol=1e-6)]
    return []
