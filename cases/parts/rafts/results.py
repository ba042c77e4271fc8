"""What every method reports of a raft that bends."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.interpolate import interpn, make_interp_spline
from scipy.spatial.distance import pdist

from cases.arrays import Array
from cases.parts.rafts.loading import RaftLoad
from cases.parts.rafts.plan import Raft
from cases.parts.rafts.polygons import lattice

FIELDS = "raft"
"""The name of the table of fields."""
ACTIONS = ("moment x [kN*m/m]", "moment y [kN*m/m]", "twisting moment [kN*m/m]", "shear x [kN/m]", "shear y [kN/m]")
"""On sections across x and across y. A moment is positive in sagging, and a shear is that moment's slope."""
_ACROSS = (1, 0, 1, 1, 0)
"""The axis along which the section of each lies."""
_TABLED = 48
"""Cells along the longer side, in the table that pictures are drawn from."""


@dataclass(frozen=True, eq=False)
class BentRaft:
    """A solver's plate, at the nodes between its `lines` along x and y.

    - `actions`: (action, x, y), for each metre of a line, whether or not that is on the raft. It may lack shears.
    - `inside`: the share of the line at each node that is on the raft.
    - `contact`: the soil's force on each rectangle between the `edges`.
    """

    settlement: Callable[[Array], Array]
    lines: list[Array]
    actions: Array
    inside: Array
    edges: list[Array]
    contact: Array


def _around(lines: Array) -> Array:
    """The ends of the length that each line stands for."""
    return np.concatenate([lines[:1], (lines[1:] + lines[:-1]) / 2, lines[-1:]])


def _within(width: float, places: Array, edges: Array, parts: Array, axis: int) -> Array:
    """The sum of `parts`, which lie between `edges` along an axis, over a width about each place."""
    up_to = make_interp_spline(edges, np.insert(np.cumsum(parts, axis), 0, 0.0, axis), k=1, axis=axis)
    return np.asarray(np.subtract(*(up_to((places + end).clip(*edges[[0, -1]])) for end in (width / 2, -width / 2))))


def _over_strips(bent: BentRaft, width: float) -> Array:
    """Each action's mean over a strip about each node. Beside an edge the strip is what lies on the raft.

    A shear jumps at a column, so its mean is along the strip too, over as long a length.
    """

    def total(values: Array, axis: int) -> Array:
        edges = _around(lines := bent.lines[axis])
        return _within(width, lines, edges, values * np.expand_dims(np.diff(edges), 1 - axis), axis)

    def mean(values: Array, axis: int) -> Array:
        return np.asarray(total(values, axis) / total(bent.inside, axis).clip(width / 2))

    means = np.array(list(map(mean, bent.actions, _ACROSS)))
    means[2] = (means[2] + mean(bent.actions[2], 0)) / 2  # twisting acts on both sections
    for shear in range(3, len(means)):
        means[shear] = mean(means[shear] * bent.inside, 1 - _ACROSS[shear])
    return means


def principal(x: Array, y: Array, twisting: Array) -> Array:
    """The largest sagging moment in any direction, and then the largest hogging one, which is negative."""
    return np.asarray((x + y) / 2 + np.multiply.outer([1, -1], np.hypot((x - y) / 2, twisting)))


def _between_columns(load: RaftLoad, settlement: Callable[[Array], Array], plane: Array) -> dict[str, Any]:
    """Angular distortion is Burland's: the slope between two columns, less the raft's tilt."""
    raft, given = load.raft, [point for each in load.standing[0] for point in each.line]
    columns, values = np.reshape(given, (-1, 2)) - raft.datum, dict[str, Any]()
    if given:
        values["column_settlements"] = settlement(columns)
    if len(points := np.unique(columns, axis=0)) > 1:
        values["column_differential"] = float(np.ptp(values["column_settlements"]))
    else:
        points = np.unique(np.vstack([columns, raft.stations]).round(6), axis=0)
    bowed = settlement(points) - raft.modes(points) @ plane
    return values | {"angular_distortion": float(np.max(pdist(bowed[:, None]) / pdist(points)))}


def tabled_lines(raft: Raft) -> list[Array]:
    """Those of the table of fields, which are the same for every method."""
    return raft.lines(2 * np.ceil(_TABLED / 2 * raft.sides / raft.sides.max()).clip(4))


def _table(raft: Raft, bent: BentRaft, means: Array) -> dict[str, Array]:
    """It covers the raft's rectangle, and is placed as the piles are. A pressure is a mean over a strip's square."""
    lines = tabled_lines(raft)
    points, around, width = lattice(*lines), list(map(_around, bent.lines)), raft.strip_width
    forces, areas = bent.contact, bent.inside * np.outer(*map(np.diff, around))
    for axis, places in enumerate(lines):
        forces, areas = (
            _within(width, places, e[axis], parts, axis) for e, parts in ((bent.edges, forces), (around, areas))
        )
    pressures = (forces / areas.clip(width**2 / 4)).ravel().clip(0)
    actions = interpn(bent.lines, np.moveaxis(means, 0, -1), points, bounds_error=False, fill_value=None)
    table = dict(zip(("x [m]", "y [m]"), (points + raft.datum).T, strict=True))
    table |= {"on the raft": raft.covers(points).astype(int), "settlement [m]": bent.settlement(points)}
    return table | dict(zip(ACTIONS, actions.T, strict=False)) | {"contact pressure [kPa]": pressures}


def plate_results(load: RaftLoad, bent: BentRaft) -> tuple[dict[str, Any], dict[str, dict[str, Array]]]:
    """The raft's values, and the table of its fields."""
    raft, nodes, lengths = load.raft, lattice(*bent.lines), [np.diff(_around(lines)) for lines in bent.lines]
    over = raft.quadrature(*bent.lines)
    modes = raft.modes(over.points)
    weighed = modes.T * over.areas
    plane = np.linalg.solve(weighed @ modes, weighed @ bent.settlement(over.points)).astype(float)
    on_raft, means = raft.covers(nodes), _over_strips(bent, raft.strip_width)
    everywhere, actions = (
        bent.settlement(np.vstack([nodes[on_raft], raft.corners])),
        means.reshape(len(means), -1)[:, on_raft],
    )
    sagging, hogging = (principal(*actions[:3]) * [[1], [-1]]).max(axis=1, initial=0.0).tolist()
    sections = bent.actions[0] @ lengths[1], lengths[0] @ bent.actions[1]
    values = raft.settlement_values(plane, bent.settlement(raft.stations), everywhere)
    values |= {"max_settlement": float(everywhere.max())} | _between_columns(load, bent.settlement, plane)
    values |= {"max_raft_moment": max(sagging, hogging), "max_sagging_moment": sagging, "max_hogging_moment": hogging}
    values |= {"max_raft_shear": float(np.hypot(*actions[3:]).max())} if len(actions) > 3 else {}
    values["section_moments"] = np.array(list(map(np.interp, raft.centroid, bent.lines, sections)))
    return values, {FIELDS: _table(raft, bent, means)}
