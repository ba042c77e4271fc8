"""What every method returns for one load."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from html import escape
from typing import Any

import numpy as np

from cases.arrays import Array
from cases.errors import NoSolutionError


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
