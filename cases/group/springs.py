"""The springs of a pile in a group, as curves of force against slip."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cases.arrays import Array, Indices
from cases.parts.pile import Pile
from cases.parts.shaft import BilinearShaft, HyperbolicShaft, PlainShaft, TwoWayShaft

_POINTS = 2000
"""On the polyline of a hyperbolic law, in each direction. It then follows the law to about 1e-6."""
_LOCAL_POINTS = 200
"""The same for a local slip, which is a part of the settlement only. It follows the law to about 1e-4."""
_FAR_SLIP = 1e300
"""Where the level piece before a polyline starts."""
_LEAST_LOCAL = 1e-9
"""As a share of the elastic slip. A spring with no local slip keeps this trace, so that it still has a slope."""


@dataclass(frozen=True, eq=False)
class Spring:
    """A rising polyline through the origin, level beyond both ends. Slip and force are positive downward.

    `elastic` is the stiffness that the soil's modulus alone would give it, whatever its law.
    """

    slips: Array
    forces: Array
    elastic: float = 0.0

    @cached_property
    def slopes(self) -> Array:
        return np.concatenate([[0.0], np.diff(self.forces) / np.diff(self.slips), [0.0]])

    @property
    def stiffest(self) -> float:
        return float(self.slopes.max())

    @property
    def unloaded(self) -> float:
        """The slip with no force, which is 0 but for a pile in ground that moves."""
        return float(self.slip(np.zeros(1))[0])

    def force(self, slip: Array) -> Array:
        return np.interp(slip, self.slips, self.forces)

    def stiffness(self, slip: Array) -> Array:
        return self.slopes[np.searchsorted(self.slips, slip, "right")]

    def slip(self, force: Array) -> Array:
        """The inverse of `force`, strictly between the two limits."""
        return np.interp(force, self.forces, self.slips)

    def in_series(self, flexibility: float) -> Spring:
        """This spring after a linear one."""
        return Spring(self.slips + flexibility * self.forces, self.forces, self.elastic)

    def across(self, movement: float, flexibility: float) -> Spring:
        """This spring for a length of shaft, one end of which the ground passes by `movement` more than the other.

        Friction reverses at one depth after another, so the force passes between its limits over that movement. It
        would else do so at once, and hold the pile to the ground at this spring. The `flexibility` in series with it
        already gives a part of that range, and all of it once the length is short.
        """
        span = self.forces[-1] - self.forces[0]
        return self.in_series(max(abs(movement) / span - flexibility, 0.0)) if span else self


class Springs:
    """Many springs at once. Each slip belongs to the one of `springs` at its place in `which`, which broadcasts."""

    def __init__(self, springs: Sequence[Spring], which: Indices) -> None:
        self.which = which
        # Complex numbers sort by their real part first, so one search finds the spring and the piece of its polyline.
        self._keys = np.concatenate([index + 1j * np.append(-_FAR_SLIP, s.slips) for index, s in enumerate(springs)])
        # Each piece is measured from its end nearer to no force, so that a small force keeps its digits.
        ends = [np.sort(np.append(np.arange(len(s.slips)), np.abs(s.forces).argmin())) for s in springs]
        self._slips = np.concatenate([spring.slips[end] for spring, end in zip(springs, ends, strict=True)])
        self._forces = np.concatenate([spring.forces[end] for spring, end in zip(springs, ends, strict=True)])
        self._slopes = np.concatenate([spring.slopes for spring in springs])
        reaches = [spring.slips[-1] - spring.slips[np.abs(spring.forces).argmin()] for spring in springs]
        self._limit_slips = np.array([reach or 1.0 for reach in reaches])[which]
        self.secant = np.array([spring.forces[-1] for spring in springs])[which] / self._limit_slips
        """Each spring's limit force over the slip that reaches it from no force."""

    def _piece(self, slips: Array) -> Indices:
        return np.searchsorted(self._keys, self.which + 1j * slips, "right") - 1

    def force(self, slips: Array) -> Array:
        piece = self._piece(slips)
        return self._forces[piece] + self._slopes[piece] * (slips - self._slips[piece])

    def secant_at(self, slips: Array) -> Array:
        """Each spring's limit force over its slip, where that is past the one that reaches the limit."""
        return np.asarray(self.secant / np.maximum(np.abs(slips) / self._limit_slips, 1.0))

    def stiffness(self, slips: Array) -> Array:
        return self._slopes[self._piece(slips)]

    def chord(self, slips: Array, unloaded: Array | float = 0.0) -> Array:
        """Force over the slip past the one at which a spring is `unloaded`. There it is the slope in compression."""
        moved = slips - unloaded
        is_moved = np.abs(moved) > 1e-9 * np.abs(unloaded)
        return np.where(is_moved, self.force(slips) / np.where(is_moved, moved, 1.0), self.stiffness(slips))


