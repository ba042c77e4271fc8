"""A raft that bends, from the table of its fields: in plan, along a line, and as a solid."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
lazy from matplotlib.ticker import MaxNLocator

from cases.arrays import Array
from cases.parts.axial import AxialCase
from cases.parts.rafts.loading import footprint
from cases.parts.rafts.polygons import lattice
from cases.parts.rafts.results import ACTIONS, FIELDS, tabled_lines
from cases.schema.measures import DISPLACEMENT, LENGTH, LINE_LOAD, LINE_MOMENT, STRESS, Quantity
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.drawing.charts import INK, Chart, add_legend, method_style, new_axes
from comparisons.drawing.display import Display, load_text
from comparisons.drawing.scenes import CAP_REGION, Solid, settled
from meshes.plate import CORNERS, plate_mesh
from meshes.volume import Volume

PLATE_QUANTITIES = {
    "raft_settlement": Quantity("Raft settlement", DISPLACEMENT),
    "moment_x": Quantity("Raft moment, spanning x", LINE_MOMENT),
    "moment_y": Quantity("Raft moment, spanning y", LINE_MOMENT),
    "shear": Quantity("Raft shear", LINE_LOAD),
    "contact_pressure": Quantity("Contact pressure", STRESS),
}
_COLOURS = {"raft_settlement": "viridis", "shear": "YlOrRd", "contact_pressure": "YlOrRd"}
_LEVELS, _MOST_MARKED = 12, 600
_LIFT = 0.08
"""As a share of the raft's size. Springs leave the ground at rest, in which their raft would be hidden."""


def _fields(table: Mapping[str, Any]) -> dict[str, Array]:
    columns = "settlement [m]", *ACTIONS[:2], "contact pressure [kPa]"
    names = (name for name in PLATE_QUANTITIES if name != "shear")
    fields = {name: np.asarray(table[column]) for name, column in zip(names, columns, strict=True)}
    return fields | ({"shear": np.hypot(*(table[name] for name in ACTIONS[3:]))} if ACTIONS[3] in table else {})


def _levels(name: str, scale: Array) -> Array:
    """Round values that span a scale. A moment's lie evenly about 0."""
    slack = 1e-3 * np.abs(scale).max() or 1.0
    ends = scale.min() - slack * bool(scale.min()), scale.max() + slack
    return np.asarray(MaxNLocator(_LEVELS, symmetric=name not in _COLOURS).tick_values(*ends))


def _plan(case: AxialCase, load: float, name: str, values: Array, scale: Array, display: Display) -> Any:
    """A field over the raft, in colours that span `scale`, with its piles and what stands on it."""
    assert case.raft is not None
    raft, quantity, is_surveyed = case.raft, PLATE_QUANTITIES[name], bool(np.abs(case.raft.datum).max() >= 1e4)
    axes = new_axes(*(f"{axis}{' from the middle' * is_surveyed} [{display.unit(LENGTH)}]" for axis in "xy"))

    def shown(points: Array) -> Any:
        """Survey coordinates are too long for the ticks."""
        return display.convert(points + raft.datum * (not is_surveyed), LENGTH).T

    lines, outlined = tabled_lines(raft), {"fill": False, "edgecolor": INK, "linewidth": 0.7, "zorder": 3}
    values, scale = (display.convert(each, quantity.measure) for each in (values.clip(scale.min(), scale.max()), scale))
    grids = (each.reshape(len(lines[0]), -1) for each in (*shown(lattice(*lines)), values))
    filled = axes.contourf(*grids, _levels(name, scale), cmap=_COLOURS.get(name, "RdBu_r"))
    filled.set_clip_path(*axes.fill(*shown(raft.corners), **outlined))
    axes.figure.colorbar(filled, ax=axes, shrink=0.85).set_label(display.label(quantity), fontsize=9)
    if len(case.pile_points) <= _MOST_MARKED:
        axes.plot(*shown(case.pile_points), "o", color=INK, mfc="white", markersize=2.5, markeredgewidth=0.5)
    for standing in case.raft_load(load).standing[0][:_MOST_MARKED]:
        centre, sides = footprint(raft, standing)
        axes.fill(*shown(centre + (CORNERS - 0.5) @ sides), **outlined)
    axes.set(aspect="equal")
    axes.grid(False)
    return axes


