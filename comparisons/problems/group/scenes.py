"""A pile group in 3D: its piles, and the settlement of the ground around them by each method."""

from collections.abc import Iterator, Sequence

import meshio
import numpy as np

from analytic.group.factors.ground_field import PileBowls
from analytic.group.raft.raft_ground import RaftGround
from cases.arrays import Array
from cases.group.case import PileGroup
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.checking.records import Result
from comparisons.drawing.ground_block import (
    RAFT_STILLS,
    Settlements,
    add_formula_field,
    block_scene,
    has_heads,
    heads_of,
    plan_and_depths,
    stored_settlements,
    with_plate,
)
from comparisons.drawing.scenes import Scene, Stills, settlement_stills
from comparisons.drawing.solid_scene import solid_scenes
from comparisons.problems.group.frame_scene import frame_scene
from comparisons.problems.group.methods import COUPLED, FORMULA, LAYERED
from comparisons.problems.solid import SOLID
from fem.group.ground_field import GroupGround
from meshes.block import block_mesh, depth_lines, plan_lines

_STILLS = settlement_stills("ground", "ground-formula", "difference")
_OF_PILES: Stills = {"pile-loads": ("pile_loads", "formula")}
_ACROSS = 10
"""The least cells across a group. It has no rim, so its field is smoother than a raft's."""


def _block(case: PileGroup) -> meshio.Mesh:
    """It reaches half a pile's length, or half the foundation's width, beside the piles and below them."""
    points = case.group.at_ground()
    sides = case.raft.sides if case.raft else 2 * np.abs(points).max(axis=0) + 5 * case.diameters.max()
    margin = max(case.deepest_tip, sides.min()) / 2
    bottom = min(case.deepest_tip + margin, case.rigid_base or np.inf)
    x, y = (plan_lines(side, along, margin, _ACROSS) for side, along in zip(sides, points.T, strict=True))
    depths = depth_lines(np.unique(case.tip_depths), bottom, case.elastic_layers(bottom)[0][:-1], case.diameters.min())
    return block_mesh(x, y, depths, case)


def _under_a_raft(comparison: ComparisonRecord, case: PileGroup) -> tuple[meshio.Mesh, Settlements]:
    if meshed := comparison.with_meshes(COUPLED):
        return meshed[0].mesh, stored_settlements(meshed, COUPLED, LAYERED)
    plan, depths = plan_and_depths(block := _block(case))
    if case.raft_bends or not (results := comparison.at_drawn_loads(LAYERED)):
        return block, {}
    fields = RaftGround.down_to(case, depths).settlements(plan, results)
    return block, {(LAYERED, result.load): field.ravel() for result, field in zip(results, fields, strict=True)}


def _around_the_piles(comparison: ComparisonRecord, case: PileGroup) -> tuple[meshio.Mesh, Settlements]:
    """A folder stores the piles' forces, and the field is summed from those."""
    (plan, depths), fields = plan_and_depths(block := _block(case)), dict[tuple[str, float], Array]()
    for method, build in (FORMULA, PileBowls.in_half_space), (LAYERED, PileBowls.in_layers):
        if results := comparison.at_drawn_loads(method):
            bowls = build(case, depths)
            fields |= {(method, r.load): bowls.settlement(plan, r.values["pile_loads"]).ravel() for r in results}
    if not comparison.outdated and (results := comparison.with_meshes(COUPLED)):  # those forces were in other ground
        ground = GroupGround(case, depths)
        fields |= {(COUPLED, result.load): ground.settlement(plan, result).ravel() for result in results}
    return block, fields


def add_fields(comparison: ComparisonRecord) -> None:
    """Give the mesh of a raft's ground the layered solution, under the formula's pile loads and pressure."""
    case = comparison.case
    assert isinstance(case, PileGroup)

    def field(results: Sequence[Result], points: Array, depths: Array) -> Array:
        return RaftGround.down_to(case, depths).settlements(points, results)

    if case.raft and not case.raft_bends:
        add_formula_field(comparison, COUPLED, LAYERED, field)


def scenes(comparison: ComparisonRecord) -> Iterator[Scene]:
    """Any solid. Then the continuum, or the formulas alone where it did not run."""
    yield from solid_scenes(comparison, SOLID)
    case = comparison.case
    assert isinstance(case, PileGroup)
    if case.bends and (scene := frame_scene(comparison, case, _block(case))):
        yield scene
        return
    sharing = [name for name in comparison.results if any(map(has_heads, comparison.at_drawn_loads(name)))]
    formulas = [name for name in sharing if comparison.method(name).is_formula]
    if not ((reference := COUPLED if COUPLED in sharing else None) or formulas):
        return
    caption = "The piles in the ground, with x and y from their centroid."
    caption += " The raft's rim is marked." if case.raft else " Within a diameter of a pile, the field is smoothed."
    if {FORMULA, LAYERED} & set(formulas) and not case.raft_bends:
        caption += (
            " A formula's ground is the sum of the elastic bowls of its loads. That leaves out slip, and how the piles "
            "hold up the ground between them, so it may be further out than the formula's piles are."
        )
    stills = (RAFT_STILLS if case.raft else _STILLS) | _OF_PILES
    block, settlements = (_under_a_raft if case.raft else _around_the_piles)(comparison, case)
    heads = heads_of(comparison, filter(None, [*formulas, reference]))
    yield with_plate(comparison, block_scene(case, reference, block, settlements, heads, caption, stills))
