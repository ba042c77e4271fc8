"""3D views: the bent row of piles, beside the fill and the stress that it adds."""

from collections.abc import Iterator

import numpy as np

from analytic.lateral.stress import surcharge_stress
from cases.arrays import Array
from cases.lateral.case import PROFILES, LateralPile
from cases.schema.measures import MOMENT, Quantity
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.drawing.scenes import Part, Scale, Scene
from comparisons.problems.lateral.checks import beam_of
from comparisons.problems.lateral.findings import leading_result
from comparisons.problems.lateral.section import FILL, fill_heights
from meshes.surfaces import box, sheets, upright_tubes

_ROW = np.arange(-2, 3)


def _sideways(displacement: Array) -> Array:
    return np.pad(displacement[:, None], ((0, 0), (0, 2)))


def _surroundings(case: LateralPile, load: float, half: float) -> Iterator[Part]:
    """The ground surface, the fills as far as two pile lengths away, and the soil's own movement."""
    pile = case.pile
    view = 2 * pile.length
    reach = min(view, max([0.2 * pile.length, *(fill.distance + fill.width for fill in case.surcharges)]))
    corners = np.meshgrid([-1.05 * reach, 0.2 * pile.length], [-half, half], [0.0])
    yield Part(sheets(np.stack(corners, axis=-1)[:, :, 0]), colour="#cdb48a", label="ground surface", opacity=0.35)
    for index, (fill, (near, far)) in enumerate(zip(case.surcharges, fill_heights(case), strict=True)):
        ends = (fill.offset - fill.length / 2, fill.offset + fill.length / 2) if fill.length else (-half, half)
        mesh = box(*np.clip([(-fill.distance - fill.width, ends[0], 0), (-fill.distance, ends[1], 1)], -view, view))
        mesh.points[:, 2] *= np.interp(-mesh.points[:, 0] - fill.distance, (0, fill.width), (near, far))
        yield Part(mesh, colour=FILL, label="" if index else "surcharge")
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


def scenes(comparison: ComparisonRecord, load: float) -> Iterator[Scene]:
    """The pile coloured by its moment and, where both methods ran, by their difference in it."""
    case, result = comparison.case, leading_result(comparison, load)
    assert isinstance(case, LateralPile)
    if result is None:
        return
    beam, profiles = beam_of(case), {name: np.asarray(values) for name, values in result.profiles.items()}
    along = _ROW * case.row.spacing if case.row and case.surcharges else np.zeros(1)
    radii = beam.diameter[beam.interval(profiles["depth"])] / 2
    mesh, _, ring = upright_tubes(np.column_stack([0 * along, along]), profiles["depth"], radii)
    half = max(1.5 * along[-1], 0.2 * case.pile.length)
    around = list(_surroundings(case, load, half))
    row = " Each pile of the row is drawn as the middle one, which is the one solved." if len(along) > 1 else ""

    eye = (1.0, -1.2, 0.5) if case.surcharges else (0.35, -1.2, 0.35)

    def pile(values: Array, quantity: Quantity) -> Part:
        bent = _sideways(profiles["displacement"][ring])
        return Part(mesh, values[ring], Scale(quantity, diverging=True), displacement=bent)

    parts, caption = [pile(profiles["moment"], PROFILES["moment"]), *around], f"The bent pile, coloured by moment.{row}"
    if case.surcharges:
        parts.append(_stress_curtain(case, load, half))
        caption += " The sheet behind shows the stress that the surcharge adds in the plane of the row."
    yield Scene("moment", "Bending moment", caption, parts, eye=eye)
    formula, elements = comparison.at("zhu2013", load), comparison.at("fe-1d", load)
    if formula and elements:
        gap = pile(np.subtract(formula.profiles["moment"], elements.profiles["moment"]), Quantity("Difference", MOMENT))
        caption = f"The moment by zhu2013 less that by fe-1d. The colours span it, however small it is.{row}"
        yield Scene("discrepancy", "Discrepancy in moment", caption, [gap, *around], eye=eye)
