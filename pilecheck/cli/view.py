"""`pilecheck view`."""

import os
import sys

from pilecheck.cli.common import Folder, Units, plain_errors


def view(folder: Folder, units: Units = "si") -> None:
    """Open a report's 3D viewer in a window."""
    from cases.errors import InputError
    from comparisons.comparison import load_report
    from comparisons.drawing.display import Display
    from comparisons.views.rendering import NO_OPENGL, run_child
    from comparisons.views.stage import NO_SCENE, stages

    with plain_errors():
        comparison, instead = load_report(folder), f"The same viewer works in a browser: open {folder / 'report.html'}."
        if not stages(comparison, Display(units)):
            raise InputError(f"{folder}: {NO_SCENE}")
        if sys.platform == "linux" and not os.environ.get("DISPLAY"):
            raise InputError(f"there is no screen to open a window on (DISPLAY is not set). {instead}")
        if run_child("pilecheck.cli.window", str(folder), Display(units).units).returncode:
            raise InputError(f"the window failed. {NO_OPENGL} {instead}")
