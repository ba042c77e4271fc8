"""The table that opens every report: a row for each design quantity."""

from collections.abc import Sequence

from cases.parts.loads import load_name
from cases.schema.messages import some
from comparisons.checking.answer import Gap, Row
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.checking.problem import LARGE_MESH_ERROR
from comparisons.drawing.display import Display, short_load_text
from comparisons.report.words.tables import Table, Tone

_SIDES: dict[str, tuple[str, Tone]] = {
    "unsafe": ("unsafe", "bad"),
    "undecided": ("may be unsafe", "bad"),
    "safe": ("safe", "good"),
    "within": ("within {:g}%", "good"),
    "negligible": ("too small to judge", "plain"),
    "unchecked": ("not checked", "mixed"),
}
_MOST_PREVIEWED = 3
SPREAD = "Soft to stiff ground"
_NOTE = "± is the mesh error. A gap below 0 means that the formula gives too little."


def _percent(share: float, sign: str = "") -> str:
    return f"{100 * share:{sign}.{0 if abs(share) >= 0.995 else 1}f}%".replace("-0.0", "+0.0").replace("-", "−")


class _Cells:
    """The rows' text. The first row's formula and model are named once, and a row that has another says so."""

    def __init__(self, comparison: ComparisonRecord, display: Display) -> None:
        self.comparison, self.display, self.first = comparison, display, comparison.answer[0]
        self.tones: dict[str, Tone] = {}

    def _load(self, gap: Gap) -> str:
        return short_load_text(self.comparison.case, gap.load, self.display)

    def _figure(self, row: Row, method: str | None, value: float | None) -> str:
        return self.display.text(value, row.quantity.measure) if value is not None else "no solution" if method else "–"

    def _toned(self, text: str, tone: Tone) -> str:
        self.tones[text] = tone
        return text

    def _subject(self, row: Row) -> str:
        by = f", by {row.formula}" * (row.formula not in (None, self.first.formula))
        other = row.model not in (None, self.first.model) and self.comparison.method(str(row.model)).label.lower()
        return row.quantity.label + by + f", against the {other}" * bool(other)

    def _model(self, row: Row) -> str:
        """A large mesh error at another load is told too."""
        error, most = row.governing.mesh_error, row.coarsest
        text = self._figure(row, row.model, row.governing.reference)
        text += "" if error is None else f" ±{_percent(max(error, 1e-3))}"
        if most is not row.governing and most.mesh_error and most.mesh_error > LARGE_MESH_ERROR:
            text += f" (±{_percent(most.mesh_error)} at {self._load(most)})"
        return self._toned(text, "mixed") if (most.mesh_error or 0.0) > LARGE_MESH_ERROR else text

    def _worst(self, row: Row) -> str:
        worst = row.worst
        if worst is row.governing or (worst.gap is None and not row.is_unsafe):
            return ""
        return f"{'no solution' if worst.gap is None else _percent(worst.gap, '+')} at {self._load(worst)}"

    def _spread(self, row: Row) -> str:
        """It stands in the row of the method that it is by."""
        method = row.best_method
        found = next(
            (each for each in self.comparison.spreads if (each.quantity, each.method) == (row.name, method)), None
        )
        if found is None:
            return ""
        text = " to ".join(dict.fromkeys(self._figure(row, method, end) for end in (found.soft, found.stiff)))
        is_over = row.limit is not None and any(
            end is None or abs(end) > row.limit for end in (found.soft, found.stiff)
        )
        return self._toned(f"{text}: over the limit", "bad") if is_over else text

    def _utilisation(self, row: Row) -> str:
        if row.limit is None:
            return ""
        demand, limit = row.governing.demand, self.display.exact(row.limit, row.quantity.measure)
        if demand is None:
            return self._toned(f"not checked against {limit}", "bad")
        text = f"limit {limit}" if row.utilisation is None else f"{_percent(row.utilisation)} of {limit}"
        if row.meets_limit:
            return self._toned(text, "good")
        return self._toned(f"{text}: {'exceeded' if demand > row.limit else 'may be exceeded'}", "bad")

    def of(self, row: Row, alike: Sequence[Row]) -> dict[str, str]:
        """By heading. The rows that are `alike` are told in this one."""
        at, case, (side, tone) = row.governing, self.comparison.case, _SIDES[row.side]
        too = "".join(f"; {each.formula} too, {_percent(each.worst.gap or 0.0, '+')}" for each in alike)
        side += f" or {_SIDES['within'][0]}" * (row.side == "safe" and (at.gap or 0.0) < 0)
        if at.demand is None:
            return {"Quantity": self._subject(row), "Utilisation": self._utilisation(row)}
        return {
            "Quantity": self._subject(row),
            "Load": self._load(at),
            "Formula": self._figure(row, row.formula, at.value),
            "Best model": self._model(row),
            "Gap": "–" if at.gap is None else _percent(at.gap, "+"),
            "Worst gap": self._worst(row),
            "Formula is": self._toned(side.format(100 * case.tolerances.model) + too, tone),
            "Utilisation": self._utilisation(row),
            SPREAD: self._spread(row),
        }


