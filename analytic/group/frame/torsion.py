"""A pile's torque against the twist of its head, on springs that are elastic until the shaft slips."""

from functools import partial

import numpy as np

from analytic.group.pile.curves import trace
from cases.arrays import Array
from cases.group.frame.piles import Kind
from cases.group.springs import Spring

_CHORD_TOLERANCE, _FIRST_POINTS = 1e-3, 24
"""Straight lines between the curve's points then give the twist to 3e-4."""
_MOST_DECAY = 40.0
"""μL below which nothing that happens reaches the head, even once the shaft has slipped half-way down."""
_LAST_TWIST = 1e3
"""In radians, at the toe. A shaft with no limit is linear this far."""


def _up_the_pile(kind: Kind, toe: Array) -> Array:
    """Rows of the toe's twist, the head's, and the torque. In each layer φ'' = min(k φ, limit)/GJ, in closed form."""
    (_, stiffnesses, limits), rigidity = kind.torsion_springs(), kind.torsional_rigidity
    twist, torque = np.abs(toe), np.zeros(len(toe))
    for length, stiffness, limit in zip(_reached(kind)[::-1], stiffnesses[::-1], limits[::-1], strict=True):
        elastic = np.zeros(len(toe))
        if stiffness:
            rate, impedance = np.sqrt(stiffness / rigidity), np.sqrt(stiffness * rigidity)
            slips_at = np.maximum(limit / stiffness, twist)
            rising, falling = twist + torque / impedance, twist - torque / impedance
            growth = (slips_at + np.sqrt((slips_at**2 - rising * falling).clip(0))) / rising
            elastic = (np.log(growth) / rate).clip(0, length)
            rising, falling = rising * np.exp(rate * elastic), falling * np.exp(-rate * elastic)
            twist, torque = (rising + falling) / 2, impedance * (rising - falling) / 2
        slipping = length - elastic
        gained = slipping * (limit if limit < np.inf else 0.0)
        twist, torque = twist + (torque + gained / 2) * slipping / rigidity, torque + gained
    return np.array([toe, *(np.sign(toe) * [twist + torque * kind.free_length / rigidity, torque])])


def _rates(kind: Kind) -> Array:
    return np.asarray(np.sqrt(kind.torsion_springs()[1] / kind.torsional_rigidity))


def _reached(kind: Kind) -> Array:
    """The length in each layer, without what lies too deep to count."""
    lengths, rates = np.diff(kind.torsion_springs()[0]), _rates(kind)
    above = np.cumsum(lengths * rates) - lengths * rates
    return np.asarray(np.minimum(lengths, (_MOST_DECAY - above).clip(0) / rates.clip(1e-30)))


def torsion_curve(kind: Kind) -> Spring:
    """The base is left out, which adds under 7% even to a pile three diameters long."""
    _, stiffnesses, limits = kind.torsion_springs()
    if not stiffnesses.any():
        return Spring(np.zeros(1), np.zeros(1))
    slips = np.minimum(limits[stiffnesses > 0] / stiffnesses[stiffnesses > 0], _LAST_TWIST)
    least = 0.1 * slips.min() * np.exp(-_reached(kind) @ _rates(kind))
    controls = np.geomspace(least, 1.01 * slips.max(), _FIRST_POINTS)
    _, twists, torques = trace(partial(_up_the_pile, kind), controls, _CHORD_TOLERANCE)
    return Spring(twists, torques)
