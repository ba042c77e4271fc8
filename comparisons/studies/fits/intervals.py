"""How well the readings fix each input, from the slopes of the misfits at the minimum."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from cases.arrays import Array
from cases.schema.measures import Measure
from comparisons.studies.fits.misfit import UNREACHED
from comparisons.studies.fits.objective import Objective

CONFIDENCE = 0.95
_LEAST_SCATTER = 1e-4
"""The methods themselves are no more exact than this."""
_GOOD_READING, _LOOSE = 0.01, 0.25
"""An input is loose if its interval passes the second share of it, with readings no better than the first."""
_TANGLED, _SAME_EFFECT = 1 / 3, 0.01
"""Shares of an input's effect that the others cannot mimic. Below the first, they are the cause if it is loose. Below
the second, it is the error of the slopes, and the input is not fixed at all."""
_PARTNER = 0.3
"""Another input is named if it mimics this share of the effect."""


@dataclass(frozen=True)
class Estimate:
    """One fitted input, in base units. A `factor` scales the case's own values.

    `starts` are the case's own values, if it had any. `interval` is None where no reading is left over to show the
    scatter. An input is `loose` if the readings barely fix it, and those that it is `tangled_with` may be why.
    """

    key: str
    measure: Measure
    factor: bool
    starts: Sequence[float]
    value: float
    interval: tuple[float, float] | None
    bounds: tuple[float, float]
    loose: bool
    tangled_with: tuple[str, ...]

    @property
    def label(self) -> str:
        return f"factor on {self.key}" if self.factor else self.key

    @property
    def on_bound(self) -> bool:
        return self.value in self.bounds


def _slopes(objective: Objective, positions: Array) -> tuple[Array, Array]:
    """The misfits of the readings that are reached, and their central slopes. A side that loses one does not count."""

    def reached(at: Array) -> Array:
        return np.where(objective.misfits(at) < UNREACHED, objective.misfits(at), np.nan)

    sides = np.ma.masked_invalid([objective.slopes(reached, positions, direction) for direction in (1, -1)])
    kept = np.isfinite(reached(positions))
    return reached(positions)[kept], sides.mean(axis=0).filled(0.0)[kept]


def estimates(objective: Objective, positions: Array) -> Iterator[Estimate]:
    """With q the part of an input's slopes that the others' cannot give, its error is Σ q·misfit / Σ q².

    Its variance is the larger of two: with one scatter for all readings, and with each reading's own misfit when it is
    left out (known as HC3). So it holds whether the noise is a share of each reading or the same for all.
    """
    (misfits, slopes), keys = _slopes(objective, positions), [unknown.axis.key for unknown in objective.unknowns]
    sizes, spare = np.linalg.norm(slopes, axis=0), len(misfits) - len(keys)
    scatter = max(float(np.sqrt(misfits @ misfits / spare)) if spare > 0 else 0.0, _LEAST_SCATTER)
    left_out = misfits / (1 - np.einsum("ij,ji->i", slopes, np.linalg.pinv(slopes))).clip(1e-3)
    student = float(stdtrit(spare if spare > 0 else np.inf, (1 + CONFIDENCE) / 2))
    for index, (unknown, position) in enumerate(zip(objective.unknowns, positions, strict=True)):
        others = np.delete(np.arange(len(keys)), index)
        mimicry = np.linalg.lstsq(slopes[:, others], slopes[:, index])[0]
        own = slopes[:, index] - slopes[:, others] @ mimicry
        distinct, (lower, upper) = float(np.linalg.norm(own)), unknown.bounds
        reach = nominal = np.inf
        if distinct > _SAME_EFFECT * sizes[index]:
            reach = student * max(scatter / distinct, float(np.linalg.norm(own * left_out)) / distinct**2)
            nominal = max(reach, student * _GOOD_READING / distinct)
        loose = bool(nominal > _LOOSE * unknown.size(position))
        tangled = loose and distinct < _TANGLED * sizes[index]
        partners = others[np.abs(mimicry) * sizes[others] > _PARTNER * sizes[index]] if tangled else ()
        low, high = (unknown.rounded(end) for end in (max(position - reach, lower), min(position + reach, upper)))
        yield Estimate(
            keys[index],
            unknown.axis.measure,
            unknown.axis.scales,
            unknown.own_values,
            unknown.rounded(position),
            (low, high) if spare > 0 else None,
            (unknown.axis.values[0], unknown.axis.values[1]),
            loose,
            tuple(keys[other] for other in partners),
        )
