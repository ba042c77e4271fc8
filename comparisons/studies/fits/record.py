"""All that a fit found, as data."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from cases.parts.case import Case
from comparisons.checking.curves import Tracing
from comparisons.checking.problem import Method
from comparisons.studies.fits.intervals import Estimate
from comparisons.studies.fits.misfit import UNREACHED, misfits, predictions
from comparisons.studies.fits.search import Minimum
from comparisons.studies.fits.selection import Series


@dataclass(frozen=True)
class Residual:
    """One reading, with what the method gives at its load and depth `before` and `after` the fit, and its misfits.

    A prediction is None where there is no solution. A movement still has a misfit there, across the curve.
    """

    source: str
    quantity: str
    held_out: bool
    load: float
    depth: float | None
    observed: float
    before: float | None
    after: float | None
    misfit_before: float | None
    misfit: float | None


def typical(misfits: Sequence[float | None]) -> float | None:
    """The root mean square, if every reading has a misfit."""
    return None if None in misfits or not misfits else float(np.sqrt(np.mean(np.square(np.array(misfits)))))


@dataclass(frozen=True, repr=False, eq=False)
class FitRecord:
    """The fitted `case`, the `changes` that lead to it from the `original`, and the `estimates` of its inputs.

    `unfitted` is the original with its observations cut and marked as the fitted case's are. `options` repeats the fit.
    """

    case: Case
    original: Case
    unfitted: Case
    method: Method
    changes: Mapping[str, Any]
    estimates: Sequence[Estimate]
    series: Sequence[Series]
    minimum: Minimum
    options: Mapping[str, Any]

    @property
    def values(self) -> dict[str, float]:
        """Each key's fitted value in kN, m and kPa, or its factor."""
        return {estimate.key: estimate.value for estimate in self.estimates}

    @property
    def intervals(self) -> dict[str, tuple[float, float] | None]:
        """Each key's 95% interval."""
        return {estimate.key: estimate.interval for estimate in self.estimates}

    @cached_property
    def tracings(self) -> tuple[Tracing, Tracing]:
        """The method's curves and readings before the fit, and after it."""
        names = [each.name for each in self.series if each.along is None]
        return Tracing(self.unfitted, [self.method], names, {}), Tracing(self.case, [self.method], names, {})

    @cached_property
    def residuals(self) -> list[Residual]:
        """Of every reading that was fitted or held out."""
        found = []
        for series in self.series:
            columns = []
            for tracing in self.tracings:
                (loads, observed, depth), response = series.readings(tracing.case), tracing.response(0)
                misfit = misfits(tracing.case, series, response)
                columns += [
                    predictions(response, series.name, loads, depth),
                    np.where(misfit < UNREACHED, misfit, np.nan),
                ]
            depths = np.full(len(loads), np.nan) if depth is None else depth
            table = np.column_stack([depths, observed, *columns[::2], *columns[1::2]])
            subject = self.case.observations[series.index].label, series.name, series.held_out
            rows: Any = np.where(np.isnan(table), np.array(None), table).tolist()
            found += [Residual(*subject, load, *row) for load, row in zip(loads, rows, strict=True)]
        return found
