"""Hold the numbers of a stored results.json against those of a fresh one."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.checking.records import Check
from comparisons.report.exports.document import load_fields

Document = Mapping[str, Any]
Movement = tuple[Sequence[str], str]
"""The methods that a number comes from, and a line that says how it moved."""

_CHECK_KEY = ("kind", "method", "against", "quantity")
_LEAST_COLUMN = 1e-6
"""The least size of a column, as a share of its table's peak. One that is 0 by symmetry holds nothing but rounding."""


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def _where(record: Document) -> str:
    return f"in load case {record['load_case']}" if "load_case" in record else f"at load {record['load']:g}"


def moved(name: str, old: Any, new: Any, tolerance: float, size: float = 0.0) -> Iterator[str]:
    """Walk what is stored. A number may move by `tolerance` of itself, of its list's peak, or of `size`."""
    if isinstance(old, dict) and isinstance(new, dict):
        for key in old:
            yield from moved(f"{name} {key}".strip(), old[key], new.get(key, "nothing"), tolerance, size)
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        peak = max([size, *(abs(item) for item in new if _is_number(item))])
        for index, (before, after) in enumerate(zip(old, new, strict=True)):
            yield from moved(f"{name}[{index}]", before, after, tolerance, peak)
    elif _is_number(old) and _is_number(new):
        if not abs(old - new) <= tolerance * max(abs(new), size):
            yield f"{name}: stored {old:.9g}, recomputed {new:.9g}"
    elif old != new:
        yield f"{name}: stored {old!s:.80}, recomputed {new!s:.80}"


def _result_moved(
    where: str, old: Document, new: Document, floors: Mapping[str, float], tolerance: float
) -> Iterator[str]:
    yield from moved(where, {key: old[key] for key in ("load", "load_case") if key in old}, new, tolerance)
    for name, table in old.get("tables", {}).items():
        again = new.get("tables", {}).get(name, {})
        peak = max((abs(cell) for column in again.values() for cell in column if _is_number(cell)), default=0.0)
        yield from moved(f"{where} tables {name}", table, again or "nothing", tolerance, _LEAST_COLUMN * peak)
    yield from moved(f"{where} imbalance", old["imbalance"], new["imbalance"], tolerance, 1.0)
    now = new["values"] | new["profiles"]
    for name, value in (old["values"] | old["profiles"]).items():
        yield from moved(f"{where} {name}", value, now.get(name, "nothing"), tolerance, floors[name])
        error, error_now = old["mesh_errors"].get(name), new["mesh_errors"].get(name)
        if error and error_now:
            size = max(floors[name], float(np.abs(now[name]).max()))
            # An order that is read from changes near rounding is noise, and moves from machine to machine.
            telling = min(error_now["changes"], default=0) > 1e3 * tolerance * size
            for key in ("bound", "changes", "order", "regular") if telling else ("bound", "changes"):
                scale = 1e3 if key == "order" else size
                yield from moved(f"{where} mesh error of {name}, {key}", error[key], error_now[key], tolerance, scale)


def results_moved(
    stored: Document, fresh: Document, comparison: ComparisonRecord, tolerance: float
) -> Iterator[Movement]:
    """Each method's values, profiles, tables and mesh errors. `fresh` is a document of `comparison`."""
    for method, results in stored["results"].items():
        again = fresh["results"].get(method, [])
        if len(again) != len(results):
            yield [method], f"{method}: {len(results)} results are stored, and {len(again)} were recomputed"
            continue
        for old, new in zip(results, again, strict=True):
            names, result = old["values"] | old["profiles"], comparison.at(method, new.get("load_case", new["load"]))
            assert result is not None
            floors = {name: comparison.problem.floor(comparison.case, name, result) for name in names}
            for line in _result_moved(f"{method} {_where(new)},", old, new, floors, tolerance):
                yield [method], line