def _along(
    comparison: ComparisonRecord, name: str, fields: Mapping[str, Mapping[str, Array]], display: Display
) -> Chart:
    """Every method along the line in x on which the last one's field is largest."""
    case, quantity = comparison.case, PLATE_QUANTITIES[name]
    assert isinstance(case, AxialCase) and case.raft is not None
    x, y = tabled_lines(case.raft)
    on_raft = np.where(case.raft.covers(lattice(x, y)), 1.0, np.nan)
    grids = {method: (each[name] * on_raft).reshape(len(x), -1) for method, each in fields.items()}
    row = np.nanargmax(np.abs(list(grids.values())[-1]).round(9)) % len(y)
    axes = new_axes(f"x from the raft's centre [{display.unit(LENGTH)}]", display.label(quantity), downward=True)
    for method, grid in grids.items():
        points = display.convert(x, LENGTH), display.convert(grid[:, row], quantity.measure)
        axes.plot(*points, markevery=4, **method_style(comparison, method))
    axes.axhline(0, color="#9aa3ad", linewidth=0.7, zorder=1)
    add_legend(axes)
    where = f"y = {display.text(round(y[row], 6), LENGTH)} from the centre, where it is largest"
    return Chart(f"raft-line-{name}", f"{quantity.label}, along {where}.", axes, "The raft's bending")


def plate_charts(comparison: ComparisonRecord, display: Display) -> Iterator[Chart]:
    """At the governing load: the richest model's fields, and the first method's bowl and moment."""
    case, load = comparison.case, comparison.governing_load
    assert isinstance(case, AxialCase) and load is not None
    results = {method: comparison.at(method, load) for method in comparison.results}
    fields = {method: _fields(r.tables[FIELDS]) for method, r in results.items() if r and FIELDS in r.tables}
    if not (fields and case.raft):
        return
    (first, *_), (*_, best), on_raft = fields, fields, case.raft.covers(lattice(*tabled_lines(case.raft)))
    for name in (name for name in PLATE_QUANTITIES if name in fields[best] and fields[best][name].any()):
        methods = dict.fromkeys([first, best] if name in ("raft_settlement", "moment_x") else [best])
        for method in methods:
            own = name == "raft_settlement"  # the two bowls may lie too far apart for one scale
            scale = np.concatenate([fields[each][name][on_raft] for each in ([method] if own else methods)])
            caption = f"{PLATE_QUANTITIES[name].label} by {method}, at {load_text(case, load, display)}."
            caption += " Sagging is positive." * name.startswith("moment") + " Dots are piles." * own
            axes = _plan(case, load, name, fields[method][name], scale, display)
            yield Chart(f"raft-{name}-{method}", caption, axes, "The raft's bending")
    yield from (_along(comparison, name, fields, display) for name in ("raft_settlement", "moment_x"))


def plate_solid(comparison: ComparisonRecord) -> Solid:
    """The cells whose middle is on the raft, lifted clear of the ground."""
    case = comparison.case
    assert isinstance(case, AxialCase) and case.raft is not None
    raft, (x, y) = case.raft, tabled_lines(case.raft)
    plan = plate_mesh(x, y, raft.covers(lattice((x[1:] + x[:-1]) / 2, (y[1:] + y[:-1]) / 2)))
    quads, count, size = plan.cells[0].data, len(plan.points), float(raft.sides.max())
    heights = _LIFT * size + np.append(np.zeros(count), raft.thickness_at(plan.points).clip(size / 100, size / 10))
    points, cells = np.column_stack([np.tile(plan.points, (2, 1)), heights]), np.hstack([quads, quads + count])
    volume, states = Volume(points, cells, np.full(len(cells), CAP_REGION), np.tile(np.arange(count), 2)), {}
    for method in comparison.results:
        for result in (each for each in comparison.at_drawn_loads(method) if FIELDS in each.tables):
            fields = {name: values[plan.point_data["node"]] for name, values in _fields(result.tables[FIELDS]).items()}
            states[method, result.load] = settled(fields["raft_settlement"], **fields)
    return Solid("raft", volume, states, volume.creases(), carried=True)
