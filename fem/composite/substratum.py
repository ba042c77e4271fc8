"""The compression below the tips, by quadrature of Boussinesq's point-load solution."""

import numpy as np

from cases.arrays import Array
from cases.composite.case import CompositeGround
from cases.parts.rafts.plan import Raft

# Both integrands are smooth after their changes of variable, so one high-order Gauss rule serves any raft.
_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(48)
_POINTS, _WEIGHTS = (_POINTS + 1) / 2, _WEIGHTS / 2


def centre_stress(raft: Raft | None, depths: Array) -> Array:
    """σz/P under the raft's centre. A sector of radius R adds (1 − (1 + R²/z²)^−1.5) dθ/2π."""
    if raft is None:
        return np.ones_like(depths)
    stress = np.zeros_like(depths)
    for reach, across in raft.rectangle / 2, raft.rectangle[::-1] / 2:
        span = np.arcsinh(across / reach)
        secant = np.cosh(span * _POINTS)  # with tanθ = sinh s the integrand stays smooth under a long, narrow raft
        sector = 1 - (1 + (reach * secant / depths[:, None]) ** 2) ** -1.5
        stress += sector @ (_WEIGHTS * span / secant)
    return stress * 2 / np.pi


def compression_below(case: CompositeGround, load: float) -> float:
    """S2: as given, or the strain of the listed soil integrated over the logarithm of depth."""
    given = case.given_substratum_settlement(load)
    if given is not None:
        return given
    total = 0.0
    for part in case.slices(case.compressible_depth) if case.has_substratum else ():
        if part.bottom > (top := max(part.top, case.pile.length)):
            span = np.log(part.bottom / top)
            depths = top * np.exp(span * _POINTS)
            total += float(centre_stress(case.raft, depths) @ (_WEIGHTS * span * depths)) / part.layer.column_modulus
    return load * total
