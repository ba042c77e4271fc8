"""Join the zones to the cushion and the tip, and iterate on their limits."""

from analytic.composite.limits import Damper, Limits, find_limits
from analytic.composite.zones import Band, Zone
from cases.composite.case import CompositeGround
from cases.errors import NoSolutionError

Strata = list[list[Zone]]

TOLERANCE, WHOLE_STEP_TOLERANCE = 1e-11, 1e-8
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


def _elastic(stratum: list[Band], load: float) -> Limits:
    """A first guess: no slip anywhere."""
    band, bottom = stratum[0], stratum[-1].bottom
    stiffness = (band.limit_friction(band.top, 0) + band.friction * load) / band.limit_slip
    return Limits(band.top, bottom, bottom, stiffness, stiffness, -1, 1)


def _settle(case: CompositeGround, load: float, guess: list[Limits] | None) -> tuple[Strata, list[Limits]] | None:
    """Move the zone limits until the answer stands still. With constant limit friction this is Newton's method.

    If whole steps fail, damped ones follow. They must end in one whole step that leaves the answer where it is.
    """
    bands = soil_bands(case, load)

    def solve(limits: list[Limits]) -> tuple[Strata, list[float]]:
        strata = [list(each.zones(stratum)) for each, stratum in zip(limits, bands, strict=True)]
        return strata, _fix_constants(case, load, strata)

    def near(first: list[float], second: list[float], tolerance: float) -> bool:
        return max(abs(a - b) for a, b in zip(first, second, strict=True)) <= tolerance * load

    start = guess or [_elastic(stratum, load) for stratum in bands]
    for damped in False, True:
        dampers = [Damper(limits) if damped else None for limits in start]
        strata, before = solve(start)
        for _ in range(ITERATIONS * (8 if damped else 1)):
            limits = list(map(find_limits, strata, dampers))
            strata, now = solve(limits)
            if near(now, before, TOLERANCE):
                if not damped:
                    return strata, limits
                whole, after = solve(found := list(map(find_limits, strata)))
                if near(after, now, WHOLE_STEP_TOLERANCE):
                    return whole, found
            before = now
    return None


def solve_zones(case: CompositeGround, load: float) -> list[Zone]:
    """The solved zones from head to tip. Where the limits will not settle at once, the load is raised in steps."""
    known, reached, step = None, 0.0, 1.0
    while step >= SMALLEST_STEP:
        share = min(reached + step, 1.0)
        try:
            found = _settle(case, share * load, known)
        except ArithmeticError:
            found = None
        if found is None:
            step /= 4
        elif share == 1.0:
            return [zone for stratum in found[0] for zone in stratum]
        else:
            known, reached, step = found[1], share, 2 * step
    advice = "use fe-1d/local, which has no zones"
    raise NoSolutionError(f"the slip zones do not settle above {reached * load:.4g} kPa; {advice}", reached * load)
