"""A group whose piles bend, in 3D: the swayed cap, the bent piles and the ground."""

from dataclasses import replace

import meshio
import numpy as np

from cases.arrays import Array
from cases.group.case import PileGroup
from cases.group.pile_rows import along_each
from cases.group.rakes import pile_axes
from cases.schema.measures import DISPLACEMENT, FORCE, MOMENT, Quantity
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.checking.records import Result
from comparisons.drawing.fills import fill_solids
from comparisons.drawing.ground_block import plan_and_depths
from comparisons.drawing.scenes import CAP_REGION, Scene, Solid, State, Stills
from comparisons.problems.group.frame_methods import BEAMS, FRAME
from comparisons.problems.group.methods import COUPLED
from fem.group.frame.ground_field import FrameGround
from meshes.block import block_mesh, upright
from meshes.prisms import prisms
from meshes.volume import UPWARD

_COLUMNS = {"moment": "moment [kN*m]", "shear": "shear [kN]", "axial_force": "axial force [kN]"}
_QUANTITIES = {
    "sway": Quantity("Horizontal movement", DISPLACEMENT),
    "moment": Quantity("Moment", MOMENT),
    "shear": Quantity("Shear", FORCE),
    "axial_force": Quantity("Axial force", FORCE),
    "ground_sway": Quantity("Horizontal movement of the ground", DISPLACEMENT),
    "settlement": Quantity("Ground settlement", DISPLACEMENT),
}
_STILLS: Stills = {
    "sway": ("sway", "elements"),
    "ground": ("ground_sway", "elements"),
    "moment": ("moment", "formula"),
    "discrepancy": ("moment", "difference"),
}
_MOST_ROUND = 100
"""More piles than this are drawn square, as each has some forty rings."""

Results = dict[tuple[str, float], Result]


def _moved(movement: Array, **fields: Array) -> State:
    """From a movement along x, y and the depth."""
    return State({"sway": np.hypot(*movement[:, :2].T), **fields}, movement * UPWARD)


def _of_the_ground(movement: Array) -> State:
    return State({"ground_sway": np.hypot(*movement[:, :2].T), "settlement": movement[:, 2]}, movement * UPWARD)


def _with_the_cap(result: Result, points: Array) -> Array:
    """The movement of points that are given from the heads' centroid. A turn that no pile resists is drawn as none."""
    shift, turn = (
        np.array([result.values[name] or 0.0 for name in names])
        for names in (("sway_x", "sway_y", "settlement"), ("tilt_y", "tilt_x", "twist"))
    )
    return np.asarray(shift + np.cross(turn * (1, -1, 1), points))


def _piles(case: PileGroup, results: Results, depths: Array) -> Solid:
    """Each moves along its axis as its head does."""
    group, axes = case.group, pile_axes(case.group.slopes())
    rings, states = np.minimum(depths, case.tip_depths[:, None]), {}
    for key, result in results.items():
        piles = along_each(result.tables["piles"])
        columns = {name: np.array([np.interp(depths, p["depth [m]"], p[name]) for p in piles]) for name in piles[0]}
        along = np.sum(_with_the_cap(result, np.pad(group.centred(), ((0, 0), (0, 1)))) * axes[:, 2], axis=1)
        parts = np.broadcast_arrays(columns["deflection x [m]"], columns["deflection y [m]"], along[:, None])
        fields = {name: columns[column].ravel() for name, column in _COLUMNS.items() if column in columns}
        states[key] = _moved((np.stack(parts, axis=2) @ axes).reshape(-1, 3), **fields)
    nodes, sides = np.arange(rings.size).reshape(rings.shape), 12 if group.count <= _MOST_ROUND else 4
    volume = prisms(group.at_ground(), rings, case.diameters[:, None] / 2, nodes, sides, group.slopes())
    return Solid("piles", volume, states, proud=float(case.diameters.max()))


def _cap(case: PileGroup, results: Results) -> Solid:
    """A box over the heads. The case does not give its size."""
    diameter, heads, free = float(case.diameters.max()), case.group.centred(), case.group.free_length
    x, y = (np.array([along.min() - diameter, along.max() + diameter]) for along in heads.T)
    volume = upright(block_mesh(x, y, np.array([0.0, diameter]), case))
    from_heads = volume.points * UPWARD - (0, 0, diameter)
    volume = replace(volume, points=(from_heads - (0, 0, free)) * UPWARD, regions=np.full(1, CAP_REGION))
    states = {key: _moved(_with_the_cap(result, from_heads)) for key, result in results.items()}
    return Solid("cap", volume, states, volume.creases(), carried=True)


def frame_scene(comparison: ComparisonRecord, case: PileGroup, block: meshio.Mesh) -> Scene | None:
    """The continuum, or else the beams on springs, beside `frame`. A folder stores forces, and no field."""
    ran = {
        name: [r for r in comparison.at_drawn_loads(name) if "piles" in r.tables] for name in (COUPLED, BEAMS, FRAME)
    }
    reference = next((name for name in (COUPLED, BEAMS) if ran[name]), None)
    if not (results := {(name, r.load): r for name in filter(None, (FRAME, reference)) for r in ran[name]}):
        return None
    ground, volume = {}, upright(block)
    if reference == COUPLED:
        field = FrameGround(case, *plan_and_depths(block))
        ground = {(COUPLED, r.load): _of_the_ground(field.movement(r).reshape(-1, 3)) for r in ran[COUPLED]}
    piles = _piles(case, results, next(iter(results.values())).profiles["depth"])
    caption = (
        "The cap on its piles, with x and y from their centroid. The cap's size is not to scale. Springs give no field "
        "in the ground, and the continuum's is smoothed within a diameter of a pile."
    )
    heads, push = case.pile_points, case.group.push
    fills = fill_solids(case, case.surcharges, block, ground, push.tolist(), (case.group.at_ground() @ push).min())
    solids = Solid("ground", volume, ground, volume.creases()), piles, _cap(case, results), *fills
    return Scene(reference, caption, solids, _QUANTITIES, _STILLS, section=float(heads[np.hypot(*heads.T).argmin(), 1]))
