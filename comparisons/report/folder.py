"""Put files in an output folder without losing earlier output, and without touching anyone else's files.

A manifest holds the hash of each file that pilecheck wrote. Only a file that still has that hash is ever replaced or
removed. New files are staged in full, then moved into place, and any error during the move puts the old ones back.
"""

import hashlib
import json
import shutil
import tempfile
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from cases.errors import InputError

MANIFEST = ".pilecheck-manifest.json"
INCOMPLETE = "incomplete"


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
        return {"files": {}, "complete": False}
    try:
        stored = json.loads((folder / MANIFEST).read_bytes())
        return {
            "files": {str(n): list(hashes) for n, hashes in stored["files"].items()},
            "complete": stored["complete"],
        }
    except (ValueError, LookupError, TypeError, AttributeError):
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


def _refuse_strangers(folder: Path, names: Iterable[str], owned: Mapping[str, str]) -> None:
    for name in names:
        path = inside(folder, name)
        if name not in owned and (path.exists() or path.is_symlink()):
            raise InputError(
                f"{path}: pilecheck did not write this as it stands; move it, or choose another --out folder"
            )


def check_writable(folder: Path) -> None:
    """Refuse, before any long run, a folder that the report could not go into."""
    try:
        nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
        if not nearest.is_dir():
            raise InputError(f"{nearest}: is a file; give a folder for --out")
        _refuse_strangers(folder, ("report.html", "results.json"), _owned(folder))
    except OSError as error:
        raise InputError(f"{folder}: cannot be used ({error.strerror}); choose another --out folder") from None


def write_files(folder: Path, files: Mapping[str, bytes], complete: bool = True) -> Path:
    """Replace the folder's earlier output by `files`, and return the folder that they went to.

    Output that is not `complete` never replaces output that is: it goes to a subfolder.
    """
    check_writable(folder)
    try:
        if not complete and _manifest(folder)["complete"]:
            return write_files(folder / INCOMPLETE, files, complete)
        _replace(folder, files, complete)
        if (folder / INCOMPLETE / MANIFEST).exists():
            _replace(folder / INCOMPLETE, {}, False)
            (folder / INCOMPLETE / MANIFEST).unlink()
            with suppress(OSError):
                (folder / INCOMPLETE).rmdir()
    except OSError as error:
        raise InputError(f"{error.filename or folder}: cannot be written ({error.strerror}); check --out") from None
    return folder


def _replace(folder: Path, files: Mapping[str, bytes], complete: bool) -> None:
    owned = _owned(folder)
    # A user's own copy of an input may already be there. It stays theirs.
    theirs = {n for n in files if n not in owned and (folder / n).is_file() and (folder / n).read_bytes() == files[n]}
    new = {name: content for name, content in files.items() if name not in theirs}
    _refuse_strangers(folder, new, owned)
    hashes = {name: digest(content) for name, content in new.items()}
    folder.mkdir(parents=True, exist_ok=True)
    stage = Path(tempfile.mkdtemp(prefix=".pilecheck-stage-", dir=folder))

    def record(*versions: Mapping[str, str], complete: bool) -> None:
        listed = {name: [v[name] for v in versions if name in v] for version in versions for name in version}
        (stage / MANIFEST).write_text(json.dumps({"complete": complete, "files": listed}, indent=1), encoding="utf-8")
        (stage / MANIFEST).replace(folder / MANIFEST)

    moves = [(folder / name, stage / f"old-{index}") for index, name in enumerate(owned)]
    moves += [(stage / f"new-{index}", folder / name) for index, name in enumerate(new)]
    begun = 0
    try:
        for index, content in enumerate(new.values()):
            (stage / f"new-{index}").write_bytes(content)
        record(owned, hashes, complete=_manifest(folder)["complete"])
        for source, target in moves:
            target.parent.mkdir(parents=True, exist_ok=True)
            begun += 1
            source.replace(target)
        record(hashes, complete=complete)
    except BaseException:
        for source, target in reversed(moves[:begun]):
            if not source.exists():
                target.replace(source)
        shutil.rmtree(stage, ignore_errors=True)
        raise
    shutil.rmtree(stage, ignore_errors=True)
    for emptied in sorted({parent for name in owned for parent in Path(name).parents[:-1]}, reverse=True):
        with suppress(OSError):
            (folder / emptied).rmdir()
