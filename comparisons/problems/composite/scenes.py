"""Composite ground in 3D: the unit cell on each rung, with the formula on the same mesh, and the whole raft."""

from collections.abc import Iterator

import meshio
import numpy as np

from analytic.composite.summation import compliance, settlement_field, stress_area
from cases.arrays import Array
from cases.composite.case import CompositeGround
from cases.results.solution import Solution
from cases.schema.measures import DISPLACEMENT, STRESS, Quantity
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.drawing.ground_block import (
    RAFT_STILLS,
    add_formula_field,
    block_scene,
    heads_of,
    stored_settlements,
    with_plate,
)
from comparisons.drawing.scenes import Scene, Solid, State, settled, settlement_stills
from comparisons.drawing.solid_scene import solid_scenes
from comparisons.problems.bending_raft import WINKLER
from comparisons.problems.composite.methods import FAMILY, RAFT, formula_of
from comparisons.problems.solid import SOLID
from meshes import grid
from meshes.revolve import revolve
from meshes.unit_cell import CellOutline

_QUANTITIES = {
    "settlement": Quantity("Settlement", DISPLACEMENT),
    "vertical_stress": Quantity("Added vertical stress", STRESS),
    "radial_stress": Quantity("Added radial stress", STRESS),
    "shear_stress": Quantity("Shear stress", STRESS),
}
_STILLS = settlement_stills("finite-elements", "formula", "difference")
_WIDTH = 0.26
"""The least radius drawn, as a share of the depth. A slimmer cell is stretched sideways to be seen."""
_CUSHION_DRAWN = 0.4
"""The share of its thickness by which the cushion may be drawn to settle, so that it never turns inside out."""


def _formula_state(case: CompositeGround, mesh: meshio.Mesh, formula: Solution) -> State:
    """Each column's settlement and stress at every node. They go on through the cushion, and fade below the tips."""
    (radius, depth), profiles, shaft = mesh.points[:, :2].T, formula.profiles, CellOutline.of(case).radii[1]
    in_cushion, in_pile_column = np.zeros((2, len(depth)), dtype=bool)
    for block, regions in zip(mesh.cells, mesh.cell_data["region"], strict=True):
        in_cushion[block.data[regions == grid.CUSHION]] = True
        in_pile_column[block.data[(regions < grid.FIRST_LAYER) & (radius[block.data].mean(axis=1) < shaft)]] = True

    def of_columns(pile: Array, soil: Array) -> Array:
        return np.where(in_pile_column, *(np.interp(depth, profiles["depth"], each) for each in (pile, soil)))

    settlement = of_columns(profiles["pile_settlement"], profiles["soil_settlement"])
    settlement += in_cushion * (settlement - formula.values["settlement"]) * depth / case.cushion.thickness
    stress = of_columns(profiles["axial_force"] / case.pile.section_area, profiles["soil_stress"])
    if (below := depth > case.pile.length * (1 + 1e-9)).any():
        levels = np.geomspace(case.pile.length, case.compressible_depth, 60)
        left = np.array([compliance(case, level, case.compressible_depth) for level in levels])
        spread = np.gradient([stress_area(case.raft, level) for level in levels], levels)
        settlement[below] *= np.interp(depth[below], levels, left / left[0])
        stress[below] = formula.load * np.interp(depth[below], levels, spread)
    return settled(settlement, settlement=settlement, vertical_stress=stress)


def _cell(comparison: ComparisonRecord, rung: str) -> Iterator[Scene]:
    """A rung may have a finer mesh at some loads than at others. Then it is shown at those with the governing one's."""
    case, results = comparison.case, comparison.with_meshes(rung)
    assert isinstance(case, CompositeGround)
    if not results:
        return
    mesh, states = max(results, key=lambda result: result.load == comparison.governing_load).mesh, {}
    for result in (result for result in results if len(result.mesh.points) == len(mesh.points)):
        if formula := comparison.at(formula_of(case), result.load):
            states[formula_of(case), result.load] = _formula_state(case, mesh, formula)
        fields = result.mesh.point_data
        moved = np.column_stack([fields["displacement"][:, 0], 0 * fields["settlement"], -fields["settlement"]])
        states[rung, result.load] = State({name: fields[name] for name in _QUANTITIES}, moved)
    volume, stretch = revolve(mesh), max(1, round(_WIDTH * np.ptp(mesh.points[:, 1]) / mesh.points[:, 0].max()))
    caption = "The unit cell, with the pile as its outlined core." + f" Radii are stretched {stretch} times." * (
        stretch > 1
    )
    solids, stills = [Solid("cell", volume, states, volume.creases())], _STILLS if rung == FAMILY else {}
    yield Scene(
        rung, caption, solids, _QUANTITIES, stills, stretch=stretch, room=_CUSHION_DRAWN * case.cushion.thickness
    )


def add_fields(comparison: ComparisonRecord) -> None:
    """Put the formula's settlement on the mesh of the whole raft's ground."""
    case = comparison.case
    assert isinstance(case, CompositeGround)
    add_formula_field(
        comparison, RAFT, formula_of(case), lambda results, *at: (settlement_field(case, each, *at) for each in results)
    )


def _whole_raft(comparison: ComparisonRecord, case: CompositeGround) -> Scene:
    """By the formula every pile is that of the cell."""
    formula, each = formula_of(case), np.ones(case.pile_count)
    heads = {
        (formula, r.load): (each * r.profiles["axial_force"][0], each * r.profiles["pile_settlement"][0])
        for r in comparison.at_drawn_loads(formula)
    }
    results, heads = comparison.with_meshes(RAFT), {**heads, **heads_of(comparison, [WINKLER, RAFT])}
    caption = "The ground under and around the raft, whose rim is marked. The cushion is not drawn."
    return block_scene(
        case, RAFT, results[0].mesh, stored_settlements(results, RAFT, formula), heads, caption, RAFT_STILLS
    )


def scenes(comparison: ComparisonRecord) -> Iterator[Scene]:
    """Any solid, the ground under any whole raft, and then the cell from its richest rung down."""
    yield from solid_scenes(comparison, SOLID)
    assert isinstance(comparison.case, CompositeGround)
    if comparison.with_meshes(RAFT):
        yield with_plate(comparison, _whole_raft(comparison, comparison.case))
    lower = [name for name in comparison.results if name.startswith(f"{FAMILY}/")][:-1]
    for rung in FAMILY, *reversed(lower):
        yield from _cell(comparison, rung)
