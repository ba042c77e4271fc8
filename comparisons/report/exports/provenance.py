"""What a referee needs to recompute a report: the inputs, their hashes, the options and the versions."""

import platform
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from importlib import metadata
from typing import Any

from cases.errors import InputError
from cases.files import dumps, parse
from cases.parts.case import Case
from cases.reading.origin import Origin
from comparisons.releases import VERSION
from comparisons.report.disk.folder import digest

CASE_FILE, FITTED_FILE = "case.toml", "fitted.toml"
_LIBRARIES = ("numpy", "scipy", "meshio", "pydantic", "pint", "matplotlib", "pyvista", "vtk", "openpyxl")
_RESERVED = (
    CASE_FILE,
    FITTED_FILE,
    "report.html",
    "results.json",
    "summary.md",
    "sweep.csv",
    "worst-case.toml",
    "tables",
    "figures",
    "meshes",
    "views",
    "inputs",
    "incomplete",
)


@dataclass(frozen=True)
class StoredInputs:
    """The input files by their path in the folder, and for each name that the case uses, that path."""

    files: Mapping[str, bytes]
    names: Mapping[str, str]


def _case_text(case: Case) -> bytes:
    """The file as the user wrote it, provided that it still describes this case."""
    with suppress(InputError):
        if (
            case.origin.content
            and parse(Origin(None, case.origin.content, case.origin.files)).to_data() == case.to_data()
        ):
            return case.origin.content
    return dumps(case).encode()


def stored_inputs(case: Case) -> StoredInputs:
    """A named file keeps its relative path where that is safe, so the stored case runs as it stands."""
    files, names = {CASE_FILE: _case_text(case)}, {}
    for index, (name, content) in enumerate(case.origin.files.items()):
        steps = [step for step in re.split(r"[/\\]", name) if step != "."]
        path = "/".join(steps)
        if steps[0].lower() in _RESERVED or not all(re.fullmatch(r'[^.:*?"<>|][^:*?"<>|]*', step) for step in steps):
            path = f"inputs/{index}-" + re.sub(r"[^\w.-]", "_", steps[-1])
        files[path], names[name] = content, path
    return StoredInputs(files, names)


def versions() -> dict[str, str]:
    """The versions of pilecheck, its libraries and the platform."""
    found = {"pilecheck": VERSION}
    for name in _LIBRARIES:
        with suppress(metadata.PackageNotFoundError):
            found[name] = metadata.version(name)
    return found | {"python": platform.python_version(), "platform": f"{platform.system()} {platform.machine()}"}


def provenance(inputs: StoredInputs, options: Mapping[str, Any]) -> dict[str, Any]:
    """The "provenance" of results.json. It holds no time and no path of the machine, so a rerun gives the same file."""
    hashes = {path: digest(content) for path, content in inputs.files.items()}
    return {"inputs": hashes, "input_names": dict(inputs.names), "options": dict(options), "versions": versions()}
