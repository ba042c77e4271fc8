"""Zero-thickness interface elements along a pile's shaft."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse

from cases.arrays import Array, Indices
from cases.results.depths import locate
from fem.assembly import assemble_matrix, assemble_vector
from meshes.shapes import GAUSS_POINTS, GAUSS_WEIGHTS, line_shapes

_STATIONS = np.array([-1.0, 1.0]) / np.sqrt(3)


class _GaussPoints(NamedTuple):
    """At each element's Gauss points: their area, the shape functions, slip/limit_slip, the limit, and ∂limit/∂σ."""

    areas: Array
    shapes: Array
    ratio: Array
    limit: Array
    limit_by_stress: Array

    @property
    def forces(self) -> Array:
        return self.areas * self.limit * self.ratio.clip(-1, 1)


@dataclass(frozen=True, eq=False)
class Interface:
    """Three-node line elements between the depths `ends`, with t = (strength + friction σ) · clip(slip/limit_slip).

    Slip is given at the nodes, from the top down, and the stress σ at two `stations` in each element. `friction` and
    `limit_slip` have one entry an element, and `strength` one for each of its stations. Each row of `held` is
    (top, bottom, limit): a stretch whose limit friction is fixed instead. An element is cut wherever the law has a
    kink, so every integral is exact and slipping costs no accuracy.
    """

    ends: Array
    perimeter: float
    strength: Array
    friction: Array
    limit_slip: Array
    held: Array = field(default_factory=lambda: np.empty((0, 3)))

    @staticmethod
    def stations(ends: Array) -> Array:
        """The two Gauss depths of each element, where a quadratic element's stress is best."""
        return ends[:-1, None] + np.outer(np.diff(ends), 1 + _STATIONS) / 2

    @cached_property
    def nodes(self) -> Indices:
        """The (top, bottom, middle) node of each element."""
        return 2 * np.arange(len(self.ends) - 1)[:, None] + np.array([0, 2, 1])

    def locate(self, depths: Array) -> tuple[Indices, Array]:
        """The element at each depth, and the place within it from −1 to 1."""
        element = locate(self.ends, depths)
        return element, 2 * (depths - self.ends[element]) / np.diff(self.ends)[element] - 1

    def slip_at(self, slip: Array, depths: Array) -> Array:
        element, local = self.locate(depths)
        return np.asarray((line_shapes(local)[0] * slip[self.nodes[element]]).sum(axis=1))

    def _kinks(self, ratio: Array, element: Indices) -> Array:
        """Where slip/limit_slip passes ±1, and where a held stretch ends, in each element."""
        # The ratio is a parabola in ξ, so these are the roots of a ξ² + b ξ + c, in the form that loses no digits.
        a, b = (ratio[:, :1] + ratio[:, 1:2]) / 2 - ratio[:, 2:], (ratio[:, 1:2] - ratio[:, :1]) / 2
        c = ratio[:, 2:] + np.array([-1, 1])
        with np.errstate(all="ignore"):
            q = -(b + np.copysign(np.sqrt(b**2 - 4 * a * c), b)) / 2
            kinks = [np.fmin(q / a, 1.0), np.fmin(c / q, 1.0)]  # with no root, the element's end
        if len(self.held):
            marks, top = np.unique(self.held[:, :2]), self.ends[element]
            # An element lies in one stratum, whose core has three limits.
            following = np.searchsorted(marks, top, "right")[:, None] + np.arange(3)
            kinks.append(
                2 * (marks.take(following, mode="clip") - top[:, None]) / np.diff(self.ends)[element, None] - 1
            )
        return np.hstack(kinks)

    def _gauss_points(self, slip: Array, stress: Array, element: Indices, end: Array) -> _GaussPoints:
        """From each element's top to the local coordinate `end`, with one Gauss rule between each two kinks."""
        ratio, size = slip[self.nodes[element]] / self.limit_slip[element, None], np.diff(self.ends)[element, None]
        cuts = np.column_stack([np.full(len(element), -1.0), end, self._kinks(ratio, element)])
        cuts = np.sort(cuts.clip(-1, end[:, None]), axis=1)
        half = np.diff(cuts)[:, :, None] / 2
        local = (cuts[:, :-1, None] + half * (1 + GAUSS_POINTS)).reshape(len(element), -1)
        areas = (half * GAUSS_WEIGHTS).reshape(local.shape) * size * self.perimeter / 2
        shapes, station_shapes = line_shapes(local)[0], (1 + local[..., None] / _STATIONS) / 2
        at_stations = self.strength + self.friction[:, None] * stress.reshape(-1, 2)
        local_limit = (station_shapes @ at_stations[element, :, None])[..., 0]
        held_limit = self.held_limit(self.ends[element, None] + size * (1 + local) / 2)
        is_local = np.isnan(held_limit)
        limit = np.where(is_local, local_limit.clip(0), held_limit)
        limit_by_stress = station_shapes * (self.friction[element, None] * (is_local & (local_limit > 0)))[..., None]
        return _GaussPoints(areas, shapes, (shapes @ ratio[..., None])[..., 0], limit, limit_by_stress)

    def held_limit(self, depths: Array) -> Array:
        """The fixed limit friction at each depth, or NaN outside the held stretches."""
        if not len(self.held):
            return np.full(depths.shape, np.nan)
        top, bottom, limit = np.moveaxis(
            self.held[(np.searchsorted(self.held[:, 0], depths, "right") - 1).clip(0)], -1, 0
        )
        return np.where((top <= depths) & (depths <= bottom), limit, np.nan)

    def _all_points(self, slip: Array, stress: Array) -> _GaussPoints:
        return self._gauss_points(slip, stress, np.arange(len(self.friction)), np.ones(len(self.friction)))

    def forces(self, slip: Array, stress: Array) -> Array:
        """The nodal forces that resist the slip."""
        points = self._all_points(slip, stress)
        return assemble_vector(self.nodes, (points.forces[:, None] @ points.shapes)[:, 0], len(slip))

    def tangents(self, slip: Array, stress: Array) -> tuple[sparse.csr_array, sparse.csr_array]:
        """The derivatives of `forces` by the slip and by the stress."""
        areas, shapes, ratio, limit, limit_by_stress = self._all_points(slip, stress)
        weighted = (areas[..., None] * shapes).transpose(0, 2, 1)
        by_slip = weighted @ (shapes * (limit * (np.abs(ratio) < 1) / self.limit_slip[:, None])[..., None])
        by_stress = weighted @ (limit_by_stress * ratio.clip(-1, 1)[..., None])
        places = np.repeat(self.nodes, 2, axis=1).ravel(), np.tile(np.arange(len(stress)).reshape(-1, 2), 3).ravel()
        return (
            assemble_matrix(self.nodes, by_slip, len(slip)).tocsr(),
            sparse.csr_array((by_stress.ravel(), places), shape=(len(slip), len(stress))),
        )

    def carried(self, slip: Array, stress: Array, depths: Array) -> Array:
        """The force that friction takes from the pile between its head and each depth."""
        element, local = self.locate(depths)
        whole = self._all_points(slip, stress).forces.sum(axis=1)
        part = self._gauss_points(slip, stress, element, local).forces.sum(axis=1)
        return np.asarray((np.cumsum(whole) - whole)[element] + part)
