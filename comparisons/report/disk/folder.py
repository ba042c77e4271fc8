"""Put files in an output folder without losing earlier output, and without touching anyone else's files.

A manifest holds the hash of each file that pilecheck wrote. Only a file that still has that hash is ever replaced or
removed. New files are staged in full. The manifest is then marked as pending, the old files move out and the new ones
in, and one last rename puts the new manifest in place. Until that rename, `_recover` can undo the write: at once after
an error or Ctrl-C, and at the next write after a kill.
"""

import errno
import hashlib
import json
import os
import secrets
import shutil
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path
from typing import Any

from cases.errors import InputError
from comparisons.report.disk.locking import locked

MANIFEST = ".pilecheck-manifest.json"
INCOMPLETE = "incomplete"
INTERRUPTED = "its last write was cut short, so it is not whole; run the case again"
_STAGE = ".pilecheck-stage"
_PROBE_BYTES = 500_000
"""About the size of a small report. A disk that is nearly full is then refused before the solve."""


def digest(content: bytes) -> str:
    """The SHA-256 of some bytes."""
    return hashlib.sha256(content).hexdigest()


def inside(folder: Path, name: str) -> Path:
    """The path of a file that a stored list names. It must not lead out of the folder."""
    path = folder / name
    if not path.resolve().is_relative_to(folder.resolve()):
        raise InputError(f"{path}: leads outside {folder}; remove the link, or use another folder")
    return path


def _manifest(folder: Path) -> dict[str, Any]:
    if not (folder / MANIFEST).exists():
        return {"files": {}, "complete": False, "pending": None}
    try:
        stored = json.loads((folder / MANIFEST).read_bytes())
        return {
            "files": {str(n): list(hashes) for n, hashes in stored["files"].items()},
            "complete": stored["complete"],
            "pending": [str(name) for name in stored["pending"]] if "pending" in stored else None,
        }
    except ValueError, LookupError, TypeError, AttributeError:
        raise InputError(f"{folder / MANIFEST}: is damaged; choose another --out folder") from None


def _owned(folder: Path) -> dict[str, str]:
    """The files that are still as pilecheck wrote them."""
    listed = {name: (inside(folder, name), hashes) for name, hashes in _manifest(folder)["files"].items()}
    now = {
        name: digest(path.read_bytes())
        for name, (path, _) in listed.items()
        if path.is_file() and not path.is_symlink()
    }
    return {name: found for name, found in now.items() if found in listed[name][1]}


def edited_files(folder: Path) -> list[str]:
    """The files that pilecheck wrote and that someone has changed since."""
    owned = _owned(folder)
    return [name for name in _manifest(folder)["files"] if name not in owned and (folder / name).exists()]


def missing_files(folder: Path) -> list[str]:
    """The files that pilecheck wrote and that are gone."""
    return [name for name in _manifest(folder)["files"] if not inside(folder, name).is_file()]


def was_interrupted(folder: Path) -> bool:
    """Whether a write is under way, or was killed."""
    return _manifest(folder)["pending"] is not None


def _refuse_strangers(folder: Path, names: Iterable[str], owned: Mapping[str, str]) -> None:
    for name in names:
        path = inside(folder, name)
        if name not in owned and (path.exists() or path.is_symlink()):
            raise InputError(
                f"{path}: pilecheck did not write this as it stands; move it, or choose another --out folder"
            )


def _held_file(folder: Path, error: OSError) -> Path | None:
    """The file of the output that the system will not let go of, as Windows does with one that is open."""
    named = (Path(name) for name in (error.filename, error.filename2) if isinstance(name, str | Path))
    shown = (path for path in named if path.is_relative_to(folder) and _STAGE not in path.parts)
    return next(filter(os.path.isfile, shown), None) if isinstance(error, PermissionError) else None


@contextmanager
def disk_errors(folder: Path) -> Iterator[None]:
    """Turn a full disk, or any other refusal by the system, into one message."""
    try:
        yield
    except OSError as error:
        full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
        mend = "free some space, there and for temporary files" if full else "check the path and its permissions"
        cause = error.strerror or error
        if held := _held_file(folder, error):
            mend = "close it in Excel or whatever program has it open, or check its permissions"
            raise InputError(f"{held}: cannot be replaced ({cause}); {mend}, or choose another --out folder") from None
        raise InputError(f"{folder}: cannot be written ({cause}); {mend}, or choose another --out folder") from None


