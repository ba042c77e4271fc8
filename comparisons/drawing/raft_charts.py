"""Plots of a raft: the bowl through it and beside it, and its contact pressure."""

from collections.abc import Iterator

import numpy as np

from cases.parts.axial import AxialCase
from cases.parts.rafts.plan import ZONES
from cases.schema.measures import DISPLACEMENT, LENGTH, STRESS, Quantity
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.checking.records import Result
from comparisons.drawing.charts import INK, Chart, add_legend, method_style, new_axes
from comparisons.drawing.display import Display, figures, load_text
from comparisons.drawing.ground_block import FORMULA_FIELD
from comparisons.drawing.plate import plate_charts
from meshes.block import block_lines


def _bowls(comparison: ComparisonRecord, result: Result, fields: dict[str, str], display: Display) -> Iterator[Chart]:
    case, lines = comparison.case, block_lines(result.mesh)
    assert isinstance(case, AxialCase) and case.raft is not None
    for axis, name in enumerate("xy"):
        axes = new_axes(
            f"{name} from the raft's centre [{display.unit(LENGTH)}]",
            display.label(Quantity("Settlement of the surface", DISPLACEMENT)),
            downward=True,
        )
        places = np.linspace(-0.5, 0.5, 401) * case.raft.sides[axis]
        is_under = case.raft.covers(np.outer(places, np.eye(2)[axis]))
        band = {"color": "#e9ecef", "lw": 0, "zorder": 0, "transform": axes.get_xaxis_transform()}
        axes.fill_between(display.convert(places, LENGTH), 0, 1, is_under, label="under the raft", **band)
        for method, field in ((m, result.mesh.point_data[f]) for m, f in fields.items() if f in result.mesh.point_data):
            surface = np.moveaxis(field.reshape(tuple(map(len, lines)))[..., 0], axis, 0)
            along = display.convert(surface[:, np.abs(lines[1 - axis]).argmin()], DISPLACEMENT)
            axes.plot(display.convert(lines[axis], LENGTH), along, markevery=0.06, **method_style(comparison, method))
        axes.axhline(0, color="#9aa3ad", linewidth=0.7, zorder=1)
        add_legend(axes)
        where = load_text(case, result.load, display)
        caption = f"The soil's surface through the raft's centre, at {where}."
        yield Chart(f"bowl-{name}", caption, axes, "The raft")


def _contact(case: AxialCase, method: str, result: Result, display: Display) -> Chart:
    assert case.raft is not None
    axes = new_axes(*(f"{axis} from the raft's centre [{display.unit(LENGTH)}]" for axis in "xy"))
    pressures = display.convert(result.values["contact_pressures"], STRESS).reshape(ZONES, ZONES)
    x, y = np.outer(display.convert(case.raft.sides, LENGTH), np.linspace(-0.5, 0.5, ZONES + 1))
    most = pressures.max() or 1.0
    zones = axes.pcolormesh(x, y, pressures, cmap="YlOrRd", vmin=0, vmax=most)
    axes.figure.colorbar(zones, ax=axes, shrink=0.85).set_label(display.label(Quantity("Contact pressure", STRESS)))
    for (row, column), pressure in np.ndenumerate(pressures):
        text, colour = figures(pressure * (pressure > 1e-3 * most), 2), "white" if pressure > 0.65 * most else INK
        axes.text(
            x[column : column + 2].mean(),
            y[row : row + 2].mean(),
            text,
            ha="center",
            va="center",
            fontsize=6.5,
            color=colour,
        )
    axes.fill(*display.convert(case.raft.corners, LENGTH).T, fill=False, edgecolor=INK, linewidth=0.8)
    axes.grid(False)
    caption = f"The mean pressure on the soil of each zone by {method}, at {load_text(case, result.load, display)}."
    return Chart(
        "contact-pressure",
        caption + " The axes have different scales." * bool(np.ptp(case.raft.sides)),
        axes,
        "The raft",
    )


def raft_charts(comparison: ComparisonRecord, elements: str, formula: str, display: Display) -> Iterator[Chart]:
    """The plots of the finite elements' raft at the governing load, with the formula's bowl beside theirs."""
    case, load = comparison.case, comparison.governing_load
    assert isinstance(case, AxialCase) and load is not None
    yield from plate_charts(comparison, display)
    if case.raft and (result := comparison.at(elements, load)):
        yield from () if case.raft_bends else [_contact(case, elements, result, display)]
        yield from _bowls(comparison, result, {formula: FORMULA_FIELD, elements: "settlement"}, display)