def in_parallel(parts: Iterable[tuple[float, Spring]]) -> Spring:
    """The sum of springs that share one slip, each times its weight. With no weight at all, it carries nothing."""
    parts = [(weight, spring) for weight, spring in parts if weight > 0] or [(0.0, Spring(np.zeros(1), np.zeros(1)))]
    slips = np.unique(np.concatenate([spring.slips for _, spring in parts]))
    slips = slips[np.concatenate([[True], np.diff(slips) > 1e-9 * np.abs(slips[1:])])]
    forces = np.sum([weight * spring.force(slips) for weight, spring in parts], axis=0)
    return Spring(slips, forces, sum(weight * spring.elastic for weight, spring in parts))


def _shares(failure_ratio: float, local: bool) -> Array:
    """Shares of the limit, crowded toward both ends."""
    steps = np.linspace(0, 1, _LOCAL_POINTS if local else _POINTS) ** 2
    if failure_ratio < 1e-6:
        return steps
    return np.append(-np.expm1(steps[:-1] * np.log1p(-failure_ratio)) / failure_ratio, 1.0)


def _never_negative(local_slips: Array, elastic_slips: Array) -> Array:
    return np.maximum.accumulate(local_slips.clip(0)) + _LEAST_LOCAL * elastic_slips


def _one_way(
    law: PlainShaft, pile: Pile, influence_radius: float, modulus: float, elastic: float, local: bool
) -> tuple[Array, Array]:
    """Slips and forces from the origin on."""
    radius, perimeter = pile.circle / 2, pile.perimeter
    if law.limit_stress == 0:
        return np.zeros(1), np.zeros(1)
    if isinstance(law, HyperbolicShaft):
        shares = _shares(law.failure_ratio, local)
        forces = perimeter * (law.limit_stress * shares)
        slips = (law.local_slip if local else law.slip)(shares, radius, influence_radius, modulus)
        slips *= perimeter / (2 * np.pi * radius)  # the ground feels the whole force, on its circle
    else:
        along = np.linspace(0, 1, 2 if isinstance(law, BilinearShaft) else _LOCAL_POINTS if local else _POINTS)
        forces = perimeter * (law.limit_stress * along * (2 - along))
        slips = law.limit_slip * along - local * forces / elastic
    return _never_negative(slips, forces / elastic) if local else slips, forces


def shaft_spring(
    law: PlainShaft | TwoWayShaft, pile: Pile, influence_radius: float, modulus: float, local: bool = False
) -> Spring:
    """The force on one metre of shaft in soil of this shear modulus.

    A `local` spring has only the slip that elastic ground does not give: the law's, less (τ r0/G) ln(rm/r0).
    """
    elastic = 2 * np.pi * modulus / np.log(influence_radius / (pile.circle / 2))
    laws = (law.up, law.down) if isinstance(law, TwoWayShaft) else (law,)
    halves = [_one_way(each, pile, influence_radius, modulus, elastic, local) for each in laws]
    slips, forces = (np.concatenate([-up[:0:-1], down]) for up, down in zip(halves[0], halves[-1], strict=True))
    return Spring(slips, forces, elastic * bool(forces.any()))


def base_spring(limit: float, failure_ratio: float, elastic: float, local: bool, first: float | None = None) -> Spring:
    """s = P / (K (1 − Rt P/Pf)) for 0 ≤ P ≤ Pf. The base carries no tension.

    K is the `elastic` ground's, unless the law has a `first` stiffness of its own. A `local` one lacks the former.
    """
    shares = _shares(failure_ratio, local) if limit else np.zeros(1)
    elastic_slips = limit * shares / elastic
    slips = limit * shares / (first or elastic) / (1 - failure_ratio * shares)
    return Spring(_never_negative(slips - elastic_slips, elastic_slips) if local else slips, limit * shares, elastic)
