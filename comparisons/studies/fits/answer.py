"""A fit in plain words: what it found, how well it predicts, and why it may mislead."""

from collections.abc import Iterator

import numpy as np

from cases.schema.messages import some
from comparisons.drawing.display import Display, percent
from comparisons.report.words.answer import Statement
from comparisons.report.words.load_tests import at_equal_displacement
from comparisons.studies.fits.intervals import CONFIDENCE, Estimate
from comparisons.studies.fits.record import FitRecord, Residual, typical
from comparisons.studies.fits.search import MOST_STEPS

_PATTERN, _FEWEST_FOR_A_PATTERN, _VISIBLE = 0.5, 6, 0.001
"""Misfits follow a pattern if each is this much like the one before, in that many readings, and they are not tiny."""
NO_VALIDATION = (
    "The inputs were chosen to match these readings, so the match is no validation. They hold for this method and this "
    "pile. The intervals allow for scatter in the readings, and not for a wrong model or for ground that varies."
)


def estimate_text(estimate: Estimate, display: Display) -> str:
    """As in "pile.modulus = 31.20 GPa (29.9 to 32.5)"."""
    interval = f" ({display.number(estimate.interval, estimate.measure)})" if estimate.interval else ""
    return f"{estimate.label} = {display.text(estimate.value, estimate.measure)}{interval}"


def _of_the_inputs(fit: FitRecord, display: Display) -> Iterator[str]:
    tangles: list[list[str]] = []
    for each in fit.estimates:
        if each.on_bound:
            side, value = "lower" if each.value == each.bounds[0] else "upper", display.exact(each.value, each.measure)
            yield (
                f"{each.key} ends on its {side} bound of {value}{'x' * each.factor}, so the bound sets it and the "
                "readings do not. Widen the range if that is plausible. If not, another input or the model is wrong."
            )
        if each.tangled_with:
            tangles.append([other.key for other in fit.estimates if other.key in (each.key, *each.tangled_with)])
        elif each.loose and not each.on_bound:
            yield f"The readings fix {each.key} only loosely. Allow for that, or take it from other evidence."
        if each.starts and not any(each.bounds[0] <= start <= each.bounds[1] for start in each.starts):
            own, bounds = (display.text(values, each.measure) for values in (each.starts, each.bounds))
            yield f"{each.key}: the case's own {own} is outside the bounds of {bounds}. Check their unit."
        if len(each.starts) > 1:
            yield f"{each.key} had several values, and now has one. To scale them instead, give bounds like 0.5x:2x."
    for keys in dict.fromkeys(tuple(keys) for keys in tangles if not any(set(keys) < set(more) for more in tangles)):
        yield (
            f"{', '.join(keys[:-1])} and {keys[-1]} cannot be told apart: a change in one makes up for another. "
            "Take one from other evidence, or add readings of another kind."
        )


def _follow_a_pattern(residuals: list[Residual]) -> bool:
    """By the correlation of each misfit with the one before it."""
    misfits = np.array([each.misfit for each in residuals if each.misfit is not None])
    if len(misfits) < _FEWEST_FOR_A_PATTERN or np.abs(misfits).mean() < _VISIBLE:
        return False
    return bool(misfits[1:] @ misfits[:-1] > _PATTERN * (misfits @ misfits))


