"""What every method reports of a group whose piles bend."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.interpolate import CubicHermiteSpline, make_interp_spline

from cases.arrays import Array, subdivided
from cases.beams.py_curves import in_both_planes
from cases.beams.winkler import rotation_notes
from cases.group.case import PileGroup
from cases.group.frame.cap import AXIAL, TWIST, RigidCap
from cases.group.frame.piles import Kind
from cases.parts.loads import as_load
from cases.parts.rafts.quantities import pile_values
from cases.results.drag import drag_at_reversal, drag_results
from cases.results.solution import Solution

MOVEMENTS = ("ux [m]", "uy [m]", "uz [m]", "rx [rad]", "ry [rad]", "rz [rad]")
"""Of a stiffness table, in right-handed axes with z up. Its rows are the forces and moments in the same order."""
_Z_UP = np.array([1, 1, -1, -1, -1, 1])
_STATIONS, _FREE_STATIONS, _BOUNDARIES = 32, 4, 6
_PEAK_SAMPLES = 6
"""In each of a solver's own segments. A moment's peak between them is missed by under 1e-4."""


@dataclass(frozen=True, eq=False)
class Bent:
    """The piles of one kind, at `places` along their axes. Arrays are (pile, place, part across the pile).

    The signs are those of a lateral pile. `axial` has other places, and each pile's force there, where that is known.
    Piles on p-y springs have their `multipliers`.
    """

    kind: Kind
    places: Array
    deflection: Array
    slope: Array
    moment: Array
    shear: Array
    axial: tuple[Array, Array] | None = None
    multipliers: Array | None = None


def profile_depths(case: PileGroup) -> Array:
    """Closest just below the surface, where the piles bend most, and at the main layer boundaries."""
    above = case.group.free_length * np.linspace(-1, 0, _FREE_STATIONS, endpoint=False)
    below = case.deepest_tip * np.linspace(0, 1, _STATIONS + 1) ** 1.6
    boundaries = np.asarray(case.main_boundaries(_BOUNDARIES))
    return np.unique(np.hstack([above, below, boundaries[boundaries < case.deepest_tip]]).round(9)) + 0.0


def _along(bent: Bent, pile_loads: Array, depths: Array) -> tuple[dict[str, Array], Array]:
    """Columns as (pile, depth), with their last value below the tip. Then each pile's largest moment and shear."""
    kind, places = bent.kind, bent.places
    wanted = (depths / kind.cosine).clip(places[0], places[-1])
    moment = CubicHermiteSpline(places, bent.moment, bent.shear - pile_loads[:, None, None] * bent.slope, axis=1)
    deflection = CubicHermiteSpline(places, bent.deflection, bent.slope, axis=1)(wanted)
    samples, shears = _shears(bent)
    shear = make_interp_spline(samples, shears, k=1, axis=1)(wanted)
    columns = {"depth [m]": np.tile(wanted * kind.cosine, (len(pile_loads), 1))}
    if bent.axial:
        columns["axial force [kN]"] = np.array([np.interp(wanted, bent.axial[0], row) for row in bent.axial[1]])
    columns |= {"shear [kN]": np.hypot(*shear.T).T, "moment [kN*m]": _without_rounding(np.hypot(*moment(wanted).T).T)}
    columns |= {f"shear {axis} [kN]": part.T for axis, part in zip("xy", shear.T, strict=True)}
    columns |= {f"deflection {axis} [m]": part.T for axis, part in zip("xy", deflection.T, strict=True)}
    moments = moment(subdivided(places, _PEAK_SAMPLES))
    return columns, np.column_stack([np.hypot(*each.T).max(axis=0) for each in (moments, shears)])


def _shears(bent: Bent) -> tuple[Array, Array]:
    """Places close enough for straight lines between them, and the shear there.

    It peaks where the springs' reaction reverses, which in clay is too abrupt for a spline, so that is summed instead.
    """
    if bent.multipliers is None:
        return bent.places, bent.shear
    kind, samples = bent.kind, subdivided(bent.places, _PEAK_SAMPLES)
    middles, shape = (samples[1:] + samples[:-1]) / 2, (len(bent.shear), -1, _PEAK_SAMPLES, 2)
    y = CubicHermiteSpline(bent.places, bent.deflection, bent.slope, axis=1)(middles)
    y -= kind.across(kind.ground_movement(middles * kind.cosine))
    reaction = in_both_planes(kind.beam.springs(middles * kind.cosine).respond, y, bent.multipliers[:, None])[0]
    lost = np.cumsum((reaction * np.diff(samples)[:, None]).reshape(shape), axis=2)
    rest = np.diff(bent.shear, axis=1)[:, :, None] + lost[:, :, -1:]  # any fill's load, spread evenly
    shear = bent.shear[:, :-1, None] - lost + rest * np.arange(1, _PEAK_SAMPLES + 1)[:, None] / _PEAK_SAMPLES
    return samples, np.concatenate([bent.shear[:, :1], shear.reshape(len(shear), -1, 2)], axis=1)


def _without_rounding(values: Array) -> Array:
    return np.where(np.abs(values) < 1e-12 * np.abs(values).max(), 0.0, values)


