"""The stress at every quadrature point of a solid: elastic, and returned to the yield surface where it has one.

The soils are isotropic, so a return keeps the principal axes and is that of the ring elements. As there, each soil's
strength is held while a load is balanced, and then renewed from the stress that is found.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from cases.arrays import Array, Indices
from fem.axisymmetric.held_strength import HeldSoil
from fem.axisymmetric.materials import Elastic
from fem.axisymmetric.plasticity import Plastic
from fem.solid.elements import UNIT

_TWICE = 2 - UNIT
"""The weights of the components in a double contraction."""
_FLOW_STIFFNESS = 0.05
"""The share of its secant stiffness that a yielding point keeps in its direction of flow. It has none, but it may
unload. This steers the search for a balance, and does not change the balance."""
_LEAST_SECANT = 1e-3


def principal(stress: Array) -> Array:
    """The principal stresses, the largest first, as a ring element's four components. They follow from Lode's angle."""
    mean = stress[:, :3].mean(axis=1)
    (x, y, z), (xy, yz, zx) = stress[:, :3].T - mean, stress[:, 3:].T
    radius = np.sqrt((x * x + y * y + z * z) / 6 + (xy * xy + yz * yz + zx * zx) / 3)
    third = x * (y * z - yz * yz) - y * zx * zx + xy * (2 * yz * zx - z * xy)
    cosine = np.cos(np.arccos((third / (2 * radius * radius * radius + 1e-300)).clip(-1, 1)) / 3)
    along, across = radius * cosine, radius * np.sqrt(3 * (1 - cosine * cosine))
    return np.column_stack([mean + 2 * along, mean - along + across, mean - along - across, np.zeros(len(mean))])


def with_principal(trial: Array, before: Array, after: Array) -> Array:
    """The tensors with the axes of `trial`, whose principal values go from `before` to `after`.

    That is Newton's interpolating polynomial in the tensor, which needs no axes. A return never widens a gap between
    principal stresses, so each slope is between 0 and 1, even where rounding is all that is left of the gap.
    """
    first, second = (np.diff(after[:, :3]) / np.minimum(np.diff(before[:, :3]), -1e-300)).clip(0, 1).T
    curvature = (second - first) / np.minimum(before[:, 2] - before[:, 0], -1e-300)
    shifted = trial - before[:, :1] * UNIT
    x, y, z, xy, yz, zx = shifted.T
    normal = x * x + xy * xy + zx * zx, y * y + xy * xy + yz * yz, z * z + yz * yz + zx * zx
    square = np.column_stack([*normal, (x + y) * xy + yz * zx, (y + z) * yz + xy * zx, (z + x) * zx + xy * yz])
    slope = first + curvature * (before[:, 0] - before[:, 1])
    return np.asarray(after[:, :1] * UNIT + slope[:, None] * shifted + curvature[:, None] * square)


def _deviator(stress: Array) -> Array:
    return np.asarray(stress - stress[:, :3].mean(axis=1, keepdims=True) * UNIT)


@dataclass(frozen=True, eq=False)
class Stressed:
    """Total stresses, and the `trial` ones of the points that `yield`."""

    stresses: Array
    yielding: Indices
    trial: Array


class Materials:
    """The material of each point is the one of `materials` that `which` numbers."""

    def __init__(self, materials: Mapping[int, Elastic | Plastic], which: Indices) -> None:
        self.shear, self.bulk = np.empty((2, len(which)))
        self.zones: list[tuple[Indices, HeldSoil]] = []
        for material in dict.fromkeys(materials.values()):
            points = np.flatnonzero(np.isin(which, [key for key, each in materials.items() if each == material]))
            elastic = material.elastic if isinstance(material, Plastic) else material
            self.shear[points], self.bulk[points] = elastic.shear, elastic.bulk
            self.zones += [(points, HeldSoil(material))] if isinstance(material, Plastic) and len(points) else []
        self.follows_stress = any(held.cone != held.soil for _, held in self.zones)

    def strengths(self, stresses: Array) -> Array:
        """The strength to hold at each point."""
        held = np.zeros(len(stresses))
        for points, each in self.zones:
            held[points] = each.soil.associated_strength(principal(stresses[points]))
        return held

    def respond(self, before: Array, strains: Array, strengths: Array) -> Stressed:
        """The stresses after an increment of strain."""
        stresses = strains * self.shear[:, None]
        stresses[:, :3] *= 2
        stresses[:, :3] += ((self.bulk - 2 * self.shear / 3) * (strains @ UNIT))[:, None]
        stresses += before
        yielding, trials = [np.zeros(0, dtype=np.intp)], [np.zeros((0, 6))]
        for points, held in self.zones:
            values = principal(stresses.take(points, axis=0))
            if (outside := held.yields(values, strengths[points])).any():
                values, trial = values[outside], stresses[points := points[outside]]
                stresses[points] = with_principal(trial, values, held.return_map(values, strengths[points])[0])
                yielding.append(points)
                trials.append(trial)
        return Stressed(stresses, np.concatenate(yielding), np.vstack(trials))

    def plastic_strains(self, state: Stressed) -> Array:
        """Of the last increment, at the points that yield."""
        lost, shear, bulk = state.trial - state.stresses[state.yielding], self.shear, self.bulk
        swelling = np.outer(lost @ UNIT / (9 * bulk[state.yielding]), UNIT)
        return np.asarray(_deviator(lost) * _TWICE / (2 * shear[state.yielding, None]) + swelling)

    def secants(self, state: Stressed) -> Secants:
        shear, flow = self.shear.copy(), np.zeros_like(state.stresses)
        kept, tried = (_deviator(each) ** 2 @ _TWICE for each in (state.stresses[state.yielding], state.trial))
        shear[state.yielding] *= np.sqrt(kept / (tried + 1e-300)).clip(_LEAST_SECANT, 1)
        flow[state.yielding] = self.plastic_strains(state)
        return Secants(shear, self.bulk, flow)

    def mobilised(self, stresses: Array) -> Array:
        """The shear stress over the most that the soil takes at that mean stress. It is 0 where there is no limit."""
        shares = np.zeros(len(stresses))
        for points, held in self.zones:
            values = principal(stresses[points])
            at_mean = held.soil.demand(np.outer(values.sum(axis=1) / 3, UNIT[:4]))
            shares[points] = (held.soil.demand(values) - at_mean) / (held.soil.strength - at_mean).clip(1e-9)
        return shares


@dataclass(frozen=True, eq=False)
class Secants:
    """D at a run of points: the secant moduli, less most of their stiffness along any plastic strain `flow`."""

    shear: Array
    bulk: Array
    flow: Array

    def __call__(self, points: slice) -> Array:
        shear, flow, both = self.shear[points, None, None], self.flow[points, :, None], np.outer(UNIT, UNIT)
        moduli = (self.bulk[points, None, None] - 2 * shear / 3) * both + shear * np.diag(1 + UNIT)
        if not flow.any():
            return np.asarray(moduli)
        stress = moduli @ flow
        return np.asarray(moduli - (1 - _FLOW_STIFFNESS) * stress * stress.mT / (flow.mT @ stress + 1e-300))
