"""Piles in a block of ground, as a group or under a raft: the solids that show their settlement."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace

import meshio
import numpy as np

from cases.arrays import Array, Indices
from cases.parts.axial import AxialCase
from cases.schema.measures import DISPLACEMENT, FORCE, Quantity
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.checking.records import Result
from comparisons.drawing.plate import PLATE_QUANTITIES, plate_solid
from comparisons.drawing.scenes import Scene, Solid, Stills, settled, settlement_stills
from meshes.block import block_lines, upright
from meshes.prisms import prisms
from meshes.volume import edges_of

FORMULA_FIELD, DIFFERENCE_FIELD = "formula_settlement", "settlement_difference"
_QUANTITIES = {
    "settlement": Quantity("Ground settlement", DISPLACEMENT),
    "pile_loads": Quantity("Pile load", FORCE),
    "pile_settlements": Quantity("Settlement of the pile's head", DISPLACEMENT),
}
RAFT_STILLS = settlement_stills("ground", "ground-formula", "ground-difference")
_PLATE_STILLS: Stills = {
    "raft": ("raft_settlement", "elements"),
    "raft-moment": ("moment_x", "elements"),
    "raft-moment-difference": ("moment_x", "difference"),
    "ground": ("settlement", "elements"),
}
_MOST_ROUND = 400
"""More piles than this are too small on a screen to show that they are square."""
_MOST_DRAWN = 5_000
"""More piles than this are under two pixels apart, and only slow the viewer."""

Field = Callable[[Sequence[Result], Array, Array], Iterable[Array]]
"""A formula's settlement as (point in plan, depth) for each of its results, from those, the points and the depths."""
Settlements = Mapping[tuple[str, float], Array]
"""At the points of a block, by (method, load)."""
Heads = Mapping[tuple[str, float], tuple[Array, Array]]
"""The load on each pile and the settlement of its head, by (method, load)."""


def plan_and_depths(block: meshio.Mesh) -> tuple[Array, Array]:
    depths = block_lines(block)[2]
    return block.points[:: len(depths), :2], depths


def add_formula_field(comparison: ComparisonRecord, elements: str, formula: str, field: Field) -> None:
    """Give each mesh of `elements` the formula's settlement, and that less its own."""
    by_block = defaultdict(list)
    for result in comparison.with_meshes(elements):
        if other := comparison.at(formula, result.load):
            by_block[result.mesh.points.tobytes()].append((result.mesh, other))
    for pairs in by_block.values():
        blocks, results = zip(*pairs, strict=True)
        for block, settlement in zip(blocks, field(results, *plan_and_depths(blocks[0])), strict=True):
            fields = block.point_data
            fields[FORMULA_FIELD] = settlement.ravel()
            fields[DIFFERENCE_FIELD] = fields[FORMULA_FIELD] - fields["settlement"]


def stored_settlements(results: Iterable[Result], elements: str, formula: str) -> Settlements:
    """What `add_formula_field` left on the meshes."""
    named = {"settlement": elements, FORMULA_FIELD: formula}
    return {
        (named[name], result.load): values
        for result in results
        for name, values in result.mesh.point_data.items()
        if name in named
    }


def _ground(case: AxialCase, block: meshio.Mesh, settlements: Settlements) -> Solid:
    """Lines mark the layers, and the rim of any raft."""
    volume = upright(block)
    outline = volume.creases()
    if case.raft and not case.raft.outline:
        edges = edges_of(volume.skin[0])
        middles = volume.points[edges].mean(axis=1)
        on_rim = (middles[:, 2] == 0) & np.isclose(np.abs(middles[:, :2] / case.raft.sides).max(axis=1), 0.5)
        outline = np.vstack([outline, edges[on_rim]])
    return Solid("ground", volume, {key: settled(w, settlement=w) for key, w in settlements.items()}, outline)


def has_heads(result: Result) -> bool:
    """A user's own method may give the piles' loads and not their settlements."""
    return all(result.values.get(name) is not None for name in ("pile_loads", "pile_settlements"))


def heads_of(comparison: ComparisonRecord, methods: Iterable[str]) -> Heads:
    """As each method gives them."""
    results = (
        (method, result) for method in methods for result in comparison.at_drawn_loads(method) if has_heads(result)
    )
    return {(method, r.load): (r.values["pile_loads"], r.values["pile_settlements"]) for method, r in results}


def _thinned(points: Array, heads: Heads, middle: int) -> tuple[Indices, float]:
    """One pile in each square of a grid, with the `middle` one and those of extreme values. Then the squares' side."""
    side, spread = float(np.ptp(points, axis=0).max() / _MOST_DRAWN), np.arange(len(points))
    while len(spread) > _MOST_DRAWN:
        side *= 1.2
        places = (points - points[middle]) / side
        central = np.argsort(np.hypot(*(places - places.round()).T), kind="stable")
        spread = central[np.unique(places[central].round() @ [1, 1j], return_index=True)[1]]
    extremes = [pile for both in heads.values() for values in both for pile in (np.argmin(values), np.argmax(values))]
    return np.union1d(spread, [middle, *extremes]), side


def _piles(case: AxialCase, heads: Heads, drawn: Indices, diameters: Array) -> Solid:
    """Each pile has one value from head to tip, and moves as its head does."""
    depths, sides = np.outer(case.lengths[drawn], [0, 1]), 12 if len(drawn) <= _MOST_ROUND else 4
    volume = prisms(case.pile_points[drawn], depths, diameters[drawn, None] / 2, drawn[:, None], sides)
    states = {key: settled(w, pile_loads=loads, pile_settlements=w) for key, (loads, w) in heads.items()}
    return Solid("piles", volume, states, proud=float(diameters.max()), numbered=True)


def block_scene(
    case: AxialCase,
    reference: str | None,
    block: meshio.Mesh,
    settlements: Settlements,
    heads: Heads,
    caption: str,
    stills: Stills,
) -> Scene:
    """The ground and the piles, cut open through the middle pile."""
    points, diameters = case.pile_points, case.diameters
    middle, drawn = int(np.hypot(*points.T).argmin()), np.arange(len(points))
    if len(points) > _MOST_DRAWN:
        drawn, side = _thinned(points, heads, middle)
        diameters = diameters * max(side / 2 / diameters.max(), 1.0)
        caption += (
            f" Only {len(drawn):,} of the {len(points):,} piles are drawn, and their width is not to scale: an even "
            "spread of them, and those with the least and the largest values."
        )
    solids = _ground(case, block, settlements), _piles(case, heads, drawn, diameters)
    return Scene(reference, caption, solids, _QUANTITIES, stills, section=float(points[middle, 1]))


def with_plate(comparison: ComparisonRecord, scene: Scene) -> Scene:
    """The scene with its raft as a body, if that bends or is no rectangle."""
    case = comparison.case
    assert isinstance(case, AxialCase)
    if not (case.raft and (case.raft.thickness or case.raft.outline)):
        return scene
    (ground, piles), plate = scene.solids, plate_solid(comparison)
    remark = f" The raft is drawn lifted off the ground{', with its edge in steps' * bool(case.raft.outline)}."
    scene = replace(scene, solids=(ground, replace(piles, carried=True), plate), caption=scene.caption + remark)
    if not plate.states:
        return scene
    return replace(scene, quantities={**PLATE_QUANTITIES, **scene.quantities}, stills=_PLATE_STILLS)
