"""The answer in plain words: the result, whether it is verified, how far richer models differ, and why."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.checking.records import Check, Kind
from comparisons.checking.verdicts import grouped, worst
from comparisons.drawing.display import Display, load_text, percent, quantity_of
from comparisons.drawing.waterfall import costliest_assumption
from comparisons.problems import presentation_of


@dataclass(frozen=True)
class Statement:
    """A short lead and the sentences that back it."""

    lead: str
    text: str
    tone: Literal["good", "bad", "mixed", "plain"] = "plain"


def _gap(comparison: ComparisonRecord, check: Check, against: str, display: Display) -> str:
    """As in "In settlement, shen2003 is up to 3.1% above fe-1d, at raft pressure 146 kPa"."""
    name = quantity_of(comparison.case, check.quantity).label.lower()
    where = load_text(comparison.case, check.load, display)
    if check.difference is None:
        return f"Only one of {check.method} and {against} has a {name}, at {where}."
    error = f" (mesh error {percent(check.mesh_error)})" if (check.mesh_error or 0) >= 1e-4 else ""
    side = "above" if check.difference > 0 else "below"
    return f"In {name}, {check.method} is up to {percent(check.size)} {side} {against}{error}, at {where}."


def _reasons(comparison: ComparisonRecord, kind: Kind) -> dict[tuple[str, str], str]:
    pairings = comparison.problem.pairings(comparison.case, list(comparison.results))
    return {(p.method, p.against): p.reason for p in pairings if p.kind == kind and p.reason}


def _failures(comparison: ComparisonRecord, display: Display) -> Iterator[Statement]:
    """Each method's first failure. Methods that fail alike share a statement."""
    alike = defaultdict(list)
    for method in dict.fromkeys(failure.method for failure in comparison.failures):
        first, *more = (failure for failure in comparison.failures if failure.method == method)
        where = load_text(comparison.case, first.load, display) + (f" and {len(more)} more" if more else "")
        alike[f"at {where}: {display.prose(first.message).rstrip('.')}."].append(method)
    for text, methods in alike.items():
        yield Statement("No solution", f"{', '.join(methods)} {text}", "bad")


def _result(comparison: ComparisonRecord, display: Display) -> Iterator[Statement]:
    case, load = comparison.case, comparison.governing_load
    for method in comparison.results if load is not None else ():
        assert load is not None
        result = comparison.at(method, load)
        names = [name for name in comparison.problem.headline if result and name in result.values]
        if result and names:
            quantities = {name: quantity_of(case, name) for name in names}
            parts = (f"{q.label.lower()} {display.text(result.values[n], q.measure)}" for n, q in quantities.items())
            yield Statement("Result", f"At {load_text(case, load, display)}, {method} gives {', '.join(parts)}.")
            return


def _verification(comparison: ComparisonRecord, display: Display) -> Iterator[Statement]:
    checks = [check for check in comparison.checks if check.kind == "verification"]
    if comparison.verified is None:
        text = "No formula was checked against finite elements of its own idealisation."
        yield Statement("Not verified", text, "mixed")
    elif comparison.verified:
        scopes = _reasons(comparison, "verification")
        pairs = dict.fromkeys((check.method, check.against) for check in checks if check.quantity != "equilibrium")
        listed = "; ".join(f"{pair[0]} against {pair[1]} {scopes.get(pair, '')}".strip() for pair in pairs)
        text = (
            f"All {len(checks)} checks pass ({listed}), with differences up to {percent(max(c.size for c in checks))}. "
            "That shows the sums are right, not that the model suits the site."
        )
        yield Statement("Verified", text, "good")
    else:
        check, failed = worst(checks), sum(check.verdict == "fail" for check in checks)
        text = f"{failed} of {len(checks)} checks fail. {_gap(comparison, check, check.against, display)}"
        yield Statement("Verification failed", f"{text} Do not use these numbers.", "bad")


def _models(comparison: ComparisonRecord, display: Display) -> Iterator[Statement]:
    """For each pair, the worst verdict, told on a headline value if one has that verdict."""
    reasons = _reasons(comparison, "model")
    for pair, checks in grouped(comparison.checks, "model").items():
        verdict = worst(checks).verdict
        check = worst(
            [c for c in checks if c.quantity in comparison.problem.headline and c.verdict == verdict] or checks
        )
        text, limit = _gap(comparison, check, check.against, display), f"{100 * check.tolerance:g}%"
        if verdict != "within" and pair in reasons:
            text += f" They differ because {reasons[pair]}."
        lead = f"Too near {limit} to call" if verdict == "undecided" else f"{verdict.title()} {limit} of a richer model"
        yield Statement(lead, text, "good" if verdict == "within" else "mixed")


def _observations(comparison: ComparisonRecord, display: Display) -> Iterator[Statement]:
    published = {o.source for o in comparison.case.observations if o.kind == "published"}
    told = set()
    for (_, source), checks in grouped(comparison.checks, "observation").items():
        if source in told and source not in published:
            continue
        told.add(source)
        check = worst(checks)
        good = check.verdict == "within"
        lead = f"{check.verdict.title()} {100 * check.tolerance:g}% of the observation"
        if source in published:
            lead = "Published values reproduced" if good else "Published values not reproduced"
        yield Statement(lead, _gap(comparison, check, f"“{source}”", display), "good" if good else "mixed")


def answer(comparison: ComparisonRecord, display: Display) -> list[Statement]:
    """What a reader should know before any table."""
    parts = _failures, _result, _verification, _models, _observations
    statements = [statement for part in parts for statement in part(comparison, display)]
    for findings in costliest_assumption, presentation_of(comparison.case).findings:
        statements += [Statement("Finding", text) for text in findings(comparison, display)]
    return statements + [Statement("Assumed", display.prose(text)) for text in comparison.case.estimates()]
