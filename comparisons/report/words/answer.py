"""The answer in plain words: the result, whether it is verified, how far richer models differ, and why."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal

from cases.parts.case import Case
from cases.schema.messages import some
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.checking.records import Check, Kind, alike_failures
from comparisons.checking.verdicts import grouped, worst
from comparisons.drawing.display import Display, load_text, percent, quantity_of, tested_load_text, values_text
from comparisons.drawing.waterfall import costliest_assumption
from comparisons.problems import presentation_of
from comparisons.report.words.load_tests import at_equal_displacement


@dataclass(frozen=True)
class Statement:
    """A short lead and the sentences that back it. The few that the report opens with have a `brief` form."""

    lead: str
    text: str
    tone: Literal["good", "bad", "mixed", "plain"] = "plain"
    brief: str = ""


def _urgent(lead: str, text: str) -> Statement:
    return Statement(lead, text, "bad", text)


def _gap(comparison: ComparisonRecord, check: Check, against: str, display: Display) -> str:
    """As in "In settlement, shen2003 is up to 3.1% above fe-1d, at raft pressure 146 kPa"."""
    name = quantity_of(comparison.case, check.quantity).label.lower()
    where = (tested_load_text if check.kind == "observation" else load_text)(comparison.case, check.load, display)
    if check.difference is None:
        return f"Only one of {check.method} and {against} has a {name}, at {where}."
    error = f" (mesh error {percent(check.mesh_error)})" if (check.mesh_error or 0) >= 1e-4 else ""
    side = "above" if check.difference > 0 else "below"
    if check.load < 0 and max(check.value or 0.0, check.reference or 0.0) < 0:  # in uplift, "below" would read as less
        side = "smaller in size than" if check.difference > 0 else "larger in size than"
    return f"In {name}, {check.method} is up to {percent(check.size)} {side} {against}{error}, at {where}."


def _reasons(comparison: ComparisonRecord, kind: Kind) -> dict[tuple[str, str], str]:
    pairings = comparison.problem.pairings(comparison.case, list(comparison.results))
    return {(p.method, p.against): p.reason for p in pairings if p.kind == kind and p.reason}


def fitted_statements(case: Case) -> list[Statement]:
    """That a case is fitted, if it is."""
    if (fitted := case.fitted) is None and not any(observation.fitted for observation in case.observations):
        return []
    text = "Some inputs were adjusted to match readings."
    if fitted:
        sources = some([f"“{source}”" for source in fitted.sources])
        text = f"A fit adjusted {some(fitted.inputs)} to bring {fitted.method} near to {sources}."
    caution = (
        "Agreement with those readings is no validation, and the values may not suit another method, pile or load."
    )
    return [Statement("Fitted case", f"{text} {caution}", "mixed", caution)]


def _failures(comparison: ComparisonRecord, display: Display) -> Iterator[Statement]:
    where = partial(load_text, comparison.case, display=display)
    for methods, text in alike_failures(comparison.failures, where, display.prose):
        yield _urgent("No solution", f"{methods} at {text.rstrip('.')}.")


def _cautions(comparison: ComparisonRecord, display: Display) -> Iterator[Statement]:
    presentation = presentation_of(comparison.case)
    for lead, text in *presentation.cautions(comparison, display), *presentation.distrust(comparison, display):
        yield _urgent(lead, text)


def _result(comparison: ComparisonRecord, display: Display) -> Iterator[Statement]:
    case, load = comparison.case, comparison.governing_load
    for method in (*comparison.main_methods, *comparison.results) if load is not None else ():
        assert load is not None
        result = comparison.at(method, load)
        if result and (text := values_text(case, result.values, comparison.headline, display)):
            where = load_text(case, load, display)
            brief = f"{comparison.label(method)} gives {text}, at {where}."
            yield Statement("Result", f"At {where}, {method} gives {text}.", brief=brief)
            return


def _uncovered(comparison: ComparisonRecord, checks: Sequence[Check]) -> tuple[list[str], list[str]]:
    """What no verification reaches: headline values of the leading method, and then other formulas and loads."""
    case, (leader, results) = comparison.case, next(iter(comparison.results.items()))
    own = {check.quantity for check in checks if leader in (check.method, check.against)}
    given = (name for name in comparison.headline if name in results[0].values)
    values = [f"{leader}'s {quantity_of(case, name).label.lower()}" for name in given if name not in own]
    checked = {name for check in checks for name in (check.method, check.against)}
    formulas = (name for name in comparison.main_methods if comparison.method(name).refinement is None)
    rest = [name for name in formulas if name not in {leader, *checked}]
    if missed := len(set(case.loads) - {check.load for check in checks}):
        rest.append(f"{missed} of the {len(case.loads)} loads")
    return values, rest


def _verification(comparison: ComparisonRecord, display: Display) -> Iterator[Statement]:
    """Equilibrium is a method's check on itself, so it never counts as agreement between two."""
    checks = [check for check in comparison.checks if check.kind == "verification"]
    paired = [check for check in checks if check.quantity != "equilibrium"]
    if comparison.verified is None:
        text = "No formula was checked against finite elements of its own idealisation."
        yield Statement("Not verified", text, "mixed", text)
    elif comparison.verified:
        scopes, (values, rest) = _reasons(comparison, "verification"), _uncovered(comparison, paired)
        pairs = dict.fromkeys((check.method, check.against) for check in paired)
        listed = "; ".join(f"{pair[0]} against {pair[1]} {scopes.get(pair, '')}".strip() for pair in pairs)
        gap = max(check.size for check in paired)
        text = f"All {len(paired)} comparisons agree within {percent(gap)} ({listed}). "
        text += f"They do not cover {', '.join(values + rest)}. " if values or rest else ""
        text += "That shows the sums are right, not that the inputs are right or that the model suits the site."
        brief = f"Finite elements with the same assumptions agree within {percent(max(gap, 1e-4))}"
        brief += f", but do not cover {', '.join(values)}." if values else ". That checks the sums only."
        yield Statement("Verified in part" if values else "Verified", text, "mixed" if values else "good", brief)
    else:
        check, failed = worst(checks), sum(check.verdict == "fail" for check in checks)
        text = f"{failed} of {len(checks)} checks fail. {_gap(comparison, check, check.against, display)}"
        yield _urgent("Verification failed", f"{text} Do not use these numbers.")


