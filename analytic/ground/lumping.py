"""Many forces in plan, seen from a distance as a few.

A settlement is smooth in the place of a distant force, so a polynomial through a few places in a box of forces gives it
for them all. Each force is then shared among those places by Lagrange's weights.
"""

from collections.abc import Iterator

import numpy as np
from numpy.polynomial.chebyshev import chebpts1, chebvander

from cases.arrays import Array, Indices
from cases.parts.rafts.polygons import lattice

_EACH_WAY = 6
"""Chebyshev's points in a box. From its longer side away, they give the settlement to about 1e-5."""
_FEWEST = 4 * _EACH_WAY**2
"""Forces that are worth lumping."""
_NODES = chebpts1(_EACH_WAY)
_TO_WEIGHTS = np.linalg.inv(chebvander(_NODES, _EACH_WAY - 1))


def _lumped(places: Array, forces: Array, middle: Array, half: Array) -> tuple[Array, Array]:
    along_x, along_y = chebvander(((places - middle) / np.where(half, half, 1.0)).T, _EACH_WAY - 1) @ _TO_WEIGHTS
    nodes = lattice(_NODES, _NODES)
    return middle + half * nodes, (along_x.T * forces @ along_y).ravel()


def as_seen(points: Array, places: Array, forces: Array, clear: float) -> Iterator[tuple[Indices, Array, Array]]:
    """Some of the `points`, with places and forces that stand for a part of these. Each point gets each part once.

    Points far from the forces' box see them lumped, and for the rest it is halved. Forces nearer than `clear`, where a
    settlement may have a kink, are never lumped.
    """
    waiting = [(np.arange(len(points)), places, forces)]
    while waiting:
        seeing, places, forces = waiting.pop()
        if len(places) < _FEWEST:
            yield seeing, places, forces
            continue
        half = np.ptp(places, axis=0) / 2
        middle = places.min(axis=0) + half
        far = np.hypot(*(np.abs(points[seeing] - middle) - half).clip(0).T) >= max(2 * half.max(), clear)
        if far.any():
            yield seeing[far], *_lumped(places, forces, middle, half)
        if not far.all():
            halves = np.array_split(np.argsort(places[:, half.argmax()]), 2)
            waiting += [(seeing[~far], places[some], forces[some]) for some in halves]
