"""The bodies in 3D: as ParaView reads them, and against what their fields must be."""

import meshio
import numpy as np
import pytest
import pyvista
from pytest import approx
from vtkmodules.vtkFiltersGeneral import vtkCellValidator
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

import cases
from analytic.group.pile.mindlin import point_load
from comparisons import compare, load_report, register_method
from comparisons.drawing.display import Display
from comparisons.problems import presentation_of
from comparisons.report.exports.solids import mesh_files
from comparisons.views.stage import stages
from meshes import unit_cell_mesh
from meshes.revolve import SECTORS, revolve
from tests.group.random_cases import grid, group_case


def valid_volumes(grid):
    """Each cell's volume, once VTK's validator has passed them all."""
    validator = vtkCellValidator()
    validator.SetInputData(grid)
    validator.Update()
    assert not pyvista.wrap(validator.GetOutput())["ValidityState"].any()
    volumes = grid.compute_cell_sizes()["Volume"]
    assert volumes.min() > 0
    return volumes


def series(comparison, folder, name):
    """The mesh at each time of a .pvd file, by VTK's own reader."""
    for path, content in mesh_files(comparison, list(presentation_of(comparison.case).scenes(comparison))):
        (folder / path).parent.mkdir(exist_ok=True)
        (folder / path).write_bytes(content)
    steps = {}
    for step in pyvista.PVDReader(folder / f"solids/{name}.pvd").datasets:
        reader = vtkXMLUnstructuredGridReader()
        reader.SetFileName(str(folder / "solids" / step.path))
        reader.Update()
        steps[step.time] = pyvista.wrap(reader.GetOutput())
    valid_volumes(steps[step.time].extract_cells(range(0, steps[step.time].n_cells, 7)))  # the validator is slow
    return steps


def assert_compared(mesh, name, axis, sign):
    assert mesh["displacement"][:, axis] == approx(sign * mesh[name])
    assert mesh[f"{name}_difference"] == approx(mesh[f"formula_{name}"] - mesh[name], abs=1e-8)


@pytest.mark.slow
def test_the_cell_is_a_cylinder_that_settles_as_its_results_say(report, tmp_path):
    comparison = load_report(report)
    steps, case = series(comparison, tmp_path, "fe-axisymmetric-cell"), comparison.case
    assert list(steps) == [146, 281]
    for load, mesh in steps.items():
        assert mesh.bounds[4:] == approx((-2.5, 0.15))
        assert_compared(mesh, "settlement", 2, -1)
        for name, method in ("settlement", "fe-axisymmetric"), ("formula_settlement", "shen2003"):
            raft = mesh[name][mesh.points[:, 2] > 0.15 - 1e-9]
            assert raft == approx(comparison.at(method, load).values["settlement"])
    polygon = SECTORS * np.sin(2 * np.pi / SECTORS) / (2 * np.pi)
    assert mesh.compute_cell_sizes()["Volume"][mesh["region"] == 1].sum() == approx(
        polygon * case.pile.section_area * 2.5
    )
    (x, y, _), (u, v, _) = mesh.points.T, mesh["displacement"].T
    assert np.abs(u).max() > 1e-5 and x * v == approx(y * u, abs=1e-9)
    head = (np.abs(mesh.points[:, 2]) < 1e-9) & (np.hypot(x, y) < 1e-9)
    assert mesh["formula_vertical_stress"][head] == approx(comparison.at("shen2003", 281).values["pile_head_stress"])


@pytest.mark.slow
def test_triangles_revolve_into_tetrahedra_that_fit(field_test):
    flat = unit_cell_mesh(field_test)
    halves = flat.cells[0].data[:, [[0, 1, 2, 4, 5, 8], [0, 2, 3, 8, 6, 7]]].reshape(-1, 6)
    mesh = meshio.Mesh(
        flat.points, [("triangle6", halves)], cell_data={"region": [flat.cell_data["region"][0].repeat(2)]}
    )
    sizes = []
    for volume, kind in (revolve(mesh), pyvista.CellType.TETRA), (revolve(flat), pyvista.CellType.HEXAHEDRON):
        skin = pyvista.PolyData.from_regular_faces(volume.points, volume.skin[0])
        sizes.append((valid_volumes(pyvista.UnstructuredGrid({kind: volume.cells}, volume.points)).sum(), skin.area))
    assert sizes[0] == approx(sizes[1])


def test_a_group_has_its_ground_and_piles_in_each_load_case(tmp_path):
    load_cases = [{"name": "Down", "load": 1200}, {"name": "Tilt", "load": 1200, "moment_y": 300}]
    case = group_case(grid(2, 2), loads=None, load_cases=load_cases)
    comparison = compare(case, "layered,fe-axisymmetric")
    ground, piles = (series(comparison, tmp_path, f"fe-axisymmetric-{name}") for name in ("ground", "piles"))
    assert list(ground) == list(piles) == [1, 2] and ground[1].bounds[5] == 0
    assert_compared(ground[2], "settlement", 2, -1)
    assert np.unique(piles[2]["pile_loads"].round(2)) == approx(
        np.unique(comparison.at("fe-axisymmetric", "Tilt").values["pile_loads"].round(2))
    )
    (stage,) = stages(comparison, Display())
    even, tilted = (stage.panels("layered", "pile_loads", load) for load in case.loads)
    assert even[1].bar.high - even[1].bar.low == approx(30) and even[2].bar is None
    assert (tilted[1].bar.low, tilted[1].bar.high) == approx((175, 425))