def _gathered(comparison: ComparisonRecord) -> list[tuple[Row, list[Row]]]:
    """The rows to show, each with those of other formulas that are unsafe in the same quantity, and no further out."""
    shown: list[tuple[Row, list[Row]]] = []
    for row in comparison.answer:
        for first, alike in shown:
            same = (row.name, row.model, row.side, first.side) == (first.name, first.model, "unsafe", "unsafe")
            worse = (first.worst.gap or 0.0) - (row.worst.gap or 0.0) > comparison.case.tolerances.model
            if same and not worse and not comparison.method(str(row.formula)).is_users:
                alike.append(row)
                break
        else:
            shown.append((row, []))
    return shown


def _note(comparison: ComparisonRecord, display: Display) -> str:
    """How to read a gap, and the loads that neither the formula nor the best model carries."""
    case, rows = comparison.case, comparison.answer
    methods = filter(None, (rows[0].formula, rows[0].model))
    carried = {result.load for method in methods for result in comparison.at_own_loads(method)}
    lost = some([short_load_text(case, load, display) for load in case.loads if load not in carried])
    lost = f" The table leaves out {lost}, with no solution." * bool(lost)
    return (_NOTE * any(row.governing.gap is not None for row in rows) + lost).strip()


def answer_table(comparison: ComparisonRecord, display: Display) -> Table:
    """It has only the columns that some row fills."""
    if not comparison.answer:
        return Table("Answer", (), ())
    cells, case = _Cells(comparison, display), comparison.case
    rows = [cells.of(*each) for each in _gathered(comparison)]
    header = [name for name in max(rows, key=len) if any(row.get(name) for row in rows)]
    numeric = [index for index, name in enumerate(header) if name in ("Formula", "Best model", "Gap")]
    sides = {"Formula": cells.first.formula, "Best model": cells.first.model}
    title = " ".join(f"{side}: {comparison.label(name)}." for side, name in sides.items() if name)
    load = "Load case" if load_name(case.loads[0]) else case.load_quantity.label
    return Table(
        title or "Answer",
        [load if name == "Load" else name for name in header],
        [[row.get(name, "") for name in header] for row in rows],
        numeric,
        note=_note(comparison, display),
        tones=cells.tones,
    )


def before_checking(comparison: ComparisonRecord, display: Display) -> str:
    """A formula's first few design quantities, as a line to show while finite elements run. Empty if it has none."""
    rows = [row for row in comparison.answer if row.formula and row.governing.value is not None]
    parts = (
        f"{row.quantity.label.lower()} {display.text(row.governing.value or 0.0, row.quantity.measure)} at "
        + short_load_text(comparison.case, row.governing.load, display)
        for row in rows[:_MOST_PREVIEWED]
    )
    return f"Not yet checked. {comparison.label(str(rows[0].formula))}: {'; '.join(parts)}." if rows else ""


def in_a_line(comparison: ComparisonRecord) -> str:
    """The leading formula's worst row, as in "unsafe: settlement −9.2%"."""
    rows = [row for row in comparison.answer if row.formula == comparison.answer[0].formula and row.worst.gap]
    if not rows:
        return _SIDES["unchecked"][0]
    row = max(rows, key=lambda row: (row.is_unsafe, abs(row.worst.gap or 0.0)))
    side = _SIDES[row.side][0].format(100 * comparison.case.tolerances.model)
    return f"{side}: {row.quantity.label.lower()} {_percent(row.worst.gap or 0.0, '+')}"
