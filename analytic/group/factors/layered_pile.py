"""Poulos's boundary elements on the exact solution for layered ground: a pile alone, and beside another."""

from collections.abc import Callable
from itertools import combinations_with_replacement

import numpy as np

from analytic.ground.hankel import Transform, punch, ring
from analytic.ground.layers import Layers
from analytic.group.pile.segments import Segments, segment_count, spacings
from cases.arrays import Array, Indices
from cases.group.case import PileGroup
from cases.group.factors import Factors
from cases.results.distances import at_distances

_MOST_KINDS = 16
"""Each pair of kinds has its own α. With more sizes than this, a size takes the α of the kind that is most like it."""


def layers_of(case: PileGroup) -> Layers:
    """The ground below the piles' heads."""
    bottoms, layers = case.elastic_layers(max(case.rigid_base or 2 * case.listed_depth, case.deepest_tip))
    moduli, poissons = zip(*((layer.shear_modulus, layer.poisson) for layer in layers), strict=True)
    return Layers(bottoms, moduli, poissons, case.rigid_base is not None)


class LayeredPile:
    """One size of pile, bonded to the ground. Arrays run over the shaft's segments, and end with the base.

    `flexibility` is the ground's mean settlement along each part plus the pile's shortening down to it, per unit force
    on each part. A segment is a ring of even shear, and the base has the pressure of a rigid punch.
    """

    def __init__(self, case: PileGroup, ground: Layers) -> None:
        self.case, self.ground, self.radius, self.distances = case, ground, case.pile.circle / 2, spacings(case)
        self.parts = Segments(case, segment_count(case))
        edges, self.spans = self.parts.edges, self.parts.spans
        self._transform = Transform(self.radius, max(self.distances[-1], *ground.bottoms))
        spectrum = ground.spectrum(self._transform.wavenumbers, np.vstack([self.spans, [0, 0]]), self.spans)
        shapes, is_base = (ring(self.radius), punch(self.radius)), np.arange(len(edges)) // (len(edges) - 1)
        weights = np.array([[self._transform.coaxial(source, receiver) for source in shapes] for receiver in shapes])
        self.flexibility = np.einsum("ijk,kij->ij", weights[is_base][:, is_base], spectrum[:, :-1])
        self.flexibility += self.parts.shortening()
        forces = np.linalg.solve(self.flexibility, np.ones(len(edges)))
        self.unit_settlement, self._shares = float(1 / forces.sum()), forces / forces.sum()
        self.surface = self._apart(self.radius, spectrum[:, -1] @ forces, self.distances) * self.unit_settlement
        """The ground surface's settlement at each of `distances`, per unit load."""

    def _apart(self, radius: float, spectrum: Array, distances: Array) -> Array:
        """At each distance from a ring. Seen from another pile, the base differs too little from one to count."""
        return np.tensordot([self._transform.apart(ring(radius), distance) for distance in distances], spectrum, 1)

    def around(self, depths: Array) -> Array:
        """The ground's settlement as (distance, depth), per unit load."""
        spectrum = self.ground.spectrum(self._transform.wavenumbers, np.column_stack([depths, depths]), self.spans)
        return self._apart(self.radius, spectrum @ self._shares, self.distances)

    def interaction(self, other: LayeredPile) -> tuple[Array, Array]:
        """Spacings from where the two piles touch, and Su·α at each.

        With a unit load on each, Su·α is the mean of what the two heads settle beyond what they would alone.
        """
        radius = (self.radius + other.radius) / 2
        distances = max(self.distances, other.distances, key=len)
        distances = distances * (2 * radius / distances[0])
        spectrum = self.ground.spectrum(self._transform.wavenumbers, self.spans, other.spans)
        between = self._apart(radius, spectrum, distances)
        own, theirs = (np.broadcast_to(p.flexibility, (len(distances), *p.flexibility.shape)) for p in (self, other))
        heads = np.repeat(np.eye(2), [len(self.spans), len(other.spans)], axis=0)
        stiffness = heads.T @ np.linalg.solve(np.block([[own, between], [between.mT, theirs]]), heads[None])
        settlements = np.linalg.inv(stiffness).sum(axis=(1, 2))
        return distances, (settlements - self.unit_settlement - other.unit_settlement) / 2

    def factors(self, beside_its_equal: Array) -> Factors:
        """Su, α and the surface's settlement, given Su·α from `interaction` with itself."""
        alpha = beside_its_equal / self.unit_settlement
        return Factors(2 * self.radius, self.unit_settlement, self.distances, alpha, self.surface)


def kinds_of(piles: list[LayeredPile]) -> tuple[list[LayeredPile], Indices]:
    """The piles that are furthest apart in length, diameter and Su, and which of those each pile is most like."""
    traits = np.log([[pile.case.pile.length, pile.radius, pile.unit_settlement] for pile in piles])
    distances = np.linalg.norm(traits[:, None] - traits, axis=-1)
    chosen = [0]
    while len(chosen) < min(len(piles), _MOST_KINDS):
        chosen.append(int(distances[chosen].min(axis=0).argmax()))
    return [piles[index] for index in chosen], distances[chosen].argmin(axis=0)


def interactions(kinds: list[LayeredPile]) -> tuple[Array, Callable[[Array], Array]]:
    """Su·α between two piles of the first kind, and a function that gives it as (kind, kind, spacing)."""
    pairs = {(a, b): kinds[a].interaction(kinds[b]) for a, b in combinations_with_replacement(range(len(kinds)), 2)}

    def tabulate(spacings: Array) -> Array:
        table = np.empty((len(kinds), len(kinds), len(spacings)))
        for (a, b), (distances, added) in pairs.items():
            table[a, b] = table[b, a] = at_distances(distances, added, spacings.clip(distances[0]))
        return table

    return pairs[0, 0][1], tabulate