def _of_the_readings(fit: FitRecord) -> Iterator[str]:
    name, fitted = fit.method.name, [each for each in fit.residuals if not each.held_out]
    if not fit.minimum.converged:
        yield f"The search had not settled after {MOST_STEPS} steps. Narrow the bounds, or vary fewer inputs."
    if fit.minimum.strengthened:
        yield (
            "A weaker pile would fit better, but would fail under a load that the real one carried. So the fitted "
            "capacity is the test's largest load, and the movement near it is overstated."
        )
    if unreached := sum(each.after is None for each in fitted):
        yield (
            f"Even when fitted, {name} has no solution at {unreached} of the {len(fitted)} readings. Vary a strength "
            "too, or raise its upper bound."
        )
    if (misfit := typical([each.misfit for each in fitted]) or 0.0) > fit.case.tolerances.measured:
        yield f"The fit is poor: its misfit is still {percent(misfit)}. Vary other inputs, or try another law."
    for source, quantity in dict.fromkeys((each.source, each.quantity) for each in fitted):
        own = (each for each in fitted if (each.source, each.quantity) == (source, quantity))
        if sum(each.observed * (each.after or 0.0) for each in own) < 0:
            yield f"{source}: its {quantity} has the opposite sign to {name}'s. If that is a convention, reverse it."
    if _follow_a_pattern(fitted):
        yield "The misfits follow a pattern: the model's shape is not the readings', so the intervals are too narrow."
    if fit.estimates[0].interval is None:
        yield "There are no more readings than inputs, so no interval can be given. Add readings, or vary fewer inputs."
    if any(each.held_out and fit.case.observations[each.index].fitted for each in fit.series):
        yield "Some readings that are held out were seen by an earlier fit of other inputs, so they are no fair test."
    used = {(each.index, each.name) for each in fit.series}
    for index, observation in enumerate(fit.case.observations):
        if names := [each for each in (*observation.values, *observation.profiles) if (index, each) not in used]:
            yield (
                f"{observation.source}: the fit leaves out its {some(names)}. It takes what {name} gives of the "
                "observations that are for that method, and only measured ones where there are any."
            )


def warnings(fit: FitRecord, display: Display) -> list[str]:
    """Those of the fit, and then those of the case before and after it."""
    own = *_of_the_inputs(fit, display), *_of_the_readings(fit)
    before, of_method = fit.unfitted.warnings(), fit.method.warnings(fit.case)
    new = (f"After the fit, {warning}" for warning in fit.case.warnings() if warning not in before)
    return list(dict.fromkeys([*own, *fit.original.warnings(), *new, *(f"{fit.method.name}: {w}" for w in of_method)]))


def _change(residuals: list[Residual]) -> str:
    before, after = typical([each.misfit_before for each in residuals]), typical([each.misfit for each in residuals])
    count = f"{len(residuals)} reading{'s' * (len(residuals) > 1)}"
    now = "some have no prediction" if after is None else f"the root mean square misfit is {percent(after)}"
    return f"Over {count}, {now}. Before the fit {'some had none' if before is None else f'it was {percent(before)}'}."


def _held_out(fit: FitRecord, display: Display) -> Iterator[Statement]:
    """It is good only if it is within the tolerance at equal load too, as a check of the fitted case would ask."""
    for source in dict.fromkeys(each.source for each in fit.residuals if each.held_out):
        own = [each for each in fit.residuals if each.held_out and each.source == source]
        text, errors = f"{fit.method.name} predicts “{source}”. {_change(own)}", [np.inf]
        if unreached := sum(each.after is None for each in own):
            text += f" It has no solution at the loads of {unreached} of them."
        else:
            errors = [_error_at_equal_load(each) for each in own]
            text += f" At equal load, it is up to {percent(max(errors))} out."
        text += at_equal_displacement([each for each in fit.tracings[1].readings if each.source == source], display)
        yield Statement("Held out", text, "good" if max(errors) <= fit.case.tolerances.measured else "mixed")


def _error_at_equal_load(residual: Residual) -> float:
    """A profile's misfit, like that of a reading of zero, is already a share of the largest reading."""
    if residual.depth is None and residual.observed:
        return abs((residual.after or 0.0) / residual.observed - 1)
    return abs(float(np.sinh(residual.misfit or 0.0)))


def answer(fit: FitRecord, display: Display) -> list[Statement]:
    """What a reader should know before any table."""
    found = "; ".join(estimate_text(each, display) for each in fit.estimates)
    brackets = f" Brackets give the {CONFIDENCE:.0%} interval." * bool(fit.estimates[0].interval)
    return [
        Statement("Fitted", f"By {fit.method.name}: {found}.{brackets}"),
        Statement("Misfit", _change([each for each in fit.residuals if not each.held_out])),
        Statement("Not a validation", NO_VALIDATION, "mixed"),
        *_held_out(fit, display),
    ]


def summary(fit: FitRecord, display: Display) -> list[tuple[str, str]]:
    """The answer and then the warnings, each as (lead, text)."""
    points = [(statement.lead, statement.text) for statement in answer(fit, display)]
    return points + [("Warning", warning) for warning in warnings(fit, display)]
