"""The loads at which a case is solved: plain numbers, or load cases that have a name."""

import math
import numbers
from typing import Any, Self

from cases.errors import InputError


class NamedLoad(float):
    """A load case. As a number it is its force, so it goes wherever a load does, and keys a result like one.

    Two load cases may have the same force and are still not equal. `number` is its place in the list, from 1.
    Its other `components` are in the order below, and are 0 if left out.
    """

    name: str
    number: int
    moment_x: float
    moment_y: float
    force_x: float
    force_y: float
    torsion: float

    def __new__(cls, force: float, name: str, number: int, *components: float) -> Self:
        load = super().__new__(cls, force)
        load.name, load.number = name, number
        load.moment_x, load.moment_y, load.force_x, load.force_y, load.torsion = (*components, *[0.0] * 5)[:5]
        return load

    @property
    def sideways(self) -> tuple[float, float, float]:
        return self.force_x, self.force_y, self.torsion

    def __getnewargs__(self) -> Any:
        return float(self), self.name, self.number, self.moment_x, self.moment_y, *self.sideways

    def __eq__(self, other: object) -> bool:
        if isinstance(other, NamedLoad):
            return bool(self.__getnewargs__() == other.__getnewargs__())
        return float(self) == other

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = float.__hash__

    def times(self, share: float) -> NamedLoad:
        """The load case with all its components in proportion."""
        components = (share * each for each in (self.moment_x, self.moment_y, *self.sideways))
        return NamedLoad(share * self, self.name, self.number, *components)


def load_name(load: float) -> str | None:
    """A load case's name, or None for a plain load."""
    return load.name if isinstance(load, NamedLoad) else None


def load_tag(load: float, digits: int = 6) -> str:
    """What tells one load of a case from the others, in a file's name."""
    return f"case-{load.number}" if isinstance(load, NamedLoad) else f"{load:.{digits}g}"


def as_load(load: float) -> float:
    """A load case as it is, and any other number as a plain float."""
    return load if isinstance(load, NamedLoad) else float(load)


def check_load(load: float) -> None:
    """Refuse a load that no case could list, where a method is called alone."""
    if not (isinstance(load, NamedLoad) or (isinstance(load, numbers.Real) and 0 < load < math.inf)):
        raise InputError(f"load: must be a number greater than 0, in kN, m and kPa, not {load!r}")
