"""Test a stated pair of head stresses against Qi's equation (32), without solving the case."""

from analytic.composite.limits import monotone_pieces
from analytic.composite.load_transfer import soil_bands
from analytic.composite.zones import SlipZone
from cases.composite.case import CompositeGround


def head_penetrations(case: CompositeGround, pile_stress: float, soil_stress: float) -> tuple[float, float]:
    """The head penetration that the cushion needs for these stresses, and the most that a slipping shaft can give.

    The second is du + ∫(σs/Es − σp/Ep) dz under full negative friction, down to the depth that makes it largest. If
    it is the smaller of the two, no solution of the method has these stresses.
    """
    m = case.replacement_ratio
    needed = (pile_stress - soil_stress) * case.cushion.thickness / case.cushion.modulus
    gained, most = 0.0, 0.0
    for stratum in soil_bands(case, m * pile_stress + (1 - m) * soil_stress):
        for band in stratum:
            zone = SlipZone(band, band.top, band.bottom, -1)
            gained, slope = zone.substitute((gained, (soil_stress - band.rest_stress) / band.stress_per_slope))
            ends = [zone.state(depth)[0] for piece in monotone_pieces(zone, ()) for depth in piece]
            most, soil_stress = max(most, band.limit_slip + max(ends)), band.soil_stress(slope)
    return needed, most
