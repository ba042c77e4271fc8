"""Layer summation under the centre of a raft."""

import math

from cases.composite.case import CompositeGround
from cases.composite.parts import Raft


def stress_area(raft: Raft | None, depth: float) -> float:
    """∫ σz/P dz from the raft down to `depth` under its centre: Boussinesq's stress, integrated exactly.

    Without a raft size the stress does not spread, and the integral is the depth.
    """
    if raft is None or depth == 0:
        return depth
    a, b, z = raft.length / 2, raft.width / 2, depth
    corner = (
        z * math.atan2(a * b, z * math.hypot(a, b, z))
        + 2 * a * (math.asinh(b / a) - math.asinh(b / math.hypot(a, z)))
        + 2 * b * (math.asinh(a / b) - math.asinh(a / math.hypot(b, z)))
    ) / (2 * math.pi)
    return 4 * corner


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