def _further_from_measurements(comparison: ComparisonRecord, method: str, against: str) -> bool:
    measured = {each.label for each in comparison.case.observations if each.kind == "measured"}
    own, other = (
        [check.size for check in comparison.checks if check.method == name and check.against in measured]
        for name in (method, against)
    )
    return len(own) == len(other) and sum(other) > sum(own)


def _model_brief(comparison: ComparisonRecord, check: Check, display: Display) -> str:
    """The richer model's own figure, where the gap is widest."""
    quantity, where = quantity_of(comparison.case, check.quantity), load_text(comparison.case, check.load, display)
    own, richer = (display.text(side, quantity.measure) for side in (check.value, check.reference))
    gap = "" if check.difference is None else f" ({percent(check.difference, signed=True)})"
    text = f"{comparison.label(check.against)} gives {quantity.label.lower()} {richer}"
    return f"{text} against {check.method}'s {own}{gap}, at {where}."


def _models(comparison: ComparisonRecord, display: Display) -> Iterator[Statement]:
    """For each pair, the worst verdict, told on a headline value if one has that verdict.

    The pair at the two ends of the ladder is followed by the costliest assumption, in the same value at the same load.
    The report opens with the worst of the leading method against the richest models, unless it already distrusts it.
    """
    reasons, ladder = _reasons(comparison, "model"), comparison.problem.ladder(comparison.case)
    ends, told = {(ladder.rungs[0].method, top) for top in ladder.tops} if ladder else set(), {}
    for pair, checks in grouped(comparison.checks, "model").items():
        verdict = worst(checks).verdict
        told[pair] = worst([c for c in checks if c.quantity in comparison.headline and c.verdict == verdict] or checks)
    led = [pair for pair in told if pair[0] == next(iter(comparison.results))]
    on_headline = [pair for pair in led if told[pair].quantity in comparison.headline]
    richest = [told[pair] for pair in [pair for pair in led if pair in ends] or on_headline[-1:] or led[-1:]]
    distrusted = any(presentation_of(comparison.case).distrust(comparison, display))
    for pair, check in told.items():
        verdict, bias = check.verdict, comparison.method(check.against).bias(comparison.case) * (pair in led)
        text, limit = _gap(comparison, check, check.against, display), f"{100 * check.tolerance:g}%"
        if verdict != "within" and pair in reasons:
            text += f" They differ because {reasons[pair]}."
        lead = f"Too near {limit} to call" if verdict == "undecided" else f"{verdict.title()} {limit} of a richer model"
        opens = richest and check is worst(richest) and not distrusted
        brief = f"{_model_brief(comparison, check, display)} {bias}".strip() if opens else ""
        if bias and _further_from_measurements(comparison, *pair):
            text += f" {check.against} is further from the measurements than {check.method} is."
        yield Statement(lead, f"{text} {bias}".strip(), "good" if verdict == "within" else "mixed", brief)
        if pair in ends:
            yield from (Statement("Finding", cost) for cost in costliest_assumption(comparison, display, check))
    if not ends & set(told):
        yield from (Statement("Finding", cost) for cost in costliest_assumption(comparison, display))


