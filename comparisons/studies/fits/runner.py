"""`fit`, and the `Fit` that it returns."""

import itertools
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from cases.errors import InputError, NoSolutionError, OutOfScopeError
from cases.parts.case import Case, require_case
from cases.parts.loads import NamedLoad
from cases.printable import printable
from cases.results.solution import Solution
from cases.schema.messages import some
from comparisons.checking.cross_check import Progress, select_methods
from comparisons.checking.problem import Method
from comparisons.checking.response import Response
from comparisons.drawing.display import Display
from comparisons.problems import problem_of
from comparisons.report.disk.folder import check_writable, write_files
from comparisons.report.exports.provenance import FITTED_FILE
from comparisons.report.html.pages import render
from comparisons.studies.fits import answer, report
from comparisons.studies.fits.intervals import estimates
from comparisons.studies.fits.objective import Objective, variant
from comparisons.studies.fits.record import FitRecord
from comparisons.studies.fits.search import idle_unknowns, minimise, spread_starts
from comparisons.studies.fits.selection import Series, select, usable
from comparisons.studies.fits.unknowns import Unknown, changes, parse_unknowns, range_text

_USUAL_TRIALS = 30
"""The search has no known end, so the progress shown is a half after this many trials, and never the whole."""


@dataclass(frozen=True, repr=False, eq=False)
class Fit(FitRecord):
    """The fitted `case`, with its `values`, their `intervals`, the `residuals` and the `warnings`.

    `other.replace(fit.changes)` carries the fitted values to another case, with the notice that they are fitted.
    """

    @property
    def warnings(self) -> list[str]:
        """Inputs that cannot be told apart or end on a bound, and whatever else casts doubt on the fit."""
        return answer.warnings(self, Display())

    def write(self, folder: str | os.PathLike[str], units: str = "si") -> Path:
        """Write fitted.toml and the report. Returns report.html's path."""
        return write_files(Path(folder), report.fit_files(self, Display(units))) / "report.html"

    def __repr__(self) -> str:
        return printable("\n".join(f"{lead}. {text}" for lead, text in answer.summary(self, Display())))

    def _repr_html_(self) -> str:
        content = {"answer": answer.answer(self, Display()), "tables": [report.estimates_table(self, Display())]}
        return render("notebook.html", title=self.case.title, warnings=self.warnings, **content)


def _trial_cases(case: Case, unknowns: Sequence[Unknown]) -> Iterator[Case]:
    yield case
    for positions in spread_starts(*np.transpose([unknown.bounds for unknown in unknowns])):
        with suppress(InputError):
            yield variant(case, unknowns, positions)


def _sample(case: Case, unknowns: Sequence[Unknown], method: Method) -> Solution:
    """Any solution, to show which quantities the method gives."""
    for trial in _trial_cases(case, unknowns):
        response, load = Response.of(method, trial), trial.loads[0]
        if isinstance(load, NamedLoad):
            response, load = response.along(load), 1.0
        if solution := response.at(load) or (0 < response.capacity < np.inf and response.at(response.capacity / 2)):
            return solution
    raise NoSolutionError(f"{method.name} has no solution at any load, wherever it was tried: {response.failure}")


def _choose(
    case: Case, unknowns: Sequence[Unknown], name: str | None, hold_out: Sequence[str]
) -> tuple[Method, Case, list[Series]]:
    """The method that is named, or else the first main one that gives anything observed. Then as for `select`."""
    problem, reasons = problem_of(case), []
    if name is not None and (name in ("default", "all") or "," in name):
        raise InputError(f"--method: a fit is by one method; choose from {some(problem.names, 40)}")
    suited = select_methods(problem, case, None if name is None else [name])
    named = [method for method in suited if method.name == name] or suited[-1:]
    for method in named if name else [method for method in suited if method.main]:
        try:
            if usable(case, method.name):
                keys = [unknown.axis.key for unknown in unknowns]
                marked, series = select(case, method.name, _sample(case, unknowns, method), hold_out, keys)
                if series:
                    return method, marked, series
            reasons.append(f"{method.name} gives none of the observed quantities, at a load above 0")
        except OutOfScopeError as error:
            reasons.append(f"{method.name} cannot take this case: {error}")
    reason = next(iter(reasons), f"{name} does not suit this case")
    raise InputError(f"--method: {reason}; choose another, or add observations for it")


def _refuse_idle(objective: Objective, minimum: Any) -> None:
    mend = "name an input that it uses at these loads, widen the range, or choose another --method"
    if keys := [objective.unknowns[index].axis.key for index in idle_unknowns(objective, minimum)]:
        unmoved = f"changes nothing that {objective.method.name} gives for the readings"
        raise InputError(*(f"--vary {key}: {unmoved}; {mend}" for key in keys))


def _notice(marked: Case, method: Method, keys: Iterable[str]) -> dict[str, Any]:
    """The table `fitted`. The inputs of an earlier fit stay listed."""
    inputs = list(dict.fromkeys([*(marked.fitted.inputs if marked.fitted else ()), *keys]))
    sources = list(dict.fromkeys(each.source for each in marked.observations if each.fitted))
    return {"method": method.name, "inputs": inputs, "sources": sources}


def fit(
    case: Case,
    vary: Mapping[str, Any],
    *,
    method: str | None = None,
    hold_out: str | Sequence[str] = (),
    out: str | os.PathLike[str] | None = None,
    units: str = "si",
    progress: Progress = lambda name, share: None,
) -> Fit:
    """Adjust some inputs by bounded least squares, until one `method` is nearest to the case's observations.

    `vary` maps each input's path to its bounds: a pair, or text such as "10:80 MPa". With "0.5x:2x" it is one factor on
    the case's own values. `hold_out` names sources, or ranges of load such as "1500 kN:", whose readings are predicted
    and not fitted. With `out`, fitted.toml and the report go there.
    """
    require_case(case)
    if not case.observations:
        mend = "add [[observations]] with a test's loads and readings"
        raise InputError(f"observations: the case has none, so there is nothing to fit; {mend}")
    ranges = {key: range_text(key, bounds) for key, bounds in vary.items()}
    unknowns, held = parse_unknowns(case, ranges), [hold_out] if isinstance(hold_out, str) else list(map(str, hold_out))
    Display(units)
    if out is not None:
        check_writable(Path(out), FITTED_FILE)
    chosen, marked, series = _choose(case, unknowns, method, held)
    trials = itertools.count(1)

    def tick() -> None:
        progress(f"{chosen.name}, trial {(trial := next(trials))}", trial / (trial + _USUAL_TRIALS))

    objective = Objective(marked, unknowns, chosen, series, tick)
    minimum = minimise(objective)
    _refuse_idle(objective, minimum.positions)
    found = list(estimates(objective, minimum.positions))
    new = changes(unknowns, [each.value for each in found]) | {"fitted": _notice(marked, chosen, ranges)}
    options = {"vary": ranges, "method": chosen.name, "hold_out": held}
    result = Fit(marked.replace(new), case, marked, chosen, new, found, series, minimum, options)
    if out is not None:
        result.write(out, units)
    return result
