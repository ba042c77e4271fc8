"""The answer in plain words: the result, whether it is verified, how far richer models differ, and why."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from comparisons.comparison import Comparison
from comparisons.display import Display, percent
from comparisons.records import Check
from comparisons.report.tables import grouped, load_text, quantity_of, worst


@dataclass(frozen=True)
class Statement:
    """A short lead and the sentences that back it."""

    lead: str
    text: str
    tone: Literal["good", "bad", "mixed", "plain"] = "plain"


def _gap(comparison: Comparison, check: Check, display: Display) -> str:
    """As in "3.1% above it in settlement, at raft pressure 146 kPa"."""
    name, where = (
        quantity_of(comparison.case, check.quantity).label.lower(),
        load_text(comparison.case, check.load, display),
    )
    if check.difference is None:
        return f"at odds with it on whether there is a {name}, at {where}"
    error = f" (mesh error {percent(check.mesh_error)})" if (check.mesh_error or 0) >= 1e-4 else ""
    return f"{percent(check.size)} {'above' if check.difference > 0 else 'below'} it{error} in {name}, at {where}"


def _failures(comparison: Comparison, display: Display) -> Iterator[Statement]:
    first = {failure.method: failure for failure in reversed(comparison.failures)}
    for failure in reversed(first.values()):
        more = sum(other.method == failure.method for other in comparison.failures) - 1
        where = load_text(comparison.case, failure.load, display) + (f" and {more} more" if more else "")
        yield Statement(
            "No solution", f"{failure.method} at {where}: {display.prose(failure.message).rstrip('.')}.", "bad"
        )


def _result(comparison: Comparison, display: Display) -> Iterator[Statement]:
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


def _verification(comparison: Comparison, display: Display) -> Iterator[Statement]:
    checks = [check for check in comparison.checks if check.kind == "verification"]
    if comparison.verified is None:
        yield Statement(
            "Not verified", "No formula was checked against finite elements of its own idealisation.", "mixed"
        )
    elif comparison.verified:
        largest = max(check.size for check in checks)
        pairs = dict.fromkeys(f"{c.method} against {c.against}" for c in checks if c.quantity != "equilibrium")
        text = f"All {len(checks)} verification checks pass ({'; '.join(pairs)}), and the largest difference is "
        yield Statement(
            "Verified",
            f"{text}{percent(largest)}. That shows the sums are right, not that the model suits the site.",
            "good",
        )
    else:
        check, failed = worst(checks), sum(check.verdict == "fail" for check in checks)
        text = f"{failed} of {len(checks)} checks fail. Held against {check.against}, {check.method} is "
        yield Statement(
            "Verification failed", f"{text}{_gap(comparison, check, display)}. Do not use these numbers.", "bad"
        )


def _models(comparison: Comparison, display: Display) -> Iterator[Statement]:
    pairings = comparison.problem.pairings(comparison.case, list(comparison.results))
    reasons = {(pairing.method, pairing.against): pairing.reason for pairing in pairings if pairing.kind == "model"}
    for (method, against), checks in grouped(comparison.checks, "model").items():
        check = worst(
            [c for c in checks if c.quantity in comparison.problem.headline and c.verdict == worst(checks).verdict]
            or checks
        )
        text = f"Held against {against}, {method} is at worst {_gap(comparison, check, display)}."
        if check.verdict != "within" and (reason := reasons.get((method, against))):
            text += f" They differ because {reason}."
        limit = f"{100 * check.tolerance:g}%"
        lead = (
            f"Too close to {limit} to call"
            if check.verdict == "undecided"
            else f"{check.verdict.title()} {limit} of the richer model"
        )
        yield Statement(lead, text, "good" if check.verdict == "within" else "mixed")


def _observations(comparison: Comparison, display: Display) -> Iterator[Statement]:
    published = {o.source for o in comparison.case.observations if o.kind == "published"}
    told = set()
    for (method, source), checks in grouped(comparison.checks, "observation").items():
        if source in told and source not in published:
            continue
        told.add(source)
        check = worst(checks)
        good = check.verdict == "within"
        lead = f"{check.verdict.title()} {100 * check.tolerance:g}% of the observation"
        if source in published:
            lead = "Published values reproduced" if good else "Published values not reproduced"
        text = f"Held against “{source}”, {method} is at worst {_gap(comparison, check, display)}."
        yield Statement(lead, text, "good" if good else "mixed")


def answer(comparison: Comparison, display: Display) -> list[Statement]:
    """What a reader should know before any table."""
    parts = _failures, _result, _verification, _models, _observations
    statements = [statement for part in parts for statement in part(comparison, display)]
    statements += [Statement("Finding", text) for text in comparison.problem.findings(comparison, display)]
    return statements + [Statement("Assumed", display.prose(text)) for text in comparison.case.estimates()]
