"""Colour scales, which never show rounding as colour."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import to_hex
from matplotlib.ticker import MaxNLocator

from comparisons.checking.problem import VERIFICATION_TOLERANCE

_BANDS = 21
"""Colours on a scale. The count is odd, so a diverging scale has a neutral band on zero."""
PALETTES = {name: list(map(to_hex, colormaps[name](np.linspace(0, 1, _BANDS)))) for name in ("viridis", "RdBu_r")}
_OTHER_SIGN = 0.1
"""A field that has this share of its peak on the other side of zero gets a scale that is centred there."""
_EVEN_MARGIN = 0.05
"""Of its value, on each side of a field that is even."""


class Bar(NamedTuple):
    """A colour scale, in the units shown."""

    label: str
    palette: str
    low: float
    high: float

    @property
    def ticks(self) -> list[float]:
        return round_ticks(self.low, self.high, 5)


def round_ticks(low: float, high: float, most: int) -> list[float]:
    ticks, slack = MaxNLocator(most, steps=[1, 2, 5, 10]).tick_values(low, high), 1e-6 * (high - low)
    return [float(f"{tick:.10g}") * (abs(tick) > slack) + 0.0 for tick in ticks if low - slack <= tick <= high + slack]


def negligible(values: Sequence[float], noise: float) -> float:
    """The least difference between some values that is drawn."""
    return max(VERIFICATION_TOLERANCE * max(map(abs, values)), noise)


def bar_over(label: str, values: Sequence[float], noise: float, about_zero: bool = False) -> Bar:
    """A scale that holds the values, and is wider than what is negligible in them."""
    peak, low, high, least = max(map(abs, values)), min(values), max(values), negligible(values, noise) or 1.0
    if peak <= least:
        return Bar(label, "RdBu_r", -_BANDS * least, _BANDS * least)  # they all fall in its neutral band
    if about_zero or min(-low, high) > _OTHER_SIGN * peak:
        return Bar(label, "RdBu_r", -peak, peak)
    if high - low < least:
        low, high = high - _EVEN_MARGIN * peak, high + _EVEN_MARGIN * peak
    return Bar(label, "viridis", low, high)
