"""`shen2003` and `qi2009`: a pile column and a soil column that trade load through shaft friction."""

import numpy as np

from analytic.composite.limits import monotone_pieces
from analytic.composite.load_transfer import solve_zones
from analytic.composite.summation import substratum_settlement
from analytic.composite.zones import Zone
from cases.arrays import Array
from cases.composite.case import NEUTRAL_BAND, CompositeGround
from cases.errors import OutOfScopeError
from cases.parts.loads import check_load
from cases.results.depths import locate
from cases.results.solution import Solution


def shen2003(case: CompositeGround, load: float) -> Solution:
    """Shen, Chi and Song (2003): friction t = k · clip(W, −du, du) on the slip W.

    Valid for a wide raft on evenly spaced piles, with level planes that stay plane in the soil.

    >>> import cases
    >>> round(shen2003(cases.example("cushioned-pile-field-test"), 146).values["pile_head_stress"], 1)
    711.7
    """
    return _solve(case, load, "bilinear")


def qi2009(case: CompositeGround, load: float) -> Solution:
    """Qi et al. (2009): limit friction τu = c + k0 tanφ (σs + σv0'), with two stiffnesses in the elastic part.

    The assumptions of `shen2003` hold here too. The paper's sign errors and its empty equation (35) are mended.

    >>> import cases
    >>> round(qi2009(cases.example("stress-dependent-friction"), 146).values["pile_head_stress"], 1)
    675.8
    """
    return _solve(case, load, "effective-stress")


def _solve(case: CompositeGround, load: float, law: str) -> Solution:
    case.require_shaft()
    if case.shaft_law != law:
        raise OutOfScopeError(f'this method needs the "{law}" shaft law, and the case has "{case.shaft_law}"')
    check_load(load)
    load = float(load)
    zones = solve_zones(case, load)
    substratum = substratum_settlement(case, load)
    profiles = _profiles(case, load, zones, substratum)
    soil_stress = float(profiles["soil_stress"][0])
    pile_stress = float(profiles["axial_force"][0]) / case.pile.section_area
    surface = float(profiles["soil_settlement"][0])
    crossings = _neutral_points(zones)
    values = {
        "pile_head_stress": pile_stress,
        "soil_surface_stress": soil_stress,
        "stress_ratio": pile_stress / soil_stress,
        "neutral_depth": min(crossings)[1] if crossings else None,
        "head_penetration": -zones[0].start[0],
        "tip_penetration": zones[-1].end[0],
        "reinforced_zone_compression": surface - substratum,
        "substratum_settlement": substratum,
        "settlement": surface + soil_stress * case.cushion.thickness / case.cushion.modulus,
    }
    notes = []
    if not crossings:
        notes.append("There is no neutral plane within the pile.")
    elif len(crossings) > 1:
        notes.append("The layers give several neutral planes. The one reported carries the largest axial force.")
    limits = np.array([(zone.top, zone.bottom, zone.direction) for zone in zones]).T
    table = dict(zip(("top [m]", "bottom [m]", "slip direction"), limits, strict=True))
    return Solution(load, values, profiles, {"zones": table}, notes)


def _profiles(case: CompositeGround, load: float, zones: list[Zone], substratum: float) -> dict[str, Array]:
    """Exact profiles. Since σs is linear in W', the soil's compression between two depths follows from W alone."""
    depth = case.profile_depths()
    starts = np.searchsorted(locate([0.0, *(zone.bottom for zone in zones)], depth), np.arange(len(zones) + 1))
    slip, stress, friction, settlement = np.empty((4, len(depth)))
    at_bottom = substratum  # the soil's settlement at the bottom of the zone in hand
    for index, zone in reversed(list(enumerate(zones))):
        band, rows = zone.band, slice(starts[index], starts[index + 1])
        slip[rows], slope = zone.state(depth[rows])
        stress[rows], friction[rows] = band.soil_stress(slope), zone.friction(depth[rows], slip[rows], slope)
        rest_strain, strain_per_slope = band.rest_stress / band.modulus, band.stress_per_slope / band.modulus
        height, slip_gain = zone.bottom - depth[rows], zone.end[0] - slip[rows]
        settlement[rows] = at_bottom + rest_strain * height + strain_per_slope * slip_gain
        at_bottom += rest_strain * (zone.bottom - zone.top) + strain_per_slope * (zone.end[0] - zone.start[0])
    return {
        "depth": depth,
        "pile_settlement": settlement + slip,
        "soil_settlement": settlement,
        "axial_force": load * case.pile.section_area + (load - stress) * case.soil_area,
        "soil_stress": stress,
        "friction": friction,
    }


def _neutral_points(zones: list[Zone]) -> list[tuple[float, float]]:
    """(σs, depth) wherever the slip turns from negative to positive. The least σs has the largest axial force."""
    negligible = NEUTRAL_BAND * max(abs(end[0]) for zone in zones for end in (zone.start, zone.end))
    points, last_negative = [], None
    for zone in zones:
        for top, bottom in monotone_pieces(zone, (-negligible, negligible)):
            slip = zone.state((top + bottom) / 2)[0]
            if slip < -negligible:
                last_negative = bottom
            elif slip > negligible and last_negative is not None:
                points.append((zone.band.soil_stress(zone.state(top)[1]), (last_negative + top) / 2))
                last_negative = None
    return points
