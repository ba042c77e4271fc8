"""3D views of a pile group: its piles under the settlement bowl of the ground."""

from collections.abc import Iterator
from functools import cache, partial

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.spatial.distance import cdist

from analytic.group.raft_ground import RaftGround
from cases.arrays import Array
from cases.group.case import PileGroup
from cases.schema.measures import DISPLACEMENT, Quantity
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.checking.records import Result
from comparisons.drawing.ground_block import add_formula_field, ground_scenes
from comparisons.drawing.piles import downward, load_scale, pile_tubes
from comparisons.drawing.scenes import Part, Scale, Scene
from comparisons.problems.group.charts import continuum, group_plan, leading
from comparisons.problems.group.methods import COUPLED, FORMULA, LAYERED
from meshes.surfaces import sheets

_STEPS = 61
_EYE = (1.0, -1.6, 0.75)


def _opacity(case: PileGroup) -> float:
    """The piles of a wide group can only be seen through the ground."""
    return 0.5 if np.ptp(case.group.points(), axis=0).max() > case.deepest_tip else 0.8


def _surface(case: PileGroup) -> Array:
    """A grid of ground points about the group, closer together over it."""
    points = case.group.centred()
    margin = max(0.6 * case.deepest_tip, 0.2 * np.ptp(points, axis=0).max())
    even = np.linspace(-1, 1, _STEPS)
    x, y = ((along.min() + along.max()) / 2 + (np.ptp(along) / 2 + margin) * (even + even**3) / 2 for along in points.T)
    return np.stack([*np.meshgrid(x, y), np.zeros((_STEPS, _STEPS))], axis=-1)


def bowl(case: PileGroup, grid: Array, elastic: Result, pile_loads: Array) -> Array:
    """The ground's settlement at each point of `grid`: that around one elastic pile, summed over the pile loads."""
    table, piles, total = elastic.tables["interaction"], case.group.centred(), np.zeros(grid.size // 3)
    distances, settlements = table["distance [m]"], table["ground settlement [m/kN]"]
    firsts, sizes = table.get("pile"), np.column_stack([case.lengths, case.diameters])
    for first in [None] if firsts is None else np.unique(firsts):
        rows, alike = (slice(None),) * 2 if first is None else (firsts == first, (sizes == sizes[first]).all(axis=1))
        spline = CubicSpline(np.log(distances[rows]), settlements[rows])
        apart = (cdist(row[:, :2], piles[alike]).clip(distances[rows][0]) for row in grid)
        total += np.concatenate([spline(np.log(row)) @ pile_loads[alike] for row in apart])
    return total


def add_fields(comparison: ComparisonRecord) -> None:
    """Give the mesh of a raft's ground the layered solution, under the formula's pile loads and pressure."""
    case = comparison.case
    assert isinstance(case, PileGroup)
    ground_to = cache(lambda depths: RaftGround.down_to(case, np.array(depths)))

    def field(formula: Result, points: Array, depths: Array) -> Array:
        return ground_to(tuple(depths)).settlement(points, formula.load, formula.values["pile_loads"])

    if case.raft:
        add_formula_field(comparison, COUPLED, LAYERED, field)


def scenes(comparison: ComparisonRecord, load: float) -> Iterator[Scene]:
    """The leading method's piles and bowl, then the formula less the finite elements. A raft has its ground."""
    case, first, meshed = comparison.case, leading(comparison, load), continuum(comparison, load)
    assert isinstance(case, PileGroup)
    if first is None:
        return
    (method, result), grid = first, _surface(case)
    loads, settlements = (np.asarray(result.values[name]) for name in ("pile_loads", "pile_settlements"))
    piles, thinned = pile_tubes(case, loads, settlements, load_scale("Pile load", loads, np.abs(loads).max()))
    elastic = next((r for r in (result, meshed and meshed[1]) if r and "interaction" in r.tables), None)
    flat = partial(group_plan, case, method, result, "pile_loads")
    if case.raft or not elastic:
        yield from ground_scenes(comparison, COUPLED, LAYERED, load)
        yield Scene("pile-loads", "Pile loads", f"The piles by {method}.{thinned}", [piles], _EYE, flat=flat)
        return
    ours, scale = bowl(case, grid, elastic, loads), Scale(Quantity("Ground settlement", DISPLACEMENT))
    deepest = max(np.abs(ours).max(), np.abs(settlements).max())
    stretch = max(1.0, float(f"{0.2 * np.ptp(grid) / (deepest or np.inf):.1g}"))
    ground = Part(sheets(grid), ours, scale, opacity=_opacity(case), displacement=downward(ours))
    caption = f"The piles by {method}, under the elastic settlement that their loads cause at the surface.{thinned}"
    caption += " The bowl leaves out the ground's own settlement, and how the piles hold it up." * bool(
        case.soil_movement
    )
    yield Scene("pile-loads", "Pile loads and the settlement bowl", caption, [piles, ground], _EYE, stretch, flat)

    if method in (FORMULA, LAYERED) and meshed and "interaction" in meshed[1].tables:
        name, reference = meshed
        their_loads = np.asarray(reference.values.get("pile_loads", loads))
        difference = ours - bowl(case, grid, reference, their_loads)
        scale = Scale(Quantity("Difference in settlement", DISPLACEMENT), diverging=True)
        parts = [Part(ground.mesh, difference, scale, opacity=_opacity(case), displacement=downward(ours))]
        if "pile_loads" in reference.values:
            scale = load_scale("Difference in pile load", loads - their_loads, np.abs(loads).max(), diverging=True)
            parts.append(pile_tubes(case, loads - their_loads, settlements, scale)[0])
            caption = f"{method} less {name}, in the ground's settlement and in the pile loads."
        else:
            parts.append(Part(piles.mesh, label="piles", displacement=piles.displacement))
            caption = f"{method} less {name} in the ground's settlement, both under the formula's pile loads."
        yield Scene("difference", "Formula minus finite elements", caption + thinned, parts, _EYE, stretch)
