"""What the viewer in a report is given: the vtk.js library, and each stage as packed arrays."""

import base64
import io
import json
import re
import zipfile
import zlib
from collections.abc import Sequence
from dataclasses import asdict
from functools import cache
from importlib import resources
from itertools import product
from typing import Any

import numpy as np

from cases.arrays import Array, Indices
from cases.schema.measures import LENGTH
from comparisons.drawing.scenes import Solid
from comparisons.views.marks import EYE, frame, marks
from comparisons.views.scales import PALETTES
from comparisons.views.stage import AXES, LIGHTING, MATERIALS, NUDGE, Panel, Stage

_STEPS = 2**23
"""From zero to an array's peak, which is as fine as the single precision that it is drawn in."""


@cache
def library() -> str:
    """The build of vtk.js that trame-vtk ships, without the icons that it would fetch or its reading of the address."""
    page = resources.files("trame_vtk.tools").joinpath("static_viewer.html").read_text(encoding="utf-8")
    script = page.partition('<script type="module">')[2].rpartition("</script>")[0]
    script = re.sub(r"([\"`])https?://[^\"`]*icon[^\"`]*\1", '"data:,"', script)
    return script.replace("window.location.search", '""')


def _empty_scene() -> str:
    """That build makes its objects only from an archive. This one has three renderers, each with three empty actors."""
    names = map(str, range(100))

    def instance(kind: str, *parts: tuple[str, dict[str, Any]], **properties: Any) -> dict[str, Any]:
        calls = [[method, [f"instance:${{{part['id']}}}"]] for method, part in parts]
        held = {"dependencies": [part for _, part in parts], "calls": calls}
        return {"id": next(names), "type": kind, "properties": properties, **held}

    def actor() -> tuple[str, dict[str, Any]]:
        field = {"hash": "none", "name": "values", "dataType": "Float32Array", "numberOfComponents": 1, "size": 1}
        data = instance("vtkPolyData", fields=[field | {"location": "pointData", "registration": "setScalars"}])
        parts = ("setInputData", data), ("setLookupTable", instance("vtkColorTransferFunction"))
        return "addViewProp", instance("vtkActor", ("setMapper", instance("vtkMapper", *parts)))

    renderers = (instance("vtkRenderer", actor(), actor(), actor(), background=[1, 1, 1]) for _ in range(3))
    scene = instance("vtkRenderWindow", *(("addRenderer", renderer) for renderer in renderers))
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        content = {"scene": scene, "hashes": {"none": {"content": base64.b64encode(bytes(4)).decode()}}}
        archive.writestr(zipfile.ZipInfo("index.json"), json.dumps(content))
    return base64.b64encode(stream.getvalue()).decode()


class _Arrays:
    """Each array once, as the steps between whole numbers, byte plane by byte plane, so that it deflates well."""

    def __init__(self) -> None:
        self.packed: dict[bytes, int] = {}

    def whole(self, column: Indices) -> int:
        steps = np.diff(column, prepend=0).astype("<i4")
        return self.packed.setdefault(steps.view(np.uint8).reshape(-1, 4).T.tobytes(), len(self.packed))

    def real(self, column: Array) -> tuple[int, float]:
        """The array and its scale. Multiples of one array share it."""
        peak = float(column[np.abs(column).argmax()])
        return self.whole(np.rint(column / (peak or 1.0) * _STEPS)), peak / _STEPS

    def texts(self) -> list[str]:
        return [base64.b64encode(zlib.compress(planes)).decode() for planes in self.packed]


def _solid(stage: Stage, solid: Solid, arrays: _Arrays) -> dict[str, Any]:
    volume, (used, nodes) = solid.volume, np.unique(solid.volume.nodes, return_inverse=True)
    outline = np.zeros((0, 2), dtype=int) if solid.outline is None else solid.outline
    numbers = {load: number for number, load in enumerate(stage.loads)}
    states = {
        f"{method} {numbers[load]}": {
            "fields": {name: arrays.real(stage.factor(name) * values[used]) for name, values in state.fields.items()},
            "displacement": list(map(arrays.real, state.displacement[used].T)),
        }
        for (method, load), state in solid.states.items()
        if load in numbers
    }
    tables = {"cells": volume.cells, "faces": volume.skin[0], "outline": outline}
    columns = {"cellRegions": volume.regions, "faceRegions": volume.skin[1], "nodes": nodes}
    columns["numbers"] = volume.nodes if solid.numbered else nodes
    return {
        "points": list(map(arrays.real, volume.points.T)),
        **{name: list(map(arrays.whole, table.T)) for name, table in tables.items()},
        **{name: arrays.whole(column) for name, column in columns.items()},
        "states": states,
        "revolved": volume.revolved,
        "proud": solid.proud,
        "numbered": solid.numbered,
    }


def _panel(panel: Panel) -> dict[str, Any]:
    return asdict(panel) | {"bar": panel.bar and panel.bar._asdict() | {"ticks": panel.bar.ticks}}


def _stage(stage: Stage, arrays: _Arrays) -> dict[str, Any]:
    scene, (centre, across, up) = stage.scene, frame(stage, stage.low[1])
    fields = {
        name: {
            "label": scene.quantities[name].label,
            "unit": stage.display.unit(scene.quantities[name].measure),
            "section": stage.section(name),
            "cut": [stage.is_cut(solid, name) for solid in scene.solids],
        }
        for name in scene.fields
    }
    choices = product(scene.formulas or [""], scene.fields, enumerate(stage.loads))
    regions = np.unique(np.concatenate([solid.volume.regions for solid in scene.solids])).tolist()
    return {
        "reference": scene.reference or "",
        "labels": stage.labels,
        "caption": scene.caption,
        "formulas": scene.formulas,
        "fields": list(fields.items()),
        "loads": list(stage.loads.values()),
        "load": list(stage.loads).index(stage.load),
        "exaggerations": stage.exaggerations,
        "exaggeration": stage.exaggeration,
        "spans": {axis: stage.span(axis) for axis in AXES},
        "frame": {"centre": centre.tolist(), "across": across, "up": up, "size": stage.size},
        "stretch": stage.stretch.tolist(),
        "marks": [mark._asdict() for mark in marks(stage)],
        "layers": stage.layers,
        "colours": {region: stage.colour(region) for region in regions},
        "stills": {name: field for name, (field, _) in scene.stills.items()},
        "solids": [_solid(stage, solid, arrays) for solid in scene.solids],
        "panels": {
            f"{formula} {field} {number}": list(map(_panel, stage.panels(formula, field, load)))
            for formula, field, (number, load) in choices
        },
    }


def viewer_data(stages: Sequence[Stage]) -> dict[str, Any]:
    """Plain data for templates/viewer. Positions are in metres, and fields in the units shown."""
    arrays, display = _Arrays(), stages[0].display
    return {
        "stages": [_stage(stage, arrays) for stage in stages],
        "arrays": arrays.texts(),
        "length": {"unit": display.unit(LENGTH), "factor": float(display.convert(1.0, LENGTH))},
        "emptyScene": _empty_scene(),
        "palettes": PALETTES,
        "materials": MATERIALS,
        "lighting": LIGHTING,
        "normals": AXES,
        "nudge": NUDGE,
        "eye": EYE,
    }
