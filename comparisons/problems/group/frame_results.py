"""What the report adds for a group whose piles bend: the envelope along each pile, and the cap's stiffness."""

from collections.abc import Iterator
from functools import reduce
from typing import Any

import numpy as np

from cases.arrays import Array
from cases.group.case import PileGroup
from cases.group.frame.results import MOVEMENTS
from cases.group.pile_rows import along_each
from cases.schema.measures import FORCE, LENGTH, MOMENT, NUMBER, Quantity
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.checking.records import Result
from comparisons.drawing.charts import Chart, add_legend, method_style, new_axes
from comparisons.drawing.display import Display, load_text, percent
from comparisons.drawing.presentation import Sheet
from comparisons.problems.group.frame_methods import FRAME
from comparisons.problems.group.methods import COUPLED

_ACTIONS = ("Fx [kN]", "Fy [kN]", "Fz [kN]", "Mx [kN*m]", "My [kN*m]", "Mz [kN*m]")
_ENDS = {
    Quantity("Least axial force", FORCE): ("axial force [kN]", np.minimum),
    Quantity("Largest axial force", FORCE): ("axial force [kN]", np.maximum),
    Quantity("Largest shear", FORCE): ("shear [kN]", np.maximum),
    Quantity("Largest moment", MOMENT): ("moment [kN*m]", np.maximum),
}
_DEPTH = Quantity("Depth", LENGTH)


def _bent(comparison: ComparisonRecord) -> dict[str, list[Result]]:
    """The results of each main model whose piles bend, the richest first."""
    found = {name: [r for r in comparison.at_own_loads(name) if "piles" in r.tables] for name in (COUPLED, FRAME)}
    return {name: results for name, results in found.items() if results}


def _along(results: list[Result]) -> dict[Quantity, Array]:
    """The envelope over these results, at each row of their table of piles."""
    tables = [result.tables["piles"] for result in results]
    return {
        quantity: reduce(extreme, (np.asarray(table[column]) for table in tables))
        for quantity, (column, extreme) in _ENDS.items()
        if column in tables[0]
    }


def _left_out(comparison: ComparisonRecord, results: list[Result]) -> str:
    missed = len(set(comparison.case.loads)) - len(results)
    return f", but for {missed} with no solution" * bool(missed)


def frame_sheets(comparison: ComparisonRecord) -> Iterator[Sheet]:
    """By the richest model. A stiffness is in kN and m whatever the report's units, as its entries differ in kind."""
    for method, results in list(_bent(comparison).items())[:1]:
        table, ends = results[0].tables["piles"], _along(results)
        cells = np.column_stack([table["depth [m]"], *ends.values()]).tolist()
        rows: list[list[Any]] = [[method, int(pile), *row] for pile, row in zip(table["pile"], cells, strict=True)]
        title = f"Envelope along each pile, over all the loads{_left_out(comparison, results)}"
        yield Sheet(
            "envelope-along", title, [Quantity("Method", NUMBER), Quantity("Pile", NUMBER), _DEPTH, *ends], rows
        )
        result = max(results, key=lambda each: each.load == comparison.governing_load)
        columns = [Quantity(f"per {movement}", NUMBER) for movement in MOVEMENTS]
        for kind in (kind for kind in ("secant", "initial") if f"{kind}-stiffness" in result.tables):
            matrix = np.column_stack(list(result.tables[f"{kind}-stiffness"].values()))
            sizes = np.sqrt(np.abs(np.outer(matrix.diagonal(), matrix.diagonal())))
            matrix = np.where(np.abs(matrix) > 1e-7 * sizes, matrix, 0.0)  # the rest is rounding
            where = load_text(comparison.case, result.load, Display())
            title = f"The cap's {kind} stiffness by {method} at {where}, at the heads' centroid with z up"
            rows = [[action, *row] for action, row in zip(_ACTIONS, matrix.tolist(), strict=True)]
            yield Sheet(f"cap-{kind}-stiffness", title, [Quantity("Action", NUMBER), *columns], rows)


def frame_charts(comparison: ComparisonRecord, display: Display) -> Iterator[Chart]:
    """What a section must carry at each depth, in any pile under any load."""
    bent = _bent(comparison)
    envelopes = {method: _along(results) for method, results in reversed(bent.items())}
    for name, label in ("axial force [kN]", "Axial force"), ("shear [kN]", "Shear"), ("moment [kN*m]", "Moment"):
        own = [quantity for quantity, (column, _) in _ENDS.items() if column == name]
        if not (having := {method: ends for method, ends in envelopes.items() if own[0] in ends}):
            continue
        axes = new_axes(display.label(Quantity(label, own[0].measure)), display.label(_DEPTH), downward=True)
        for method, ends in having.items():
            table, depths = bent[method][0].tables["piles"], bent[method][0].profiles["depth"]
            for quantity in own:
                piles = along_each({**table, name: ends[quantity]})
                each = np.array([np.interp(depths, pile["depth [m]"], pile[name], right=np.nan) for pile in piles])
                values = (np.fmin if _ENDS[quantity][1] is np.minimum else np.fmax).reduce(each)
                style = method_style(comparison, method) | ({} if quantity is own[-1] else {"label": None})
                points = display.convert(values, quantity.measure), display.convert(depths, LENGTH)
                axes.plot(*points, markevery=0.07, **style)
        axes.axvline(0, color="#9aa3ad", linewidth=0.7, zorder=1)
        add_legend(axes)
        caption = f"{label}: the envelope of all the piles, over all the loads{_left_out(comparison, bent[method])}."
        yield Chart(f"envelope-{label.lower().replace(' ', '-')}", caption, axes, "The group")


def frame_findings(comparison: ComparisonRecord, display: Display) -> Iterator[str]:
    """The pile that bends most and the one nearest to its axial capacity, by the richest model."""
    case = comparison.case
    assert isinstance(case, PileGroup)
    for method, results in list(_bent(comparison).items())[:1]:
        result = max(results, key=lambda each: each.values["max_pile_moment"])
        table, moment = result.tables["piles"], result.values["max_pile_moment"]
        row = np.argmax(table["moment [kN*m]"])
        depth = table["depth [m]"][row]
        where = "its head" if depth <= -case.group.free_length + 1e-9 else f"a depth of {display.text(depth, LENGTH)}"
        if moment > 1e-6 * case.pile.diameter * np.abs(result.values["pile_loads"]).max():
            yield (
                f"By {method}, the largest moment is {display.text(moment, MOMENT)}: in pile {table['pile'][row]} at "
                f"{where}, at {load_text(case, result.load, display)}."
            )
        result = max(results, key=lambda each: each.values["pile_utilisation"])
        yield (
            f"By {method}, a pile uses up to {percent(result.values['pile_utilisation'])} of its axial capacity, at "
            f"{load_text(case, result.load, display)}."
        )
