"""The springs that the continuum implies beside those of the case, and whether the two describe one soil."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from cases.arrays import Array
from cases.lateral.case import LateralPile
from cases.schema.measures import LENGTH, STRESS, Quantity
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.checking.records import Result
from comparisons.drawing.charts import COLOURS, INK, Chart, add_legend, log_scale, new_axes
from comparisons.drawing.display import Display, figures
from comparisons.problems.lateral.checks import NEGLIGIBLE, beam_of
from comparisons.problems.lateral.methods import CONTINUUM, LONE

SAME_SOIL = 2.5
"""Springs in common use for one modulus span 0.8 to 2 times it. A larger factor than that span is another soil."""
_TELLING = 0.1
"""p/y is drawn where y is above this share of its peak. A layer is judged if it does this share of the work."""


class Implied(NamedTuple):
    """For each segment of the lone pile at one load: y against the ground without it, and the reactions at that y."""

    load: float
    depth: Array
    lengths: Array
    y: Array
    continuum: Array
    springs: Array
    shift_stiffness: Array


class Match(NamedTuple):
    """Where the case's springs are furthest from the continuum's, and how many times as stiff they are there."""

    ratio: float
    where: str
    implied: Implied

    @property
    def factor(self) -> float:
        return max(self.ratio, 1 / max(self.ratio, 1e-30))

    def __str__(self) -> str:
        ratio = f"{figures(self.ratio, 2)} times as stiff as those that the moduli imply"
        found = f"at load factor {self.implied.load:g} they are {ratio} {self.where}"
        if self.factor <= SAME_SOIL:
            return f"Where the pile works the soil, the springs suit the moduli. At worst, {found}."
        return (
            f"The springs and the moduli describe different soils: {found}. Much of the gap to the continuum may come "
            "from the inputs and not from the method. Check the layers' modulus and lateral law."
        )


def _implied(case: LateralPile, result: Result) -> Implied | None:
    """None if the pile rides with the ground."""
    top, bottom, _, y, p, _, of_shift = map(np.asarray, result.tables["segments"].values())
    if np.abs(y).max() <= NEGLIGIBLE * result.values["max_displacement"] or not p.any():
        return None
    depth = (top + bottom) / 2
    return Implied(result.load, depth, bottom - top, y, p, beam_of(case).springs(depth).respond(y)[0], of_shift)


def _matches(case: LateralPile, implied: Implied) -> Iterator[Match]:
    """∫ p y dz of the case's springs over the continuum's: along the pile, and in each thick layer that matters.

    A thin layer has no springs of its own in a continuum, since its neighbours carry it along.
    """
    works, beam = np.array([implied.springs, implied.continuum]) * implied.y * implied.lengths, beam_of(case)
    if (totals := works.sum(axis=1)).min() <= 0:
        return
    yield Match(totals[0] / totals[1], "along the pile", implied)
    layer = np.array([beam.parts[index].index for index in beam.interval(implied.depth)])
    for index in np.unique(layer).tolist() if np.ptp(layer) else ():
        own, thickness = works[:, layer == index].sum(axis=1), implied.lengths[layer == index].sum()
        if thickness >= 2 * case.pile.diameter and own.min() > 0 and (own / totals).max() >= _TELLING:
            yield Match(own[0] / own[1], f"in {case.layers[index].name or f'layers[{index}]'}", implied)


def worst_match(comparison: ComparisonRecord) -> Match | None:
    """Over the case's loads, since at a high one both sides may be at the same limit. None without the lone pile."""
    case = comparison.case
    assert isinstance(case, LateralPile)
    results = comparison.results.get(LONE if case.has_neighbours or LONE in comparison.results else CONTINUUM, ())
    solved = filter(None, (_implied(case, result) for result in results if result.load in case.loads))
    return max((match for each in solved for match in _matches(case, each)), key=lambda m: m.factor, default=None)


def springs_chart(comparison: ComparisonRecord, display: Display) -> Iterator[Chart]:
    """Both as secants at the continuum's own y, so that yield and curvature count on both sides."""
    case, match = comparison.case, worst_match(comparison)
    assert isinstance(case, LateralPile)
    if match is None:
        return
    springs = match.implied
    labels = Quantity("Spring stiffness p/y", STRESS), Quantity("Depth", LENGTH)
    axes, depth = new_axes(*map(display.label, labels), downward=True), display.convert(springs.depth, LENGTH)
    beam, telling = beam_of(case), np.abs(springs.y) > _TELLING * np.abs(springs.y).max()
    moduli = [beam.parts[index].layer.youngs_modulus for index in beam.interval(springs.depth)]
    own, of_continuum = (
        beam.springs(springs.depth).secant(springs.y),
        springs.continuum / np.where(telling, springs.y, np.inf),
    )
    for values, style in (
        (own, {"color": COLOURS[0], "linewidth": 1.6, "label": "the case's springs"}),
        (
            of_continuum,
            {"color": COLOURS[2], "linestyle": "none", "marker": "o", "ms": 3, "label": "continuum, under load"},
        ),
        (springs.shift_stiffness, {"color": COLOURS[2], "linewidth": 1.0, "label": "continuum, rigid shift"}),
        (np.array(moduli), {"color": INK, "linestyle": ":", "linewidth": 1.1, "label": "Young's modulus"}),
    ):
        axes.plot(display.convert(np.where(values > 0, values, np.nan), STRESS), depth, **style)
    log_scale(axes.xaxis)
    middle = display.convert(np.percentile([*moduli, *own[own > 0]], [10, 90]), STRESS)
    axes.set_xlim(middle[0] / 5, middle[1] * 5)
    add_legend(axes)
    caption = (
        "The springs that the continuum implies for the pile alone, beside the case's at the same y. Dots are at load "
        f"factor {springs.load:g}, where the pile moves against the ground. The thin line is for a small, rigid shift."
    )
    yield Chart("implied-springs", caption, axes, "Springs")
