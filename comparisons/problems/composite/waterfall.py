"""What each assumption costs: a waterfall from the formula to the continuum, and the same in a sentence."""

from collections.abc import Iterator

from cases.composite.case import VALUES, CompositeGround
from cases.schema.measures import STRESS
from comparisons.charts import COLOURS, INK, PILE, Chart, add_legend, new_axes
from comparisons.comparison import Comparison
from comparisons.display import Display, percent
from comparisons.problems.composite.ladder import FAMILY, Step, steps
from comparisons.problems.composite.methods import formula_of

_SHOWN = ("pile_head_stress", "settlement")
_ORDER = "The split between the assumptions depends on the order in which they are released."


def _steps(comparison: Comparison, load: float, name: str) -> list[Step]:
    """The steps, or none unless a rung releases something."""
    assert isinstance(comparison.case, CompositeGround)
    found = steps(comparison, formula_of(comparison.case), load, name)
    climbed = any(step.assumption for step in found) and any(
        comparison.at(method, load) for method in comparison.results if method.startswith(f"{FAMILY}/")
    )
    return found if climbed else []


def _measurements(comparison: Comparison, load: float, name: str) -> Iterator[tuple[str, float]]:
    for observation in comparison.case.observations:
        readings = zip(observation.loads or comparison.case.loads, observation.values.get(name, ()), strict=False)
        if observation.kind == "measured":
            yield from ((observation.source, seen) for at, seen in readings if at == load)


def _waterfall(comparison: Comparison, load: float, name: str, found: list[Step], display: Display) -> Chart:
    quantity, first, last = VALUES[name], found[0], found[-1]
    axes = new_axes(display.label(quantity), "", downward=True, size=(4.4, 3.9))
    values, errors, changes = (
        display.convert([getattr(step, part) for step in found], quantity.measure)
        for part in ("value", "error", "change")
    )
    rows = len(found)
    axes.barh([0, rows], values[[0, -1]], 0.6, color=PILE)
    for row in range(1, rows):
        colour, label = (COLOURS[1], "raises it") if changes[row] > 0 else (COLOURS[0], "lowers it")
        axes.barh(row, changes[row], 0.6, values[row - 1], color=colour, label=label if found[row].assumption else None)
    axes.vlines(values, [row - 0.3 for row in range(rows)], [row + 1.3 for row in range(rows)], INK, linewidth=0.5)
    style = {"fmt": "none", "ecolor": INK, "elinewidth": 1, "capsize": 2.5, "label": "mesh error"}
    axes.errorbar([*values[1:], values[-1]], range(1, rows + 1), xerr=[*errors[1:], errors[-1]], **style)
    for index, (source, seen) in enumerate(_measurements(comparison, load, name)):
        line = {"color": COLOURS[2 + index % 4], "linestyle": "--", "label": f"measured: {source}"}
        axes.axvline(display.convert(seen, quantity.measure), **line)
    axes.set_yticks(range(rows + 1), [*(step.label for step in found), FAMILY])
    shares = (f"{100 * step.change / abs(first.value):+.1f}%".replace("-0.0", "+0.0") for step in found[1:])
    texts = [display.number(first.value, quantity.measure), *shares, display.number(last.value, quantity.measure)]
    beside = axes.secondary_yaxis("right")
    beside.set_yticks(range(rows + 1), texts)
    beside.tick_params(length=0, labelsize=8.5)
    beside.spines["right"].set_visible(False)
    axes.set_xlim(min(0.0, values.min()), 1.04 * axes.dataLim.x1)
    axes.grid(False, axis="y")
    add_legend(axes)
    caption = f"{quantity.label}. Each step releases one assumption, and is given as a share of the first bar. {_ORDER}"
    group = f"What each assumption costs at {display.exact(load, STRESS)}"
    return Chart(f"ladder-{name}-at-{load:g}", caption, axes, group)


def waterfalls(comparison: Comparison, display: Display) -> Iterator[Chart]:
    """The head stress and the settlement, at the governing load and at the least."""
    for load in dict.fromkeys([comparison.governing_load, min(comparison.case.loads)]):
        for name in _SHOWN:
            if load is not None and (found := _steps(comparison, load, name)):
                yield _waterfall(comparison, load, name, found, display)


def costliest_assumption(comparison: Comparison, display: Display) -> Iterator[str]:
    """The release that moves the head stress or the settlement most, at the governing load."""
    load, costs = comparison.governing_load, []
    for name in _SHOWN:
        found = [] if load is None else _steps(comparison, load, name)
        size = abs(found[0].value) if found else 1.0
        costs += [(abs(step.change) / size, step.change_error / size, name, step) for step in found if step.assumption]
    if load is None or not costs:
        return
    share, error, name, step = max(costs, key=lambda cost: cost[0])
    start = _steps(comparison, load, name)[0].label
    rivals = [
        other.label for cost, spread, _, other in costs if other.label != step.label and cost + spread > share - error
    ]
    doubt = f" The mesh error is too large to rank it above the {rivals[0]} step for certain." if rivals else ""
    yield (
        f"The assumption that costs most at {display.exact(load, STRESS)} is that {step.assumption}: releasing it "
        f"(the {step.label} step) {'raises' if step.change > 0 else 'lowers'} the {VALUES[name].label.lower()} by "
        f"{percent(share)} of {start}'s (mesh error {percent(error)}).{doubt} {_ORDER}"
    )
