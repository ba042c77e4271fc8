"""Gather every file of a case's output folder."""

from itertools import chain
from pathlib import Path

from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.drawing.display import Display
from comparisons.drawing.waterfall import waterfalls
from comparisons.problems import presentation_of
from comparisons.report.abridged import abridged
from comparisons.report.document import as_json, document
from comparisons.report.folder import disk_errors, write_files
from comparisons.report.load_curves import load_curves
from comparisons.report.markdown import case_summary
from comparisons.report.pages import Picture, case_page, render
from comparisons.report.plots import convergence_plots, result_plots
from comparisons.report.provenance import provenance, stored_inputs
from comparisons.report.solids import mesh_files
from comparisons.report.spreadsheets import spreadsheets
from comparisons.report.views import start_views
from comparisons.views.rendering import NO_OPENGL, svgs
from comparisons.views.stage import stages


def report_files(comparison: ComparisonRecord, display: Display) -> dict[str, bytes]:
    """The content of each file, by its path in the folder."""
    inputs, load, stored = stored_inputs(comparison.case), comparison.governing_load, abridged(comparison)
    record = provenance(inputs, {"methods": comparison.selection, "units": display.units})
    shown = stages(comparison, display)
    finish_views = start_views(shown)
    charts = {
        "section": [presentation_of(comparison.case).section(comparison.case, display)],
        "waterfalls": waterfalls(comparison, display),
        "curves": load_curves(comparison, display),
        "results": result_plots(comparison, display),
        "convergence": () if load is None else convergence_plots(comparison, load),
    }
    listed = {place: list(each) for place, each in charts.items()}
    drawn = iter(svgs(list(chain(*listed.values()))))
    pictures = {place: [Picture.of(chart, next(drawn)) for chart in each] for place, each in listed.items()}
    files = spreadsheets(stored, display) | dict(mesh_files(comparison, [stage.scene for stage in shown]))
    views = finish_views()
    figures = chain(*pictures.values(), views.pictures if views else ())
    links = {
        name: render("view.html", title=comparison.case.title, name=name) for name in (views.names if views else ())
    }
    return {
        **inputs.files,
        **files,
        **{picture.path: picture.content for picture in figures},
        **{f"views/{name}.html": link.encode() for name, link in links.items()},
        "results.json": as_json(document(stored, record) | {"abridged": stored is not comparison}),
        "summary.md": case_summary(comparison, display),
        "report.html": case_page(
            comparison, stored, display, pictures, record, views=views, no_opengl=NO_OPENGL
        ).encode(),
    }


def write_report(comparison: ComparisonRecord, folder: Path, units: str = "si") -> Path:
    """Write the output folder, and return the path of its report.html."""
    with disk_errors(folder):  # meshes and 3D views pass through temporary files
        files = report_files(comparison, Display(units))
    return write_files(folder, files, complete=not comparison.failures) / "report.html"
