"""Recompute an output folder from its own inputs, and list what differs, with each correction that explains it."""

import json
import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from cases.errors import InputError, PilecheckError
from cases.files import example
from comparisons.checking.schedule import Progress
from comparisons.comparison import Comparison, compare
from comparisons.papers.reproduction import PAPERS, Reproduction
from comparisons.problems import problem_of
from comparisons.recomputing.numbers import (
    Document,
    answer_moved,
    checks_moved,
    curves_moved,
    failures_moved,
    moved,
    results_moved,
    unjudged,
)
from comparisons.releases import FIRST_VERSION, MISREADINGS, UNREACHED, VERSION, Correction, corrections_since
from comparisons.report.disk.folder import INTERRUPTED, digest, edited_files, inside, missing_files, was_interrupted
from comparisons.report.exports.abridged import is_always_kept, without_readings
from comparisons.report.exports.document import as_json, document
from comparisons.report.exports.provenance import FITTED_FILE
from comparisons.report.exports.stored import damage_as_error, read_document, release_of, stored_case
from comparisons.studies.fits.report import document as fit_document
from comparisons.studies.fits.runner import fit

TOLERANCE = 1e-6
_EDITED = "was edited after it was written"


@dataclass(frozen=True)
class Difference:
    """One thing in a folder that does not stand, and the later corrections to the methods that it comes from."""

    text: str
    corrections: Sequence[Correction] = ()

    def __str__(self) -> str:
        return self.text + "".join(f" (corrected in {each.release}: {each.summary})" for each in self.corrections)


def _changed_inputs(folder: Path, stored: Document) -> Iterator[Difference]:
    for name, expected in stored["provenance"]["inputs"].items():
        path = inside(folder, name)
        if not path.is_file() or digest(path.read_bytes()) != expected:
            yield Difference(f"input {name}: {'was changed' if path.is_file() else 'is missing'}")


def _moved_numbers(stored: Document, comparison: Comparison, tolerance: float) -> Iterator[Difference]:
    kept = without_readings(comparison) if stored.get("abridged") else comparison
    fresh = document(replace(kept, checks=comparison.checks, stored_tracing=(kept.curves, kept.readings)), {})
    due = [check for check in comparison.checks if not stored.get("abridged") or is_always_kept(comparison.case, check)]
    corrections = corrections_since(release_of(stored), comparison.case)
    behind = {name: comparison.method(name).name for name in comparison.results}  # a family stands for one variant
    yield from map(
        Difference,
        moved("", {key: stored[key] for key in ("problem", "title", "fitted") if key in stored}, fresh, tolerance),
    )
    repeats = {name: max(tolerance, comparison.method(name).repeats_to) for name in comparison.results}
    for allowed in sorted({tolerance, *repeats.values()}):
        for methods, line in (
            *results_moved(stored, fresh, comparison, allowed),
            *answer_moved(stored, fresh, allowed),
            *curves_moved(stored, fresh, allowed),
            *failures_moved(stored, fresh, allowed),
            *checks_moved(stored, fresh, allowed, due if release_of(stored) == VERSION else ()),
        ):
            if allowed == max((repeats.get(name, tolerance) for name in methods), default=tolerance):
                yield Difference(line, [c for c in corrections if any(c.moves(behind.get(m, m)) for m in methods)])
    if release_of(stored) == FIRST_VERSION:
        yield from (Difference(line, [UNREACHED]) for line in unjudged(stored, comparison))


def _recompute_case(
    folder: Path, stored: Document, tolerance: float, progress: Progress
) -> tuple[list[Difference], Comparison | None]:
    found = list(_changed_inputs(folder, stored))
    try:
        case, refusals = stored_case(folder, stored)
    except InputError as error:
        return found + [Difference(f"the stored case cannot be read: {problem}") for problem in error.problems], None
    if refusals:
        why = [each for each in corrections_since(release_of(stored), case) if each in MISREADINGS]
        return [*found, Difference(f"the stored case is now refused: {refusals[0]}", why)], None
    problem, ran = problem_of(case), [*stored["results"], *(failure["method"] for failure in stored["failures"])]
    unknown = (name for name in ran if name not in problem.names)
    found += [Difference(f"{name}: is a user's method; give its file with --plugin") for name in unknown]
    comparison = compare(case, [m.name for m in problem.methods if m.name in ran and not m.unsuited(case)], progress)
    return [*found, *_moved_numbers(stored, comparison, tolerance)], comparison


def _hidden_edits(folder: Path, name: str, comparison: Comparison | None, tolerance: float) -> list[Difference]:
    """Where a method is allowed more than the tolerance, a small edit to its numbers shows in the file's hash alone."""
    is_loose = comparison is not None and any(method.repeats_to > tolerance for method in comparison.tried)
    return [Difference(f"{name}: {_EDITED}")] * (is_loose and name in edited_files(folder))


