"""Layer summation under the centre of a raft, and anywhere else by the corner method."""

import itertools

import numpy as np

from cases.arrays import Array
from cases.composite.case import CompositeGround
from cases.parts.rafts.plan import Raft
from cases.results.solution import Solution


def _corner_area(a: Array | float, b: Array | float, z: Array | float) -> Array:
    """∫ σz/P dz from the surface down to z, under a corner of an a × b rectangle: Boussinesq's stress, integrated."""
    return np.asarray(
        z * np.arctan2(a * b, z * np.sqrt(a**2 + b**2 + z**2))
        + 2 * a * (np.arcsinh(b / a) - np.arcsinh(b / np.hypot(a, z)))
        + 2 * b * (np.arcsinh(a / b) - np.arcsinh(a / np.hypot(b, z)))
    ) / (2 * np.pi)


def stress_area(raft: Raft | None, depth: float) -> float:
    """∫ σz/P dz from the raft down to `depth` under its centre. Without a raft size the stress does not spread."""
    return depth if raft is None else 4 * float(_corner_area(raft.rectangle[1] / 2, raft.rectangle[0] / 2, depth))


def compliance(case: CompositeGround, top: float, bottom: float) -> float:
    """Σ p'ᵢ Hᵢ / Esᵢ between two depths, per unit of raft pressure."""
    return sum(
        (stress_area(case.raft, part.bottom) - stress_area(case.raft, max(part.top, top))) / part.layer.column_modulus
        for part in case.slices(bottom)
        if part.bottom > top
    )


def substratum_settlement(case: CompositeGround, load: float) -> float:
    """S2, the compression below the tips."""
    given = case.given_substratum_settlement(load)
    if given is not None:
        return given
    return load * compliance(case, case.pile.length, case.compressible_depth) if case.has_substratum else 0.0


def settlement_field(case: CompositeGround, formula: Solution, plan: Array, depths: Array) -> Array:
    """A column formula's settlement of the soil, as (point in plan, depth), under a case's raft.

    Between the piles it is the soil column's, as the raft is rigid. Below the tips it is the layer sum under that
    point, which the soil beside the piles follows down.
    """
    assert case.raft is not None
    parts, half = case.slices(case.compressible_depth), case.raft.rectangle / 2
    levels = np.unique([*depths, case.pile.length, *(part.bottom for part in parts)])
    areas = np.zeros((len(plan), len(levels)))
    for sides in (half + signs * (plan - case.raft.centroid) for signs in itertools.product((-1, 1), repeat=2)):
        a, b = np.abs(sides).clip(1e-12 * half).T[..., None]
        areas += np.sign(sides).prod(axis=1, keepdims=True) * _corner_area(a, b, levels)
    layer = np.searchsorted([part.bottom for part in parts[:-1]], levels[1:])
    slices = formula.load * np.diff(areas) / np.array([part.layer.column_modulus for part in parts])[layer]
    below_each = np.pad(np.cumsum(slices[:, ::-1], axis=1)[:, ::-1], ((0, 0), (0, 1)))
    summed = below_each[:, np.searchsorted(levels, depths.clip(case.pile.length))]
    column = np.interp(depths, formula.profiles["depth"], formula.profiles["soil_settlement"])
    return np.where(case.raft.covers(plan)[:, None] & (depths <= case.pile.length), column, summed)
