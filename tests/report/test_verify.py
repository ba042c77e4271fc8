"""`pilecheck verify` recomputes from the folder alone, and names what was changed."""

import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

import comparisons
from comparisons import problems
from comparisons.problems import composite
from comparisons.recomputing.numbers import _result_moved
from comparisons.report.disk.folder import digest

LAYERS = "h [m];E [MPa];stiffness [MN/m3];limit slip [mm]\n1,5;8,5;50;1,5\n1;12;40;2\n"
CASE = """
problem = "composite-ground"
loads = [100, 200]
layers = "../data/layers.csv"
pile = { diameter = 0.15, length = 2.5, modulus = "20 GPa" }
cell = { spacing = 0.5 }
cushion = { thickness = 0.15, modulus = "16 MPa" }
observations = [{ file = "test.csv" }, { file = "force.csv", load = 150, kind = "computed" }]
"""
PLUGIN = """
import comparisons
comparisons.register_method("composite-ground", "half", lambda case, load: {"soil_surface_stress": load / 2})
"""


@pytest.fixture(scope="module")
def original(pilecheck, tmp_path_factory):
    """A report whose inputs no longer exist anywhere else."""
    root = tmp_path_factory.mktemp("verify")
    files = {
        "data/layers.csv": LAYERS,
        "job/case.toml": CASE,
        "job/test.csv": "P (kPa),S (mm)\n0,0\n50,3.4\n200,16\n",
        "job/force.csv": "z,axial force\n0.5,20\n2,21\n",
    }
    for name, text in files.items():
        (root / "in" / name).parent.mkdir(parents=True, exist_ok=True)
        (root / "in" / name).write_text(text, encoding="utf-8")
    assert (
        pilecheck("run", root / "in/job/case.toml", "--out", root / "out", "--methods", "shen2003,fe-1d").exit_code == 0
    )
    shutil.rmtree(root / "in")
    return root / "out"


@pytest.fixture
def moved(original, tmp_path):
    return shutil.copytree(original, tmp_path / "moved")


def test_a_moved_report_stands(pilecheck, moved):
    assert pilecheck("verify", moved).exit_code == 0


def test_a_report_with_meshes_stands(report):
    assert comparisons.verify(report) == []


def test_observations_from_files_are_checked_at_their_own_loads(original):
    checks = comparisons.load_report(original).checks
    seen = {(c.against, c.quantity, c.load) for c in checks if c.kind == "observation"}
    assert seen == {("test.csv", "settlement", 50), ("test.csv", "settlement", 200), ("force.csv", "axial_force", 150)}
    assert "computed: force.csv" in (original / "figures/depth-axial_force-at-150.svg").read_text(encoding="utf-8")


@pytest.mark.slow
def test_provenance_has_each_input_and_the_same_run_gives_the_same_file(original, tmp_path):
    record = json.loads((original / "results.json").read_bytes())["provenance"]
    assert {name: digest((original / name).read_bytes()) for name in record["inputs"]} == record["inputs"]
    assert len(record["inputs"]) == 4
    assert {"pilecheck", "numpy", "scipy", "python", "platform"} <= record["versions"].keys()
    stored = comparisons.load_report(original)
    comparisons.compare(stored.case, stored.selection).write(tmp_path)
    for name in ("results.json", "report.html"):
        assert (tmp_path / name).read_bytes() == (original / name).read_bytes()


@pytest.mark.parametrize(
    ("path", "named"),
    [
        (("results", "shen2003", 1, "values", "pile_head_stress"), "shen2003 at load 200, pile_head_stress: stored"),
        (("results", "fe-1d", 0, "profiles", "axial_force", 7), "fe-1d at load 100, axial_force[7]: stored"),
        (("results", "fe-1d", 0, "load"), "fe-1d at load 100, load: stored"),
        (
            ("checks", -1, "difference"),
            "observation check of fe-1d against force.csv, axial_force at load 150, difference",
        ),
        (("checks", -1, "reference"), "reference: stored"),
        (("checks", 0, "tolerance"), "tolerance: stored"),
    ],
)
def test_one_edited_number_is_named(pilecheck, moved, path, named):
    holder = stored = json.loads((moved / "results.json").read_bytes())
    for step in path[:-1]:
        holder = holder[step]
    holder[path[-1]] *= 1.001
    (moved / "results.json").write_text(json.dumps(stored), encoding="utf-8")
    outcome = pilecheck("verify", moved)
    assert outcome.exit_code == 1
    assert named in outcome.output
    assert len(outcome.output.splitlines()) == 2