def _against_readings(comparison: ComparisonRecord, checks: Sequence[Check], source: str, display: Display) -> str:
    """One method against one source. Readings that it cannot reach come first."""
    case, method = comparison.case, checks[0].method
    beyond = sorted({check.load for check in checks if comparison.at(method, check.load) is None})
    reached = [check for check in checks if check.load not in beyond]
    if not beyond:
        return _gap(comparison, worst(checks), source, display)
    count, span = len({check.load for check in checks}), tested_load_text(case, beyond[0], display, beyond[-1])
    text = f"{method} has no solution at {len(beyond)} of the {count} loads that {source} reached: {span}."
    return f"{text} {_gap(comparison, worst(reached), 'the rest', display)}" if reached else text


def _observations(comparison: ComparisonRecord, display: Display) -> Iterator[Statement]:
    """Each source against the first method that it applies to. The report opens with the worst of the measured ones."""
    kinds, told = {o.label: o.kind for o in comparison.case.observations}, dict[Any, list[Check]]()
    fitted = {o.label for o in comparison.case.observations if o.fitted}
    for (method, source), checks in grouped(comparison.checks, "observation").items():
        told.setdefault((source, method if kinds.get(source) == "published" else None), checks)
    measured = [worst(checks) for (source, _), checks in told.items() if kinds.get(source) == "measured"]
    for (source, _), checks in told.items():
        check = worst(checks)
        good = check.verdict == "within"
        lead = f"{check.verdict.title()} {100 * check.tolerance:g}% of the observation"
        if kinds.get(source) == "published":
            lead = "Published values reproduced" if good else "Published values not reproduced"
        readings = [each for each in comparison.readings if (each.method, each.source) == (check.method, source)]
        text = _against_readings(comparison, checks, f"“{source}”", display) + at_equal_displacement(readings, display)
        opens = measured and check is worst(measured)
        brief = _against_readings(comparison, checks, "the measurement", display) if opens else ""
        if source in fitted:
            yield Statement("Fitted to the observation", text, brief=brief)
        else:
            yield Statement(lead, text, "good" if good else "mixed", brief)


def answer(comparison: ComparisonRecord, display: Display) -> list[Statement]:
    """What a reader should know before any table."""
    statements = [_urgent("Corrected since", text) for text in comparison.outdated]
    statements += fitted_statements(comparison.case)
    for part in _failures, _cautions, _result, _verification, _models, _observations:
        statements += part(comparison, display)
    findings = presentation_of(comparison.case).findings(comparison, display)
    statements += [Statement("Finding", text) for text in findings]
    return statements + [Statement("Assumed", display.prose(text)) for text in comparison.estimates()]
