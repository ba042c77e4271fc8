"""What each assumption costs: a waterfall from the formula to the continuum, and the same in a sentence."""

from collections.abc import Iterator

from cases.parts.loads import load_name, load_tag
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.checking.ladder import Step, climbs
from comparisons.checking.records import Check
from comparisons.drawing.charts import COLOURS, INK, PILE, Chart, add_legend, new_axes
from comparisons.drawing.display import Display, load_text, percent, quantity_of

ORDER_MATTERS = "The split between the assumptions depends on the order in which they are released."


def _load(comparison: ComparisonRecord, load: float, display: Display) -> str:
    """As in "146 kPa". A load with no unit needs its name, as in "load factor 1"."""
    measure = comparison.case.load_quantity.measure
    return (
        display.exact(load, measure)
        if measure.base and not load_name(load)
        else load_text(comparison.case, load, display)
    )


def _row_label(comparison: ComparisonRecord, method: str, key: str) -> str:
    return f"{comparison.method(method).label}\n({key})"


def _caveat(step: Step) -> str:
    return f" The {step.label} step also assumes again that {' and that '.join(step.restored)}." * bool(step.restored)


def _measurements(comparison: ComparisonRecord, load: float, name: str) -> Iterator[tuple[str, float]]:
    for observation in (each.loading for each in comparison.case.observations):
        readings = zip(observation.loads or comparison.case.loads, observation.values.get(name, ()), strict=False)
        if observation.kind == "measured":
            yield from ((observation.source, seen) for at, seen in readings if at == load)


def _waterfall(
    comparison: ComparisonRecord, load: float, name: str, found: list[Step], top: str, display: Display
) -> Chart:
    quantity, first, last = quantity_of(comparison.case, name), found[0], found[-1]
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
    axes.set_yticks(
        range(rows + 1),
        [*(_row_label(comparison, step.method, step.label) for step in found), _row_label(comparison, top, top)],
        fontsize=7.5,
    )
    shares = (f"{100 * step.change / abs(first.value):+.1f}%".replace("-0.0", "+0.0") for step in found[1:])
    texts = [display.number(first.value, quantity.measure), *shares, display.number(last.value, quantity.measure)]
    beside = axes.secondary_yaxis("right")
    beside.set_yticks(range(rows + 1), texts)
    beside.tick_params(length=0, labelsize=8.5)
    beside.spines["right"].set_visible(False)
    axes.set_xlim(1.04 * min(0.0, axes.dataLim.x0), 1.04 * max(0.0, axes.dataLim.x1))
    axes.grid(False, axis="y")
    add_legend(axes)
    caption = f"{quantity.label}.{_caveat(last)}"
    group = f"What each assumption costs at {_load(comparison, load, display)}"
    return Chart(f"ladder-{name}-at-{load_tag(load)}", caption, axes, group)


def waterfalls(comparison: ComparisonRecord, display: Display) -> Iterator[Chart]:
    """Each value that the ladder follows, at the governing load, where the formula is most unsafe, and at the least."""
    ladder, governing = comparison.problem.ladder(comparison.case), comparison.governing_load
    if ladder is None or governing is None:
        return
    rows = (row for row in comparison.answer if row.is_unsafe and row.formula == ladder.rungs[0].method)
    least = [] if load_name(governing) else [min(comparison.case.loads)]
    for load in dict.fromkeys([governing, *(row.worst.load for row in rows), *least]):
        for name, found in climbs(comparison, load).items():
            last = found[-1].method
            top = ladder.top if comparison.at(ladder.top, load) and last.startswith(f"{ladder.top}/") else last
            yield _waterfall(comparison, load, name, found, top, display)


def costliest_assumption(comparison: ComparisonRecord, display: Display, about: Check | None = None) -> Iterator[str]:
    """The release that most moves the value of a check at its load, or else any of the ladder's values."""
    load = about.load if about else comparison.governing_load
    if load is None or not (climbed := climbs(comparison, load, [about.quantity] if about else ())):
        return
    costs = [
        (abs(step.change / found[0].value), step.change_error / abs(found[0].value), name, step)
        for name, found in climbed.items()
        for step in found
        if step.assumption
    ]
    share, error, name, step = max(costs, key=lambda cost: cost[0])
    start, label = climbed[name][0].label, quantity_of(comparison.case, name).label.lower()
    upward = load < 0 and climbed[name][0].value < 0
    verb = f"{'raises' if (step.change > 0) != upward else 'lowers'}{' the size of' * upward}"
    rivals = [
        other.label for cost, spread, _, other in costs if other.label != step.label and cost + spread > share - error
    ]
    doubt = f" The mesh error is too large to rank it above the {rivals[0]} step for certain." if rivals else ""
    yield (
        f"The assumption that costs most at {_load(comparison, load, display)} is that {step.assumption}: releasing "
        f"it (the {step.label} step) {verb} the {label} by {percent(share)} of "
        f"{start}'s (mesh error {percent(error)}).{doubt}{_caveat(step)}"
    )
