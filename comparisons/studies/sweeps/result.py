"""A finished sweep."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from operator import itemgetter
from typing import Any

from cases.errors import InputError
from cases.parts.case import Case
from cases.printable import printable
from cases.schema.measures import Quantity
from comparisons.drawing.display import Display, load_text, percent, quantity_of
from comparisons.report.exports.spreadsheets import as_csv
from comparisons.report.words.answer import Statement, fitted_statements
from comparisons.report.words.tables import Table
from comparisons.studies.sweeps.plan import Outcome, Plan
lazy from comparisons.report.html.pages import render

_SHOWN_ROWS = 200


@dataclass(frozen=True, repr=False, eq=False)
class Sweep:
    """The outcome at each point, at the load where the difference is worst. `seed` is None for a grid."""

    plan: Plan
    points: Sequence[Sequence[float]]
    outcomes: Sequence[Outcome]
    seed: int | None = None

    @property
    def quantity(self) -> Quantity:
        return quantity_of(self.plan.case, self.plan.pairing.quantities[0])

    @property
    def rows(self) -> list[dict[str, Any]]:
        """The tidy table: one row a point, in kN, m and kPa. `pandas.DataFrame(sweep.rows)` takes it."""
        pairing, keys = self.plan.pairing, [axis.key for axis in self.plan.axes]
        subject = {"method": pairing.method, "against": pairing.against, "quantity": pairing.quantities[0]}
        rows = []
        for index, (point, outcome) in enumerate(zip(self.points, self.outcomes, strict=True)):
            varied = dict(zip(keys, point, strict=True))
            rows.append({"point": index} | varied | subject | outcome | varied)
        return rows

    @property
    def _worst(self) -> int | None:
        sizes = {index: abs(o["difference"]) for index, o in enumerate(self.outcomes) if o["difference"] is not None}
        return max(sizes, key=sizes.__getitem__, default=None)

    @property
    def worst_case(self) -> Case | None:
        """The case with the largest difference, ready to run. None if every point failed."""
        return None if self._worst is None else self.plan.variant(self.points[self._worst])

    @property
    def warnings(self) -> list[str]:
        """Those of the case, and of the valid points at both ends of each range, where a wrong unit would show."""
        found = self.plan.case.warnings()
        for index in range(len(self.plan.axes)):
            for end in min, max:
                with suppress(InputError):  # an invalid point has its reason in the table
                    found += self.plan.variant(end(self.points, key=itemgetter(index))).warnings()
        return list(dict.fromkeys(found))

    @property
    def exit_code(self) -> int:
        """1 if a verification failed, 3 if no point has an answer, else 0."""
        verdicts = {outcome["verdict"] for outcome in self.outcomes}
        return 1 if "fail" in verdicts else 3 if verdicts == {"failed"} else 0

    def csv(self) -> bytes:
        rows = self.rows
        return as_csv(list(rows[0]), (list(row.values()) for row in rows))

    def answer(self, display: Display) -> list[Statement]:
        """How many points hold, where the worst lies, and which inputs are suspect."""
        pairing, counts = self.plan.pairing, Counter(outcome["verdict"] for outcome in self.outcomes)
        tally = ", ".join(
            f"{count} {verdict.replace('failed', 'with no answer')}" for verdict, count in counts.most_common()
        )
        subject = f"{pairing.method} against {pairing.against} in {self.quantity.label.lower()}"
        text = f"{subject}, at {len(self.points)} points: {tally}."
        statements = fitted_statements(self.plan.case)
        statements.append(Statement("Result", text, "good" if counts.keys() <= {"within", "pass"} else "mixed"))
        if self._worst is not None:
            outcome, axes = self.outcomes[self._worst], zip(self.plan.axes, self.points[self._worst], strict=True)
            where = [
                f"{axis.label} = {display.exact(value, axis.measure)}" for axis, value in axes if axis.key != "load"
            ]
            where.append(load_text(self.plan.case, outcome["load"], display))
            size = f"{percent(outcome['difference'], signed=True)} (tolerance {100 * outcome['tolerance']:g}%)"
            statements.append(Statement("Worst", f"{size}, at {', '.join(where)}."))
        if reason := next((outcome["reason"] for outcome in self.outcomes if outcome["reason"]), None):
            statements.append(Statement("No answer", f"The table gives each reason. The first: {reason}", "bad"))
        return statements + [Statement("Warning", warning, "mixed") for warning in self.warnings]

    def table(self, display: Display) -> Table:
        """The first rows, as text."""
        axes, measure = self.plan.axes, self.quantity.measure
        rows = [
            [
                *(display.number(value, axis.measure) for axis, value in zip(axes, point, strict=True)),
                *(display.number(outcome[side], measure) for side in ("value", "reference")),
                *(percent(outcome["difference"], signed=True), percent(outcome["mesh_error"])),
                *(outcome["verdict"], outcome["reason"]),
            ]
            for point, outcome in zip(self.points[:_SHOWN_ROWS], self.outcomes, strict=False)
        ]
        columns = [Quantity(axis.label, axis.measure) for axis in axes]
        columns += [Quantity(self.plan.pairing.method, measure), Quantity(self.plan.pairing.against, measure)]
        header = [*map(display.label, columns), "Difference", "Mesh error", "Verdict", "Reason"]
        title = "All points" if len(rows) == len(self.points) else f"The first {len(rows)} points"
        return Table(title, header, rows, range(len(columns) + 2))

    def __repr__(self) -> str:
        return printable("\n".join(f"{statement.lead}. {statement.text}" for statement in self.answer(Display())))

    def _repr_html_(self) -> str:
        content = {"answer": self.answer(Display()), "tables": [self.table(Display())]}
        return render("notebook.html", title=self.plan.case.title, warnings=(), **content)
