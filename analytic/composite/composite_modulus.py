"""The composite-modulus method of JGJ 79-2012, clauses 7.1.7 and 7.1.8."""

import numpy as np

from analytic.composite.summation import compliance, stress_area
from cases.composite.case import CompositeGround
from cases.errors import OutOfScopeError
from cases.parts.case import check_load
from cases.results.solution import Solution

# Table 7.1.8, as commonly quoted: the equivalent modulus in kPa, and the factor ψs.
_MODULI = (4e3, 7e3, 15e3, 20e3, 35e3)
_FACTORS = (1.0, 0.7, 0.4, 0.25, 0.2)


def jgj79(case: CompositeGround, load: float) -> Solution:
    """Settlement by layer summation, with each modulus along the piles raised by ζ = fspk/fak.

    The sum s' runs through all the listed soil and is multiplied by the empirical ψs, as are its two parts. The method
    knows no cushion and no penetration, and does not use a given substratum settlement.
    """
    if case.jgj79 is None:
        raise OutOfScopeError("jgj79 needs jgj79.composite_capacity and jgj79.natural_capacity")
    check_load(load)
    zeta = case.jgj79.composite_capacity / case.jgj79.natural_capacity
    reinforced = load * compliance(case, 0.0, case.pile.length) / zeta
    substratum = load * compliance(case, case.pile.length, case.compressible_depth)
    modulus = load * stress_area(case.raft, case.compressible_depth) / (reinforced + substratum)
    factor = float(np.interp(modulus, _MODULI, _FACTORS))
    notes = []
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
    }
    return Solution(load, values, notes=notes)
