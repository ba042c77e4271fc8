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
from comparisons.drawing.display import Display, figures, layer_name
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
    """Where the case's springs are furthest outside the continuum's range, and their stiffness over its nearer end."""

    ratio: float
    where: str
    implied: Implied

    @property
    def factor(self) -> float:
        return max(self.ratio, 1 / max(self.ratio, 1e-30))

    def __str__(self) -> str:
        ratio = f"{figures(self.ratio, 2)} times as stiff as the {'softest' if self.ratio < 1 else 'stiffest'}"
        found = f"{self.where} at load factor {self.implied.load:g}, they are {ratio} that the moduli imply"
        if self.factor > SAME_SOIL:
            return (
                f"The springs and the moduli describe different soils: {found}. Much of the gap to the continuum may "
                "come from the inputs and not from the method. Check the layers' modulus and lateral law."
            )
        worst = f" At worst, {found}." * (self.factor > 1.05)
        return f"Where the pile works the soil, the springs suit the moduli.{worst}"


def _implied(case: LateralPile, result: Result) -> Implied | None:
    """None if the pile rides with the ground."""
    top, bottom, _, y, p, _, of_shift = map(np.asarray, result.tables["segments"].values())
    if np.abs(y).max() <= NEGLIGIBLE * result.values["max_displacement"] or not p.any():
        return None
    depth = (top + bottom) / 2
    return Implied(result.load, depth, bottom - top, y, p, beam_of(case).springs(depth).respond(y)[0], of_shift)


def _matches(case: LateralPile, implied: Implied) -> Iterator[Match]:
    """∫ p y dz of the case's springs against the continuum's: along the pile, and in each thick layer that matters.

    A continuum is stiffer the more sharply the pile bends in it. So its springs span a range, from those of a rigid
    shift to those under this load. A thin layer has none of its own, since its neighbours carry it along.
    """
    beam, limit = beam_of(case), beam_of(case).springs(implied.depth).limit
    shifted = (implied.shift_stiffness * implied.y).clip(-limit, limit)
    works = np.array([implied.springs, implied.continuum, shifted]) * implied.y * implied.lengths
    layer = np.array([beam.parts[index].index for index in beam.interval(implied.depth)])
    places = {"along the pile": layer >= 0}
    for index in np.unique(layer).tolist() if np.ptp(layer) else ():
        if implied.lengths[layer == index].sum() >= 2 * case.pile.diameter:
            places[f"in {layer_name(case, index)}"] = layer == index
    for where, within in places.items():
        own, *continuum = sums = works[:, within].sum(axis=1)
        if sums.min() > 0 and (sums >= _TELLING * works.sum(axis=1)).any():
            yield Match(float(own / np.clip(own, min(continuum), max(continuum))), where, implied)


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
