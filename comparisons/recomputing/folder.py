"""Recompute an output folder from its own inputs, and list what differs."""

import os
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from cases.errors import InputError
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.comparison import Comparison, compare
from comparisons.papers.reproduction import Reproduction
from comparisons.problems import problem_of
from comparisons.report.document import document
from comparisons.report.folder import digest, edited_files, inside
from comparisons.report.provenance import versions
from comparisons.report.stored import damage_as_error, read_document, stored_case

TOLERANCE = 1e-6
_CHECK_KEY = ("kind", "method", "against", "quantity", "load")

Progress = Callable[[str, float], None]


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def _moved(name: str, old: Any, new: Any, tolerance: float, size: float = 0.0) -> Iterator[str]:
    """Walk what is stored. A number may move by `tolerance` of itself, of its list's peak, or of `size`."""
    if isinstance(old, dict) and isinstance(new, dict):
        for key in old:
            yield from _moved(f"{name} {key}".strip(), old[key], new.get(key, "nothing"), tolerance, size)
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        peak = max([size, *(abs(item) for item in new if _is_number(item))])
        for index, (before, after) in enumerate(zip(old, new, strict=True)):
            yield from _moved(f"{name}[{index}]", before, after, tolerance, peak)
    elif _is_number(old) and _is_number(new):
        if not abs(old - new) <= tolerance * max(abs(new), size):
            yield f"{name}: stored {old:.9g}, recomputed {new:.9g}"
    elif old != new:
        yield f"{name}: stored {old!s:.80}, recomputed {new!s:.80}"


def _results_moved(
    stored: Mapping[str, Any], fresh: Mapping[str, Any], comparison: ComparisonRecord, tolerance: float
) -> Iterator[str]:
    for method, results in stored.items():
        again = fresh.get(method, [])
        if len(again) != len(results):
            yield f"{method}: {len(results)} results are stored, and {len(again)} were recomputed"
            continue
        for old, new, result in zip(results, again, comparison.results[method], strict=True):
            where = f"{method} at load {new['load']:g},"
            yield from _moved(where, {key: old[key] for key in ("load", "tables")}, new, tolerance)
            yield from _moved(f"{where} imbalance", old["imbalance"], new["imbalance"], tolerance, 1.0)
            now = new["values"] | new["profiles"]
            for name, value in (old["values"] | old["profiles"]).items():
                size = comparison.problem.floor(comparison.case, name, result)
                yield from _moved(f"{where} {name}", value, now.get(name, "nothing"), tolerance, size)
                error, error_now = old["mesh_errors"].get(name), new["mesh_errors"].get(name)
                if error and error_now:
                    size = max(size, float(np.abs(now[name]).max()))
                    # An order that is read from changes near rounding is noise, and moves from machine to machine.
                    telling = min(error_now["changes"], default=0) > 1e3 * tolerance * size
                    for key in ("bound", "changes", "order", "regular") if telling else ("bound", "changes"):
                        scale = 1e3 if key == "order" else size
                        yield from _moved(
                            f"{where} mesh error of {name}, {key}", error[key], error_now[key], tolerance, scale
                        )


def _checks_moved(stored: list[Any], fresh: Mapping[str, Any], tolerance: float, same_release: bool) -> Iterator[str]:
    def name(check: Mapping[str, Any]) -> str:
        return "{} check of {} against {}, {} at load {:g},".format(*(check[key] for key in _CHECK_KEY))

    remaining: dict[str, list[Any]] = {}
    results = (result for each in fresh["results"].values() for result in each)
    lists = {key for r in results for key, value in (r["values"] | r["profiles"]).items() if isinstance(value, list)}
    for check in fresh["checks"]:
        remaining.setdefault(name(check), []).append(check)
    for old in stored:
        if not remaining.get(name(old)):
            yield f"{name(old)} is stored but was not recomputed"
            continue
        new = remaining[name(old)].pop(0)
        yield from _moved(name(old), {key: old[key] for key in ("tolerance", "verdict")}, new, 0.0)
        yield from _moved(name(old), {key: old[key] for key in ("difference", "mesh_error")}, new, tolerance, 1.0)
        # Where two lists agree to rounding, which entry differs most is noise.
        if new["quantity"] not in lists or abs(new["difference"] or 0) > 1e-3 * tolerance:
            size = (
                abs((new["value"] - new["reference"]) / new["difference"]) if new["difference"] and new["value"] else 0
            )
            yield from _moved(name(old), {key: old[key] for key in ("value", "reference")}, new, tolerance, size)
    if same_release:
        yield from (f"{label} was recomputed but is not stored" for label, left in remaining.items() if left)


