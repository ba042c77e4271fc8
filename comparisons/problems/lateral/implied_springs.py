"""The springs that the continuum implies beside those of the case, and whether the two describe one soil."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from cases.arrays import Array
from cases.lateral.case import LateralPile
from cases.schema.measures import LENGTH, STRESS, Quantity
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.drawing.charts import COLOURS, INK, Chart, add_legend, log_scale, new_axes
from comparisons.drawing.display import Display, figures
from comparisons.problems.lateral.checks import NEGLIGIBLE, beam_of
from comparisons.problems.lateral.methods import CONTINUUM, LONE

SAME_SOIL = 2.5
"""Springs in common use for one modulus span 0.8 to 2 times it. A larger factor than that span is another soil."""
_TELLING = 0.1
"""p/y is drawn where y is above this share of its peak. A layer is judged if it does this share of the work."""


class Implied(NamedTuple):
    """For each segment of the lone pile: y against the ground without it, and the reactions at that y."""

    depth: Array
    lengths: Array
    y: Array
    continuum: Array
    springs: Array


def implied(comparison: ComparisonRecord) -> Implied | None:
    """At the governing load. None if the lone pile was not solved, or rides with the ground."""
    case, load = comparison.case, comparison.governing_load
    assert isinstance(case, LateralPile)
    names = [LONE, *[CONTINUUM] * (not case.has_neighbours)] if load is not None else []
    if (result := next(filter(None, (comparison.at(name, load or 0.0) for name in names)), None)) is None:
        return None
    top, bottom, _, y, p, _ = map(np.asarray, result.tables["segments"].values())
    if np.abs(y).max() <= NEGLIGIBLE * result.values["max_displacement"] or not p.any():
        return None
    return Implied((top + bottom) / 2, bottom - top, y, p, beam_of(case).springs((top + bottom) / 2).respond(y)[0])


def stiffness_ratios(case: LateralPile, springs: Implied) -> dict[str, float]:
    """∫ p y dz of the case's springs over the continuum's: along the pile, and in each thick layer that matters.

    A thin layer has no springs of its own in a continuum, since its neighbours carry it along.
    """
    works = np.array([springs.springs, springs.continuum]) * springs.y * springs.lengths
    beam = beam_of(case)
    layer = np.array([beam.parts[index].index for index in beam.interval(springs.depth)])
    ratios = {"along the pile": works[0].sum() / works[1].sum()} if works[1].sum() > 0 else {}
    for index in np.unique(layer).tolist() if np.ptp(layer) else ():
        own, is_thick = (
            works[:, layer == index].sum(axis=1),
            springs.lengths[layer == index].sum() >= 2 * case.pile.diameter,
        )
        if is_thick and own.min() > 0 and (own / works.sum(axis=1)).max() >= _TELLING:
            ratios[f"in {case.layers[index].name or f'layers[{index}]'}"] = own[0] / own[1]
    return ratios


def verdict(comparison: ComparisonRecord) -> tuple[bool, str] | None:
    """Whether the springs and the moduli describe one soil, and that in words."""
    case, springs = comparison.case, implied(comparison)
    assert isinstance(case, LateralPile)
    if springs is None or not (ratios := stiffness_ratios(case, springs)):
        return None
    where = max(ratios, key=lambda key: max(ratios[key], 1 / max(ratios[key], 1e-30)))
    ratio = f"{figures(ratios[where], 2)} times as stiff as those that the moduli imply"
    if 1 / SAME_SOIL <= ratios[where] <= SAME_SOIL:
        return True, f"The springs suit the moduli. At worst, {where}, they are {ratio}."
    return False, (
        f"The springs and the moduli describe different soils: {where}, the springs are {ratio}. Much of the gap to "
        "the continuum then comes from the inputs and not from the method. Check the layers' modulus and lateral law."
    )


def springs_chart(comparison: ComparisonRecord, display: Display) -> Iterator[Chart]:
    """Both as secants at the continuum's own y, so that yield and curvature count on both sides."""
    case, springs = comparison.case, implied(comparison)
    assert isinstance(case, LateralPile)
    if springs is None:
        return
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
        (of_continuum, {"color": COLOURS[2], "linestyle": "none", "marker": "o", "ms": 3, "label": "the continuum's"}),
        (np.array(moduli), {"color": INK, "linestyle": ":", "linewidth": 1.1, "label": "Young's modulus"}),
    ):
        axes.plot(display.convert(np.where(values > 0, values, np.nan), STRESS), depth, **style)
    log_scale(axes.xaxis)
    middle = display.convert(np.percentile([*moduli, *own[own > 0]], [10, 90]), STRESS)
    axes.set_xlim(middle[0] / 5, middle[1] * 5)
    add_legend(axes)
    caption = (
        "The springs that the continuum implies for the pile alone, beside the case's at the same displacement. They "
        "are left out where the pile hardly moves against the ground, and they peak at its ends."
    )
    yield Chart("implied-springs", caption, axes, "Springs")
