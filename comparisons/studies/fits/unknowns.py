"""The inputs that a fit adjusts, and the scale on which each is searched."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from cases.arrays import Array
from cases.errors import InputError
from cases.parts.case import Case
from cases.schema.units import split_quantity
from comparisons.studies.axes import Axis, parse_axes

FORMS = "write KEY=LOW:HIGH, or KEY=0.5x:2x for a factor on the case's values"
_STEP, _LEAST_SIZE = 1e-3, 0.01
"""Slopes are taken over the first share of a value, which is well above a solver's noise. Near zero, the value counts
as the second share of its range."""
_DIGITS = 6


@dataclass(frozen=True)
class Unknown:
    """Its position is ln(value) where both bounds are positive, and else the value over the range."""

    axis: Axis

    @property
    def is_logarithmic(self) -> bool:
        return self.axis.values[0] > 0

    def _within(self, value: float) -> float:
        return min(max(value, self.axis.values[0]), self.axis.values[1])

    def position(self, value: float) -> float:
        return math.log(value) if self.is_logarithmic else value / float(np.ptp(self.axis.values))

    def value(self, position: float) -> float:
        return self._within(math.exp(position) if self.is_logarithmic else position * float(np.ptp(self.axis.values)))

    def rounded(self, position: float) -> float:
        """A bound keeps all its digits."""
        ends = dict(zip(self.bounds, self.axis.values, strict=True))
        return ends.get(position, self._within(float(f"{self.value(position):.{_DIGITS}g}")))

    def size(self, position: float) -> float:
        """The change of position that is 100% of the value, to first order."""
        return 1.0 if self.is_logarithmic else max(abs(position), _LEAST_SIZE)

    def step(self, position: float) -> float:
        return min(_STEP * self.size(position), (self.bounds[1] - self.bounds[0]) / 4)

    @property
    def bounds(self) -> tuple[float, float]:
        return self.position(self.axis.values[0]), self.position(self.axis.values[1])

    @property
    def own_values(self) -> list[float]:
        """The different numbers that the case gives it."""
        given = np.hstack([0.0] + [each for each in self.axis.originals if isinstance(each, float | tuple)])[1:]
        return [1.0] if self.axis.scales else np.unique(given).tolist()

    @property
    def start(self) -> float:
        """The case's own value, within the bounds. Where it has none, the middle."""
        own = self.own_values
        return self.position(self._within(float(np.median(own)))) if own else sum(self.bounds) / 2


def changes(unknowns: Sequence[Unknown], values: Sequence[float] | Array) -> dict[str, Any]:
    """What to replace in the case."""
    pairs = zip(unknowns, values, strict=True)
    return {path: new for unknown, value in pairs for path, new in unknown.axis.changes(value).items()}


def range_text(key: str, bounds: Any) -> str:
    """Bounds as "LOW:HIGH", from that text or from a pair."""
    ends = bounds.removesuffix(":log").split(":") if isinstance(bounds, str) else bounds
    if not isinstance(ends, list | tuple | np.ndarray) or len(ends) != 2 or not all(str(end).strip() for end in ends):
        raise InputError(f"--vary {key}: a fit needs two bounds, and no count or list; {FORMS}")
    return ":".join(map(str, ends))


def _refuse(axis: Axis) -> None:
    if axis.key == "load" or axis.key.startswith(("observations", "loads", "tolerances")):
        raise InputError(f"--vary {axis.key}: belongs to the test; name an input of the ground or the pile")
    if axis.whole:
        raise InputError(f"--vary {axis.key}: takes whole numbers, which least squares cannot adjust; use sweep")


def parse_unknowns(case: Case, ranges: Mapping[str, str]) -> list[Unknown]:
    """Each bound must give a valid case."""
    unknowns = [Unknown(axis) for axis in parse_axes(case, ranges, FORMS)]
    for unknown in unknowns:
        _refuse(axis := unknown.axis)
        low, high = (text.strip() for text in ranges[axis.key].split(":"))
        if axis.values[0] > axis.values[1]:
            if not (axis.scales or split_quantity(low)[1]):  # one unit after both stays there
                low, high = f"{low} {split_quantity(high)[1]}".strip(), f"{split_quantity(high)[0]:g}"
            mend = f"write the lower first, as in {axis.key}={high}:{low}"
            raise InputError(f"--vary {axis.key}: the bounds are reversed; {mend}")
    starts = [unknown.value(unknown.start) for unknown in unknowns]
    for index, unknown in enumerate(unknowns):
        for text, bound in zip(ranges[unknown.axis.key].split(":"), unknown.axis.values, strict=True):
            try:
                case.replace(changes(unknowns, [*starts[:index], bound, *starts[index + 1 :]]))
            except InputError as error:
                where = (
                    f"--vary {unknown.axis.key}: the bound {text.strip()} gives an invalid case, so narrow the range"
                )
                raise InputError(f"{where}. {error.problems[0]}") from None
    return unknowns
