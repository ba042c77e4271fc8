"""One method's response to a rising load, solved wherever it is asked: for load curves, load tests and fits."""

import math
from collections.abc import Callable, Iterable
from typing import Self

import numpy as np
lazy from scipy.optimize import brentq

from cases.errors import NoSolutionError
from cases.parts.case import Case
from cases.parts.loads import NamedLoad
from cases.results.solution import Solution
from comparisons.checking.problem import SERIES, Method, Setting

NEAR_CAPACITY = 0.999
"""The share of its capacity at which a method is last solved. Past that, the pile is taken to plunge."""
NO_LOAD = 1e-6
"""As a share of a load: what stands for none, since no method is solved at zero."""
_LOAD_TOLERANCE, _NARROW = 1e-4, 2e-3
"""The load at a movement is found to the first share. Between solutions within the second, it is interpolated."""
_GROWTH, _MOST_GROWTH_STEPS = (1.05, 4.0), 12
"""In seeking a load that gives a movement: the least and the most by which it is raised at once, and how often."""


class Response:
    """Each load is solved once. `capacity` is known from the first load that fails, and 0 if none is carried."""

    def __init__(self, solve: Callable[[float], Solution], known: Iterable[Solution] = ()) -> None:
        self._solve, self.capacity, self.failure = solve, math.inf, ""
        self._solved: dict[float, Solution | None] = {solution.load: solution for solution in known}
        self._along: dict[NamedLoad, Self] = {}
        self._found: dict[tuple[str, float], float | None] = {}

    @classmethod
    def of(cls, method: Method, case: Case, known: Iterable[Solution] = ()) -> Self:
        """Finite elements use the last of the meshes that always run."""
        return cls(method.solver(case, Setting(SERIES - 1, fields=False)), known)

    def along(self, load_case: NamedLoad) -> Self:
        """The response to shares of a load case."""
        solve = self._solve
        return self._along.setdefault(load_case, type(self)(lambda share: solve(load_case.times(share))))

    def at(self, load: float) -> Solution | None:
        """None where there is no solution."""
        if load not in self._solved and load < self.capacity:
            limit = self._attempt(load)
            if (
                self._solved[load] is None
                and not isinstance(load, NamedLoad)
                and load > max(self._carried(), default=0)
            ):
                self.capacity = self._find_capacity(load, limit)
        return self._solved.get(load)

    def value(self, name: str, load: float) -> float | None:
        solution = self.at(load)
        return None if solution is None else solution.values.get(name)

    def _attempt(self, load: float) -> float | None:
        """Solve a load. If that fails, return any limit that the method names."""
        self._solved[load] = None
        try:
            with np.errstate(all="ignore"):  # a Solution refuses what is not finite
                self._solved[load] = self._solve(load)
        except (NoSolutionError, ArithmeticError, np.linalg.LinAlgError) as error:
            self.failure = self.failure or str(error)
            return getattr(error, "limit", None)
        return None

    def _carried(self) -> list[float]:
        return sorted(load for load, solution in self._solved.items() if solution)

    def _carries(self, load: float) -> bool:
        self._attempt(load)
        return self._solved[load] is not None

    def _find_capacity(self, failed: float, limit: float | None) -> float:
        """The method's own `limit` if that holds, for it may be of another kind, as a buckling force. Else bisect."""
        carried = max(self._carried(), default=NO_LOAD * failed)
        if limit and carried <= limit <= failed and self._carries(NEAR_CAPACITY * limit):
            return limit
        if not (self._solved.get(carried) or self._carries(carried)):
            return 0.0
        while failed > carried * (1 + _LOAD_TOLERANCE):
            middle = math.sqrt(carried * failed)
            carried, failed = (middle, failed) if self._carries(middle) else (carried, middle)
        return failed

    def load_at(self, name: str, movement: float, guess: float) -> float | None:
        """The first load that gives a movement: the capacity if the pile fails first, and None if none is found.

        It is sought once. A second search would start from the loads solved since, and differ in its last digits.
        """
        if (name, movement) not in self._found:
            self._found[name, movement] = self._seek(name, movement, guess)
        return self._found[name, movement]

    def _seek(self, name: str, movement: float, guess: float) -> float | None:
        def share(load: float) -> float:
            return (self.value(name, load) or 0.0) / movement

        if self.at(guess) is None and self.capacity < math.inf:
            self.at(NEAR_CAPACITY * self.capacity or guess)
        for _ in range(_MOST_GROWTH_STEPS):
            loads = self._carried()
            if not loads or (reached := max(map(share, loads))) <= 0:
                return None
            if reached >= 1:
                break
            if loads[-1] >= NEAR_CAPACITY * self.capacity:
                return self.capacity
            self.at(min(loads[-1] * float(np.clip(1 / reached, *_GROWTH)), NEAR_CAPACITY * self.capacity))
        else:
            return None
        high = next(load for load in loads if share(load) >= 1)
        low = max((load for load in loads if load < high), default=NO_LOAD * high)
        if share(low) >= 1:
            return None
        if high - low < _NARROW * high:
            return float(np.interp(1, [share(low), share(high)], [low, high]))
        found = float(brentq(lambda load: share(load) - 1, low, high, xtol=1e-300, rtol=_LOAD_TOLERANCE))
        return None if any(low < load < high and not each for load, each in self._solved.items()) else found