@pytest.mark.slow
def test_far_from_a_short_pile_every_methods_ground_settles_as_under_mindlins_point_load():
    case = group_case(grid(1, 2, spacing=40), loads=[100], **{"pile.length": 1.0, "pile.diameter": 0.3})
    (scene,) = presentation_of(case).scenes(compare(case, "approximate-hybrid,layered,fe-axisymmetric"))
    (x, y, z), layer = scene.solids[0].volume.points.T, case.layers[0]
    apart = np.hypot(x[:, None] - [-20, 20], y[:, None])
    far = np.hypot(apart, z[:, None]).min(axis=1) > 6
    far[far] = apart[far].min(axis=1) > 1
    exact = 50 * point_load(apart[far], -z[far, None], 0.65, layer.poisson).sum(axis=1) / layer.shear_modulus
    assert far.sum() > 100
    for method in "approximate-hybrid", "layered", "fe-axisymmetric":
        assert scene.solids[0].field("settlement", 100, method)[far] == approx(exact, rel=0.02), method


def test_a_lateral_pile_and_its_ground_move_along_x(tmp_path):
    comparison = compare(cases.example("pile-beside-fill"), "zhu2013,fe-axisymmetric")
    pile, ground = (series(comparison, tmp_path, f"fe-axisymmetric-{name}")[1] for name in ("pile", "ground"))
    assert_compared(pile, "sideways_displacement", 0, 1)
    head = pile.points[:, 2] == pile.bounds[5]
    for name, method in ("sideways_displacement", "fe-axisymmetric"), ("formula_sideways_displacement", "zhu2013"):
        assert pile[name][head] == approx(comparison.at(method, 1).values["head_displacement"])
    lowest = ground["displacement"][:, 2].argmin()
    (x, _, z), (fill,) = ground.points[lowest], comparison.case.surcharges
    assert ground.bounds[5] == 0 and -2 < z <= 0 and fill.distance < -x < fill.distance + fill.width
    assert ground["settlement"][lowest] == ground["settlement"].max() > 0


@pytest.mark.parametrize("units", ["si", "us"])
def test_a_difference_is_centred_on_zero_and_the_two_sides_share_a_scale(report, units):
    comparison = load_report(report)
    formula, elements, difference = stages(comparison, Display(units))[0].panels("shen2003", "settlement", 146)
    shown = 1000 / (25.4 if units == "us" else 1)
    assert formula.bar == elements.bar
    assert formula.bar.high == approx(shown * comparison.at("shen2003", 146).values["settlement"])
    assert difference.bar.low == -difference.bar.high < 0


def test_the_formula_on_the_mesh_of_its_own_idealisation_differs_nowhere(small_case):
    (stage,) = stages(compare(small_case, "shen2003,fe-axisymmetric/paper"), Display())
    formula, _, difference = stage.panels("shen2003", "settlement", 281)
    assert formula.bar is not None and difference.bar is None and "agree" in difference.note


@pytest.mark.slow
def test_fields_that_are_zero_but_for_rounding_stay_in_the_neutral_colour():
    riding = cases.example("steel-tube-in-sand").replace(
        {"loads": [1], "head.shear": 0, "soil_movement.profile": [[0, 0.02], [100, 0.02]]}
    )
    dragged = {"load_cases": [{"name": "None", "load": 0}], "soil_movement": {"profile": [[0, 0.05], [8, 0]]}}
    for comparison, field in (
        (compare(riding, "zhu2013,fe-1d"), "moment"),
        (compare(group_case(grid(2, 2), loads=None, **dragged), "layered,fe-axisymmetric"), "pile_loads"),
    ):
        (stage,) = stages(comparison, Display())
        *sides, difference = stage.panels(stage.scene.formulas[0], field, stage.load)
        assert difference.bar is None
        for panel in sides:
            assert np.abs(stage.values(stage.scene.solids[1], panel, field, stage.load)).max() <= panel.bar.high / 21


def test_a_layer_that_ends_at_the_tips_but_for_rounding_leaves_no_sliver():
    case = cases.example("axial-oneill")
    (scene,) = presentation_of(case).scenes(compare(case.replace({"observations": []}), "approximate-hybrid"))
    assert np.diff(np.unique(scene.solids[0].volume.points[:, 2])).min() > 0.01


def test_a_users_method_with_pile_loads_alone_does_not_stop_the_report(tmp_path, monkeypatch):
    monkeypatch.setattr("comparisons.problems._PLUGINS", {})
    register_method("pile-group", "even", lambda case, load: {"pile_loads": [load / 9] * 9}, against="hybrid")
    comparison = compare(group_case(loads=[900]), "hybrid,even")
    assert comparison.write(tmp_path).is_file()
    assert stages(comparison, Display())[0].scene.formulas == ["hybrid"]