def failures_moved(stored: Document, fresh: Document, tolerance: float) -> Iterator[Movement]:
    """The loads at which each method has no solution, and their limits."""
    for method in dict.fromkeys(failure["method"] for failure in (*stored["failures"], *fresh["failures"])):
        old, new = (
            [{key: each[key] for key in ("load", "limit")} for each in side["failures"] if each["method"] == method]
            for side in (stored, fresh)
        )
        yield from (([method], line) for line in moved(f"{method} failures", old, new, tolerance))


def answer_moved(stored: Document, fresh: Document, tolerance: float) -> Iterator[Movement]:
    """The figures and the side of each row of any stored answer. Which of two like loads governs may be noise."""

    def rows(document: Document) -> dict[tuple[str, ...], Document]:
        return {
            (row["quantity"], *filter(None, (row["formula"], row["model"]))): {
                **{key: row[key] for key in ("side", "limit", "utilisation", "meets_limit")},
                **{key: row["governing"][key] for key in ("value", "reference")},
                "worst gap, as a ratio": 1 + abs(row["worst"]["gap"] or 0.0),
            }
            for row in document["answer"]
        }

    old, new = (rows(stored), rows(fresh)) if "answer" in stored else ({}, {})
    for key in old | new:
        lines = moved(f"answer, {' '.join(key)},", old.get(key, "nothing"), new.get(key, "nothing"), tolerance)
        yield from ((key[1:], line) for line in lines)


def curves_moved(stored: Document, fresh: Document, tolerance: float) -> Iterator[Movement]:
    """Each method's load curve, its predictions of the readings, and its spread, where the release stored them."""
    for key in (key for key in ("curves", "readings", "spreads") if key in stored):
        for method in dict.fromkeys(row["method"] for side in (stored, fresh) for row in side[key]):
            old, new = ([row for row in side[key] if row["method"] == method] for side in (stored, fresh))
            yield from (([method], line) for line in moved(f"{method} {key}", old, new, tolerance))


def _check_name(check: Document) -> str:
    return "{} check of {} against {}, {} {},".format(*(check[key] for key in _CHECK_KEY), _where(check))


def _check_moved(old: Document, new: Document, of_lists: bool, tolerance: float) -> Iterator[str]:
    name = _check_name(old)
    yield from moved(name, {key: old[key] for key in ("tolerance", "verdict")}, new, 0.0)
    yield from moved(name, {key: old[key] for key in ("difference", "mesh_error")}, new, tolerance, 1.0)
    # Where two lists agree to rounding, which entry differs most is noise.
    if not of_lists or abs(new["difference"] or 0) > 1e-3 * tolerance:
        size = abs((new["value"] - new["reference"]) / new["difference"]) if new["difference"] and new["value"] else 0
        yield from moved(name, {key: old[key] for key in ("value", "reference")}, new, tolerance, size)


def checks_moved(stored: Document, fresh: Document, tolerance: float, due: Sequence[Check]) -> Iterator[Movement]:
    """Each stored check, and each of those `due` that is not stored."""
    remaining: dict[str, list[Document]] = {}
    results = (result for each in fresh["results"].values() for result in each)
    lists = {key for r in results for key, value in (r["values"] | r["profiles"]).items() if isinstance(value, list)}
    for check in fresh["checks"]:
        remaining.setdefault(_check_name(check), []).append(check)
    for old in stored["checks"]:
        name, sides = _check_name(old), [old["method"], old["against"]]
        if remaining.get(name):
            lines = _check_moved(old, remaining[name].pop(0), old["quantity"] in lists, tolerance)
            yield from ((sides, line) for line in lines)
        else:
            yield sides, f"{name} is stored but was not recomputed"
    names = (_check_name(vars(check) | load_fields(check.load)) for check in due)
    yield from (([], f"{name} was recomputed but is not stored") for name in dict.fromkeys(names) if remaining[name])


def unjudged(stored: Document, comparison: ComparisonRecord) -> Iterator[str]:
    """The readings that a method cannot reach, and that the stored checks leave out."""
    names = {_check_name(check) for check in stored["checks"]}
    for check in comparison.checks:
        if comparison.at(check.method, check.load) is None and _check_name(vars(check)) not in names:
            yield f"{_check_name(vars(check))} is {check.verdict}, and is not stored"