@pytest.mark.parametrize(("force", "moves"), [(1e-13, False), (1e-6, True)])
def test_rounding_in_a_column_that_is_zero_by_symmetry_is_no_difference(force, moves):
    def result(force_y):
        heads = {"force_x [kN]": [-155.0, 155.0], "force_y [kN]": [force_y, -force_y]}
        return {"imbalance": 0, "values": {}, "profiles": {}, "tables": {"heads": heads}}

    assert len(list(_result_moved("frame", result(force), result(-1e-15), {}, 1e-6))) == 2 * moves


@pytest.mark.parametrize(
    ("name", "old", "new", "named"),
    [
        ("case.toml", "16 MPa", "17 MPa", "pile_head_stress: stored"),
        ("case.toml", "16 MPa", "16 m", "cushion.modulus"),
        ("inputs/0-layers.csv", "8,5", "9,5", "input inputs/0-layers.csv: was changed"),
        ("test.csv", "3.4", "3.5", "input test.csv: was changed"),
        ("report.html", "Verified", "Approved", "report.html: was edited"),
    ],
)
def test_an_edited_file_is_named(pilecheck, moved, name, old, new, named):
    (moved / name).write_bytes((moved / name).read_bytes().replace(old.encode(), new.encode()))
    outcome = pilecheck("verify", moved)
    assert outcome.exit_code == 1
    assert name in outcome.output
    assert named in outcome.output


@pytest.mark.parametrize("content", ["", "[]", '{"format": 1}', '{"format": 9}'])
def test_a_damaged_results_file_is_bad_input(pilecheck, moved, content):
    (moved / "results.json").write_text(content, encoding="utf-8")
    assert pilecheck("verify", moved).exit_code == 2


def test_a_users_method_is_judged_and_verified_only_with_its_file(pilecheck, original, tmp_path, monkeypatch):
    (plugin := tmp_path / "half.py").write_text(PLUGIN, encoding="utf-8")
    monkeypatch.setattr(problems, "_PLUGINS", {})
    pilecheck(
        "run", "cushioned-pile-field-test", "--plugin", plugin, "--methods", "half,fe-1d", "--out", tmp_path / "out"
    )
    monkeypatch.setattr(problems, "_PLUGINS", {})
    check = comparisons.load_report(tmp_path / "out").checks[0]
    assert (check.kind, check.method, check.value, check.verdict) == ("model", "half", 73, "outside")
    assert "--plugin" in pilecheck("verify", tmp_path / "out").output
    assert pilecheck("verify", tmp_path / "out", "--plugin", plugin).exit_code == 0


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda case, load: {"setlement": 1}, 'did you mean "settlement"'),
        (lambda case, load: case.piles, "AttributeError"),
    ],
)
def test_a_faulty_method_gets_a_plain_message(field_test, monkeypatch, function, message):
    monkeypatch.setattr(problems, "_PLUGINS", {})
    comparisons.register_method("composite-ground", "mine", function)
    with pytest.raises(ValueError, match=f"method mine.*{message}"):
        comparisons.compare(field_test, "mine")


def test_a_stored_folder_of_format_1_opens_and_stands():
    folder = Path(__file__).with_name("format-1")
    assert comparisons.load_report(folder).at("fe-1d", 146).values["pile_head_stress"] == pytest.approx(711.67, 1e-4)
    assert comparisons.verify(folder) == []


@pytest.mark.parametrize(("nudge", "moves"), [(1e-4, False), (1e-2, True)])
def test_a_method_that_repeats_loosely_is_allowed_that_much_but_no_edit(
    field_test, tmp_path, monkeypatch, nudge, moves
):
    """Bars on springs stand in for plasticity, and a stiffer tip for another processor."""
    methods = [replace(method, repeats_to=5e-3 * (method.name == "fe-1d")) for method in composite.PROBLEM.methods]
    monkeypatch.setattr(composite, "PROBLEM", replace(composite.PROBLEM, methods=methods))
    case = field_test.replace({"loads": [146], "observations": []})
    comparisons.compare(case, "shen2003,fe-1d").write(tmp_path)
    monkeypatch.setattr(type(case), "tip_stiffness", case.tip_stiffness * (1 + nudge))
    lines = comparisons.verify(tmp_path)
    assert any(line.startswith("shen2003 at") for line in lines)
    assert any(line.startswith("fe-1d at") for line in lines) == moves
    with (tmp_path / "results.json").open("ab") as file:
        file.write(b" ")
    assert set(comparisons.verify(tmp_path)) - set(lines) == {"results.json: was edited after it was written"}
