"""Gather every file of a case's output folder."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import meshio

from comparisons.comparison import Comparison
from comparisons.display import Display
from comparisons.report.document import as_json, document, mesh_path
from comparisons.report.folder import write_files
from comparisons.report.pages import Picture, case_page
from comparisons.report.plots import convergence_plots, result_plots
from comparisons.report.provenance import provenance, stored_inputs
from comparisons.report.spreadsheets import spreadsheets


def _meshes(comparison: Comparison) -> Iterator[tuple[str, bytes]]:
    stored = {mesh_path(comparison, name, r): r.mesh for name, results in comparison.results.items() for r in results}
    with tempfile.TemporaryDirectory() as scratch:
        for path, mesh in stored.items():
            if path is not None:
                meshio.vtu.write(file := Path(scratch, "mesh.vtu"), mesh)
                yield path, file.read_bytes()


def report_files(comparison: Comparison, display: Display) -> dict[str, bytes]:
    """The content of each file, by its path in the folder."""
    inputs, load = stored_inputs(comparison.case), comparison.governing_load
    record = provenance(inputs, {"methods": comparison.selection, "units": display.units})
    charts = {
        "section": [comparison.problem.section(comparison.case, display)],
        "results": result_plots(comparison, display),
        "convergence": () if load is None else convergence_plots(comparison, load),
    }
    pictures = {place: [Picture.of(chart) for chart in drawn] for place, drawn in charts.items()}
    return {
        **inputs.files,
        **spreadsheets(comparison, display),
        **{picture.path: picture.content for drawn in pictures.values() for picture in drawn},
        **dict(_meshes(comparison)),
        "results.json": as_json(document(comparison, record)),
        "report.html": case_page(comparison, display, pictures, record).encode(),
    }


def write_report(comparison: Comparison, folder: Path, units: str = "si") -> Path:
    """Write the output folder, and return the path of its report.html."""
    files = report_files(comparison, Display(units))
    return write_files(folder, files, complete=not comparison.failures) / "report.html"
