"""A lone pile's load-settlement curve S = f(Q): by load transfer, or through the points of a load test."""

from itertools import pairwise

import numpy as np
from scipy.interpolate import PchipInterpolator

from cases.arrays import Array
from cases.errors import NoSolutionError
from cases.group.case import PileGroup
from cases.group.parts import LoadTest
from cases.group.springs import Spring
from cases.results.depths import locate

_TOLERANCE, _MOST_DECAY = 4e-6, 250.0


def measured_curve(test: LoadTest) -> Spring:
    """A monotone cubic through the readings, level beyond the last."""
    loads, settlements = test.readings().T
    steps = max(2, 4000 // len(loads))
    dense = np.interp(np.arange((len(loads) - 1) * steps + 1) / steps, np.arange(len(loads)), settlements)
    forces = PchipInterpolator(settlements, loads)(dense)
    forces[::steps] = loads
    return Spring(dense, forces)


class LoadTransfer:
    """w' = −N/EA and N' = −t(w), integrated by Runge-Kutta from a chosen settlement of the tip up to the head.

    Upward is the direction in which the solution grows, so the march is stable however long the pile. Points are added
    to `curve` until straight lines between them give the settlement to about 1e-6.
    """

    def __init__(self, case: PileGroup) -> None:
        self.rigidity, self.perimeter = case.pile.modulus * case.pile.section_area, case.pile.perimeter
        (self.shafts, self.base), boundaries = case.springs(), case.strata()[0]
        self.depths = case.profile_depths()
        self.stratum = locate(boundaries, self.depths)
        self.rates = np.sqrt([spring.stiffest / self.rigidity for spring in self.shafts])
        decay = float(self.rates @ np.diff(boundaries))
        if decay > _MOST_DECAY:
            raise NoSolutionError("the pile is far too soft for its springs; check the unit of pile.modulus")
        limits = [spring.slips[-1] for spring in (*self.shafts, self.base) if spring.slips[-1] > 0]
        tips = np.geomspace(1e-6 * min(limits) * np.exp(-decay), max(limits), 64)
        down, up = self._branch(tips), self._branch(-tips)
        self.tips, heads, loads = np.hstack([up[:, ::-1], np.zeros((3, 1)), down])
        self.curve = Spring(heads, loads)

    def march(self, tips: Array) -> tuple[Array, Array]:
        """The settlement and the axial force at each depth (rows) for each settlement of the tip (columns)."""
        w, n = tips, self.base.force(tips)
        rows = [(w, n)]
        for lower, upper in pairwise(range(len(self.depths) - 1, -1, -1)):
            span, stratum = self.depths[lower] - self.depths[upper], self.stratum[lower]
            friction, steps = self.shafts[stratum].force, 1 + int(span * self.rates[stratum] / 0.05)
            for _ in range(steps if span else 0):
                h = span / steps
                give = h / self.rigidity
                first = friction(w)
                middle = friction(w + give * (n / 2 + h * first / 8))
                last = friction(w + give * (n + h * middle / 2))
                w, n = w + give * (n + h * (first + 2 * middle) / 6), n + h * (first + 4 * middle + last) / 6
            rows.append((w, n))
        settlements, forces = np.array(rows[::-1]).transpose(1, 0, 2)
        return settlements, forces

    def _heads(self, tips: Array) -> Array:
        settlements, forces = self.march(tips)
        return np.array([tips, settlements[0], forces[0]])

    def _branch(self, tips: Array) -> Array:
        """Rows of tip settlement, head settlement and head load in one direction, up to the start of the plateau."""
        points, rough = self._heads(tips), np.arange(len(tips) - 1)
        for _ in range(30):
            left, right = points[:, rough], points[:, rough + 1]
            middle = self._heads(left[0] * np.sqrt(right[0] / left[0]))
            (_, run, rise), (_, along, up) = right - left, middle - left
            sloping = np.abs(rise) > 1e-12 * np.abs(right[2])
            bent = sloping & (np.abs(along * rise - up * run) > _TOLERANCE * np.abs(middle[1] * rise))
            points = np.insert(points, rough + 1, middle, axis=1)
            halves = (rough + np.arange(len(rough)))[bent]
            if not len(rough := np.column_stack([halves, halves + 1]).ravel()):
                break
        load = np.abs(points[2])
        return points[:, load > np.maximum.accumulate(np.append(0.0, load[:-1])) * (1 + 1e-13)]

    def profiles(self, load: float) -> dict[str, Array]:
        """The pile under a load below its capacity."""
        above = int(np.searchsorted(self.curve.forces, load).clip(1, len(self.tips) - 1))
        tips = np.linspace(self.tips[above - 1], self.tips[above], 65)
        settlements, forces = self.march(tips)
        place = np.interp(load, forces[0], np.arange(len(tips)))
        weights = np.maximum(1 - np.abs(np.arange(len(tips)) - place), 0)
        slip = settlements @ weights
        friction = np.array([self.shafts[stratum].force(at) for stratum, at in zip(self.stratum, slip, strict=True)])
        profiles = {"pile_settlement": slip, "axial_force": forces @ weights, "friction": friction / self.perimeter}
        return {"depth": self.depths, **profiles}
