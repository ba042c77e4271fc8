"""The files of a fit's folder."""

import textwrap
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from cases.files import dumps
from cases.parts.loads import load_name
from cases.schema.measures import LENGTH, NUMBER, Quantity
from comparisons.drawing.display import Display, quantity_of
from comparisons.drawing.presentation import Sheet
from comparisons.report.exports.document import FORMAT, as_json
from comparisons.report.exports.provenance import FITTED_FILE, provenance, stored_inputs
from comparisons.report.exports.spreadsheets import sheet_csv
from comparisons.report.html.pages import Picture, render
from comparisons.report.words.inputs import inputs_table, layers_table, log_table, title_block
from comparisons.report.words.load_tests import readings_sheets
from comparisons.report.words.markdown import markdown
from comparisons.report.words.tables import Table, sheet_table
from comparisons.studies.fits.answer import answer, estimate_text, summary, warnings
from comparisons.studies.fits.charts import fit_charts
from comparisons.studies.fits.intervals import CONFIDENCE
from comparisons.studies.fits.record import FitRecord


def estimates_table(fit: FitRecord, display: Display) -> Table:
    """Each input before and after, with its interval and its bounds."""
    rows = [
        [
            display.label(Quantity(each.label, each.measure)),
            *(
                display.number(cell, each.measure)
                for cell in (each.starts or None, each.value, each.interval, each.bounds)
            ),
        ]
        for each in fit.estimates
    ]
    return Table(
        "Fitted inputs", ["Input", "Before", "Fitted", f"{CONFIDENCE:.0%} interval", "Bounds"], rows, range(1, 5)
    )


def _residuals_sheet(fit: FitRecord, display: Display) -> Sheet:
    """Readings of several kinds share its columns, so each row names its unit."""
    (load, size), by_depth = fit.case.load_axis, any(each.depth is not None for each in fit.residuals)
    rows: list[list[Any]] = []
    for each in fit.residuals:
        quantity = quantity_of(fit.case, each.quantity)
        place = [load_name(each.load) or size * each.load, *["" if each.depth is None else each.depth] * by_depth]
        numbers = (each.observed, each.before, each.after)
        shown = ["no solution" if cell is None else float(display.convert(cell, quantity.measure)) for cell in numbers]
        misfit = "none" if each.misfit is None else 100 * each.misfit
        rows.append([each.source, display.label(quantity), *place, *shown, misfit])
    source, name, *rest = (
        Quantity(label, NUMBER) for label in ("Source", "Quantity", "Observed", "Before", "After", "Misfit [%]")
    )
    where = [
        Quantity("Load case", NUMBER) if load_name(fit.case.loads[0]) else load,
        *[Quantity("Depth", LENGTH)] * by_depth,
    ]
    return Sheet("residuals", "Each reading, at its own load", [source, name, *where, *rest], rows)


def document(fit: FitRecord, record: Mapping[str, Any]) -> dict[str, Any]:
    """The content of results.json."""
    inputs = [
        {key: value for key, value in asdict(each).items() if key != "measure"}
        | {"unit": each.measure.base, "on_bound": each.on_bound}
        for each in fit.estimates
    ]
    found = {
        "method": fit.method.name,
        "confidence": CONFIDENCE,
        "converged": fit.minimum.converged,
        "inputs": inputs,
        "residuals": [vars(each) | {"load": float(each.load)} for each in fit.residuals],
        "readings": [asdict(each) for each in fit.tracings[1].readings],
    }
    head = {"format": FORMAT, "problem": fit.case.problem, "title": fit.case.title}
    return head | {"fit": found, "warnings": warnings(fit, Display()), "provenance": dict(record)}


def _fitted_file(fit: FitRecord) -> bytes:
    """The case with its tables written out, under the estimates and the warnings as comments."""
    lines = [
        f"Fitted by pilecheck, with {CONFIDENCE:.0%} intervals in brackets. Below, bare numbers are in kN, m and kPa.",
        *(estimate_text(each, Display()) for each in fit.estimates),
        *(f"Warning: {warning}" for warning in warnings(fit, Display())),
    ]
    printable = ("".join(character if character.isprintable() else " " for character in line) for line in lines)
    comments = (f"# {part}\n" for line in printable for part in textwrap.wrap(line, 118))
    return ("".join(comments) + dumps(fit.case)).encode()


def fit_files(fit: FitRecord, display: Display) -> dict[str, bytes]:
    """The content of each file, by its path in the folder."""
    inputs = stored_inputs(fit.original)
    record = provenance(inputs, {**fit.options, "units": display.units})
    pictures = [Picture.of(chart) for chart in fit_charts(fit, display)]
    sheets = [_residuals_sheet(fit, display), *readings_sheets(fit.case, fit.tracings[1].readings)]
    statements, doubts, estimates = answer(fit, display), warnings(fit, display), estimates_table(fit, display)
    page = render(
        "fit.html",
        title=fit.case.title,
        title_block=title_block(fit.case),
        answer=statements,
        warnings=doubts,
        estimates=estimates,
        pictures=pictures,
        sheets=[sheet_table(sheet, display) for sheet in sheets],
        method=fit.method,
        assumed=[display.prose(text) for text in fit.case.estimates()],
        given=inputs_table(fit.case, display, given=True),
        layers=[log_table(fit.case, display), layers_table(fit.case, display)],
        labels={fit.method.name: fit.method.label},
        versions=record["versions"],
    )
    return {
        **inputs.files,
        **{picture.path: picture.content for picture in pictures},
        **{f"tables/{sheet.name}.csv": sheet_csv(sheet, display) for sheet in sheets},
        FITTED_FILE: _fitted_file(fit),
        "results.json": as_json(document(fit, record)),
        "summary.md": markdown(fit.case.title, summary(fit, display), [estimates]),
        "report.html": page.encode(),
    }
