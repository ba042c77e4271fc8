"""The planes of symmetry of a case, and the sector of the plan that they leave to be solved."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from cases.arrays import Array

Pattern = tuple[Array, Array | float]
"""Points in plan, and a weight for each."""

_REFLECTIONS = np.array([[[-1.0, 0], [0, 1]], [[1, 0], [0, -1]], [[0, 1], [1, 0]]])
"""In x = 0, in y = 0, and in the diagonal x = y."""
_WAVES = np.random.default_rng(0).normal(size=(2, 8))
_SAME = 1e-9


def _is_unmoved(pattern: Pattern, reflection: Array) -> bool:
    """Two sets of weighted points are one if their Fourier transforms agree at a few arbitrary waves."""
    points, weights = pattern[0], np.broadcast_to(pattern[1], len(pattern[0]))
    waves = 3 * _WAVES / (np.abs(points).max(initial=0.0) or 1.0)
    change = weights @ (np.exp(1j * points @ reflection @ waves) - np.exp(1j * points @ waves))
    return bool(np.abs(change).max() <= _SAME * np.abs(weights).sum())


def vectors(*each: Sequence[float] | Array) -> list[Pattern]:
    """Patterns for forces or moments in plan, which a mirror must leave as they are."""
    return [(np.array([vector], dtype=float), 1.0) for vector in each]


@dataclass(frozen=True)
class Mirrors:
    """Whether the planes x = 0, y = 0 and x = y are mirrors. The sector that is solved has x ≥ 0, y ≥ 0 and x ≥ y."""

    x: bool = False
    y: bool = False
    diagonal: bool = False

    @classmethod
    def of(cls, patterns: Sequence[Pattern]) -> Mirrors:
        """Those that leave every pattern as it is."""
        x, y, diagonal = (all(_is_unmoved(each, mirror) for each in patterns) for mirror in _REFLECTIONS)
        return cls(x, y, diagonal)

    def __and__(self, other: Mirrors) -> Mirrors:
        return Mirrors(self.x and other.x, self.y and other.y, self.diagonal and other.diagonal)

    @cached_property
    def images(self) -> Array:
        """The matrices that turn the sector into each part of the whole, itself first."""
        images = np.eye(2)[None]
        for mirror in _REFLECTIONS[::-1][[self.diagonal, self.y, self.x]]:
            images = np.vstack([images, mirror @ images])
        return images

    @property
    def part(self) -> str:
        return {1: "the whole", 2: "a half", 4: "a quarter", 8: "an eighth"}[len(self.images)]

    def everywhere(self, points: Array) -> Array:
        """The points of the sector, and then each of their images."""
        return np.asarray(points @ self.images.mT).reshape(-1, 2)

    def folded(self, points: Array) -> Array:
        """The image of each point that lies in the sector."""
        points = np.where([self.x, self.y], np.abs(points), points)
        return np.sort(points)[:, ::-1] if self.diagonal else points

    def sector(self, reach: Array) -> Array:
        """Its corners, within the rectangle that reaches so far along x and y."""
        shape = shapely.box(*np.where([self.x, self.y], 0.0, -reach), *reach)
        if self.diagonal:
            shape = shape.intersection(shapely.Polygon([-reach, reach * (1, -1), reach]))
        return np.array(shape.exterior.coords[:-1])
