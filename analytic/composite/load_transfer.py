"""Join the zones to the cushion and the tip, and iterate on their limits."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from analytic.composite.limits import Damper, Limits, find_limits
from analytic.composite.zones import Band, Zone
from cases.composite.case import CompositeGround
from cases.errors import NoSolutionError

Strata = list[list[Zone]]

TOLERANCE = 1e-11
"""The zones have settled when no soil stress changes by this share of the load, which is near rounding."""
WHOLE_STEP_TOLERANCE = 1e-8
"""Damped steps can stall short of the answer, so a whole step from their end may change no stress by more than this."""
ITERATIONS, DAMPED_ITERATIONS = 150, 1200
"""Damped steps close in no faster than bisection does, so they get eight times as many."""
SMALLEST_STEP = 1e-4
"""As a share of the load. Where a step this small still fails, the load reached is known to four digits."""


class _Trial(NamedTuple):
    """Zone limits, their solved zones, and σs at the head and at the bottom of each stratum."""

    limits: list[Limits]
    strata: Strata
    stresses: list[float]

    def change_from(self, other: _Trial) -> float:
        return max(abs(now - before) for now, before in zip(self.stresses, other.stresses, strict=True))


def soil_bands(case: CompositeGround, load: float) -> list[list[Band]]:
    """The slices along the pile under one raft pressure, grouped by stratum."""
    m, pile_modulus = case.replacement_ratio, case.pile.solid_modulus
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


def _sweep(case: CompositeGround, load: float, strata: Strata) -> list[float]:
    """Solve the linear problem that fixed zones leave. Returns σs at the head and at the bottom of each stratum.

    The tip gives W = σp/Kp − σs/Ks, the cushion −W = (σp − σs) h/Ec, and σp = (P − (1 − m) σs)/m throughout. Between
    strata W and σs are continuous, so supports cross a boundary in the form σs = stress − stiffness · W.
    """
    m, kp, ks = case.replacement_ratio, case.tip_stiffness, case.tip.soil_stiffness
    stiffness = 1 / ((1 - m) / (m * kp) + (1 / ks if ks else 0.0))
    stress = stiffness * load / (m * kp)
    supports = []
    for stratum in reversed(strata):
        band = stratum[0].band
        support = stiffness / band.stress_per_slope, (stress - band.rest_stress) / band.stress_per_slope
        for zone in reversed(stratum):
            support = zone.condense(support)
            supports.append(support)
        stiffness, stress = support[0] * band.stress_per_slope, band.soil_stress(support[1])
    cushion_flexibility = case.cushion.thickness / (case.cushion.modulus * m)
    slip = cushion_flexibility * (stress - load) / (1 + cushion_flexibility * stiffness)
    stresses = [stress - stiffness * slip]
    for stratum in strata:
        for zone in stratum:
            alpha, g = supports.pop()
            slip, slope = zone.substitute((slip, g - alpha * slip))
        stresses.append(zone.band.soil_stress(slope))
    return stresses


def _elastic(stratum: list[Band], load: float) -> Limits:
    """A first guess: no slip anywhere."""
    band, bottom = stratum[0], stratum[-1].bottom
    stiffness = (band.limit_friction(band.top, 0) + band.friction * load) / band.limit_slip
    return Limits(band.top, bottom, bottom, stiffness, stiffness, -1, 1)


def _solve_trial(case: CompositeGround, load: float, bands: list[list[Band]], limits: list[Limits]) -> _Trial:
    strata = [list(each.zones(stratum)) for each, stratum in zip(limits, bands, strict=True)]
    return _Trial(limits, strata, _sweep(case, load, strata))


def _whole_steps(solve: Callable[[list[Limits]], _Trial], start: list[Limits], load: float) -> _Trial | None:
    """Put the limits where the last answer has them. With constant limit friction this is Newton's method."""
    trial = solve(start)
    for _ in range(ITERATIONS):
        previous, trial = trial, solve(list(map(find_limits, trial.strata)))
        if trial.change_from(previous) <= TOLERANCE * load:
            return trial
    return None


def _damped_steps(solve: Callable[[list[Limits]], _Trial], start: list[Limits], load: float) -> _Trial | None:
    """Move the limits only part of the way. That must end in one whole step that leaves the answer where it is."""
    trial, dampers = solve(start), [Damper(limits) for limits in start]
    for _ in range(DAMPED_ITERATIONS):
        previous, trial = trial, solve(list(map(find_limits, trial.strata, dampers)))
        if trial.change_from(previous) <= TOLERANCE * load:
            whole = solve(list(map(find_limits, trial.strata)))
            if whole.change_from(trial) <= WHOLE_STEP_TOLERANCE * load:
                return whole
    return None


def _settle_limits(case: CompositeGround, load: float, guess: list[Limits] | None) -> _Trial | None:
    """The zones whose slip agrees with their limits, or None if neither iteration finds them."""
    try:
        bands = soil_bands(case, load)
        solve, start = partial(_solve_trial, case, load, bands), guess or [_elastic(each, load) for each in bands]
        return _whole_steps(solve, start, load) or _damped_steps(solve, start, load)
    except ArithmeticError:
        return None


def solve_zones(case: CompositeGround, load: float) -> list[Zone]:
    """The solved zones from head to tip. A load step is cut to a quarter if it fails, and doubled if not."""
    limits, reached, step = None, 0.0, 1.0
    while step >= SMALLEST_STEP:
        share = min(reached + step, 1.0)
        if (settled := _settle_limits(case, share * load, limits)) is None:
            step /= 4
        elif share == 1.0:
            return [zone for stratum in settled.strata for zone in stratum]
        else:
            limits, reached, step = settled.limits, share, 2 * step
    advice = "use fe-1d/local, which has no zones"
    raise NoSolutionError(f"the slip zones do not settle above {reached * load:.4g} kPa; {advice}", reached * load)
