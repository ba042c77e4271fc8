"""A result's table that has rows down each pile in turn."""

from collections.abc import Mapping

import numpy as np

from cases.arrays import Array


def along_each(table: Mapping[str, Array]) -> list[dict[str, Array]]:
    """The table of each pile."""
    starts = np.flatnonzero(np.diff(table["pile"])) + 1
    parts = (np.split(np.asarray(column), starts) for column in table.values())
    return [dict(zip(table, columns, strict=True)) for columns in zip(*parts, strict=True)]
