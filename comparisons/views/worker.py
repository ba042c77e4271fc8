"""The child process that exports and renders the drawings in a job folder."""

import json
import pickle
import sys
import zipfile
from pathlib import Path
from typing import Any

from comparisons.views.plotter import add_drawing, aim, new_plotter


def _export(plotter: Any, path: Path) -> None:
    """Save the scene as the archive that the vtk.js viewer reads. This needs no OpenGL."""
    from trame_vtk.modules.vtk import serializers

    serializers.initialize_serializers()
    context, window = serializers.SynchronizationContext(), plotter.render_window
    scene = serializers.serialize(None, window, serializers.reference_id(window), context, 1)
    scene["extra"] = {
        "vtkRefId": serializers.reference_id(window),
        "centerOfRotation": plotter.camera.focal_point,
        "camera": serializers.reference_id(plotter.camera),
    }
    arrays = {
        entry["hash"]: entry | {"content": context.get_cached_data_array(entry["hash"], False)}
        for entry in serializers.extract_array_hash(scene)
    }
    with zipfile.ZipFile(path.with_suffix(".part"), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("index.json", json.dumps({"hashes": arrays, "scene": scene}))
    path.with_suffix(".part").replace(path)


def main(job: Path) -> None:
    """All the exports come first, so they survive a crash in rendering."""
    plotters = []
    for index, drawing in enumerate(pickle.loads((job / "drawings.pickle").read_bytes())):
        plotters.append(plotter := new_plotter(off_screen=True))
        add_drawing(plotter, drawing, drawing.exaggeration)
        aim(plotter, drawing)
        if not (job / f"{index}.zip").exists():
            _export(plotter, job / f"{index}.zip")
    for index, plotter in enumerate(plotters):
        plotter.screenshot(job / f"{index}.png")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
