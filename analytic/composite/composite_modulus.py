"""The composite-modulus method of JGJ 79-2012, clauses 7.1.7 and 7.1.8."""

import math
from bisect import bisect_left
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from scipy.optimize import brentq

from analytic.composite.summation import compliance, stress_area
from cases.composite.case import CompositeGround
from cases.errors import OutOfScopeError
from cases.parts.ground import SAME_DEPTH
from cases.parts.loads import check_load
from cases.results.solution import Solution

# Table 7.1.8, as commonly quoted: the equivalent modulus in kPa, and the factor ψs.
_MODULI = (4e3, 7e3, 15e3, 20e3, 35e3)
_FACTORS = (1.0, 0.7, 0.4, 0.25, 0.2)

# The rest is from GB 50007-2011, as commonly quoted.
_WIDTHS, _SLICES, _NEGLIGIBLE = (2.0, 4.0, 8.0), (0.3, 0.6, 0.8, 1.0), 0.025
"""Clause 5.3.7: the last slice's thickness up to each of these widths and beyond, and the most that it may add."""
_WIDEST = 30.0
"""Clause 5.3.8 gives the depth by a formula up to this width. A wider raft is felt no less deep."""
_DEPTH_RATIOS, _ROCK_FACTORS = (0.0, 0.5, 1.0, 1.5, 2.0, 2.5), (1.0, 1.26, 1.17, 1.12, 1.09, 1.0)
"""Clause 6.2.2: βgz against the soil's thickness over the width. The code's table starts at 0.5. The first entry is
that of an endless raft, under which rock changes no stress."""


def _width(case: CompositeGround) -> float:
    return float(case.raft.rectangle.min()) if case.raft else math.inf


def _depth_by_last_slice(case: CompositeGround, zeta: float) -> float:
    """The depth past which no slice below the tips adds 2.5% of the sum down to it.

    The code has the sum go on through softer soil, so this is the last such depth and not the first. The lowest layer
    goes on downward. The search there ends, since the sum grows without bound or its terms vanish.
    """
    length, thickness = case.pile.length, _SLICES[bisect_left(_WIDTHS, _width(case))]
    parts = [part for part in case.slices(case.compressible_depth) if part.bottom > length] or [case.base_slice]
    tops, first = [length, *(part.bottom for part in parts[:-1])], length + thickness
    moduli, areas = [part.layer.column_modulus for part in parts], [stress_area(case.raft, top) for top in tops]
    above = np.cumsum([compliance(case, 0.0, length) / zeta, *np.diff(areas) / moduli[:-1]])

    def down_to(depth: float) -> float:
        at = max(bisect_left(tops, depth) - 1, 0)
        return float(above[at] + (stress_area(case.raft, depth) - areas[at]) / moduli[at])

    def excess(depth: float) -> float:
        return (1 - _NEGLIGIBLE) * down_to(depth) - down_to(depth - thickness)

    # A slice's share can peak only where one of its faces meets a boundary.
    marks = sorted({max(first, top + step) for top in tops for step in (0.0, thickness)})
    while excess(marks[-1]) > 0:
        marks.append(2 * marks[-1])
    for lower, upper in pairwise(reversed(marks)):
        if excess(upper) > 0:
            return float(brentq(excess, upper, lower))
    return first


def _code_depth(case: CompositeGround, zeta: float) -> float:
    """The deeper of the code's two, so that it meets both. zn = b (2.5 − 0.4 ln b) alone knows nothing of the piles."""
    width = min(_width(case), _WIDEST)
    return max(_depth_by_last_slice(case, zeta), width * (2.5 - 0.4 * math.log(width)))


def calculation_depth(case: CompositeGround) -> float:
    """How far below the raft the sum should go: as given or by the code, and no further than a rigid base."""
    assert case.jgj79 is not None
    return min(case.jgj79.depth or _code_depth(case, case.jgj79.modulus_factor), case.rigid_base or math.inf)


def rock_factor(case: CompositeGround) -> float:
    """βgz. Rock gathers the stress under the raft, where Boussinesq's half-space spreads it."""
    return float(np.interp(case.rigid_base / _width(case), _DEPTH_RATIOS, _ROCK_FACTORS)) if case.rigid_base else 1.0


def depth_warnings(case: CompositeGround) -> Iterator[str]:
    """Whether the listed soil ends above the calculation depth, or softer soil lies below it."""
    depth, listed = calculation_depth(case), case.compressible_depth
    if listed < depth * (1 - SAME_DEPTH):
        yield (
            f"the listed soil ends {listed:g} m below the raft, above the calculation depth of {depth:.4g} m. "
            "The sum stops short, so the settlement is too small. List the soil down to that depth, or give "
            "ground.rigid_base."
        )
        return
    last = case.slices(depth)[-1].layer.column_modulus
    below = (part for part in case.slices(listed) if part.bottom > depth * (1 + SAME_DEPTH))
    if softer := [part for part in below if part.layer.column_modulus < last]:
        yield (
            f"softer soil lies below the calculation depth of {depth:.4g} m, from {softer[0].top:g} m below the "
            f"raft. The code then asks for the sum to go on: set jgj79.depth = {softer[-1].bottom:g}."
        )


def jgj79(case: CompositeGround, load: float) -> Solution:
    """Settlement by layer summation, with each modulus along the piles raised by ζ = fspk/fak.

    The sum s' runs to the calculation depth, or as far as soil is listed, and is multiplied by the empirical ψs and,
    over a rigid base, by βgz, as are its two parts. The method knows no cushion, shaft or penetration, and does not use
    a given substratum settlement.
    """
    if case.jgj79 is None:
        raise OutOfScopeError("jgj79 needs jgj79.composite_capacity and jgj79.natural_capacity")
    check_load(load)
    zeta, depth = case.jgj79.modulus_factor, min(calculation_depth(case), case.compressible_depth)
    reinforced = load * compliance(case, 0.0, case.pile.length) / zeta
    substratum = load * compliance(case, case.pile.length, depth)
    modulus = load * stress_area(case.raft, depth) / (reinforced + substratum)
    factor, over_rock = float(np.interp(modulus, _MODULI, _FACTORS)), rock_factor(case)
    notes = list(depth_warnings(case))
    if not _MODULI[0] <= modulus <= _MODULI[-1]:
        notes.append(f"The equivalent modulus of {modulus / 1e3:.3g} MPa is off the code's table; ψs is its end value.")
    if case.substratum is not None:
        notes.append("The code sums the listed layers itself, so substratum.settlement is not used.")
    values = {
        "reinforced_zone_compression": factor * over_rock * reinforced,
        "substratum_settlement": factor * over_rock * substratum,
        "settlement": factor * over_rock * (reinforced + substratum),
        "unfactored_settlement": reinforced + substratum,
        "settlement_factor": factor,
        "equivalent_modulus": modulus,
        "calculation_depth": depth,
    }
    return Solution(load, values | ({"rock_factor": over_rock} if case.rigid_base else {}), notes=notes)
