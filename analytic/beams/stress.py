"""The horizontal stress that a surcharge adds in the plane of the pile row.

A point load gives σx = 3 P x² z/(π R⁵), twice Boussinesq's first term. The paper's (3), (4), (6) and (7) integrate it
over a load that starts abreast of the point and runs a length l along the row. Here they are written as primitives in
x of the kernel and of x times it, which gives any linear pressure.
"""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from cases.arrays import Array
from cases.beams.parts import Surcharge
from cases.beams.winkler import SURFACE


def _strip(x: float, z: Array) -> Array:
    """(4) and the mended (7), for l = ∞."""
    square = x**2 + z**2
    return np.array([np.arctan(x / z) - x * z / square, z * (np.log(square) - x**2 / square)]) / np.pi


def _rectangle(x: float, z: Array, length: float) -> Array:
    """(3) and (6), which are odd in l."""
    square = x**2 + z**2
    reach = np.sqrt(square + length**2)
    edge = x * z * length / (square * reach)
    moment = -x * edge - 2 * z * np.arcsinh(length / np.sqrt(square))
    return np.array([np.arctan(x * length / (z * reach)) - edge, moment]) / np.pi


def _rectangle_integral(x: float, z: Array, length: float) -> Array:
    """A primitive in l of `_rectangle`, by parts. It turns the sum (9) into an exact mean over the spacing."""
    square = length**2 + z**2
    reach = np.sqrt(square + x**2)
    rest = np.array([np.arcsinh(x / np.sqrt(square)) - x / reach, reach + square / reach])
    return length * _rectangle(x, z, length) + z / np.pi * rest


def _primitives(load: Surcharge, x: float, z: Array, spacing: float) -> Array:
    if load.length is None:
        return 2 * _strip(x, z)

    def up_to(end: float) -> Array:
        if not spacing:
            return _rectangle(x, z, end)
        return (_rectangle_integral(x, z, end + spacing / 2) - _rectangle_integral(x, z, end - spacing / 2)) / spacing

    return up_to(load.offset + load.length / 2) - up_to(load.offset - load.length / 2)


def surcharge_stress(surcharges: Iterable[Surcharge], depth: ArrayLike, spacing: float = 0.0) -> Array:
    """σx in kPa at the pile's axis or, with a `spacing`, its mean over that width of the row.

    >>> fill = Surcharge(distance=3, width=12, pressure=40)
    >>> surcharge_stress([fill], [1, 5, 15]).round(3).tolist()
    [12.447, 21.64, 7.138]
    """
    z = np.maximum(np.asarray(depth, dtype=float), SURFACE)
    stress = np.zeros(z.shape)
    for load in surcharges:
        near, gradient = load.distance, (load.pressure[-1] - load.pressure[0]) / load.width
        uniform, moment = _primitives(load, near + load.width, z, spacing) - _primitives(load, near, z, spacing)
        stress += load.pressure[0] * uniform + gradient * (moment - near * uniform)
    return np.maximum(stress, 0.0)
