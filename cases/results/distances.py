"""Read a table of settlements between the distances at which it is given."""

import numpy as np
lazy from scipy.interpolate import CubicSpline

from cases.arrays import Array


def at_distances(distances: Array, table: Array, wanted: Array) -> Array:
    """A table whose rows are at `distances`, read at others. The spline is of s·F against ln s, which levels off."""
    spline = CubicSpline(np.log(distances), table.T * distances, axis=-1)
    return np.asarray(spline(np.log(wanted)) / wanted).T if table.ndim > 1 else spline(np.log(wanted)) / wanted