def _verify_case(
    folder: Path, stored: Mapping[str, Any], tolerance: float, progress: Progress
) -> tuple[list[str], Comparison | None]:
    record, found = stored["provenance"], []
    for name, expected in record["inputs"].items():
        path = inside(folder, name)
        if not path.is_file() or digest(path.read_bytes()) != expected:
            found.append(f"input {name}: {'was changed' if path.is_file() else 'is missing'}")
    try:
        case = stored_case(folder, record)
    except InputError as error:
        return [*found, *(f"the stored case cannot be read: {problem}" for problem in error.problems)], None
    problem, ran = problem_of(case), [*stored["results"], *(failure["method"] for failure in stored["failures"])]
    found += [f"{name}: is a user's method; give its file with --plugin" for name in ran if name not in problem.names]
    comparison = compare(case, [m.name for m in problem.methods if m.name in ran and not m.unsuited(case)], progress)
    fresh = document(comparison, record)
    same_release = record["versions"].get("pilecheck") == versions().get("pilecheck")
    failures = [{key: failure[key] for key in ("method", "load", "limit")} for failure in stored["failures"]]
    found += _moved("", {key: stored[key] for key in ("problem", "title")}, fresh, tolerance)
    found += _results_moved(stored["results"], fresh["results"], comparison, tolerance)
    found += _moved("failures", failures, fresh["failures"], tolerance)
    found += _checks_moved(stored["checks"], fresh, tolerance, same_release)
    return found, comparison


def _verify_reproduction(folder: Path, stored: Mapping[str, Any], tolerance: float, progress: Progress) -> list[str]:
    found, comparisons = [], {}
    for name in stored["cases"]:
        differences, comparison = _verify_case(inside(folder, name), read_document(folder / name), tolerance, progress)
        found += [f"{name}: {difference}" for difference in differences]
        if comparison is not None:
            comparisons[name] = comparison
    if not found:
        fresh = Reproduction(comparisons).document()
        for key, label in ("claims", "claim"), ("errata", "title"):
            again = {row[label]: row for row in fresh[key]}
            for row in stored[key]:
                figures = {
                    field: value for field, value in row.items() if field == "verdict" or not isinstance(value, str)
                }
                found += _moved(f"{row['paper']}, {row[label]},", figures, again.get(row[label]), tolerance)
    return found


def verify(
    folder: str | os.PathLike[str], tolerance: float = TOLERANCE, progress: Progress = lambda method, share: None
) -> list[str]:
    """Each changed input, each edited output file, and each number that moves by more than `tolerance` of its size.

    An empty list means that the report stands. Only the folder's own files are read, and no code in it is run.
    """
    if not 0 <= tolerance < 1:
        raise InputError(f"tolerance: must be a share between 0 and 1, not {tolerance}")
    folder = Path(folder)
    stored = read_document(folder)
    with damage_as_error(folder / "results.json"):
        if "cases" in stored:
            found = _verify_reproduction(folder, stored, tolerance, progress)
        else:
            found = _verify_case(folder, stored, tolerance, progress)[0]
    shown = (name for name in edited_files(folder) if name.endswith((".html", ".md", ".svg")) or "tables/" in name)
    return found + [f"{name}: was edited after it was written" for name in shown]
