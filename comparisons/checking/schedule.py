"""The order in which a case's methods run, on which core, and whose set-up is kept for its load curve."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from cases.parts.case import Case
from comparisons.checking.curves import Tracing
from comparisons.checking.problem import Method, Problem
from comparisons.checking.records import Result
from comparisons.checking.response import Response
from comparisons.checking.second_core import Offers
from comparisons.checking.series import Run, run_method

Progress = Callable[[str, float], None]
"""Told the name of the running method, and the share of it that is done."""


class Schedule:
    """Formulas come first, then finite elements that trace a curve, then those that a child may take, then slow ones.

    `responses` has, by name, those of the methods run so far that will trace a curve.
    """

    def __init__(self, problem: Problem, methods: Sequence[Method], case: Case, loads: Sequence[float]) -> None:
        self.problem, self.methods, self.case, self.loads = problem, methods, case, sorted(loads)
        self.responses: dict[str, Response] = {}
        known = {method.name: method for method in methods}
        self._source = {method.name: known.get(method.same_as(case) or "", method) for method in methods}
        self._quick = {self._source[method.name].name for method in methods if method.main and method.quick(case)}

    def runs(self, progress: Progress) -> Iterator[tuple[Method, Run]]:
        """Each method as it ends. One that is the same model as another shares that one's run."""
        distinct = [method for method in self.methods if self._source[method.name] is method]
        slow = [method for method in distinct if method.is_slow(self.case)]
        formulas = [method for method in distinct if method.refinement is None]
        quick = [method for method in distinct if method.name in self._quick and method not in (*formulas, *slow)]
        others = [method for method in distinct if method not in (*formulas, *quick, *slow)]
        offers = Offers(others if len(distinct) > 1 else (), self.case, self.loads)
        for method in *formulas, *quick, *others[:: -1 if offers else 1], *slow:
            if offers.is_under_way(method.name):
                self._trace_while(partial(offers.is_under_way, method.name))
            tell = partial(progress, method.name)
            run = offers.result(method.name, tell) or run_method(self.problem, method, self.case, self.loads, tell)
            for alike in (each for each in self.methods if self._source[each.name] is method):
                self._keep(alike, run)
                yield alike, replace(run, solve=None)
            del run  # whose set-up may be large

    def _keep(self, method: Method, run: Run) -> None:
        """The first formula traces a curve however slow it is."""
        is_traced = method.quick(self.case) or (method.refinement is None and not self.responses)
        if run.solve and method.main and is_traced:
            self.responses[method.name] = Response(run.solve, (o for o in run.outcomes if isinstance(o, Result)))

    def _trace_while(self, waiting: Callable[[], bool]) -> None:
        """The report will ask for the same loads, and a response remembers them."""
        for method in self.methods:
            if method.name in self.responses and waiting():
                _ = Tracing(self.case, [method], self.problem.headline(self.case), {}, self.responses).curves
