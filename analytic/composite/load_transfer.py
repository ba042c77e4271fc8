"""Join the zones to the cushion and the tip, and iterate on their limits."""

from dataclasses import replace

from analytic.composite.limits import rezone
from analytic.composite.zones import Band, ElasticZone, SlipZone, Zone
from cases.composite import CompositeGround
from cases.errors import NoSolutionError

Strata = list[list[Zone]]

TOLERANCE = 1e-11
ITERATIONS = 150
SMALLEST_STEP = 1e-4


def soil_bands(case: CompositeGround, load: float) -> list[list[Band]]:
    """The slices along the pile under one raft pressure, grouped by stratum."""
    m, pile_modulus = case.replacement_ratio, case.pile.modulus
    shaft_per_soil = case.pile.perimeter / case.soil_area
    strata = []
    for stratum in case.strata():
        modulus, shaft = stratum[0].layer.column_modulus, stratum[0].layer.shaft
        stress_per_slope = 1 / (1 / modulus + (1 - m) / (m * pile_modulus))
        rest_stress = stress_per_slope * load / (m * pile_modulus)
        law = modulus, shaft.limit_slip, shaft.adhesion, shaft.friction
        columns = shaft_per_soil / stress_per_slope, rest_stress, stress_per_slope
        strata.append([Band(part.top, part.bottom, *law, part.weight, part.overburden, *columns) for part in stratum])
    return strata


def _fix_constants(case: CompositeGround, load: float, strata: Strata) -> list[float]:
    """Solve the linear problem that fixed zones leave. Returns σs at the head and at the bottom of each stratum.

    The tip gives W = σp/Kp − σs/Ks, the cushion −W = (σp − σs) h/Ec, and σp = (P − (1 − m) σs)/m throughout. Between
    strata W and σs are continuous, so supports cross a boundary in the form σs = stress − stiffness · W.
    """
    m, kp, ks = case.replacement_ratio, case.tip_stiffness, case.tip.soil_stiffness
    stiffness = 1 / ((1 - m) / (m * kp) + (1 / ks if ks else 0.0))
    stress = stiffness * load / (m * kp)
    tops = []
    for stratum in reversed(strata):
        band = stratum[0].band
        support = stiffness / band.stress_per_slope, (stress - band.rest_stress) / band.stress_per_slope
        for zone in reversed(stratum):
            support = zone.lift(support)
            tops.append(support)
        stiffness, stress = support[0] * band.stress_per_slope, band.soil_stress(support[1])
    give = case.cushion.thickness / (case.cushion.modulus * m)
    slip = give * (stress - load) / (1 + give * stiffness)
    stresses = [stress - stiffness * slip]
    for stratum in strata:
        for zone in stratum:
            alpha, g = tops.pop()
            slip, slope = zone.fix((slip, g - alpha * slip))
        stresses.append(zone.band.soil_stress(slope))
    return stresses


def _settle(case: CompositeGround, load: float, strata: Strata) -> Strata | None:
    """Move the zone limits until the answer stands still. For constant limit friction this is Newton's method."""
    before = None
    for _ in range(ITERATIONS):
        now = _fix_constants(case, load, strata)
        if before and max(abs(new - old) for new, old in zip(now, before, strict=True)) <= TOLERANCE * load:
            return strata
        before, strata = now, [rezone(stratum) for stratum in strata]
    return None


def _first_guess(case: CompositeGround, load: float, known: Strata | None) -> Strata:
    """The zones of a lower load, or else a shaft that is elastic throughout."""
    strata = soil_bands(case, load)
    if known is None:
        return [
            [
                ElasticZone(b, b.top, b.bottom, (b.limit_friction(b.top, 0) + b.friction * load) / b.limit_slip)
                for b in s
            ]
            for s in strata
        ]
    guess: Strata = []
    for bands, zones in zip(strata, known, strict=True):
        guess.append([])
        for zone in zones:
            band = replace(zone.band, rest_stress=bands[0].rest_stress)
            guess[-1].append(
                ElasticZone(band, zone.top, zone.bottom, zone.stiffness)
                if isinstance(zone, ElasticZone)
                else SlipZone(band, zone.top, zone.bottom, zone.direction)
            )
    return guess


def solve_zones(case: CompositeGround, load: float) -> list[Zone]:
    """The solved zones from head to tip. Where the limits will not settle at once, the load is raised in steps."""
    known, reached, step = None, 0.0, 1.0
    while step >= SMALLEST_STEP:
        share = min(reached + step, 1.0)
        try:
            found = _settle(case, share * load, _first_guess(case, share * load, known))
        except ArithmeticError:
            found = None
        if found is None:
            step /= 4
        elif share == 1.0:
            return [zone for stratum in found for zone in stratum]
        else:
            known, reached, step = found, share, 2 * step
    raise NoSolutionError(f"the limits of the slip zones do not settle above {reached * load:.4g} kPa", reached * load)