def _moved_claims(stored: Document, reproduction: Reproduction, tolerance: float) -> Iterator[Difference]:
    """The figures and verdicts of the claims, errata and measured tests. Each follows its case's corrections."""
    fresh = reproduction.document()
    cases = {paper.name: example(paper.case) for paper in PAPERS}
    cases |= {test.name: test.tracing.case for test in reproduction.measured}
    for key, owner, label in ("claims", "paper", "claim"), ("errata", "paper", "title"), ("measured", "test", "row"):
        again = {(row[owner], row[label]): row for row in fresh[key]}
        for row in stored.get(key, ()):
            figures = {field: value for field, value in row.items() if field == "verdict" or not isinstance(value, str)}
            corrections = corrections_since(release_of(stored), cases[row[owner]]) if row[owner] in cases else ()
            for line in moved(f"{row[owner]}, {row[label]},", figures, again.get((row[owner], row[label])), tolerance):
                yield Difference(line, corrections)


def _recompute_papers(folder: Path, stored: Document, tolerance: float, progress: Progress) -> list[Difference]:
    found, comparisons = [], {}
    for name in stored["cases"]:
        own, comparison = _recompute_case(inside(folder, name), read_document(folder / name), tolerance, progress)
        found += [replace(difference, text=f"{name}: {difference.text}") for difference in own]
        found += _hidden_edits(folder, f"{name}/results.json", comparison, tolerance)
        if comparison is not None:
            comparisons[name] = comparison
    if len(comparisons) == len(stored["cases"]) and all(difference.corrections for difference in found):
        found += _moved_claims(stored, Reproduction(comparisons), tolerance)
    return found


def _recompute_fit(folder: Path, stored: Document, tolerance: float, progress: Progress) -> list[Difference]:
    """The fit is repeated from the case as it was before."""
    found, options = list(_changed_inputs(folder, stored)), stored["provenance"]["options"]
    try:
        case = stored_case(folder, stored)[0]
        again = fit(case, options["vary"], method=options["method"], hold_out=options["hold_out"], progress=progress)
    except PilecheckError as error:
        return [*found, Difference(f"the fit cannot be repeated: {str(error).splitlines()[0]}")]
    fresh, corrections = json.loads(as_json(fit_document(again, {}))), corrections_since(release_of(stored), case)
    corrections = [each for each in corrections if each.moves(options["method"])]
    numbers = {key: stored[key] for key in ("problem", "title", "fit")}
    for residual in numbers["fit"]["residuals"]:  # the misfits follow from the rest, and may be mere rounding
        del residual["misfit"], residual["misfit_before"]
    return found + [Difference(line, corrections) for line in moved("", numbers, fresh, tolerance)]


def differences(folder: Path, tolerance: float, progress: Progress) -> list[Difference]:
    """What `verify` lists, as records."""
    if not 0 <= tolerance < 1:
        raise InputError(f"tolerance: must be a share between 0 and 1, not {tolerance}")
    stored = read_document(folder)
    with damage_as_error(folder / "results.json"):
        if "cases" in stored:
            found = _recompute_papers(folder, stored, tolerance, progress)
        elif "fit" in stored:
            found = _recompute_fit(folder, stored, tolerance, progress)
        else:
            found, comparison = _recompute_case(folder, stored, tolerance, progress)
            found += _hidden_edits(folder, "results.json", comparison, tolerance)
    watched: tuple[str, ...] = (".html", ".md", ".svg", FITTED_FILE)
    if any(difference.corrections for difference in found):  # or an edited number could pass for a corrected one
        watched += ("results.json",)
    edited = (name for name in edited_files(folder) if name.endswith(watched) or "tables/" in name)
    found += [each for name in edited if (each := Difference(f"{name}: {_EDITED}")) not in found]
    missing = [name for name in missing_files(folder) if not any(f"input {name}:" in each.text for each in found)]
    found += [Difference(f"{name}: is missing") for name in missing]
    return [Difference(f"{folder}: {INTERRUPTED}")] * was_interrupted(folder) + found


def verify(
    folder: str | os.PathLike[str], tolerance: float = TOLERANCE, progress: Progress = lambda method, share: None
) -> list[str]:
    """Each changed input, each edited or missing file, and each number that moves by more than `tolerance` of its size.

    An empty list means that the report stands. Beside a number that a later release corrected, the line names the
    correction. Only the folder's own files are read, and no code in it is run.
    """
    return [str(difference) for difference in differences(Path(folder), tolerance, progress)]
