"""All that cross-checking one case found, as data."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from cases.parts.case import Case
from cases.parts.loads import load_name
from cases.parts.report import loads_called
from comparisons.checking.answer import Row, answer_rows
from comparisons.checking.curves import Curve, Reading, Tracing
from comparisons.checking.problem import Method, Problem
from comparisons.checking.records import Check, Failure, Result
from comparisons.checking.response import Response
from comparisons.checking.spread import Spread, spreads

MOST_DRAWN = 12
"""A case with more loads than this has fields drawn and stored only at some. Each takes about a megabyte."""


def prominence(case: Case, load: float) -> tuple[bool, float]:
    """What ranks the loads that a report may lead with: their severity, with uplift last."""
    return load >= 0, case.severity(load)


@dataclass(frozen=True, repr=False, eq=False)
class ComparisonRecord:
    """Each method's results in the order of the case's loads, and the checks between them.

    `failures` lists the loads that have no solution, and `skipped` the methods that cannot take this case, with why.
    A family that is not itself a method, such as "fe-axisymmetric", stands in `results` for its last variant run.
    `selection` is what `compare` was asked to run.

    A record that is read from a folder keeps the `stored_estimates` that its numbers rest on, its
    `stored_tracing` and its `stored_spreads`, and lists in `outdated` whatever a later release has corrected.
    """

    case: Case
    problem: Problem
    results: Mapping[str, Sequence[Result]]
    checks: Sequence[Check] = ()
    warnings: Sequence[str] = ()
    failures: Sequence[Failure] = ()
    skipped: Mapping[str, str] = field(default_factory=dict)
    selection: Sequence[str] | None = None
    stored_estimates: Sequence[str] | None = None
    outdated: Sequence[str] = ()
    stored_tracing: tuple[Sequence[Curve], Sequence[Reading]] | None = None
    stored_spreads: Sequence[Spread] | None = None
    _responses: Mapping[str, Response] = field(default_factory=dict)

    def estimates(self) -> Sequence[str]:
        """What was estimated or left out because the case does not give it."""
        return self.case.estimates() if self.stored_estimates is None else self.stored_estimates

    def at(self, method: str, load: float | str) -> Result | None:
        """A method's result at one load, or in the load case of that name, if it has one."""
        results = self.results.get(method, ())
        if name := load if isinstance(load, str) else load_name(load):
            results = [result for result in results if load_name(result.load) == name]
        return next((result for result in results if isinstance(load, str) or result.load == load), None)

    def at_own_loads(self, method: str) -> list[Result]:
        """A method's results at the case's loads, without those that only an observation asked for."""
        own = set(self.case.loads)
        return [result for result in self.results.get(method, ()) if result.load in own]

    def at_drawn_loads(self, method: str) -> list[Result]:
        """A method's results at the `drawn_loads`."""
        return [result for result in self.results.get(method, ()) if result.load in self.drawn_loads]

    def is_main(self, name: str) -> bool:
        """Whether a method is plotted, under its own name or its family's."""
        return any(self.method(main).name == self.method(name).name for main in self.main_methods)

    def with_meshes(self, method: str) -> list[Result]:
        """The results whose mesh is kept: a main method's at each of the `drawn_loads`, another's at the governing."""
        results = [result for result in self.at_drawn_loads(method) if result.mesh is not None]
        return results if results and self.is_main(method) else [r for r in results if r.load == self.governing_load]

    def method(self, name: str) -> Method:
        """The method behind a name in `results`."""
        known = {method.name: method for method in self.problem.methods}
        if name not in known:
            name = [other for other in self.results if other.startswith(f"{name}/")][-1]
        return known[name]

    def label(self, name: str) -> str:
        """A method in plain words, with its name."""
        return self.method(name).titled(name)

    @cached_property
    def headline(self) -> Sequence[str]:
        """The values that are plotted against load and quoted first."""
        return self.problem.headline(self.case)

    @property
    def main_methods(self) -> list[str]:
        """The names in `results` that are plotted and held against observations."""
        return [name for name in self.results if self.method(name).main or self.method(name).name != name]

    @property
    def tried(self) -> list[Method]:
        """The methods that ran, whether or not they solved any load."""
        names = {*self.results, *(failure.method for failure in self.failures)}
        return [method for method in self.problem.methods if method.name in names]

    @cached_property
    def _tracing(self) -> Tracing:
        main = [method for method in self.tried if method.main and not method.forecast]
        traced = [method for method in main if method is main[0] or method.quick(self.case)]
        return Tracing(self.case, traced, self.headline, self.results, self._responses)

    @property
    def curves(self) -> Sequence[Curve]:
        """Whole load curves from the origin, by the first main method and every quick one. Solved on first use."""
        return self.stored_tracing[0] if self.stored_tracing else self._tracing.curves

    @property
    def readings(self) -> Sequence[Reading]:
        """Each measured movement against those methods, at equal load and at equal displacement."""
        return self.stored_tracing[1] if self.stored_tracing else self._tracing.readings

    @cached_property
    def governing_load(self) -> float | None:
        """The load that the plots lead with: the most prominent of the case's that the most methods solved."""
        counts = Counter(result.load for results in self.results.values() for result in results)
        load = max(self.case.loads, key=lambda load: (counts[load], prominence(self.case, load)))
        return load if counts[load] else None

    @cached_property
    def answer(self) -> list[Row]:
        """For each design quantity, the formula against the best model: at its governing load, and at its worst."""
        solved = {method.name: self.at_own_loads(method.name) for method in self.tried}
        return answer_rows(self.case, self.problem, solved)

    @cached_property
    def spreads(self) -> Sequence[Spread]:
        """The answer at the two ends of any moduli that are only estimated. Solved on first use."""
        if self.stored_spreads is not None:
            return self.stored_spreads
        return list(spreads(self.case, self.problem, self.answer))

    @cached_property
    def drawn_loads(self) -> list[float]:
        """The loads whose fields a report has. Of many, those that govern something or that the case names."""
        case = self.case
        if len(case.loads) <= MOST_DRAWN:
            return list(case.loads)
        wanted = {self.governing_load, *(row.governing.load for row in self.answer)}
        wanted.update(*(loads_called(text, case.loads, case.load_quantity.measure) for text in case.report.draw))
        return [load for load in case.loads if load in wanted]

    @property
    def verified(self) -> bool | None:
        """Whether every verification passed. None if no two methods were verified against each other."""
        checks = [check for check in self.checks if check.kind == "verification"]
        if any(check.verdict == "fail" for check in checks):
            return False
        return True if any(check.quantity != "equilibrium" for check in checks) else None

    @property
    def exit_code(self) -> int:
        """1 if a verification failed, else 3 if a load has no solution, else 0."""
        return 1 if self.verified is False else 3 if self.failures else 0

    @property
    def strict_exit_code(self) -> int:
        """The same, or else 4 if a row of the `answer` is or may be unsafe, or is not shown to meet its limit."""
        return self.exit_code or 4 * any(row.is_unsafe or row.meets_limit is False for row in self.answer)
