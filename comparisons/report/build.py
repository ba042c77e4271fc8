"""Gather every file of a case's output folder."""

import tempfile
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

import meshio

from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.drawing.display import Display
from comparisons.problems import presentation_of
from comparisons.report.document import as_json, document, mesh_path
from comparisons.report.folder import disk_errors, write_files
from comparisons.report.markdown import case_summary
from comparisons.report.pages import Picture, case_page, render
from comparisons.report.plots import convergence_plots, result_plots
from comparisons.report.provenance import provenance, stored_inputs
from comparisons.report.solids import start_solids, viewer_script
from comparisons.report.spreadsheets import spreadsheets
from comparisons.views.rendering import NO_OPENGL


def _meshes(comparison: ComparisonRecord) -> Iterator[tuple[str, bytes]]:
    stored = {mesh_path(comparison, name, r): r.mesh for name, results in comparison.results.items() for r in results}
    with tempfile.TemporaryDirectory() as scratch:
        for path, mesh in stored.items():
            if path is not None:
                meshio.vtu.write(file := Path(scratch, "mesh.vtu"), mesh)
                yield path, file.read_bytes()


def report_files(comparison: ComparisonRecord, display: Display) -> dict[str, bytes]:
    """The content of each file, by its path in the folder."""
    inputs, load = stored_inputs(comparison.case), comparison.governing_load
    record = provenance(inputs, {"methods": comparison.selection, "units": display.units})
    solids = start_solids(comparison, display)
    charts = {
        "section": [presentation_of(comparison.case).section(comparison.case, display)],
        "results": result_plots(comparison, display),
        "convergence": () if load is None else convergence_plots(comparison, load),
    }
    pictures = {place: [Picture.of(chart) for chart in drawn] for place, drawn in charts.items()}
    views = solids()
    script = viewer_script() if any(view.archive for view in views) else ""
    figures = [*chain(*pictures.values()), *(view.picture or view.flat for view in views)]
    alone = {
        view.name: render("view.html", title=comparison.case.title, solid=view, script=script)
        for view in views
        if view.archive
    }
    page = case_page(comparison, display, pictures, record, solids=views, script=script, no_opengl=NO_OPENGL)
    return {
        **inputs.files,
        **spreadsheets(comparison, display),
        **{picture.path: picture.content for picture in figures if picture},
        **{f"views/{name}.html": view.encode() for name, view in alone.items()},
        **dict(_meshes(comparison)),
        "results.json": as_json(document(comparison, record)),
        "summary.md": case_summary(comparison, display),
        "report.html": page.encode(),
    }


def write_report(comparison: ComparisonRecord, folder: Path, units: str = "si") -> Path:
    """Write the output folder, and return the path of its report.html."""
    with disk_errors(folder):  # meshes and 3D views pass through temporary files
        files = report_files(comparison, Display(units))
    return write_files(folder, files, complete=not comparison.failures) / "report.html"
