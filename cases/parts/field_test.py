"""The readings of a cone test or of SPTs, as a case keeps them."""

from functools import lru_cache
from typing import Annotated, Any, NamedTuple, Self

import numpy as np
from pydantic import Field, PrivateAttr, StrictBool, ValidationInfo, model_validator

from cases.arrays import Array
from cases.correlations import cone
from cases.reading.layers.field.reader import read_field_test
from cases.reading.origin import Origin
from cases.reading.source import Source
from cases.schema import limits
from cases.schema.measures import NOT_NEGATIVE, NUMBER, STRESS, Depth
from cases.schema.model import Conflicts, Model

_Stress = Annotated[float, NOT_NEGATIVE, STRESS]
_ROWS = Field(max_length=limits.CONE_READINGS)


class FieldTest(Model):
    """A cone test or SPTs, as rows or as a file. Depths count from the surface."""

    name: Annotated[str, Field(max_length=300)] = "the field test"
    """Shown in the report."""
    cone: Annotated[tuple[tuple[Depth, _Stress, _Stress], ...], _ROWS] = ()
    """Rows of [depth, qt, fs]."""
    spt: Annotated[tuple[tuple[Depth, Annotated[float, NOT_NEGATIVE, NUMBER], StrictBool], ...], _ROWS] = ()
    """Rows of [depth, N60, whether it is a refusal]."""

    _stretch: float = PrivateAttr(1.0)

    @model_validator(mode="before")
    @classmethod
    def _from_file(cls, data: Any, info: ValidationInfo) -> Any:
        return read_field_test(data, Origin.of(info.context)) if Source.is_named(data) else data

    def conflicts(self) -> Conflicts:
        if bool(self.cone) == bool(self.spt):
            yield "cone", "give a file, or the rows of one of cone and spt"
        elif (np.diff([row[0] for row in self.cone]) <= 0).any():
            yield "cone", "must go down from row to row; sort it by depth, and give each depth once"

    def stretched(self, factor: float) -> Self:
        """The sounding as a raked pile meets it, along an axis that is `factor` times as long as it is deep."""
        stretched = self.model_copy()
        stretched._stretch = factor
        return stretched


class Cone(NamedTuple):
    """What the cone methods need at each `depth`. `sensitive` is 1 in sensitive clay, and else 0."""

    depth: Array
    qt: Array
    ic: Array
    sensitive: Array

    def at(self, depth: Array) -> Cone:
        """Between the readings. Above the first, where the hole was pre-drilled, nothing resists."""
        ic, sensitive = (np.interp(depth, self.depth, each) for each in (self.ic, self.sensitive))
        return Cone(depth, np.interp(depth, self.depth, self.qt, left=0.0), ic, sensitive)


@lru_cache(maxsize=8)
def classified(test: FieldTest, water_table: float | None) -> Cone:
    """A sounding in the ground as it was tested, before any is dug away."""
    depth, qt, fs = np.transpose(test.cone)
    found = cone.behaviour(qt, fs, *cone.stresses(depth, qt, fs, water_table and water_table / test._stretch))
    return Cone(depth * test._stretch, qt, found.ic, found.is_sensitive.astype(float))