def _cap_values(cap: RigidCap, movement: Array) -> dict[str, float | None]:
    """A turn that no pile resists is unknown."""
    movement = _without_rounding(movement)
    known = np.linalg.norm(cap.modes, axis=1) * cap.arm > 1e-6
    places = {"settlement": 2, "sway_x": 0, "sway_y": 1, "tilt_x": 4, "tilt_y": 3, "twist": 5}
    signed = movement * (1, 1, 1, 1, -1, 1) + 0.0
    values = {name: float(signed[at]) if known[at] else None for name, at in places.items()}
    return values | {"sway": float(np.hypot(*movement[:2]))}


def _heads_table(cap: RigidCap, forces: Array) -> dict[str, Array]:
    """Each head's forces from the cap, about that head, with the signs of a load case."""
    force = np.einsum("pij,pi->jp", cap.axes, forces[:, [0, 1, AXIAL]])
    moment = np.einsum("pij,pi->jp", cap.axes, forces[:, [3, 2, TWIST]] * (-1, 1, 1))
    names = "load [kN]", "force_x [kN]", "force_y [kN]", "moment_x [kN*m]", "moment_y [kN*m]", "torsion [kN*m]"
    columns = force[2], force[0], force[1], moment[0], -moment[1], moment[2]
    return {"pile": np.arange(len(forces)), **dict(zip(names, columns, strict=True))}


def stiffness_table(cap: RigidCap, in_modes: Array) -> dict[str, Array]:
    """From the stiffness of the cap's `modes`. A turn that no pile resists has none."""
    modes = np.linalg.pinv(cap.modes) * _Z_UP
    return dict(zip((f"per {name}" for name in MOVEMENTS), modes.T @ in_modes @ modes, strict=True))


def _drag(bents: Sequence[Bent]) -> tuple[dict[str, Any], dict[str, Any]]:
    along = {
        int(pile): (bent.axial[0] * bent.kind.cosine, forces)
        for bent in bents
        if bent.axial
        for pile, forces in zip(bent.kind.piles, bent.axial[1], strict=True)
    }
    if not along:
        return {}, {}
    drag_loads, depths = np.transpose([drag_at_reversal(*along[pile]) for pile in sorted(along)])
    return drag_results(drag_loads, depths, along.__getitem__)


def frame_solution(
    cap: RigidCap,
    load: float,
    movement: Array,
    forces: Array,
    bents: Sequence[Bent],
    stiffnesses: Mapping[str, Array | None],
    multipliers: Array | None,
    notes: Sequence[str] = (),
) -> Solution:
    """From the cap's `movement` in its modes, and each head's six `forces`."""
    depths, pile_loads, movement = profile_depths(cap.case), forces[:, AXIAL].copy(), cap.modes @ movement
    found = [_along(bent, pile_loads[bent.kind.piles], depths) for bent in bents]
    order = np.argsort(np.concatenate([bent.kind.piles for bent in bents]))
    along = {name: np.vstack([columns[name] for columns, _ in found])[order] for name in found[0][0]}
    peaks, shears = np.concatenate([largest for _, largest in found])[order].T
    if cap.pinned:
        forces = np.where([0, 0, 1, 1, 0, 1] * (np.abs(forces) < 1e-8 * peaks.max()), 0.0, forces)  # rounding
    settlements = movement[2] + cap.points @ (-movement[4], movement[3])
    values = _cap_values(cap, movement) | pile_values(pile_loads, settlements)
    values |= {
        "pile_shears": np.hypot(*forces[:, :2].T),
        "pile_moments": np.hypot(*forces[:, 2:4].T),
        "largest_shears": shears,
        "largest_moments": peaks,
        "max_pile_shear": float(shears.max()),
        "max_pile_moment": float(peaks.max()),
        "pile_utilisation": float(cap.utilisations(pile_loads).max()),
    }
    on_pile = np.diff(along["depth [m]"], prepend=-np.inf) > 0
    tables: dict[str, Any] = {
        "heads": _heads_table(cap, forces) | ({} if multipliers is None else {"p-multiplier [-]": multipliers}),
        "piles": {"pile": np.nonzero(on_pile)[0], **{name: column[on_pile] for name, column in along.items()}},
        **{
            f"{name}-stiffness": stiffness_table(cap, matrix)
            for name, matrix in stiffnesses.items()
            if matrix is not None
        },
    }
    in_ground = bents[0].multipliers is None  # springs do not feel a fill's settlement
    dragged, of_drag = _drag(bents) if cap.case.soil_movement or (cap.case.surcharges and in_ground) else ({}, {})
    profiles = {
        "depth": depths,
        "moment_envelope": along["moment [kN*m]"].max(axis=0),
        "shear_envelope": along["shear [kN]"].max(axis=0),
    }
    turned = rotation_notes(np.array([np.hypot(*bent.slope.T).max() for bent in bents]))
    notes = [*cap.statics.loads_notes(pile_loads), *turned, *notes]
    imbalance = cap.imbalance(load, forces, max(float(shears.max()), dragged.get("drag_load", 0.0)))
    return Solution(as_load(load), values | dragged, profiles, tables | of_drag, notes, imbalance)
