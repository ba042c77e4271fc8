"""The shape of an answer: what every method returns for one load."""

import math
import numbers
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from html import escape
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cases.errors import InputError, NoSolutionError
from cases.measures import Measure

Array = NDArray[np.float64]
Indices = NDArray[np.intp]


def check_load(load: float) -> None:
    """Refuse a load that no case could list, where a method is called alone."""
    if not (isinstance(load, numbers.Real) and 0 < load < math.inf):
        raise InputError(f"load: must be a number greater than 0, in kN, m and kPa, not {load!r}")


@dataclass(frozen=True)
class Quantity:
    """How a value or a profile is named in a report, and its measure."""

    label: str
    measure: Measure


@dataclass(frozen=True, repr=False, eq=False)
class Solution:
    """One method's answer at one load, in kN, m and kPa.

    - `values`: a number, an array with one entry a pile, or None where the value does not exist.
    - `profiles`: arrays along `profiles["depth"]`. A depth appears twice where a profile may jump.
    - `tables`: further columns worth exporting, by table name. A column's name ends with its unit.
    - `notes`: what the reader should know of this answer.
    - `imbalance`: the share of the applied load that the reactions miss, where the method measures it.
    - `mesh`: a `meshio.Mesh` with the fields, where the method has one.
    """

    load: float
    values: Mapping[str, Any]
    profiles: Mapping[str, Array] = field(default_factory=dict)
    tables: Mapping[str, Mapping[str, Array]] = field(default_factory=dict)
    notes: Sequence[str] = ()
    imbalance: float | None = None
    mesh: Any = None

    def __post_init__(self) -> None:
        for name, value in (*self.values.items(), *self.profiles.items()):
            if value is not None and not (math.isfinite(value) if type(value) is float else np.isfinite(value).all()):
                raise NoSolutionError(f"{name} is not finite; check the inputs for a wrong unit")

    def _texts(self) -> dict[str, str]:
        return {
            name: "none" if value is None else f"[{np.size(value)} values]" if np.ndim(value) else f"{value:.6g}"
            for name, value in {"load": self.load, **self.values}.items()
        }

    def __repr__(self) -> str:
        return f"Solution({', '.join(f'{name}={text}' for name, text in self._texts().items())})"

    def _repr_html_(self) -> str:
        rows = "".join(f"<tr><th>{escape(name)}</th><td>{text}</td></tr>" for name, text in self._texts().items())
        return f"<table><caption>In kN, m and kPa</caption>{rows}</table>"


def stations(boundaries: Sequence[float], count: int = 120) -> Array:
    """Depths for reporting profiles: about `count` in all, crowded toward each boundary, where profiles turn fast.

    Inner boundaries appear twice, once for each side.
    """
    span = boundaries[-1] - boundaries[0]
    fewest = max(2, min(16, 8 * count // len(boundaries)))
    parts = []
    for top, bottom in pairwise(boundaries):
        steps = max(fewest, round(count * (bottom - top) / span))
        part = top + (bottom - top) * (1 - np.cos(np.arange(steps + 1) * (np.pi / steps))) / 2
        part[-1] = bottom
        parts.append(part)
    return np.concatenate(parts)


def locate(boundaries: Sequence[float] | Array, depths: Array) -> Indices:
    """The interval that holds each depth. Of a repeated depth, the first belongs above and the second below."""
    second = np.concatenate([[False], depths[1:] == depths[:-1]])
    above, below = np.searchsorted(boundaries, depths, "left"), np.searchsorted(boundaries, depths, "right")
    return np.minimum(np.maximum(np.where(second, below, above) - 1, 0), len(boundaries) - 2)
