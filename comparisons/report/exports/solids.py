"""Meshes for ParaView: each model as it was solved, and its bodies in 3D as a series over the case's loads."""

import xml.etree.ElementTree as ET
from collections.abc import Iterator, Sequence

import meshio
import numpy as np

from cases.parts.loads import NamedLoad, load_tag
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.drawing.scenes import Scene, Solid
from comparisons.report.exports.document import file_name, mesh_paths
from comparisons.report.exports.vtu import VtuWriter


def _with_fields(solid: Solid, reference: str, formula: str, load: float) -> meshio.Mesh:
    """The reference's fields and, of those that the formula has too, the formula's and the difference."""
    volume, state = solid.volume, solid.states[reference, load]
    fields = {"displacement": volume.vectors(state.displacement)}
    for name, values in state.fields.items():
        fields[name] = values[volume.nodes]
        if (theirs := solid.field(name, load, formula)) is not None:
            fields |= {f"formula_{name}": theirs[volume.nodes], f"{name}_difference": (theirs - values)[volume.nodes]}
    fields = {name: values.astype(np.float32) for name, values in fields.items()}
    cells = [(volume.kind, volume.cells.astype(np.int32))]
    return meshio.Mesh(volume.points, cells, fields, {"region": [volume.regions.astype(np.int32)]})


def _series(scene: Scene, solid: Solid, reference: str) -> Iterator[tuple[str, bytes]]:
    """A step's time is its load, or the number of its load case."""
    states = solid.states.items()
    formula = next((method for (method, _), state in states if state.fields and method in scene.formulas), "")
    loads = [load for (method, load), state in states if state.fields and method == reference]
    stem, root = f"{file_name(reference)}-{solid.name}", ET.Element("VTKFile", type="Collection", version="0.1")
    root.append(ET.Comment(f" In kN, m and kPa, with z upward. The formula is {formula or 'absent'}. "))
    steps, as_vtu = ET.SubElement(root, "Collection"), VtuWriter()
    for time, load in sorted((load.number if isinstance(load, NamedLoad) else load, load) for load in loads):
        name = f"{stem}-at-{load_tag(load, 12)}.vtu"
        ET.SubElement(steps, "DataSet", timestep=f"{time:.12g}", part="0", file=name)
        yield f"solids/{name}", as_vtu(_with_fields(solid, reference, formula, load))
    if loads:
        ET.indent(root)
        yield f"solids/{stem}.pvd", ET.tostring(root, "utf-8", xml_declaration=True)


def mesh_files(comparison: ComparisonRecord, scenes: Sequence[Scene]) -> Iterator[tuple[str, bytes]]:
    """Each file by its path. Only a main method, or failing that the first, has its bodies written."""
    stored = {
        path: comparison.at(method, load)
        for method in comparison.results
        for load, path in mesh_paths(comparison, method).items()
    }
    as_vtu = VtuWriter()
    yield from ((path, as_vtu(result.mesh)) for path, result in stored.items() if result)
    for scene in scenes:
        if scene.reference and (scene is scenes[0] or comparison.is_main(scene.reference)):
            for solid in scene.solids:
                yield from _series(scene, solid, scene.reference)
