"""HTML: the report of one case, and its summary in a notebook."""

import base64
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import jinja2

from cases.schema.messages import some
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.drawing.charts import Chart
from comparisons.drawing.display import Display, short_load_text
from comparisons.drawing.waterfall import ORDER_MATTERS
from comparisons.problems import presentation_of
from comparisons.report.exports.document import file_name
from comparisons.report.words import inputs, tables
from comparisons.report.words.answer import answer
from comparisons.report.words.answer_table import answer_table
from comparisons.report.words.load_tests import readings_sheets


@dataclass(frozen=True)
class Picture:
    """A drawn figure: its path in the output folder, and the bytes that are stored there and embedded in the page."""

    path: str
    caption: str
    content: bytes
    group: str = ""

    @classmethod
    def of(cls, chart: Chart, svg: bytes | None = None) -> Picture:
        return cls(f"figures/{file_name(chart.name)}.svg", chart.caption, svg or chart.svg(), chart.group)

    @property
    def address(self) -> str:
        kind = "svg+xml" if self.path.endswith(".svg") else "png"
        return f"data:image/{kind};base64,{base64.b64encode(self.content).decode()}"


@cache
def _environment() -> jinja2.Environment:
    loader = jinja2.PackageLoader("comparisons.report")
    options: dict[str, Any] = {"trim_blocks": True, "lstrip_blocks": True, "undefined": jinja2.StrictUndefined}
    environment = jinja2.Environment(loader=loader, autoescape=True, **options)
    environment.filters["css"] = lambda text: "".join(f"\\{ord(character):06x} " for character in text)
    return environment


def render(template: str, **context: Any) -> str:
    """Fill a template. Everything is escaped. In its tables, each method in `labels` gets its plain words."""
    return _environment().get_template(template).render({"labels": {}, "title_block": {}} | context)


def by_group(pictures: Iterable[Picture]) -> dict[str, list[Picture]]:
    """Pictures under their headings, in the order first met. One that would stand alone joins its neighbours."""
    groups, rows = defaultdict(list), list[tuple[str, list[Picture]]]()
    for picture in pictures:
        groups[picture.group].append(picture)
    for heading, group in groups.items():
        if rows and 1 in (len(group), len(rows[-1][1])):
            rows[-1] = " · ".join(filter(None, (rows[-1][0], heading))), rows[-1][1] + group
        else:
            rows.append((heading, group))
    return dict(rows)


def _notes(comparison: ComparisonRecord, display: Display) -> list[str]:
    """Each note once, with the methods that it holds for, and the loads unless that is all of them."""
    methods = defaultdict(list)
    for method, results in comparison.results.items():
        if comparison.method(method).name != method:
            continue
        for note in dict.fromkeys(note for result in results for note in result.notes):
            loads = [result.load for result in results if note in result.notes]
            where = some([short_load_text(comparison.case, load, display) for load in loads])
            methods[f"{'' if len(loads) == len(results) else f' at {where}'}: {display.prose(note)}"].append(method)
    return [", ".join(names) + text for text, names in methods.items()]


def case_page(
    comparison: ComparisonRecord,
    stored: ComparisonRecord,
    display: Display,
    pictures: Mapping[str, Sequence[Picture]],
    provenance: Mapping[str, Any],
    **context: Any,
) -> str:
    """The report. `pictures` has the "section", "site", "waterfalls", "curves", "results" and "convergence" plots.

    `stored` is what the folder keeps of the comparison.
    """
    case, load = comparison.case, comparison.governing_load
    curves = [tables.curve_table(comparison, name, display) for name in comparison.headline]
    return render(
        "case.html",
        title=case.title,
        problem=case.problem.replace("-", " "),
        answer=answer(comparison, display),
        answer_table=answer_table(comparison, display),
        title_block=inputs.title_block(case),
        order_matters=ORDER_MATTERS,
        drawn=(len(comparison.drawn_loads), len(case.loads)),
        values=None if load is None else tables.values_table(comparison, load, display),
        curves=[table for table in curves if len(table.header) > 1] if len(case.loads) > 1 else [],
        given=inputs.inputs_table(case, display, given=True),
        layers=[inputs.log_table(case, display), inputs.layers_table(case, display)],
        load_cases=inputs.load_cases_table(case, tables.listed_loads(comparison), display),
        sheets=[tables.sheet_table(sheet, display) for sheet in presentation_of(case).sheets(comparison)],
        load_tests=[tables.sheet_table(sheet, display) for sheet in readings_sheets(case, comparison.readings)],
        understood=inputs.understood_tables(case),
        defaults=inputs.inputs_table(case, display, given=False),
        estimates=[display.prose(estimate) for estimate in comparison.estimates()],
        notes=_notes(comparison, display),
        summaries={kind: tables.summary_table(comparison, kind, display) for kind in tables.KINDS},
        checks={kind: tables.checks_table(stored, kind, display) for kind in tables.KINDS},
        pictures=pictures,
        abridged=stored is not comparison,
        waterfalls=by_group(pictures["waterfalls"]),
        groups=by_group([*pictures["curves"][1:], *pictures["results"]]),
        labels={name: comparison.method(name).label for name in comparison.results},
        methods={name: comparison.method(name) for name in comparison.results},
        provenance=provenance,
        **context,
    )


def notebook_summary(comparison: ComparisonRecord) -> str:
    """The answer, with the full text and the main tables folded under it."""
    display = Display()
    return render(
        "notebook-case.html",
        title=comparison.case.title,
        answer_table=answer_table(comparison, display),
        answer=answer(comparison, display),
        tables=tables.main_tables(comparison, display),
    )
