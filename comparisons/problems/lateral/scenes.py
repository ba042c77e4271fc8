"""3D views: the bent piles beside the fill, the ground around them cut open, and the formula less the continuum."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from scipy.interpolate import RegularGridInterpolator

from analytic.lateral.stress import surcharge_stress
from cases.arrays import Array
from cases.lateral.case import PROFILES, LateralPile
from cases.schema.measures import DISPLACEMENT, MOMENT, Quantity
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.checking.records import Result
from comparisons.drawing.charts import INK, PILE
from comparisons.drawing.cutaway import UPWARD, Cutaway
from comparisons.drawing.scenes import Part, Scale, Scene
from comparisons.problems.lateral.checks import beam_of
from comparisons.problems.lateral.findings import continuum_name, leading_result
from comparisons.problems.lateral.methods import FORMULA
from comparisons.problems.lateral.section import FILL, fill_heights
from meshes.block import block_lines
from meshes.surfaces import box, sheets, upright_tubes

_MOST_DRAWN = 20
"""Piles on each side of the one that is reported."""
_EYE = (0.45, -1.3, 0.55)
_ALIKE = " Each pile of the row is drawn as the one that is reported."
_SIDEWAYS, _GAP = Quantity("Sideways displacement", DISPLACEMENT), Quantity("Difference in moment", MOMENT)


def _sideways(displacement: Array) -> Array:
    return np.pad(displacement[:, None], ((0, 0), (0, 2)))


def _fills(case: LateralPile, low: tuple[float, float], high: float, opacity: float = 1.0) -> Iterator[Part]:
    """The parts of the surcharges that lie past `low` in (x, y), and short of `high` in y."""
    for fill, (near, far) in zip(case.surcharges, fill_heights(case), strict=True):
        ends = (fill.offset - fill.length / 2, fill.offset + fill.length / 2) if fill.length else (low[1], high)
        whole = [(-fill.distance - fill.width, ends[0], 0), (-fill.distance, ends[1], 1)]
        mesh = box(*(corners := np.clip(whole, (*low, 0), (0, high, 1))))
        mesh.points[:, 2] *= np.interp(-mesh.points[:, 0] - fill.distance, (0, fill.width), (near, far))
        if np.ptp(corners, axis=0).all():
            yield Part(mesh, colour=FILL, label="surcharge", opacity=opacity)


def _surroundings(case: LateralPile, load: float, half: float) -> Iterator[Part]:
    """The ground surface, the fills as far as two pile lengths away, and the soil's own movement."""
    pile = case.pile
    view = 2 * pile.length
    reach = min(view, max([0.2 * pile.length, *(fill.distance + fill.width for fill in case.surcharges)]))
    corners = np.meshgrid([-1.05 * reach, 0.2 * pile.length], [-half, half], [0.0])
    yield Part(sheets(np.stack(corners, axis=-1)[:, :, 0]), colour="#cdb48a", label="ground surface", opacity=0.35)
    along = min(view, max([half, *(abs(fill.offset) + fill.length / 2 for fill in case.surcharges if fill.length)]))
    yield from _fills(case, (-view, -along), along)
    if case.soil_movement:
        depth = beam_of(case).profile_depths()
        depth, moved = depth[depth >= 0], load * beam_of(case).movement(depth)[depth >= 0]
        points = np.stack(np.broadcast_arrays(-0.15 * pile.length, [-half, half], -depth[:, None]), axis=-1)
        yield Part(sheets(points), label="soil movement", opacity=0.6, displacement=_sideways(moved.repeat(2)))


def _stress_curtain(case: LateralPile, load: float, half: float) -> Part:
    """σx over the plane of the row, drawn just behind it."""
    along, depth = np.linspace(-half, half, 31), case.pile.length * np.linspace(0, 1, 41) ** 2
    stress = [
        surcharge_stress([fill.model_copy(update={"offset": fill.offset - y}) for fill in case.surcharges], depth)
        for y in along
    ]
    points = np.stack(np.broadcast_arrays(-case.pile.diameter, along[:, None], -depth), axis=-1)
    return Part(sheets(points), load * np.ravel(stress), Scale(PROFILES["surcharge_stress"]))


