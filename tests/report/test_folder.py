"""Earlier output and other people's files survive."""

from pathlib import Path

import pytest

import cases
from comparisons.report.folder import MANIFEST, write_files

FIRST = {"report.html": b"one", "tables/a.csv": b"a", "meshes/old.vtu": b"old"}
SECOND = {"report.html": b"two", "tables/a.csv": b"b", "figures/new.svg": b"new"}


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


@pytest.mark.parametrize("moves", range(8))
def test_an_interruption_at_any_move_leaves_the_earlier_output(tmp_path, monkeypatch, moves):
    write_files(tmp_path, FIRST)
    move, count = Path.replace, iter(range(100))

    def interrupted(source, target):
        if next(count) == moves:
            raise KeyboardInterrupt
        return move(source, target)

    monkeypatch.setattr(Path, "replace", interrupted)
    with pytest.raises(KeyboardInterrupt):
        write_files(tmp_path, SECOND)
    assert contents(tmp_path) == FIRST
    write_files(tmp_path, SECOND)
    assert contents(tmp_path) == SECOND


def test_incomplete_output_goes_beside_complete_output(tmp_path):
    write_files(tmp_path, FIRST)
    assert write_files(tmp_path, {"report.html": b"part"}, complete=False) == tmp_path / "incomplete"
    assert contents(tmp_path) == FIRST | {"incomplete/report.html": b"part"}
    write_files(tmp_path, SECOND)
    assert contents(tmp_path) == SECOND
