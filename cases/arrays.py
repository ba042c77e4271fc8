"""The array types that every package annotates with, and the cutting of a line that they all need."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Indices = NDArray[np.intp]


def subdivided(points: Array, parts: int) -> Array:
    """These points, with each gap between two cut into so many equal parts.

    >>> subdivided(np.array([0.0, 1.0, 5.0]), 2).tolist()
    [0.0, 0.5, 1.0, 3.0, 5.0]
    """
    return np.interp(np.arange((len(points) - 1) * parts + 1) / parts, np.arange(len(points)), points)
