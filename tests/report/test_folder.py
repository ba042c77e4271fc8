"""Earlier output and other people's files survive."""

import errno
import multiprocessing
import os
import shutil
import subprocess
import sys
from functools import partial
from pathlib import Path

import pytest

import cases
import comparisons
from comparisons.report.disk import locking
from comparisons.report.disk.folder import (
    MANIFEST,
    check_writable,
    edited_files,
    missing_files,
    was_interrupted,
    write_files,
)

FIRST = {"report.html": b"one", "tables/a.csv": b"a", "meshes/old.vtu": b"old"}
SECOND = {"report.html": b"two", "tables/a.csv": b"b", "figures/new.svg": b"new"}
needs_fork = pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != MANIFEST)
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def test_a_rerun_replaces_only_its_own_files(tmp_path):
    write_files(tmp_path, FIRST)
    (tmp_path / "tables/mine.csv").write_bytes(b"mine")
    write_files(tmp_path, SECOND)
    assert contents(tmp_path) == SECOND | {"tables/mine.csv": b"mine"}


@pytest.mark.parametrize("name", ["report.html", "tables/a.csv", "figures/new.svg"])
def test_a_foreign_or_edited_file_is_never_overwritten(tmp_path, name):
    write_files(tmp_path, FIRST)
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / name).write_bytes(b"mine")
    with pytest.raises(cases.InputError, match="did not write"):
        write_files(tmp_path, SECOND)
    assert contents(tmp_path) == FIRST | {name: b"mine"}


def test_the_users_own_case_file_stays_theirs(tmp_path):
    (tmp_path / "case.toml").write_bytes(b"case")
    write_files(tmp_path, FIRST | {"case.toml": b"case"})
    write_files(tmp_path, SECOND)
    assert (tmp_path / "case.toml").read_bytes() == b"case"


RENAMES = 8
"""Two of the manifest, three old files out and three new ones in."""


def stop_at(monkeypatch, rename, after, error):
    move, count = Path.replace, iter(range(100))

    def interrupted(source, target):
        due = next(count) == rename
        if after or not due:
            move(source, target)
        if due:
            raise error

    monkeypatch.setattr(Path, "replace", interrupted)


def is_whole(folder, files):
    return contents(folder) == files and not (missing_files(folder) or edited_files(folder) or was_interrupted(folder))


@pytest.mark.parametrize("after", [False, True])
@pytest.mark.parametrize("rename", range(RENAMES))
def test_ctrl_c_at_any_rename_leaves_one_whole_output(tmp_path, monkeypatch, rename, after):
    write_files(tmp_path, FIRST)
    stop_at(monkeypatch, rename, after, KeyboardInterrupt)
    with pytest.raises(KeyboardInterrupt):
        write_files(tmp_path, SECOND)
    assert is_whole(tmp_path, SECOND if after and rename == RENAMES - 1 else FIRST)
    write_files(tmp_path, SECOND)
    assert is_whole(tmp_path, SECOND)


def write_until_killed(folder, rename):
    move, count = Path.replace, iter(range(100))
    Path.replace = lambda source, target: os._exit(9) if next(count) == rename else move(source, target)
    write_files(folder, SECOND)


def run_apart(*jobs):
    processes = [multiprocessing.get_context("fork").Process(target=job) for job in jobs]
    for process in processes:
        process.start()
    for process in processes:
        process.join()
    return [process.exitcode for process in processes]


@needs_fork
@pytest.mark.parametrize("again", [None, 0, 2])
@pytest.mark.parametrize("rename", range(RENAMES))
def test_a_kill_at_any_rename_is_seen_and_undone(tmp_path, rename, again):
    """`again` kills the recovery too."""
    write_files(tmp_path, FIRST)
    assert run_apart(partial(write_until_killed, tmp_path, rename)) == [9]
    assert was_interrupted(tmp_path) == (rename > 0)
    if again is not None:
        assert run_apart(partial(write_until_killed, tmp_path, again)) == [9]
    write_files(tmp_path, {"report.html": b"part"}, complete=False)
    assert contents(tmp_path) == FIRST | {"incomplete/report.html": b"part"}
    assert [path.name for path in tmp_path.glob(".*")] == [MANIFEST]


@needs_fork
def test_two_writers_take_turns(tmp_path):
    def keep_writing(files):
        for _ in range(40):
            check_writable(tmp_path)
            write_files(tmp_path, files)

    assert run_apart(partial(keep_writing, FIRST), partial(keep_writing, SECOND)) == [0, 0]
    assert is_whole(tmp_path, FIRST) or is_whole(tmp_path, SECOND)


def test_a_writer_that_never_finishes_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(locking, "PATIENCE", 0.1)
    with locking.locked(tmp_path), pytest.raises(cases.InputError, match="another pilecheck is writing"):
        write_files(tmp_path, FIRST)


@pytest.mark.parametrize("rename", range(RENAMES))
def test_a_full_disk_is_one_message_and_loses_nothing(tmp_path, monkeypatch, rename):
    write_files(tmp_path, FIRST)
    stop_at(monkeypatch, rename, False, OSError(errno.ENOSPC, "No space left on device"))
    with pytest.raises(cases.InputError, match=r"No space left on device.*free some space"):
        write_files(tmp_path, SECOND)
    assert is_whole(tmp_path, FIRST)


@pytest.mark.slow_after(1)
@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on file size")
@pytest.mark.parametrize(("limit", "solved"), [(100_000, False), (600_000, True)])
def test_a_disk_that_cannot_take_the_report_gives_exit_2(tmp_path, limit, solved):
    script = f"import resource; resource.setrlimit(resource.RLIMIT_FSIZE, ({limit},) * 2)"
    script += "; from pilecheck.cli.main import main; main()"
    command = [sys.executable, "-B", "-c", script, "run", "pile-beside-fill"]
    outcome = subprocess.run([*command, "--out", tmp_path / "out"], capture_output=True, text=True)
    assert outcome.returncode == 2
    assert outcome.stderr.splitlines()[-1].startswith("error: ")
    assert "Traceback" not in outcome.stderr
    assert ("Best model" in outcome.stdout) == solved


def test_verify_lists_a_missing_file(report, tmp_path):
    folder = shutil.copytree(report, tmp_path / "copy")
    (folder / "tables/values.csv").unlink()
    assert comparisons.verify(folder) == ["tables/values.csv: is missing"]


def test_incomplete_output_goes_beside_complete_output(tmp_path):
    write_files(tmp_path, FIRST)
    assert write_files(tmp_path, {"report.html": b"part"}, complete=False) == tmp_path / "incomplete"
    assert contents(tmp_path) == FIRST | {"incomplete/report.html": b"part"}
    write_files(tmp_path, SECOND)
    assert contents(tmp_path) == SECOND