def _try_writing(folder: Path) -> None:
    """Not by `tempfile`, which on Windows tries name after name in a folder that it may not write to."""
    path = folder / f".pilecheck-probe-{secrets.token_hex(8)}"
    try:
        path.write_bytes(os.urandom(_PROBE_BYTES))
    finally:
        with suppress(OSError):
            path.unlink()


def check_writable(folder: Path, *names: str) -> None:
    """Refuse, before any long run, a folder that the report or other `names` could not go into. It tries a write."""
    with disk_errors(folder):
        nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
        if not nearest.is_dir():
            raise InputError(f"{nearest}: is a file; give a folder for --out")
        _try_writing(nearest)
        with locked(folder) if folder.is_dir() else nullcontext():
            _refuse_strangers(folder, ("report.html", "results.json", *names), owned := _owned(folder))
            for name in owned:
                (folder / name).replace(folder / name)  # which changes nothing, but fails as the real move would


def write_files(folder: Path, files: Mapping[str, bytes], complete: bool = True) -> Path:
    """Replace the folder's earlier output by `files`, and return the folder that they went to.

    Output that is not `complete` never replaces output that is: it goes to a subfolder.
    """
    with disk_errors(folder):
        if folder.is_file():
            raise InputError(f"{folder}: is a file; give a folder for --out")
        folder.mkdir(parents=True, exist_ok=True)
        with locked(folder):
            _recover(folder)
            aside = folder / INCOMPLETE
            if not complete and _manifest(folder)["complete"]:
                return write_files(aside, files, complete)
            _replace(folder, files, complete)
            if (aside / MANIFEST).exists():
                _recover(aside)
                _replace(aside, {}, False)
                (aside / MANIFEST).unlink()
                with suppress(OSError):
                    aside.rmdir()
    return folder


def _remove_emptied(folder: Path, names: Iterable[str]) -> None:
    for emptied in sorted({parent for name in names for parent in Path(name).parents[:-1]}, reverse=True):
        with suppress(OSError):
            (folder / emptied).rmdir()


def _recover(folder: Path) -> None:
    """Undo a pending write, and clear away what any write has left. It may itself be cut short, and run again."""
    manifest, old = _manifest(folder), inside(folder, f"{_STAGE}/old")
    if manifest["pending"] is not None and (old / MANIFEST).is_file():
        owned = _owned(folder)
        for name in manifest["files"]:
            if (old / name).is_file() and (name in owned or not (folder / name).exists()):
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                (old / name).replace(folder / name)
            elif name in manifest["pending"] and name in owned:
                (folder / name).unlink()
        (old / MANIFEST).replace(folder / MANIFEST)
        _remove_emptied(folder, manifest["pending"])
    for stage in folder.glob(f"{_STAGE}*"):
        shutil.rmtree(stage, ignore_errors=True)


def _manifest_bytes(*versions: Mapping[str, str], **state: Any) -> bytes:
    listed = {name: [each[name] for each in versions if name in each] for version in versions for name in version}
    return json.dumps({**state, "files": listed}, indent=1).encode()


def _replace(folder: Path, files: Mapping[str, bytes], complete: bool) -> None:
    """The pending manifest accepts both versions of a file, and lists the names that the write adds."""
    owned, was_complete, stage = _owned(folder), _manifest(folder)["complete"], folder / _STAGE
    # A user's own copy of an input may already be there. It stays theirs.
    theirs = {n for n in files if n not in owned and (folder / n).is_file() and (folder / n).read_bytes() == files[n]}
    new = {name: content for name, content in files.items() if name not in theirs}
    _refuse_strangers(folder, new, owned)
    hashes, added = {name: digest(content) for name, content in new.items()}, [n for n in new if n not in owned]
    before = (folder / MANIFEST).read_bytes() if (folder / MANIFEST).exists() else _manifest_bytes(complete=False)
    staged = {f"new/{name}": content for name, content in new.items()} | {
        f"old/{MANIFEST}": before,
        "pending.json": _manifest_bytes(owned, hashes, complete=was_complete, pending=added),
        "final.json": _manifest_bytes(hashes, complete=complete),
    }
    moves = [
        (stage / "pending.json", folder / MANIFEST),
        *((folder / name, stage / "old" / name) for name in owned),
        *((stage / "new" / name, folder / name) for name in new),
        (stage / "final.json", folder / MANIFEST),
    ]
    try:
        stage.mkdir()
        for name, content in staged.items():
            (stage / name).parent.mkdir(parents=True, exist_ok=True)
            (stage / name).write_bytes(content)
        for source, target in moves:
            target.parent.mkdir(parents=True, exist_ok=True)
            source.replace(target)
    finally:
        _recover(folder)
    _remove_emptied(folder, owned)
