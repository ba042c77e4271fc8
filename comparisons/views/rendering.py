"""Get pictures from a child process, and carry on without them if it dies."""

import logging
import os
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from comparisons.views.stage import Choice, Panel, Stage

NO_OPENGL = (
    "3D pictures need OpenGL, which did not work here. On Debian or Ubuntu, install libegl1 and libgl1-mesa-dri, or "
    "libosmesa6."
)
TIMEOUT = 300
_WORKER = "comparisons.views.worker"
_BACK_END = "VTK_DEFAULT_OPENGL_WINDOW"


class Still(NamedTuple):
    """One panel as a picture, and its name in the output folder."""

    name: str
    stage: Stage
    panel: Panel
    choice: Choice


def stills(stages: Sequence[Stage]) -> Iterator[Still]:
    """The pictures that each scene asks for, where it has something to colour. Failing that, its first such panel."""
    for stage in stages:
        for name, (field, side) in (each for each in stage.scene.stills.items() if each[1][0] in stage.scene.fields):
            choice = stage.first_choice(field)
            panels = [panel for panel in stage.panels(choice.formula, field, choice.load) if panel.bar]
            asked = [panel for panel in panels if panel.side == side]
            alone = sum(field == each for each, _ in stage.scene.stills.values()) == 1
            yield from (Still(name, stage, panel, choice) for panel in asked or panels[:alone])


def run_child(
    module: str, *arguments: str, back_end: str | None = None, timeout: float | None = None
) -> subprocess.CompletedProcess[bytes]:
    """Run one of pilecheck's modules with this interpreter, and without the working folder on its path."""
    path = os.pathsep.join(filter(None, [str(Path(__file__).parents[2]), os.environ.get("PYTHONPATH")]))
    environment = os.environ | {"PYTHONPATH": path} | ({_BACK_END: back_end} if back_end else {})
    command = [sys.executable, "-P", "-m", module, *arguments]
    return subprocess.run(command, env=environment, capture_output=True, stdin=subprocess.DEVNULL, timeout=timeout)


def render(stills: Sequence[Still]) -> list[bytes]:
    """A PNG of each, or none. It tries VTK's own choice of back end and then software, unless the user has set one."""
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "stills.pickle").write_bytes(pickle.dumps(stills))
        for back_end in [None] if _BACK_END in os.environ else [None, "vtkOSOpenGLRenderWindow"]:
            with suppress(subprocess.TimeoutExpired, OSError):
                if not stills or run_child(_WORKER, scratch, back_end=back_end, timeout=TIMEOUT).returncode == 0:
                    return [Path(scratch, f"{index}.png").read_bytes() for index in range(len(stills))]
    logging.getLogger(__name__).warning(NO_OPENGL)
    return []
