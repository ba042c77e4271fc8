"""What one pile does to itself: its flexibility under its own forces, and its springs."""

from typing import NamedTuple

import numpy as np

from cases.arrays import Array, Indices
from cases.group.case import PileGroup
from cases.group.springs import Spring
from fem.group.bars import Bars
from fem.group.rungs import Rung

_MOVED_TO_SPRINGS = 0.3
"""A local spring is rigid at first. This share of the least flexibility of the pile's own block is moved into it.

That changes no answer. It gives every spring a finite tangent, and leaves the ground's part positive definite.
"""
_MOVED_TO_GROUND = 0.95
"""On the paper's rung the ground has no own block, so it takes over this share of each spring's least flexibility."""


class OwnBlock(NamedTuple):
    """`places` are the pile's forces among those of the `Bars`.

    All three have the length that the longest pile needs. A shorter one ends in springs that carry nothing, whose
    place is one past the last force.
    """

    places: Indices
    flexibility: Array
    springs: list[Spring]


def _moved_to_springs(own: Array) -> Array:
    """For each force, in proportion to its flexibility with all the others held."""
    held = 1 / np.linalg.inv(own).diagonal()
    return np.asarray(_MOVED_TO_SPRINGS * np.linalg.eigvalsh(own / np.sqrt(np.outer(held, held)))[0] * held)


def own_block(bars: Bars, size: PileGroup, ground: Array, rung: Rung) -> OwnBlock:
    """The bar's shortening, in series with the `ground` and the local slip, or else with the paper's springs."""
    places, own = bars.forces_of(size.pile.length), bars.shortening(size)
    springs = bars.springs(size, local=rung > Rung.PAPER)
    if rung == Rung.PAPER:
        moved = np.array([-_MOVED_TO_GROUND / (spring.stiffest or np.inf) for spring in springs])
    else:
        own += ground[np.ix_(places, places)]
        moved = _moved_to_springs(own)
    springs = [spring.in_series(part) for spring, part in zip(springs, moved, strict=True)]
    spare = len(bars.shaft) + 1 - len(places)
    return OwnBlock(
        np.pad(places, (0, spare), constant_values=len(bars.depths)),
        np.pad(own - np.diag(moved), (0, spare)),
        springs + [Spring(np.zeros(1), np.zeros(1))] * spare,
    )
