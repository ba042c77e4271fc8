"""What a fit minimises: the misfits of one method, as a function of the unknowns' positions."""

from collections.abc import Callable, Sequence

import numpy as np

from cases.arrays import Array
from cases.errors import InputError, OutOfScopeError
from cases.parts.case import Case
from cases.parts.loads import load_name
from comparisons.checking.problem import Method
from comparisons.checking.response import Response
from comparisons.studies.fits.misfit import UNREACHED, misfits, shortfall
from comparisons.studies.fits.selection import Series
from comparisons.studies.fits.unknowns import Unknown, changes

_RESERVE = 1.002
"""A fitted pile should carry this many times the test's largest load, so that every method finds that it does."""
_INVALID = 100 * UNREACHED
"""The misfit where the unknowns together give no valid case. It is above that of any case that carries no load."""


def variant(case: Case, unknowns: Sequence[Unknown], positions: Array) -> Case:
    """The case with the unknowns at these positions."""
    return case.replace(changes(unknowns, [each.value(at) for each, at in zip(unknowns, positions, strict=True)]))


class Objective:
    """Each position is solved once. `tick` is called after each."""

    def __init__(
        self,
        case: Case,
        unknowns: Sequence[Unknown],
        method: Method,
        series: Sequence[Series],
        tick: Callable[[], None],
    ) -> None:
        self.case, self.unknowns, self.method, self.tick = case, unknowns, method, tick
        self.series = [each for each in series if not each.held_out]
        self.lower, self.upper = np.transpose([unknown.bounds for unknown in unknowns])
        self.start = np.array([unknown.start for unknown in unknowns])
        self.count = sum(len(each.readings(case)[0]) for each in self.series)
        self._solved: dict[tuple[float, ...], tuple[Array, float]] = {}

    def _solve(self, positions: Array) -> tuple[Array, float]:
        if (key := tuple(positions)) not in self._solved:
            try:
                case = variant(self.case, self.unknowns, positions)
                response = Response.of(self.method, case)
                found = np.concatenate([misfits(case, each, response) for each in self.series])
                loads = [load for each in self.series for load in each.readings(case)[0] if not load_name(load)]
                self._solved[key] = found, shortfall(response, _RESERVE * max(loads)) if loads else 0.0
            except InputError, OutOfScopeError:
                self._solved[key] = np.full(self.count, _INVALID), 0.0
            self.tick()
        return self._solved[key]

    def misfits(self, positions: Array) -> Array:
        return self._solve(positions)[0]

    def shortfall(self, positions: Array) -> float:
        """ln(largest load/capacity), or 0 where that load is carried with a little to spare."""
        return self._solve(positions)[1]

    def carries_the_loads(self, positions: Array) -> bool:
        return self.shortfall(positions) < np.log(_RESERVE) / 2

    def moved(self, positions: Array, index: int, position: float) -> Array:
        """The positions with one of them changed, within its bounds."""
        return np.where(np.arange(len(positions)) == index, position, positions).clip(self.lower, self.upper)

    def slopes(self, function: Callable[[Array], Array], positions: Array, direction: int = 1) -> Array:
        """The Jacobian by differences to one side, or to the other at a bound."""
        columns = []
        for index, (unknown, position) in enumerate(zip(self.unknowns, positions, strict=True)):
            step = direction * unknown.step(position)
            step *= 1 if self.lower[index] <= position + step <= self.upper[index] else -1
            columns.append((function(self.moved(positions, index, position + step)) - function(positions)) / step)
        return np.transpose(columns)
