"""The bundled load tests against the models, with no input tuned to them."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass
from itertools import takewhile
from typing import Any

import cases
from cases.schema.measures import DISPLACEMENT
from comparisons.checking.cross_check import select_methods
from comparisons.checking.curves import Reading, Tracing
from comparisons.drawing.charts import COLOURS, Chart
from comparisons.drawing.display import Display
from comparisons.problems import problem_of
from comparisons.report.html.load_curves import from_the_origin, load_axes, plot_curve, plot_observed
from comparisons.report.words.load_tests import extremes
from comparisons.report.words.tables import Table

_METHODS = {"pile-group": ("approximate-hybrid", "layered"), "lateral-pile": ("zhu2013",)}
"""On one pile, `hybrid` has the first one's springs, and the continuum is within 0.5% of `layered`."""


@dataclass(frozen=True)
class MeasuredTest:
    """A bundled load test by its `name`, and the methods' curves and readings on it."""

    name: str
    tracing: Tracing

    @property
    def credit(self) -> str:
        """Its source and its assumptions, which head its case file."""
        lines = (self.tracing.case.origin.content or b"").decode().splitlines()
        return " ".join(line.lstrip("# ") for line in takewhile(lambda line: line.startswith("#"), lines))

    def solve(self) -> None:
        """Work out the readings and the curves now."""
        _ = self.tracing.readings, self.tracing.curves

    def ends(self) -> Iterator[tuple[Reading, Reading]]:
        """For each method, the readings at the smallest and the largest displacement."""
        for method in self.tracing.methods:
            yield extremes([reading for reading in self.tracing.readings if reading.method == method.name])

    def records(self) -> Iterator[dict[str, Any]]:
        """Those readings for results.json, each with its two ratios of predicted over measured."""
        for ends in self.ends():
            for size, each in zip(("small", "large"), ends, strict=True):
                ratios = {"load_ratio": each.load_ratio, "movement_ratio": each.movement_ratio}
                yield {"test": self.name, "row": f"{each.method} at {size} displacement", **asdict(each), **ratios}

    def chart(self, display: Display) -> Chart:
        case, name = self.tracing.case, self.tracing.names[0]
        axes = load_axes(case, name, display)
        labels = {method.name: method.titled() for method in problem_of(case).methods}
        for curve, colour in zip(self.tracing.curves, COLOURS, strict=False):
            plot_curve(
                axes, case, curve, name, display, {"color": colour, "linewidth": 1.6, "label": labels[curve.method]}
            )
        plot_observed(axes, case, name, display)
        from_the_origin(axes, float(display.convert(next(self.ends())[1].observed, DISPLACEMENT)))
        return Chart(f"measured-{self.name}", f"{case.title}. {self.credit}", axes)


def measured_test(name: str) -> MeasuredTest:
    """Nothing is solved until it is asked for."""
    case = cases.example(name)
    methods = select_methods(problem_of(case), case, _METHODS[case.problem])
    return MeasuredTest(name, Tracing(case, methods, (), {}))


def measured_table(tests: list[MeasuredTest], display: Display) -> Table:
    """Predicted over measured, at the smallest and the largest displacement of each test."""

    def cells(reading: Reading) -> list[str]:
        ratios = reading.load_ratio, reading.movement_ratio
        return [display.text(reading.observed, DISPLACEMENT), *("fails" if r is None else f"{r:.2f}" for r in ratios)]

    rows = [[test.name, small.method, *cells(small), *cells(large)] for test in tests for small, large in test.ends()]
    columns = "{} displacement", "{}: load ratio", "{}: displacement ratio"
    header = "Test", "Method", *(column.format(size) for size in ("Small", "Large") for column in columns)
    return Table("Measured tests, untuned: predicted over measured", header, rows, range(2, 8))