def _row_places(case: LateralPile, low: float, high: float) -> Array:
    """Where the piles stand between two places along the row."""
    if case.row is None:
        return np.zeros(1)
    count = case.row.count or 2 * _MOST_DRAWN + 1
    places = case.row.spacing * (np.arange(count) - (count - 1) // 2).clip(-_MOST_DRAWN, _MOST_DRAWN)
    return np.unique(places[(low <= places) & (places <= high)])


def _piles(
    case: LateralPile,
    result: Result,
    along: Array,
    values: Array | None = None,
    rise: float = 0.0,
    girth: float = 1.0,
    **looks: Any,
) -> Part:
    """Piles at these places in the row, each bent as in a result, and with any values along its depths."""
    beam, depth = beam_of(case), np.asarray(result.profiles["depth"])
    radii = girth * beam.diameter[beam.interval(depth)] / 2
    mesh, _, ring = upright_tubes(np.column_stack([0 * along, along]), depth, radii)
    bent = _sideways(np.asarray(result.profiles["displacement"])[ring]) + np.array([0, 0, rise])
    return Part(mesh, None if values is None else np.asarray(values)[ring], displacement=bent, **looks)


def _on_springs(case: LateralPile, result: Result) -> Scene:
    reach = 2 * case.row.spacing if case.row else 0.0
    along = _row_places(case, -reach, reach)
    half = max(1.5 * along[-1], 0.2 * case.pile.length)
    piles = _piles(case, result, along, result.profiles["moment"], scale=Scale(PROFILES["moment"], diverging=True))
    parts = [piles, *_surroundings(case, result.load, half)]
    caption = f"The bent pile on its springs, coloured by moment.{_ALIKE * (len(along) > 1)}"
    if case.surcharges:
        parts.append(_stress_curtain(case, result.load, half))
        caption += " The sheet behind shows the stress that the surcharge adds in the plane of the row."
    return Scene(
        "moment", "Bending moment", caption, parts, (1.0, -1.2, 0.5) if case.surcharges else (0.35, -1.2, 0.35)
    )


def _in_the_ground(case: LateralPile, name: str, result: Result, formula: Result | None) -> Iterator[Scene]:
    """The block is cut through the pile, across the row. The piles are drawn as settling with the ground."""
    mesh, (x, y, depth) = result.mesh, block_lines(result.mesh)
    block = Cutaway(case, mesh, (0, int(np.abs(y).argmin())), _EYE)
    moved, scale = mesh.point_data["displacement"] * UPWARD, Scale(_SIDEWAYS, diverging=True)
    at = RegularGridInterpolator((x, y, depth), moved.reshape(*block.shape, 3))
    fills = [replace(f, displacement=at(f.mesh.points * [1, 1, 0])) for f in _fills(case, (x[0], 0.0), y[-1], 0.45)]
    along = _row_places(case, 0.0, y[-1])
    rise = at([(0.0, 0.0, z) for z in np.linspace(0, min(case.pile.length, depth[-1]), 20)])[:, 2].mean()
    largest = max(np.abs(moved).max(), *(each.values["max_displacement"] for each in (result, formula) if each))
    stretch = max(1.0, float(f"{0.06 * depth[-1] / (largest or np.inf):.1g}"))
    piles = _piles(case, result, along, rise=rise, colour=PILE, label="piles")
    caption = (
        "The ground, cut open through the pile and coloured by its movement along the load. Lines mark the layers."
        + _ALIKE * (len(along) > 1)
    )
    parts = [*block.parts(moved[:, 0], scale, moved), piles, *fills]
    flat = partial(block.contours, "ground", moved[:, 0], scale)
    yield Scene("ground", f"The ground by {name}", caption, parts, _EYE, stretch, flat)
    if formula:
        gap, scale = np.subtract(formula.profiles["moment"], result.profiles["moment"]), Scale(_GAP, diverging=True)
        thin = _piles(case, result, np.zeros(1), None, rise, 0.6, colour=INK, label="continuum")
        bent = _piles(case, formula, np.zeros(1), gap, rise, scale=scale)
        caption = f"The pile as {FORMULA} bends it, coloured by its moment less that of {name}, which is drawn thin."
        parts = [*block.parts(None, None, moved), thin, bent, *fills]
        yield Scene("discrepancy", f"{FORMULA} less {name}", caption, parts, _EYE, stretch)


def scenes(comparison: ComparisonRecord, load: float) -> Iterator[Scene]:
    """The pile on its springs and, where the continuum ran, in the ground."""
    case, name = comparison.case, continuum_name(comparison, load)
    assert isinstance(case, LateralPile)
    if name and (result := comparison.at(name, load)) and "without_piles" in getattr(result.mesh, "point_data", ()):
        yield from _in_the_ground(case, name, result, comparison.at(FORMULA, load))
    if result := leading_result(comparison, load):
        yield _on_springs(case, result)
