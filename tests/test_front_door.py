"""The `pilecheck` package, and each way to start the command."""

import os
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

import cases
import comparisons
import pilecheck
from pilecheck.shadowing import PACKAGES

STARTS = {
    "script": [Path(sysconfig.get_path("scripts"), "pilecheck")],
    "module": [sys.executable, "-m", "pilecheck"],
    "comparisons": [sys.executable, "-m", "comparisons"],
}
each_start = pytest.mark.parametrize("start", STARTS.values(), ids=STARTS)


def run(folder, *command, **environment):
    return subprocess.run(command, cwd=folder, env=os.environ | environment, capture_output=True, text=True)


def test_its_names_are_those_of_the_packages():
    assert (pilecheck.load, pilecheck.example) == (cases.load, cases.example)
    for name in "compare", "reproduce", "sweep", "verify":
        assert getattr(pilecheck, name) is getattr(comparisons, name)
    assert all(hasattr(pilecheck, name) for name in dir(pilecheck))
    assert not hasattr(pilecheck, "solve")


@each_start
def test_each_start_gives_the_version_and_the_exit_code(start, tmp_path):
    (tmp_path / "cases").mkdir()  # a plain folder of that name hides nothing
    version, refusal = run(tmp_path, *start, "--version"), run(tmp_path, *start, "example", "nine-pile")
    assert (version.returncode, version.stdout) == (0, f"pilecheck {pilecheck.__version__}\n")
    assert (refusal.returncode, 'did you mean "nine-pile-group"?' in refusal.stderr) == (2, True)


def test_the_command_starts_without_numpy(tmp_path):
    loaded = run(tmp_path, sys.executable, "-c", "import sys, pilecheck.cli.main; print(*sys.modules)").stdout.split()
    assert "typer" in loaded
    assert not {"numpy", "pydantic"} & set(loaded)


@each_start
@pytest.mark.parametrize("name", ["fem.py", "cases.py", "meshes/__init__.py"])
def test_a_file_that_hides_a_package_stops_the_command_with_one_line(start, name, tmp_path):
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / name).write_text("print('the file was run')", encoding="utf-8")
    outcome = run(tmp_path, *start, "run", "pile-beside-fill", PYTHONPATH=str(tmp_path))
    (line,) = outcome.stderr.splitlines()
    assert (outcome.returncode, outcome.stdout) == (2, "")
    assert line.startswith(f"error: {tmp_path / name.removesuffix('/__init__.py')} hides")
    assert "rename it" in line


@pytest.mark.parametrize("name", PACKAGES)
def test_a_script_beside_such_a_file_gets_an_import_error(name, tmp_path):
    (tmp_path / f"{name}.py").touch()
    script = f"import {name}\ntry:\n    import pilecheck\nexcept ImportError as error:\n    print(error)"
    (tmp_path / "mine.py").write_text(script, encoding="utf-8")
    (line,) = run(tmp_path, sys.executable, "mine.py").stdout.splitlines()
    assert line.startswith(f'{tmp_path / name}.py hides pilecheck\'s own package "{name}"')


def test_a_public_module_is_reached_through_its_package(tmp_path):
    script = "import cases, fem; print(cases.tables.Column.__name__, fem.axisymmetric.Symmetry('axial').name)"
    assert run(tmp_path, sys.executable, "-c", script).stdout == "Column AXIAL\n"
