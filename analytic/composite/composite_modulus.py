"""The composite-modulus method of JGJ 79-2012, clauses 7.1.7 and 7.1.8."""

import math
from collections.abc import Iterator
from itertools import count

import numpy as np

from analytic.composite.summation import compliance, stress_area
from cases.composite.case import CompositeGround
from cases.errors import OutOfScopeError
from cases.parts.ground import SAME_DEPTH
from cases.parts.loads import check_load
from cases.results.solution import Solution

# Table 7.1.8, as commonly quoted: the equivalent modulus in kPa, and the factor ψs.
_MODULI = (4e3, 7e3, 15e3, 20e3, 35e3)
_FACTORS = (1.0, 0.7, 0.4, 0.25, 0.2)

# The calculation depth is that of GB 50007, clauses 5.3.7 and 5.3.8, as commonly quoted.
_WIDTHS = (1.0, 30.0)
"""The raft widths, in metres, for which the code gives the depth by a formula."""
_LAST_SLICE, _NEGLIGIBLE = 1.0, 0.025
"""Otherwise the sum ends where its last metre adds less than this share of it."""
_TRIALS_PER_METRE = 10


def _code_depth(case: CompositeGround, zeta: float) -> float:
    """zn = b (2.5 − 0.4 ln b) where that holds and lies below the tips, and else by the share of the last metre.

    The search starts with the first metre below the tips, and takes the last layer to go on downward. It ends, since
    the sum grows without bound or its terms vanish.
    """
    length, width = case.pile.length, min(case.raft.width, case.raft.length) if case.raft else math.inf
    if _WIDTHS[0] <= width <= _WIDTHS[1] and (depth := width * (2.5 - 0.4 * math.log(width))) > length:
        return depth
    reinforced = compliance(case, 0.0, length) / zeta

    def is_deep_enough(depth: float) -> bool:
        last = compliance(case, depth - _LAST_SLICE, depth)
        return last <= _NEGLIGIBLE * (reinforced + compliance(case, length, depth))

    return next(filter(is_deep_enough, (length + _LAST_SLICE + trial / _TRIALS_PER_METRE for trial in count())))


def calculation_depth(case: CompositeGround) -> float:
    """How far below the raft the sum should go: as given or by the code, and no further than a rigid base."""
    assert case.jgj79 is not None
    return min(case.jgj79.depth or _code_depth(case, case.jgj79.modulus_factor), case.rigid_base or math.inf)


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

    The sum s' runs to the calculation depth, or as far as soil is listed, and is multiplied by the empirical ψs, as are
    its two parts. The method knows no cushion, shaft or penetration, and does not use a given substratum settlement.
    """
    if case.jgj79 is None:
        raise OutOfScopeError("jgj79 needs jgj79.composite_capacity and jgj79.natural_capacity")
    check_load(load)
    zeta, depth = case.jgj79.modulus_factor, min(calculation_depth(case), case.compressible_depth)
    reinforced = load * compliance(case, 0.0, case.pile.length) / zeta
    substratum = load * compliance(case, case.pile.length, depth)
    modulus = load * stress_area(case.raft, depth) / (reinforced + substratum)
    factor = float(np.interp(modulus, _MODULI, _FACTORS))
    notes = list(depth_warnings(case))
    if not _MODULI[0] <= modulus <= _MODULI[-1]:
        notes.append(f"The equivalent modulus of {modulus / 1e3:.3g} MPa is off the code's table; ψs is its end value.")
    if case.substratum is not None:
        notes.append("The code sums the listed layers itself, so substratum.settlement is not used.")
    values = {
        "reinforced_zone_compression": factor * reinforced,
        "substratum_settlement": factor * substratum,
        "settlement": factor * (reinforced + substratum),
        "unfactored_settlement": reinforced + substratum,
        "settlement_factor": factor,
        "equivalent_modulus": modulus,
        "calculation_depth": depth,
    }
    return Solution(load, values, notes=notes)
