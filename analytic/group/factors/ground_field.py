"""The ground's settlement around a group, as the sum of that around each elastic pile."""

from collections.abc import Sequence
from typing import Self

import numpy as np

from analytic.ground.rectangles import Bowl
from analytic.group.factors.boundary_elements import ElasticPile
from analytic.group.factors.layered_pile import LayeredPile, kinds_of, layers_of
from cases.arrays import Array, Indices
from cases.group.case import PileGroup


class PileBowls:
    """The `bowls` of each kind of pile at some depths, and `which` kind each pile is. Slip changes no bowl."""

    def __init__(
        self, case: PileGroup, kinds: Sequence[LayeredPile | ElasticPile], which: Indices, depths: Array
    ) -> None:
        self.which, self.places, self.free = which, case.pile_points, case.ground_settlement(depths)
        self.bowls = [Bowl.around_pile(kind.distances, kind.around(depths)) for kind in kinds]

    @classmethod
    def in_half_space(cls, case: PileGroup, depths: Array) -> Self:
        """By Mindlin's solution, as `approximate-hybrid` has them."""
        return cls(case, [ElasticPile(case.equal_piles())], np.zeros(case.group.count, np.intp), depths)

    @classmethod
    def in_layers(cls, case: PileGroup, depths: Array) -> Self:
        """By the exact solution for layered ground, as `layered` has them."""
        return cls(case, *layered_kinds(case), depths)

    def settlement(self, points: Array, pile_loads: Array) -> Array:
        """As (point in plan, depth), with any settlement of the ground's own."""
        alike = (self.which == kind for kind in range(len(self.bowls)))
        each = (
            b.of_forces(points, self.places[own], pile_loads[own]) for b, own in zip(self.bowls, alike, strict=True)
        )
        return np.asarray(self.free + sum(each))


def layered_kinds(case: PileGroup) -> tuple[list[LayeredPile], Indices]:
    """A case's kinds of pile, and the kind of each pile."""
    (sizes, which), layers = case.sizes(), layers_of(case)
    kinds, kind_of_size = kinds_of([LayeredPile(size, layers) for size in sizes])
    return kinds, kind_of_size[which]
