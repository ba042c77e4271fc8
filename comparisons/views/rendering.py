"""Get pictures and interactive exports from a child process, and carry on without them if it dies."""

import logging
import os
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from comparisons.views.shapes import Drawing

NO_OPENGL = (
    "3D pictures need OpenGL, which did not work here. On Debian or Ubuntu, install libegl1 and libgl1-mesa-dri, or "
    "libosmesa6."
)
TIMEOUT = 300
_WORKER = "comparisons.views.worker"
_BACK_END = "VTK_DEFAULT_OPENGL_WINDOW"


@dataclass(frozen=True)
class Rendered:
    """A drawing as a PNG, and as an archive for the browser's viewer. Either is None if it could not be made."""

    picture: bytes | None
    archive: bytes | None


def run_child(
    module: str, *arguments: str, back_end: str | None = None, timeout: float | None = None
) -> subprocess.CompletedProcess[bytes]:
    """Run one of pilecheck's modules with this interpreter, and without the working folder on its path."""
    path = os.pathsep.join(filter(None, [str(Path(__file__).parents[2]), os.environ.get("PYTHONPATH")]))
    environment = os.environ | {"PYTHONPATH": path} | ({_BACK_END: back_end} if back_end else {})
    command = [sys.executable, "-P", "-m", module, *arguments]
    return subprocess.run(command, env=environment, capture_output=True, stdin=subprocess.DEVNULL, timeout=timeout)


def render(drawings: Sequence[Drawing]) -> list[Rendered]:
    """Try VTK's own choice of back end, then software rendering. A back end that the user has set is the only try."""
    if not drawings:
        return []
    with tempfile.TemporaryDirectory() as scratch:
        job, drawn = Path(scratch), False
        (job / "drawings.pickle").write_bytes(pickle.dumps(drawings))
        for back_end in [None] if _BACK_END in os.environ else [None, "vtkOSOpenGLRenderWindow"]:
            with suppress(subprocess.TimeoutExpired, OSError):
                drawn = drawn or run_child(_WORKER, scratch, back_end=back_end, timeout=TIMEOUT).returncode == 0
        files = {path.name: path.read_bytes() for path in job.glob("[0-9]*")}
    if not drawn:
        logging.getLogger(__name__).warning(NO_OPENGL)
    return [Rendered(files.get(f"{n}.png") if drawn else None, files.get(f"{n}.zip")) for n in range(len(drawings))]
