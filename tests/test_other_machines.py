"""What differs on Windows, in a frozen program, in a worker and on newer libraries, as far as Linux can show."""

import errno
import io
import multiprocessing
import os
import subprocess
import sys
import warnings
from contextlib import redirect_stdout
from pathlib import Path

import numpy as np
import pytest

import cases
import comparisons
from analytic.ground import layers
from cases.printable import STAND_INS
from comparisons import child
from comparisons.report.disk import locking
from comparisons.report.disk.folder import check_writable, write_files
from comparisons.views import rendering

FILES = {"report.html": b"one", "tables/values.csv": b"a"}
SWEEP = {"vary": {"pile.length": [2, 2.5]}, "methods": "qi2009,fe-1d/local", "workers": 2}


@pytest.mark.parametrize("encoding", ["cp1252", "ascii", "gbk"])
def test_results_print_in_any_code_page(field_test, qi_test, encoding):
    case = field_test.replace({"title": "复合地基 φ", "tip": {}})
    results = comparisons.compare(case, "shen2003,fe-1d"), comparisons.sweep(qi_test, **SWEEP | {"workers": 1})
    with redirect_stdout(stream := io.TextIOWrapper(io.BytesIO(), encoding)):
        print(*results, results, flush=True)
    printed = stream.buffer.getvalue().decode(encoding)
    assert "Verified" in printed
    assert ("复合地基 φ" if encoding == "gbk" else "???? phi") in printed


def test_a_stand_in_keeps_the_meaning():
    assert "−5% ≤ 2ν⁴ at Δ".encode("ascii", STAND_INS) == b"-5% <= 2nu^4 at Delta"


def test_a_denied_folder_is_refused_at_the_first_try(tmp_path, monkeypatch):
    tries = []

    def denied(path, *_, **__):
        tries.append(path)
        raise PermissionError(errno.EACCES, "Access is denied", str(path))

    with monkeypatch.context() as patch, pytest.raises(cases.InputError, match=r"Access is denied.*permissions"):
        patch.setattr(io, "open", denied)
        patch.setattr(os, "open", denied)
        check_writable(tmp_path / "out")
    assert len(tries) == 1


@pytest.mark.parametrize("attempt", [check_writable, lambda folder: write_files(folder, {"report.html": b"two"})])
def test_a_file_that_is_open_in_excel_is_named_and_nothing_is_lost(tmp_path, monkeypatch, attempt):
    write_files(tmp_path, FILES)
    move, held = os.replace, tmp_path / "tables/values.csv"

    def as_on_windows(source, target):
        if Path(source) == held:
            raise PermissionError(errno.EACCES, "being used by another process", str(source), None, str(target))
        move(source, target)

    monkeypatch.setattr(os, "replace", as_on_windows)
    with pytest.raises(cases.InputError, match=r"values\.csv: cannot be replaced .* close it in Excel"):
        attempt(tmp_path)
    assert {name: (tmp_path / name).read_bytes() for name in FILES} == FILES


@pytest.mark.parametrize("platform", ["win32", sys.platform])
def test_a_stale_lock_is_cleared(tmp_path, monkeypatch, platform):
    (tmp_path / locking.LOCK).touch(0o444)
    monkeypatch.setattr(locking, "PATIENCE", 0.1)
    monkeypatch.setattr(sys, "platform", platform)
    write_files(tmp_path, FILES)
    assert not (tmp_path / locking.LOCK).exists()


def test_on_windows_a_lock_that_cannot_be_deleted_has_a_holder(tmp_path, monkeypatch):
    def refuse(path):
        raise PermissionError(errno.EACCES, "being used by another process")

    monkeypatch.setattr(locking, "PATIENCE", 0.1)
    monkeypatch.setattr(sys, "platform", "win32")
    with locking.locked(tmp_path), monkeypatch.context() as patch:
        patch.setattr(Path, "unlink", refuse)
        with pytest.raises(cases.InputError, match="another pilecheck is writing"):
            write_files(tmp_path, FILES)


def swept():
    return comparisons.sweep(cases.example("stress-dependent-friction"), **SWEEP).rows


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_sweep_runs_inside_a_worker_that_may_have_no_children():
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(swept).get(60) == swept()


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")
def test_a_script_needs_no_main_guard_on_linux(tmp_path):
    sweep = f"pilecheck.sweep(pilecheck.example('stress-dependent-friction'), **{SWEEP!r})"
    (tmp_path / "mine.py").write_text(
        f"import pilecheck\nprint(len({sweep}.rows), len({sweep}.rows))", encoding="utf-8"
    )
    outcome = subprocess.run([sys.executable, "mine.py"], cwd=tmp_path, capture_output=True, text=True)
    assert (outcome.stdout.split(), outcome.stderr) == ([str(len(swept()))] * 2, "")


@pytest.mark.slow
@pytest.mark.parametrize("start", sorted(set(multiprocessing.get_all_start_methods()) - {"fork"}))
def test_a_script_with_no_main_guard_gets_one_message(tmp_path, start):
    (tmp_path / "mine.py").write_text(
        f"""import multiprocessing, cases, pilecheck
multiprocessing.set_start_method({start!r}, force=True)
try:
    pilecheck.sweep(pilecheck.example("stress-dependent-friction"), **{SWEEP!r})
except cases.InputError as error:
    print(error)
""",
        encoding="utf-8",
    )
    outcome = subprocess.run([sys.executable, "mine.py"], cwd=tmp_path, capture_output=True, text=True)
    (line,) = outcome.stdout.splitlines()
    assert 'under if __name__ == "__main__":' in line
    assert "Traceback" not in outcome.stderr


@pytest.mark.parametrize(("name", "value"), [("frozen", True), ("executable", "/opt/cad/host.exe")])
def test_a_frozen_program_never_starts_itself(monkeypatch, caplog, name, value):
    monkeypatch.setattr(sys, name, value, raising=False)
    monkeypatch.delattr(subprocess.Popen, "_execute_child")
    monkeypatch.delattr(multiprocessing.process.BaseProcess, "start")
    assert not child.run_module("this")
    assert rendering.render([None]) == [] and "frozen program" in caplog.text
    assert all(row["verdict"] != "failed" for row in swept())


def test_block_diag_is_given_sparse_arrays(monkeypatch):
    """SciPy 1.18 warns where all the blocks are dense."""
    given, block_diag = [], layers.sparse.block_diag
    monkeypatch.setattr(layers.sparse, "block_diag", lambda blocks: given.extend(blocks) or block_diag(blocks))
    with warnings.catch_warnings(action="error"):
        layers.Layers([1, 2], [1, 2], [0.3, 0.3]).spectrum(np.ones(1), np.zeros((1, 2)), np.zeros((1, 2)))
    assert given and all(isinstance(block, layers.sparse.sparray) for block in given)
