"""Surcharges as point loads, for summing the ground's response to them."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.polynomial.legendre import leggauss

from cases.arrays import Array
from cases.beams.parts import Surcharge


def fill_reach(surcharges: Sequence[Surcharge]) -> float:
    """How far the surcharges reach from the pile, across the row or along it."""
    reaches = (max(fill.distance + fill.width, abs(fill.offset) + (fill.length or 0) / 2) for fill in surcharges)
    return max(reaches, default=0.0)


def _crowded(low: Array, high: Array, scale: float, count: int) -> tuple[Array, Array]:
    """Gauss points and weights from each `low` to its `high`, in x = scale · sinh ξ, which crowds them toward 0."""
    (nodes, weights), start, end = leggauss(count), np.arcsinh(low / scale), np.arcsinh(high / scale)
    xi = (start + end) / 2 + (end - start) / 2 * nodes
    return scale * np.sinh(xi), scale * np.cosh(xi) * (end - start) / 2 * weights


def point_loads(
    surcharges: Sequence[Surcharge], scale: float, centres: Array, far: float, count: int
) -> Iterator[tuple[Array, Array, Array]]:
    """For each surcharge, the (x, y) of `count`² loads as seen from each of `centres`, and their forces in kN.

    The three arrays are (centre, load). The fills lie toward −x, and an endless one is cut off `far` along the row.
    The loads crowd to within `scale` of the centre.
    """
    x0, y0 = centres[:, :1], centres[:, 1:]
    for fill in surcharges:
        x, widths = _crowded(-fill.distance - fill.width - x0, -fill.distance - x0, scale, count)
        middle, half = (fill.offset - y0, fill.length / 2) if fill.length else (0 * y0, far)
        y, lengths = _crowded(middle - half, middle + half, scale, count)
        pressure = np.interp(-(x + x0) - fill.distance, (0, fill.width), (fill.pressure[0], fill.pressure[-1]))
        forces = (pressure * widths)[:, :, None] * lengths[:, None, :]
        yield x.repeat(count, axis=1), np.tile(y, count), forces.reshape(len(centres), -1)
